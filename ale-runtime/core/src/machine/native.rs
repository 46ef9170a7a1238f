//! A grammar's generated code, as the machine finds it.

use super::{Flow, Machine};
use crate::chart::Demands;
use crate::store::{Label, Ref};

/// Generated code that runs a frame.
pub type Resume = fn(&mut Machine, Ref) -> Flow;

/// Gives a bit for some of up to 64 demands on daughters: those that a structure cannot meet, or that a frame makes.
pub type QuickCheck = fn(&mut Machine, Ref) -> u64;

/// Matches a rule that is a structure with its daughters so far, and gives its next daughter or else its mother.
pub type Matcher = fn(&mut Machine, &[Ref]) -> Option<Ref>;

const NO_DEMANDS: Demands = Demands { own: 0, linked: None, beside_empty: &[] };

/// A grammar's generated code. What has none runs on the machine's [`Extension`](super::Extension).
#[derive(Debug)]
pub struct Native {
    /// The function for each label that has one.
    pub(super) code: Vec<Option<Resume>>,
    /// The predicate that each label belongs to.
    owners: Vec<Label>,
    pub(crate) quick_check: QuickCheck,
    demands: Vec<Demands>,
    /// For each rule that is a structure, its matchers with the restricted features and without them.
    pub matchers: &'static [[Option<Matcher>; 2]],
}

impl Native {
    /// No code at all.
    pub fn none() -> &'static Self {
        static NONE: Native =
            Native { code: vec![], owners: vec![], quick_check: |_, _| 0, demands: vec![], matchers: &[] };
        &NONE
    }

    /// The tables for these labels, each with its predicate and its function.
    pub fn new(entries: &[(Label, Label, Resume)], quick_check: QuickCheck, demanding: &[(Label, Demands)]) -> Self {
        let count = entries.iter().map(|(label, ..)| label.index() + 1).max().unwrap_or(0);
        let mut code = vec![None; count];
        let mut owners: Vec<Label> = (0..count as u32).map(Label).collect();
        for &(label, owner, resume) in entries {
            code[label.index()] = Some(resume);
            owners[label.index()] = owner;
        }
        let count = demanding.iter().map(|(label, _)| label.index() + 1).max().unwrap_or(0);
        let mut demands = vec![NO_DEMANDS; count];
        for &(label, demanded) in demanding {
            demands[label.index()] = demanded;
        }
        Self { code, owners, quick_check, demands, matchers: &[] }
    }

    /// The predicate that `label` is part of, as far as generated code knows.
    pub(super) fn owner(&self, label: Label) -> Label {
        self.owners.get(label.index()).copied().unwrap_or(label)
    }

    /// What the part of a rule at `label` demands.
    #[inline]
    pub(crate) fn demands(&self, label: Label) -> Demands {
        self.demands.get(label.index()).copied().unwrap_or(NO_DEMANDS)
    }
}
