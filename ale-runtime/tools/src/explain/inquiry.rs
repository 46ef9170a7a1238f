//! The search for misses: each rule is tried again on the edges of the finished chart, one sequence of daughters at a time.

use super::attempt::{self, AttemptResult, Extent, Setback};
use super::explanation::{Constituent, Explanation, Miss, MissCause, edge_name};
use super::probes::{Probe, Prober, Site};
use super::weights;
use crate::observe::Places;
use ale_api::order::rank;
use ale_api::{Chart, Description, Error, Grammar};
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
use ale_core::store::{Image, Label};
use ale_core::tables::{Limit, Limits};
use ale_eval::SCRATCH;
use ale_forest::{RuleKind, Rulebook, edge_root};
use ale_syntax::nearest;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

/// How many misses are shown.
const MOST_MISSES: usize = 3;
/// Bounds on the search for them: attempts, the steps of one attempt, and the empty categories among its daughters.
const MOST_ATTEMPTS: usize = 50_000;
const MOST_INFERENCES: u64 = 50_000_000;
const MOST_EMPTIES: usize = 2;
/// How many edges are tried after a daughter that nearly fits.
const MOST_SISTERS: usize = 10;

/// A miss, and how likely it is to be the cause.
struct RankedMiss {
    nearness: isize,
    miss: Miss,
}

/// The best way to cover the words from some position to the end of the sentence.
#[derive(Clone, Copy)]
struct Cover {
    spans: usize,
    /// Where the first of them ends.
    first_end: usize,
}

/// An edge or an empty category, out of its chart.
struct DetachedEdge {
    shown: Constituent,
    image: Image,
    /// How many empty categories its derivation has.
    gaps: usize,
}

/// A finished chart, and a machine for the grammar with probes.
struct Inquiry {
    grammar: Grammar,
    machine: Machine,
    sites: Arc<[Site]>,
    places: Places,
    candidates: Vec<DetachedEdge>,
    /// When it began, and the limits on all of it.
    started: Instant,
    limits: Limits,
}

/// Copies every edge, within the chart's limits on memory and on the time since `started`.
fn candidates(chart: &mut Chart, started: Instant) -> Result<Vec<DetachedEdge>, Error> {
    let limits = chart.machine.limits;
    let mut bytes = 0;
    let words = chart.words();
    let grammar = Grammar::of(chart.machine);
    let empties = (0..).zip(&grammar.tables().closure(chart.machine.chart().subsumption).empties);
    let empties = empties.filter(|(_, empty)| !empty.subsumed).map(|(index, _)| EdgeId::of_empty(index));
    let mut gaps = vec![0; chart.machine.chart().edges().len()];
    let ids: Vec<EdgeId> = empties.chain(chart.edges()).collect();
    let candidate = |id: EdgeId| {
        let (image, ty) = chart.machine.tentatively(|machine| {
            let root = edge_root(machine, id);
            (machine.capture(&[root]), machine.type_of(root))
        });
        let edge = chart.edge(id);
        let own = edge.daughters.iter().map(|daughter| daughter.index().map_or(1, |index| gaps[index])).sum();
        if let Some(index) = id.index() {
            gaps[index] = own;
        }
        let shown = Constituent {
            edge: id,
            words: words[edge.span.clone()].join(" "),
            rule: edge.rule.map(str::to_owned),
            type_name: grammar.tables().signature[ty].name.to_string(),
            span: edge.span,
        };
        bytes += image.bytes() + shown.words.len();
        if bytes > limits.memory {
            return Err(Error::beyond(Limit::Memory, &limits));
        } else if started.elapsed() > limits.time {
            return Err(Error::beyond(Limit::Time, &limits));
        }
        Ok(DetachedEdge { gaps: if shown.span.is_empty() { 1 } else { own }, shown, image })
    };
    ids.into_iter().map(candidate).collect()
}

