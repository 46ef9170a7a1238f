//! Parts of a grammar that only higher layers can read.

use super::Codec;
use std::any::Any;
use std::borrow::Cow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

/// What an [`Opaque`] can hold.
pub trait Payload: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Its bytes.
    fn bytes(&self) -> Vec<u8>;
}

impl<T: Codec + Any + Send + Sync + UnwindSafe + RefUnwindSafe> Payload for T {
    fn bytes(&self) -> Vec<u8> {
        self.to_bytes()
    }
}

/// Bytes that are decoded when something first needs them, or the value that the compiler made.
#[derive(Clone, Default)]
pub struct Opaque {
    bytes: &'static [u8],
    value: Arc<OnceLock<Box<dyn Payload>>>,
}

impl std::fmt::Debug for Opaque {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Opaque")
    }
}

impl Opaque {
    /// Holds `value`.
    pub fn new(value: impl Payload) -> Self {
        Self { bytes: &[], value: Arc::new(OnceLock::from(Box::new(value) as Box<dyn Payload>)) }
    }

    pub(crate) fn from_static(bytes: &'static [u8]) -> Self {
        Self { bytes, value: Arc::default() }
    }

    pub(crate) fn to_bytes(&self) -> Cow<'static, [u8]> {
        self.value.get().map_or(self.bytes.into(), |value| value.bytes().into())
    }

    /// The value, or the default if none was given.
    ///
    /// # Panics
    /// If it is no `T`. Generated code of another format does not compile, so no input can cause that.
    pub fn get<T: Payload + Codec + Default>(&self) -> &T {
        let value: &dyn Any = &**self.value.get_or_init(|| match self.bytes {
            [] => Box::new(T::default()),
            mut bytes => Box::new(T::decode(&mut bytes).expect("the grammar's data is of this runtime's format")),
        });
        value.downcast_ref().expect("a part of a grammar is always read as the same type")
    }
}
