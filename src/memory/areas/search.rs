//! The search of one address space.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::sync::Arc;

use super::sieve::Leads;
use crate::memory::space::AddressSpace;

/// How many times over a search may walk its memory.
const WALKS: usize = 16;

pub(super) struct Search {
    /// What messages call the space.
    pub(super) name: String,
    pub(super) space: Arc<AddressSpace>,
    pub(super) leads: Leads,
    /// The bytes that may still be walked. Decoys could otherwise have one area walked endlessly.
    budget: Cell<usize>,
    /// Why something that looked like a scene was not taken.
    pub(super) near_miss: Cell<Option<String>>,
    /// Primitives that a block describes, but that cannot be read whole. No part of them is a scene.
    pub(super) broken: RefCell<Vec<Range<u32>>>,
}

impl Search {
    pub(super) fn new(name: String, space: AddressSpace, leads: Leads) -> Self {
        let own = space.regions().iter().filter(|region| !region.is_alias);
        let size: usize = own.map(|region| region.within.len()).sum();
        Self {
            name,
            space: Arc::new(space),
            leads,
            budget: Cell::new(size.saturating_mul(WALKS).saturating_add(1 << 20)),
            near_miss: Cell::new(None),
            broken: RefCell::default(),
        }
    }

    /// Takes `bytes` from the budget, and says whether it had them.
    pub(super) fn spend(&self, bytes: usize) -> bool {
        let budget = self.budget.get();
        self.budget.set(budget.saturating_sub(bytes));
        bytes <= budget
    }
}
