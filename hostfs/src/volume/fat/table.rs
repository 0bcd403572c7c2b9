//! The file allocation table: for each cluster, twelve bits that name the next.

pub(super) const FREE: usize = 0;
pub(super) const END_OF_CHAIN: usize = 0xfff;

pub(super) fn ends_chain(entry: usize) -> bool {
    entry >= 0xff8
}

#[derive(Clone)]
pub(super) struct Table(pub(super) Vec<u8>);

impl Table {
    pub(super) fn get(&self, cluster: usize) -> usize {
        let at = cluster * 3 / 2;
        let word = usize::from(u16::from_le_bytes([self.0[at], self.0[at + 1]]));
        if cluster.is_multiple_of(2) { word & 0xfff } else { word >> 4 }
    }

    pub(super) fn set(&mut self, cluster: usize, entry: usize) {
        let at = cluster * 3 / 2;
        let old = u16::from_le_bytes([self.0[at], self.0[at + 1]]);
        let entry = entry as u16;
        let new =
            if cluster.is_multiple_of(2) { old & 0xf000 | entry } else { old & 0xf | entry << 4 };
        self.0[at..at + 2].copy_from_slice(&new.to_le_bytes());
    }
}
