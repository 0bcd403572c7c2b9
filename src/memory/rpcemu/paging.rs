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

/// Gives the bytes at a physical address, or `None` where there is no RAM.
pub(super) type ReadPhysical<'a> = dyn FnMut(u32, usize) -> Result<Option<Vec<u8>>> + 'a;

/// Every mapped page. Those of sections come last: RISC OS maps all of its RAM a second time that
/// way, and programs use the first address.
pub(super) fn mapped_pages(table_base: u32, read: &mut ReadPhysical<'_>) -> Result<Vec<Page>> {
    let (mut pages, mut of_sections) = (Vec::new(), Vec::new());
    let table =
        read(table_base & !(FIRST_LEVEL_SIZE as u32 - 1), FIRST_LEVEL_SIZE)?.unwrap_or_default();
    for (section, entry) in entries(&table) {
        let page = |index: u32, frame: u32, size: u32| {
            let logical = section * SECTION + index * PAGE;
            Page { logical, physical: frame & !(size - 1) | logical & (size - 1) }
        };
        // An entry's low two bits are its kind: here 2 is a section, and 1 a table of pages.
        match entry & 3 {
            2 => of_sections.extend((0..SECTION / PAGE).map(|index| page(index, entry, SECTION))),
            1 => {
                let table = read(entry & !(SECOND_LEVEL_SIZE as u32 - 1), SECOND_LEVEL_SIZE)?;
                for (index, entry) in entries(&table.unwrap_or_default()) {
                    match entry & 3 {
                        1 => pages.push(page(index, entry, LARGE_PAGE)),
                        2 => pages.push(page(index, entry, PAGE)),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    pages.append(&mut of_sections);
    Ok(pages)
}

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
