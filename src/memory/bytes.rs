//! The bytes that stand behind a guest's addresses.

use std::ops::Deref;

use crate::files::Source;

/// A file as it was opened, or what was unpacked or read from an emulator.
#[derive(Debug)]
pub(super) enum Bytes {
    File(Source),
    Owned(Vec<u8>),
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::File(file) => file.bytes(),
            Self::Owned(bytes) => bytes,
        }
    }
}
