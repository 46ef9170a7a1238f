//! The impls that are alike for every view. As macros they keep generated files short.
//!
//! A grammar can have types called `Result` or `From`, so every path here is absolute.

/// Implements the traits of the view of type number `$ty`, and the conversions to and from `$supertype`s.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_view {
    ($name:ident, $ty:literal, $family:ident, [$($supertype:ident),*]) => {
        impl<'a> $crate::View<'a> for $name<'a> {
            type Family = $family;
            const TYPE: u32 = $ty;

            #[inline]
            fn assume(node: $crate::Node<'a>) -> Self {
                Self { node }
            }

            #[inline]
            fn node(self) -> $crate::Node<'a> {
                self.node
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::view::debug(::core::stringify!($name), self.node, f)
            }
        }

        impl ::core::fmt::Display for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.node, f)
            }
        }

        $crate::impl_view!(@try $crate::Node<'a>, $name, |node| node.view());
        $crate::impl_view!(@try &'a $crate::Structure, $name, |structure| structure.view());
        $crate::impl_serialize!($name);

        $(
            impl<'a> ::core::convert::From<$name<'a>> for $supertype<'a> {
                #[inline]
                fn from(view: $name<'a>) -> Self {
                    Self { node: view.node }
                }
            }

            $crate::impl_view!(@try $supertype<'a>, $name, |view| view.node.view());
        )*
    };
    (@try $source:ty, $name:ident, |$value:ident| $body:expr) => {
        impl<'a> ::core::convert::TryFrom<$source> for $name<'a> {
            type Error = $crate::ViewError;

            #[inline]
            fn try_from($value: $source) -> ::core::result::Result<Self, $crate::ViewError> {
                $body
            }
        }
    };
}

/// Makes the view of a list iterable.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_list {
    ($name:ident, $element:ident) => {
        impl<'a> $name<'a> {
            /// The elements. A cyclic list gives each of its cells once.
            #[inline]
            pub fn iter(self) -> $crate::Elements<'a, $element<'a>> {
                self.node.elements().assume()
            }
        }

        impl<'a> ::core::iter::IntoIterator for $name<'a> {
            type Item = $element<'a>;
            type IntoIter = $crate::Elements<'a, $element<'a>>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }
    };
}

/// This crate's feature chooses the definition, so that generated code needs no `cfg`.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_serialize {
    ($name:ident) => {
        impl $crate::view::serde::Serialize for $name<'_> {
            fn serialize<__S: $crate::view::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::view::serde::Serialize::serialize(&self.node, serializer)
            }
        }
    };
}

/// Without the feature `serde` there is nothing to implement.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_serialize {
    ($name:ident) => {};
}
