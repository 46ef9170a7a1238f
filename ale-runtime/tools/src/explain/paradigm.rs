//! The other forms of a word in TDL, whose lexicon has only stems.

use super::clash::value_text;
use ale_api::Grammar;
use ale_api::interface::Interface;
use ale_api::session::{entries_of, load_entry};
use ale_core::machine::Machine;
use ale_forest::{Letter, Morphology, path_value};

/// Forms that are entries of their own, as those of "be" are, are looked for this many entries to each side.
const NEIGHBOURS: u32 = 8;
/// The letters in which the forms of a function word can differ, and the relations of an entry that are read.
const LONGEST_ENDING: usize = 2;
const MOST_RELATIONS: usize = 8;

/// `word` with the end `from` replaced by `to`, if it ends so and the result is settled.
fn respell(word: &str, from: &[Letter], to: &[Letter], morphology: &Morphology) -> Option<String> {
    let mut letters: Vec<char> = word.chars().collect();
    let end = letters.split_off(letters.len().checked_sub(from.len())?);
    let fits = |(pattern, &letter): (&Letter, &char)| match *pattern {
        Letter::Exactly(own) => own == letter,
        Letter::Bound(set) | Letter::Free(set) => morphology.sets[set].contains(letter),
    };
    from.iter().zip(&end).all(fits).then_some(())?;
    for pattern in to {
        letters.push(match *pattern {
            Letter::Exactly(letter) => letter,
            _ => end[from.iter().position(|own| own == pattern)?],
        });
    }
    Some(letters.into_iter().collect())
}

/// The predicates of an entry's relations.
fn predicates(machine: &mut Machine, grammar: &Grammar, entry: u32) -> Option<Vec<String>> {
    let layout = Interface::of(grammar.tables())?.meaning.as_ref()?;
    let [first, rest] = grammar.list_features()?;
    let (start, to_predicate) =
        ([&layout.path[..], &layout.relations].concat(), [&[first], &layout.predicate.as_ref()?[..]].concat());
    machine.reset();
    let root = load_entry(machine, entry).ok()?;
    let mut list = path_value(machine, root, &start);
    let mut found = Vec::new();
    while let Some(pair) = list.filter(|_| found.len() < MOST_RELATIONS)
        && let Some(predicate) = path_value(machine, pair, &to_predicate)
    {
        found.push(value_text(machine, predicate));
        list = path_value(machine, pair, &[rest]);
    }
    Some(found)
}

/// Whether a predicate is one word's own, as an underscore says. Names and pronouns share theirs.
fn is_own(predicate: &str) -> bool {
    predicate.trim_start_matches("a_ ").trim_start_matches('\'').starts_with('_')
}

/// The predicate of an entry's first relation, if it is the word's own.
fn predicate(machine: &mut Machine, grammar: &Grammar, entry: u32) -> Option<String> {
    predicates(machine, grammar, entry)?.into_iter().next().filter(|predicate| is_own(predicate))
}

/// The words with another ending that mean what an entry with no predicate of its own does, and more or less besides. So
/// "you" and "your" are forms of each other.
fn function_words<'g>(machine: &mut Machine, grammar: &'g Grammar, entry: u32) -> Vec<&'g str> {
    let mut shared_predicates =
        |entry| predicates(machine, grammar, entry).filter(|all| !all.is_empty() && !all.iter().any(|it| is_own(it)));
    let Some(own) = shared_predicates(entry) else { return Vec::new() };
    let (tables, word) = (grammar.tables(), grammar.tables().lexicon.word_of(entry));
    let length = word.chars().count();
    let start: String = word.chars().take(length.saturating_sub(LONGEST_ENDING).max(1)).collect();
    let is_within = |few: &[String], many: &[String]| few.len() < many.len() && few.iter().all(|it| many.contains(it));
    let is_form = |other: &&str| {
        other.starts_with(&start)
            && other.chars().count() <= length + LONGEST_ENDING
            && entries_of(tables, other)
                .into_iter()
                .filter_map(&mut shared_predicates)
                .any(|its| is_within(&own, &its) || is_within(&its, &own))
    };
    tables.lexicon.words().filter(is_form).collect()
}

