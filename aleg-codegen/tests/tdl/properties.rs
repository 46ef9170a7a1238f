use super::GRAMMARS;
use ale_runtime::Grammar;
use aleg_front::{Input, Options, Overlay, compile_from};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// `ab` and `bc` meet in `b`. The rest are coreferences.
const VALUES: [&str; 9] = ["value", "ab", "bc", "a", "b", "c", "X", "Y", "Z"];
const FEATURES: [&str; 3] = ["f", "g", "h"];

/// For each feature, a position in `VALUES`.
type Category = [usize; 3];

fn category() -> impl Strategy<Value = Category> {
    prop::array::uniform3(0..VALUES.len())
}

fn in_tdl(category: &Category) -> String {
    let pair = |(feature, &value): (&&str, &usize)| {
        format!("{feature} {}{}", if value >= 6 { "#" } else { "" }, VALUES[value])
    };
    format!("sign & [ {} ]", FEATURES.iter().zip(category).map(pair).collect::<Vec<_>>().join(", "))
}

fn in_ale(category: &Category) -> String {
    format!("(f:{}, g:{}, h:{})", VALUES[category[0]], VALUES[category[1]], VALUES[category[2]])
}

fn compiled(texts: &[(&str, &str)], options: &Options) -> Option<Grammar> {
    let mut files = Overlay::default();
    for (path, text) in texts {
        files.insert(path, *text);
    }
    compile_from(&[Input::File(texts[0].0.into())], options, &files).grammar
}

/// Each parse as its derivation and the types and sharing of its values.
fn readings(grammar: &Grammar, words: &[String]) -> Vec<String> {
    let mut session = grammar.session();
    let mut chart = session.parse(words).unwrap();
    let reading = |id| {
        let tree = chart.tree(id).unwrap();
        let values = FEATURES.map(|name| tree.root().structure().root().feature(name).unwrap());
        format!("{tree} {:?}", values.map(|value| (value.type_name(), values.iter().position(|other| *other == value))))
    };
    let ids: Vec<_> = grammar.session().parse(words).unwrap().parses().collect();
    let mut readings: Vec<String> = ids.into_iter().map(reading).collect();
    readings.sort();
    readings
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Config::default() })]

    /// ALE's parser has no packing, restrictor, keys or quick check on paths, so this tests them all.
    #[test]
    fn the_packing_parser_finds_what_the_plain_one_finds(
        entries in prop::collection::vec(category(), 4),
        rules in prop::collection::vec((category(), prop::collection::vec(category(), 2..4), 0..3_usize), 1..4),
        restricted in prop::sample::subsequence(&FEATURES[..], 0..=3),
        sentence in prop::collection::vec(0..2_usize, 1..5),
    ) {
        let mut tdl = "list := *top*. null := list. cons := list & [ FIRST *top*, REST list ]. + := *top*.
            value := *top*. ab := value. bc := value. a := ab. b := ab & bc. c := bc.
            sign := *top* & [ F value, G value, H value, STEM *top*, ARGS list, KEY-ARG *top* ].
            :begin :instance :status lex-entry.".to_owned();
        let mut ale = "bot sub [value, sign]. value sub [ab, bc]. ab sub [a, b]. bc sub [b, c].
            sign intro [f:value, g:value, h:value].".to_owned();
        for (number, entry) in entries.iter().enumerate() {
            tdl += &format!("\ne{number} := {} & [ STEM \"w{}\" ].", in_tdl(entry), number % 2);
            ale += &format!("\nw{} ---> {}.", number % 2, in_ale(entry));
        }
        tdl += "\n:end :instance. :begin :instance :status rule.";
        for (number, (mother, daughters, key)) in rules.iter().enumerate() {
            let marked = |(position, daughter)| in_tdl(daughter) + if position == *key { " & [ KEY-ARG + ]" } else { "" };
            let list = daughters.iter().enumerate().map(marked).collect::<Vec<_>>().join(", ");
            tdl += &format!("\nr{number} := {} & [ ARGS < {list} > ].", in_tdl(mother));
            let lines = daughters.iter().map(|daughter| format!("cat> {}", in_ale(daughter))).collect::<Vec<_>>().join(", ");
            ale += &format!("\nr{number} rule {} ===> {lines}.", in_ale(mother));
        }
        tdl += "\n:end :instance.";
        let settings = format!("grammar-top := g. deleted-daughters := ARGS. parsing-packing-restrictor := {}.", restricted.join(" "));
        let tdl = compiled(&[("config.tdl", &settings), ("g.tdl", &tdl)], &Options::default()).unwrap();
        let ale = compiled(&[("g.pl", &ale)], &Options::default()).unwrap();
        let words: Vec<String> = sentence.iter().map(|word| format!("w{word}")).collect();
        prop_assert_eq!(readings(&tdl, &words), readings(&ale, &words));
    }

    #[test]
    fn a_damaged_grammar_gives_errors_or_parses(file in 0..8_usize, edits in prop::collection::vec(any::<[usize; 3]>(), 1..4)) {
        let names = ["config.tdl", "garden.tdl", "types.tdl", "../base.tdl", "tokens.rpp", "semi.vpm", "irregs.tab", "markup.rpp"];
        let mut texts = names.map(|name| (format!("g/{name}"), std::fs::read_to_string(format!("{GRAMMARS}/garden/{name}")).unwrap()));
        let text = &mut texts[file].1;
        for [to, from, length] in edits {
            let [to, from] = [to, from].map(|position| position % (text.len() + 1));
            let piece = text[from..(from + length % 12).min(text.len())].to_owned();
            text.replace_range(to..(to + length / 12 % 6).min(text.len()), &piece);
        }
        let mut options = Options::default();
        (options.limits.edges, options.limits.memory) = (500, 1 << 22);
        if let Some(grammar) = compiled(&texts.each_ref().map(|(path, text)| (&**path, &**text)), &options) {
            for mrs in grammar.parse("Stag beetles rehopped.").unwrap_or_default().iter().filter_map(|parse| parse.mrs().ok()) {
                prop_assert!(mrs.is_isomorphic(&mrs));
            }
        }
    }
}
