//! The code that only a TDL grammar needs. It is reached through a table that only such a grammar names, so the linker
//! leaves it out of every other binary.

use super::{Interface, Splitter};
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

impl Interface {
    /// The table, which the compiler and generated code put into each TDL grammar.
    pub(crate) fn code(&self) -> TdlCode {
        self.code.expect("a TDL grammar is linked before it is used")
    }
}

/// Functions cannot be stored. Generated code puts them in again.
impl Codec for Interface {
    fn encode(&self, out: &mut Vec<u8>) {
        self.splitter.encode(out);
        self.meaning.encode(out);
        self.empty_list.encode(out);
    }

    fn decode(from: &mut &[u8]) -> Option<Self> {
        let (splitter, meaning, empty_list) = (Codec::decode(from)?, Codec::decode(from)?, Codec::decode(from)?);
        Some(Self { splitter, meaning, empty_list, code: None })
    }
}
