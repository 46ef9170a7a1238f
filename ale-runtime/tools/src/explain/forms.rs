//! Confirming that a word is in the wrong form where forms differ in more than values, as an active and a passive do: the
//! sentence is parsed with the lexicon's words that are spelt most like it, or in TDL with the word's other inflections.

use super::clash::{main_path, value_text};
use super::entries::resemblance;
use super::explanation::{ClashSide, Miss, MissCause};
use super::guesses::Guess;
use super::inquiry::{Inquiry, edge_image, entry_type, is_phrasal, rule_of};
use super::paradigm::{OtherSpelling, other_spellings};
use super::proof::{Demand, Disagreement, Proof, Relaxation};
use super::retrial::{Joint, Offer};
use super::values::{Latitude, Specimen, disagree, value_at};
use ale_api::Error;
use ale_api::order::{rank, sort_by_number};
use ale_core::data::Opaque;
use ale_core::machine::Machine;
use ale_core::store::{Image, TypeId};
use ale_forest::{Rulebook, path_value};

/// How many other words are tried for each, and how many of their parses are looked at.
const MOST_FORMS: usize = 12;
const MOST_PARSES: usize = 8;

/// An entry of another word.
struct OtherForm {
    word: String,
    image: Image,
}

/// A form with which the sentence parses.
pub(super) struct Substitution {
    word: String,
    pub(super) position: usize,
    pub(super) is_marginal: bool,
    /// How many nodes the parse has.
    pub(super) size: usize,
    /// How it differs from the word that is there.
    pub(super) differences: Vec<Disagreement>,
}

/// The miss of a word on its own, for a form that no guess is about.
fn lone_miss(difference: &Disagreement) -> Option<Miss> {
    let word = difference.demands.iter().find_map(|demand| demand.holder.clone())?;
    let side = |demand: &Demand| ClashSide::atomic(demand.value.clone(), demand.path.clone().map(|path| (1, path)));
    let clash = Some(difference.demands.each_ref().map(side));
    Some(Miss { cause: MissCause::Daughter(1), clash, ..Miss::new(None, vec![word]) })
}

/// The guess that is best borne out by one of the substitutions, with that as its proof.
pub(super) fn confirm_by_form(substitutions: Vec<Substitution>, guesses: &[Guess]) -> Option<Miss> {
    let is_at = |miss: &Miss, feature: &str| {
        miss.clash.iter().flatten().any(|side| side.path.last().is_some_and(|last| last == feature))
    };
    substitutions.into_iter().find_map(|Substitution { word, position, differences, .. }| {
        let has_word = |miss: &&Miss| miss.daughters.iter().any(|daughter| daughter.span.contains(&position));
        let mut misses = guesses.iter().map(|guess| &guess.miss).filter(has_word);
        let difference = differences.first()?;
        let miss = misses.clone().find(|miss| is_at(miss, &difference.feature)).or_else(|| misses.next());
        let miss = miss.cloned().or_else(|| lone_miss(difference))?;
        let proof = Proof { form: Some(word), ..Proof::new(Relaxation::Form, vec![difference.clone()]) };
        Some(Miss { proof: Some(proof), ..miss })
    })
}

