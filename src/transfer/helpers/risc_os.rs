//! RISC OS's programs.

use super::program::Program;

/// Plain text with BASIC's filetype: RISC OS 3 has no way to run BASIC's text type.
pub(super) const PROGRAMS: &[Program] = &[
    Program {
        folder: "SceneFerry",
        name: "Dump,ffb",
        bytes: include_bytes!("../../../scripts/riscos/dump.bas"),
    },
    Program {
        folder: "SceneFerry",
        name: "Loader,ffb",
        bytes: include_bytes!("../../../scripts/riscos/loader.bas"),
    },
];
