//! The first stage: looking words up, and applying lexical rules until their affixes are accounted for.

use super::Parsing;
use super::dependencies::keep_supported;
use crate::graph::load_sketch;
use crate::rulebook::{RuleKind, WordForms};
use ale_core::chart::EdgeId;
use ale_core::store::Ref;
use std::ops::Range;

/// The outcome of the first stage.
pub(super) struct FoundWords {
    /// The edges that phrasal rules can take.
    pub(super) finished: Vec<WordEdge>,
    /// The positions that no entry covers.
    pub(super) unknown: Vec<usize>,
}

/// An entry, or what lexical rules have made of it.
#[derive(Clone)]
pub(super) struct WordEdge {
    pub(super) span: Range<usize>,
    pub(super) root: Ref,
    pub(super) rule: Option<u32>,
    /// Its name in the chart.
    pub(super) id: EdgeId,
    /// How it is spelt so far, as a form of its last word's analysis. It is finished at form 0.
    form: usize,
    /// The rules and forms of its affixes.
    affixes: Vec<(u32, usize)>,
}

impl Parsing<'_> {
    pub(super) fn find_words(&mut self, words: &[String]) -> Option<FoundWords> {
        let mut analyses = Vec::new();
        let mut entries = Vec::new();
        for (last, word) in words.iter().enumerate() {
            let book = self.book;
            let analysis = book.morphology.analyse(word, |bytes| {
                self.machine.hold(bytes);
                self.count_attempt(None)
            })?;
            self.look_up(&words[..=last], &analysis, &mut entries)?;
            analyses.push(analysis);
        }
        let mut is_covered = vec![false; words.len()];
        for entry in &entries {
            is_covered[entry.span.clone()].fill(true);
        }
        let unknown: Vec<usize> = (0..words.len()).filter(|&position| !is_covered[position]).collect();
        if !unknown.is_empty() {
            return Some(FoundWords { finished: Vec::new(), unknown });
        }
        if self.book.dependencies_come_first {
            keep_supported(self.machine, &self.book.dependencies, &mut entries);
        }
        let mut finished = self.apply_lexical_rules(entries, &analyses)?;
        if !self.book.dependencies_come_first {
            keep_supported(self.machine, &self.book.dependencies, &mut finished);
        }
        for word in &finished {
            self.machine.chart_mut().edge_mut(word.id).retracted = false;
        }
        Some(FoundWords { finished, unknown })
    }

    /// Adds the entries that end in a form of the last of `words`.
    fn look_up(&mut self, words: &[String], analysis: &WordForms, found: &mut Vec<WordEdge>) -> Option<()> {
        let lexicon = self.machine.tables().lexicon.clone();
        let end = words.len();
        for start in end.saturating_sub(self.book.longest_entry)..end {
            let earlier: String = words[start..end - 1].iter().flat_map(|word| [word, " "]).collect();
            for (form, last) in analysis.forms.iter().enumerate() {
                for entry in lexicon.entries(&format!("{earlier}{}", last.text)).rev() {
                    self.count_attempt(None)?;
                    let Some(root) = self.kept(|parsing| load_sketch(parsing.machine, entry)) else { continue };
                    let id = self.record_word(start..end, root, None, &[])?;
                    found.push(WordEdge { span: start..end, root, rule: None, id, form, affixes: Vec::new() });
                }
            }
        }
        Some(())
    }

    fn record_word(
        &mut self,
        span: Range<usize>,
        root: Ref,
        rule: Option<u32>,
        daughters: &[EdgeId],
    ) -> Option<EdgeId> {
        self.check_edge_count(self.machine.chart().edges().len())?;
        let chart = self.machine.chart_mut();
        let id = chart.record(span, root, rule, daughters);
        // Only finished words are listed among the chart's edges.
        chart.edge_mut(id).retracted = true;
        Some(id)
    }

    /// The finished words that come of some entries.
    fn apply_lexical_rules(&mut self, mut words: Vec<WordEdge>, analyses: &[WordForms]) -> Option<Vec<WordEdge>> {
        let lexical = self.rules_of(&[RuleKind::Lexical]);
        let mut next = 0;
        while let Some(word) = words.get(next).cloned() {
            next += 1;
            let check = self.parser.checker.vector(self.machine, word.root);
            let inflections = &analyses[word.span.end - 1].forms[word.form].inflections;
            // An affix that leaves the spelling as it is could otherwise apply for ever.
            let can_take = |affix: &(u32, usize)| {
                word.affixes.len() < self.book.morphology.most_affixes && !word.affixes.contains(affix)
            };
            let affixes = inflections.iter().map(|inflection| (inflection.rule, inflection.result)).filter(can_take);
            let steps: Vec<(u32, usize)> = lexical.iter().map(|&rule| (rule, word.form)).chain(affixes).collect();
            for (number, form) in steps {
                if !self.parser.facts[number as usize].key_check.may_unify(&check) {
                    continue;
                }
                self.count_attempt(Some(number))?;
                let rule = &self.book.rules[number as usize];
                let applied = self.kept(|parsing| parsing.book.mother(parsing.machine, number, &[word.root]));
                let Some(root) = applied else { continue };
                let id = self.record_word(word.span.clone(), root, Some(number), &[word.id])?;
                let mut derived = WordEdge { root, rule: Some(number), id, form, ..word.clone() };
                if rule.kind == RuleKind::Affixing {
                    derived.affixes.push((number, form));
                }
                words.push(derived);
            }
        }
        words.retain(|word| word.form == 0);
        Some(words)
    }
}
