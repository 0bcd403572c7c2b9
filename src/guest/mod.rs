//! The programs that run in the guest.
//!
//! `scripts/assemble` builds the Atari's in advance, so that installing needs no cross tools. A
//! test keeps them in step with their sources. RISC OS's are BASIC, and only lack line numbers.

use std::borrow::Cow;

use Content::{Basic, Binary};

/// As many triangles as the viewers turn at a watchable speed on the machines as they were sold.
pub(crate) const STOCK_ST_FACES: usize = 500;
pub(crate) const STOCK_ARCHIMEDES_FACES: usize = 300;

/// A program that runs in the guest.
pub(crate) struct Program {
    /// The guest's folder that it goes in.
    pub(crate) folder: &'static str,
    /// Its name on the host.
    pub(crate) name: &'static str,
    content: Content,
}

enum Content {
    Binary(&'static [u8]),
    /// Sources to be joined. `LIBRARY` cannot load plain text, so each program carries the
    /// procedures that it shares with the others.
    Basic(&'static [&'static str]),
}

impl Program {
    pub(crate) fn bytes(&self) -> Cow<'static, [u8]> {
        match self.content {
            Binary(bytes) => Cow::Borrowed(bytes),
            Basic(sources) => {
                // If a single line has no number, BASIC prints "Program renumbered".
                let mut text = String::new();
                for (index, line) in sources.concat().lines().enumerate() {
                    text += &format!("{} {line}\n", 10 * (index + 1));
                }
                Cow::Owned(text.into_bytes())
            }
        }
    }
}

/// `VIEW.PRG`, which the `emulator` module also starts.
pub(crate) const ATARI_VIEWER: &[u8] = include_bytes!("atari/VIEW.PRG");

pub(crate) const FOR_ATARI: &[Program] = &[
    Program { folder: "AUTO", name: "EBPO.PRG", content: Binary(include_bytes!("atari/EBPO.PRG")) },
    Program {
        folder: "",
        name: "SAVEJAR.TOS",
        content: Binary(include_bytes!("atari/SAVEJAR.TOS")),
    },
    Program { folder: "", name: "VIEW.PRG", content: Binary(ATARI_VIEWER) },
];

const VIEW: &str = include_str!("riscos/view.bas");
const DUMP: &str = include_str!("riscos/dump.bas");
const LOADER: &str = include_str!("riscos/loader.bas");
const LOAD_IMAGE: &str = include_str!("riscos/load_image.bas");
const OWN_NAME: &str = include_str!("riscos/own_name.bas");
const DRAW: &str = include_str!("riscos/draw.bas");

const RISC_OS_VIEWER: Program = Program {
    folder: "SceneFerry",
    name: "View,ffb",
    content: Basic(&[VIEW, DRAW, LOAD_IMAGE, OWN_NAME]),
};

/// Plain text with BASIC's filetype: RISC OS 3 has no way to run BASIC's text type.
pub(crate) const FOR_RISC_OS: &[Program] = &[
    RISC_OS_VIEWER,
    Program { folder: "SceneFerry", name: "Dump,ffb", content: Basic(&[DUMP, OWN_NAME]) },
    Program {
        folder: "SceneFerry",
        name: "Loader,ffb",
        content: Basic(&[LOADER, LOAD_IMAGE, OWN_NAME]),
    },
];

/// What makes a floppy start by itself and show each of its scenes in turn.
pub(crate) const ATARI_START_UP: &[Program] = &[
    Program { folder: "AUTO", name: "VIEW.PRG", content: Binary(ATARI_VIEWER) },
    Program { folder: "", name: "VIEW.INF", content: Binary(b"cycle\r\n") },
];
pub(crate) const RISC_OS_START_UP: &[Program] = &[
    RISC_OS_VIEWER,
    Program {
        folder: "",
        name: "!Boot,feb",
        content: Binary(b"Run <Obey$Dir>.SceneFerry.View -cycle\n"),
    },
];
