//! The second stage: every phrase, without the restricted features, packed into the most general of its span.
//!
//! Spans are filled from short to long, so a phrase is packed before any longer one is built on it. A rule takes its key
//! daughter first, then those to the right, then those to the left. One that is waiting keeps no structure, only its
//! daughters and the quick check of the next: nearly all fail that, and the rest are unified again.

use super::words::WordEdge;
use super::{ForestParser, Parsing};
use crate::graph::CheckVector;
use crate::packed::{Making, PackedForest, PackedPhrase, PhraseId};
use crate::rulebook::RuleKind;
use ale_core::store::Ref;
use std::ops::Range;

/// The most general structure of a phrase, which is that of its first making.
#[derive(Clone, Copy)]
struct Representative {
    root: Ref,
    /// The rule that made it.
    rule: Option<u32>,
}

/// A rule that has some of its daughters.
struct WaitingRule {
    rule: u32,
    /// The position of the first of them.
    first: usize,
    daughters: Vec<PhraseId>,
    /// What it demands of the next.
    check: CheckVector,
}

/// All that covers one span.
#[derive(Default)]
struct SpanContents {
    phrases: Vec<PhraseId>,
    /// The quick check of each phrase, apart from the rest so that scanning them is fast.
    checks: Vec<CheckVector>,
    /// How many of the phrases have been tried as key daughters, and so can no longer be packed into others.
    used: usize,
    waiting_for_right: Vec<WaitingRule>,
    waiting_for_left: Vec<WaitingRule>,
}

impl SpanContents {
    fn is_empty(&self) -> bool {
        self.phrases.is_empty() && self.waiting_for_right.is_empty() && self.waiting_for_left.is_empty()
    }
}

/// The forest so far.
#[derive(Default)]
struct Growth {
    forest: PackedForest,
    /// That of each phrase.
    representatives: Vec<Representative>,
    /// How many makings the phrases have.
    size: usize,
    /// How many words the sentence has.
    length: usize,
    /// The structures that a rule is being given.
    daughters: Vec<Ref>,
}

impl Growth {
    /// Whether a making is built on `phrase` by rules with one daughter.
    fn is_built_on(&self, making: &Making, phrase: PhraseId) -> bool {
        let only_daughter = |making: &Making| match self.forest.daughters_of(making) {
            &[daughter] => Some(daughter),
            _ => None,
        };
        let mut seen = Vec::new();
        let mut pending: Vec<PhraseId> = only_daughter(making).into_iter().collect();
        while let Some(below) = pending.pop() {
            if below == phrase {
                return true;
            }
            if !seen.contains(&below) {
                seen.push(below);
                pending.extend(self.forest.phrases[below].makings.iter().filter_map(only_daughter));
            }
        }
        false
    }
}

/// The span that is being filled.
struct OpenSpan<'a> {
    span: Range<usize>,
    contents: SpanContents,
    growth: &'a mut Growth,
}

