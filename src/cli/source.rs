//! The SOURCE of `cookies` and `dump`, and Ctrl-C while an emulator is held.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use sceneferry::Result;
use sceneferry::memory::Memory;

use crate::console::Console;
use crate::{signals, values};

/// The extensions of files that are saved, not made by an emulator as it starts.
const STORED: [&str; 13] =
    ["adf", "bin", "dat", "dmp", "dump", "gz", "img", "msa", "ram", "sav", "st", "state", "zip"];
/// An emulator whose FIFO is younger than this may still be starting its guest.
const START_UP: Duration = Duration::from_secs(10);

#[derive(clap::Args, Debug)]
pub struct SourceArgs {
    /// A raw dump or a folder of them, a snapshot, or a running emulator: Hatari's --cmd-fifo for
    /// `cookies`; RPCEmu's debug socket or tcp:PORT for `dump`
    pub source: PathBuf,
    /// How long to wait for each answer of a running emulator
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = values::seconds)]
    timeout: Duration,
}

impl SourceArgs {
    pub fn open(&self, base: Option<u32>, console: &mut Console) -> Result<Memory> {
        if may_appear(&self.source) {
            console.note(format_args!("waiting for an emulator to make {}", self.source.display()));
            self.wait_until(Duration::from_millis(10), || Ok(self.source.exists()))?;
        }
        let mut memory = Memory::open(&self.source)?.with_timeout(self.timeout);
        if let Some(base) = base {
            memory = memory.with_base(base);
        }
        Ok(memory)
    }

    /// Whether the source was made moments ago. Where the host keeps no time of making, the last
    /// change stands in for it.
    pub fn is_new(&self) -> bool {
        let Ok(metadata) = self.source.metadata() else { return false };
        let Ok(made) = metadata.created().or(metadata.modified()) else { return false };
        made.elapsed().unwrap_or_default() < START_UP
    }

    /// Tries `is_ready` at every `interval`, until it holds or fails or the time-out has passed.
    pub fn wait_until(
        &self,
        interval: Duration,
        mut is_ready: impl FnMut() -> Result<bool>,
    ) -> Result<()> {
        let started = Instant::now();
        while !is_ready()? && started.elapsed() < self.timeout {
            std::thread::sleep(interval);
        }
        Ok(())
    }
}

/// Whether `path` may be the FIFO or the socket of an emulator that has only just been started.
fn may_appear(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    let extension = Path::new(&name).extension().unwrap_or_default();
    let is_stored = STORED.iter().any(|stored| extension == *stored);
    let has_folder = Path::new(".").join(path).parent().is_some_and(Path::is_dir);
    cfg!(unix) && !path.exists() && has_folder && !is_stored && !name.starts_with("tcp:")
}

/// Runs `work`. Meanwhile a signal makes a running emulator go on before it ends this process.
pub fn holding<T>(memory: &Memory, work: impl FnOnce(&Memory) -> T) -> T {
    if !memory.is_live() {
        return work(memory);
    }
    signals::catch_during(|interrupted| work(&memory.clone().interrupted_by(interrupted)))
}
