//! The records of a binary STL file.

use zerocopy::little_endian::{F32, U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

#[derive(FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct Header {
    /// Anything at all, even the word that opens a text file.
    pub(super) comment: [u8; 80],
    pub(super) facets: U32,
}

#[derive(FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct Facet {
    pub(super) normal: [F32; 3],
    /// Counter-clockwise seen from outside.
    pub(super) points: [[F32; 3]; 3],
    /// Zero, or a colour of 15 bits.
    pub(super) attribute: U16,
}

const _: () = assert!(size_of::<Header>() == 84 && size_of::<Facet>() == 50);
