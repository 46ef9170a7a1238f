//! The search for misses: each rule is tried again on the edges of the finished chart, one sequence of daughters at a time.

use super::attempt::{self, AttemptResult, Extent, Setback};
use super::explanation::{Constituent, Explanation, Miss, MissCause, edge_name};
use super::inquiry::{Inquiry, is_phrasal, unless_overrun};
use super::patience::inferences_taken;
use super::probes::Probe;
use super::weights;
use ale_api::order::rank;
use ale_api::{Chart, Error, Grammar};
use ale_core::store::{Image, Label};
use ale_core::tables::Limit;
use ale_eval::SCRATCH;
use ale_forest::Rulebook;
use ale_syntax::nearest;
use std::ops::Range;

/// Bounds on the search: attempts, the steps of one attempt, and the empty categories among its daughters.
const MOST_ATTEMPTS: usize = 50_000;
const MOST_INFERENCES: u64 = 50_000_000;
const MOST_EMPTIES: usize = 2;
/// So many attempts are made however much work they take, as far as the limits allow.
const FEWEST_ATTEMPTS: usize = 500;
/// What an inference with probes counts for against the patience.
const PROBING_COST: u64 = 3;
/// How many edges are tried after a daughter that nearly fits.
const MOST_SISTERS: usize = 10;

/// A miss that has not been confirmed.
pub(super) struct Guess {
    pub(super) miss: Miss,
    /// The rule's number; `None` for the root.
    pub(super) rule: Option<u32>,
    /// The positions of the daughters among the inquiry's edges.
    pub(super) daughters: Vec<usize>,
    pub(super) failure: Option<Setback>,
    /// How likely it is to be the cause.
    nearness: isize,
}

impl Guess {
    /// Whether it is one clash of atomic values, which a rule can be made to overlook.
    pub(super) fn is_testable(&self) -> bool {
        self.miss.clash.as_ref().is_some_and(|sides| sides.iter().all(|side| side.is_atomic && !side.is_empty_list))
    }
}

/// What the chart has made without empty categories.
struct MadeSpans {
    /// For each position, the end of the longest such edge that starts there.
    starting: Vec<usize>,
    /// The same for those that start before it.
    before: Vec<usize>,
}

impl MadeSpans {
    fn of(inquiry: &Inquiry) -> Self {
        let mut starting = vec![0; inquiry.words.len() + 1];
        for span in inquiry.edges.iter().filter(|edge| edge.gaps == 0).map(|edge| &edge.shown.span) {
            starting[span.start] = starting[span.start].max(span.end);
        }
        let mut furthest = 0;
        let mut before = Vec::new();
        for &end in &starting {
            before.push(furthest);
            furthest = furthest.max(end);
        }
        Self { starting, before }
    }

    /// Whether these words are one constituent, or part of one.
    fn covers(&self, span: &Range<usize>) -> bool {
        self.starting[span.start].max(self.before[span.start]) >= span.end
    }

    /// Whether they are part of a larger one.
    fn surrounds(&self, span: &Range<usize>) -> bool {
        self.starting[span.start] > span.end || self.before[span.start] >= span.end
    }
}