impl Inquiry<'_> {
    /// The other forms of its words with which the sentence parses, the likeliest first.
    pub(super) fn substitutions(&mut self) -> Result<Vec<Substitution>, Error> {
        let latitude = Latitude::new(self.grammar.tables());
        let mut found = Vec::new();
        for position in 0..self.words.len() {
            if self.is_weary() {
                self.is_complete = false;
                break;
            }
            let substitutions = self.substitutions_at(position, &latitude);
            found.extend(self.tolerate(substitutions)?.unwrap_or_default());
        }
        rank(&mut found, |it| (-(it.differences.len() as isize), resemblance(&it.word, &self.words[it.position])));
        if Rulebook::of(self.grammar.tables()).is_some() {
            sort_by_number(&mut found, |it| it.size as u64);
            // A bare stem differs from every form in little more than the switch that says so.
            let feature = |it: &Substitution| self.grammar.tables().signature.feature_named(&it.differences[0].feature);
            sort_by_number(&mut found, |it| feature(it).is_some_and(|feature| latitude.is_switch(feature)).into());
            sort_by_number(&mut found, |it| it.is_marginal.into());
        }
        Ok(found)
    }

    /// The entries of the words that are spelt most like that at a position.
    fn other_forms(&self, position: usize) -> Result<Vec<OtherForm>, Error> {
        let word = self.words[position].as_str();
        if let Some(book) = Rulebook::of(self.grammar.tables()) {
            return self.other_inflections(book, position);
        }
        let lexicon = &self.grammar.tables().lexicon;
        let likeness = |other: &&str| (resemblance(other, word) + resemblance(word, other), 0);
        let mut others: Vec<&str> = lexicon.words().filter(|other| *other != word && likeness(other).0 > 0).collect();
        rank(&mut others, likeness);
        let mut forms = Vec::new();
        for word in others.into_iter().take(MOST_FORMS) {
            forms.extend(lexicon.entries(word).map(|entry| OtherForm {
                word: word.into(),
                image: Image { cells: lexicon.cells_of(entry).collect() },
            }));
        }
        Ok(forms)
    }

    /// What the lexical rules of a TDL grammar make of the other forms of the word at a position.
    fn other_inflections(&self, book: &Rulebook, position: usize) -> Result<Vec<OtherForm>, Error> {
        // A word that is parsed alone must keep the entries that ask for another, such as a particle.
        let independent = Opaque::new(Some(Rulebook { dependencies: Vec::new(), ..book.clone() }));
        let mut session = self.grammar.with_tables(|tables| tables.rulebook = independent).session();
        let mut forms = Vec::new();
        let own = || self.edges.iter().filter(|edge| edge.shown.span == (position..position + 1));
        let spellings = other_spellings(&self.grammar, &book.morphology, &self.words[position]);
        for OtherSpelling { word, is_guessed } in spellings.into_iter().take(MOST_FORMS) {
            self.allowance.left().map(|limits| *session.limits_mut() = limits)?;
            let Ok(mut chart) = session.parse(&[word.as_str()]) else { continue };
            for edge in chart.edges().collect::<Vec<_>>() {
                let is_word = rule_of(&chart, edge).is_none_or(|rule| !is_phrasal(&self.grammar, rule));
                let ty = entry_type(&mut chart, &self.grammar, edge);
                if is_word && (!is_guessed || own().any(|own| own.entry_type == ty)) {
                    forms.push(OtherForm { word: word.clone(), image: edge_image(&mut chart, edge) });
                }
            }
        }
        Ok(forms)
    }

    fn substitutions_at(&self, position: usize, latitude: &Latitude) -> Result<Vec<Substitution>, Error> {
        let forms = self.other_forms(position)?;
        if forms.is_empty() {
            return Ok(Vec::new());
        }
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
        for (skeleton, joint) in verdict.skeletons.iter().flat_map(|it| it.joints.iter().map(move |joint| (it, joint)))
        {
            let Some(form) = (if let Joint::Word(word) = joint { word.checked_sub(first) } else { None }) else {
                continue;
            };
            for offer in &own {
                self.allowance.grant(&mut machine, u64::MAX)?;
                let differences = self.differences(&mut machine, latitude, offer.word, &forms[form]);
                found.extend((!differences.is_empty()).then(|| Substitution {
                    word: forms[form].word.clone(),
                    position,
                    is_marginal: skeleton.is_marginal,
                    size: skeleton.joints.len(),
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
        let is_tdl = Rulebook::of(self.grammar.tables()).is_some();
        rank(&mut values, |&index| {
            let value = specimen.values[index];
            // In TDL, inflection settles the ends of many lists, which say little.
            ((value.is_relaxable || !is_tdl).into(), value.feature.is_some_and(|it| !latitude.is_switch(it)).into())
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
