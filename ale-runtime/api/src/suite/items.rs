//! Reading test items: plain lines, and the Prolog facts that TRALE grammars have.

use crate::grammar::Grammar;
use ale_syntax::{Diagnostic, Reader, Source, SourceTerm, SourceTermKind, is_layout, quote_atom};
use std::collections::BTreeSet;

/// How many parses an item should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// This many.
    Exactly(usize),
    /// Any but none.
    AtLeastOne,
    /// Any.
    Any,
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
    /// The number of scoped readings of each parse, in any order, if they are checked. `None` stands for any.
    pub scopes: Option<Vec<Option<usize>>>,
}

impl Item {
    /// An item that expects only a number of parses.
    pub fn new(place: String, sentence: String, expected: Result<Expected, String>) -> Self {
        Self { place, sentence, description: None, expected, meanings: Vec::new(), scopes: None }
    }
}

/// No chart has more parses than this, whatever an item says.
const MOST_SCOPED_PARSES: usize = 1 << 20;

/// Stands in the place of the number of parses in an item that could not be read, with the mistake as its argument.
const SLIP: &str = "$slip";

const DOUBLE_QUOTES: [char; 4] = ['"', '“', '„', '”'];

/// The number of the item that `text` starts with, which may be empty, and what follows that, if it starts with an item.
fn opening(text: &str) -> Option<(&str, &str)> {
    let (name, arguments) = text.split_once('(').filter(|_| !text.contains(":-"))?;
    let arguments = arguments.trim_start();
    let (number, rest) = arguments.split_at(arguments.find(|c: char| !c.is_alphanumeric()).unwrap_or(arguments.len()));
    let rest = rest.trim_start_matches(|c| c == ',' || is_layout(c));
    let is_numbered = number.starts_with(|c: char| c.is_ascii_digit());
    // A grammar is free to have a relation, a macro or a function called `t`.
    let may_define = [" if", " macro", ":=", "+++>"].iter().any(|operator| text.contains(operator));
    match name.trim_end() {
        "t" | "ts" if is_numbered && rest.starts_with(DOUBLE_QUOTES) => Some((number, rest)),
        _ if may_define => None,
        "t" | "ts" if rest.contains(DOUBLE_QUOTES) || (is_numbered && rest.starts_with(['\'', '['])) => {
            Some((number, rest))
        }
        "test_sent" => Some(("", arguments)),
        _ => None,
    }
}

/// If the clause in which `reader` has just found `mistake` is a test item, a fact for an item that fails with it. Reading
/// then goes on at the next line that starts a clause, in case a quote or a bracket was left open.
pub fn mend_slip(reader: &mut Reader, mistake: &Diagnostic) -> Option<SourceTerm> {
    let (span, text) = reader.latest_clause();
    // An item goes on in lines that are indented, or that start with its sentence.
    let mut margins = text.match_indices('\n').filter(|&(end, _)| !text[end + 1..].starts_with([' ', '\t', '"']));
    let (number, rest) = opening(margins.next().map_or(text, |(end, _)| &text[..end]))?;
    let line = rest.lines().next().unwrap_or_default();
    let sentence =
        line.strip_prefix(DOUBLE_QUOTES).and_then(|quoted| quoted.split(DOUBLE_QUOTES).next()).unwrap_or(line);
    let args = vec![
        if number.is_empty() { SourceTerm::var("_", span) } else { SourceTerm::atom(number, span) },
        SourceTerm { kind: SourceTermKind::Text(if sentence.is_empty() { "?" } else { sentence }.into()), span },
        SourceTerm::compound(SLIP, vec![SourceTerm::atom(&mistake.message, span)], span),
    ];
    reader.resume_at_margin();
    Some(SourceTerm::compound("t", args, span))
}

/// The items in the text of a suite.
pub fn of_text(grammar: &Grammar, text: &str, nesting: usize) -> Vec<Item> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = ale_syntax::compose(&text);
    let lines = || text.lines().map(|line| line.trim_matches(is_layout));
    if lines().any(|line| ["t(", "ts(", "test_sent("].iter().any(|start| line.starts_with(start))) {
        return of_clauses(grammar, &text, nesting);
    }
    let items = (1..).zip(lines()).filter(|(_, line)| !line.is_empty() && !line.starts_with(['%', '#']));
    items.map(|(number, line)| of_line(number, line)).collect()
}

