//! Changing the lexicon of a compiled grammar.

use super::entries_of;
use crate::description::Description;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::interface::TraleInterface;
use crate::structure::Structure;
use ale_core::data::Opaque;
use ale_core::machine::Machine;
use ale_core::store::Image;
use ale_core::tables::Lexicon;
use ale_eval::LexicalStep;
use ale_ir::program::{Desc, DescKind, Goal, Origin};
use ale_ir::resolve::LexicalEntry;
use ale_syntax::{Code, Diagnostic, Dialect, Name, Reader, Source, SourceTerm, Span};
use std::sync::Arc;

impl Grammar {
    /// This grammar with the entries `word ---> description.` in `text`, and all that the lexical rules derive from them.
    /// They come after any entries that their words have already.
    ///
    /// # Errors
    /// If a clause is no entry, or an entry is ill-formed, unsatisfiable or beyond the limits. The message has its line.
    pub fn update_lex(&self, text: &str) -> Result<Self, Error> {
        let text = &*ale_syntax::compose(text);
        update_lex(&mut self.machine(), &Source::new("entries", text))
    }

    /// This grammar without those entries of `word` for which `retract` is true. What was derived from them stays.
    ///
    /// # Errors
    /// If an entry, fully expanded, is beyond the limits.
    pub fn retract_lex(&self, word: &str, mut retract: impl FnMut(&Structure) -> bool) -> Result<Self, Error> {
        let structures = self.session().lex(word)?;
        let entries = entries_of(self.tables(), word).into_iter().zip(&structures);
        let retracted: Vec<u32> =
            entries.filter(|(_, structure)| retract(structure)).map(|(number, _)| number).collect();
        Ok(self.without_entries(&retracted))
    }

    /// This grammar without any entry of `word`. Other words that were derived from it stay.
    #[must_use]
    pub fn retractall_lex(&self, word: &str) -> Self {
        self.without_entries(&entries_of(self.tables(), word))
    }

    /// This grammar without the entries whose numbers are `retracted`.
    #[doc(hidden)]
    #[must_use]
    pub fn without_entries(&self, retracted: &[u32]) -> Self {
        self.with_entries(retracted, Vec::new(), &[])
    }

    /// The same with `added` at the end, which came about by `steps`.
    fn with_entries(&self, retracted: &[u32], added: Vec<(Name, Image)>, steps: &[LexicalStep]) -> Self {
        let old = &self.tables().lexicon;
        // Rules know the words of `token>` by their numbers.
        let trale = TraleInterface::of(self.tables());
        let kept =
            || (0..old.entry_count() as u32).filter(|entry| trale.is_token(*entry) || !retracted.contains(entry));
        // An added entry has no key, so the generator tries it whatever the semantics.
        let mut semantics = old.semantic_keys();
        semantics.keys = kept().map(|entry| semantics.keys[entry as usize]).collect();
        let entries = kept().map(|entry| (old.word_of(entry).into(), Image { cells: old.cells_of(entry).collect() }));
        let lexicon = Arc::new(Lexicon::new(&entries.chain(added).collect::<Vec<_>>(), &semantics));
        let mut archive = self.archive().clone();
        archive.history.retain(kept());
        archive.history.add(semantics.keys.len(), steps, self.program());
        self.with_tables(|tables| (tables.lexicon, tables.archive) = (lexicon, Opaque::new(archive)))
    }
}

