//! Which lexical rules made each entry of the lexicon.

use ale_core::codec;
use ale_syntax::Name;

/// The lexical rules of every entry. Entries that were made in the same way share one chain of links.
#[derive(Clone, Debug, Default)]
pub struct LexicalHistory {
    links: Vec<RuleLink>,
    /// For each entry, the number of its last link, counting from 1. It is 0 or missing for a declared entry.
    last_links: Vec<u32>,
}
codec!(struct LexicalHistory { links, last_links });

#[derive(Clone, Debug, PartialEq)]
struct RuleLink {
    /// The number of the link before it, or 0.
    previous: u32,
    rule: Name,
}
codec!(struct RuleLink { previous, rule });

impl LexicalHistory {
    fn last_link(&self, entry: u32) -> u32 {
        self.last_links.get(entry as usize).copied().unwrap_or_default()
    }

    /// The rules that made an entry, in the order in which they applied.
    pub fn rules_of(&self, entry: u32) -> Vec<&str> {
        let mut rules = Vec::new();
        let mut number = self.last_link(entry);
        while let Some(link) = number.checked_sub(1).map(|index| &self.links[index as usize]) {
            rules.push(&*link.rule);
            number = link.previous;
        }
        rules.reverse();
        rules
    }

    /// Forgets all entries but the `kept`, which are numbered anew.
    pub fn retain(&mut self, kept: impl Iterator<Item = u32>) {
        self.last_links = kept.map(|entry| self.last_link(entry)).collect();
    }

    /// Adds the entries from the number `first` on, as their closures made them.
    #[cfg(feature = "prolog")]
    pub fn add(&mut self, first: usize, steps: &[ale_eval::LexicalStep], program: &ale_ir::program::Program) {
        // The links of the latest entry.
        let mut chain: Vec<u32> = Vec::new();
        for (entry, step) in (first..).zip(steps) {
            let Some(rule) = step.rule else { continue };
            chain.truncate(step.depth - 1);
            let previous = chain.last().copied().unwrap_or_default();
            let link = RuleLink { previous, rule: program.predicates[rule.index()].name.clone() };
            let later = &self.links[previous as usize..];
            let index = later.iter().position(|known| *known == link).unwrap_or(later.len()) + previous as usize;
            if index == self.links.len() {
                self.links.push(link);
            }
            chain.push(index as u32 + 1);
            self.last_links.resize(entry, 0);
            self.last_links.push(index as u32 + 1);
        }
    }
}
