//! Which machine looks at a folder, and so which names are the same name.

use std::ffi::OsStr;

use crate::{atari, riscos};

/// Who reads a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Guest {
    /// Nobody but the host.
    None,
    /// An Atari under Hatari.
    Atari {
        /// Whether Hatari runs with `--gemdos-conv on`.
        converts_names: bool,
    },
    /// RISC OS under RPCEmu, Arculator or ArcEm.
    RiscOs,
}

impl Guest {
    /// A key that two host names share if this guest takes them for one.
    pub(crate) fn identity(self, host: &OsStr) -> Vec<u8> {
        let bytes = host.as_encoded_bytes();
        match self {
            Self::None => bytes.to_vec(),
            Self::Atari { converts_names } => {
                atari::listed_name(bytes, converts_names).unwrap_or_else(|| bytes.to_vec())
            }
            Self::RiscOs => riscos::fold(&riscos::guest_name(bytes)),
        }
    }
}
