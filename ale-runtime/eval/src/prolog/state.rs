//! What the built-ins remember, and the machine as they see it.

use super::database::Database;
use super::{HostCall, HostDefines, Indicator, Observer, bags, control, output};
use ale_core::machine::Machine;
use ale_core::store::{Cell, Cells, Image, Ref};
use ale_core::tables::Tables;
use std::collections::HashMap;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// Asserted clauses, which several machines that take turns can share.
#[derive(Clone, Debug, Default)]
pub struct SharedDatabase {
    /// Made from the grammar's tables at first use, so that a new session costs nothing.
    clauses: Arc<OnceLock<Mutex<Database>>>,
}

impl SharedDatabase {
    fn open(&self, tables: &Tables) -> MutexGuard<'_, Database> {
        let clauses = self.clauses.get_or_init(|| Mutex::new(Database::new(&tables.database)));
        clauses.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The dynamic predicates and their clauses, in the form that a grammar's tables have them.
    pub fn images(&self, tables: &Tables) -> Vec<Image> {
        if self.clauses.get().is_some() { self.open(tables).images() } else { tables.database.clone() }
    }
}

/// What the built-ins remember.
pub(crate) struct PrologState {
    pub(crate) database: SharedDatabase,
    pub(crate) observer: Option<Box<dyn Observer>>,
    pub(crate) host_defines: Option<HostDefines>,
    /// The goal for which the machine is stopping.
    pub(crate) host_call: Option<HostCall>,
    /// The answers of each `findall/3` in progress, the innermost last.
    pub(super) bags: Vec<bags::Bag>,
    /// What the goals met so far call.
    pub(super) definitions: HashMap<Indicator, control::GoalMeaning>,
    /// Characters written since the last newline.
    pub(super) column: usize,
    /// What has been written under each `with_output_to/2` in progress, the innermost last.
    pub(super) captures: Vec<output::CapturedText>,
    /// Always empty between calls; kept for its capacity.
    pub(super) comparisons: Vec<(Ref, Ref)>,
}

impl Default for PrologState {
    fn default() -> Self {
        Self::sharing(SharedDatabase::default())
    }
}

impl PrologState {
    pub(crate) fn sharing(database: SharedDatabase) -> Self {
        Self {
            database,
            observer: None,
            host_defines: None,
            host_call: None,
            bags: Vec::new(),
            definitions: HashMap::new(),
            column: 0,
            captures: Vec::new(),
            comparisons: Vec::new(),
        }
    }

    /// Forgets all that names an atom, but for the asserted clauses.
    pub(crate) fn forget_atoms(&mut self) {
        self.definitions.clear();
    }

    /// Forgets what belongs to one input.
    pub(crate) fn reset(&mut self) {
        self.bags.clear();
        self.host_call = None;
        self.column = 0;
        self.captures.clear();
        // While the clauses are shared, another machine may be halfway through a call of them.
        if let Some(clauses) = Arc::get_mut(&mut self.database.clauses).and_then(OnceLock::get_mut) {
            clauses.get_mut().unwrap_or_else(PoisonError::into_inner).start_input();
        }
    }
}

/// A machine together with the state of the built-ins.
pub(crate) struct PrologMachine<'a> {
    pub(super) core: &'a mut Machine,
    pub(super) state: &'a mut PrologState,
}

impl<'a> PrologMachine<'a> {
    pub(crate) fn new(core: &'a mut Machine, state: &'a mut PrologState) -> Self {
        Self { core, state }
    }

    pub(super) fn clauses(&self) -> MutexGuard<'_, Database> {
        self.state.database.open(self.core.tables())
    }

    /// Copies the image that `find` picks among the asserted clauses into the store.
    pub(super) fn load_clause(&mut self, find: impl FnOnce(&mut Database) -> Option<&Image>) -> Option<Ref> {
        let mut clauses = self.state.database.open(self.core.tables());
        Some(self.core.load(find(&mut clauses)?))
    }
}

impl Deref for PrologMachine<'_> {
    type Target = Machine;

    #[inline(always)]
    fn deref(&self) -> &Machine {
        self.core
    }
}

impl DerefMut for PrologMachine<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Machine {
        self.core
    }
}

impl Cells for PrologMachine<'_> {
    #[inline(always)]
    fn get(&self, address: Ref) -> Cell {
        self.core.get(address)
    }
}
