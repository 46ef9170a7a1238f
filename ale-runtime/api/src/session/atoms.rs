//! Freeing the atoms that a session's inputs have made.

use super::Session;
use crate::structure::Structure;

/// How many atoms a session's table can gain before the session leaves it for a new one.
pub(super) const ATOMS_PER_TABLE: usize = 4096;

/// Without Prolog, nothing makes an atom at run time.
#[cfg(not(feature = "prolog"))]
impl Session {
    pub(super) fn free_atoms(&mut self) {
        _ = self.most_atoms;
    }

    pub(super) fn keep_atoms(&self, _: &Structure) {}
}

#[cfg(feature = "prolog")]
impl Session {
    /// Before an input, lets go of the atoms of earlier ones, if they are many. Results hold their own.
    pub(super) fn free_atoms(&mut self) {
        if self.machine.tables().atoms.held_count() > self.most_atoms {
            ale_eval::renew_atoms(&mut self.machine, &self.grammar.tables().atoms);
            // Renewing goes through the asserted clauses, so the more atoms they have, the rarer it is.
            self.most_atoms = 2 * self.machine.tables().atoms.held_count() + ATOMS_PER_TABLE;
        }
    }

    /// Holds the atoms of a structure, which the results made from it can outlive.
    pub(super) fn keep_atoms(&self, structure: &Structure) {
        ale_eval::keep_atoms(&self.machine.tables().atoms, structure.image());
    }
}
