//! Grammars that are compiled to Rust, and ways to ask them things. Every question is put to the evaluator too, and the two
//! must agree.

pub mod random;
pub mod wide;

use ale_runtime::{Error, Grammar, Node, Session, Structure};
use std::collections::HashMap;
use std::fmt::Debug;

macro_rules! grammars {
    ($($name:ident)*) => {$(
        #[doc = concat!("The grammar `", stringify!($name), "`.")]
        pub fn $name() -> &'static Grammar {
            #[allow(dead_code)]
            mod generated {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }
            generated::grammar()
        }
    )*};
}
grammars!(logic clauses parsing pairing links generation waiting random_0 random_1 random_2 random_3 random_4 random_5);
grammars!(trale_covering trale_functions trale_negation trale_order trale_principles trale_trees trale_universals trale_waiting);
grammars!(trale_coroutines trale_meanings trale_tokens);
grammars!(tdl_constraints tdl_harbour wide_rule);

/// The TDL grammar `garden`, with its typed views.
pub mod garden {
    ale_runtime::include_grammar!("garden");
}

/// Each random grammar, with its source of inputs.
pub fn random_grammars() -> impl Iterator<Item = (&'static Grammar, random::Random)> {
    [random_0(), random_1(), random_2(), random_3(), random_4(), random_5()]
        .into_iter()
        .zip(random::SEEDS.map(random::Random::new))
}

/// Writes nodes on one line, as `type(feature:value ...)` with `#n` for sharing.
#[derive(Default)]
struct Writer<'a> {
    uses: HashMap<Node<'a>, usize>,
    tags: Vec<Node<'a>>,
}

impl<'a> Writer<'a> {
    fn count(&mut self, node: Node<'a>) {
        *self.uses.entry(node).or_default() += 1;
        if self.uses[&node] == 1 {
            node.features().for_each(|(_, value)| self.count(value));
        }
    }

    fn write(&mut self, node: Node<'a>) -> String {
        if node.type_name() == "a_" {
            let text =
                ale_api::text::term_text(node.structure(), node.structure().grammar(), node.address().slot(0), true);
            // The numbers of variables are addresses.
            let nameless = text
                .split('_')
                .enumerate()
                .map(|(n, part)| if n > 0 { part.trim_start_matches(char::is_numeric) } else { part });
            return format!("<{}>", nameless.collect::<Vec<_>>().join("_"));
        }
        if let Some(tag) = self.tags.iter().position(|&tagged| tagged == node) {
            return format!("#{tag}");
        }
        let tag = (self.uses[&node] > 1).then(|| format!("#{}=", self.tags.len()));
        self.tags.extend(tag.is_some().then_some(node));
        let values: Vec<_> = node.features().map(|(name, value)| format!("{name}:{}", self.write(value))).collect();
        let values = if values.is_empty() { String::new() } else { format!("({})", values.join(" ")) };
        format!("{}{}{values}", tag.unwrap_or_default(), node.type_name())
    }
}

/// A structure on one line: its roots, then ` & ` and each disjunction of inequations.
pub fn show(structure: &Structure) -> String {
    let mut writer = Writer::default();
    let sides = structure.inequations().flatten().flat_map(|(a, b)| [a, b]);
    structure.roots().chain(sides).for_each(|node| writer.count(node));
    let roots = structure.roots().map(|root| writer.write(root)).collect::<Vec<_>>().join(", ");
    let mut pair = |(a, b)| {
        let mut sides = [writer.write(a), writer.write(b)];
        sides.sort();
        sides.join("/=")
    };
    let mut disjunctions: Vec<_> = structure
        .inequations()
        .map(|pairs| pairs.into_iter().map(&mut pair).collect::<Vec<_>>().join(" or "))
        .collect();
    disjunctions.sort();
    disjunctions.into_iter().fold(roots, |text, disjunction| format!("{text} & {disjunction}"))
}

/// What `ask` gives, which must be the same from generated code and from the evaluator.
#[track_caller]
pub fn both<T: PartialEq + Debug>(grammar: &Grammar, input: &str, ask: impl Fn(&mut Session) -> T) -> T {
    let native = ask(&mut grammar.session());
    assert_eq!(native, ask(&mut grammar.uncompiled().session()), "generated code and the evaluator differ on {input}");
    native
}

fn shown(structures: impl Iterator<Item = Result<Structure, Error>>) -> Vec<String> {
    structures.map(|structure| structure.map_or_else(|error| format!("error: {error}"), |it| show(&it))).collect()
}

/// The most general satisfiers of a description.
#[track_caller]
pub fn mgsat(grammar: &Grammar, description: &str) -> Vec<String> {
    both(grammar, description, |session| shown(session.mgsat(description).expect(description)))
}

/// The answers to a goal.
#[track_caller]
pub fn query(grammar: &Grammar, goal: &str) -> Vec<String> {
    both(grammar, goal, |session| shown(session.query(goal).expect(goal)))
}

/// A word's entries.
#[track_caller]
pub fn lex(grammar: &Grammar, word: &str) -> Vec<String> {
    both(grammar, word, |session| session.lex(word).expect(word).iter().map(show).collect())
}

/// A sentence's parses.
#[track_caller]
pub fn parse(grammar: &Grammar, sentence: &str) -> Vec<String> {
    both(grammar, sentence, |session| parse_with(session, sentence))
}

/// A sentence's parses in this session.
pub fn parse_with(session: &mut Session, sentence: &str) -> Vec<String> {
    let mut chart = session.parse(&sentence.split(' ').collect::<Vec<_>>()).expect(sentence);
    shown(chart.parses().collect::<Vec<_>>().into_iter().map(|edge| chart.structure(edge)))
}

/// The sentences for a description.
#[track_caller]
pub fn generate(grammar: &Grammar, description: &str) -> Vec<String> {
    both(grammar, description, |session| {
        session.generate(description).expect(description).map(|words| words.expect(description).join(" ")).collect()
    })
}
