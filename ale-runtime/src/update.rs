//! Changing the lexicon of a compiled grammar.

use crate::description::Description;
use crate::diagnostic::{Code, Diagnostic};
use crate::error::Error;
use crate::grammar::Grammar;
use crate::lexicon::Lexicon;
use crate::machine::{Image, Machine};
use crate::program::{DescKind, Goal, Origin, Space};
use crate::store::Cell;
use crate::structure::Structure;
use crate::syntax::{Name, Reader, Source, Span, Term};
use crate::tables::Tables;
use std::sync::Arc;

impl Grammar {
    /// This grammar with the entries `word ---> description.` in `text`, and all that the lexical rules derive from them.
    /// They come after any entries that their words have already.
    ///
    /// # Errors
    /// If a clause is no entry, or an entry is ill-formed, unsatisfiable or beyond the limits. The message has its line.
    pub fn update_lex(&self, text: &str) -> Result<Self, Error> {
        #[cfg(feature = "decode")]
        let text = &*crate::syntax::compose(text);
        Machine::new(self).update_lex(&Source { path: "entries".into(), text: text.into() })
    }

    /// This grammar without those entries of `word` for which `retract` is true. What was derived from them stays.
    ///
    /// # Errors
    /// If an entry, fully expanded, is beyond the limits.
    pub fn retract_lex(&self, word: &str, mut retract: impl FnMut(&Structure) -> bool) -> Result<Self, Error> {
        let structures = self.session().lex(word)?;
        let entries = self.tables().lexicon.entries(word).zip(&structures);
        let retracted: Vec<u32> = entries.filter(|entry| retract(entry.1)).map(|entry| entry.0).collect();
        Ok(self.with_entries(&retracted, Vec::new()))
    }

    /// This grammar without any entry of `word`. Other words that were derived from it stay.
    #[must_use]
    pub fn retractall_lex(&self, word: &str) -> Self {
        self.with_entries(&self.tables().lexicon.entries(word).collect::<Vec<_>>(), Vec::new())
    }

    /// This grammar without the entries whose numbers are `retracted`, and with `added` at the end.
    pub(crate) fn with_entries(&self, retracted: &[u32], added: Vec<(Name, Image)>) -> Self {
        let old = &self.tables().lexicon;
        let kept = || (0..old.entry_count() as u32).filter(|entry| !retracted.contains(entry));
        // An added entry has no key, so the generator tries it whatever the semantics.
        let mut semantics = old.semantic_keys();
        semantics.keys = kept().map(|entry| semantics.keys[entry as usize]).collect();
        let entries = kept().map(|entry| (old.word_of(entry).into(), Image(old.cells_of(entry).collect())));
        let lexicon = Arc::new(Lexicon::new(&entries.chain(added).collect::<Vec<_>>(), &semantics));
        Self::new(Tables { lexicon, ..self.tables().clone() })
    }
}

/// What an entry says of its word, with what TRALE adds: the `phon` of `~~>`, a `goal`, and each `forall` on entries.
pub(crate) fn description(grammar: &Grammar, entry: &Term, nesting: usize) -> Result<Description, Diagnostic> {
    let (word, span) = (word(entry)?, entry.span);
    let (arrow, args) = entry.functor().unwrap_or_default();
    let (desc, goal) = args[1].args("goal").map_or((&args[1], None), |[desc, goal]| (desc, Some(goal)));
    let atom = |term: Term| Term::compound("a_", vec![term], span);
    let mut parts = vec![desc.clone()];
    if arrow == "~~>" {
        let phon = Term::list(vec![atom(args[0].clone())], None, span);
        parts.push(Term::compound(":", vec![Term::atom("phon", span), phon], span));
    }
    // The compiler makes each such `forall` a function of the word alone.
    let functions = grammar.program().symbols.in_space(Space::Function);
    let universals = functions.filter(|(name, meaning)| name.starts_with("$forall") && meaning.arity == 1);
    parts.extend(universals.map(|(name, _)| Term::compound(name, vec![atom(Term::atom(&word, span))], span)));
    let description = Description::resolve(grammar, nesting, |resolver| {
        let head = DescKind::And(parts.iter().map(|part| resolver.desc(part)).collect()).at(desc.span);
        (vec![head], goal.map_or_else(Goal::succeed, |goal| resolver.goal(goal)))
    })?;
    // Such a goal would outlive the code that it needs.
    if description.predicates().iter().any(|predicate| predicate.origin == Origin::Suspension) {
        let mistake = Diagnostic::new(Code::IllFormedGoal, span, "an added entry cannot use `when` itself");
        return Err(mistake.help("call a predicate of the grammar that does"));
    }
    Ok(description)
}

/// The word of an entry.
pub(crate) fn word(clause: &Term) -> Result<Name, Diagnostic> {
    let wrong = |span: Span, message: &str| Diagnostic::new(Code::IllFormedDeclaration, span, message);
    match clause.functor() {
        Some(("--->" | "~~>", [word, _])) => word.constant().ok_or_else(|| wrong(word.span, "a word must be an atom")),
        Some(("empty", [_])) => Err(wrong(clause.span, "an empty category cannot be added to a compiled grammar")),
        _ => Err(wrong(clause.span, "expected a lexical entry, `word ---> description.`")),
    }
}

impl Machine {
    /// [`Grammar::update_lex`] within this machine's limits.
    pub(crate) fn update_lex(&mut self, source: &Source) -> Result<Grammar, Error> {
        let (grammar, nesting) = (self.grammar.clone(), self.limits.nesting);
        let place = |span: Span| format!("{}:{}", source.path, source.line_column(span.start).0);
        let placed = |mut diagnostic: Diagnostic| {
            diagnostic.message.insert_str(0, &format!("{}: ", place(diagnostic.span)));
            Error::from(diagnostic)
        };
        let (mut reader, mut added, mut bytes) = (Reader::new(&source.text, 0, nesting), Vec::new(), 0);
        while let Some(clause) = reader.next_clause(&grammar.program().operators) {
            let clause = clause.map_err(placed)?;
            let word = word(&clause).map_err(placed)?;
            let description = description(&grammar, &clause, nesting).map_err(placed)?;
            let closed = self.close_entry(&word, &description, bytes).map_err(|error| match error {
                Error::Exception { ball } => {
                    Error::Exception { ball: format!("{ball}, for the entry at {}", place(clause.span)) }
                }
                Error::Limit { limit, value, culprit } => {
                    let culprit = format!("{culprit} for the entry at {}", place(clause.span));
                    Error::Limit { limit, value, culprit: culprit.trim_start_matches(" for ").into() }
                }
                error => error,
            })?;
            if closed.is_empty() {
                let message = format!("the entry for `{word}` is unsatisfiable");
                return Err(placed(Diagnostic::new(Code::UnsatisfiableEntry, clause.span, message)));
            }
            bytes += closed.iter().map(|entry| entry.1.0.len() * size_of::<Cell>()).sum::<usize>();
            added.extend(closed);
        }
        Ok(grammar.with_entries(&[], added))
    }

    /// The entries that a declaration and the lexical rules give, when `held` bytes count against the limit already.
    pub(crate) fn close_entry(
        &mut self,
        word: &Name,
        description: &Description,
        held: usize,
    ) -> Result<Vec<(Name, Image)>, Error> {
        self.reset();
        self.hold(held);
        let (label, mut closed) = (description.install(self)?, Vec::new());
        for structure in self.satisfiers(label)? {
            closed.extend(self.derive(word.clone(), structure)?);
        }
        Ok(closed)
    }
}
