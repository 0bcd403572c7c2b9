//! The Atari's programs.
//!
//! `scripts/assemble` builds them in advance, so that installing needs no cross tools. A test keeps
//! them in step with their sources.

use super::program::Program;

/// `VIEW.PRG`, which `show` also starts.
pub(crate) const VIEWER: &[u8] = include_bytes!("VIEW.PRG");

pub(super) const PROGRAMS: &[Program] = &[
    Program { folder: "AUTO", name: "EBPO.PRG", bytes: include_bytes!("EBPO.PRG") },
    Program { folder: "", name: "SAVEJAR.TOS", bytes: include_bytes!("SAVEJAR.TOS") },
    Program { folder: "", name: "VIEW.PRG", bytes: VIEWER },
];
