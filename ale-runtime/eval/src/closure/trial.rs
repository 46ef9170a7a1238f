//! Running one step of a rule outside any parse.

use ale_core::chart::EdgeId;
use ale_core::machine::{Collector, Fault, FinishedRule, Flow, Machine};
use ale_core::store::{Cell, Cells, Image, Label, Ref};

/// Where [`try_rule`] starts.
#[derive(Clone, Copy, Debug)]
pub(super) enum TrialStart<'a> {
    /// At the start of the rule as it was written.
    Written,
    /// At the start of its prepared form.
    Prepared(Label),
    /// At a frame that waits for a daughter, with this one.
    Daughter {
        /// What an earlier trial gave as [`Progress::Waiting`].
        stage: &'a Image,
        daughter: &'a Image,
    },
}

/// How far a rule has got.
#[derive(Debug)]
pub(super) enum Progress {
    /// It wants another daughter, which this frame takes.
    Waiting(Image),
    /// It has made this mother.
    Mother(Image),
}

/// Keeps what a rule comes to, in place of the chart.
#[derive(Default)]
struct ProgressLog {
    reached: Vec<Progress>,
}

impl ProgressLog {
    fn note(&mut self, machine: &mut Machine, kind: fn(Image) -> Progress, root: Ref) {
        let image = machine.capture(&[root]);
        machine.hold(image.bytes());
        self.reached.push(kind(image));
    }
}

impl Collector for ProgressLog {
    fn takes_waiting(&mut self, machine: &mut Machine, stage: Ref) -> bool {
        // The cursor is left out, as the parser puts in its own.
        let stage = machine.continuing(stage, stage);
        machine.overwrite(stage.slot(1), Cell::HOLE);
        self.note(machine, Progress::Waiting, stage);
        true
    }

    fn admit(&mut self, machine: &mut Machine, rule: FinishedRule) -> Option<(Ref, u32)> {
        self.note(machine, Progress::Mother, rule.mother);
        None
    }
}

fn first_frame(machine: &mut Machine, rule: u32, start: TrialStart) -> Flow {
    match start {
        TrialStart::Written => {
            let rule = machine.tables().rules[rule as usize].clone();
            let cursor = machine.cursor_before(None);
            let frame = machine.frame(rule.start, [cursor]);
            if rule.starts_at_daughter { machine.await_daughter(frame) } else { Some(frame) }
        }
        TrialStart::Prepared(label) => {
            let cursor = machine.cursor_before(None);
            Some(machine.frame(label, [cursor]))
        }
        TrialStart::Daughter { stage, daughter } => {
            let (stage, daughter) = (machine.load(stage), machine.load(daughter));
            // The daughter is in no chart, so its name and position are never read.
            let cursor = machine.cursor(daughter, EdgeId::of_empty(0), 0, None);
            Some(machine.continuing(machine.follow(stage).address, cursor))
        }
    }
}

/// Runs a rule up to its next daughter or its mother, and gives every way in which it gets there.
pub(super) fn try_rule(machine: &mut Machine, rule: u32, start: TrialStart) -> Result<Vec<Progress>, Fault> {
    machine.chart_mut().set_rule_at_work(Some(rule));
    machine.mark();
    let (trial, outcome) = machine.collecting(ProgressLog::default(), |machine| {
        let frame = first_frame(machine, rule, start);
        machine.run(frame)
    });
    outcome.map(|_| trial.reached)
}