/// What an entry says of its word, with what TRALE adds: the `phon` of `~~>`, a `goal`, and each `forall` on entries.
pub fn description(grammar: &Grammar, entry: &SourceTerm, nesting: usize) -> Result<Description, Diagnostic> {
    if grammar.dialect() == Dialect::Tdl {
        let mistake =
            Diagnostic::new(Code::UnsupportedTdl, entry.span, "entries cannot be added to a compiled TDL grammar");
        return Err(mistake.help("put them in a TDL file, and give that after the grammar's own"));
    }
    let entry = LexicalEntry::read(entry, grammar.dialect())?;
    let description = Description::resolve(grammar, nesting, |resolver| {
        let mut head = vec![resolver.desc(&entry.desc)];
        let universals: Vec<Desc> = entry.universals(grammar.program()).map(|call| resolver.desc(&call)).collect();
        let body = match &entry.goal {
            Some(goal) => {
                let node = resolver.fresh(false);
                head.push(node.desc());
                let afterwards = universals.into_iter().map(|universal| Goal::satisfy(node, universal));
                Goal::all([resolver.goal(goal)].into_iter().chain(afterwards))
            }
            None => {
                head.extend(universals);
                Goal::succeed()
            }
        };
        (vec![DescKind::And(head).at(entry.desc.span)], body)
    })?;
    // Such a goal would outlive the code that it needs.
    if description.predicates().iter().any(|predicate| predicate.origin == Origin::Suspension) {
        let mistake = Diagnostic::new(Code::IllFormedGoal, entry.span, "an added entry cannot use `when` itself");
        return Err(mistake.help("call a predicate of the grammar that does"));
    }
    Ok(description)
}

/// The word of an entry.
pub fn word(clause: &SourceTerm) -> Result<Name, Diagnostic> {
    if clause.args::<1>("empty").is_some() {
        let message = "an empty category cannot be added to a compiled grammar";
        return Err(Diagnostic::new(Code::IllFormedDeclaration, clause.span, message));
    }
    LexicalEntry::word_of(clause)
}

/// [`Grammar::update_lex`] within a machine's limits.
pub fn update_lex(machine: &mut Machine, source: &Source) -> Result<Grammar, Error> {
    let grammar = Grammar::of(machine);
    let nesting = machine.limits.nesting;
    let place = |span: Span| format!("{}:{}", source.path, source.line_number(span.start));
    let placed = |mut diagnostic: Diagnostic| {
        diagnostic.message.insert_str(0, &format!("{}: ", place(diagnostic.span)));
        Error::from(diagnostic)
    };
    let mut reader = Reader::new(&source.text, ale_syntax::TYPED_TEXT, nesting);
    let mut added = Vec::new();
    let mut steps = Vec::new();
    let mut bytes = 0;
    while let Some(clause) = reader.next_clause(grammar.operators()) {
        let clause = clause.map_err(placed)?;
        let word = word(&clause).map_err(placed)?;
        let description = description(&grammar, &clause, nesting).map_err(placed)?;
        let closed = close_noting(machine, &word, &description, bytes, &mut steps).map_err(|mut error| {
            if let Error::Exception { ball, .. } = &mut error {
                *ball = format!("{ball}, for the entry at {}", place(clause.span));
                return error;
            }
            let mut error = crate::loops::diagnose_entry(machine, error, &word, description.predicates());
            if let Error::Limit { culprit, places, .. } = &mut error {
                culprit.push_str(if culprit.is_empty() { "the entry" } else { ", for the entry" });
                places.extend([if places.is_empty() { "" } else { ", " }, &place(clause.span)]);
            }
            error
        })?;
        if closed.is_empty() {
            let message = format!("the entry for `{word}` is unsatisfiable");
            return Err(placed(Diagnostic::new(Code::UnsatisfiableEntry, clause.span, message)));
        }
        bytes += closed.iter().map(|(_, image)| image.bytes()).sum::<usize>();
        added.extend(closed);
    }
    Ok(grammar.with_entries(&[], added, &steps))
}

/// The entries that a declaration and the lexical rules give, when `held` bytes count against the limit already.
pub fn close_entry(
    machine: &mut Machine,
    word: &Name,
    description: &Description,
    held: usize,
) -> Result<Vec<(Name, Image)>, Error> {
    close_noting(machine, word, description, held, &mut Vec::new())
}

/// [`close_entry`], which also adds to `steps` how each entry came about.
fn close_noting(
    machine: &mut Machine,
    word: &Name,
    description: &Description,
    held: usize,
    steps: &mut Vec<LexicalStep>,
) -> Result<Vec<(Name, Image)>, Error> {
    machine.reset();
    machine.hold(held);
    let label = description.install(machine)?;
    let mut closed = Vec::new();
    for structure in ale_eval::satisfiers(machine, label)? {
        closed.extend(ale_eval::derive_noting(machine, word.clone(), structure, steps)?);
    }
    Ok(closed)
}