impl Inquiry {
    /// With a `root`, that is the rule [`SCRATCH`].
    fn new(chart: &mut Chart, root: Option<&Description>) -> Result<Self, Error> {
        let (started, limits) = (Instant::now(), chart.machine.limits);
        let database = ale_eval::database(chart.machine);
        let grammar = Grammar::of(chart.machine).with_tables(|tables| tables.database = database);
        let mut program = grammar.program().clone();
        let mut prober = Prober::new(&grammar);
        for predicate in &mut program.predicates {
            prober.predicate(predicate);
        }
        let mut scratch = root.map(|root| root.predicates().to_vec()).unwrap_or_default();
        if let Some(predicate) = scratch.first_mut() {
            prober.root(predicate);
        }
        let mut machine = grammar.with_program(program).machine();
        machine.limits = limits;
        machine.canceller = chart.machine.canceller.clone();
        machine.host.output = Box::new(|_: &str| ());
        ale_eval::install(&mut machine, &scratch)?;
        let sites = prober.sites.into();
        let candidates = candidates(chart, started)?;
        Ok(Self { candidates, places: Places::new(&grammar), grammar, machine, sites, started, limits })
    }

    fn attempt(&mut self, rule: Label, extent: Extent, daughters: &[usize]) -> Result<AttemptResult, Error> {
        let images: Vec<&Image> = daughters.iter().map(|&candidate| &self.candidates[candidate].image).collect();
        self.machine.limits.time = self.limits.time.saturating_sub(self.started.elapsed());
        if self.machine.limits.time.is_zero() {
            return Err(Error::beyond(Limit::Time, &self.limits));
        }
        attempt::run(&mut self.machine, &self.sites, rule, extent, &images).map_err(|error| match error {
            Error::Limit { limit: Limit::Time, .. } => Error::beyond(Limit::Time, &self.limits),
            error => error,
        })
    }

    /// What an attempt of `rule`, or of the root description, has to say.
    fn miss(&self, rule: Option<&str>, daughters: &[usize], outcome: &AttemptResult) -> Miss {
        let mut miss = Miss {
            rule: rule.map(str::to_owned),
            daughters: daughters.iter().map(|&candidate| self.candidates[candidate].shown.clone()).collect(),
            cause: MissCause::Goal,
            goal: None,
            inside: None,
            clash: None,
            step: None,
            lines: Vec::new(),
        };
        let mut cited = Vec::new();
        if outcome.applied {
            miss.cause = MissCause::Applies;
        } else if let Some(site) = outcome.wanted {
            miss.cause = MissCause::TooFew(daughters.len() + 1);
            cited.push(site);
        } else if outcome.had_enough && outcome.reached < daughters.len() {
            miss.cause = MissCause::TooMany(outcome.reached + 1);
        } else if let Some(failure) = &outcome.failure {
            let stage = &self.sites[failure.stage];
            let site = &self.sites[failure.site];
            match stage.probe {
                Probe::Daughter => miss.cause = MissCause::Daughter(outcome.reached),
                Probe::Mother => miss.cause = MissCause::Mother,
                _ => miss.goal = Some(self.places.quote(stage.span)),
            }
            miss.inside = site.owner.as_deref().map(str::to_owned);
            miss.clash = failure.clash.clone();
            miss.step = match site.probe {
                _ if miss.clash.is_some() => None,
                Probe::Test => Some(self.places.quote(site.span))
                    .filter(|step| !step.is_empty() && Some(step) != miss.goal.as_ref()),
                _ => Some("an inequation".into()),
            };
            cited.extend([failure.stage, failure.site]);
        }
        let mut lines: Vec<_> = cited.into_iter().filter_map(|site| self.places.line(self.sites[site].span)).collect();
        lines.dedup();
        miss.lines = lines.into_iter().map(|line| self.places.read(line)).collect();
        miss
    }

    /// The words that some daughters cover together.
    fn span(&self, daughters: &[usize]) -> Option<Range<usize>> {
        let spans = daughters.iter().map(|&candidate| self.candidates[candidate].shown.span.clone());
        spans.filter(|span| !span.is_empty()).reduce(|left, right| left.start..right.end)
    }

