//! The ARM's page tables: which physical page stands behind each logical one.

use rustc_hash::FxHashSet;

use crate::Result;
use crate::memory::space::{AddressSpace, Region};

pub(super) const PAGE: u32 = 1 << 12;
const LARGE_PAGE: u32 = 1 << 16;
const SECTION: u32 = 1 << 20;
pub(super) const FIRST_LEVEL_SIZE: usize = 16 << 10;
const SECOND_LEVEL_SIZE: u32 = 1 << 10;

/// One logical page of 4 KiB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Page {
    pub(super) logical: u32,
    pub(super) physical: u32,
}

impl Page {
    /// The page at `logical`, which lies in the frame of `size` bytes that `entry` maps.
    fn in_frame(logical: u32, entry: u32, size: u32) -> Self {
        let offset_bits = size - 1;
        Self { logical, physical: (entry & !offset_bits) | (logical & offset_bits) }
    }
}

/// What an entry of the first-level table is, by its low two bits.
pub(super) enum FirstLevel {
    Unmapped,
    /// The address of a second-level table, whose entries are pages.
    Table,
    Section,
    Reserved,
}

impl FirstLevel {
    pub(super) fn of(entry: u32) -> Self {
        match entry & 3 {
            0 => Self::Unmapped,
            1 => Self::Table,
            2 => Self::Section,
            _ => Self::Reserved,
        }
    }
}

/// How much an entry of a second-level table maps, by its low two bits.
fn frame_size(entry: u32) -> Option<u32> {
    match entry & 3 {
        1 => Some(LARGE_PAGE),
        2 => Some(PAGE),
        _ => None,
    }
}

/// A machine's RAM, by physical address.
pub(super) trait PhysicalRam {
    fn is_ram(&self, physical: u32) -> bool;

    /// The bytes of `page`, at its logical address, or `None` where there is no RAM.
    fn read(&mut self, page: Page) -> Result<Option<Region<'static>>>;

    /// The space that `pages` make. Of those that share their bytes, the first is the one searched.
    fn space(&mut self, pages: &[Page]) -> Result<AddressSpace<'static>> {
        let (mut regions, mut seen) = (Vec::new(), FxHashSet::default());
        for &page in pages {
            if let Some(mut region) = self.read(page)? {
                region.is_alias = !seen.insert(region.bytes().as_ptr());
                regions.push(region);
            }
        }
        Ok(AddressSpace::new(regions))
    }
}

/// What the page tables map. Both lists are in the order of their logical addresses.
#[derive(Default)]
pub(super) struct Mapping {
    /// Those of second-level tables.
    pub(super) pages: Vec<Page>,
    /// Those of sections. RISC OS maps all of its RAM a second time that way, and programs use the
    /// first address.
    pub(super) of_sections: Vec<Page>,
}

impl Mapping {
    pub(super) fn read(table_base: u32, ram: &mut dyn PhysicalRam) -> Result<Self> {
        let mut mapping = Self::default();
        let table = read_table(ram, table_base, FIRST_LEVEL_SIZE as u32)?;
        for (section, entry) in entries(&table) {
            let start = section * SECTION;
            match FirstLevel::of(entry) {
                FirstLevel::Section => {
                    for logical in (start..=start + (SECTION - PAGE)).step_by(PAGE as usize) {
                        mapping.of_sections.push(Page::in_frame(logical, entry, SECTION));
                    }
                }
                FirstLevel::Table => {
                    for (index, entry) in entries(&read_table(ram, entry, SECOND_LEVEL_SIZE)?) {
                        if let Some(size) = frame_size(entry) {
                            mapping.pages.push(Page::in_frame(start + index * PAGE, entry, size));
                        }
                    }
                }
                FirstLevel::Unmapped | FirstLevel::Reserved => {}
            }
        }
        Ok(mapping)
    }

    /// Every page, with the likelier address of each coming first.
    pub(super) fn all(&self) -> Vec<Page> {
        [&self.pages[..], &self.of_sections].concat()
    }

    /// The page that starts at `logical`, if it is mapped.
    pub(super) fn page_at(&self, logical: u32) -> Option<Page> {
        for pages in [&self.pages, &self.of_sections] {
            if let Ok(index) = pages.binary_search_by_key(&logical, |page| page.logical) {
                return Some(pages[index]);
            }
        }
        None
    }
}

/// The table of `size` bytes that `entry` points at. It is empty unless all of it is in RAM.
fn read_table(ram: &mut dyn PhysicalRam, entry: u32, size: u32) -> Result<Vec<u8>> {
    let start = entry & !(size - 1);
    let mut table = Vec::new();
    for at in (start..=start + (size - 1)).step_by(PAGE as usize) {
        let page = Page { logical: 0, physical: at & !(PAGE - 1) };
        let Some(region) = ram.read(page)? else { return Ok(Vec::new()) };
        table.extend(&region.bytes()[(at % PAGE) as usize..][..size.min(PAGE) as usize]);
    }
    Ok(table)
}

/// Each word of `table`, after its index.
pub(super) fn entries(table: &[u8]) -> impl Iterator<Item = (u32, u32)> {
    (0..).zip(table.as_chunks().0.iter().copied().map(u32::from_le_bytes))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::memory::space::Bytes;

    impl PhysicalRam for Arc<Bytes<'static>> {
        fn is_ram(&self, physical: u32) -> bool {
            (physical as usize) < self.len()
        }

        fn read(&mut self, page: Page) -> Result<Option<Region<'static>>> {
            let at = page.physical as usize;
            Ok(Some(Region::new(page.logical, self, at..at + PAGE as usize)))
        }
    }

    #[test]
    fn sections_and_both_sizes_of_page_are_followed() {
        let mut ram = vec![0; 0x8000];
        let words = [
            (0x4000, 0x1230_0c12),
            (0x4004, 0x411),
            (0x400 + 8, 0x1400_7ff2),
            (0x400 + 4 * 0x13, 0x1005_0ff1_u32),
        ];
        for (at, word) in words {
            ram[at..at + 4].copy_from_slice(&word.to_le_bytes());
        }
        let pages = Mapping::read(0x4000, &mut Arc::new(Bytes::Owned(ram))).unwrap().all();
        let pairs: Vec<_> = pages.iter().map(|page| (page.logical, page.physical)).collect();
        assert_eq!(
            pairs[..4],
            [
                (0x10_2000, 0x1400_7000),
                (0x11_3000, 0x1005_3000),
                (0, 0x1230_0000),
                (0x1000, 0x1230_1000)
            ]
        );
        assert_eq!(pairs.len(), 2 + 256);
    }
}
