//! The explanation of a sentence: what the root rejects, what one word or rule stands in the way of, and else guesses.

use super::explanation::{Explanation, Miss, MissCause};
use super::forms::{Substitution, confirm_by_form};
use super::guesses::Guess;
use super::inquiry::Inquiry;
use super::proof::{Disagreement, Proof, Relaxation};
use super::retrial::{Joint, Skeleton};
use super::suspects::Suspects;
use super::weights;
use ale_api::order::sort_by_number;
use ale_api::{Chart, Description, Error};
use ale_syntax::Dialect;

/// How many misses are shown unless a number is asked for.
pub(super) const USUAL_MISSES: usize = 3;
/// How many leads may turn out false, how many rejected parses are looked into, and how many guesses are put to the test.
const MOST_FALSE_LEADS: usize = 8;
const MOST_REJECTIONS: usize = 20;
const MOST_TESTED_GUESSES: usize = 6;

/// With more entries than this in a sentence there are only guesses.
const MOST_WORD_EDGES: usize = 3000;

/// A confirmed miss, and how unlikely it is to be the cause.
struct ConfirmedMiss {
    cost: u64,
    miss: Miss,
}

impl ConfirmedMiss {
    /// Changes its cost by whether it blames a word of which another form `mends` the sentence.
    fn weigh_against(&mut self, mends: &[&Substitution]) {
        let disagreements = || self.miss.proof.iter().flat_map(|proof| &proof.disagreements);
        let blames = |disagreement: &Disagreement, mend: &Substitution| {
            let mut holders = disagreement.demands.iter().filter_map(|demand| demand.holder.as_ref());
            holders.any(|holder| holder.span.contains(&mend.position))
        };
        let is_mended = |own: &Disagreement, mend: &Substitution| {
            own.demands.iter().all(|demand| demand.holder.is_some())
                && blames(own, mend)
                && mend.differences.iter().any(|difference| difference.feature == own.feature)
        };
        if mends.iter().any(|mend| disagreements().all(|own| is_mended(own, mend))) && disagreements().next().is_some()
        {
            self.cost = self.cost.min(weights::MENDED_BY_INFLECTION);
        } else if !mends.is_empty() && !mends.iter().any(|mend| disagreements().any(|own| blames(own, mend))) {
            self.cost += weights::BLAMES_OTHER_WORDS;
        }
    }
}

pub(super) fn explain(
    chart: &mut Chart,
    root: Option<&Description>,
    wanted: Option<usize>,
) -> Result<Explanation, Error> {
    let has_parse = match root {
        // This also refuses a description of another grammar.
        Some(root) => !chart.first_parses_accepting(root, 1)?.is_empty(),
        None => chart.parses().next().is_some(),
    };
    let has_readings = chart.parses().next().is_some();
    let words = chart.words();
    let mut inquiry = Inquiry::new(chart, words, root)?;
    let most = wanted.unwrap_or(USUAL_MISSES);
    let rejections = inquiry.rejections(has_readings)?;
    let mut causes = Vec::new();
    let seeks_causes = !has_parse && inquiry.word_edges().len() <= MOST_WORD_EDGES;
    inquiry.is_complete = has_parse || seeks_causes;
    if seeks_causes {
        let searched = inquiry.find_causes(&rejections, most, &mut causes);
        inquiry.tolerate(searched)?;
    }
    if seeks_causes && inquiry.grammar.dialect() == Dialect::Tdl {
        inquiry.try_other_inflections(&mut causes)?;
    }
    let mut guesses = Vec::new();
    let lacks_simple_cause = causes.iter().all(|cause| cause.cost > weights::CLASH_IN_RULE);
    if lacks_simple_cause || wanted.is_some_and(|wanted| wanted > causes.len()) {
        guesses = inquiry.guesses(has_parse)?;
    }
    if lacks_simple_cause && seeks_causes {
        inquiry.test_guesses(&guesses, &mut causes)?;
    }
    sort_by_number(&mut causes, |cause| cause.cost);
    let shows_guesses = causes.is_empty() || wanted.is_some();
    let guesses = rejections.into_iter().chain(guesses).filter(|_| shows_guesses).map(|guess| guess.miss);
    let mut misses: Vec<Miss> = Vec::new();
    for mut miss in causes.into_iter().map(|cause| cause.miss).chain(guesses) {
        if misses.len() < most && !misses.iter().any(|known| known.repeats(&miss)) {
            let cited = miss.proof.as_mut().map_or(Ok(()), |proof| inquiry.cite_entries(proof));
            inquiry.tolerate(cited)?;
            misses.push(miss);
        }
    }
    Ok(Explanation::of_sentence(inquiry.largest(), misses, inquiry.is_complete))
}

