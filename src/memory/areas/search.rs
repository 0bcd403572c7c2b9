//! The search of one address space. It starts with one fast pass over all memory, for the few
//! places that are worth a closer look.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::formats::topmodel::layout::{PrimitiveControl, SLOT_SIZE, TERMINATOR};
use crate::memory::space::AddressSpace;

/// How many times over a search may walk its memory.
const WALKS: usize = 16;

pub(super) struct Search<'a> {
    /// What messages call the space.
    pub(super) name: String,
    /// The task whose slot the space's own regions are.
    pub(super) task: Option<u32>,
    pub(super) space: Arc<AddressSpace<'a>>,
    pub(super) leads: Leads,
    /// The bytes that may still be walked. Decoys could otherwise have one area walked endlessly.
    budget: Cell<usize>,
    /// Why something that looked like a scene was not taken.
    pub(super) near_miss: Cell<Option<String>>,
    /// Primitives that a block describes, but that cannot be read whole. No part of them is a scene.
    pub(super) broken: RefCell<Vec<Range<u32>>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(name: String, space: AddressSpace<'a>, leads: Leads) -> Self {
        let size = space.size();
        Self {
            name,
            task: None,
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

/// The tests look at this many words after the first.
const REACH: usize = 4;
/// Words are tested a run at a time, without branches, which the compiler vectorises.
const RUN: usize = 64;
/// The words that one thread takes at a time.
const SHARE: usize = 1 << 19;

/// Addresses in rising order.
#[derive(Default)]
pub(super) struct Leads {
    pub(super) blocks: Vec<u32>,
    pub(super) primitives: Vec<u32>,
    /// Slots whose control word would end a points area.
    pub(super) last_slots: Vec<u32>,
}

impl Leads {
    /// Adds those of `more`, which lie at higher addresses.
    pub(super) fn append(&mut self, mut more: Self) {
        self.blocks.append(&mut more.blocks);
        self.primitives.append(&mut more.primitives);
        self.last_slots.append(&mut more.last_slots);
    }

    /// The same places in a dump that starts `distance` bytes higher.
    pub(super) fn shifted(&self, distance: u32) -> Self {
        let shift =
            |leads: &[u32]| leads.iter().filter_map(|at| at.checked_add(distance)).collect();
        Self {
            blocks: shift(&self.blocks),
            primitives: shift(&self.primitives),
            last_slots: shift(&self.last_slots),
        }
    }
}

type Word = [u8; 4];

/// The first free addresses lie some slots, and some words, after the starts of their areas.
#[inline(always)]
fn may_be_block(points: u32, points_end: u32, primitives: u32, primitives_end: u32) -> bool {
    // The bits that may be set in a size below 256 MiB.
    const WHOLE_SLOTS: u32 = 0x0fff_ffe0;
    const WHOLE_WORDS: u32 = 0x0fff_fffc;
    let stray = (points_end.wrapping_sub(points) & !WHOLE_SLOTS)
        | (primitives_end.wrapping_sub(primitives) & !WHOLE_WORDS);
    (stray == 0) & (points != points_end)
}

/// The reserved bits of a header are clear, and a word's address follows it.
#[inline(always)]
fn may_be_primitive(control: u32, finish: u32, texturing: u32, pointer: u32) -> bool {
    let reserved = (control & 0xffc0_0000) | (finish & 0xfff) | (texturing & 0xff80_0000);
    let misalignment = pointer & 3;
    ((reserved | misalignment) == 0) & (control != 0) & (pointer != 0)
}

pub(super) fn sieve(space: &AddressSpace) -> Leads {
    let mut shares = Vec::new();
    for region in space.regions().iter().filter(|region| !region.is_alias && !region.is_blank) {
        // The bytes before the first address of a word.
        let skipped = region.start.wrapping_neg() % 4;
        let words = region.bytes().get(skipped as usize..).unwrap_or_default().as_chunks().0;
        for first in (0..words.len()).step_by(SHARE) {
            shares.push((region.start + skipped + 4 * first as u32, &words[first..]));
        }
    }
    let sift = |&(start, words): &(u32, &[Word])| sift(space, start, words);
    let is_small = shares.iter().map(|(_, words)| words.len()).sum::<usize>() < SHARE;
    let parts: Vec<_> = if is_small {
        shares.iter().map(sift).collect()
    } else {
        crate::parallel::start();
        shares.par_iter().map(sift).collect()
    };
    let mut leads = Leads::default();
    for part in parts {
        leads.append(part);
    }
    leads
}

/// Tests one share from the front of `words`, which run to the end of their region.
fn sift(space: &AddressSpace, start: u32, words: &[Word]) -> Leads {
    let mut leads = Leads::default();
    for first in (0..words.len().min(SHARE)).step_by(RUN) {
        let (address, rest) = (start + 4 * first as u32, &words[first..]);
        let run = match rest.first_chunk() {
            Some(run) => run,
            None => &last_run(space, address, rest),
        };
        if !has_lead(run) {
            continue;
        }
        for index in 0..rest.len().min(RUN) {
            let address = address + 4 * index as u32;
            let [a, b, c, d] = [0, 1, 3, 4].map(|word| u32::from_le_bytes(run[index + word]));
            if may_be_block(a, b, c, d) {
                leads.blocks.push(address);
            }
            if may_be_primitive(a, b, c, d)
                && has_likely_pointers(a, rest.get(index + REACH..).unwrap_or_default())
            {
                leads.primitives.push(address);
            }
            if c == TERMINATOR {
                leads.last_slots.push(address);
            }
        }
    }
    leads
}

/// The last few `words` of a region, at `address`, and then the first of the next, or zeros.
fn last_run(space: &AddressSpace, address: u32, words: &[Word]) -> [Word; RUN + REACH] {
    let mut run = [[0; 4]; RUN + REACH];
    let (own, following) = run.split_at_mut(words.len());
    own.copy_from_slice(words);
    if let Some(end) = address.checked_add(4 * words.len() as u32)
        && let Some(next) = space.record::<[Word; REACH]>(end)
    {
        let length = following.len().min(REACH);
        following[..length].copy_from_slice(&next[..length]);
    }
    run
}

/// Programs are full of words that pass for a header. Looking at the `words` after one while they
/// are at hand costs far less than a walk from each.
fn has_likely_pointers(control: u32, words: &[Word]) -> bool {
    let Some((count @ 1.., _)) = PrimitiveControl::from_bits_retain(control).counts() else {
        return false;
    };
    let mut pointers = words.iter().take(count).copied().map(u32::from_le_bytes);
    let Some(first) = pointers.next() else { return true };
    pointers.all(|pointer| pointer != 0 && pointer.abs_diff(first).is_multiple_of(SLOT_SIZE as u32))
}

/// Both tests, and that for a terminator, need only the first, second, fourth and fifth word.
fn has_lead(run: &[Word; RUN + REACH]) -> bool {
    let word = |index: usize| u32::from_le_bytes(run[index]);
    let mut found = 0;
    for index in 0..RUN {
        let (a, b, c, d) = (word(index), word(index + 1), word(index + 3), word(index + 4));
        found |=
            u32::from(may_be_block(a, b, c, d) | may_be_primitive(a, b, c, d) | (c == TERMINATOR));
    }
    found != 0
}
