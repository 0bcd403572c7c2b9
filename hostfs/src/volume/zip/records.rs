//! The records of the central directory, for what the `zip` crate does not hand over unchanged.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::riscos::Catalogue;

pub(super) const ENTRY_MARK: [u8; 4] = *b"PK\x03\x04";
pub(super) const END_MARK: [u8; 4] = *b"PK\x05\x06";

/// The extra field that holds a RISC OS file's load and exec words.
pub(super) const ACORN_FIELD: u16 = 0x4341;
const UNIX_TIME_FIELD: u16 = 0x5455;

#[derive(Clone, Copy, FromBytes, IntoBytes, KnownLayout, Immutable)]
#[repr(C)]
pub(super) struct CentralHeader {
    mark: [u8; 4],
    versions_flags_and_method: [U16; 4],
    pub(super) time: U16,
    pub(super) date: U16,
    checksum_and_sizes: [U32; 3],
    name_length: U16,
    extra_length: U16,
    comment_length: U16,
    disk_and_attributes: [U16; 4],
    local_header_offset: U32,
}

#[derive(FromBytes, IntoBytes, KnownLayout, Immutable)]
#[repr(C)]
struct AcornField {
    mark: [u8; 4],
    load: U32,
    exec: U32,
    attributes: U32,
}

const _: () = assert!(size_of::<CentralHeader>() == 46);

/// One entry of the central directory.
pub(super) struct CentralRecord<'a> {
    pub(super) header: CentralHeader,
    /// The name, the extra fields and the comment.
    tail: &'a [u8],
}

impl<'a> CentralRecord<'a> {
    pub(super) fn at(archive: &'a [u8], offset: u64) -> Option<Self> {
        let bytes = archive.get(usize::try_from(offset).ok()?..)?;
        let (header, rest) = CentralHeader::read_from_prefix(bytes).ok()?;
        let lengths = [header.name_length, header.extra_length, header.comment_length];
        let length = lengths.iter().map(|length| usize::from(length.get())).sum();
        Some(Self { header, tail: rest.get(..length)? })
    }

    fn extra_field(&self, wanted: u16) -> Option<&'a [u8]> {
        let after_name = &self.tail[self.header.name_length.get().into()..];
        let mut fields = &after_name[..self.header.extra_length.get().into()];
        loop {
            let ([id, length], rest) = <[U16; 2]>::read_from_prefix(fields).ok()?;
            let (field, rest) = rest.split_at_checked(length.get().into())?;
            if id == wanted {
                return Some(field);
            }
            fields = rest;
        }
    }

    pub(super) fn acorn_catalogue(&self) -> Option<Catalogue> {
        let (field, _) = AcornField::ref_from_prefix(self.extra_field(ACORN_FIELD)?).ok()?;
        if field.mark != *b"ARC0" {
            return None;
        }
        Some(Catalogue::from_words(field.load.get(), field.exec.get()))
    }

    /// The time in UTC that Unix archivers add to the local one.
    pub(super) fn unix_time(&self) -> Option<SystemTime> {
        let (flags, times) = self.extra_field(UNIX_TIME_FIELD)?.split_first()?;
        let (seconds, _) = U32::read_from_prefix(times).ok()?;
        let has_modification_time = flags & 1 != 0;
        if !has_modification_time {
            return None;
        }
        Some(UNIX_EPOCH + Duration::from_secs(seconds.get().into()))
    }
}

/// The content of the Acorn field for a new entry.
pub(super) fn acorn_field(catalogue: Catalogue) -> Vec<u8> {
    const OWNER_WRITES_AND_ALL_READ: u32 = 0x13;
    let field = AcornField {
        mark: *b"ARC0",
        load: catalogue.load.into(),
        exec: catalogue.exec.into(),
        attributes: OWNER_WRITES_AND_ALL_READ.into(),
    };
    [field.as_bytes(), &[0; 4]].concat()
}
