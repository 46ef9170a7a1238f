//! The scoped readings of a meaning, from a chart of splits (Koller and Thater 2005).
//!
//! Relations with one label are a *fragment*. A reading plugs each fragment but the outermost into a hole of another.

mod chart;
mod effort;
mod graph;
mod merge;
#[cfg(test)]
mod tests;

use super::{Mrs, RoleValue};
use crate::grammar::Grammar;
use crate::interface::{Boundary, PermutingHole};
use chart::SplitChart;
pub(super) use effort::Effort;
use graph::DominanceGraph;
use std::fmt;

/// Why a meaning has no scoped readings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScopeError {
    /// It is ill-formed, for this reason.
    IllFormed(String),
    /// It has more than 128 labels, or its chart would take more than five million steps.
    TooLarge,
}

impl fmt::Display for ScopeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::IllFormed(reason) => f.write_str(reason),
            Self::TooLarge => f.write_str("the MRS is too large for its readings to be counted"),
        }
    }
}

impl std::error::Error for ScopeError {}

/// The scoped readings of an [`Mrs`], of which there is at least one. They are counted without being built.
///
/// ```
/// let mrs: ale_runtime::Mrs = "[ TOP: h0 RELS: < [ every LBL: h1 ARG0: x2 RSTR: h3 BODY: h4 ] [ owl LBL: h5 ARG0: x2 ]
///     [ not LBL: h6 ARG1: h7 ] [ hoot LBL: h8 ARG1: x2 ] > HCONS: < h0 qeq h6 h3 qeq h5 h7 qeq h8 > ]".parse()?;
/// let scopes = mrs.scopes()?;
/// assert_eq!(scopes.count(), 2);
/// let readings: Vec<String> = scopes.readings().collect();
/// assert_eq!(readings, ["every(x2, owl(x2), not(hoot(x2)))", "not(every(x2, owl(x2), hoot(x2)))"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Scopes<'a> {
    graph: DominanceGraph<'a>,
    chart: SplitChart,
    unmerged_count: u128,
}

impl Mrs {
    /// Its scoped readings: the trees in which each variable is inside its quantifier, and only quantifiers, entered by
    /// their bodies, stand between the hole and the label of a `qeq`.
    ///
    /// # Errors
    /// With the reason, if there is none.
    pub fn scopes(&self) -> Result<Scopes<'_>, ScopeError> {
        Scopes::new(self, &[], &mut Effort::default())
    }
}

impl Grammar {
    /// [`Mrs::scopes`], with one reading for all that are equivalent by this grammar's `equivalences.xml`.
    ///
    /// # Errors
    /// With the reason, if there is no reading.
    pub fn scopes<'a>(&self, mrs: &'a Mrs) -> Result<Scopes<'a>, ScopeError> {
        self.scopes_with(mrs, &mut Effort::default())
    }

    pub(super) fn scopes_with<'a>(&self, mrs: &'a Mrs, effort: &mut Effort) -> Result<Scopes<'a>, ScopeError> {
        Scopes::new(mrs, &Boundary::of(self.tables()).permuting, effort)
    }
}

impl<'a> Scopes<'a> {
    fn new(mrs: &'a Mrs, permuting: &[PermutingHole], effort: &mut Effort) -> Result<Self, ScopeError> {
        let graph = DominanceGraph::new(mrs)?;
        let whole = SplitChart::new(&graph, effort)?;
        let unmerged_count = whole.count();
        if unmerged_count == 0 {
            return Err(graph.obstacle());
        }
        let chart = merge::merged(whole, &graph, permuting, effort)?;
        Ok(Self { graph, chart, unmerged_count })
    }

    /// How many readings there are.
    pub fn count(&self) -> u128 {
        self.chart.count()
    }

    /// How many there were before equivalent ones were merged.
    pub fn unmerged_count(&self) -> u128 {
        self.unmerged_count
    }

    /// Each reading as a formula, such as `every(x2, owl(x2) & grey(x2), hoot(e1, x2))`. It is built when it is asked for.
    pub fn readings(&self) -> impl Iterator<Item = String> {
        let numbered =
            self.chart.tops.iter().flat_map(|&top| (0..self.chart.subgraphs[top].count).map(move |n| (top, n)));
        numbered.map(|(top, number)| self.formula(top, number))
    }

    /// The reading of a subgraph with this number. It recurses no deeper than there are fragments.
    fn formula(&self, subgraph: usize, number: u128) -> String {
        let (split, numbers) = self.chart.choose(subgraph, number);
        let fragment = &self.graph.fragments[split.root];
        let relation = |&index: &usize| {
            let relation = &self.graph.mrs.relations[index];
            let own_holes = || fragment.holes.iter().enumerate().filter(|(_, hole)| hole.relation == index);
            let plain = relation.arguments.iter().filter_map(|(_, value)| match value {
                RoleValue::Constant(text) => Some(format!("{text:?}")),
                RoleValue::Variable(name) => own_holes().all(|(_, hole)| hole.name != name).then(|| name.clone()),
            });
            let plugged = own_holes().map(|(at, _)| self.formula(split.below[at], numbers[at]));
            format!("{}({})", relation.predicate, plain.chain(plugged).collect::<Vec<_>>().join(", "))
        };
        fragment.relations.iter().map(relation).collect::<Vec<_>>().join(" & ")
    }
}
