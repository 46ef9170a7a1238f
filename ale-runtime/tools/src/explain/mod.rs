//! Why a sentence did not parse: what was found, and where rules came nearest to applying.
//!
//! Each rule is tried again on the edges of the finished chart, one sequence of daughters at a time.

mod attempt;
mod clash;
mod probes;
mod report;

pub use report::Explanation;

use crate::observe::{Places, rank};
use ale_api::{Chart, Description, Error, Grammar};
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
use ale_core::store::{Image, Label};
use ale_core::tables::Limits;
use ale_eval::SCRATCH;
use ale_syntax::nearest;
use attempt::{Mode, Outcome};
use probes::{Prober, Site};
use report::{Constituent, Miss};
use std::collections::HashSet;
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

/// An edge or an empty category, out of its chart.
struct Piece {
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
    pieces: Vec<Piece>,
}

fn pieces(chart: &mut Chart, words: &[String]) -> Vec<Piece> {
    let grammar = Grammar::of(chart.machine);
    let empties = (0..).zip(&grammar.tables().closure(chart.machine.chart().subsumption).empties);
    let empties = empties.filter(|(_, empty)| !empty.subsumed).map(|(index, _)| EdgeId::of_empty(index));
    let mut gaps = vec![0; chart.machine.chart().edges().len()];
    let ids: Vec<EdgeId> = empties.chain(chart.edges()).collect();
    let piece = |id: EdgeId| {
        let (image, ty) = chart.machine.tentatively(|machine| {
            let root = machine.edge_root(id);
            (machine.capture(&[root]), machine.type_of(root))
        });
        let edge = chart.edge(id);
        let own = edge.daughters.iter().map(|daughter| daughter.index().map_or(1, |index| gaps[index])).sum();
        id.index().into_iter().for_each(|index| gaps[index] = own);
        let shown = Constituent {
            name: id.index().map_or_else(|| format!("e{}", id.empty().unwrap_or(0)), |index| index.to_string()),
            words: words[edge.span.clone()].join(" "),
            rule: edge.rule.unwrap_or(if edge.span.is_empty() { "empty" } else { "lexicon" }).into(),
            ty: grammar.tables().signature[ty].name.to_string(),
            span: edge.span,
        };
        Piece { gaps: if shown.span.is_empty() { 1 } else { own }, shown, image }
    };
    ids.into_iter().map(piece).collect()
}

impl Inquiry {
    /// With a `root`, that is the rule [`SCRATCH`].
    fn new(
        grammar: &Grammar,
        chart: &mut Chart,
        words: &[String],
        root: Option<&Description>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let grammar = grammar.clone();
        let (mut program, mut prober) = (grammar.program().clone(), Prober::new(&grammar));
        program.predicates.iter_mut().for_each(|predicate| prober.predicate(predicate));
        let mut scratch = root.map(|root| root.predicates().to_vec()).unwrap_or_default();
        scratch.first_mut().into_iter().for_each(|predicate| prober.root(predicate));
        let mut machine = grammar.with_program(program).machine();
        (machine.limits, machine.canceller, machine.host.output) =
            (limits, chart.machine.canceller.clone(), Box::new(|_: &str| ()));
        ale_eval::install(&mut machine, &scratch)?;
        let (sites, places) = (prober.sites.into(), Places::new(&grammar));
        Ok(Self { pieces: pieces(chart, words), grammar, machine, sites, places })
    }

    fn attempt(&mut self, rule: Label, mode: Mode, daughters: &[usize]) -> Result<Outcome, Error> {
        let images: Vec<&Image> = daughters.iter().map(|&piece| &self.pieces[piece].image).collect();
        attempt::run(&mut self.machine, &self.sites, rule, mode, &images)
    }

    fn miss(&self, rule: Option<&str>, daughters: &[usize], outcome: &Outcome) -> Miss {
        let daughters = daughters.iter().map(|&piece| self.pieces[piece].shown.clone()).collect();
        Miss::new(rule, daughters, outcome, &self.sites, &self.places)
    }

    /// The words that some daughters cover together.
    fn span(&self, daughters: &[usize]) -> Option<Range<usize>> {
        let spans = daughters.iter().map(|&piece| self.pieces[piece].shown.span.clone());
        spans.filter(|span| !span.is_empty()).reduce(|left, right| left.start..right.end)
    }