    /// The fewest spans with edges that cover the sentence, each with its edges.
    fn largest(&self, length: usize) -> Vec<Vec<Constituent>> {
        let mut best = vec![None; length + 1];
        best[length] = Some(Cover { spans: 0, first_end: length });
        let mut spans: Vec<_> = self.candidates.iter().map(|candidate| &candidate.shown.span).collect();
        rank(&mut spans, |span| (span.start as isize, 0));
        for span in spans.into_iter().filter(|span| !span.is_empty()) {
            let offer = best[span.end].map(|rest: Cover| Cover { spans: rest.spans + 1, first_end: span.end });
            let better = [best[span.start], offer]
                .into_iter()
                .flatten()
                .min_by_key(|cover| (cover.spans, length - cover.first_end));
            best[span.start] = better;
        }
        let mut by_span: HashMap<Range<usize>, Vec<&DetachedEdge>> = HashMap::new();
        for candidate in &self.candidates {
            by_span.entry(candidate.shown.span.clone()).or_default().push(candidate);
        }
        let mut cover = Vec::new();
        let mut start = 0;
        while let Some(Cover { first_end: end, .. }) = best[start].filter(|_| start < length) {
            let mut candidates = by_span.remove(&(start..end)).unwrap_or_default();
            rank(&mut candidates, |candidate| (-(candidate.gaps as isize), 0));
            cover.push(candidates.into_iter().map(|candidate| candidate.shown.clone()).collect());
            start = end;
        }
        cover
    }

    /// How near a miss is, given the spans that the chart has `made`.
    fn nearness(
        &self,
        daughters: &[usize],
        outcome: &AttemptResult,
        length: usize,
        made: &HashSet<Range<usize>>,
    ) -> isize {
        let span = self.span(daughters).unwrap_or_default();
        let gaps: usize = daughters.iter().map(|&candidate| self.candidates[candidate].gaps).sum();
        let failure = outcome.failure.as_ref().filter(|_| outcome.wanted.is_none());
        let detail = failure.map_or(weights::LACKING, |failure| {
            let is_past_daughters = self.sites[failure.stage].probe != Probe::Daughter;
            failure.depth().min(weights::DEPTH)
                + weights::ATOMIC * usize::from(failure.is_atomic())
                + weights::PAST_DAUGHTERS * usize::from(is_past_daughters)
        });
        let reach = weights::COVERAGE * span.len() / length + weights::NEW_SPAN * usize::from(!made.contains(&span));
        (detail + reach) as isize - (weights::GAP_PENALTY * gaps.min(weights::MOST_PENALISED_GAPS)) as isize
    }

