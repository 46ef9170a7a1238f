//! The predicates that are written in Prolog: those that leave choice points or run goals.
//!
//! Each has a fixed label from [`FIRST_LABEL`] on, and is read and resolved only when it is needed. The compiler copies
//! those that a grammar can reach into its program, with a [`Linker`]. The evaluator resolves any other at its first call.
//!
//! In the text, a clause starts at the margin with its name, and the clauses of a predicate stand together. A grammar's
//! own definitions override these, but never for the calls made here.

mod link;

pub use link::Linker;

use super::StandardBuiltins;
use ale_core::store::Label;
use ale_core::tables::{Caption, LIBRARY_CAPTIONS};
use ale_ir::program::{Goal, Origin, Predicate, Space};
use ale_ir::resolve::{Context, Resolver};
use ale_syntax::{Dialect, Operators, Reader, SourceTerm, SourceTermKind, Span};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

const TEXT: &str = concat!(
    include_str!("control.pl"),
    include_str!("coroutines.pl"),
    include_str!("terms.pl"),
    include_str!("database.pl"),
    include_str!("lists.pl"),
    include_str!("ordsets.pl"),
    include_str!("trees.pl"),
    include_str!("text.pl"),
    include_str!("signature.pl"),
    include_str!("descriptions.pl"),
    include_str!("morphs.pl")
);

/// The label of the first predicate. Those of programs and generated code are below it, and the evaluator's above.
const FIRST_LABEL: u32 = 1 << 26;
/// The labels that each predicate has, for itself and for the goals that it passes as terms.
const LABELS_EACH: u32 = 32;
/// How deep the library's terms may be.
const NESTING: usize = 100;

/// A predicate's place in [`TEXT`].
struct LibraryEntry {
    name: &'static str,
    arity: usize,
    place: Range<usize>,
    clauses: OnceLock<Vec<SourceTerm>>,
    /// Known once it has been resolved.
    caption: OnceLock<Caption>,
}

#[derive(Default)]
struct LibraryIndex {
    entries: Vec<LibraryEntry>,
    numbers: HashMap<(&'static str, usize), u32>,
}

/// Made from the starts of lines alone, which is far quicker than reading the clauses.
static INDEX: LazyLock<LibraryIndex> = LazyLock::new(|| {
    let mut index = LibraryIndex::default();
    let mut end = 0;
    for line in TEXT.split_inclusive('\n') {
        let start = end;
        end += line.len();
        if !line.starts_with([' ', '%', '\n', '\r']) {
            let (name, arity) = head_of(line);
            if index.entries.last().is_none_or(|last| (last.name, last.arity) != (name, arity)) {
                index.numbers.insert((name, arity), index.entries.len() as u32);
                index.entries.push(LibraryEntry {
                    name,
                    arity,
                    place: start..end,
                    clauses: OnceLock::new(),
                    caption: OnceLock::new(),
                });
            }
        }
        if let Some(entry) = index.entries.last_mut() {
            entry.place.end = end;
        }
    }
    index
});

/// The name and arity of the clause that starts on this line.
fn head_of(line: &str) -> (&str, usize) {
    let (name, rest) = line.split_at(line.find(['(', ' ', '.']).unwrap_or(line.len()));
    let (mut depth, mut arity) = (0, usize::from(rest.starts_with('(')));
    for byte in rest.bytes() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b',' if depth == 1 => arity += 1,
            _ => {}
        }
        if depth == 0 {
            break;
        }
    }
    (name.trim_matches('\''), arity)
}

/// The library is not among a grammar's sources, so its terms have no places.
fn forget_places(term: &mut SourceTerm) {
    term.span = Span::default();
    match &mut term.kind {
        SourceTermKind::Compound(_, args) => args.iter_mut().for_each(forget_places),
        SourceTermKind::List(items, tail) => items.iter_mut().chain(tail.as_deref_mut()).for_each(forget_places),
        _ => {}
    }
}

