//! The source-level debugger: steps, their ports, and which ports are shown. The shell does the talking.

mod steps;

use crate::observe::{Line, Places, Postponement};
use ale_api::{Description, Grammar};
use ale_core::store::Label;
use ale_ir::program::Predicate;
use ale_syntax::Span;
use steps::Porter;

/// The kinds of step, as `dleash` and `dskip` name them.
pub const KINDS: [&str; 9] = ["desc", "empty", "lex", "lr", "fun", "rel", "cons", "rule", "gen"];

/// A box that control enters and leaves.
#[derive(Clone, Debug)]
pub struct Step {
    /// One of [`KINDS`].
    pub kind: &'static str,
    /// What its ports say.
    pub text: String,
    /// Where it was written.
    pub span: Span,
    /// What is added to the text at each port.
    pub detail: Detail,
    /// Whether it is a loop that ends by failing, as a rule does.
    pub is_loop: bool,
}

/// What the last of a step's values adds to its text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// Nothing.
    None,
    /// The word that its characters spell.
    Spelling,
    /// The word of the entry with that number.
    Entry,
    /// The edge whose structure it is.
    Edge,
}

impl Step {
    /// A step that has no detail and is no loop.
    pub fn new(kind: &'static str, text: impl Into<String>, span: Span) -> Self {
        Self { kind, text: text.into(), span, detail: Detail::None, is_loop: false }
    }
}

/// A way into or out of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Port {
    /// It starts.
    Call,
    /// It has succeeded.
    Exit,
    /// Backtracking goes into it again.
    Redo,
    /// It has no more solutions.
    Fail,
}

/// The ports by their sites. The site after them gives a step's run its number, and any later one is for
/// [`pass_waking`](crate::observe::pass_waking).
pub const PORTS: [Port; 4] = [Port::Call, Port::Exit, Port::Redo, Port::Fail];

/// The settings that last from one query to the next.
#[derive(Clone, Debug, Default)]
pub struct Controls {
    /// The kinds of step whose ports are shown without a prompt.
    pub unleashed: Vec<&'static str>,
    /// The kinds of step that are not entered.
    pub skipped: Vec<&'static str>,
    /// The lines at which a leap ends.
    pub breakpoints: Vec<Line>,
}

/// Which port is shown next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// The very next.
    Creep,
    /// The one by which the run with this number is left.
    Skip {
        /// The run's number.
        run: u64,
        /// Whether [`Controls::skipped`] asked for it, and not the user at the port.
        automatic: bool,
    },
    /// One on another line than this.
    Leave(Option<Line>),
    /// One on a line with a breakpoint.
    Leap,
    /// None: there is nobody left to ask.
    Off,
}

/// A query that is being debugged.
pub struct Trace {
    /// The grammar with ports.
    pub grammar: Grammar,
    /// The lines of its files.
    pub places: Places,
    /// The steps, by the numbers that their ports report.
    pub steps: Vec<Step>,
    /// Which port is shown next.
    pub motion: Motion,
    /// The line that was shown last.
    pub line: Option<Line>,
    /// The run of closing the latest edge under the rules, while that goes on.
    pub closing: Option<u64>,
    runs: u64,
    /// The predicates that hold the ports.
    gates: [Label; 2],
    postponement: Option<Postponement>,
}

impl Trace {
    /// Puts ports into a copy of `grammar`, and starts by creeping.
    pub fn new(grammar: &Grammar) -> Self {
        let mut program = grammar.program().clone();
        let places = Places::new(grammar);
        let mut steps = Vec::new();
        let gates = [0, 1].map(|index| Label(program.predicates.len() as u32 + index));
        let mut porter = Porter::new(grammar, Some(&places), gates, &mut steps);
        for (label, predicate) in (0..).zip(&mut program.predicates) {
            porter.predicate(Label(label), predicate);
        }
        program.predicates.extend(steps::gates(gates));
        let postponement = Postponement::add_to(&mut program, gates[0].index());
        let grammar = grammar.with_program(program).unprepared();
        Self { grammar, places, steps, motion: Motion::Creep, line: None, closing: None, runs: 0, gates, postponement }
    }

    /// The predicates of a description, with ports. One from the grammar's files has a `subject` and is a `step`.
    pub fn with_ports(&mut self, description: &Description, source: Option<(&str, Step)>) -> Vec<Predicate> {
        let mut predicates = description.predicates().to_vec();
        let places = source.is_some().then_some(&self.places);
        let mut porter = Porter::new(&self.grammar, places, self.gates, &mut self.steps);
        porter.query(&mut predicates[0].clauses[0], source);
        if let Some(postponement) = &self.postponement {
            predicates.iter_mut().for_each(|predicate| postponement.rewrite(predicate));
        }
        predicates
    }

    /// A number for a run of a step, higher than that of any run around it.
    pub fn new_run(&mut self) -> u64 {
        self.runs += 1;
        self.runs
    }

    /// Whether the present motion ends at this port.
    pub fn arrives(&self, port: Port, run: u64, line: Option<Line>, controls: &Controls) -> bool {
        match self.motion {
            Motion::Creep => true,
            // A cut can take a run's own fail port away, so that of an older run will do.
            Motion::Skip { run: skipped, .. } => run <= skipped && port != Port::Call,
            Motion::Leave(left) => line.is_some() && line != left,
            Motion::Leap => line.is_some_and(|line| controls.breakpoints.contains(&line)),
            Motion::Off => false,
        }
    }
}
