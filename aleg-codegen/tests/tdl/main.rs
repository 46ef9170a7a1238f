//! Grammars in TDL: their mistakes, their commands, and their parser beside ALE's. `tests/language` has each construct.

#[cfg(feature = "bin")]
mod commands;
mod forms;
mod labels;
mod mistakes;
mod properties;

const GRAMMARS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/language/grammars/tdl");

/// The types that most cases use.
const BASE: &str = "string := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
cat := *top*. noun := cat. verb := cat. sign := *top* & [ STEM list, CAT cat, ARGS list ].
:begin :instance. root := sign. :end :instance.
";