    /// The longest edge that would have completed a rule, had one atomic value not kept out the last of `daughters`.
    fn sister(&mut self, rule: Label, daughters: &[usize], outcome: &AttemptResult) -> Result<Option<usize>, Error> {
        let is_near = |failure: &Setback| failure.is_atomic() && self.sites[failure.stage].probe == Probe::Daughter;
        let is_near = outcome.wanted.is_none() && outcome.failure.as_ref().is_some_and(is_near);
        let Some(span) = self.span(daughters).filter(|_| is_near) else { return Ok(None) };
        let follows =
            |&next: &usize| self.candidates[next].gaps == 0 && self.candidates[next].shown.span.start == span.end;
        let mut sisters: Vec<usize> = (0..self.candidates.len()).filter(follows).collect();
        rank(&mut sisters, |&next| (self.candidates[next].shown.span.end as isize, 0));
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

    /// Every miss with its nearness, and whether the search came to its end.
    fn search(&mut self, length: usize) -> Result<(Vec<RankedMiss>, bool), Error> {
        let grammar = self.grammar.clone();
        let mut misses = Vec::new();
        let made = self
            .candidates
            .iter()
            .filter(|candidate| candidate.gaps == 0)
            .map(|candidate| candidate.shown.span.clone())
            .collect();
        let mut firsts: Vec<usize> = (0..self.candidates.len()).collect();
        // The last is tried first, so a search that is cut short has seen the most promising edges.
        rank(&mut firsts, |&candidate| {
            (self.candidates[candidate].gaps as isize, -(self.candidates[candidate].shown.span.len() as isize))
        });
        let mut attempts = 0;
        let mut is_complete = true;
        self.machine.limits.inferences = self.machine.limits.inferences.min(MOST_INFERENCES);
        let book = Rulebook::of(grammar.tables());
        let is_phrasal = |rule: usize| {
            book.is_none_or(|book| matches!(book.rules[rule].kind, RuleKind::Phrasal | RuleKind::Spanning))
        };
        let rules: Vec<_> =
            grammar.tables().rules.iter().enumerate().filter(|(number, _)| is_phrasal(*number)).collect();
        for (first, rule) in firsts.iter().rev().flat_map(|&first| rules.iter().map(move |(_, rule)| (first, rule))) {
            let mut pending = vec![vec![first]];
            while let Some(mut daughters) = pending.pop() {
                attempts += 1;
                if self.machine.canceller.take() {
                    return Err(Error::Cancelled);
                } else if attempts > MOST_ATTEMPTS || self.started.elapsed() > self.limits.time {
                    return Ok((misses, false));
                }
                let outcome = match self.attempt(rule.start, Extent::Whole, &daughters) {
                    Err(Error::Limit { .. } | Error::Exception { .. }) => {
                        is_complete = false;
                        continue;
                    }
                    outcome => outcome?,
                };
                let span = self.span(&daughters);
                if outcome.wanted.is_some() {
                    let empties =
                        daughters.iter().filter(|&&candidate| self.candidates[candidate].shown.span.is_empty()).count();
                    let follows = |next: &usize| match &self.candidates[*next].shown.span {
                        next if next.is_empty() => empties < MOST_EMPTIES,
                        next => span.as_ref().is_none_or(|span| span.end == next.start),
                    };
                    pending
                        .extend(firsts.iter().copied().filter(follows).map(|next| [&daughters[..], &[next]].concat()));
                }
                let is_miss = |span: Range<usize>| !outcome.applied && (outcome.wanted.is_none() || span.end == length);
                if span.is_some_and(is_miss) {
                    daughters.extend(self.sister(rule.start, &daughters, &outcome)?);
                    let nearness = self.nearness(&daughters, &outcome, length, &made);
                    misses.push(RankedMiss { nearness, miss: self.miss(Some(&rule.name), &daughters, &outcome) });
                }
            }
        }
        Ok((misses, is_complete))
    }
}

/// The largest constituents of a chart, and its nearest misses. A parse that `root` rejects is the nearest of all.
pub(super) fn sentence(chart: &mut Chart, root: Option<&Description>) -> Result<Explanation, Error> {
    let mut inquiry = Inquiry::new(chart, root)?;
    let length = chart.words().len();
    let mut rejected = Vec::new();
    let start_symbol = Rulebook::of(chart.machine.tables()).and_then(|book| book.root_check);
    let check =
        if chart.parses().next().is_none() && start_symbol.is_some() { start_symbol } else { root.map(|_| SCRATCH) };
    for candidate in 0..inquiry.candidates.len() {
        if let Some(check) = check.filter(|_| length > 0 && inquiry.candidates[candidate].shown.span == (0..length)) {
            let outcome = inquiry.attempt(check, Extent::Whole, &[candidate])?;
            let nearness =
                if inquiry.candidates[candidate].gaps == 0 { isize::MAX } else { weights::GAPPED_PARSE_NEARNESS };
            if !outcome.applied {
                rejected.push(RankedMiss { nearness, miss: inquiry.miss(None, &[candidate], &outcome) });
            }
        }
    }
    let (mut ranked, is_complete) = inquiry.search(length)?;
    ranked.append(&mut rejected);
    rank(&mut ranked, |miss| (miss.nearness, 0));
    let mut misses: Vec<Miss> = Vec::new();
    for RankedMiss { miss, .. } in ranked {
        if misses.len() < MOST_MISSES && !misses.iter().any(|known| known.repeats(&miss)) {
            misses.push(miss);
        }
    }
    Ok(Explanation { constituents: Some(inquiry.largest(length)), misses, is_complete })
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
    let mut inquiry = Inquiry::new(chart, None)?;
    let candidate = |edge: &str| {
        let found = inquiry.candidates.iter().position(|candidate| edge_name(candidate.shown.edge) == edge);
        found.ok_or_else(|| wrong(format!("the chart has no edge `{edge}`")))
    };
    let daughters = edges.iter().map(|edge| candidate(edge)).collect::<Result<Vec<_>, _>>()?;
    let mut misses = Vec::new();
    for rule in rules.iter().filter(|rule| &*rule.name == name) {
        let outcome = inquiry.attempt(rule.start, Extent::Whole, &daughters)?;
        misses.push(inquiry.miss(Some(name), &daughters, &outcome));
    }
    Ok(Explanation { constituents: None, misses, is_complete: true })
}
