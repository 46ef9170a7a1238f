//! What pictures say of an edge besides its rule and its type.

use super::Chart;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::interface::Interface;
use ale_core::chart::EdgeId;
use ale_forest::edge_root;

#[doc(hidden)]
impl Chart<'_> {
    /// The label that `grammar`, which is the chart's, gives to an edge.
    pub fn label(&mut self, grammar: &Grammar, id: EdgeId) -> Result<Option<String>, Error> {
        let labels = &grammar.archive().labels;
        if labels.plain.is_empty() {
            return Ok(None);
        } else if let Some(Some(known)) = id.index().and_then(|index| self.labels.get(index)) {
            return Ok(Some(known.clone()));
        }
        let label = self.machine.tentatively(|machine| {
            let root = edge_root(machine, id);
            labels.of(machine, root)
        });
        self.machine.checked(Some(()))?;
        if let Some(index) = id.index() {
            self.labels.resize(self.machine.chart().edges().len(), None);
            self.labels[index].clone_from(&label);
        }
        Ok(label)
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
