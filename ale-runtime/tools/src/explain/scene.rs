//! One derivation with relaxed words, and the values that stand in its way.

use super::probes::ProbedMachine;
use super::replay::Replay;
use super::retrial::{Joint, Skeleton};
use super::values::{Specimen, disagree, lost, value_at};
use ale_core::chart::EdgeId;
use ale_core::machine::Machine;
use ale_core::store::{Cells, Image, Ref};
use std::ops::Range;

/// An edge of a word, or an empty category, with its values.
pub(super) struct WordSpecimen {
    /// Its position among the inquiry's edges.
    pub(super) edge: usize,
    pub(super) id: EdgeId,
    pub(super) span: Range<usize>,
    pub(super) specimen: Specimen,
}

impl WordSpecimen {
    /// Whether it is a word that starts at one of some positions.
    pub(super) fn starts_in(&self, positions: &Range<usize>) -> bool {
        !self.span.is_empty() && positions.contains(&self.span.start)
    }
}

/// A word without some of its values.
pub(super) struct RelaxedWord {
    pub(super) word: usize,
    pub(super) given_up: Vec<usize>,
    pub(super) image: Image,
    /// The first word that is now just like it, which may be itself. Only that one is parsed.
    pub(super) stand_in: usize,
}

/// A value of a word in a skeleton.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct WordValue {
    pub(super) joint: usize,
    pub(super) word: usize,
    pub(super) value: usize,
}

/// A value that is given up.
#[derive(Clone, Copy)]
pub(super) struct Concession {
    pub(super) own: WordValue,
    /// The nearest other word's value that it clashes with, or else an empty category's.
    pub(super) partner: Option<WordValue>,
    /// How many words it clashes with.
    pub(super) opponents: usize,
    /// Whether it is one with an earlier concession, as the case of a noun is with that of its article.
    pub(super) is_echo: bool,
}

/// The values that stand in the way of one derivation.
pub(super) struct Lead {
    pub(super) concessions: Vec<Concession>,
    pub(super) skeleton: Skeleton,
    /// How unlikely it is to be the cause.
    pub(super) cost: u64,
}

impl Lead {
    /// How many different values are given up.
    pub(super) fn size(&self) -> usize {
        self.concessions.iter().filter(|concession| !concession.is_echo).count()
    }

    /// How often another word contradicts one of its values.
    pub(super) fn opponents(&self) -> usize {
        self.concessions.iter().map(|concession| concession.opponents).sum()
    }

    /// Whether `other` gives up the same values of the same words.
    pub(super) fn concedes_as(&self, other: &Self) -> bool {
        let identity = |concession: &Concession| (concession.own.word, concession.own.value);
        self.concessions.iter().map(identity).eq(other.concessions.iter().map(identity))
    }
}

/// A word that a node of the skeleton can be.
#[derive(Clone, Copy)]
struct Casting<'a> {
    joint: usize,
    word: usize,
    given_up: &'a [usize],
    /// An unchanged copy, which takes no part in the derivation.
    original: Ref,
}

/// A derivation whose leaves are in the store.
pub(super) struct Scene<'a> {
    words: &'a [WordSpecimen],
    skeleton: &'a Skeleton,
    /// Where each node of the skeleton is.
    nodes: Vec<Ref>,
    /// In the order of their nodes.
    castings: Vec<Casting<'a>>,
}

impl<'a> Scene<'a> {
    /// Loads the leaves, and gives the replay that builds the rest.
    pub(super) fn set(
        probed: &mut ProbedMachine,
        words: &'a [WordSpecimen],
        skeleton: &'a Skeleton,
        relaxed: &'a [RelaxedWord],
    ) -> (Self, Replay) {
        let empty = |id: EdgeId| words.iter().position(|word| word.id == id);
        let replay = Replay::new(probed, skeleton, &|joint| match *joint {
            Joint::Word(word) => {
                Some(relaxed.iter().find(|it| it.word == word).map_or(&words[word].specimen.image, |it| &it.image))
            }
            Joint::Empty(id) => Some(&words[empty(id)?].specimen.image),
            Joint::Phrase { .. } => None,
        });
        let mut castings = Vec::new();
        for (joint, kind) in skeleton.joints.iter().enumerate() {
            let stand_in = match *kind {
                Joint::Word(word) => Some(word),
                Joint::Empty(id) => empty(id),
                Joint::Phrase { .. } => None,
            };
            let Some(stand_in) = stand_in else { continue };
            let mut alike: Vec<(usize, &[usize])> =
                relaxed.iter().filter(|it| it.stand_in == stand_in).map(|it| (it.word, &it.given_up[..])).collect();
            if alike.is_empty() {
                alike.push((stand_in, &[]));
            }
            for (word, given_up) in alike {
                castings.push(Casting {
                    joint,
                    word,
                    given_up,
                    original: probed.machine.load(&words[word].specimen.image),
                });
            }
        }
        (Self { words, skeleton, nodes: replay.nodes.clone(), castings }, replay)
    }

