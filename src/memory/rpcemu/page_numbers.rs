//! The kernel's numbering of RAM pages: its RAM table, and its CAM, which says what each page is
//! used for. Both are found from the page at address 0, by their shape.

use rustc_hash::FxHashMap;
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

use super::paging::{Mapping, PAGE, PhysicalRam};
use crate::Result;

/// Application space ends here on RISC OS 3, whose page tables may hold junk just below.
pub(super) const SHARED_START: u32 = 0x01c0_0000;

const LEAST_AGREEMENTS: usize = 32;
const AGREEMENTS_PER_DISAGREEMENT: usize = 16;
/// Twice what a Risc PC can hold.
const MOST_PAGES: u32 = 1 << 18;
/// Each reading costs a pass over a CAM, and a true page has very few.
const MOST_READINGS: usize = 64;

/// The flags that give a page's access rights and caching.
const ACCESS: u32 = 0x2f;
/// Closed to programs, and not cached. This is assumed to mark the free pages that RISC OS 3 maps.
const FREE: u32 = 0x22;

/// An entry of the RAM table, which one of no pages ends.
#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct RamEntry {
    /// In bytes, or from 2021 in pages.
    address: U32,
    /// Its low twelve bits are flags.
    size: U32,
}

/// Two words of the page at address 0.
#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct CamPointer {
    address: U32,
    highest_page: U32,
}

/// What the CAM says of one page.
#[derive(Clone, Copy, FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct CamEntry {
    pub(super) logical: U32,
    flags: U32,
}

/// What follows each entry in the longer form of the CAM.
#[derive(Clone, Copy, FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct Owner {
    /// The address of the pool that lists the page.
    pub(super) pool: U32,
    pub(super) index: U32,
}

const SHORT_ENTRY: usize = size_of::<CamEntry>();
const LONG_ENTRY: usize = SHORT_ENTRY + size_of::<Owner>();
const _: () = assert!(size_of::<RamEntry>() == 8 && SHORT_ENTRY == 8 && LONG_ENTRY == 16);

/// Pages whose numbers and physical addresses are both consecutive.
#[derive(Clone, PartialEq)]
struct Run {
    first_number: u32,
    physical: u32,
    pages: u32,
}

/// One way to understand the page at address 0.
#[derive(PartialEq)]
struct Reading {
    runs: Vec<Run>,
    total: u32,
    cam_address: u32,
    entry_size: usize,
}

pub(super) struct PageNumbers {
    reading: Reading,
    cam: Vec<u8>,
    /// The logical address of every page that is paged out.
    nowhere: Option<u32>,
}

impl PageNumbers {
    /// The numbering, if exactly one reading agrees with the page tables.
    pub(super) fn find(ram: &mut dyn PhysicalRam, mapping: &Mapping) -> Result<Option<Self>> {
        let Some(first_page) = read_mapped(ram, mapping, 0, PAGE as usize)? else {
            return Ok(None);
        };
        let mut found = None;
        for reading in readings(&first_page, ram, mapping).unwrap_or_default() {
            let size = reading.total as usize * reading.entry_size;
            let Some(cam) = read_mapped(ram, mapping, reading.cam_address, size)? else { continue };
            let mut numbers = Self { reading, cam, nowhere: None };
            numbers.nowhere = numbers.commonest_address();
            if numbers.agrees_with(mapping) && found.replace(numbers).is_some() {
                return Ok(None);
            }
        }
        Ok(found)
    }

    pub(super) fn total(&self) -> u32 {
        self.reading.total
    }

    pub(super) fn physical(&self, number: u32) -> Option<u32> {
        let runs = &self.reading.runs;
        let run = runs.get(runs.partition_point(|run| run.first_number + run.pages <= number))?;
        Some(run.physical + (number - run.first_number) * PAGE)
    }

    pub(super) fn number(&self, physical: u32) -> Option<u32> {
        for run in &self.reading.runs {
            let index = physical.wrapping_sub(run.physical) / PAGE;
            if index < run.pages {
                return Some(run.first_number + index);
            }
        }
        None
    }

    pub(super) fn entry(&self, number: u32) -> Option<CamEntry> {
        Some(CamEntry::read_from_prefix(self.entry_bytes(number)?).ok()?.0)
    }

    /// The shorter form of the CAM names no owners.
    pub(super) fn owner(&self, number: u32) -> Option<Owner> {
        Owner::read_from_bytes(&self.entry_bytes(number)?[SHORT_ENTRY..]).ok()
    }

