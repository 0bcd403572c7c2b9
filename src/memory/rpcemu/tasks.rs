//! Putting each task's slot together from the kernel's records, whether it is paged in or not.
//!
//! A task that quits leaves its scene whole in free pages, so a page counts only where the records
//! vouch for it.
//!
//! The records are found by their shape, in the layouts of RISC OS 3.71 and 5.27. Other releases of
//! RISC OS 5 are read as their sources describe them.
//!
//! | Record | What it gives | Checks |
//! |---|---|---|
//! | The RAM table, and the CAM (the kernel's entry for each page) | The physical address and the use of each page number | Exactly one reading agrees with the page tables: on 32 pages or more, with at most one disagreement in 16 |
//! | The ring of `AMBN` nodes | The live tasks | Exactly one ring closes, with the right back links, and with the count and the handles that the kernel's workspace gives |
//! | Each node's list | The page numbers of a slot, from &8000 | Each page exists, is listed once among all tasks, and is paged out or in its place. On RISC OS 5, the CAM names this node as its owner |
//!
//! A mapped page is taken to be free if the CAM marks it as uncached and closed to programs.

use super::page_numbers::{PageNumbers, SHARED_START};
use super::paging::{Mapping, PAGE, Page, PhysicalRam, entries};
use super::ring::{Node, Ring};
use crate::Result;
use crate::memory::desktop::{Desktop, SLOT_START, Slot};
use crate::memory::space::AddressSpace;

/// Sound lists name each page once at most. This leaves room for a few that are not sound.
const MOST_MENTIONS_PER_PAGE: usize = 8;

/// Why a task is refused. It completes "its list of pages ...".
type Refusal = &'static str;

/// The pages that a task lists, from the start of its slot.
struct Claim {
    numbers: Vec<u32>,
    pool: Option<u32>,
}

pub(super) fn read(ram: &mut dyn PhysicalRam, mapping: &Mapping) -> Result<Desktop> {
    let Some(numbers) = PageNumbers::find(ram, mapping)? else {
        return without_numbers(ram, mapping);
    };
    let (mut low, mut high) = split(&pages_in_use(mapping, &numbers));
    let mut desktop = Desktop { shared: ram.space(&high)?, ..Desktop::default() };
    let nodes = match Ring::find(&desktop.shared) {
        Ring::Whole(nodes) => {
            desktop.has_task_list = true;
            nodes
        }
        Ring::Broken => {
            desktop.faults.push("the kernel's list of tasks fails its checks".to_owned());
            Vec::new()
        }
        Ring::Absent => Vec::new(),
    };

    let mut present = Vec::new();
    let mut is_in_a_slot = vec![false; numbers.total() as usize];
    for (node, pages) in nodes.iter().zip(slots(&nodes, &desktop.shared, &numbers)) {
        let pages = match pages {
            Ok(pages) => pages,
            Err(why) => {
                desktop.faults.push(format!("task {}'s list of pages {why}", node.handle));
                continue;
            }
        };
        for number in pages.iter().filter_map(|page| numbers.number(page.physical)) {
            is_in_a_slot[number as usize] = true;
        }
        if node.is_paged_in {
            (desktop.present.task, present) = (Some(node.handle), pages);
        } else {
            desktop.others.push(Slot { task: Some(node.handle), space: ram.space(&pages)? });
        }
    }

    // What else is mapped there belongs to a refused task, or to a program outside the desktop.
    let is_spare = |page: &Page| {
        numbers.number(page.physical).is_none_or(|number| !is_in_a_slot[number as usize])
    };
    let listed = SLOT_START..SLOT_START + present.len() as u32 * PAGE;
    low.retain(|page| is_spare(page) && !listed.contains(&page.logical));
    present.extend(low);
    desktop.present.space = ram.space(&present)?;
    // On RISC OS 5, a large slot reaches past where shared memory starts on RISC OS 3.
    if !high.iter().all(is_spare) {
        high.retain(is_spare);
        desktop.shared = ram.space(&high)?;
    }
    Ok(desktop)
}

