//! Which machine looks at a folder, and so which names are the same name.

use std::ffi::OsStr;

use crate::{atari, riscos};

/// Who reads a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Guest {
    /// Nobody but the host.
    None,
    /// An Atari, under Hatari or reading a floppy.
    Atari {
        /// Whether Hatari runs with `--gemdos-conv on`.
        converts_names: bool,
    },
    /// RISC OS, under RPCEmu, Arculator or ArcEm, or reading a floppy or a ZIP.
    RiscOs,
}

impl Guest {
    /// A key that two host names share if this guest takes them for one.
    pub(crate) fn identity(self, host: &OsStr) -> Vec<u8> {
        let bytes = host.as_encoded_bytes();
        match self {
            Self::None => bytes.to_vec(),
            // A dot file is never listed, and so hides nothing.
            Self::Atari { .. } if bytes.starts_with(b".") => bytes.to_vec(),
            Self::Atari { converts_names } => atari::short_name(bytes, converts_names),
            Self::RiscOs => riscos::identity(bytes),
        }
    }

    /// The name that this guest shows for `host`.
    pub(crate) fn shown_name(self, host: &OsStr) -> String {
        match self {
            Self::Atari { .. } => atari::decode(&self.identity(host)),
            Self::None | Self::RiscOs => riscos::listed_name(host.as_encoded_bytes()),
        }
    }
}
