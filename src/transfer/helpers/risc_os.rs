//! RISC OS's programs.

use super::program::Program;

/// A BASIC program, joined from files under `scripts/riscos`. `LIBRARY` cannot load plain text, so
/// each program carries the procedures that it shares with the others.
macro_rules! basic {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../../scripts/riscos/", $file))),+).as_bytes()
    };
}

/// Plain text with BASIC's filetype: RISC OS 3 has no way to run BASIC's text type.
pub(super) const PROGRAMS: &[Program] = &[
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
