//! Programs and lowered code as text, for seeing what a pass has done. The notation is close to ALE's, but nothing reads
//! it back.

mod blocks;
mod clauses;

use crate::program::{Origin, Predicate, Program};
use ale_core::signature::FeatureId;
use ale_core::store::{Atom, Label, TypeId};
use ale_core::tables::Tables;
use ale_syntax::quote_atom;

/// Writes the parts of one program.
#[derive(Clone, Copy, Debug)]
pub struct ProgramPrinter<'a> {
    /// The names of types, features and atoms.
    pub tables: &'a Tables,
    /// The program, which may be a rewritten form of the one in `tables`.
    pub program: &'a Program,
    /// The name of the built-in with an index, which only the evaluator knows.
    pub builtin_name: fn(u32) -> &'static str,
}

impl ProgramPrinter<'_> {
    /// Every predicate that was made from the grammar, rather than taken from the library.
    pub fn own_predicates(&self) -> String {
        let labelled = (0..).map(Label).zip(&self.program.predicates);
        let own = labelled.filter(|(_, predicate)| !matches!(predicate.origin, Origin::Library | Origin::Runtime));
        joined(own.map(|(label, _)| self.predicate(label)), "\n")
    }

    /// A line that says what a predicate is, and then its clauses.
    pub fn predicate(&self, label: Label) -> String {
        let predicate = &self.program.predicates[label.index()];
        let clauses: String = predicate.clauses.iter().map(|clause| self.clause(label, clause)).collect();
        format!("% {predicate}\n{clauses}")
    }

    /// A predicate's name. The parts of a rule share one, so all but the first get `#` and their place among them.
    fn label(&self, label: Label) -> String {
        let predicates = &self.program.predicates;
        let Some(predicate) = predicates.get(label.index()).filter(|_| label >= Label::FIRST_PREDICATE) else {
            return if label == Label::SOLVED { "$solved".into() } else { format!("$label_{}", label.0) };
        };
        let is_namesake = |other: &&Predicate| other.name == predicate.name && other.origin != Origin::Library;
        match predicates[..label.index()].iter().filter(is_namesake).count() {
            0 => predicate.name.to_string(),
            earlier => format!("{}#{}", predicate.name, earlier + 1),
        }
    }

    fn type_name(&self, ty: TypeId) -> String {
        if ty == TypeId::ATOM { "a_".into() } else { quote_atom(&self.tables.signature[ty].name).into() }
    }

    fn feature_name(&self, feature: FeatureId) -> String {
        if feature == FeatureId::TERM { "a_".into() } else { quote_atom(&self.tables.signature[feature].name).into() }
    }

    fn atom_name(&self, atom: Atom) -> String {
        quote_atom(self.tables.atoms.name(atom)).into()
    }
}

fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

/// `name(arguments)`, or the name alone if there are none.
fn applied(name: &str, arguments: impl IntoIterator<Item = String>) -> String {
    let arguments = joined(arguments, ", ");
    if arguments.is_empty() { name.into() } else { format!("{name}({arguments})") }
}
