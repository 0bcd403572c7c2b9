//! Which Atari to emulate, and with what.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::guest::STOCK_ST_FACES;

/// An Atari that Hatari emulates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Machine {
    /// An ST, at 8 MHz.
    St,
    /// An STE, at 8 MHz.
    Ste,
    /// A TT, at 32 MHz.
    Tt,
    /// A Falcon, at 16 MHz. It needs a ROM.
    Falcon,
    /// An STE that runs as fast as the host can, far faster than any real one.
    #[default]
    Fast,
}

impl Machine {
    /// As many triangles as it turns at a watchable speed.
    pub fn faces(self) -> usize {
        match self {
            Self::St | Self::Ste => STOCK_ST_FACES,
            Self::Falcon => 1000,
            Self::Tt | Self::Fast => 2000,
        }
    }

    /// As many as improve a screenshot. A real machine's is to show what its window would.
    pub fn faces_for_screenshot(self) -> usize {
        if self == Self::Fast { 10_000 } else { self.faces() }
    }
}

/// How to run Hatari. The default is [`Machine::Fast`] with no ROM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Hatari's program. By default it is looked for on the path and in its usual places.
    pub hatari: Option<PathBuf>,
    /// The machine to emulate.
    pub machine: Machine,
    /// A TOS or EmuTOS ROM to boot.
    pub tos: Option<PathBuf>,
    /// How long to wait for the first picture.
    pub timeout: Duration,
    /// Setting this, as from a signal handler, ends Hatari and all waiting for it.
    pub interrupted: Arc<AtomicBool>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            hatari: None,
            machine: Machine::default(),
            tos: None,
            timeout: Duration::from_secs(60),
            interrupted: Arc::default(),
        }
    }
}

impl Settings {
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }
}
