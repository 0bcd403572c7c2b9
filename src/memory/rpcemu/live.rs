//! Copying a running machine's memory while it is paused.
//!
//! The socket gives zeros for a page that is not mapped, so a logical read proves nothing. Only
//! the page tables say what is data.

use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::paging::{FIRST_LEVEL_SIZE, FirstLevel, Mapping, PAGE, Page, PhysicalRam, entries};
use super::snapshot::read_snapshot;
use super::socket::{Mode, Resume, Socket};
use super::tasks;
use crate::files::{Scratch, Source};
use crate::memory::desktop::Desktop;
use crate::memory::space::{Bytes, Region};
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings, limits};

/// RISC OS puts its first-level table near the start of one of these banks.
const BANK_STARTS: [u32; 6] =
    [0x1000_0000, 0x1400_0000, 0x1800_0000, 0x2000_0000, 0x3000_0000, 0x0200_0000];
const SEARCHED: u32 = 1 << 20;
/// How often a machine is read while its records of tasks fail their checks.
const TRIES: u32 = 3;
/// How long it runs between tries. The kernel moves a task's pages in far less.
const TIME_TO_SETTLE: Duration = Duration::from_millis(100);

/// What was taken while the machine stood still.
enum Taken {
    Snapshot(Source),
    Pages(Desktop),
}

/// Pauses the machine, copies its memory, and lets it run on whatever happened meanwhile.
pub(crate) fn capture(
    mut socket: Socket,
    resume: Resume,
    warnings: &mut Warnings,
) -> Result<Desktop> {
    let mut tries = 0;
    loop {
        // The folder outlives the pause, since a save that we gave up on may still be writing in it.
        let folder = Scratch::new().ok();
        let taken =
            socket.pause(resume).and_then(|()| take(&mut socket, folder.as_ref(), warnings));
        let is_running = socket.resume().unwrap_or_else(|_| {
            let paused =
                Warning::new(WarningKind::Emulator, "the machine is probably still paused");
            warnings.add(paused.hint("resume it in RPCEmu's debugger").hint(Remedy::Resume));
            false
        });
        let desktop = match taken? {
            Taken::Snapshot(snapshot) => read_snapshot(snapshot.bytes(), warnings)?,
            Taken::Pages(desktop) => desktop,
        };
        tries += 1;
        // A machine that stands still would only give the same again.
        if desktop.faults.is_empty() || !is_running || tries == TRIES {
            return Ok(desktop);
        }
        std::thread::sleep(TIME_TO_SETTLE);
    }
}

/// A snapshot is by far the quicker way, if the emulator can write a file that we can read.
fn take(socket: &mut Socket, folder: Option<&Scratch>, warnings: &mut Warnings) -> Result<Taken> {
    if let Some(folder) = folder
        && let path = folder.path("memory.state")
        && socket.save_state(&path)?
        && let Ok(snapshot) = Source::open(&path)
    {
        return Ok(Taken::Snapshot(snapshot));
    }
    let problem = format!(
        "RPCEmu saved no snapshot in {}, so memory was read page by page, which is slow",
        std::env::temp_dir().display()
    );
    let advice = "set TMPDIR (on Windows, TMP) to a folder that both programs can use";
    warnings.add(Warning::new(WarningKind::Emulator, problem).hint(advice));
    Ok(Taken::Pages(read_page_by_page(socket)?))
}

/// ROM holds no scene, and reading I/O would disturb the machine.
fn is_ram(physical: u32) -> bool {
    matches!(physical >> 24, 0x02 | 0x10..0x40)
}

/// The socket does not tell where the tables are. The right one agrees with logical reads.
fn read_page_by_page(socket: &mut Socket) -> Result<Desktop> {
    let bases =
        BANK_STARTS.iter().flat_map(|&start| (start..start + SEARCHED).step_by(FIRST_LEVEL_SIZE));
    for base in bases {
        let opening = socket.read(base, PAGE as usize, Mode::Physical)?;
        if !may_open_a_table(&opening) {
            continue;
        }
        let mut ram = LiveRam { socket, pages: FxHashMap::default() };
        let mapping = Mapping::read(base, &mut ram)?;
        if agree(&mut ram, &mapping)? {
            return tasks::read(&mut ram, &mapping);
        }
    }
    Err(Error::unsupported(
        "RPCEmu could not save a snapshot for us, and its page tables were not found",
    )
    .hint("suspend the machine, and give sceneferry its suspend.state"))
}

/// A first-level table maps something, has no entry of the reserved kind, and keeps its second
/// level in RAM.
fn may_open_a_table(bytes: &[u8]) -> bool {
    let mut maps_something = false;
    for (_, entry) in entries(bytes) {
        match FirstLevel::of(entry) {
            FirstLevel::Unmapped => {}
            FirstLevel::Table if is_ram(entry) => maps_something = true,
            FirstLevel::Section => maps_something = true,
            FirstLevel::Table | FirstLevel::Reserved => return false,
        }
    }
    maps_something
}

/// Pages that the processor's present mode may not read come back as zeros, and prove nothing.
fn agree(ram: &mut LiveRam, mapping: &Mapping) -> Result<bool> {
    const SAMPLES: usize = 64;
    let mut pages = mapping.all();
    pages.retain(|page| is_ram(page.physical));
    let mut has_proof = false;
    let spread = pages.iter().step_by(pages.len().div_ceil(SAMPLES).max(1));
    for page in spread.chain(pages.iter().take(SAMPLES)) {
        let logical = ram.socket.read(page.logical, PAGE as usize, Mode::Logical)?;
        if logical.iter().any(|&byte| byte != 0) {
            if ram.read(*page)?.is_none_or(|region| region.bytes() != logical) {
                return Ok(false);
            }
            has_proof = true;
        }
    }
    Ok(has_proof)
}

/// Reads each physical page when it is first wanted, and only then.
struct LiveRam<'a> {
    socket: &'a mut Socket,
    pages: FxHashMap<u32, Arc<Bytes<'static>>>,
}

impl PhysicalRam for LiveRam<'_> {
    fn is_ram(&self, physical: u32) -> bool {
        is_ram(physical)
    }

    fn read(&mut self, page: Page) -> Result<Option<Region<'static>>> {
        if !is_ram(page.physical) {
            return Ok(None);
        }
        limits::DECODED_BYTES.check(self.pages.len() * PAGE as usize)?;
        let bytes = match self.pages.entry(page.physical) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let bytes = self.socket.read(page.physical, PAGE as usize, Mode::Physical)?;
                new.insert(Arc::new(Bytes::Owned(bytes)))
            }
        };
        Ok(Some(Region::whole(page.logical, bytes)))
    }
}