/// The items among a grammar's own clauses.
pub fn of_grammar(grammar: &Grammar) -> Vec<Item> {
    let facts = grammar.archive().declarations.iter().filter_map(|fact| Some((fact.functor()?.1, of_fact(fact)?)));
    let facts: Vec<_> = facts.collect();
    let arities: BTreeSet<_> =
        facts.iter().filter(|(_, item)| !item.sentence.is_empty()).map(|(args, _)| args.len()).collect();
    // A grammar is free to have facts `t/3` that are no tests, but a numbered one among tests is a slip.
    let is_test = |(args, item): &(&[SourceTerm], Item)| {
        !item.sentence.is_empty() || (matches!(args[0].kind, SourceTermKind::Int(_)) && arities.contains(&args.len()))
    };
    (1..).zip(facts.into_iter().filter(is_test)).map(|(n, (_, item))| placed(item, "test", n)).collect()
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
    Item::new(format!("line {number}"), sentence, expected)
}

fn of_clauses(grammar: &Grammar, text: &str, nesting: usize) -> Vec<Item> {
    let source = Source::new("suite", text);
    let mut reader = Reader::new(text, 0, nesting);
    let clauses = std::iter::from_fn(|| {
        let clause = reader.next_clause(grammar.operators())?;
        // A suite's own file has its mistakes reported by line.
        Some(clause.inspect_err(|mistake| _ = mend_slip(&mut reader, mistake)))
    });
    let item = |clause: Result<SourceTerm, Diagnostic>| match clause {
        Ok(fact) => of_fact(&fact).map(|item| placed(item, "line", source.line_number(fact.span.start))),
        Err(mistake) => {
            let place = format!("line {}", source.line_number(mistake.span.start));
            Some(Item::new(place, String::new(), Err(mistake.message)))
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

/// A number that an item expects, or `None` for a variable.
fn expectation(term: &SourceTerm) -> Result<Option<usize>, ()> {
    match term.kind {
        SourceTermKind::Int(count @ 0..) => Ok(Some(count as usize)),
        SourceTermKind::Var(_) => Ok(None),
        _ => Err(()),
    }
}

/// The scopings that an item expects of one parse. Where Utool has an error, there are none.
fn scopings(term: &SourceTerm) -> Result<Option<usize>, ()> {
    if term.args::<1>("utool_error").is_some() { Ok(Some(0)) } else { expectation(term) }
}

/// Adds the `Scopes` of `ts/8`: a list with a number for each parse, or one number for all. It is empty for a fragment,
/// which is not scoped.
fn with_scopes(mut item: Item, term: &SourceTerm) -> Item {
    let scopes = match (term.items(), expectation(term), &item.expected) {
        (Some([]), ..) | (None, Ok(None), _) => return item,
        (Some(counts), ..) => counts.iter().map(scopings).collect(),
        (None, Ok(count), &Ok(Expected::Exactly(parses))) => Ok(vec![count; parses.min(MOST_SCOPED_PARSES)]),
        _ => Err(()),
    };
    match scopes {
        Ok(scopes) => item.scopes = Some(scopes),
        Err(()) => item.expected = item.expected.and(Err("the scopings must be a list of whole numbers".into())),
    }
    item
}

fn of_fact<'a>(fact: &'a SourceTerm) -> Option<Item> {
    let count = |term: &'a SourceTerm| match (expectation(term), term.args(SLIP)) {
        (Ok(Some(count)), _) => Ok(Expected::Exactly(count)),
        (Ok(None), _) if fact.args::<8>("ts").is_some() => Ok(Expected::Any),
        (_, Some([mistake])) => Err(mistake.functor().unwrap_or_default().0),
        _ => Err("the number of parses must be a whole number"),
    };
    let (number, text, description, expected) = match fact.functor()? {
        ("t", [number, text, description, parses, _]) | ("ts", [number, text, description, parses, _, _, _, _]) => {
            (number.constant(), text, Some(description), count(parses))
        }
        ("t", [number, text, parses]) => (number.constant(), text, None, count(parses)),
        ("t", [number, text, ..]) => (number.constant(), text, None, Err("`t` takes three or five arguments")),
        ("ts", [number, text, ..]) => (number.constant(), text, None, Err("`ts` takes eight arguments")),
        ("test_sent", [words]) => (None, words, None, Ok(Expected::AtLeastOne)),
        ("test_sent", [words, fails]) if fails.is_atom("fails") => (None, words, None, Ok(Expected::Exactly(0))),
        _ => return None,
    };
    let sentence = sentence_of(text);
    let expected = if sentence.is_some() { expected } else { Err("the sentence must be in double quotes") };
    let place = number.map(|number| format!("item {number}")).unwrap_or_default();
    let mut item = Item::new(place, sentence.unwrap_or_default(), expected.map_err(str::to_owned));
    item.description = description.filter(|term| !matches!(term.kind, SourceTermKind::Var(_))).cloned();
    Some(if let Some([_, _, _, _, scopes, _, _, _]) = fact.args("ts") { with_scopes(item, scopes) } else { item })
}
