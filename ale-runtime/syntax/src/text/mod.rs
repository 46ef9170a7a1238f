//! Text before it is terms.

pub(crate) mod characters;
#[cfg(feature = "decode")]
mod decode;
mod source;

pub use characters::{is_invisible, is_layout};
#[cfg(feature = "decode")]
pub use decode::decode;
pub use source::Source;

use std::borrow::Cow;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// `text` with its accents composed (NFC), so that words that look the same are the same.
pub fn compose(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return text.into();
    }
    Cow::Owned(text.nfc().collect())
}