impl LibraryEntry {
    fn clauses(&self) -> &[SourceTerm] {
        static OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::default);
        self.clauses.get_or_init(|| {
            let mut reader = Reader::new(&TEXT[self.place.clone()], 0, NESTING);
            let clauses = std::iter::from_fn(|| reader.next_clause(&OPERATORS));
            let mut clauses: Vec<_> = clauses.collect::<Result<_, _>>().expect("the library is valid");
            clauses.iter_mut().for_each(forget_places);
            clauses
        })
    }

    fn resolved(&self, label: Label, context: Context<'_>) -> Vec<Predicate> {
        let context = Context { builtins: &StandardBuiltins, dialect: Dialect::Ale, nesting: NESTING, ..context };
        let mut resolver = Resolver::new(context, label, Vec::new());
        resolver.prolog_space = Space::Library;
        resolver.declare(self.name.into(), self.arity, Origin::Library);
        for clause in self.clauses() {
            let (head, body) = clause.split_optional(":-");
            let (name, args) = head.functor().unwrap_or_default();
            debug_assert_eq!((name, args.len()), (self.name, self.arity));
            resolver.begin(label);
            let head = args.iter().map(|arg| resolver.term(arg)).collect();
            let body = body.map_or_else(Goal::succeed, |body| resolver.hook(body));
            resolver.finish(head, body, Span::default());
        }
        debug_assert!(resolver.diagnostics.is_empty(), "{:?}", resolver.diagnostics);
        debug_assert!(resolver.undefined.is_empty(), "{:?}", resolver.undefined);
        self.caption.get_or_init(|| resolver.predicates[0].caption());
        LIBRARY_CAPTIONS.get_or_init(|| |label| entry_with(label)?.caption.get());
        resolver.predicates
    }
}

/// The predicate that has this among its fixed labels.
fn entry_with(label: Label) -> Option<&'static LibraryEntry> {
    let number = label.0.checked_sub(FIRST_LABEL)? / LABELS_EACH;
    INDEX.entries.get(number as usize)
}

/// The fixed label of a predicate.
pub(super) fn find(name: &str, arity: usize) -> Option<Label> {
    match (name, arity) {
        ("$catch", 2) => Some(Label::CATCH),
        ("$dispatch", 2) => Some(Label::DISPATCH),
        _ => INDEX.numbers.get(&(name, arity)).map(|number| Label(FIRST_LABEL + number * LABELS_EACH)),
    }
}

/// The name and arity of each predicate.
pub(super) fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    INDEX.entries.iter().map(|entry| (entry.name, entry.arity))
}

/// A predicate of the library, followed by those made of the goals that it passes as terms.
pub(crate) struct LibraryUnit {
    /// The fixed label of the first. The others follow it.
    pub(crate) first: Label,
    pub(crate) predicates: Vec<Predicate>,
}

impl LibraryUnit {
    /// The unit with this label in it, if it is a fixed label of the library.
    pub(crate) fn containing(label: Label, context: Context<'_>) -> Option<Self> {
        let first = Label(label.0 - label.0 % LABELS_EACH);
        Some(Self { first, predicates: entry_with(label)?.resolved(first, context) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ale_core::tables::Tables;

    #[test]
    fn each_predicate_is_defined_once_and_calls_only_what_exists() {
        let tables = Tables::default();
        assert_eq!(INDEX.numbers.len(), INDEX.entries.len());
        for (name, arity) in predicates() {
            assert_eq!(crate::prolog::find(name, arity), None, "{name}/{arity} is a built-in too");
            let unit = LibraryUnit::containing(find(name, arity).unwrap(), crate::prolog::context(&tables)).unwrap();
            assert_eq!((&*unit.predicates[0].name, unit.predicates[0].arity), (name, arity));
            assert!(unit.predicates.len() <= LABELS_EACH as usize, "{name}/{arity} has too many parts");
        }
    }
}
