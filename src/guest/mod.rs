//! The programs that run in the guest.
//!
//! `scripts/assemble` builds the Atari's in advance, so that installing needs no cross tools. A
//! test keeps them in step with their sources. RISC OS's are BASIC, and run as they are written.

/// A program that runs in the guest.
pub(crate) struct Program {
    /// The guest's folder that it goes in.
    pub(crate) folder: &'static str,
    /// Its name on the host.
    pub(crate) name: &'static str,
    pub(crate) bytes: &'static [u8],
}

/// `VIEW.PRG`, which the `emulator` module also starts.
pub(crate) const ATARI_VIEWER: &[u8] = include_bytes!("atari/VIEW.PRG");

pub(crate) const FOR_ATARI: &[Program] = &[
    Program { folder: "AUTO", name: "EBPO.PRG", bytes: include_bytes!("atari/EBPO.PRG") },
    Program { folder: "", name: "SAVEJAR.TOS", bytes: include_bytes!("atari/SAVEJAR.TOS") },
    Program { folder: "", name: "VIEW.PRG", bytes: ATARI_VIEWER },
];

/// A BASIC program, joined from files. `LIBRARY` cannot load plain text, so each program carries
/// the procedures that it shares with the others.
macro_rules! basic {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("riscos/", $file))),+).as_bytes()
    };
}

/// Plain text with BASIC's filetype: RISC OS 3 has no way to run BASIC's text type.
pub(crate) const FOR_RISC_OS: &[Program] = &[
    Program {
        folder: "SceneFerry",
        name: "View,ffb",
        bytes: basic!("view.bas", "load_image.bas", "own_name.bas"),
    },
    Program { folder: "SceneFerry", name: "Dump,ffb", bytes: basic!("dump.bas", "own_name.bas") },
    Program {
        folder: "SceneFerry",
        name: "Loader,ffb",
        bytes: basic!("loader.bas", "load_image.bas", "own_name.bas"),
    },
];
