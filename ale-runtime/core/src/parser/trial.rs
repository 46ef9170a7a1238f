//! Running one step of a rule outside any parse.

use crate::chart::{EdgeId, Progress};
use crate::machine::{Fault, Machine};
use crate::store::{Cells, Image, Label};

/// Where [`try_rule`] starts.
#[derive(Clone, Copy, Debug)]
pub enum TrialStart<'a> {
    /// At the start of the rule as it was written.
    Written,
    /// At the start of its prepared form.
    Prepared(Label),
    /// At a frame that waits for a daughter, with this one.
    Daughter {
        /// What an earlier trial gave as [`Progress::Waiting`].
        stage: &'a Image,
        /// The daughter's structure.
        daughter: &'a Image,
    },
}

/// Runs a rule up to its next daughter or its mother, and gives every way in which it gets there.
pub fn try_rule(machine: &mut Machine, rule: u32, start: TrialStart) -> Result<Vec<Progress>, Fault> {
    machine.chart.at_work.rule = Some(rule);
    machine.chart.at_work.trial = Some(Vec::new());
    machine.mark();
    let next = match start {
        TrialStart::Written => {
            let rule = machine.tables.rules[rule as usize].clone();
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
    };
    machine.run(next)?;
    Ok(machine.chart.at_work.trial.take().unwrap_or_default())
}