/// A word in lower case, without the punctuation at its end, and then what it can be an inflection of.
pub(super) fn stems(morphology: &Morphology, word: &str) -> Vec<String> {
    let bare = word.trim_end_matches(|letter: char| !letter.is_alphanumeric()).to_lowercase();
    let irregular = morphology.irregulars.iter().filter(|it| *it.form == *bare).map(|it| it.stem.to_string());
    let suffixes = morphology.affixes.iter().filter(|affix| affix.is_suffix);
    let regular = suffixes.filter_map(|affix| respell(&bare, &affix.inflected, &affix.stem, morphology));
    std::iter::once(bare.clone()).chain(irregular).chain(regular).collect()
}

/// Another form of a word.
pub(super) struct OtherSpelling {
    pub(super) word: String,
    /// Whether only a suffix suggests it. It can then be an unrelated word, as "as" is to "a".
    pub(super) is_guessed: bool,
}

/// What one suffix or irregular form makes of the stems of `word`, the entries near theirs that mean the same, and
/// its [`function_words`]. Any punctuation stays.
pub(super) fn other_spellings(grammar: &Grammar, morphology: &Morphology, word: &str) -> Vec<OtherSpelling> {
    let (tables, lower) = (grammar.tables(), word.to_lowercase());
    let bare = lower.trim_end_matches(|letter: char| !letter.is_alphanumeric());
    let suffixes = || morphology.affixes.iter().filter(|affix| affix.is_suffix);
    let mut forms: Vec<OtherSpelling> = Vec::new();
    let mut add = |form: &str, is_guessed: bool| {
        let spelling = form.to_owned() + &lower[bare.len()..];
        if let Some(known) = forms.iter_mut().find(|known| known.word == spelling) {
            known.is_guessed &= is_guessed;
        } else if form != bare && form.chars().all(char::is_alphabetic) {
            forms.push(OtherSpelling { word: spelling, is_guessed });
        }
    };
    let machine = &mut grammar.machine();
    for stem in stems(morphology, word).iter().filter(|stem| tables.lexicon.entries(stem).len() > 0) {
        add(stem, false);
        morphology.irregulars.iter().filter(|it| *it.stem == **stem).for_each(|it| add(&it.form, false));
        let entries = entries_of(tables, stem);
        let own_predicates: Vec<_> = entries.iter().map(|&entry| predicate(machine, grammar, entry)).collect();
        // A preposition can mean possession too, and yet is no form of a possessive.
        let is_function_word = own_predicates.iter().all(Option::is_none);
        for (entry, own) in entries.into_iter().zip(own_predicates) {
            if is_function_word {
                function_words(machine, grammar, entry).into_iter().for_each(|word| add(word, false));
            }
            for other in
                entry.saturating_sub(NEIGHBOURS)..(entry + NEIGHBOURS + 1).min(tables.lexicon.entry_count() as u32)
            {
                if own.is_some() && predicate(machine, grammar, other) == own {
                    add(tables.lexicon.word_of(other), false);
                }
            }
        }
        // A rule's later patterns are the more specific, and only the last that fits is good spelling.
        let mut used = Vec::new();
        for affix in suffixes().rev() {
            if let Some(form) =
                respell(stem, &affix.stem, &affix.inflected, morphology).filter(|_| !used.contains(&affix.rule))
            {
                used.push(affix.rule);
                add(&form, true);
            }
        }
    }
    // A clitic, such as the end of "are", is no help.
    let words: Vec<String> = forms.iter().map(|form| form.word.clone()).chain([lower]).collect();
    forms.retain(|form| !words.iter().any(|other| *other != form.word && other.ends_with(&form.word)));
    forms
}