impl Inquiry<'_> {
    /// Adds the causes that lie in the root or in one word.
    fn find_causes(&mut self, rejections: &[Guess], most: usize, causes: &mut Vec<ConfirmedMiss>) -> Result<(), Error> {
        self.measure()?;
        let mut suspects = Suspects::new(self)?;
        for rejection in rejections.iter().take(MOST_REJECTIONS) {
            let cause = self.root_cause(&mut suspects, rejection);
            causes.extend(self.tolerate(cause)?.flatten());
        }
        let leads = suspects.leads(self)?;
        let (mut confirmed, mut false_leads) = (Vec::<ConfirmedMiss>::new(), 0);
        for lead in &leads {
            // Beside a cause, a larger relaxation is no news.
            let is_outdone = confirmed.first().is_some_and(|best| best.cost + weights::WORTH_MENTIONING < lead.cost);
            if is_outdone
                || confirmed.len() >= most
                || false_leads >= MOST_FALSE_LEADS
                || (!confirmed.is_empty() && self.is_weary())
            {
                break;
            }
            let outcome = self.confirm(&mut suspects, lead);
            match self.tolerate(outcome)?.flatten() {
                Some(miss) if !confirmed.iter().any(|known| known.miss.repeats(&miss)) => {
                    let is_rejected = miss.rule.is_none() && lead.concessions.iter().all(|it| it.partner.is_none());
                    confirmed.push(ConfirmedMiss {
                        cost: lead.cost - weights::NAMES_THE_WORD * u64::from(is_rejected),
                        miss,
                    });
                }
                _ => false_leads += 1,
            }
        }
        causes.append(&mut confirmed);
        sort_by_number(causes, |cause| cause.cost);
        let best = causes.first().map_or(0, |best| best.cost);
        causes.retain(|cause| cause.cost <= best + weights::WORTH_MENTIONING);
        Ok(())
    }

    /// Ranks the causes by what other inflections of the words mend, and adds one of those if no cause is as likely.
    fn try_other_inflections(&mut self, causes: &mut Vec<ConfirmedMiss>) -> Result<(), Error> {
        self.patience.renew();
        let substitutions = self.substitutions()?;
        // A large grammar lets many odd substitutions through, so only those with the simplest parse count.
        let sound = substitutions.iter().filter(|it| !it.is_marginal);
        let least = sound.clone().map(|it| it.size).min();
        let mends: Vec<&Substitution> = sound.filter(|it| Some(it.size) == least).collect();
        causes.iter_mut().for_each(|cause| cause.weigh_against(&mends));
        if causes.iter().all(|cause| cause.cost > weights::OTHER_INFLECTION) {
            let miss = confirm_by_form(substitutions, &[]);
            causes.extend(miss.map(|miss| ConfirmedMiss { cost: weights::OTHER_INFLECTION, miss }));
        }
        Ok(())
    }

    /// Adds the first guess that a lenient rule confirms, or else another form of a word.
    fn test_guesses(&mut self, guesses: &[Guess], causes: &mut Vec<ConfirmedMiss>) -> Result<(), Error> {
        self.patience.renew();
        for guess in guesses.iter().filter(|guess| guess.is_testable()).take(MOST_TESTED_GUESSES) {
            let confirmed = if self.is_weary() { Ok(None) } else { self.confirm_guess(guess) };
            if let Some(miss) = self.tolerate(confirmed)?.flatten() {
                causes.push(ConfirmedMiss { cost: weights::CLASH_IN_RULE, miss });
                return Ok(());
            }
        }
        // In TDL the other forms have been tried already.
        if self.grammar.dialect() != Dialect::Tdl {
            let miss = confirm_by_form(self.substitutions()?, guesses);
            causes.extend(miss.map(|miss| ConfirmedMiss { cost: weights::OTHER_FORM, miss }));
        }
        Ok(())
    }

    /// A rejection as a cause. The chart is the proof, but a parse with gaps counts only if few values keep it out: where
    /// there are empty categories, nearly any words make some such edge.
    fn root_cause(&mut self, suspects: &mut Suspects, rejection: &Guess) -> Result<Option<ConfirmedMiss>, Error> {
        let edge = rejection.daughters[0];
        suspects.add(self, edge)?;
        let told = self.tell_rejection(suspects);
        suspects.words.pop();
        let whole = || {
            let mut miss = rejection.miss.clone();
            let disagreements = self.disagreement_of(&miss).into_iter().collect();
            miss.proof = Some(Proof::new(Relaxation::Root, disagreements));
            ConfirmedMiss { cost: weights::WHOLE_ROOT, miss }
        };
        let is_plain = self.edges[edge].gaps == 0 && rejection.miss.cause != MissCause::Applies;
        Ok(told?.or_else(|| is_plain.then(whole)))
    }

    /// The cause, if the root rejects only a few atomic values of the parse that has been added to the words.
    fn tell_rejection(&mut self, suspects: &mut Suspects) -> Result<Option<ConfirmedMiss>, Error> {
        let word = suspects.words.len() - 1;
        let given_up = suspects.words[word].specimen.relaxable();
        let whole_sentence = 0..self.words.len();
        let skeleton = Skeleton { joints: vec![Joint::Word(word)], spans: vec![whole_sentence], is_marginal: false };
        let relaxed = [suspects.relax(word, given_up)];
        let Some(lead) = suspects.examine(self, &skeleton, &relaxed)? else { return Ok(None) };
        let relaxed = suspects.concede(&lead);
        let cost = weights::VALUE_AGAINST_ROOT + weights::FURTHER_ROOT_VALUE * (lead.concessions.len() as u64 - 1);
        Ok(self.tell(suspects, &lead, &relaxed, Relaxation::Root)?.map(|miss| ConfirmedMiss { cost, miss }))
    }
}
