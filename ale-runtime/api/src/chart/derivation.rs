//! The tree of edges under a parse, laid flat so that depth costs no stack.

use super::Chart;
use crate::error::Error;
use crate::grammar::Grammar;
use ale_core::chart::EdgeId;
use ale_core::store::Cell;
use std::borrow::Cow;
use std::ops::Range;

/// One node of a [`Derivation`].
#[derive(Clone, Debug)]
pub struct DerivationStep<'a> {
    /// The edge or empty category.
    pub edge: EdgeId,
    /// How many steps are above it.
    pub depth: usize,
    /// Whether it is its mother's last daughter, or the root.
    pub is_last: bool,
    /// The words that it covers; an empty category has the place where it stands.
    pub span: Range<usize>,
    /// The type of its structure.
    pub type_name: &'a str,
    /// The rule that made it.
    pub rule: Option<&'a str>,
    /// Its word, if it is a lexical entry; if that has several, they have spaces between them.
    pub word: Option<Cow<'a, str>>,
    /// The grammar's name for such a node.
    pub label: Option<String>,
    /// The lexical rules that made its entry, in the order in which they applied.
    pub lexical_rules: Vec<&'a str>,
}

/// How an edge was made.
#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    /// Each mother, then its daughters from left to right.
    pub steps: Vec<DerivationStep<'a>>,
    /// Whether the grammar declares several empty categories, so that a picture must tell them apart.
    pub numbers_empties: bool,
}

impl<'a> Derivation<'a> {
    /// The derivation of an edge in the chart of `words`.
    ///
    /// # Errors
    /// If it is beyond the limit on memory, as one made of empty categories can be.
    pub fn new(grammar: &'a Grammar, chart: &mut Chart, root: EdgeId, words: &'a [String]) -> Result<Self, Error> {
        let tables = grammar.tables();
        let mut steps = Vec::new();
        let mut pending = vec![(root, 0, true, chart.label(grammar, root)?)];
        let mut position = chart.edge(root).span.start;
        while let Some((id, depth, is_last, label)) = pending.pop() {
            let room = chart.machine.room_for(steps.len() * size_of::<DerivationStep>() / size_of::<Cell>());
            chart.machine.checked(room)?;
            let ty = ale_forest::edge_type(chart.machine, id);
            let rule = match id.empty() {
                Some(index) => tables.closure(chart.machine.chart().subsumption).empties[index].rule,
                None => id.index().and_then(|index| chart.machine.chart().edges()[index].rule),
            };
            let rule = rule.map(|rule| &*tables.rules[rule as usize].name);
            let mut labels = chart.daughter_labels(grammar, id)?;
            let edge = chart.edge(id);
            let span = position..position + edge.span.len();
            let word = match words.get(span.clone()).filter(|_| rule.is_none()) {
                None | Some([]) => None,
                Some([word]) => Some(word.into()),
                Some(several) => Some(several.join(" ").into()),
            };
            position = if word.is_some() { span.end } else { position };
            let daughters = edge.daughters.iter().rev().enumerate();
            pending
                .extend(daughters.map(|(index, &daughter)| (daughter, depth + 1, index == 0, labels.pop().flatten())));
            steps.push(DerivationStep {
                edge: id,
                depth,
                is_last,
                span,
                type_name: &tables.signature[ty].name,
                rule,
                word,
                label,
                lexical_rules: chart.lexical_rules(grammar, id),
            });
        }
        let empties = &tables.closure(chart.machine.chart().subsumption).empties;
        // The declared ones come first.
        Ok(Self { steps, numbers_empties: empties.get(1).is_some_and(|second| second.rule.is_none()) })
    }

    /// How many steps end with the one at `index`: none if it has daughters.
    pub fn closed_by(&self, index: usize) -> usize {
        self.steps[index].depth + 1 - self.steps.get(index + 1).map_or(0, |next| next.depth)
    }
}
