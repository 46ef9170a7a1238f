//! A finished chart, as users see it.

use crate::error::Error;
use crate::machine::Machine;
use crate::store::Ref;
use crate::structure::Structure;
use std::ops::Range;

/// Names an edge of a [`Chart`], or an empty category.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub(super) u32);

impl EdgeId {
    #[inline]
    pub(crate) fn of_edge(index: u32) -> Self {
        Self(index << 1)
    }

    #[inline]
    pub(crate) fn of_empty(index: u32) -> Self {
        Self(index << 1 | 1)
    }

    /// Which of the closure's empty categories this is, if any.
    #[inline]
    pub(crate) fn empty(self) -> Option<usize> {
        (self.0 & 1 == 1).then_some(self.0 as usize >> 1)
    }

    /// The edge's number, counting from 0 in the order of entry; `None` for an empty category.
    pub fn index(self) -> Option<usize> {
        (self.0 & 1 == 0).then_some(self.0 as usize >> 1)
    }
}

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
    pub(crate) machine: &'a mut Machine,
    pub(crate) words: &'a [String],
}

impl Chart<'_> {
    /// The edges that cover at least one word, in the order of entry.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> {
        let edges = self.machine.parser.edges.iter().enumerate();
        edges.filter(|(_, edge)| !edge.retracted).map(|(index, _)| EdgeId::of_edge(index as u32))
    }

    /// The edges that cover the whole sentence, in ALE's order.
    pub fn parses(&self) -> impl Iterator<Item = EdgeId> {
        let edges = self.machine.parser.edges.iter().enumerate().rev().take_while(|(_, edge)| edge.left == 0);
        let whole = edges.filter(|(_, edge)| edge.right as usize == self.words.len() && !edge.retracted);
        whole.map(|(index, _)| EdgeId::of_edge(index as u32))
    }

    /// Where an edge is and how it was made.
    pub fn edge(&self, id: EdgeId) -> Edge<'_> {
        let (parser, tables) = (&self.machine.parser, self.machine.grammar.tables());
        let name = |rule: Option<u32>| rule.map(|rule| &*tables.rules[rule as usize].name);
        if let Some(index) = id.empty() {
            let empty = &tables.closure(parser.subsumption).empties[index];
            let daughters = empty.daughters.iter().map(|&index| EdgeId::of_empty(index)).collect();
            return Edge { span: 0..0, rule: name(empty.rule), daughters };
        }
        let edge = &parser.edges[id.0 as usize >> 1];
        let daughters = parser.daughters[edge.daughters.start as usize..edge.daughters.end as usize].to_vec();
        Edge { span: edge.left as usize..edge.right as usize, rule: name(edge.rule), daughters }
    }

    /// Where an edge's structure is in the store. An empty category is loaded afresh.
    pub(crate) fn root(machine: &mut Machine, id: EdgeId) -> Ref {
        match id.empty() {
            Some(index) => {
                let grammar = machine.grammar.clone();
                machine.load(&grammar.tables().closure(machine.parser.subsumption).empties[index].image)
            }
            None => machine.parser.edges[id.0 as usize >> 1].root,
        }
    }

    /// An edge's feature structure.
    ///
    /// # Errors
    /// If the structure, fully expanded, is beyond the limits.
    pub fn structure(&mut self, id: EdgeId) -> Result<Structure, Error> {
        self.machine.tentatively(|machine| {
            let root = Self::root(machine, id);
            machine.snapshot(&[root])
        })
    }

    /// The parses that satisfy a description, each with the structure that results; one can do so in several ways.
    ///
    /// # Errors
    /// If a limit is reached, or a hook throws an exception.
    #[cfg(feature = "eval")]
    pub fn parses_satisfying(&mut self, description: &crate::Description) -> Result<Vec<(EdgeId, Structure)>, Error> {
        let mut found = Vec::new();
        self.each_satisfier(description, |machine, id, root| {
            found.push((id, machine.snapshot(&[root])?));
            Ok(true)
        })?;
        Ok(found)
    }

    /// The parses that are consistent with a description.
    ///
    /// # Errors
    /// If a limit is reached, or a hook throws an exception.
    #[cfg(feature = "eval")]
    pub fn parses_accepting(&mut self, description: &crate::Description) -> Result<Vec<EdgeId>, Error> {
        let mut found = Vec::new();
        self.each_satisfier(description, |_, id, _| {
            found.push(id);
            Ok(false)
        })?;
        Ok(found)
    }

    /// Calls `visit` for each parse that satisfies the description, and again for other ways while it returns true.
    #[cfg(feature = "eval")]
    fn each_satisfier(
        &mut self,
        description: &crate::Description,
        mut visit: impl FnMut(&mut Machine, EdgeId, Ref) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let label = description.install(self.machine)?;
        for id in self.parses().collect::<Vec<_>>() {
            let root = Self::root(self.machine, id);
            self.machine.solve(label, &[root], |machine| visit(machine, id, root))?;
        }
        Ok(())
    }
}
