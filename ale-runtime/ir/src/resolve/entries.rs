//! The one reading of a lexical entry, for the compiler and for the entries that are added to a compiled grammar.
//!
//! After it no `~~>` is left. An entry holds if, in this order, its description, its goal and each `forall` do.

use crate::program::{Meaning, Program, Space, Symbols};
use ale_core::store::Label;
use ale_syntax::{Code, Diagnostic, Dialect, Name, SourceTerm, SourceTermKind, Span};

/// The key under which the symbols list the functions that a `forall` on entries became. Nothing calls it.
const UNIVERSALS: &str = "$every entry";

/// `Word ---> Description`.
#[derive(Clone, Debug)]
pub struct LexicalEntry {
    /// The word.
    pub word: Name,
    /// The description, with the `phon` that `~~>` adds.
    pub desc: SourceTerm,
    /// What follows TRALE's `goal`. In ALE that stays in the description, where it is a mistake.
    pub goal: Option<SourceTerm>,
    /// Where the whole entry is.
    pub span: Span,
    /// Where all that follows the arrow is.
    pub body_span: Span,
}

impl LexicalEntry {
    /// Reads `Word ---> Body`, or in TRALE `Word ~~> Body` too.
    ///
    /// # Errors
    /// If the clause is neither, or the word is no atom or number.
    pub fn read(clause: &SourceTerm, dialect: Dialect) -> Result<Self, Diagnostic> {
        let is_trale = dialect == Dialect::Trale;
        let with_phonology = clause.args("~~>").filter(|_| is_trale);
        let [word, body] = with_phonology.or(clause.args("--->")).ok_or_else(|| not_an_entry(clause))?;
        let (desc, goal) = if is_trale { body.split_optional("goal") } else { (body, None) };
        let desc = match with_phonology {
            Some(_) => SourceTerm::compound(",", vec![desc.clone(), phonology(word)], desc.span),
            None => desc.clone(),
        };
        Ok(Self { word: name_of_word(word)?, desc, goal: goal.cloned(), span: clause.span, body_span: body.span })
    }

    /// The word of an entry in either dialect.
    ///
    /// # Errors
    /// As for [`LexicalEntry::read`].
    pub fn word_of(clause: &SourceTerm) -> Result<Name, Diagnostic> {
        let [word, _] = clause.args("--->").or(clause.args("~~>")).ok_or_else(|| not_an_entry(clause))?;
        name_of_word(word)
    }

    /// The description, placed at `span`, that applies to this entry the `forall` that became `function`.
    pub fn universal(&self, function: &str, span: Span) -> SourceTerm {
        let word = SourceTerm::compound("a_", vec![SourceTerm::atom(&self.word, self.span)], self.span);
        SourceTerm::compound(function, vec![word], span)
    }

    /// Records that every entry calls the function of its word whose predicate is `label`.
    pub fn declare_universal(symbols: &mut Symbols, label: Label) {
        symbols.declare(UNIVERSALS.into(), Meaning { space: Space::Library, arity: 1, index: label.0, result: 1 });
    }

    /// The descriptions that apply each `forall` of a compiled program to this entry, in the order of the source.
    pub fn universals<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = SourceTerm> {
        let functions = program.symbols.find(Space::Library, UNIVERSALS, 1);
        functions.map(|function| self.universal(&program.predicates[function.index as usize].name, self.span))
    }
}

/// `phon:[a_ Word]`.
fn phonology(word: &SourceTerm) -> SourceTerm {
    let span = word.span;
    let words = SourceTerm::list(vec![SourceTerm::compound("a_", vec![word.clone()], span)], None, span);
    SourceTerm::compound(":", vec![SourceTerm::atom("phon", span), words], span)
}

fn name_of_word(word: &SourceTerm) -> Result<Name, Diagnostic> {
    word.constant().ok_or_else(|| {
        Diagnostic::new(Code::IllFormedDeclaration, word.span, "a word must be an atom").help(match word.kind {
            SourceTermKind::Var(_) => "a word that starts with a capital needs quotes",
            SourceTermKind::Text(_) => "write it in single quotes; double quotes make a list of character codes",
            _ => "an entry is for one word; put it in single quotes if it has punctuation",
        })
    })
}

fn not_an_entry(clause: &SourceTerm) -> Diagnostic {
    Diagnostic::new(Code::IllFormedDeclaration, clause.span, "expected a lexical entry, `word ---> description.`")
}
