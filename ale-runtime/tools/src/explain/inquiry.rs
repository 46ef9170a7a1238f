//! What the steps of an explanation share: the edges of the finished chart, the limits, and a machine with probes.

use super::explanation::Constituent;
use super::patience::Patience;
use super::probes::{ProbedMachine, Probing};
use crate::observe::Places;
use ale_api::interface::TraleInterface;
use ale_api::loops::grammar_as_it_stands;
use ale_api::order::rank;
use ale_api::{Chart, Description, Error, Grammar};
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
use ale_core::store::{Cells, Image, Ref, TypeId};
use ale_core::tables::{Canceller, Empty, Limit, Limits};
use ale_forest::{RuleKind, Rulebook, edge_root, edge_type};
use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, Instant};

/// What parsing the sentence as it is takes.
#[derive(Clone, Copy)]
pub(super) struct Baseline {
    pub(super) time: Duration,
    pub(super) bytes: usize,
}

/// The limits on all the work for one explanation.
#[derive(Clone)]
pub(super) struct Allowance {
    started: Instant,
    pub(super) limits: Limits,
    canceller: Canceller,
}

impl Allowance {
    /// Starts the clock on the limits of `machine`.
    pub(super) fn of(machine: &Machine) -> Self {
        Self { started: Instant::now(), limits: machine.limits, canceller: machine.canceller.clone() }
    }

    /// What is left of the limits, unless the time is up or the work has been cancelled.
    pub(super) fn left(&self) -> Result<Limits, Error> {
        let mut limits = self.limits;
        limits.time = limits.time.saturating_sub(self.started.elapsed());
        if self.canceller.take() {
            return Err(Error::Cancelled);
        } else if limits.time.is_zero() {
            return Err(Error::beyond(Limit::Time, &self.limits));
        }
        Ok(limits)
    }

    /// Readies a machine for one task of at most so many inferences, with its output dropped.
    pub(super) fn grant(&self, machine: &mut Machine, inferences: u64) -> Result<(), Error> {
        machine.limits = self.left()?;
        machine.limits.inferences = machine.limits.inferences.min(inferences);
        machine.canceller = self.canceller.clone();
        machine.host.output = Box::new(|_: &str| ());
        machine.reset();
        Ok(())
    }

    /// Whether a search should stop, to leave time for telling what it has found.
    pub(super) fn is_half_spent(&self) -> bool {
        self.started.elapsed() > self.limits.time / 2
    }
}