    /// Where a value is in the derivation.
    pub(super) fn node(&self, value: WordValue) -> Ref {
        value_at(self.nodes[value.joint], value.value)
    }

    /// Where the unchanged copy of a value's word is.
    pub(super) fn original_word(&self, value: WordValue) -> Ref {
        self.castings.iter().find(|it| it.word == value.word).map(|it| it.original).unwrap_or_default()
    }

    /// Where a value is in that.
    pub(super) fn original(&self, value: WordValue) -> Ref {
        value_at(self.original_word(value), value.value)
    }

    /// Once the derivation has been built, the lead that it gives, unless that has no values or more than `most`.
    pub(super) fn lead(&self, machine: &mut Machine, most: usize) -> Option<Lead> {
        let mut cast = Vec::new();
        let mut conceded = Vec::new();
        machine.tentatively(|machine| {
            for rivals in self.castings.chunk_by(|a, b| a.joint == b.joint) {
                let put_back =
                    |machine: &mut Machine, it: &Casting| lost(machine, self.nodes[it.joint], it.original, it.given_up);
                // The last edge is the entry that the lexicon lists first.
                let best =
                    rivals.iter().rev().min_by_key(|it| machine.tentatively(|machine| put_back(machine, it).len()));
                let best = *best.unwrap_or(&rivals[0]);
                conceded.extend(put_back(machine, &best).into_iter().map(|value| WordValue {
                    joint: best.joint,
                    word: best.word,
                    value,
                }));
                cast.push(best);
            }
        });
        let mut lead = Lead { concessions: Vec::new(), skeleton: Skeleton::default(), cost: 0 };
        for own in conceded {
            let is_echo =
                lead.concessions.iter().any(|it| machine.follow(self.node(it.own)) == machine.follow(self.node(own)));
            lead.concessions.push(Concession { own, partner: None, opponents: 0, is_echo });
        }
        if !(1..=most).contains(&lead.size()) {
            return None;
        }
        for concession in &mut lead.concessions {
            let opposed = self.opposed(machine, &cast, concession.own);
            concession.opponents = opposed.iter().filter(|it| !self.words[it.word].span.is_empty()).count();
            concession.partner = opposed.into_iter().min_by_key(|it| self.distance(concession.own, *it));
        }
        lead.skeleton = self.skeleton.clone();
        for Casting { joint, word, .. } in cast.into_iter().filter(|it| !self.words[it.word].span.is_empty()) {
            lead.skeleton.joints[joint] = Joint::Word(word);
        }
        Some(lead)
    }

    /// How far the word of one value is from that of another in the tree. Empty categories are the furthest.
    fn distance(&self, own: WordValue, other: WordValue) -> (bool, usize, usize) {
        let is_empty = self.words[other.word].span.is_empty();
        (is_empty, self.skeleton.common_ancestor(own.joint, other.joint), own.joint.abs_diff(other.joint))
    }

    /// For each other word that has one, the value that `own` has become one with and would have clashed with.
    fn opposed(&self, machine: &mut Machine, cast: &[Casting], own: WordValue) -> Vec<WordValue> {
        let (node, original) = (machine.follow(self.node(own)), self.original(own));
        let mut found = Vec::new();
        for &Casting { joint, word, .. } in cast.iter().filter(|it| it.joint != own.joint) {
            let mut values = (0..self.words[word].specimen.values.len()).map(|value| WordValue { joint, word, value });
            found.extend(
                values.find(|&it| {
                    machine.follow(self.node(it)) == node && disagree(machine, self.original(it), original)
                }),
            );
        }
        found
    }
}