/// Only what is mapped now can be read.
fn without_numbers(ram: &mut dyn PhysicalRam, mapping: &Mapping) -> Result<Desktop> {
    let (low, high) = split(&mapping.pages);
    let shared = ram.space(&high)?;
    if matches!(Ring::find(&shared), Ring::Absent) {
        return Ok(Desktop::without_tasks(ram.space(&mapping.all())?));
    }
    // Free pages cannot be told from shared ones, so a dead task's primitives could be among them.
    let others = vec![Slot { task: None, space: ram.space(&low)? }];
    let faults = vec!["the kernel's table of RAM pages fails its checks".to_owned()];
    Ok(Desktop { shared, others, faults, ..Desktop::default() })
}

/// The pages of application space, and then the others.
fn split(pages: &[Page]) -> (Vec<Page>, Vec<Page>) {
    pages.iter().partition(|page| page.logical < SHARED_START)
}

/// The mapped pages, without free ones, junk entries, and the second view of all RAM.
fn pages_in_use(mapping: &Mapping, numbers: &PageNumbers) -> Vec<Page> {
    let entry_of = |page: &Page| numbers.entry(numbers.number(page.physical)?);
    let is_at_home = |page: &Page| {
        entry_of(page)
            .is_some_and(|entry| numbers.is_in_use(entry) && entry.logical == page.logical)
    };
    // A dynamic area may be mapped twice over, and the CAM gives only one of its addresses.
    let is_shared = |page: &Page| {
        page.logical >= SHARED_START && entry_of(page).is_none_or(|entry| numbers.is_in_use(entry))
    };
    let pages = mapping.pages.iter().filter(|page| is_shared(page) || is_at_home(page));
    pages.chain(mapping.of_sections.iter().filter(|page| is_at_home(page))).copied().collect()
}

/// The pages of each node's slot.
fn slots(
    nodes: &[Node],
    shared: &AddressSpace,
    numbers: &PageNumbers,
) -> Vec<Result<Vec<Page>, Refusal>> {
    let mut mentions = vec![0_u8; numbers.total() as usize];
    let mut room = MOST_MENTIONS_PER_PAGE * mentions.len();
    let mut claims = Vec::new();
    for node in nodes {
        let claim = Claim::read(node, shared, mentions.len().min(room));
        if let Ok(claim) = &claim {
            room -= claim.numbers.len();
            for &number in &claim.numbers {
                if let Some(times) = mentions.get_mut(number as usize) {
                    *times = times.saturating_add(1);
                }
            }
        }
        claims.push(claim);
    }
    claims.into_iter().map(|claim| claim?.pages(numbers, &mentions)).collect()
}

impl Claim {
    fn read(node: &Node, shared: &AddressSpace, most_pages: usize) -> Result<Self, Refusal> {
        const UNMAPPED: Refusal = "is not all mapped";
        let list = node.page_list(shared).ok_or(UNMAPPED)?;
        let count = list.count as usize;
        if count > most_pages {
            return Err("is longer than RAM allows");
        }
        let mut numbers = Vec::new();
        // An empty pool has no list to point at.
        if count > 0 {
            let words = shared.read(list.address, 4 * count).ok_or(UNMAPPED)?;
            numbers.extend(entries(&words).map(|(_, number)| number));
        }
        Ok(Self { numbers, pool: list.pool })
    }

    /// `mentions` says how often each page is in all the live lists.
    fn pages(&self, numbers: &PageNumbers, mentions: &[u8]) -> Result<Vec<Page>, Refusal> {
        let mut pages = Vec::new();
        for (index, &number) in (0..).zip(&self.numbers) {
            let logical = SLOT_START + index * PAGE;
            let (Some(entry), Some(physical)) = (numbers.entry(number), numbers.physical(number))
            else {
                return Err("names a page that does not exist");
            };
            if mentions[number as usize] > 1 {
                return Err("names a page that is listed twice");
            }
            let is_placed = numbers.is_paged_out(entry) || entry.logical == logical;
            let is_owned = self.pool.is_none_or(|pool| {
                numbers
                    .owner(number)
                    .is_some_and(|owner| owner.pool == pool && owner.index == index)
            });
            if !is_placed || !is_owned {
                return Err("names a page that is not its own");
            }
            pages.push(Page { logical, physical });
        }
        Ok(pages)
    }
}
