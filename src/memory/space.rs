//! A guest's 32-bit addresses, and the bytes behind those that are mapped.

use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::sync::Arc;

use crate::files::Source;

/// A file as it was opened, what was unpacked or read from an emulator, or what a program lends.
#[derive(Debug)]
pub(super) enum Bytes<'a> {
    File(Source),
    Owned(Vec<u8>),
    Lent(&'a [u8]),
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::File(file) => file.bytes(),
            Self::Owned(bytes) => bytes,
            Self::Lent(bytes) => bytes,
        }
    }
}

/// Consecutive addresses whose bytes are consecutive too.
#[derive(Clone, Debug)]
pub(super) struct Region<'a> {
    pub(super) start: u32,
    pub(super) image: Arc<Bytes<'a>>,
    pub(super) within: Range<usize>,
    /// Whether its bytes also appear at a likelier address, so that a search can pass it by.
    pub(super) is_alias: bool,
    /// Whether it is known to hold only zeros. Merely reading those would cost a page fault each.
    pub(super) is_blank: bool,
}

impl<'a> Region<'a> {
    /// The bytes `within` an image, as many of them as there are addresses from `start`.
    pub(super) fn new(start: u32, image: &Arc<Bytes<'a>>, within: Range<usize>) -> Self {
        let room = usize::try_from((1 << 32) - u64::from(start)).unwrap_or(usize::MAX);
        let end = within.end.min(image.len()).min(within.start.saturating_add(room));
        let within = within.start.min(end)..end;
        Self { start, image: image.clone(), within, is_alias: false, is_blank: false }
    }

    pub(super) fn whole(start: u32, image: &Arc<Bytes<'a>>) -> Self {
        Self::new(start, image, 0..image.len())
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.image[self.within.clone()]
    }

    pub(super) fn end(&self) -> u64 {
        u64::from(self.start) + self.within.len() as u64
    }
}

/// Regions in address order. Nothing is made up for the gaps between them: reads there fail.
#[derive(Clone, Debug, Default)]
pub(super) struct AddressSpace<'a> {
    regions: Vec<Region<'a>>,
    /// What shows through the gaps. Many slots lie over the same shared memory.
    beneath: Option<Arc<Self>>,
    size: usize,
}

/// One of a machine's address spaces.
#[derive(Debug)]
pub(super) struct NamedSpace<'a> {
    /// What messages call it; empty if there is no other.
    pub(super) name: String,
    pub(super) space: AddressSpace<'a>,
}

impl<'a> NamedSpace<'a> {
    pub(super) fn only(space: AddressSpace<'a>) -> Self {
        Self { name: String::new(), space }
    }
}

impl<'a> AddressSpace<'a> {
    pub(super) fn new(regions: impl IntoIterator<Item = Region<'a>>) -> Self {
        let mut given: Vec<_> =
            regions.into_iter().filter(|region| !region.within.is_empty()).collect();
        given.sort_by_key(|region| region.start);
        // Pages that follow each other in both address and storage become one region.
        given.dedup_by(|next, last| {
            let continues = last.end() == u64::from(next.start)
                && Arc::ptr_eq(&last.image, &next.image)
                && last.within.end == next.within.start
                && (last.is_alias, last.is_blank) == (next.is_alias, next.is_blank);
            if continues {
                last.within.end = next.within.end;
            }
            continues
        });
        let own = given.iter().filter(|region| !region.is_alias);
        let size = own.map(|region| region.within.len()).sum();
        Self { regions: given, beneath: None, size }
    }

    /// The same, with `beneath` showing through its gaps.
    pub(super) fn over(self, beneath: &Arc<Self>) -> Self {
        Self { beneath: Some(beneath.clone()), size: self.size + beneath.size, ..self }
    }

    /// How many different bytes can be read.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// Its own regions, without those beneath.
    pub(super) fn regions(&self) -> &[Region<'a>] {
        &self.regions
    }

    /// The region that holds `address`, and the offset in its image.
    pub(super) fn locate(&self, address: u32) -> Option<(&Region<'a>, usize)> {
        self.locate_own(address).or_else(|| self.beneath.as_ref()?.locate(address))
    }

    /// The same, without looking beneath.
    pub(super) fn locate_own(&self, address: u32) -> Option<(&Region<'a>, usize)> {
        let following = self.regions.partition_point(|region| region.start <= address);
        let region = self.regions[..following].last()?;
        let offset = region.within.start + (address - region.start) as usize;
        if offset < region.within.end { Some((region, offset)) } else { None }
    }

    /// The bytes at `address`, if all are mapped. They are copied only where they span regions.
    pub(super) fn read(&self, address: u32, length: usize) -> Option<Cow<'_, [u8]>> {
        let from = |address: u32| {
            self.locate(address).map(|(region, at)| &region.image[at..region.within.end])
        };
        if let Some(bytes) = from(address)?.get(..length) {
            return Some(bytes.into());
        }
        let mut bytes = Vec::new();
        while bytes.len() < length {
            let next = from(address.checked_add(bytes.len().try_into().ok()?)?)?;
            bytes.extend_from_slice(&next[..next.len().min(length - bytes.len())]);
        }
        Some(bytes.into())
    }

    /// Whether every one of `addresses` is mapped.
    pub(super) fn covers(&self, addresses: &Range<u32>) -> bool {
        let mut at = u64::from(addresses.start);
        while at < addresses.end.into() {
            let Some((region, _)) = self.locate(at as u32) else { return false };
            at = region.end();
        }
        true
    }

    /// The record at `address`, if all of it is mapped.
    pub(super) fn record<T: zerocopy::FromBytes>(&self, address: u32) -> Option<T> {
        T::read_from_bytes(&self.read(address, size_of::<T>())?).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_cross_regions_but_not_gaps() {
        let image = Arc::new(Bytes::Owned(b"abcdefgh".to_vec()));
        let regions = [(10, 4..8), (14, 0..2), (16, 2..3), (20, 0..8), (u32::MAX, 0..8)];
        let space =
            AddressSpace::new(regions.map(|(start, within)| Region::new(start, &image, within)));
        assert_eq!(space.regions().len(), 4);
        assert_eq!(*space.read(12, 5).unwrap(), *b"ghabc");
        assert_eq!(
            [space.read(12, 6), space.read(9, 1), space.read(u32::MAX, 2)],
            [None, None, None]
        );
    }
}