impl Inquiry<'_> {
    fn attempt(&mut self, rule: Label, extent: Extent, daughters: &[usize]) -> Result<AttemptResult, Error> {
        let images: Vec<&Image> = daughters.iter().map(|&edge| &self.edges[edge].image).collect();
        self.allowance.grant(&mut self.probed.machine, MOST_INFERENCES)?;
        let outcome = attempt::run(&mut self.probed, rule, extent, &images);
        self.patience.spend(inferences_taken(&mut self.probed.machine) * PROBING_COST);
        outcome.map_err(|error| match error {
            Error::Limit { limit: Limit::Time, .. } => Error::beyond(Limit::Time, &self.allowance.limits),
            error => error,
        })
    }

    /// What an attempt of `rule`, or of the root description, has to say.
    fn guess(&self, rule: Option<u32>, daughters: Vec<usize>, outcome: AttemptResult, nearness: isize) -> Guess {
        let name = rule.map(|rule| &*self.grammar.tables().rules[rule as usize].name);
        let mut miss = Miss::new(name, daughters.iter().map(|&edge| self.edges[edge].shown.clone()).collect());
        if outcome.applied {
            miss.cause = MissCause::Applies;
        } else if let Some(site) = outcome.wanted {
            miss.cause = MissCause::TooFew(daughters.len() + 1);
            miss.lines.extend(self.line_at(self.probed.sites[site].span));
        } else if outcome.had_enough && outcome.reached < daughters.len() {
            miss.cause = MissCause::TooMany(outcome.reached + 1);
        } else if let Some(failure) = &outcome.failure {
            self.blame(&mut miss, outcome.reached, failure.stage, failure.site);
            miss.clash = failure.clash.clone();
            let site = &self.probed.sites[failure.site];
            miss.step = match site.probe {
                _ if miss.clash.is_some() => None,
                Probe::Test => Some(self.places.quote(site.span))
                    .filter(|step| !step.is_empty() && Some(step) != miss.goal.as_ref()),
                _ => Some("an inequation".into()),
            };
        }
        Guess { miss, rule, daughters, failure: outcome.failure, nearness }
    }

    /// Puts the sides of a clash in the order in which trying the rule on its daughters gives them.
    pub(super) fn order_sides(&mut self, miss: &mut Miss, rule: u32) -> Result<(), Error> {
        let position = |daughter: &Constituent| self.edges.iter().position(|edge| edge.shown == *daughter);
        let daughters: Vec<usize> = miss.daughters.iter().filter_map(position).collect();
        let tried = self.attempt(self.grammar.tables().rules[rule as usize].start, Extent::Whole, &daughters);
        let first = unless_overrun(tried)?.and_then(|outcome| outcome.failure?.clash).map(|[first, _]| first.value);
        if let Some(sides) = miss.clash.as_mut().filter(|sides| Some(&sides[1].value) == first.as_ref()) {
            sides.reverse();
        }
        Ok(())
    }

    /// The words that some daughters cover together.
    fn span(&self, daughters: &[usize]) -> Option<Range<usize>> {
        let spans = daughters.iter().map(|&edge| self.edges[edge].shown.span.clone());
        spans.filter(|span| !span.is_empty()).reduce(|left, right| left.start..right.end)
    }

    fn nearness(&self, daughters: &[usize], outcome: &AttemptResult) -> isize {
        let span = self.span(daughters).unwrap_or_default();
        let gaps: usize = daughters.iter().map(|&edge| self.edges[edge].gaps).sum();
        let failure = outcome.failure.as_ref().filter(|_| outcome.wanted.is_none());
        let detail = failure.map_or(weights::LACKING, |failure| {
            let is_past_daughters = self.probed.sites[failure.stage].probe != Probe::Daughter;
            failure.depth().min(weights::DEPTH)
                + weights::ATOMIC * usize::from(failure.is_atomic())
                + weights::PAST_DAUGHTERS * usize::from(is_past_daughters)
        });
        let reach = weights::COVERAGE * span.len() / self.words.len();
        (detail + reach) as isize - (weights::GAP_PENALTY * gaps.min(weights::MOST_PENALISED_GAPS)) as isize
    }

    /// The longest edge that would have completed a rule, had one atomic value not kept out the last of `daughters`.
    fn sister(&mut self, rule: Label, daughters: &[usize], outcome: &AttemptResult) -> Result<Option<usize>, Error> {
        let is_near =
            |failure: &Setback| failure.is_atomic() && self.probed.sites[failure.stage].probe == Probe::Daughter;
        let is_near = outcome.wanted.is_none() && outcome.failure.as_ref().is_some_and(is_near);
        let Some(span) = self.span(daughters).filter(|_| is_near) else { return Ok(None) };
        let follows = |&next: &usize| self.edges[next].gaps == 0 && self.edges[next].shown.span.start == span.end;
        let mut sisters: Vec<usize> = (0..self.edges.len()).filter(follows).collect();
        rank(&mut sisters, |&next| (self.edges[next].shown.span.end as isize, 0));
        for next in sisters.into_iter().take(MOST_SISTERS) {
            match self.attempt(rule, Extent::Forgiving(daughters.len() - 1), &[daughters, &[next]].concat()) {
                Ok(outcome) if outcome.applied => return Ok(Some(next)),
                Ok(outcome) if outcome.reached <= daughters.len() => break,
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                _ => {}
            }
        }
        Ok(None)
    }

    /// The edges over the whole sentence that the root rejects, those with the fewest empty categories first.
    pub(super) fn rejections(&mut self, has_readings: bool) -> Result<Vec<Guess>, Error> {
        let start_symbol = Rulebook::of(self.grammar.tables()).and_then(|book| book.root_check);
        let Some(check) = start_symbol.filter(|_| !has_readings).or(self.root.map(|_| SCRATCH)) else {
            return Ok(Vec::new());
        };
        let mut rejections = Vec::new();
        for edge in 0..self.edges.len() {
            let span = &self.edges[edge].shown.span;
            if !span.is_empty() && span.len() == self.words.len() && !self.edges[edge].is_token {
                let outcome = self.attempt(check, Extent::Whole, &[edge])?;
                if !outcome.applied {
                    rejections.push(self.guess(None, vec![edge], outcome, -(self.edges[edge].gaps as isize)));
                }
            }
        }
        rank(&mut rejections, |guess| (guess.nearness, 0));
        Ok(rejections)
    }

    /// The misses of the rules, the nearest first. Unless the sentence `has_parse`, there are none among words that the chart
    /// has combined in another way: any good sentence with those words has them too.
    pub(super) fn guesses(&mut self, has_parse: bool) -> Result<Vec<Guess>, Error> {
        let grammar = self.grammar.clone();
        let reach = MadeSpans::of(self);
        let mut order: Vec<usize> = (0..self.edges.len()).collect();
        // The last is tried first, so a search that is cut short has seen the most promising edges.
        rank(&mut order, |&edge| (self.edges[edge].gaps as isize, -(self.edges[edge].shown.span.len() as isize)));
        let rules: Vec<u32> =
            (0..grammar.tables().rules.len() as u32).filter(|&rule| is_phrasal(&grammar, rule)).collect();
        let mut guesses = Vec::new();
        let mut attempts = 0;
        self.patience.renew();
        'search: for (first, rule) in order.iter().rev().flat_map(|&first| rules.iter().map(move |&rule| (first, rule)))
        {
            let start = grammar.tables().rules[rule as usize].start;
            let mut pending = vec![vec![first]];
            while let Some(mut daughters) = pending.pop() {
                attempts += 1;
                let is_tired = attempts > MOST_ATTEMPTS || (attempts > FEWEST_ATTEMPTS && self.patience.is_exhausted());
                if is_tired || self.tolerate(self.allowance.left())?.is_none() {
                    self.is_complete = false;
                    break 'search;
                }
                let outcome = self.attempt(start, Extent::Whole, &daughters);
                let Some(outcome) = self.tolerate(outcome)? else { continue };
                let span = self.span(&daughters);
                if outcome.wanted.is_some() {
                    pending.extend(self.continuations(&order, &daughters));
                }
                let is_miss = |span: Range<usize>| match outcome.wanted {
                    Some(_) => span.end == self.words.len() && (has_parse || !reach.surrounds(&span)),
                    None => true,
                };
                if outcome.applied || !span.is_some_and(is_miss) {
                    continue;
                }
                daughters.extend(self.sister(start, &daughters, &outcome)?);
                let is_shared =
                    outcome.wanted.is_none() && self.span(&daughters).is_some_and(|span| reach.covers(&span));
                if has_parse || !is_shared {
                    let nearness = self.nearness(&daughters, &outcome);
                    guesses.push(self.guess(Some(rule), daughters, outcome, nearness));
                }
            }
        }
        rank(&mut guesses, |guess| (guess.nearness, 0));
        Ok(guesses)
    }

    /// `daughters` with each of the edges in `order` that can follow them.
    fn continuations(&self, order: &[usize], daughters: &[usize]) -> Vec<Vec<usize>> {
        let span = self.span(daughters);
        let empties = daughters.iter().filter(|&&edge| self.edges[edge].shown.span.is_empty()).count();
        let follows = |next: &usize| match &self.edges[*next].shown.span {
            next if next.is_empty() => empties < MOST_EMPTIES,
            next => span.as_ref().is_none_or(|span| span.end == next.start),
        };
        order.iter().copied().filter(follows).map(|next| [daughters, &[next]].concat()).collect()
    }
}

