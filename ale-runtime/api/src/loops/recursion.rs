//! Watching calls for a recursion that gets no nearer to its end.
//!
//! Each time the depth of a recursion doubles, its arguments are compared with those at half the depth.

use ale_core::machine::{Cause, Machine};
use ale_core::store::{Atom, Cells, Image, Label, Ref, TypeId, Value};
use ale_eval::Observer;
use ale_ir::program::{Origin, Program};

/// The depth of the first look at the arguments, and that at which a recursion has shown enough.
const FIRST_DEPTH: usize = 8;
const LAST_DEPTH: usize = 1024;
/// The most predicates in a cycle that is seen as one recursion.
const LONGEST_CYCLE: usize = 16;

/// One call. Calls are named by their numbers in the log.
pub(super) struct LoggedCall {
    pub(super) predicate: Label,
    pub(super) site: Option<usize>,
    pub(super) caller: Option<usize>,
    /// The outermost call of its recursion, and how many calls of the predicate it is inside.
    pub(super) outermost: usize,
    pub(super) depth: usize,
    /// A bit for each of the first arguments that could still become one thing or another.
    open: u64,
    /// Whether an argument is a number or an `a_` atom, which could say how far to go.
    pub(super) has_constant: bool,
    /// The latest look at the arguments of its recursion.
    look: Option<usize>,
}

impl LoggedCall {
    pub(super) fn is_open(&self, argument: usize) -> bool {
        argument < u64::BITS as usize && self.open >> argument & 1 == 1
    }
}

/// What has become of the arguments of a recursion, none of which has shrunk.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trend {
    Same,
    Growing,
    /// One has another value of the same size, as a counter does.
    Changing,
}

/// A call deep in a recursion that takes nothing apart.
pub(super) struct Suspect {
    pub(super) call: usize,
    pub(super) trend: Trend,
    /// The name and arity of its first argument, which is the goal if the library is running an asserted clause.
    pub(super) goal: Option<(Atom, u32)>,
    /// The latest call of that recursion.
    latest: usize,
}

/// Every call so far.
pub(super) struct CallLog {
    pub(super) calls: Vec<LoggedCall>,
    /// Whether each predicate is the library's.
    in_library: Vec<bool>,
    looks: Vec<Vec<Image>>,
    suspect: Option<Suspect>,
}

impl CallLog {
    pub(super) fn new(program: &Program) -> Self {
        let in_library = program.predicates.iter().map(|predicate| predicate.origin == Origin::Library).collect();
        Self { calls: Vec::new(), in_library, looks: Vec::new(), suspect: None }
    }

    /// The call of `predicate` that `caller` is inside. The library's loops count only if the grammar has no part in them.
    fn outer_call(&self, predicate: Label, caller: Option<usize>) -> Option<&LoggedCall> {
        let counts =
            |call: &&LoggedCall| !self.in_library[predicate.index()] || self.in_library[call.predicate.index()];
        self.stack(caller).take(LONGEST_CYCLE).take_while(counts).find(|outer| outer.predicate == predicate)
    }

    /// The deepest suspect, unless its recursion ended long ago.
    pub(super) fn suspect(&self) -> Option<&Suspect> {
        self.suspect.as_ref().filter(|suspect| suspect.latest >= self.calls.len() / 2)
    }

    /// A call, then its caller, and so on.
    pub(super) fn stack(&self, call: Option<usize>) -> impl Iterator<Item = &LoggedCall> + Clone {
        std::iter::successors(call, |&call| self.calls[call].caller).map(|call| &self.calls[call])
    }

    /// Looks at the arguments of the latest call.
    fn look(&mut self, machine: &mut Machine, args: &[Ref]) {
        let number = self.calls.len() - 1;
        let images: Vec<Image> = args.iter().map(|&arg| machine.capture(&[arg])).collect();
        let earlier = self.calls[number].look.replace(self.looks.len());
        let depth = self.calls[number].depth;
        if let Some(trend) = earlier.and_then(|earlier| trend(&self.looks[earlier], &images))
            && self.suspect().is_none_or(|known| self.calls[known.call].depth <= depth)
        {
            let goal = args.first().and_then(|&goal| match machine.value(goal) {
                Value::Atom(name) => Some((name, 0)),
                Value::Compound(name, arity, _) => Some((name, arity)),
                _ => None,
            });
            self.suspect = Some(Suspect { call: number, trend, goal, latest: number });
            if depth >= LAST_DEPTH && trend != Trend::Changing {
                machine.abort::<()>(Cause::Cancelled);
            }
        }
        self.looks.push(images);
    }
}

/// `None` if an argument has shrunk, so that the recursion is getting somewhere.
fn trend(before: &[Image], after: &[Image]) -> Option<Trend> {
    before.iter().zip(after).try_fold(Trend::Same, |trend, (before, after)| {
        let growth = after.cells.len().checked_sub(before.cells.len())?;
        Some(trend.max(match growth {
            0 if before.cells == after.cells => Trend::Same,
            0 => Trend::Changing,
            _ => Trend::Growing,
        }))
    })
}

fn is_open(machine: &Machine, arg: Ref) -> bool {
    match machine.value(arg) {
        Value::Var(_) => true,
        Value::Structure(ty, _) => machine.signature().types.get(ty.index()).is_some_and(|ty| !ty.children.is_empty()),
        _ => false,
    }
}

impl Observer for CallLog {
    fn notice(&mut self, machine: &mut Machine, predicate: usize, args: &[Ref]) -> Option<()> {
        let &[site, caller, call, ref args @ ..] = args else { return Some(()) };
        let [site, caller] = [site, caller].map(|number| match machine.value(number) {
            Value::Int(number) => usize::try_from(number).ok(),
            _ => None,
        });
        let (predicate, number) = (Label(predicate as u32), self.calls.len());
        // What `call/1` and its like call has no site, and comes straight after them.
        let dispatcher = number.checked_sub(1).filter(|&latest| self.in_library[self.calls[latest].predicate.index()]);
        let caller = if site.is_none() { dispatcher } else { caller };
        let outer = self.outer_call(predicate, caller);
        let outermost = outer.map_or(number, |outer| outer.outermost);
        let depth = outer.map_or(0, |outer| outer.depth + 1);
        let look = outer.and_then(|outer| outer.look);
        let open = (0..u64::BITS).zip(args).map(|(bit, &arg)| u64::from(is_open(machine, arg)) << bit).sum();
        let is_constant = |&arg: &Ref| matches!(machine.value(arg), Value::Int(_) | Value::Structure(TypeId::ATOM, _));
        let has_constant = args.iter().any(is_constant);
        self.calls.push(LoggedCall { predicate, site, caller, outermost, depth, open, has_constant, look });
        if let Some(suspect) = self.suspect.as_mut().filter(|it| self.calls[it.call].outermost == outermost) {
            suspect.latest = number;
        }
        if depth >= FIRST_DEPTH && depth.is_power_of_two() {
            self.look(machine, args);
        }
        let number = machine.int(number as i64);
        machine.unify(call, number)
    }
}
