//! `fun`, which lets a relation be written as a description.
//!
//! After it no `fun` is left, only meanings in the table of symbols.

use ale_core::signature::Hierarchy;
use ale_ir::program::{Meaning, Space, Symbols};
use ale_syntax::{Code, Diagnostic, Name, SourceTerm, Span};

/// `fun name(+,-)`.
#[derive(Clone, Debug)]
pub(crate) struct Fun {
    pub name: Name,
    /// The relation's arity.
    pub arity: usize,
    /// The position of the `-`.
    pub result: usize,
    pub span: Span,
}

impl Fun {
    pub(super) fn read(spec: &SourceTerm) -> Result<Self, Diagnostic> {
        let (name, modes) = spec.functor().unwrap_or_default();
        match (0..modes.len()).filter(|&index| modes[index].is_atom("-")).collect::<Vec<_>>()[..] {
            [result] => Ok(Self { name: name.into(), arity: modes.len(), result, span: spec.span }),
            _ => Err(Diagnostic::new(Code::IllFormedFun, spec.span, "`fun` must mark exactly one argument with `-`")
                .help("the `-` is the result, as in `fun append(+,+,-).`")),
        }
    }
}

/// Makes each relation with a `fun` declaration a function, and each function with `+++>` a relation.
pub(crate) fn declare(funs: &[Fun], hierarchy: &Hierarchy, symbols: &mut Symbols, diagnostics: &mut Vec<Diagnostic>) {
    let functions: Vec<(Name, Meaning)> =
        symbols.in_space(Space::Function).map(|(name, meaning)| (name.into(), meaning)).collect();
    for (name, meaning) in functions {
        if symbols.predicate(Space::Relation, &name, meaning.arity + 1).is_none() {
            symbols.declare(name, Meaning { space: Space::Relation, arity: meaning.arity + 1, ..meaning });
        }
    }
    for Fun { name, arity, result, span } in funs {
        let Some(label) = symbols.predicate(Space::Relation, name, *arity) else {
            let message = format!("`fun` declares `{name}/{arity}`, which has no clauses");
            let help = format!("define it with `{name}(...) if ...`; the result counts as an argument");
            diagnostics.push(Diagnostic::new(Code::DoubtfulFun, *span, message).help(help));
            continue;
        };
        if *arity == 1 && !name.starts_with('$') && hierarchy.types.iter().any(|info| info.name == *name) {
            let message = format!("`{name}` is a type, so it cannot be a function with no arguments");
            diagnostics.push(Diagnostic::new(Code::IllFormedFun, *span, message).help("rename the relation"));
        }
        let earlier: Vec<Meaning> = symbols.find(Space::Function, name, arity - 1).collect();
        if earlier.iter().any(|meaning| meaning.index == label.0 && meaning.result == *result) {
            continue;
        }
        if !earlier.is_empty() {
            let message = format!("`{name}` is already a function with its result elsewhere");
            diagnostics.push(Diagnostic::new(Code::DoubtfulFun, *span, message).label("each call tries both readings"));
        }
        let meaning = Meaning { space: Space::Function, arity: arity - 1, index: label.0, result: *result };
        symbols.declare(name.clone(), meaning);
    }
}
