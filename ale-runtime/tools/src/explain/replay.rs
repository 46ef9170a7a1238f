//! Building one derivation again with nothing copied, so that each value of each word can be followed to the end.

use super::clash::{locate, main_path};
use super::probes::{Probe, ProbedMachine, Site};
use super::retrial::{Joint, Skeleton};
use super::values::disagree;
use crate::observe::{is_waking_site, pass_waking};
use ale_api::Error;
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Image, Ref};
use ale_eval::{Observer, SCRATCH};
use ale_forest::Rulebook;
use std::sync::Arc;

// What is known of the present branch is kept in the store, where backtracking restores it.
const APPLIED: u32 = 0;
const TAKEN: u32 = 1;
const STAGE_SITE: u32 = 2;
const LATEST_SITE: u32 = 3;
const HAS_MET: u32 = 4;
const STATE_CELLS: usize = 5;

/// How many of the ways to build one derivation are looked at.
const MOST_SOLUTIONS: usize = 32;

/// A rule on its nodes.
struct Application {
    /// The rule and the position of its mother in the skeleton; `None` for the root.
    phrase: Option<(u32, usize)>,
    daughters: Vec<Ref>,
    mother: Ref,
}

/// A value that has been given up, whose fate is to be told.
#[derive(Clone, Copy)]
pub(super) struct Quarry {
    pub(super) node: Ref,
    /// What it was.
    pub(super) original: Ref,
    /// The other word's value that it meets.
    pub(super) partner: Option<Ref>,
}

/// Where a quarry got a value that it could not have had.
#[derive(Clone, Default)]
pub(super) struct Meeting {
    /// The position of the mother in the skeleton; `None` for the root.
    pub(super) joint: Option<usize>,
    /// How many daughters the rule had taken.
    pub(super) taken: usize,
    /// The sites of the daughter, goal or mother, and of the step in that. A TDL rule has none.
    pub(super) sites: Option<[usize; 2]>,
    /// The daughter and the path at which the quarry was, and then its partner.
    pub(super) places: [Option<(usize, Vec<String>)>; 2],
}

/// A derivation in the store.
pub(super) struct Replay {
    /// Where each node of the skeleton is.
    pub(super) nodes: Vec<Ref>,
    pub(super) quarry: Option<Quarry>,
    applications: Vec<Application>,
    sites: Arc<[Site]>,
    state: Ref,
    meeting: Meeting,
}

/// What is called for each way of building a derivation, while it returns true.
type Visit<'a> = &'a mut dyn FnMut(&mut Machine) -> bool;

