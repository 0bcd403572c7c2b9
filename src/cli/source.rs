//! The SOURCE of `cookies` and `dump`, and Ctrl-C while an emulator is held.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use sceneferry::Result;
use sceneferry::memory::Memory;
use signal_hook::{consts, flag};

use crate::values;

#[derive(clap::Args, Debug)]
pub struct SourceArgs {
    /// A raw dump or a folder of them, a snapshot, Hatari's --cmd-fifo, RPCEmu's debug socket, or tcp:PORT
    pub source: PathBuf,
    /// How long to wait for each answer of a running emulator
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = values::positive)]
    timeout: f32,
}

impl SourceArgs {
    pub fn open(&self, base: Option<u32>) -> Result<Memory> {
        let memory = Memory::open(&self.source)?
            .with_timeout(Duration::from_secs_f32(self.timeout.min(86_400.0)));
        Ok(if let Some(base) = base { memory.with_base(base) } else { memory })
    }
}

/// Runs `work`. Meanwhile a signal makes a running emulator go on before it ends this process.
pub fn holding<T>(memory: &Memory, work: impl FnOnce(&Memory) -> T) -> T {
    if !memory.is_live() {
        return work(memory);
    }
    let (interrupted, is_free) =
        (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
    #[cfg(unix)]
    let signals = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP];
    #[cfg(not(unix))]
    let signals = [consts::SIGINT, consts::SIGTERM];
    for signal in signals {
        // Without the handlers only this courtesy is lost, so a failure is no reason to stop.
        let _ = flag::register_conditional_default(signal, is_free.clone());
        let _ = flag::register(signal, interrupted.clone());
    }
    let result = work(&memory.clone().interrupted_by(interrupted));
    is_free.store(true, Ordering::SeqCst);
    result
}