impl Parsing<'_> {
    pub(super) fn grow_forest(&mut self, words: &[WordEdge], length: usize) -> Option<PackedForest> {
        let rules = self.rules_of(&[RuleKind::Phrasal, RuleKind::Spanning]);
        let mut growth = Growth { length, ..Growth::default() };
        // For each start, the spans that hold anything, by their ends.
        let mut filled: Vec<Vec<(usize, SpanContents)>> = (0..length).map(|_| Vec::new()).collect();
        let mut words: Vec<&WordEdge> = words.iter().collect();
        words.sort_by_key(|word| (word.span.end, std::cmp::Reverse(word.span.start)));
        let mut words = words.into_iter().peekable();
        for end in 1..=length {
            for start in (0..end).rev() {
                self.count_attempt(None)?;
                let mut open = OpenSpan { span: start..end, contents: SpanContents::default(), growth: &mut growth };
                while let Some(word) = words.next_if(|word| word.span == open.span) {
                    self.add_word(&mut open, word)?;
                }
                for (middle, left) in &filled[start] {
                    if let Some((_, right)) = filled[*middle].last().filter(|(own_end, _)| *own_end == end) {
                        self.combine(&mut open, &left.waiting_for_right, right)?;
                        self.combine(&mut open, &right.waiting_for_left, left)?;
                    }
                }
                self.start_rules(&mut open, &rules)?;
                if !open.contents.is_empty() {
                    filled[start].push((end, open.contents));
                }
            }
        }
        let Growth { mut forest, representatives, .. } = growth;
        for (id, (phrase, representative)) in forest.phrases.iter().zip(representatives).enumerate() {
            if phrase.span.len() == length && !phrase.makings.is_empty() && self.is_root(representative.root) {
                forest.tops.push(id);
            }
        }
        Some(forest)
    }

    fn add_word(&mut self, open: &mut OpenSpan, word: &WordEdge) -> Option<()> {
        let top = self.machine.top();
        self.parser.copier.start(top, Ref::at(0));
        let root = self.parser.copier.copy(self.machine, word.root, &self.parser.restrictor)?;
        self.parser.copier.settle(self.machine);
        self.pack(open, root, word.rule, Making::Given(word.id.index()? as u32), top)
    }

    /// The position of the daughter that a rule takes after `count` from position `first` on, if it has another.
    fn next_position(&self, rule: u32, first: usize, count: usize) -> Option<usize> {
        if first + count < self.book.rules[rule as usize].arity() { Some(first + count) } else { first.checked_sub(1) }
    }

    /// Whether a rule can have daughters from position `first` on over a span, given the words on either side.
    fn has_room(&self, rule: u32, first: usize, count: usize, open: &OpenSpan) -> bool {
        let (span, length) = (&open.span, open.growth.length);
        let rule = &self.book.rules[rule as usize];
        let to_come = rule.arity() - first - count;
        let reaches_the_ends = (first > 0 || span.start == 0) && (to_come > 0 || span.end == length);
        span.start >= first && span.end + to_come <= length && (rule.kind != RuleKind::Spanning || reaches_the_ends)
    }

    /// The static rule filter: whether anything that `maker` makes can be a rule's daughter.
    #[inline]
    fn takes(&mut self, rule: u32, position: usize, maker: Option<u32>) -> bool {
        let Some(maker) = maker else { return true };
        let facts = &mut self.parser.facts;
        let index = position * facts.len() + maker as usize;
        facts[rule as usize].takes[index].unwrap_or_else(|| {
            let unifies = self.machine.tentatively(|machine| {
                let [above, below] = [rule, maker].map(|rule| machine.load(&facts[rule as usize].restricted.image));
                machine.unify(above.slot(position as u32 + 1), below.slot(0)).is_some()
            });
            // A failure by a limit says nothing about the next sentence.
            facts[rule as usize].takes[index] = (!self.machine.has_woken()).then_some(unifies);
            unifies
        })
    }

    /// Gives each waiting rule each phrase of the neighbouring span.
    fn combine(&mut self, open: &mut OpenSpan, rules: &[WaitingRule], neighbour: &SpanContents) -> Option<()> {
        for waiting in rules {
            let count = waiting.daughters.len();
            let Some(position) = self.next_position(waiting.rule, waiting.first, count) else { continue };
            let first = position.min(waiting.first);
            if !self.has_room(waiting.rule, first, count + 1, open) {
                continue;
            }
            for (check, &phrase) in neighbour.checks.iter().zip(&neighbour.phrases) {
                if waiting.check.may_unify(check)
                    && self.takes(waiting.rule, position, open.growth.representatives[phrase].rule)
                {
                    let mut daughters = waiting.daughters.clone();
                    daughters.insert(position - first, phrase);
                    self.apply(open, waiting.rule, first, daughters)?;
                }
            }
        }
        Some(())
    }

    /// Tries each phrase of the span as the key daughter of every rule, those that this makes included.
    fn start_rules(&mut self, open: &mut OpenSpan, rules: &[u32]) -> Option<()> {
        while let Some(&phrase) = open.contents.phrases.get(open.contents.used) {
            let check = open.contents.checks[open.contents.used].clone();
            open.contents.used += 1;
            for &rule in rules {
                let key = self.book.rules[rule as usize].key;
                if self.parser.facts[rule as usize].key_check.may_unify(&check)
                    && self.has_room(rule, key, 1, open)
                    && self.takes(rule, key, open.growth.representatives[phrase].rule)
                {
                    self.apply(open, rule, key, vec![phrase])?;
                }
            }
        }
        Some(())
    }

    /// Unifies a rule with its daughters from position `first` on, and adds its mother or makes it wait for more.
    fn apply(&mut self, open: &mut OpenSpan, rule: u32, first: usize, daughters: Vec<PhraseId>) -> Option<()> {
        self.count_attempt(Some(rule))?;
        let top = self.machine.top();
        let mark = self.machine.mark();
        let facts = &self.parser.facts[rule as usize];
        let Growth { representatives, daughters: roots, .. } = &mut *open.growth;
        let matched = facts.restricted.matching_order().take(daughters.len());
        roots.clear();
        roots.extend(matched.map(|position| representatives[daughters[position - first]].root));
        let Some(next) = facts.restricted.apply(self.machine, facts.matcher, roots) else {
            self.machine.restore(mark);
            return Some(());
        };
        if let Some(position) = self.next_position(rule, first, daughters.len()) {
            let check = self.parser.checker.vector(self.machine, next);
            self.machine.restore(mark);
            self.machine.hold(size_of::<WaitingRule>());
            let SpanContents { waiting_for_left, waiting_for_right, .. } = &mut open.contents;
            let list = if position < first { waiting_for_left } else { waiting_for_right };
            list.push(WaitingRule { rule, first, daughters, check });
            return Some(());
        }
        self.parser.copier.start(top, top);
        let copy = self.parser.copier.copy(self.machine, next, &self.parser.restrictor);
        self.machine.restore(mark);
        let Some(root) = copy else { return Some(()) };
        self.parser.copier.settle(self.machine);
        let making = open.growth.forest.making(rule, daughters.into_iter());
        self.pack(open, root, Some(rule), making, top)
    }

    /// Adds a new structure, whose own cells are those from `start` on, to a phrase that subsumes it. Otherwise it is a new
    /// one, and takes over the unused phrases that it subsumes.
    fn pack(&mut self, open: &mut OpenSpan, root: Ref, rule: Option<u32>, making: Making, start: Ref) -> Option<()> {
        let (growth, contents) = (&mut *open.growth, &mut open.contents);
        self.check_edge_count(growth.size)?;
        growth.size += 1;
        self.machine.hold(size_of::<PackedPhrase>() + PackedForest::BYTES_PER_MAKING);
        let ForestParser { checker, comparer, restrictor, .. } = &mut *self.parser;
        let check = checker.vector(self.machine, root);
        for (own, &rival) in contents.checks.iter().zip(&contents.phrases).rev() {
            if own.may_subsume(&check)
                && comparer.subsumes(self.machine, [growth.representatives[rival].root, root], restrictor)
                // Packing a phrase into its own daughter would make the forest a cycle.
                && !growth.is_built_on(&making, rival)
            {
                growth.forest.phrases[rival].makings.push(making);
                self.machine.discard_from(start);
                return Some(());
            }
        }
        let mut makings = vec![making];
        for index in (contents.used..contents.phrases.len()).rev() {
            let rival = contents.phrases[index];
            if check.may_subsume(&contents.checks[index])
                && comparer.subsumes(self.machine, [root, growth.representatives[rival].root], restrictor)
            {
                makings.append(&mut growth.forest.phrases[rival].makings);
                contents.phrases.remove(index);
                contents.checks.remove(index);
            }
        }
        contents.phrases.push(growth.forest.add(open.span.clone(), makings));
        contents.checks.push(check);
        growth.representatives.push(Representative { root, rule });
        Some(())
    }
}
