//! TRALE's root symbols: the description that a sentence's parses must satisfy, chosen by its last character.

use crate::description::Description;
use crate::error::Error;
use crate::grammar::{Grammar, ROOT_FACTS};
use ale_syntax::{Dialect, is_layout, write_term};

/// The root symbols of a grammar, from [`Grammar::root_symbols`]. An ALE grammar has none.
///
/// [`Grammar::parse`] and [`Chart::parses`](crate::Chart::parses) do not apply them.
///
/// ```
/// # let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
/// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
/// let (roots, mut session) = (grammar.root_symbols(), grammar.session());
/// let sentence = "Dogs bark.";
/// let words = session.tokenize(sentence);
/// let mut chart = session.parse(&words)?;
/// let parses = match roots.for_sentence(sentence)? {
///     Some(root) => chart.parses_accepting(root)?,
///     None => chart.parses().collect(),
/// };
/// assert_eq!(parses.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RootSymbols {
    statement: Option<RootSymbol>,
    question: Option<RootSymbol>,
    command: Option<RootSymbol>,
    unmarked: Option<RootSymbol>,
}

#[derive(Clone, Debug)]
struct RootSymbol {
    /// The fact as text.
    fact: String,
    /// As in TRALE, a symbol that is wrong matters only to the sentences that need it.
    description: Result<Description, Error>,
}

/// What can follow the mark that ends a sentence.
const CLOSING_MARKS: &str = "\"'“”„‘’‚«»‹›」』)]";

impl Grammar {
    /// Reads the facts `decl_symbol/1`, `que_symbol/1`, `imp_symbol/1` and `root_symbol/1` of a TRALE grammar.
    pub fn root_symbols(&self) -> RootSymbols {
        RootSymbols::read(self, self.tables().settings.limits.nesting)
    }
}

impl RootSymbols {
    /// [`Grammar::root_symbols`] under another limit on nesting.
    #[doc(hidden)]
    pub fn read(grammar: &Grammar, nesting: usize) -> Self {
        if grammar.dialect() != Dialect::Trale {
            return Self::default();
        }
        let symbol = |name: &str| {
            let [term] = grammar.archive().declarations.iter().find_map(|fact| fact.args::<1>(name))?;
            let description = Description::of_term(grammar, term, nesting)
                .map_err(|error| Error::unsupported(format!("in the grammar's `{name}`: {error}")));
            Some(RootSymbol { fact: format!("{name}({})", write_term(term, grammar.operators(), true)), description })
        };
        let [statement, question, command, unmarked] = ROOT_FACTS.map(symbol);
        Self { statement, question, command, unmarked }
    }

    /// The description for a sentence as it was typed, with any final `.`, `?` or `!`, which can be inside quotes.
    /// `None` accepts every parse.
    ///
    /// # Errors
    /// If the symbol for this kind of sentence is no valid description.
    pub fn for_sentence(&self, sentence: &str) -> Result<Option<&Description>, Error> {
        self.symbol(sentence).map(|symbol| symbol.description.as_ref().map_err(Error::clone)).transpose()
    }

    /// The fact that [`RootSymbols::for_sentence`] uses, such as `decl_symbol(@decl)`.
    pub fn fact_for(&self, sentence: &str) -> Option<&str> {
        self.symbol(sentence).map(|symbol| &*symbol.fact)
    }

    fn symbol(&self, sentence: &str) -> Option<&RootSymbol> {
        let symbol = match sentence.trim_end_matches(|c| is_layout(c) || CLOSING_MARKS.contains(c)).chars().next_back()
        {
            Some('.') => &self.statement,
            Some('?') => &self.question,
            Some('!') => &self.command,
            _ => &self.unmarked,
        };
        symbol.as_ref()
    }
}