impl Replay {
    /// Loads the leaves of a skeleton, whose images `leaf` gives.
    pub(super) fn new<'a>(
        probed: &mut ProbedMachine,
        skeleton: &Skeleton,
        leaf: &dyn Fn(&Joint) -> Option<&'a Image>,
    ) -> Self {
        let machine = &mut probed.machine;
        let (mut nodes, mut applications) = (Vec::new(), Vec::new());
        for (position, joint) in skeleton.joints.iter().enumerate() {
            let node = match leaf(joint) {
                Some(image) => machine.load(image),
                None => machine.build([Cell::BOT]),
            };
            if let Joint::Phrase { rule, daughters } = joint {
                let daughters = daughters.iter().map(|&daughter| nodes[daughter]).collect();
                applications.push(Application { phrase: Some((*rule, position)), daughters, mother: node });
            }
            nodes.push(node);
        }
        if probed.has_root || Rulebook::of(machine.tables()).is_some() {
            let daughters = nodes[nodes.len() - 1..].to_vec();
            applications.push(Application { phrase: None, daughters, mother: machine.build([Cell::BOT]) });
        }
        let state = machine.build([Cell::count(0); STATE_CELLS]);
        Self { nodes, quarry: None, applications, sites: probed.sites.clone(), state, meeting: Meeting::default() }
    }

    /// Applies the rules and then the root. Gives what became of the quarry in the last way that was visited.
    pub(super) fn run(mut self, probed: &mut ProbedMachine, visit: Visit) -> Result<Meeting, Error> {
        let machine = &mut probed.machine;
        let tables = machine.tables().clone();
        if let Some(book) = Rulebook::of(&tables) {
            self.unify_structures(machine, book, visit);
            return Ok(self.meeting);
        }
        let mut first = machine.solved();
        for application in self.applications.iter().rev() {
            let start = application.phrase.map_or(SCRATCH, |(rule, _)| tables.rules[rule as usize].start);
            first = machine.frame(start, [first]);
        }
        let mark = machine.mark();
        let (replay, outcome) = ale_eval::observed(machine, self, |machine| {
            let mut next = Some(first);
            for _ in 0..MOST_SOLUTIONS {
                if !machine.run(next.take())? || !visit(machine) {
                    break;
                }
            }
            Ok::<(), Error>(())
        });
        machine.restore(mark);
        outcome.map(|()| replay.meeting)
    }

    /// [`Replay::run`] for rules that are structures. The root is each start symbol in turn.
    fn unify_structures(&mut self, machine: &mut Machine, book: &Rulebook, visit: Visit) -> Option<()> {
        while let Application { phrase: Some((rule, _)), mother, .. } = self.applications[self.get(machine, APPLIED)] {
            let loaded = machine.load(&book.rules[rule as usize].image);
            self.take_daughters(machine, loaded.slot(1))?;
            machine.bind(machine.follow(mother), loaded.slot(0).cell());
            self.advance(machine);
        }
        book.roots.iter().try_for_each(|root| {
            machine.tentatively(|machine| {
                let root = machine.load(root);
                (self.take_daughters(machine, root).is_none() || visit(machine)).then_some(())
            })
        })
    }

    /// Unifies the present application's daughters with the cells from `first` on.
    fn take_daughters(&mut self, machine: &mut Machine, first: Ref) -> Option<()> {
        for position in 0..self.applications[self.get(machine, APPLIED)].daughters.len() {
            self.take_daughter(machine, first.plus(position as u32))?;
            self.check(machine, None);
        }
        Some(())
    }

    fn get(&self, machine: &Machine, field: u32) -> usize {
        machine.get(self.state.plus(field)).as_count() as usize
    }

    fn put(&self, machine: &mut Machine, field: u32, value: usize) {
        let place = self.state.plus(field);
        machine.set(place, machine.get(place), Cell::count(value as u32));
    }

    fn advance(&self, machine: &mut Machine) {
        self.put(machine, APPLIED, self.get(machine, APPLIED) + 1);
        self.put(machine, TAKEN, 0);
    }

    /// The quarry, while it has not met its clash.
    fn at_large(&self, machine: &Machine) -> Option<Quarry> {
        self.quarry.filter(|_| self.get(machine, HAS_MET) == 0)
    }

    /// Unifies `place` with the present application's next daughter.
    fn take_daughter(&mut self, machine: &mut Machine, place: Ref) -> Option<()> {
        let taken = self.get(machine, TAKEN);
        let daughters = &self.applications[self.get(machine, APPLIED)].daughters;
        if let Some(quarry) = self.at_large(machine).filter(|_| taken == 0) {
            self.meeting.places = [Some(quarry.node), quarry.partner].map(|node| {
                let (daughter, _) = locate(machine, daughters, node?)?;
                Some((daughter, main_path(machine, daughters[daughter - 1], node?)?))
            });
        }
        self.put(machine, TAKEN, taken + 1);
        machine.unify(place, *daughters.get(taken)?)
    }

    /// Notes the meeting if the latest step has brought it about.
    fn check(&mut self, machine: &mut Machine, sites: Option<[usize; 2]>) {
        if self.at_large(machine).is_some_and(|quarry| disagree(machine, quarry.node, quarry.original)) {
            self.put(machine, HAS_MET, 1);
            let phrase = self.applications[self.get(machine, APPLIED)].phrase;
            self.meeting.joint = phrase.map(|(_, joint)| joint);
            self.meeting.taken = self.get(machine, TAKEN);
            self.meeting.sites = sites;
        }
    }
}

impl Observer for Replay {
    fn notice(&mut self, machine: &mut Machine, site: usize, args: &[Ref]) -> Option<()> {
        if is_waking_site(site) {
            return pass_waking(machine, site, args);
        }
        let probe = self.sites[site].probe;
        self.check(machine, Some([STAGE_SITE, LATEST_SITE].map(|field| self.get(machine, field))));
        self.put(machine, LATEST_SITE, site);
        match probe {
            Probe::Daughter => {
                self.put(machine, STAGE_SITE, site);
                return self.take_daughter(machine, args[0]);
            }
            Probe::Goal | Probe::Mother => self.put(machine, STAGE_SITE, site),
            Probe::Done => {
                let application = &self.applications[self.get(machine, APPLIED)];
                (application.daughters.len() == self.get(machine, TAKEN)).then_some(())?;
                machine.bind(machine.follow(application.mother), args[0].cell());
                self.advance(machine);
            }
            Probe::Add(_) | Probe::Unify | Probe::Test | Probe::Mute(_) => {}
        }
        Some(())
    }
}
