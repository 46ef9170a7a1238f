//! A grammar's generated code, as the machine finds it.

use super::{Flow, Machine};
use crate::store::{Label, Ref};
use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::LazyLock;

/// Generated code that runs a frame.
pub type Resume = fn(&mut Machine, Ref) -> Flow;

/// Gives a bit for some of up to 64 demands on daughters: those that a structure cannot meet, or that a frame makes.
pub type QuickCheck = fn(&mut Machine, Ref) -> u64;

/// What a part of a rule demands, as bits of the quick check.
#[derive(Clone, Copy, Debug)]
pub struct Demands {
    /// Of the daughter that it takes.
    pub own: u64,
    /// Gives what else a frame that waits for that daughter demands, because of the daughters that it has.
    pub linked: Option<QuickCheck>,
    /// Of the first daughter, for each empty category that it can take as the second.
    pub beside_empty: &'static [u64],
}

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
    /// The code for rules that are structures, which a layer above knows. It is a table of functions, and never changes.
    pub rule_code: AssertUnwindSafe<&'static (dyn Any + Send + Sync)>,
}

impl Native {
    /// No code at all.
    pub fn none() -> &'static Self {
        static NONE: LazyLock<Native> = LazyLock::new(|| Native::new(&[], |_, _| 0, &[]));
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
        Self { code, owners, quick_check, demands, rule_code: AssertUnwindSafe(&()) }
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
