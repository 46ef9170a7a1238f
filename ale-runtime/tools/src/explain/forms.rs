//! Confirming that a word is in the wrong form where forms differ in more than values, as an active and a passive do: the
//! sentence is parsed with the lexicon's words that are spelt most like it.

use super::clash::{main_path, value_text};
use super::entries::resemblance;
use super::explanation::Miss;
use super::guesses::Guess;
use super::inquiry::{Inquiry, unless_overrun};
use super::proof::{Demand, Disagreement, Proof, Relaxation};
use super::retrial::{Joint, Offer};
use super::values::{Latitude, Specimen, disagree, value_at};
use ale_api::Error;
use ale_api::order::rank;
use ale_core::machine::Machine;
use ale_core::store::{Image, TypeId};
use ale_forest::path_value;

/// How many other words are tried for each, and how many of their parses are looked at.
const MOST_FORMS: usize = 12;
const MOST_PARSES: usize = 8;

/// An entry of another word.
struct OtherForm<'a> {
    word: &'a str,
    image: Image,
}

/// A form with which the sentence parses.
struct Substitution {
    word: String,
    position: usize,
    /// How it differs from the word that is there.
    differences: Vec<Disagreement>,
}

impl Inquiry<'_> {
    /// The guess that is best borne out by another form of one of its words, with that as its proof.
    pub(super) fn confirm_by_form(&self, guesses: &[Guess]) -> Result<Option<Miss>, Error> {
        let latitude = Latitude::new(self.grammar.tables());
        let mut found = Vec::new();
        for position in (0..self.words.len()).take_while(|_| !self.is_weary()) {
            found.extend(unless_overrun(self.substitutions(position, &latitude))?.unwrap_or_default());
        }
        rank(&mut found, |it| (-(it.differences.len() as isize), resemblance(&it.word, &self.words[it.position])));
        let is_at = |miss: &Miss, feature: &str| {
            miss.clash.iter().flatten().any(|side| side.path.last().is_some_and(|last| last == feature))
        };
        Ok(found.into_iter().find_map(|Substitution { word, position, differences }| {
            let has_word = |miss: &&Miss| miss.daughters.iter().any(|daughter| daughter.span.contains(&position));
            let mut misses = guesses.iter().map(|guess| &guess.miss).filter(has_word);
            let difference = differences.first()?;
            let miss = misses.clone().find(|miss| is_at(miss, &difference.feature)).or_else(|| misses.next())?;
            let proof = Proof { form: Some(word), ..Proof::new(Relaxation::Form, vec![difference.clone()]) };
            Some(Miss { proof: Some(proof), ..miss.clone() })
        }))
    }

    /// The entries of the words that are spelt most like `word`.
    fn other_forms(&self, word: &str) -> Vec<OtherForm<'_>> {
        let lexicon = &self.grammar.tables().lexicon;
        let likeness = |other: &&str| (resemblance(other, word) + resemblance(word, other), 0);
        let mut others: Vec<&str> = lexicon.words().filter(|other| *other != word && likeness(other).0 > 0).collect();
        rank(&mut others, likeness);
        let mut forms = Vec::new();
        for word in others.into_iter().take(MOST_FORMS) {
            forms.extend(
                lexicon
                    .entries(word)
                    .map(|entry| OtherForm { word, image: Image { cells: lexicon.cells_of(entry).collect() } }),
            );
        }
        forms
    }

    fn substitutions(&self, position: usize, latitude: &Latitude) -> Result<Vec<Substitution>, Error> {
        let forms = self.other_forms(&self.words[position]);
        let (own, mut offers): (Vec<Offer>, Vec<Offer>) =
            self.plain_offers().into_iter().partition(|offer| offer.span.start == position);
        let first = self.edges.len();
        offers.extend((first..).zip(&forms).map(|(word, form)| Offer {
            word,
            span: position..position + 1,
            image: &form.image,
        }));
        let verdict = self.retry(&self.grammar, &offers, self.trial_inferences, MOST_PARSES)?;
        let mut machine = self.grammar.machine();
        let mut found = Vec::new();
        for joint in verdict.skeletons.iter().flat_map(|skeleton| &skeleton.joints) {
            let Some(form) = (if let Joint::Word(word) = joint { word.checked_sub(first) } else { None }) else {
                continue;
            };
            for offer in &own {
                self.allowance.grant(&mut machine, u64::MAX)?;
                let differences = self.differences(&mut machine, latitude, offer.word, &forms[form]);
                found.extend((!differences.is_empty()).then(|| Substitution {
                    word: forms[form].word.into(),
                    position,
                    differences,
                }));
            }
        }
        Ok(found)
    }

    /// The values of an edge that another form contradicts, the outermost first and switches last. Atoms are
    /// spellings and names, and do not count.
    fn differences(
        &self,
        machine: &mut Machine,
        latitude: &Latitude,
        edge: usize,
        form: &OtherForm,
    ) -> Vec<Disagreement> {
        let signature = &self.grammar.tables().signature;
        let specimen = Specimen::new(machine, &self.edges[edge].image, latitude);
        let (own, other) = (machine.load(&specimen.image), machine.load(&form.image));
        let mut values: Vec<usize> = (0..specimen.values.len()).collect();
        rank(&mut values, |&index| {
            (specimen.values[index].feature.is_some_and(|it| !latitude.is_switch(it)).into(), 0)
        });
        let difference = |index: usize| {
            let node = Some(value_at(own, index)).filter(|&node| machine.type_of(node) != TypeId::ATOM)?;
            let path = main_path(machine, own, node)?;
            let features = path.iter().map(|name| signature.feature_named(name)).collect::<Option<Vec<_>>>()?;
            let counterpart = path_value(machine, other, &features).filter(|&value| disagree(machine, node, value))?;
            let needed = Demand::described(value_text(machine, counterpart), "the sentence".into(), Vec::new());
            let feature = path.last()?.clone();
            Some(Disagreement::new(
                feature,
                [needed, Demand::held(value_text(machine, node), &self.edges[edge].shown, Some(path))],
            ))
        };
        values.into_iter().filter_map(difference).collect()
    }
}
