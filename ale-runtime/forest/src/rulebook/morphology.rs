//! Undoing affixes and irregular forms.

use ale_core::codec;
use ale_core::data::Name;
use std::collections::HashMap;

/// One position of an affix's pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Letter {
    /// This character.
    Exactly(char),
    /// A character of the set with this number, the same wherever the set occurs in the affix.
    Bound(usize),
    /// Any character of the set with this number.
    Free(usize),
}
codec!(
    enum Letter {
        Exactly(letter),
        Bound(set),
        Free(set),
    }
);

/// One way in which a rule changes the start or the end of a word.
#[derive(Clone, Debug)]
pub struct Affix {
    /// The rule's number.
    pub rule: u32,
    /// Whether it changes the end.
    pub is_suffix: bool,
    /// What the stem has there.
    pub stem: Vec<Letter>,
    /// What the inflected form has instead.
    pub inflected: Vec<Letter>,
}
codec!(struct Affix { rule, is_suffix, stem, inflected });

/// A form that is listed, rather than made by an affix.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Irregular {
    /// The inflected form.
    pub form: Name,
    /// The number of the rule that makes it.
    pub rule: u32,
    /// What it is made from.
    pub stem: Name,
}
codec!(struct Irregular { form, rule, stem });

/// The spelling changes of a grammar, all in lower case.
#[derive(Clone, Debug, Default)]
pub struct Morphology {
    /// The sets of characters that [`Letter`]s name.
    pub sets: Vec<Name>,
    /// The affixes.
    pub affixes: Vec<Affix>,
    /// The irregular forms, sorted.
    pub irregulars: Vec<Irregular>,
    /// The stems and rules for which affixes do not apply, since there is an irregular form; sorted.
    pub blocked: Vec<(Name, u32)>,
    /// How many affixes one word can have.
    pub most_affixes: usize,
}
codec!(struct Morphology { sets, affixes, irregulars, blocked, most_affixes });

/// An application of a rule that may have led to a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Inflection {
    pub(crate) rule: u32,
    /// The number of the form that it gives.
    pub(crate) result: usize,
}

/// A stem or a half-inflected form of a word.
#[derive(Debug)]
pub(crate) struct Form {
    pub(crate) text: String,
    /// The fewest affixes between it and the word.
    distance: usize,
    pub(crate) inflections: Vec<Inflection>,
}

/// All that a word may have been made from, as a graph: many chains of affixes pass through the same forms.
#[derive(Debug)]
pub(crate) struct WordForms {
    /// The word itself is the first.
    pub(crate) forms: Vec<Form>,
}

impl Affix {
    /// The stems that this affix turns into `form`.
    fn stems(&self, form: &[char], sets: &[Name]) -> Vec<String> {
        let Some(kept) = form.len().checked_sub(self.inflected.len()) else { return Vec::new() };
        let (changed, rest) =
            if self.is_suffix { (&form[kept..], &form[..kept]) } else { form.split_at(form.len() - kept) };
        let mut bindings: Vec<(usize, char)> = Vec::new();
        let binding =
            |bindings: &[(usize, char)], set| bindings.iter().find(|(own, _)| *own == set).map(|&(_, letter)| letter);
        for (pattern, &letter) in self.inflected.iter().zip(changed) {
            let fits = match *pattern {
                Letter::Exactly(expected) => letter == expected,
                Letter::Free(set) => sets[set].contains(letter),
                Letter::Bound(set) => {
                    bindings.push((set, letter));
                    sets[set].contains(letter) && binding(&bindings, set) == Some(letter)
                }
            };
            if !fits {
                return Vec::new();
            }
        }
        let mut ends = vec![String::new()];
        for pattern in &self.stem {
            let letters: Vec<char> = match *pattern {
                Letter::Exactly(letter) => vec![letter],
                Letter::Bound(set) => {
                    binding(&bindings, set).map_or_else(|| sets[set].chars().collect(), |own| vec![own])
                }
                Letter::Free(set) => sets[set].chars().collect(),
            };
            ends = ends.iter().flat_map(|end| letters.iter().map(move |letter| format!("{end}{letter}"))).collect();
        }
        let rest: String = rest.iter().collect();
        ends.into_iter().map(|end| if self.is_suffix { format!("{rest}{end}") } else { end + &rest }).collect()
    }
}

impl Morphology {
    /// Each stem and rule that give `form` in one step.
    fn sources(&self, form: &str) -> Vec<(String, u32)> {
        let letters: Vec<char> = form.chars().collect();
        let mut sources = Vec::new();
        for affix in &self.affixes {
            for stem in affix.stems(&letters, &self.sets) {
                let blocked = self.blocked.binary_search_by(|(own, rule)| (&**own, *rule).cmp(&(&stem, affix.rule)));
                if blocked.is_err() && !stem.is_empty() {
                    sources.push((stem, affix.rule));
                }
            }
        }
        let first = self.irregulars.partition_point(|irregular| &*irregular.form < form);
        let listed = self.irregulars[first..].iter().take_while(|irregular| &*irregular.form == form);
        sources.extend(listed.map(|irregular| (irregular.stem.to_string(), irregular.rule)));
        sources
    }

    /// Takes affixes off a word in every way. `allow` is asked before each further form, with its size, and can stop that.
    pub(crate) fn analyse(&self, word: &str, mut allow: impl FnMut(usize) -> Option<()>) -> Option<WordForms> {
        let mut forms = vec![Form { text: word.into(), distance: 0, inflections: Vec::new() }];
        let mut numbers = HashMap::from([(word.to_owned(), 0)]);
        let mut result = 0;
        while let Some(form) = forms.get(result).filter(|form| form.distance < self.most_affixes) {
            let distance = form.distance + 1;
            for (text, rule) in self.sources(&form.text) {
                allow(text.len() + size_of::<Form>())?;
                let stem = *numbers.entry(text.clone()).or_insert(forms.len());
                if stem == forms.len() {
                    forms.push(Form { text, distance, inflections: Vec::new() });
                }
                let inflection = Inflection { rule, result };
                if !forms[stem].inflections.contains(&inflection) {
                    forms[stem].inflections.push(inflection);
                }
            }
            result += 1;
        }
        Some(WordForms { forms })
    }
}
