//! The evaluator and the built-in predicates as a machine's extension, and the ways to reach them there.

use crate::evaluator::Evaluator;
use crate::prolog::{HostCall, HostDefines, Observer, PrologMachine, PrologState, SharedDatabase};
use ale_core::chart::EdgeRecord;
use ale_core::machine::{Cause, EdgeEvent, Extension, Fault, Flow, Machine, Ruling};
use ale_core::store::{Atom, Atoms, Cell, Image, Label, Ref};
use ale_core::tables::Tables;
use ale_ir::program::{Part, Pattern, Predicate, Program};
use ale_syntax::Span;
use std::any::Any;
use std::sync::Arc;

/// All that a machine needs beyond generated code.
#[derive(Default)]
pub struct Engine {
    evaluator: Evaluator,
    prolog: PrologState,
}

impl Engine {
    /// An engine whose asserted clauses are those of other engines too. To them, all that they run is one input.
    pub fn sharing(database: SharedDatabase) -> Self {
        Self { evaluator: Evaluator::default(), prolog: PrologState::sharing(database) }
    }

    /// Leaves to the host each goal that has no other definition and that `defines` accepts. Whenever
    /// [`Machine::run`] then reports a solution, the host must first try [`Engine::take_host_call`].
    #[must_use]
    pub fn hosting(mut self, defines: HostDefines) -> Self {
        self.prolog.host_defines = Some(defines);
        self
    }

    /// The goal for which the machine has stopped, unless it has stopped at a solution.
    pub fn take_host_call(&mut self) -> Option<HostCall> {
        self.prolog.host_call.take()
    }
}

impl Extension for Engine {
    fn run_label(&mut self, machine: &mut Machine, label: Label, frame: Ref) -> Flow {
        machine.charge(1);
        let mut machine = PrologMachine::new(machine, &mut self.prolog);
        if PrologMachine::is_host_label(label) {
            return machine.yield_to_host(label, frame);
        }
        self.evaluator.run(machine, label, frame)
    }

    fn call_builtin(&mut self, machine: &mut Machine, index: u32, args: &[Ref]) -> Option<()> {
        PrologMachine::new(machine, &mut self.prolog).call(index, args)
    }

    fn watches_edges(&self) -> bool {
        self.prolog.observer.is_some()
    }

    fn rule_on_edge(&mut self, machine: &mut Machine, edge: &EdgeRecord, event: EdgeEvent) -> Result<Ruling, Fault> {
        match &mut self.prolog.observer {
            Some(observer) => observer.rule_on_edge(machine, edge, event),
            None => Ok(Ruling::Proceed),
        }
    }

    fn owner(&self, tables: &Tables, label: Label) -> Option<Label> {
        let (predicate, clause) = self.evaluator.owner(label)?;
        Some(Program::of(tables).blamed(predicate, clause))
    }

    fn reset(&mut self) {
        self.prolog.reset();
    }
}

/// Makes these the predicates with the labels from [`SCRATCH`](crate::SCRATCH) on, in place of any before.
pub fn install(machine: &mut Machine, predicates: &[Predicate]) -> Result<(), Fault> {
    let tables = machine.tables().clone();
    for clause in predicates.iter().flat_map(|predicate| &predicate.clauses) {
        clause.walk(&mut |part| {
            if let Part::Pattern(&(Pattern::Atom(atom) | Pattern::Compound(atom, _))) = part {
                tables.atoms.keep(atom);
            }
        });
    }
    let outcome = match machine.extension::<Engine>() {
        Some(engine) => engine.evaluator.install(&tables, predicates),
        None => Err(Cause::Unsupported("the machine is in the middle of another goal".into())),
    };
    outcome.map_err(|cause| machine.fault(cause))
}

/// Has `atoms` hold all those of an image.
pub fn keep_atoms(atoms: &Atoms, image: &Image) {
    let atom_in = |&cell: &Cell| Some(Atom(cell.as_count())).filter(|&atom| Cell::atom(atom) == cell);
    for atom in image.cells.iter().filter_map(atom_in) {
        atoms.keep(atom);
    }
}

/// Between inputs, moves a machine to a new branch of `trunk`, its grammar's atoms. Those that it has made can then be
/// freed, unless an asserted clause or a result has them.
pub fn renew_atoms(machine: &mut Machine, trunk: &Arc<Atoms>) {
    let atoms = trunk.branch();
    database(machine).iter().for_each(|image| keep_atoms(&atoms, image));
    if let Some(engine) = machine.extension::<Engine>() {
        // The library's code has atoms of the old branch.
        engine.evaluator = Evaluator::default();
        engine.prolog.forget_atoms();
    }
    machine.set_tables(Arc::new(Tables { atoms, ..(**machine.tables()).clone() }));
}

/// Where the evaluator's latest failed operation was written, once.
pub fn take_failure(machine: &mut Machine) -> Option<Span> {
    machine.extension::<Engine>()?.evaluator.take_failure()
}

/// The dynamic predicates and their clauses, in the form that a grammar's tables have them.
pub fn database(machine: &mut Machine) -> Vec<Image> {
    let tables = machine.tables().clone();
    match machine.extension::<Engine>() {
        Some(engine) => engine.prolog.database.images(&tables),
        None => tables.database.clone(),
    }
}

/// Has `observer` watch all that the machine does, until [`take_observer`].
///
/// # Panics
/// If the machine is running.
pub fn set_observer(machine: &mut Machine, observer: impl Observer) {
    machine.extension::<Engine>().expect("the machine is at rest").prolog.observer = Some(Box::new(observer));
}

/// Takes out the observer.
///
/// # Panics
/// If it is no `O`.
pub fn take_observer<O: Observer>(machine: &mut Machine) -> O {
    let observer = machine.extension::<Engine>().and_then(|engine| engine.prolog.observer.take());
    *observer
        .and_then(|observer| (observer as Box<dyn Any>).downcast().ok())
        .expect("the observer is the one that was set")
}

/// Does `work` with `observer` watching, and gives the observer back.
pub fn observed<O: Observer, T>(machine: &mut Machine, observer: O, work: impl FnOnce(&mut Machine) -> T) -> (O, T) {
    set_observer(machine, observer);
    let outcome = work(machine);
    (take_observer(machine), outcome)
}