    /// The fewest spans with edges that cover the sentence, each with its edges.
    fn largest(&self, length: usize) -> Vec<Vec<Constituent>> {
        // For each position, how many spans lead from it to the end, and where the first one stops.
        let mut best = vec![None; length + 1];
        best[length] = Some((0, length));
        // The parser works from right to left, so the edges that start later have all been seen.
        for span in self.pieces.iter().map(|piece| &piece.shown.span).filter(|span| !span.is_empty()) {
            let offer = best[span.end].map(|(count, _)| (count + 1, span.end));
            let better =
                [best[span.start], offer].into_iter().flatten().min_by_key(|&(count, end)| (count, length - end));
            best[span.start] = better;
        }
        let (mut cover, mut start) = (Vec::new(), 0);
        while let Some((_, end)) = best[start].filter(|_| start < length) {
            let mut pieces: Vec<&Piece> = self.pieces.iter().filter(|piece| piece.shown.span == (start..end)).collect();
            rank(&mut pieces, |piece| (-(piece.gaps as isize), 0));
            cover.push(pieces.into_iter().map(|piece| piece.shown.clone()).collect());
            start = end;
        }
        cover
    }

    /// How near a miss is. It is nearer if it covers more, if what the chart lacks is what it would make, if the clash is
    /// deep and between atomic values, and if the rule had all its daughters. Empty categories make it less likely.
    fn nearness(&self, daughters: &[usize], outcome: &Outcome, length: usize, made: &HashSet<Range<usize>>) -> isize {
        let span = self.span(daughters).unwrap_or_default();
        let gaps: usize = daughters.iter().map(|&piece| self.pieces[piece].gaps).sum();
        let failure = outcome.failure.as_ref().filter(|_| outcome.wanted.is_none());
        let detail = failure.map_or(8, |failure| {
            let is_past_daughters = self.sites[failure.stage].probe != probes::Probe::Daughter;
            failure.depth().min(12) + 4 * usize::from(failure.is_atomic()) + 4 * usize::from(is_past_daughters)
        });
        let reach = 10 * span.len() / length + 6 * usize::from(!made.contains(&span));
        (detail + reach) as isize - 8 * gaps.min(4) as isize
    }

    /// The longest edge that would have completed a rule, had one atomic value not kept out the last of `daughters`.
    fn sister(&mut self, rule: Label, daughters: &[usize], outcome: &Outcome) -> Result<Option<usize>, Error> {
        let is_near = |failure: &attempt::Failure| {
            failure.is_atomic() && self.sites[failure.stage].probe == probes::Probe::Daughter
        };
        let is_near = outcome.wanted.is_none() && outcome.failure.as_ref().is_some_and(is_near);
        let Some(span) = self.span(daughters).filter(|_| is_near) else { return Ok(None) };
        let follows = |&next: &usize| self.pieces[next].gaps == 0 && self.pieces[next].shown.span.start == span.end;
        let mut sisters: Vec<usize> = (0..self.pieces.len()).filter(follows).collect();
        rank(&mut sisters, |&next| (self.pieces[next].shown.span.end as isize, 0));
        for next in sisters.into_iter().take(MOST_SISTERS) {
            match self.attempt(rule, Mode::Forgiving(daughters.len() - 1), &[daughters, &[next]].concat()) {
                Ok(outcome) if outcome.applied => return Ok(Some(next)),
                Ok(outcome) if outcome.reached <= daughters.len() => break,
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                _ => {}
            }
        }
        Ok(None)
    }

