//! The clauses of dynamic predicates, indexed by their first argument.
//!
//! A clock ticks at each change. A clause's place is the time at which it was asserted, negated for `asserta/1`, so
//! places sort in the order of the clauses, and a call that started at some time sees no place beyond it.

use super::Indicator;
use super::support::{TermShape, shape};
use ale_core::store::{Atom, Cell, Cells, Image, Located, Ref, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{Excluded, Included};

pub(super) type DatabaseTime = i64;
pub(super) type ClausePlace = i64;

/// A summary of a first argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FirstArgumentKey {
    /// It may unify with anything.
    Any,
    /// It unifies only with the same constant, or a term with the same name and arity.
    Exactly { name: Cell, arity: u32 },
}

/// How far a call has got among the clauses.
pub(super) struct ClauseCursor {
    pub(super) started: DatabaseTime,
    pub(super) place: ClausePlace,
}

/// The key of the head whose `arity` arguments start at `first`.
pub(super) fn key<C: Cells + ?Sized>(cells: &C, arity: u32, first: Ref) -> FirstArgumentKey {
    if arity == 0 {
        return FirstArgumentKey::Any;
    }
    let Located { address: at, cell } = cells.follow(first);
    match shape(cells.value(at)) {
        Some(TermShape { name, arity, .. }) => FirstArgumentKey::Exactly { name: Cell::atom(name), arity },
        None if cell.is_node() => FirstArgumentKey::Any,
        None => FirstArgumentKey::Exactly { name: cell, arity: 0 },
    }
}

#[derive(Debug)]
struct AssertedClause {
    /// Its roots are the head and the body.
    image: Image,
    key: FirstArgumentKey,
}

impl AssertedClause {
    fn bytes(&self) -> usize {
        /// The entries in two half-full trees, and the allocator's header.
        const OVERHEAD: usize = 160;
        size_of_val(&*self.image.cells) + OVERHEAD
    }
}

#[derive(Debug)]
struct ErasedClause {
    clause: AssertedClause,
    erased_at: DatabaseTime,
}

/// The calls of a procedure that may be unfinished.
#[derive(Clone, Copy, Debug)]
struct OpenCalls {
    /// The lowest level of their choice points.
    lowest_level: usize,
    newest_start: DatabaseTime,
}

#[derive(Debug, Default)]
pub(super) struct Procedure {
    clauses: BTreeMap<ClausePlace, AssertedClause>,
    index: BTreeSet<(FirstArgumentKey, ClausePlace)>,
    /// Erased clauses that an unfinished call may still see.
    erased: BTreeMap<ClausePlace, ErasedClause>,
    last_erasure: DatabaseTime,
    readers: Option<OpenCalls>,
}

impl Procedure {
    /// The first clause after `place` that may match `key`, for a call that started at `started`.
    fn after(&self, place: ClausePlace, key: FirstArgumentKey, started: DatabaseTime) -> Option<ClausePlace> {
        if place >= started {
            return None;
        }
        let keyed = |key| self.index.range((key, place + 1)..=(key, started)).next().map(|&(_, place)| place);
        let live = match key {
            FirstArgumentKey::Any => self.clauses.range(place + 1..=started).next().map(|(&place, _)| place),
            FirstArgumentKey::Exactly { .. } => keyed(key).into_iter().chain(keyed(FirstArgumentKey::Any)).min(),
        };
        if self.last_erasure <= started {
            return live;
        }
        let mut erased = self.erased.range((Excluded(place), Included(live.unwrap_or(started))));
        erased.find(|(_, erased)| erased.erased_at > started).map(|(&place, _)| place).or(live)
    }

    /// The clauses whose first argument is this atom.
    pub(super) fn clauses_for(&self, atom: Atom) -> impl Iterator<Item = &Image> {
        let key = FirstArgumentKey::Exactly { name: Cell::atom(atom), arity: 0 };
        self.index.range((key, ClausePlace::MIN)..=(key, ClausePlace::MAX)).filter_map(|&(_, place)| self.image(place))
    }

    pub(super) fn image(&self, place: ClausePlace) -> Option<&Image> {
        self.clauses.get(&place).or_else(|| Some(&self.erased.get(&place)?.clause)).map(|clause| &clause.image)
    }

