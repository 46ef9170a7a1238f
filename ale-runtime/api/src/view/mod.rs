//! What the generated struct for each type of a signature is made of.

mod atom_term;
mod impls;
mod list;
#[cfg(feature = "serde")]
mod serialize;

pub use atom_term::{Arguments, Term, TermKind};
pub use list::{Elements, ListEnd};
#[cfg(feature = "serde")]
pub use serde;

use crate::grammar::Grammar;
use crate::structure::{Node, Structure};
use ale_core::store::TypeId;
use std::fmt;

/// The views of one grammar.
pub trait Family {
    /// The numbers of each type's immediate supertypes.
    const PARENTS: &'static [&'static [u32]];

    /// The grammar.
    fn grammar() -> &'static Grammar;
}

/// A [`Node`] that is known to be of some type or one of its subtypes.
///
/// Generated code has a struct that implements this for each type, with a method for each appropriate feature. Two views
/// are equal when their nodes are token-identical.
///
/// ```
/// use ale_runtime::View;
///
/// ale_macros::grammar_str! {
///     "bot sub [sign, case]. sign sub [noun]. noun sub [] intro [case:case]. case sub [nom, acc].
///      she ---> case:nom."
/// }
///
/// let entries = grammar().session().lex("she")?;
/// let sign: Sign = entries[0].view()?;
/// let noun = sign.cast::<Noun>().expect("only nouns have case");
/// assert!(matches!(noun.case().subtype(), Some(CaseSubtype::Nom(_))));
/// assert!(noun.is_identical(sign));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait View<'a>: Copy {
    #[doc(hidden)]
    type Family: Family;

    #[doc(hidden)]
    const TYPE: u32;

    /// The view of a node whose type is known to fit.
    #[doc(hidden)]
    fn assume(node: Node<'a>) -> Self;

    /// The node, whose features can be asked for by name.
    fn node(self) -> Node<'a>;

    /// The same node as a view of any other type, if it is of that type.
    fn cast<V: View<'a, Family = Self::Family>>(self) -> Option<V> {
        let node = self.node();
        node.structure().grammar().tables().signature.subsumes(TypeId(V::TYPE), node.ty()).then(|| V::assume(node))
    }

    /// The same node as a view of a supertype. With any other type the program does not build.
    fn upcast<V: View<'a, Family = Self::Family>>(self) -> V {
        const { assert!(is_above(Self::Family::PARENTS, V::TYPE, Self::TYPE), "`upcast` needs a supertype") };
        V::assume(self.node())
    }

    /// Whether this and `other`, which can be a view of any type, are one node.
    fn is_identical(self, other: impl Into<Node<'a>>) -> bool {
        self.node() == other.into()
    }
}

/// Whether `general` subsumes `specific`. Supertypes have lower numbers, so one pass downwards meets them all.
const fn is_above(parents: &[&[u32]], general: u32, specific: u32) -> bool {
    let mut reached = [false; TypeId::VAR.index()];
    let mut ty = specific as usize;
    reached[ty] = true;
    while ty > general as usize {
        let mut rest = parents[ty];
        while let (true, [parent, others @ ..]) = (reached[ty], rest) {
            reached[*parent as usize] = true;
            rest = others;
        }
        ty -= 1;
    }
    reached[general as usize]
}

impl<'a, V: View<'a>> From<V> for Node<'a> {
    fn from(view: V) -> Self {
        view.node()
    }
}

/// Why there is no [`View`] of a node or a structure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViewError {
    /// The node is not of the view's type or one of its subtypes.
    #[non_exhaustive]
    WrongType {
        /// The view's type.
        expected: &'static str,
        /// The node's type.
        found: &'static str,
    },
    /// The structure belongs to another grammar than the view.
    OtherGrammar,
    /// The structure answers a query with no arguments.
    NoRoot,
}

impl fmt::Display for ViewError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongType { expected, found } => write!(f, "expected a node of type `{expected}`, found `{found}`"),
            Self::OtherGrammar => f.write_str("the structure belongs to another grammar"),
            Self::NoRoot => f.write_str("the structure has no root"),
        }
    }
}

impl std::error::Error for ViewError {}

fn check(node: Node, grammar: &'static Grammar, ty: TypeId) -> Result<(), ViewError> {
    let signature = &grammar.tables().signature;
    if !grammar.shares_signature(node.structure().grammar()) {
        Err(ViewError::OtherGrammar)
    } else if signature.subsumes(ty, node.ty()) {
        Ok(())
    } else {
        Err(ViewError::WrongType { expected: &signature[ty].name, found: &signature[node.ty()].name })
    }
}

impl<'a> Node<'a> {
    /// The node as a typed [`View`].
    ///
    /// # Errors
    /// If it is of another type or another grammar.
    pub fn view<V: View<'a>>(self) -> Result<V, ViewError> {
        check(self, V::Family::grammar(), TypeId(V::TYPE)).map(|()| V::assume(self))
    }
}

impl Structure {
    /// The first root as a typed [`View`].
    ///
    /// # Errors
    /// If there is no root, or it is of another type or another grammar.
    pub fn view<'a, V: View<'a>>(&'a self) -> Result<V, ViewError> {
        self.roots().next().ok_or(ViewError::NoRoot)?.view()
    }
}

/// The position of the first immediate subtype of `ty` that `node` is of.
pub fn branch(node: Node, ty: u32) -> Option<usize> {
    let signature = &node.structure().grammar().tables().signature;
    signature[TypeId(ty)].children.iter().position(|&child| signature.subsumes(child, node.ty()))
}

/// Shows a view as `Sign(word@3)`: its struct, and its node's type and identity.
pub fn debug(name: &str, node: Node, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{name}({node:?})")
}

#[cfg(test)]
mod tests {
    use super::is_above;

    #[test]
    fn supertypes_are_found_through_every_parent() {
        let parents: &[&[u32]] = &[&[], &[0], &[0], &[0], &[2, 3], &[4]];
        let above = |ty| (0..6).filter(|&general| is_above(parents, general, ty)).collect::<Vec<_>>();
        assert_eq!(above(5), [0, 2, 3, 4, 5]);
        assert_eq!(above(3), [0, 3]);
    }
}
