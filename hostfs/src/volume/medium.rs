//! The bytes of a disk, of which only those that are asked for are read.
//!
//! A file is read in pieces and not mapped, since the system would keep the neighbours of each
//! directory in memory too, and a disk has thousands of directories.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Fault;

/// A whole disk, or a part of one.
#[derive(Clone)]
pub(super) struct Medium<'a> {
    backing: Backing<'a>,
    start: u64,
    size: u64,
    is_swapped: bool,
}

#[derive(Clone)]
enum Backing<'a> {
    Lent(&'a [u8]),
    Memory(Arc<Vec<u8>>),
    File(Arc<Mutex<File>>),
}

impl<'a> Medium<'a> {
    pub(super) fn lent(bytes: &'a [u8]) -> Self {
        Self::whole(bytes.len() as u64, Backing::Lent(bytes))
    }

    pub(super) fn in_memory(bytes: Vec<u8>) -> Self {
        Self::whole(bytes.len() as u64, Backing::Memory(Arc::new(bytes)))
    }

    pub(super) fn in_file(file: File) -> io::Result<Self> {
        Ok(Self::whole(file.metadata()?.len(), Backing::File(Arc::new(Mutex::new(file)))))
    }

    fn whole(size: u64, backing: Backing<'a>) -> Self {
        Self { backing, start: 0, size, is_swapped: false }
    }

    /// As much of `place` as there is, as a disk of its own.
    pub(super) fn part(&self, place: Range<u64>) -> Self {
        let (start, end) = (place.start.min(self.size), place.end.min(self.size));
        Self { start: self.start + start, size: end.saturating_sub(start), ..self.clone() }
    }

    /// The same with the bytes of each word exchanged. It must be read in whole words.
    pub(super) fn swapped(&self) -> Self {
        Self { is_swapped: !self.is_swapped, size: self.size & !1, ..self.clone() }
    }

    pub(super) fn size(&self) -> u64 {
        self.size
    }

    /// Adds to `bytes` as many of the `length` at `offset` as there are.
    pub(super) fn append(
        &self,
        offset: u64,
        length: usize,
        bytes: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let part = self.part(offset..offset.saturating_add(length as u64));
        let (before, length) = (bytes.len(), part.size as usize);
        match &self.backing {
            Backing::Lent(all) => bytes.extend(&all[part.start as usize..][..length]),
            Backing::Memory(all) => bytes.extend(&all[part.start as usize..][..length]),
            Backing::File(file) => {
                bytes.resize(before + length, 0);
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(part.start))
                    .and_then(|_| file.read_exact(&mut bytes[before..]))
                    .map_err(|cause| Fault::Io { action: "read it", cause })?;
            }
        }
        if self.is_swapped {
            for word in bytes[before..].as_chunks_mut::<2>().0 {
                word.reverse();
            }
        }
        Ok(())
    }

    /// The `length` bytes at `offset`, if all of them can be read.
    pub(super) fn get(&self, offset: u64, length: usize) -> Option<Vec<u8>> {
        if offset.checked_add(length as u64)? > self.size {
            return None;
        }
        let mut bytes = Vec::new();
        self.append(offset, length, &mut bytes).ok()?;
        Some(bytes)
    }

    /// The first `length` bytes, or fewer if there are no more.
    pub(super) fn start(&self, length: usize) -> Vec<u8> {
        self.get(0, self.size.min(length as u64) as usize).unwrap_or_default()
    }
}
