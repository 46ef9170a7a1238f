//! Reading test items: plain lines, and the Prolog facts that TRALE grammars have.

use crate::grammar::Grammar;
use ale_syntax::{Reader, Source, SourceTerm, SourceTermKind, is_layout, quote_atom};

/// How many parses an item should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// This many.
    Exactly(usize),
    /// Any but none.
    AtLeastOne,
}

/// One test.
#[derive(Clone, Debug)]
pub struct Item {
    /// Where it is, such as "line 3" or "item 12".
    pub place: String,
    /// The sentence, as it is written.
    pub sentence: String,
    /// What the parses that count must be consistent with.
    pub description: Option<SourceTerm>,
    /// The expectation, or why the item cannot be read.
    pub expected: Result<Expected, String>,
    /// Meanings, in SimpleMRS, that must each be that of a parse of its own.
    pub meanings: Vec<String>,
}

/// The items in the text of a suite.
pub fn of_text(grammar: &Grammar, text: &str, nesting: usize) -> Vec<Item> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = ale_syntax::compose(&text);
    let lines = || text.lines().map(|line| line.trim_matches(is_layout));
    if lines().any(|line| line.starts_with("t(") || line.starts_with("test_sent(")) {
        return of_clauses(grammar, &text, nesting);
    }
    let items = (1..).zip(lines()).filter(|(_, line)| !line.is_empty() && !line.starts_with(['%', '#']));
    items.map(|(number, line)| of_line(number, line)).collect()
}

/// The items among a grammar's own clauses.
pub fn of_grammar(grammar: &Grammar) -> Vec<Item> {
    let items = grammar.archive().declarations.iter().filter_map(of_fact);
    // A grammar is free to have a predicate `t/3` that is no test.
    (1..).zip(items.filter(|item| !item.sentence.is_empty())).map(|(n, item)| placed(item, "test", n)).collect()
}

/// Gives an item that has no number of its own a place.
fn placed(item: Item, unit: &str, number: usize) -> Item {
    if item.place.is_empty() { Item { place: format!("{unit} {number}"), ..item } } else { item }
}

fn of_line(number: usize, line: &str) -> Item {
    let (starred, line) = line.strip_prefix('*').map_or((false, line), |rest| (true, rest));
    let counted = line.rsplit_once(is_layout).filter(|(before, _)| !before.chars().all(is_layout));
    let counted = counted.and_then(|(sentence, count)| Some((sentence, count.parse::<usize>().ok()?)));
    let sentence = counted.map_or(line, |(sentence, _)| sentence).trim_matches(is_layout).to_owned();
    let expected = match (starred, counted) {
        _ if sentence.is_empty() => Err("no sentence follows the `*`".to_owned()),
        (true, Some((_, count @ 1..))) => Err(format!("it is marked `*`, but the number after it is {count}")),
        (true, _) => Ok(Expected::Exactly(0)),
        (false, Some((_, count))) => Ok(Expected::Exactly(count)),
        (false, None) => Ok(Expected::AtLeastOne),
    };
    Item { place: format!("line {number}"), sentence, description: None, expected, meanings: Vec::new() }
}

fn of_clauses(grammar: &Grammar, text: &str, nesting: usize) -> Vec<Item> {
    let source = Source::new("suite", text);
    let mut reader = Reader::new(text, 0, nesting);
    let clauses = std::iter::from_fn(|| reader.next_clause(grammar.operators()));
    let item = |clause: Result<SourceTerm, ale_syntax::Diagnostic>| match clause {
        Ok(fact) => of_fact(&fact).map(|item| placed(item, "line", source.line_number(fact.span.start))),
        Err(mistake) => {
            let place = format!("line {}", source.line_number(mistake.span.start));
            Some(Item {
                place,
                sentence: String::new(),
                description: None,
                expected: Err(mistake.message),
                meanings: Vec::new(),
            })
        }
    };
    clauses.filter_map(item).collect()
}

/// The sentence in a string, or in a list of words.
fn sentence_of(term: &SourceTerm) -> Option<String> {
    if let SourceTermKind::Text(text) = &term.kind {
        return Some(text.to_string());
    }
    let words = term.items()?.iter().map(|word| Some(quote_atom(&word.constant()?).into_owned()));
    Some(format!("[{}]", words.collect::<Option<Vec<_>>>()?.join(",")))
}

fn of_fact(fact: &SourceTerm) -> Option<Item> {
    let count = |term: &SourceTerm| match term.kind {
        SourceTermKind::Int(count @ 0..) => Ok(Expected::Exactly(count as usize)),
        _ => Err("the number of parses must be a whole number"),
    };
    let (number, text, description, expected) = match fact.functor()? {
        ("t", [number, text, description, parses, _]) => (number.constant(), text, Some(description), count(parses)),
        ("t", [number, text, parses]) => (number.constant(), text, None, count(parses)),
        ("t", [number, text, ..]) => (number.constant(), text, None, Err("`t` takes three or five arguments")),
        ("test_sent", [words]) => (None, words, None, Ok(Expected::AtLeastOne)),
        ("test_sent", [words, fails]) if fails.is_atom("fails") => (None, words, None, Ok(Expected::Exactly(0))),
        _ => return None,
    };
    let sentence = sentence_of(text);
    let expected = if sentence.is_some() { expected } else { Err("the sentence must be in double quotes") };
    Some(Item {
        meanings: Vec::new(),
        place: number.map(|number| format!("item {number}")).unwrap_or_default(),
        sentence: sentence.unwrap_or_default(),
        description: description.filter(|term| !matches!(term.kind, SourceTermKind::Var(_))).cloned(),
        expected: expected.map_err(str::to_owned),
    })
}
