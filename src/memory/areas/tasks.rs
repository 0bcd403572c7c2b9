//! Searching a RISC OS machine task by task.
//!
//! A memory block in shared memory may describe any task's slot, so it is tried against each.
//! Without a block, an idle task's primitives must be in its own slot.

use std::sync::Arc;

use super::block;
use super::candidate::{Areas, Candidate};
use super::gather::gather;
use super::search::{Leads, Search, sieve};
use crate::memory::desktop::{Desktop, SLOT_START, Slot};
use crate::memory::space::{AddressSpace, Region};
use crate::{Error, Result, Task, Warning, WarningKind, Warnings};

const TRY_AGAIN: &str = "let the machine run for a moment, and read it or save it again";

/// Every scene in the tasks' slots and in the memory that they share.
pub(in crate::memory) fn find_in_tasks(
    desktop: Desktop,
    warnings: &mut Warnings,
) -> Result<Vec<Candidate>> {
    let Desktop { shared, present, others, has_task_list, faults } = desktop;
    let found = gather(&searches(shared, present, others), warnings);
    let Some(first_fault) = faults.first() else {
        return match found {
            Err(error) if has_task_list => {
                Err(error.better_hint("every task was searched, so check that a scene is open"))
            }
            found => found,
        };
    };
    // An empty scene is no answer while the real one may be in a task that was refused.
    let problem = match found {
        Ok(scenes) if !scenes.iter().all(Areas::is_empty) => {
            for fault in &faults {
                let problem = format!("a scene may have been missed, since {fault}");
                warnings.add(Warning::new(WarningKind::Emulator, problem).hint(TRY_AGAIN));
            }
            return Ok(scenes);
        }
        Ok(_) => "only an empty TopModel scene was found".to_owned(),
        Err(error) => error.problem(),
    };
    let problem = format!("{problem}, but not every task could be searched: {first_fault}");
    Err(Error::refused(problem).hints([TRY_AGAIN.into(), Task::InstallHelpers.into()]))
}

/// Shared memory is sifted once, and searched with the slot that is paged in.
fn searches(
    shared: AddressSpace<'static>,
    present: Slot,
    others: Vec<Slot>,
) -> Vec<Search<'static>> {
    let shared = Arc::new(shared);
    let shared_leads = sieve(&shared);
    // A block there could describe any task's slot. Primitives there do not say whose points they
    // use, so they are not tried against the others.
    let ends = others.iter().filter_map(|slot| slot.space.regions().last().map(Region::end));
    let in_a_slot = SLOT_START..ends.max().unwrap_or(0) as u32;
    let mut blocks = shared_leads.blocks.clone();
    blocks.retain(|&address| block::points_into(&shared, address, &in_a_slot));

    let search = |slot: Slot, more: Leads| {
        let space = slot.space.over(&shared);
        let mut leads = sieve(&space);
        leads.append(more);
        let mut search = Search::new(String::new(), space, leads);
        search.task = slot.task;
        search
    };
    let mut searches = vec![search(present, shared_leads)];
    for slot in others {
        searches.push(search(slot, Leads { blocks: blocks.clone(), ..Leads::default() }));
    }
    searches
}
