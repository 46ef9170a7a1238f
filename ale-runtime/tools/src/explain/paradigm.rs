//! The other forms of a word in TDL, whose lexicon has only stems.

use super::clash::value_text;
use ale_api::Grammar;
use ale_api::interface::Interface;
use ale_api::session::{entries_of, load_entry};
use ale_core::machine::Machine;
use ale_forest::{Letter, Morphology, path_value};

/// Forms that are entries of their own, as those of "be" are, are looked for this many entries to each side.
const NEIGHBOURS: u32 = 8;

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

/// The predicate of an entry's first relation, if it is the word's own, as an underscore says. Names share theirs.
fn predicate(machine: &mut Machine, grammar: &Grammar, entry: u32) -> Option<String> {
    let layout = Interface::of(grammar.tables())?.meaning.as_ref()?;
    let [first, _] = grammar.list_features()?;
    let path = [&layout.path[..], &layout.relations, &[first], layout.predicate.as_ref()?].concat();
    machine.reset();
    let root = load_entry(machine, entry).ok()?;
    path_value(machine, root, &path)
        .map(|value| value_text(machine, value))
        .filter(|text| text.trim_start_matches("a_ ").trim_start_matches('\'').starts_with('_'))
}

/// What one suffix or irregular form makes of the stems of `word`, and the entries near theirs that mean the same. Any
/// punctuation stays.
pub(super) fn other_spellings(grammar: &Grammar, morphology: &Morphology, word: &str) -> Vec<String> {
    let (tables, lower) = (grammar.tables(), word.to_lowercase());
    let bare = lower.trim_end_matches(|letter: char| !letter.is_alphanumeric());
    let suffixes = || morphology.affixes.iter().filter(|affix| affix.is_suffix);
    let mut stems = vec![bare.to_owned()];
    stems.extend(morphology.irregulars.iter().filter(|it| *it.form == *bare).map(|it| it.stem.to_string()));
    stems.extend(suffixes().filter_map(|affix| respell(bare, &affix.inflected, &affix.stem, morphology)));
    let mut forms: Vec<String> = Vec::new();
    let mut add = |form: &str| {
        let spelling = form.to_owned() + &lower[bare.len()..];
        if form != bare && form.chars().all(char::is_alphabetic) && !forms.contains(&spelling) {
            forms.push(spelling);
        }
    };
    let machine = &mut grammar.machine();
    for stem in stems.iter().filter(|stem| tables.lexicon.entries(stem).len() > 0) {
        add(stem);
        morphology.irregulars.iter().filter(|it| *it.stem == **stem).for_each(|it| add(&it.form));
        for entry in entries_of(tables, stem) {
            let own = predicate(machine, grammar, entry);
            for other in
                entry.saturating_sub(NEIGHBOURS)..(entry + NEIGHBOURS + 1).min(tables.lexicon.entry_count() as u32)
            {
                if own.is_some() && predicate(machine, grammar, other) == own {
                    add(tables.lexicon.word_of(other));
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
                add(&form);
            }
        }
    }
    // A clitic, such as the end of "are", is no help.
    let is_clitic =
        |form: &String| forms.iter().chain([&lower]).any(|other| other != form && other.ends_with(form.as_str()));
    forms.iter().filter(|form| !is_clitic(form)).cloned().collect()
}
