//! The clauses of dynamic predicates, indexed by their first argument.
//!
//! A clock ticks at each change. A clause's place is the time at which it was asserted, negated for `asserta/1`, so
//! places sort in the order of the clauses, and a call that started at some time sees no place beyond it.

use super::Functor;
use super::support::shape;
use ale_core::store::{Cell, Cells, Image, Located, Ref, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Included};

pub(super) type Time = i64;
pub(super) type Place = i64;
/// A summary of a first argument. Arguments with different ones cannot unify.
pub(super) type Key = Option<(Cell, u32)>;

/// The key of the head whose `arity` arguments start at `first`.
pub(super) fn key<C: Cells + ?Sized>(cells: &C, arity: u32, first: Ref) -> Key {
    let Located { address: at, cell } = (arity > 0).then(|| cells.follow(first))?;
    match shape(cells.value(at)) {
        Some(((name, arity), _)) => Some((Cell::atom(name), arity)),
        None => (!cell.is_node()).then_some((cell, 0)),
    }
}

#[derive(Debug)]
struct Clause {
    /// Its roots are the head and the body.
    image: Image,
    key: Key,
}

impl Clause {
    fn bytes(&self) -> usize {
        /// The entries in two half-full trees, and the allocator's header.
        const OVERHEAD: usize = 160;
        size_of_val(&*self.image.cells) + OVERHEAD
    }
}

#[derive(Debug, Default)]
pub(super) struct Procedure {
    clauses: BTreeMap<Place, Clause>,
    index: BTreeSet<(Key, Place)>,
    /// Erased clauses that an unfinished call may still see, with the time of erasure.
    erased: BTreeMap<Place, (Clause, Time)>,
    last_erasure: Time,
    /// If calls may be unfinished: the lowest level of their choice points, and when the newest started.
    readers: Option<(usize, Time)>,
}

impl Procedure {
    /// The first clause after `place` that may match `key`, for a call that started at `started`.
    fn after(&self, place: Place, key: Key, started: Time) -> Option<Place> {
        if place >= started {
            return None;
        }
        let keyed = |key| self.index.range((key, place + 1)..=(key, started)).next().map(|entry| entry.1);
        let live = match key {
            None => self.clauses.range(place + 1..=started).next().map(|entry| *entry.0),
            Some(_) => keyed(key).into_iter().chain(keyed(None)).min(),
        };
        if self.last_erasure <= started {
            return live;
        }
        let mut erased = self.erased.range((Excluded(place), Included(live.unwrap_or(started))));
        erased.find(|(_, (_, time))| *time > started).map(|entry| *entry.0).or(live)
    }

    pub(super) fn image(&self, place: Place) -> Option<&Image> {
        self.clauses.get(&place).or_else(|| Some(&self.erased.get(&place)?.0)).map(|clause| &clause.image)
    }

    /// The next clause after `place`, for which the call is about to make the choice point above `level` others.
    pub(super) fn advance(&mut self, place: Place, key: Key, started: Time, level: usize) -> Option<Place> {
        let next = self.after(place, key, started)?;
        let (lowest, newest) = self.readers.unwrap_or((level, started));
        self.readers = Some((lowest.min(level), newest.max(started)));
        Some(next)
    }

    /// Frees the erased clauses if `level` choice points are too few for any call to be unfinished. Gives their size.
    fn sweep(&mut self, level: usize) -> usize {
        if self.readers.take_if(|readers| level <= readers.0).is_none() {
            return 0;
        }
        std::mem::take(&mut self.erased).values().map(|entry| entry.0.bytes()).sum()
    }
}

#[derive(Debug, Default)]
pub(super) struct Database {
    procedures: BTreeMap<Functor, Procedure>,
    clock: Time,
    /// When the present input started.
    input_started: Time,
    bytes: usize,
}

impl Database {
    /// The database that [`Database::images`] describes.
    pub(super) fn new(images: &[Image]) -> Self {
        let mut database = Self::default();
        for image in images {
            let cells = &*image.cells;
            match (shape(cells.value(Ref::at(0))), cells.value(Ref::at(1))) {
                (Some(((name, _), _)), Value::Int(arity)) => database.declare((name, arity as u32)),
                _ => database.add(image.clone(), true),
            }
        }
        database.start_input();
        database
    }

    /// Each predicate as its name and arity, then each of its clauses as its head and body.
    pub(super) fn images(&self) -> Vec<Image> {
        let mut images = Vec::new();
        for (&(name, arity), procedure) in &self.procedures {
            images.push(Image { cells: vec![Cell::atom(name), Cell::count(arity)] });
            images.extend(procedure.clauses.values().map(|clause| clause.image.clone()));
        }
        images
    }

    pub(super) fn start_input(&mut self) {
        self.bytes -= self.procedures.values_mut().map(|procedure| procedure.sweep(0)).sum::<usize>();
        self.input_started = self.clock;
    }

    /// Erases the clauses that the present input has asserted.
    pub(super) fn forget_input(&mut self) {
        let started = self.input_started;
        self.start_input();
        for procedure in self.procedures.values_mut() {
            procedure.index.retain(|entry| entry.1.abs() <= started);
            procedure.clauses.retain(|place, clause| {
                self.bytes -= if place.abs() > started { clause.bytes() } else { 0 };
                place.abs() <= started
            });
        }
    }

    /// The memory that the clauses take.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn functors(&self) -> impl Iterator<Item = Functor> {
        self.procedures.iter().filter(|entry| !entry.1.clauses.is_empty()).map(|entry| *entry.0)
    }

    pub(super) fn procedure(&mut self, functor: Functor) -> Option<&mut Procedure> {
        self.procedures.get_mut(&functor)
    }

    pub(super) fn declare(&mut self, functor: Functor) {
        self.procedures.entry(functor).or_default();
    }

    /// Starts a call above `level` choice points. Gives the time, and the first clause that may match `key`.
    pub(super) fn first(&mut self, functor: Functor, key: Key, level: usize) -> Option<(Time, Place)> {
        let procedure = self.procedures.get_mut(&functor)?;
        self.bytes -= procedure.sweep(level);
        Some((self.clock, procedure.after(Place::MIN, key, self.clock)?))
    }

    pub(super) fn add(&mut self, image: Image, at_end: bool) {
        let Some((functor, first)) = shape(image.cells.value(Ref::at(0))) else { return };
        let clause = Clause { key: key(&*image.cells, functor.1, first), image };
        self.clock += 1;
        self.bytes += clause.bytes();
        let place = if at_end { self.clock } else { -self.clock };
        let procedure = self.procedures.entry(functor).or_default();
        procedure.index.insert((clause.key, place));
        procedure.clauses.insert(place, clause);
    }

    pub(super) fn erase(&mut self, functor: Functor, place: Place) {
        let Some(procedure) = self.procedures.get_mut(&functor) else { return };
        let Some(clause) = procedure.clauses.remove(&place) else { return };
        procedure.index.remove(&(clause.key, place));
        self.clock += 1;
        if procedure.readers.is_some_and(|(_, newest)| place.abs() <= newest) {
            procedure.last_erasure = self.clock;
            procedure.erased.insert(place, (clause, self.clock));
        } else {
            self.bytes -= clause.bytes();
        }
    }
}
