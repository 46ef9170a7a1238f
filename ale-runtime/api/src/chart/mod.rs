//! A finished chart, as users see it.

mod derivation;
mod naming;
mod tree;

pub use derivation::{Derivation, DerivationStep};
pub use tree::{Subtree, Tree};

use crate::error::Error;
use crate::structure::Structure;
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
use ale_forest::edge_root;
use std::ops::Range;
#[cfg(feature = "eval")]
use {crate::description::Description, ale_core::machine::Fault, ale_core::store::Ref};

/// What a [`Chart`] records of an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge<'a> {
    /// The words that it covers; `0..0` for an empty category, which can stand anywhere.
    pub span: Range<usize>,
    /// The rule that made it, or `None` for a lexical entry or a declared empty category.
    pub rule: Option<&'a str>,
    /// Its daughters, from left to right.
    pub daughters: Vec<EdgeId>,
}

/// Every analysis of every part of a sentence. It lasts until its [`Session`](crate::Session) is used again.
///
/// Methods that take an [`EdgeId`] panic if it is from another chart and out of range for this one.
///
/// ```
/// # let text = "bot sub [s, np, vp].  dogs ---> np.  bark ---> vp.  clause rule s ===> cat> np, cat> vp.";
/// # let grammar = aleg_codegen::Builder::new().source("tiny.pl", text).load()?;
/// let mut session = grammar.session();
/// let chart = session.parse(&["dogs", "bark"])?;
/// assert_eq!(chart.edges().count(), 3);
/// let parse = chart.edge(chart.parses().next().unwrap());
/// assert_eq!((parse.span, parse.rule, parse.daughters.len()), (0..2, Some("clause"), 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Chart<'a> {
    #[doc(hidden)]
    pub machine: &'a mut Machine,
    words: &'a [String],
    /// The labels of the daughters of each edge, as far as they have been found. Parses share most of them.
    labels: Vec<Vec<Option<String>>>,
    /// How many edges the rules would have made without packing, if that is known and the chart has fewer.
    pub(crate) plain_mothers: Option<usize>,
}

impl<'a> Chart<'a> {
    /// The chart that `machine` has made of `words`.
    #[doc(hidden)]
    pub fn new(machine: &'a mut Machine, words: &'a [String]) -> Self {
        Self { machine, words, labels: Vec::new(), plain_mothers: None }
    }

    /// The words that were parsed.
    #[doc(hidden)]
    pub fn words(&self) -> &'a [String] {
        self.words
    }

    /// The edges that cover at least one word, in the order of entry.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> {
        let edges = self.machine.chart().edges().iter().enumerate();
        edges.filter(|(_, edge)| !edge.retracted).map(|(index, _)| EdgeId::of_edge(index as u32))
    }

    /// The number of edges to report: with those that packing has spared, unless only some parses were unpacked.
    #[doc(hidden)]
    pub fn edge_count(&self) -> usize {
        let Some(mothers) = self.plain_mothers else { return self.edges().count() };
        self.edges().filter(|&id| self.edge(id).rule.is_none()).count().saturating_add(mothers)
    }

    /// The edges that cover the whole sentence, in ALE's order. In TDL, those that unify with a start symbol.
    pub fn parses(&self) -> impl Iterator<Item = EdgeId> {
        let chart = self.machine.chart();
        let edges =
            chart.edges().iter().enumerate().rev().take_while(|(_, edge)| edge.left == 0 && chart.readings.is_none());
        let whole = edges.filter(|(_, edge)| edge.right as usize == self.words.len() && !edge.retracted);
        whole.map(|(index, _)| EdgeId::of_edge(index as u32)).chain(chart.readings.iter().flatten().copied())
    }

    /// Where an edge is and how it was made.
    pub fn edge(&self, id: EdgeId) -> Edge<'_> {
        let chart = self.machine.chart();
        let tables = self.machine.tables();
        let name = |rule: Option<u32>| rule.map(|rule| &*tables.rules[rule as usize].name);
        if let Some(index) = id.empty() {
            let empty = &tables.closure(chart.subsumption).empties[index];
            let daughters = empty.daughters.iter().map(|&index| EdgeId::of_empty(index)).collect();
            return Edge { span: 0..0, rule: name(empty.rule), daughters };
        }
        let edge = &chart.edges()[id.index().unwrap_or_default()];
        let daughters = chart.daughters_of(edge).to_vec();
        Edge { span: edge.left as usize..edge.right as usize, rule: name(edge.rule), daughters }
    }

    /// An edge's feature structure.
    ///
    /// # Errors
    /// If the structure, fully expanded, is beyond the limits.
    pub fn structure(&mut self, id: EdgeId) -> Result<Structure, Error> {
        self.machine.tentatively(|machine| {
            let root = edge_root(machine, id);
            Ok(Structure::take(machine, &[root])?)
        })
    }

    /// The parses that satisfy a description, each with the structure that results; one can do so in several ways.
    ///
    /// # Errors
    /// If a limit is reached, or a hook throws an exception.
    #[cfg(feature = "eval")]
    pub fn parses_satisfying(&mut self, description: &Description) -> Result<Vec<(EdgeId, Structure)>, Error> {
        let mut found = Vec::new();
        self.each_satisfier(description, usize::MAX, |machine, id, root| {
            found.push((id, Structure::take(machine, &[root])?));
            Ok(true)
        })?;
        Ok(found)
    }

    /// The parses that are consistent with a description.
    ///
    /// # Errors
    /// If a limit is reached, or a hook throws an exception.
    #[cfg(feature = "eval")]
    pub fn parses_accepting(&mut self, description: &Description) -> Result<Vec<EdgeId>, Error> {
        self.first_parses_accepting(description, usize::MAX)
    }

    /// The first `most` of [`Chart::parses_accepting`].
    #[cfg(feature = "eval")]
    #[doc(hidden)]
    pub fn first_parses_accepting(&mut self, description: &Description, most: usize) -> Result<Vec<EdgeId>, Error> {
        let mut found = Vec::new();
        self.each_satisfier(description, most, |_, id, _| {
            found.push(id);
            Ok(false)
        })?;
        Ok(found)
    }

    /// The first `most` parses that satisfy a description, each with the first structure that results.
    #[cfg(feature = "eval")]
    #[doc(hidden)]
    pub fn first_parses_satisfying(
        &mut self,
        description: &Description,
        most: usize,
    ) -> Result<Vec<(EdgeId, Structure)>, Error> {
        let mut found = Vec::new();
        self.each_satisfier(description, most, |machine, id, root| {
            found.push((id, Structure::take(machine, &[root])?));
            Ok(false)
        })?;
        Ok(found)
    }

    /// Calls `visit` for each of the first `most` parses that satisfy the description, and again for other ways while it returns true.
    #[cfg(feature = "eval")]
    fn each_satisfier(
        &mut self,
        description: &Description,
        most: usize,
        mut visit: impl FnMut(&mut Machine, EdgeId, Ref) -> Result<bool, Fault>,
    ) -> Result<(), Error> {
        let label = description.install(self.machine)?;
        let mut satisfying = 0;
        for id in self.parses().collect::<Vec<_>>() {
            if satisfying == most {
                break;
            }
            let mut satisfies = false;
            self.machine.tentatively(|machine| {
                let root = edge_root(machine, id);
                machine.solve(label, &[root], |machine| {
                    satisfies = true;
                    visit(machine, id, root)
                })
            })?;
            satisfying += usize::from(satisfies);
        }
        Ok(())
    }
}
