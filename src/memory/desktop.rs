//! A RISC OS machine's memory, task by task. Every task's slot starts at the same address.

use super::space::AddressSpace;

/// Where a slot starts.
pub(super) const SLOT_START: u32 = 0x8000;

#[derive(Default)]
pub(super) struct Desktop {
    /// What every task sees: the dynamic areas, and the kernel's own memory.
    pub(super) shared: AddressSpace<'static>,
    /// The slot that is paged in.
    pub(super) present: Slot,
    /// The slots that must stand on their own, as those of idle tasks do.
    pub(super) others: Vec<Slot>,
    /// Whether the kernel's list of tasks was read. Outside the desktop there is none.
    pub(super) has_task_list: bool,
    /// Why some tasks could not be read. A running machine may only have been caught in mid-change.
    pub(super) faults: Vec<String>,
}

#[derive(Default)]
pub(super) struct Slot {
    /// The kernel's handle for it, if that is known.
    pub(super) task: Option<u32>,
    pub(super) space: AddressSpace<'static>,
}

impl Desktop {
    /// A machine that shows no sign of tasks.
    pub(super) fn without_tasks(space: AddressSpace<'static>) -> Self {
        Self { shared: space, ..Self::default() }
    }
}
