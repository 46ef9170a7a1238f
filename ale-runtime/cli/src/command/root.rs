//! The description that a sentence's parses must satisfy.

use super::Stop;
use ale_api::{Description, Error, Grammar};
use ale_syntax::{Dialect, is_layout, read_term};

/// TRALE's facts for a sentence that ends in each mark.
const SYMBOLS: [(Option<char>, &str); 4] =
    [(Some('.'), "decl_symbol"), (Some('?'), "que_symbol"), (Some('!'), "imp_symbol"), (None, "root_symbol")];

/// Reads the value of `--root`.
pub(super) fn read(grammar: &Grammar, text: &str, nesting: usize) -> Result<Description, Stop> {
    let term = read_term(&ale_syntax::compose(text), grammar.operators(), nesting).map_err(Error::from);
    let description = term.and_then(|term| Description::of_term(grammar, &term, nesting));
    description.map_err(|error| Stop::Usage(format!("in --root: {error}")))
}

/// The root descriptions, each for the sentences that end in a mark, or for all the rest.
#[derive(Default)]
pub(super) struct Roots(Vec<(Option<char>, Root)>);

/// A description if there is one, or what is wrong with it.
type Root = Result<Option<Description>, String>;

impl Roots {
    /// The description that was `given`, or else the root symbols of a TRALE grammar.
    pub(super) fn new(grammar: &Grammar, given: Option<&str>, nesting: usize) -> Result<Self, Stop> {
        if let Some(text) = given {
            return Ok(Self(vec![(None, Ok(Some(read(grammar, text, nesting)?)))]));
        } else if grammar.dialect() != Dialect::Trale {
            return Ok(Self::default());
        }
        let declarations = &grammar.archive().declarations;
        let symbol = |(mark, name)| {
            let term = declarations.iter().find_map(|fact| fact.args::<1>(name));
            // A symbol that is wrong only matters to the sentences that need it, as in TRALE.
            let description = term.map(|[term]| Description::of_term(grammar, term, nesting)).transpose();
            (mark, description.map_err(|error| format!("in the grammar's `{name}`: {error}; --root overrides it")))
        };
        Ok(Self(SYMBOLS.map(symbol).into()))
    }

    pub(super) fn for_sentence(&self, sentence: &str) -> Result<Option<&Description>, Error> {
        let last = sentence.trim_end_matches(is_layout).chars().next_back();
        match self.0.iter().find(|(mark, _)| mark.is_none() || *mark == last) {
            Some((_, Ok(description))) => Ok(description.as_ref()),
            Some((_, Err(message))) => Err(Error::unsupported(message.clone())),
            None => Ok(None),
        }
    }
}
