//! What pictures say of an edge besides its rule and its type.

use super::Chart;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::interface::Interface;
use ale_core::chart::EdgeId;
use ale_core::store::Ref;
use ale_forest::{Rulebook, edge_root};

#[doc(hidden)]
impl Chart<'_> {
    /// The label that `grammar`, which is the chart's, gives to an edge on its own.
    pub fn label(&mut self, grammar: &Grammar, id: EdgeId) -> Result<Option<String>, Error> {
        Ok(self.labels_under(grammar, None, &[id])?.pop().flatten())
    }

    /// The labels of an edge's daughters, or none if the grammar has none.
    pub(super) fn daughter_labels(&mut self, grammar: &Grammar, id: EdgeId) -> Result<Vec<Option<String>>, Error> {
        let known = id.index().and_then(|index| self.labels.get(index)).filter(|known| !known.is_empty());
        if let Some(known) = known {
            return Ok(known.clone());
        }
        let rule = id.index().and_then(|index| self.machine.chart().edges()[index].rule);
        let labels = self.labels_under(grammar, rule, &self.edge(id).daughters)?;
        if let Some(index) = id.index().filter(|_| !labels.is_empty()) {
            self.labels.resize(self.machine.chart().edges().len(), Vec::new());
            self.labels[index].clone_from(&labels);
        }
        Ok(labels)
    }

    /// A TDL rule is applied to the edges first: only its use shows the ERG's labels that a name needs no article.
    fn labels_under(
        &mut self,
        grammar: &Grammar,
        rule: Option<u32>,
        edges: &[EdgeId],
    ) -> Result<Vec<Option<String>>, Error> {
        let labels = &grammar.archive().labels;
        if labels.plain.is_empty() {
            return Ok(Vec::new());
        }
        let found = self.machine.tentatively(|machine| {
            let roots: Vec<Ref> = edges.iter().map(|&id| edge_root(machine, id)).collect();
            if let Some((book, rule)) = Rulebook::of(grammar.tables()).zip(rule) {
                let record = machine.load(&book.rules[rule as usize].image);
                for (slot, &root) in (1..).zip(&roots) {
                    // It has succeeded before. A limit is found below.
                    _ = machine.unify(record.slot(slot), root);
                }
            }
            roots.into_iter().map(|root| machine.tentatively(|machine| labels.of(machine, root))).collect()
        });
        self.machine.checked(Some(()))?;
        Ok(found)
    }

    /// The number of the entry that an edge is. TDL's edges do not record it.
    pub fn entry(&self, id: EdgeId) -> Option<u32> {
        let (tables, edge) = (self.machine.tables(), &self.machine.chart().edges()[id.index()?]);
        if edge.rule.is_some() || Interface::of(tables).is_some() {
            return None;
        }
        tables.lexicon.entries(self.words.get(edge.left as usize)?).nth(edge.tag as usize)
    }

    /// The lexical rules that made a word's entry, in the order in which they applied.
    pub fn lexical_rules<'g>(&self, grammar: &'g Grammar, id: EdgeId) -> Vec<&'g str> {
        self.entry(id).map(|entry| grammar.archive().history.rules_of(entry)).unwrap_or_default()
    }
}