    /// The next clause after `place`, for which the call is about to make the choice point above `level` others.
    pub(super) fn advance(
        &mut self,
        place: ClausePlace,
        key: FirstArgumentKey,
        started: DatabaseTime,
        level: usize,
    ) -> Option<ClausePlace> {
        let next = self.after(place, key, started)?;
        let readers = self.readers.get_or_insert(OpenCalls { lowest_level: level, newest_start: started });
        readers.lowest_level = readers.lowest_level.min(level);
        readers.newest_start = readers.newest_start.max(started);
        Some(next)
    }

    /// Frees the erased clauses if `level` choice points are too few for any call to be unfinished. Gives their size.
    fn sweep(&mut self, level: usize) -> usize {
        if self.readers.take_if(|readers| level <= readers.lowest_level).is_none() {
            return 0;
        }
        std::mem::take(&mut self.erased).values().map(|erased| erased.clause.bytes()).sum()
    }
}

#[derive(Debug, Default)]
pub(super) struct Database {
    procedures: BTreeMap<Indicator, Procedure>,
    clock: DatabaseTime,
    /// When the present input started.
    input_started: DatabaseTime,
    bytes: usize,
}

impl Database {
    /// The database that [`Database::images`] describes.
    pub(super) fn new(images: &[Image]) -> Self {
        let mut database = Self::default();
        for image in images {
            let cells = &*image.cells;
            match (shape(cells.value(Ref::at(0))), cells.value(Ref::at(1))) {
                (Some(TermShape { name, .. }), Value::Int(arity)) => {
                    database.declare(Indicator { name, arity: arity as u32 })
                }
                _ => database.add(image.clone(), true),
            }
        }
        database.start_input();
        database
    }

    /// Each predicate as its name and arity, then each of its clauses as its head and body.
    pub(super) fn images(&self) -> Vec<Image> {
        let mut images = Vec::new();
        for (&Indicator { name, arity }, procedure) in &self.procedures {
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
            procedure.index.retain(|(_, place)| place.abs() <= started);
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

    pub(super) fn predicates(&self) -> impl Iterator<Item = Indicator> {
        self.procedures.iter().filter(|(_, procedure)| !procedure.clauses.is_empty()).map(|(&predicate, _)| predicate)
    }

    pub(super) fn procedure(&mut self, predicate: Indicator) -> Option<&mut Procedure> {
        self.procedures.get_mut(&predicate)
    }

    pub(super) fn declare(&mut self, predicate: Indicator) {
        self.procedures.entry(predicate).or_default();
    }

    /// Starts a call above `level` choice points. Finds the first clause that may match `key`.
    pub(super) fn first(&mut self, predicate: Indicator, key: FirstArgumentKey, level: usize) -> Option<ClauseCursor> {
        let procedure = self.procedures.get_mut(&predicate)?;
        self.bytes -= procedure.sweep(level);
        Some(ClauseCursor { started: self.clock, place: procedure.after(ClausePlace::MIN, key, self.clock)? })
    }

    pub(super) fn add(&mut self, image: Image, at_end: bool) {
        let Some(head) = shape(image.cells.value(Ref::at(0))) else { return };
        let clause = AssertedClause { key: key(&*image.cells, head.arity, head.first), image };
        self.clock += 1;
        self.bytes += clause.bytes();
        let place = if at_end { self.clock } else { -self.clock };
        let procedure = self.procedures.entry(head.indicator()).or_default();
        procedure.index.insert((clause.key, place));
        procedure.clauses.insert(place, clause);
    }

    pub(super) fn erase(&mut self, predicate: Indicator, place: ClausePlace) {
        let Some(procedure) = self.procedures.get_mut(&predicate) else { return };
        let Some(clause) = procedure.clauses.remove(&place) else { return };
        procedure.index.remove(&(clause.key, place));
        self.clock += 1;
        if procedure.readers.is_some_and(|readers| place.abs() <= readers.newest_start) {
            procedure.last_erasure = self.clock;
            procedure.erased.insert(place, ErasedClause { clause, erased_at: self.clock });
        } else {
            self.bytes -= clause.bytes();
        }
    }
}
