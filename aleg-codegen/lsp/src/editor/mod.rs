//! The editor's view of files, which differs from the compiler's in their names, their columns and their accents.

mod buffers;
mod capabilities;
mod json;
mod locator;
mod text;
mod uri;

pub(crate) use buffers::Buffers;
pub(crate) use capabilities::ClientAbilities;
pub(crate) use json::{JsonText, quoted};
pub(crate) use locator::Locator;
pub(crate) use text::{EditorPosition, EditorRange};