    pub(super) fn is_paged_out(&self, entry: CamEntry) -> bool {
        self.nowhere == Some(entry.logical.get())
    }

    /// Whether a program that runs now could be using the page.
    pub(super) fn is_in_use(&self, entry: CamEntry) -> bool {
        !self.is_paged_out(entry) && entry.flags.get() & ACCESS != FREE
    }

    fn entry_bytes(&self, number: u32) -> Option<&[u8]> {
        self.cam.chunks_exact(self.reading.entry_size).nth(number as usize)
    }

    /// Only "nowhere" is the address of several pages.
    fn commonest_address(&self) -> Option<u32> {
        let mut counts = FxHashMap::<u32, u32>::default();
        for number in 0..self.total() {
            *counts.entry(self.entry(number)?.logical.get()).or_default() += 1;
        }
        let (address, count) =
            counts.into_iter().max_by_key(|&(address, count)| (count, address))?;
        if count > 1 { Some(address) } else { None }
    }

    fn agrees_with(&self, mapping: &Mapping) -> bool {
        let (mut agreements, mut disagreements) = (0, 0);
        for number in 0..self.total() {
            if let Some(entry) = self.entry(number)
                && entry.logical.get() >= SHARED_START
                && !self.is_paged_out(entry)
                && let Some(page) = mapping.page_at(entry.logical.get())
            {
                if self.physical(number) == Some(page.physical) {
                    agreements += 1;
                } else {
                    disagreements += 1;
                }
            }
        }
        agreements >= LEAST_AGREEMENTS && disagreements * AGREEMENTS_PER_DISAGREEMENT <= agreements
    }
}

/// Every RAM table in the page with every CAM of its size, or `None` if there are too many.
fn readings(first_page: &[u8], ram: &dyn PhysicalRam, mapping: &Mapping) -> Option<Vec<Reading>> {
    let from_each_word = || (0..first_page.len()).step_by(4).map(|at| &first_page[at..]);
    let mut tables = Vec::new();
    for bytes in from_each_word() {
        for unit in [1, PAGE] {
            tables.extend(ram_table(bytes, unit, ram));
        }
    }
    let mut readings = Vec::new();
    for runs in tables {
        let total = runs.iter().map(|run| run.pages).sum::<u32>();
        for bytes in from_each_word() {
            let Ok((pointer, _)) = CamPointer::ref_from_prefix(bytes) else { break };
            let cam_address = pointer.address.get();
            if pointer.highest_page != total - 1 || mapping.page_at(cam_address).is_none() {
                continue;
            }
            for entry_size in [SHORT_ENTRY, LONG_ENTRY] {
                let reading = Reading { runs: runs.clone(), total, cam_address, entry_size };
                if !readings.contains(&reading) {
                    readings.push(reading);
                }
            }
            if readings.len() > MOST_READINGS {
                return None;
            }
        }
    }
    Some(readings)
}

/// The RAM table that `bytes` start with, if its addresses are in this `unit`.
fn ram_table(mut bytes: &[u8], unit: u32, ram: &dyn PhysicalRam) -> Option<Vec<Run>> {
    let (mut runs, mut total) = (Vec::new(), 0);
    loop {
        let (entry, rest) = RamEntry::ref_from_prefix(bytes).ok()?;
        let pages = entry.size.get() / PAGE;
        if pages == 0 {
            return if total as usize >= LEAST_AGREEMENTS { Some(runs) } else { None };
        }
        let physical = entry.address.get().checked_mul(unit)?;
        let last = physical.checked_add((pages - 1) * PAGE)?;
        let is_ram = physical.is_multiple_of(PAGE) && ram.is_ram(physical) && ram.is_ram(last);
        if !is_ram || total + pages > MOST_PAGES {
            return None;
        }
        runs.push(Run { first_number: total, physical, pages });
        total += pages;
        bytes = rest;
    }
}

/// The bytes from the start of the page at `logical`, if all are mapped.
fn read_mapped(
    ram: &mut dyn PhysicalRam,
    mapping: &Mapping,
    logical: u32,
    length: usize,
) -> Result<Option<Vec<u8>>> {
    let addresses = (logical..=u32::MAX).take(length).step_by(PAGE as usize);
    let pages: Option<Vec<_>> = addresses.map(|address| mapping.page_at(address)).collect();
    let Some(pages) = pages else { return Ok(None) };
    Ok(ram.space(&pages)?.read(logical, length).map(|bytes| bytes.into_owned()))
}
