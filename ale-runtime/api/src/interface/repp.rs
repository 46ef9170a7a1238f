//! REPP, DELPH-IN's tokeniser: rules rewrite a sentence, which is then split.

use super::Expression;
use ale_core::codec;
use ale_core::data::Name;

/// One line of a group.
#[derive(Clone, Debug)]
pub enum ReppStep {
    /// Replaces every match.
    Rewrite(Expression, Name),
    /// Runs the group at this position once.
    Call(usize),
    /// Runs the group at this position until it changes nothing.
    Repeat(usize),
}
codec!(
    enum ReppStep {
        Rewrite(pattern, replacement),
        Call(group),
        Repeat(group),
    }
);

impl ReppStep {
    /// The group that it runs.
    pub fn group(&self) -> Option<usize> {
        match self {
            Self::Rewrite(..) => None,
            Self::Call(group) | Self::Repeat(group) => Some(*group),
        }
    }
}

/// A tokeniser.
#[derive(Clone, Debug)]
pub struct Repp {
    /// The main module, and the groups and modules that it calls.
    pub groups: Vec<Vec<ReppStep>>,
    /// What stands between words at the end.
    pub separator: Expression,
}
codec!(struct Repp { groups, separator });

/// Bounds for rules that never stop: how many times a sentence can be rewritten, and how many times longer it can get.
const MOST_STEPS: usize = 20_000;
const MOST_GROWTH: usize = 16;
/// A short sentence counts as this long.
const LEAST_LENGTH: usize = 64;

/// A group that is running.
struct RunningGroup {
    group: usize,
    next_step: usize,
    /// If it repeats, the text as this round began.
    before: Option<String>,
}

impl Repp {
    /// The words of a sentence; `None` if the rules do not come to an end on it.
    pub(super) fn split(&self, sentence: &str) -> Option<Vec<String>> {
        let longest = sentence.len().max(LEAST_LENGTH) * MOST_GROWTH;
        let mut text = sentence.to_owned();
        let mut running = vec![RunningGroup { group: 0, next_step: 0, before: None }];
        for _ in 0..MOST_STEPS {
            let Some(innermost) = running.last_mut() else {
                return Some(self.separator.split(&text)?.filter(|word| !word.is_empty()).map(String::from).collect());
            };
            innermost.next_step += 1;
            match self.groups[innermost.group].get(innermost.next_step - 1) {
                Some(ReppStep::Rewrite(pattern, replacement)) => text = pattern.replace(&text, replacement, longest)?,
                Some(&ReppStep::Call(group)) => running.push(RunningGroup { group, next_step: 0, before: None }),
                Some(&ReppStep::Repeat(group)) => {
                    running.push(RunningGroup { group, next_step: 0, before: Some(text.clone()) })
                }
                None if innermost.before.as_ref().is_some_and(|before| *before != text) => {
                    (innermost.next_step, innermost.before) = (0, Some(text.clone()));
                }
                None => _ = running.pop(),
            }
        }
        None
    }
}
