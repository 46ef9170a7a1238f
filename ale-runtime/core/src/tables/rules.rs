//! The phrase structure rules, and what the empty categories make of them.

use crate::codec;
use crate::data::Name;
use crate::store::{Image, Label};

/// A phrase structure rule.
#[derive(Clone, Debug)]
pub struct CompiledRule {
    /// Its name.
    pub name: Name,
    /// The predicate, of no arguments, that applies it.
    pub start: Label,
    /// Whether that predicate begins by describing the first daughter, rather than with goals or `cats>`.
    pub starts_at_daughter: bool,
    /// A predicate with the same answers that builds the mother first, and so can be started at compile time.
    pub prepared: Option<Label>,
}
codec!(struct CompiledRule { name, start, starts_at_daughter, prepared });

/// An empty category, declared or derived.
#[derive(Clone, Debug)]
pub struct Empty {
    /// Its structure.
    pub image: Image,
    /// The rule that derived it, if any.
    pub rule: Option<u32>,
    /// The empty categories that it was derived from, by their index.
    pub daughters: Vec<u32>,
    /// Whether another subsumes it. It stays only for the derivations that mention it.
    pub subsumed: bool,
}
codec!(struct Empty { image, rule, daughters, subsumed });

/// A rule whose first daughters have matched empty categories.
#[derive(Clone, Debug)]
pub struct Active {
    /// The frame that takes its next daughter.
    pub image: Image,
    /// The rule.
    pub rule: u32,
    /// The empty categories, by their index.
    pub daughters: Vec<u32>,
}
codec!(struct Active { image, rule, daughters });

/// All that empty categories alone can do.
#[derive(Clone, Debug, Default)]
pub struct Closure {
    /// The empty categories.
    pub empties: Vec<Empty>,
    /// The rules that they have started.
    pub actives: Vec<Active>,
    /// The rules whose prepared forms are among `actives`, with no daughters yet, and so need no other start.
    pub prepared: Vec<u32>,
}
codec!(struct Closure { empties, actives, prepared });
