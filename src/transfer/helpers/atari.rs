//! The Atari's programs.

use super::program::Program;

/// Assembled in advance, so that installing needs no cross assembler. A test keeps them in step.
pub(super) const PROGRAMS: &[Program] = &[
    Program { folder: "AUTO", name: "EBPO.PRG", bytes: include_bytes!("EBPO.PRG") },
    Program { folder: "", name: "SAVEJAR.TOS", bytes: include_bytes!("SAVEJAR.TOS") },
];
