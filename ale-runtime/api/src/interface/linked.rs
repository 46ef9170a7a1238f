//! The code that only a TDL grammar needs. It is reached through a table that only such a grammar names, so the linker
//! leaves it out of every other binary.

use super::Splitter;
use ale_core::data::Codec;
use ale_core::machine::{Fault, Machine};
use ale_core::signature::FeatureId;
use ale_core::tables::Tables;
use ale_forest::{ForestParser, Selection};

/// The functions of that table.
#[derive(Clone, Copy, Debug)]
pub struct TdlCode {
    pub(crate) split: fn(&Splitter, &str) -> Option<Vec<String>>,
    pub(crate) may_know: fn(&Tables, &str) -> bool,
    pub(crate) new_parser: fn(&mut Machine, &[FeatureId]) -> Option<ForestParser>,
    pub(crate) grow: GrowFunction,
    pub(crate) unpack: fn(&mut ForestParser, &mut Machine, &Selection, usize) -> Result<(), Fault>,
}

type GrowFunction = fn(&mut ForestParser, &mut Machine, &[&str]) -> Result<Vec<usize>, Fault>;

impl TdlCode {
    /// The table.
    pub const LINKED: Self = Self {
        split: Splitter::split,
        may_know: ForestParser::may_know,
        new_parser: ForestParser::new,
        grow: ForestParser::grow,
        unpack: ForestParser::unpack,
    };
}

/// Functions cannot be stored. Generated code puts them in again.
impl Codec for TdlCode {
    fn encode(&self, _: &mut Vec<u8>) {}

    fn decode(_: &mut &[u8]) -> Option<Self> {
        Some(Self {
            split: |_, _| None,
            may_know: |_, _| false,
            new_parser: |_, _| None,
            grow: |_, _, _| Ok(Vec::new()),
            unpack: |_, _, _, _| Ok(()),
        })
    }
}
