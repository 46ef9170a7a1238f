//! Choosing the paths of the quick check by the edges that a corpus gives.

use super::check::PreparedRules;
use crate::common::check_paths::{choose_for_book, evenly};
use ale_api::{Chart, Error, Grammar, Session};
use ale_core::data::Opaque;
use ale_core::store::Image;
use ale_forest::{ParserPlan, Rulebook, edge_root};

/// How many sentences are parsed, and how many of their edges are looked at in all.
const MOST_SENTENCES: usize = 200;
const MOST_EDGES: usize = 1200;

fn sample(chart: Chart, most: usize) -> Vec<Image> {
    let edges: Vec<_> = chart.edges().collect();
    let image = |position: usize| {
        chart.machine.tentatively(|machine| {
            let root = edge_root(machine, edges[position]);
            machine.capture(&[root])
        })
    };
    evenly(edges.len(), most).map(image).collect()
}

fn edges_of(session: &mut Session, sentence: &str, most: usize) -> Result<Vec<Image>, Error> {
    let words = session.try_tokenize(sentence)?;
    if Rulebook::of(session.grammar().tables()).is_some() {
        return Ok(sample(session.forest(&words)?.unpack_examples()?, most));
    }
    Ok(sample(session.parse(&words)?, most))
}

/// The grammar with the quick check that suits a corpus, which has a sentence on each line. Its answers stay the same.
///
/// # Errors
/// That of the first sentence, if none can be tried.
#[doc(hidden)]
pub fn train(grammar: &Grammar, corpus: &str) -> Result<Grammar, Error> {
    let sentences: Vec<&str> = corpus.lines().filter(|line| !line.trim().is_empty()).collect();
    let mut session = grammar.session();
    session.set_output(|_| ());
    let each = MOST_EDGES / sentences.len().clamp(1, MOST_SENTENCES);
    let (mut edges, mut first_error) = (Vec::new(), None);
    for number in evenly(sentences.len(), MOST_SENTENCES) {
        match edges_of(&mut session, sentences[number], each) {
            Ok(found) => edges.extend(found),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    if edges.is_empty() {
        return Err(first_error.unwrap_or_else(|| Error::unsupported("there is no sentence".into())));
    }
    Ok(grammar.with_tables(|tables| match Rulebook::of(tables) {
        Some(book) => {
            let check_paths = choose_for_book(&mut grammar.machine(), book, &edges);
            tables.rulebook = Opaque::new(Some(Rulebook { check_paths, ..book.clone() }));
        }
        None => {
            let check_paths = PreparedRules::of(grammar).choose_paths(&edges);
            tables.plan = Opaque::new(ParserPlan { check_paths, ..ParserPlan::of(tables).clone() });
        }
    }))
}
