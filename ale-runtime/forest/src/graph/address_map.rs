//! A map between addresses that needs no hashing.

use ale_core::store::Ref;

/// For each cell of a store, another address or nothing. Emptying it takes time only for what was put in.
#[derive(Default)]
pub(crate) struct AddressMap {
    /// One more than the index of each value, or zero.
    values: Vec<u32>,
    keys: Vec<Ref>,
}

impl AddressMap {
    #[inline]
    pub(crate) fn get(&self, key: Ref) -> Option<Ref> {
        self.values.get(key.index())?.checked_sub(1).map(|index| Ref::at(index as usize))
    }

    /// Sets a key's value, and gives the one that it had.
    #[inline]
    pub(crate) fn insert(&mut self, key: Ref, value: Ref) -> Option<Ref> {
        if key.index() >= self.values.len() {
            self.values.resize(key.index() + 1, 0);
        }
        let old = std::mem::replace(&mut self.values[key.index()], value.index() as u32 + 1);
        if old == 0 {
            self.keys.push(key);
        }
        old.checked_sub(1).map(|index| Ref::at(index as usize))
    }

    pub(crate) fn clear(&mut self) {
        for key in self.keys.drain(..) {
            self.values[key.index()] = 0;
        }
    }
}
