//! The byte format in which generated code embeds a grammar's tables.
//!
//! It has no versions: generated code carries a hash of the runtime that wrote it, and compiles against no other.

use std::sync::Arc;
use std::time::Duration;

/// A value that can be embedded in generated code.
pub trait Codec: Sized {
    /// Appends the value's bytes.
    fn encode(&self, out: &mut Vec<u8>);
    /// Takes a value off the front of `input`, or `None` if the bytes are not one.
    fn decode(input: &mut &[u8]) -> Option<Self>;

    /// The value's bytes.
    fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.encode(&mut out);
        out
    }
}

impl Codec for u64 {
    fn encode(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = *input.split_off_first()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }
}

macro_rules! through_u64 {
    ($($ty:ty: $to:expr, $from:expr;)*) => {$(
        impl Codec for $ty {
            fn encode(&self, out: &mut Vec<u8>) {
                let to: fn($ty) -> u64 = $to;
                to(*self).encode(out);
            }
            fn decode(input: &mut &[u8]) -> Option<Self> {
                u64::decode(input).and_then($from)
            }
        }
    )*};
}

through_u64! {
    u16: u64::from, |n| u16::try_from(n).ok();
    u32: u64::from, |n| u32::try_from(n).ok();
    usize: |n| n as u64, |n| usize::try_from(n).ok();
    i64: |n| n as u64, |n| Some(n as i64);
    f64: f64::to_bits, |n| Some(f64::from_bits(n));
    char: u64::from, |n| char::from_u32(n.try_into().ok()?);
    bool: u64::from, |n| Some(n != 0);
    Duration: |time| u64::try_from(time.as_millis()).unwrap_or(u64::MAX), |n| Some(Duration::from_millis(n));
}

impl Codec for Arc<str> {
    fn encode(&self, out: &mut Vec<u8>) {
        self.len().encode(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        let len = usize::decode(input)?;
        str::from_utf8(input.split_off(..len)?).ok().map(Arc::from)
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        self.len().encode(out);
        for item in self {
            item.encode(out);
        }
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        let len = usize::decode(input)?;
        let mut items = Vec::with_capacity(len.min(input.len()));
        for _ in 0..len {
            items.push(T::decode(input)?);
        }
        Some(items)
    }
}

impl<T: Codec> Codec for Option<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        self.is_some().encode(out);
        if let Some(item) = self {
            item.encode(out);
        }
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        if bool::decode(input)? { T::decode(input).map(Some) } else { Some(None) }
    }
}

impl<T: Codec> Codec for Box<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        (**self).encode(out);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        T::decode(input).map(Box::new)
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn encode(&self, out: &mut Vec<u8>) {
        self.0.encode(out);
        self.1.encode(out);
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        Some((A::decode(input)?, B::decode(input)?))
    }
}

/// Implements [`Codec`] for a struct, by its fields, or for an enum of tuple variants, numbered as they are listed.
#[macro_export]
macro_rules! codec {
    (struct $name:ident { $($field:tt),* $(,)? }) => {
        impl $crate::data::Codec for $name {
            fn encode(&self, out: &mut Vec<u8>) {
                $($crate::data::Codec::encode(&self.$field, out);)*
            }
            fn decode(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::data::Codec::decode(input)?),* })
            }
        }
    };
    (enum $name:ident { $($variant:ident $(($($part:ident),*))?),* $(,)? }) => {
        const _: () = {
            enum Tag { $($variant),* }

            impl $crate::data::Codec for $name {
                fn encode(&self, out: &mut Vec<u8>) {
                    match self {$(
                        Self::$variant $(($($part),*))? => {
                            out.push(Tag::$variant as u8);
                            $($($crate::data::Codec::encode($part, out);)*)?
                        }
                    )*}
                }
                fn decode(input: &mut &[u8]) -> Option<Self> {
                    match *input.split_off_first()? {
                        $(tag if tag == Tag::$variant as u8 => {
                            $($(let $part = $crate::data::Codec::decode(input)?;)*)?
                            Some(Self::$variant $(($($part),*))?)
                        })*
                        _ => None,
                    }
                }
            }
        };
    };
}