/// What each rule called `name` makes of some edges, given by their numbers, or as `e0` for an empty category.
pub(super) fn rule(chart: &mut Chart, name: &str, edges: &[String]) -> Result<Explanation, Error> {
    let grammar = Grammar::of(chart.machine);
    let wrong = Error::unsupported;
    let rules = &grammar.tables().rules;
    if !rules.iter().any(|rule| &*rule.name == name) {
        let near = nearest(name, rules.iter().map(|rule| &*rule.name)).map(|near| format!(" (did you mean `{near}`?)"));
        return Err(wrong(format!("unknown rule `{name}`{}", near.unwrap_or_default())));
    }
    let words = chart.words();
    let mut inquiry = Inquiry::new(chart, words, None)?;
    let position = |edge: &str| {
        let found = inquiry.edges.iter().position(|candidate| edge_name(candidate.shown.edge) == edge);
        found.ok_or_else(|| wrong(format!("the chart has no edge `{edge}`")))
    };
    let daughters = edges.iter().map(|edge| position(edge)).collect::<Result<Vec<_>, _>>()?;
    let mut misses = Vec::new();
    for (number, rule) in (0..).zip(rules).filter(|(_, rule)| &*rule.name == name) {
        let outcome = inquiry.attempt(rule.start, Extent::Whole, &daughters)?;
        misses.push(inquiry.guess(Some(number), daughters.clone(), outcome, 0).miss);
    }
    Ok(Explanation::of_rule(misses))
}
