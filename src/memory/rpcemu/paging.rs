//! The ARM's page tables: which physical page stands behind each logical one.

use crate::Result;

pub(super) const PAGE: u32 = 1 << 12;
const LARGE_PAGE: u32 = 1 << 16;
const SECTION: u32 = 1 << 20;
pub(super) const FIRST_LEVEL_SIZE: usize = 16 << 10;
const SECOND_LEVEL_SIZE: usize = 1 << 10;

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

/// Gives the bytes at a physical address, or `None` where there is no RAM.
pub(super) type ReadPhysical<'a> = dyn FnMut(u32, usize) -> Result<Option<Vec<u8>>> + 'a;

/// Every mapped page. Those of sections come last: RISC OS maps all of its RAM a second time that
/// way, and programs use the first address.
pub(super) fn mapped_pages(table_base: u32, read: &mut ReadPhysical<'_>) -> Result<Vec<Page>> {
    let (mut pages, mut of_sections) = (Vec::new(), Vec::new());
    let table =
        read(table_base & !(FIRST_LEVEL_SIZE as u32 - 1), FIRST_LEVEL_SIZE)?.unwrap_or_default();
    for (section, entry) in entries(&table) {
        let start = section * SECTION;
        match FirstLevel::of(entry) {
            FirstLevel::Section => {
                for index in 0..SECTION / PAGE {
                    of_sections.push(Page::in_frame(start + index * PAGE, entry, SECTION));
                }
            }
            FirstLevel::Table => {
                let table = read(entry & !(SECOND_LEVEL_SIZE as u32 - 1), SECOND_LEVEL_SIZE)?;
                for (index, entry) in entries(&table.unwrap_or_default()) {
                    if let Some(size) = frame_size(entry) {
                        pages.push(Page::in_frame(start + index * PAGE, entry, size));
                    }
                }
            }
            FirstLevel::Unmapped | FirstLevel::Reserved => {}
        }
    }
    pages.append(&mut of_sections);
    Ok(pages)
}

/// Each word of `table`, after its index.
pub(super) fn entries(table: &[u8]) -> impl Iterator<Item = (u32, u32)> {
    (0..).zip(table.as_chunks().0.iter().copied().map(u32::from_le_bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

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
        let mut read = |at: u32, length: usize| Ok(Some(ram[at as usize..][..length].to_vec()));
        let pages = mapped_pages(0x4000, &mut read).unwrap();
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