    /// Every miss with its nearness, and whether the search came to its end.
    fn search(&mut self, length: usize) -> Result<(Vec<(isize, Miss)>, bool), Error> {
        let (grammar, started, mut misses) = (self.grammar.clone(), Instant::now(), Vec::new());
        let made = self.pieces.iter().filter(|piece| piece.gaps == 0).map(|piece| piece.shown.span.clone()).collect();
        let mut firsts: Vec<usize> = (0..self.pieces.len()).collect();
        // The last is tried first, so a search that is cut short has seen the most promising edges.
        rank(&mut firsts, |&piece| (self.pieces[piece].gaps as isize, -(self.pieces[piece].shown.span.len() as isize)));
        let (mut attempts, mut is_whole) = (0, true);
        self.machine.limits.inferences = self.machine.limits.inferences.min(MOST_INFERENCES);
        for (first, rule) in
            firsts.iter().rev().flat_map(|&first| grammar.tables().rules.iter().map(move |rule| (first, rule)))
        {
            let mut pending = vec![vec![first]];
            while let Some(mut daughters) = pending.pop() {
                attempts += 1;
                if self.machine.canceller.take() {
                    return Err(Error::Cancelled);
                } else if attempts > MOST_ATTEMPTS || started.elapsed() > self.machine.limits.time {
                    return Ok((misses, false));
                }
                let outcome = match self.attempt(rule.start, Mode::Whole, &daughters) {
                    Err(Error::Limit { .. } | Error::Exception { .. }) => {
                        is_whole = false;
                        continue;
                    }
                    outcome => outcome?,
                };
                let span = self.span(&daughters);
                if outcome.wanted.is_some() {
                    let empties = daughters.iter().filter(|&&piece| self.pieces[piece].shown.span.is_empty()).count();
                    let follows = |next: &usize| match &self.pieces[*next].shown.span {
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
                    misses.push((nearness, self.miss(Some(&rule.name), &daughters, &outcome)));
                }
            }
        }
        Ok((misses, is_whole))
    }
}

/// The largest constituents of a chart, and its nearest misses. A parse that `root` rejects is the nearest of all.
pub fn sentence(
    grammar: &Grammar,
    chart: &mut Chart,
    words: &[String],
    root: Option<&Description>,
    limits: Limits,
) -> Result<Explanation, Error> {
    let (mut inquiry, length) = (Inquiry::new(grammar, chart, words, root, limits)?, words.len());
    let mut rejected = Vec::new();
    for piece in (0..inquiry.pieces.len()).filter(|_| root.is_some() && length > 0) {
        if inquiry.pieces[piece].shown.span == (0..length) {
            let outcome = inquiry.attempt(SCRATCH, Mode::Whole, &[piece])?;
            let nearness = if inquiry.pieces[piece].gaps == 0 { isize::MAX } else { 20 };
            rejected.extend((!outcome.applied).then(|| (nearness, inquiry.miss(None, &[piece], &outcome))));
        }
    }
    let (mut ranked, is_whole) = inquiry.search(length)?;
    ranked.append(&mut rejected);
    rank(&mut ranked, |miss| (miss.0, 0));
    let mut misses: Vec<Miss> = Vec::new();
    for (_, miss) in ranked {
        if misses.len() < MOST_MISSES && !misses.iter().any(|known| known.repeats(&miss)) {
            misses.push(miss);
        }
    }
    Ok(Explanation { constituents: Some(inquiry.largest(length)), misses, is_whole })
}

/// What each rule called `name` makes of some edges, given by their numbers, or as `e0` for an empty category.
pub fn rule(
    grammar: &Grammar,
    chart: &mut Chart,
    words: &[String],
    name: &str,
    edges: &[impl AsRef<str>],
    limits: Limits,
) -> Result<Explanation, Error> {
    let wrong = Error::unsupported;
    let rules = &grammar.tables().rules;
    if !rules.iter().any(|rule| &*rule.name == name) {
        let near = nearest(name, rules.iter().map(|rule| &*rule.name)).map(|near| format!(" (did you mean `{near}`?)"));
        return Err(wrong(format!("unknown rule `{name}`{}", near.unwrap_or_default())));
    }
    let mut inquiry = Inquiry::new(grammar, chart, words, None, limits)?;
    let piece = |edge: &str| {
        let found = inquiry.pieces.iter().position(|piece| piece.shown.name == edge);
        found.ok_or_else(|| wrong(format!("the chart has no edge `{edge}`")))
    };
    let daughters = edges.iter().map(|edge| piece(edge.as_ref())).collect::<Result<Vec<_>, _>>()?;
    let mut misses = Vec::new();
    for rule in rules.iter().filter(|rule| &*rule.name == name) {
        let outcome = inquiry.attempt(rule.start, Mode::Whole, &daughters)?;
        misses.push(inquiry.miss(Some(name), &daughters, &outcome));
    }
    Ok(Explanation { constituents: None, misses, is_whole: true })
}
