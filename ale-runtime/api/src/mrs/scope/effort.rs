//! What bounds the work on one meaning.

use super::ScopeError;
use ale_core::machine::Machine;

/// This bounds time and memory. It is enough for 17 quantifiers that can come in any order.
const MOST_STEPS: usize = 5_000_000;
const STEPS_BETWEEN_CHECKS: usize = 256;

/// The work done so far. It counts against the limits of any machine, which is left with the fault when one is reached.
#[derive(Default)]
pub(in crate::mrs) struct Effort<'a> {
    machine: Option<&'a mut Machine>,
    steps: usize,
    bytes: usize,
}

impl<'a> Effort<'a> {
    #[cfg(feature = "eval")]
    pub(in crate::mrs) fn within(machine: &'a mut Machine) -> Self {
        Self { machine: Some(machine), steps: 0, bytes: 0 }
    }

    pub(super) fn step(&mut self) -> Result<(), ScopeError> {
        if self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            self.check()?;
        }
        self.steps += 1;
        if self.steps > MOST_STEPS { Err(ScopeError::TooLarge) } else { Ok(()) }
    }

    /// Counts memory that is in use until the work ends.
    pub(in crate::mrs) fn keep(&mut self, bytes: usize) {
        self.bytes += bytes;
        self.machine.iter_mut().for_each(|machine| machine.hold(bytes));
    }

    /// Fails if the machine has reached a limit or been cancelled.
    pub(in crate::mrs) fn check(&mut self) -> Result<(), ScopeError> {
        self.machine.as_mut().map_or(Some(()), |machine| machine.check_limits()).ok_or(ScopeError::TooLarge)
    }
}

impl Drop for Effort<'_> {
    fn drop(&mut self) {
        self.machine.iter_mut().for_each(|machine| machine.release(self.bytes));
    }
}