/// `None` if the work reached a limit or threw an exception, as work on a relaxed grammar well may.
pub(super) fn unless_overrun<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    match outcome {
        Err(Error::Limit { .. } | Error::Exception { .. }) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The empty categories of a parse with or without edge `subsumption`.
fn empties(grammar: &Grammar, subsumption: bool) -> &[Empty] {
    &grammar.tables().closure(subsumption).empties
}

/// The number of the rule that made an edge with words in it.
pub(super) fn rule_of(chart: &Chart, edge: EdgeId) -> Option<u32> {
    chart.machine.chart().edges()[edge.index()?].rule
}

/// Whether a rule makes phrases. In TDL the others make words.
pub(super) fn is_phrasal(grammar: &Grammar, rule: u32) -> bool {
    let kind = Rulebook::of(grammar.tables()).map(|book| book.rules[rule as usize].kind);
    !matches!(kind, Some(RuleKind::Lexical | RuleKind::Affixing))
}

/// A copy of an edge's structure.
pub(super) fn edge_image(chart: &mut Chart, edge: EdgeId) -> Image {
    chart.machine.tentatively(|machine| {
        let root = edge_root(machine, edge);
        machine.capture(&[root])
    })
}

/// The type of the entry under a word's lexical rules.
pub(super) fn entry_type(chart: &mut Chart, grammar: &Grammar, mut edge: EdgeId) -> TypeId {
    while rule_of(chart, edge).is_some_and(|rule| !is_phrasal(grammar, rule))
        && let Some(&daughter) = chart.edge(edge).daughters.first()
    {
        edge = daughter;
    }
    edge_type(chart.machine, edge)
}

/// An edge or an empty category, out of its chart.
pub(super) struct DetachedEdge {
    pub(super) shown: Constituent,
    pub(super) image: Image,
    pub(super) rule: Option<u32>,
    pub(super) daughters: Vec<EdgeId>,
    /// In TDL, the rules that made a word of its entry, the last first.
    pub(super) lexical_rules: Vec<u32>,
    /// The type of the entry that those started from, or else its own.
    pub(super) entry_type: TypeId,
    /// Whether it only stands for the word of a `token>`.
    pub(super) is_token: bool,
    /// How many empty categories its derivation has.
    pub(super) gaps: usize,
}

/// Copies every edge, within the limits on memory and time.
fn detach_edges(chart: &mut Chart, allowance: &Allowance) -> Result<Vec<DetachedEdge>, Error> {
    let mut bytes = 0;
    let words = chart.words();
    let grammar = Grammar::of(chart.machine);
    let empties = (0..).zip(empties(&grammar, chart.machine.chart().subsumption));
    let empties = empties.filter(|(_, empty)| !empty.subsumed).map(|(index, _)| EdgeId::of_empty(index));
    let mut gaps = vec![0; chart.machine.chart().edges().len()];
    let is_token =
        |chart: &Chart, id| chart.entry(id).is_some_and(|it| TraleInterface::of(grammar.tables()).is_token(it));
    let records = (0..).map(EdgeId::of_edge).zip(chart.machine.chart().edges());
    let daughters = records.filter(|&(id, record)| !record.retracted || is_token(chart, id)).map(|(id, _)| id);
    let ids: Vec<EdgeId> = empties.chain(daughters).collect();
    let detach = |id: EdgeId| {
        let image = edge_image(chart, id);
        let ty = image.follow(Ref::default()).cell.ty();
        let entry_type = entry_type(chart, &grammar, id);
        let (edge, is_token) = (chart.edge(id), is_token(chart, id));
        let own = edge.daughters.iter().map(|daughter| daughter.index().map_or(1, |index| gaps[index])).sum();
        if let Some(index) = id.index() {
            gaps[index] = own;
        }
        let shown = Constituent {
            edge: id,
            words: words[edge.span.clone()].join(" "),
            rule: edge.rule.map(str::to_owned),
            type_name: if is_token { "token".into() } else { grammar.tables().signature[ty].name.to_string() },
            span: edge.span,
        };
        bytes += image.bytes() + shown.words.len();
        if bytes > allowance.left()?.memory {
            return Err(Error::beyond(Limit::Memory, &allowance.limits));
        }
        let gaps = if shown.span.is_empty() { 1 } else { own };
        let below = std::iter::successors(Some(id), |&above| chart.edge(above).daughters.first().copied());
        let lexical_rules =
            below.map_while(|id| rule_of(chart, id).filter(|&rule| !is_phrasal(&grammar, rule))).collect();
        Ok(DetachedEdge {
            is_token,
            gaps,
            shown,
            lexical_rules,
            entry_type,
            image,
            rule: rule_of(chart, id),
            daughters: edge.daughters,
        })
    };
    ids.into_iter().map(detach).collect()
}

/// The best way to cover the words from some position to the end of the sentence.
#[derive(Clone, Copy)]
struct Cover {
    spans: usize,
    /// Where the first of them ends.
    first_end: usize,
}

/// A finished chart, and the means to ask about it.
pub(super) struct Inquiry<'a> {
    pub(super) grammar: Grammar,
    pub(super) root: Option<&'a Description>,
    pub(super) words: &'a [String],
    pub(super) subsumption: bool,
    pub(super) edges: Vec<DetachedEdge>,
    pub(super) probed: ProbedMachine,
    pub(super) places: Places,
    pub(super) allowance: Allowance,
    /// The inferences that a parse with something relaxed may take.
    pub(super) trial_inferences: u64,
    pub(super) baseline: Option<Baseline>,
    pub(super) patience: Patience,
    /// Whether no search has been cut short so far.
    pub(super) is_complete: bool,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(chart: &mut Chart, words: &'a [String], root: Option<&'a Description>) -> Result<Self, Error> {
        let allowance = Allowance::of(chart.machine);
        let grammar = grammar_as_it_stands(chart.machine);
        Ok(Self {
            root,
            words,
            subsumption: chart.machine.chart().subsumption,
            edges: detach_edges(chart, &allowance)?,
            probed: ProbedMachine::new(&grammar, root, Probing::Steps)?,
            places: Places::new(&grammar),
            grammar,
            trial_inferences: allowance.limits.inferences,
            baseline: None,
            patience: Patience::for_parse(0),
            allowance,
            is_complete: true,
        })
    }

    /// Whether a search should stop.
    pub(super) fn is_weary(&self) -> bool {
        self.allowance.is_half_spent() || self.patience.is_exhausted()
    }

    /// [`unless_overrun`], noting that the search was cut short if it was.
    pub(super) fn tolerate<T>(&mut self, outcome: Result<T, Error>) -> Result<Option<T>, Error> {
        let outcome = unless_overrun(outcome)?;
        self.is_complete &= outcome.is_some();
        Ok(outcome)
    }

    /// Whether an edge is built on that of a `word`.
    pub(super) fn dominates(&self, above: &DetachedEdge, word: EdgeId) -> bool {
        let edge = |id: &EdgeId| self.edges.iter().find(|edge| edge.shown.edge == *id);
        let Some(start) = edge(&word).map(|word| word.shown.span.start) else { return false };
        let mut path = std::iter::successors(Some(above), |mother| {
            mother.daughters.iter().filter_map(edge).find(|daughter| daughter.shown.span.contains(&start))
        });
        path.any(|edge| edge.shown.edge == word)
    }

    /// The fewest spans with edges that cover the sentence, each with its edges.
    pub(super) fn largest(&self) -> Vec<Vec<Constituent>> {
        let length = self.words.len();
        let mut best = vec![None; length + 1];
        best[length] = Some(Cover { spans: 0, first_end: length });
        let mut spans: Vec<_> = self.edges.iter().map(|edge| &edge.shown.span).collect();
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
        for edge in &self.edges {
            by_span.entry(edge.shown.span.clone()).or_default().push(edge);
        }
        let mut cover = Vec::new();
        let mut start = 0;
        while let Some(Cover { first_end: end, .. }) = best[start].filter(|_| start < length) {
            let mut edges = by_span.remove(&(start..end)).unwrap_or_default();
            rank(&mut edges, |edge| (-(edge.gaps as isize), 0));
            cover.push(edges.into_iter().map(|edge| edge.shown.clone()).collect());
            start = end;
        }
        cover
    }
}
