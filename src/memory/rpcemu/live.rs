//! Copying a running machine's memory while it is paused.
//!
//! The socket gives zeros for a page that is not mapped, so a logical read proves nothing. Only
//! the page tables say what is data.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::paging::{FIRST_LEVEL_SIZE, FirstLevel, PAGE, Page, entries, mapped_pages};
use super::snapshot::read_snapshot;
use super::socket::{Mode, Resume, Socket};
use crate::files::{Scratch, Source};
use crate::memory::space::{AddressSpace, Bytes, Region};
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings, limits};

/// RISC OS puts its first-level table near the start of one of these banks.
const BANK_STARTS: [u32; 6] =
    [0x1000_0000, 0x1400_0000, 0x1800_0000, 0x2000_0000, 0x3000_0000, 0x0200_0000];
const SEARCHED: u32 = 1 << 20;

/// What was taken while the machine stood still.
enum Taken {
    Snapshot(Source),
    Pages(AddressSpace<'static>),
}

/// Pauses the machine, copies its memory, and lets it run on whatever happened meanwhile.
pub(crate) fn capture(
    mut socket: Socket,
    resume: Resume,
    warnings: &mut Warnings,
) -> Result<AddressSpace<'static>> {
    // The folder outlives the pause, since a save that we gave up on may still be writing in it.
    let folder = Scratch::new().ok();
    let taken = socket.pause(resume).and_then(|()| take(&mut socket, folder.as_ref(), warnings));
    if socket.resume().is_err() {
        let paused = Warning::new(WarningKind::Emulator, "the machine is probably still paused");
        warnings.add(paused.hint("resume it in RPCEmu's debugger").hint(Remedy::Resume));
    }
    match taken? {
        Taken::Snapshot(snapshot) => read_snapshot(snapshot.bytes(), warnings),
        Taken::Pages(space) => Ok(space),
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
    let pages = find_pages(socket)?;
    Ok(Taken::Pages(read_pages(socket, &pages)?))
}

/// ROM holds no scene, and reading I/O would disturb the machine.
fn is_ram(physical: u32) -> bool {
    matches!(physical >> 24, 0x02 | 0x10..0x40)
}

/// The socket does not tell where the tables are. The right one agrees with logical reads.
fn find_pages(socket: &mut Socket) -> Result<Vec<Page>> {
    let bases =
        BANK_STARTS.iter().flat_map(|&start| (start..start + SEARCHED).step_by(FIRST_LEVEL_SIZE));
    for base in bases {
        let opening = socket.read(base, PAGE as usize, Mode::Physical)?;
        if !may_open_a_table(&opening) {
            continue;
        }
        let mut read = |at, length| {
            if is_ram(at) { socket.read(at, length, Mode::Physical).map(Some) } else { Ok(None) }
        };
        let mut pages = mapped_pages(base, &mut read)?;
        pages.retain(|page| is_ram(page.physical));
        if agree(socket, &pages)? {
            return Ok(pages);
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
fn agree(socket: &mut Socket, pages: &[Page]) -> Result<bool> {
    const SAMPLES: usize = 64;
    let mut has_proof = false;
    let spread = pages.iter().step_by(pages.len().div_ceil(SAMPLES).max(1));
    for page in spread.chain(pages.iter().take(SAMPLES)) {
        let logical = socket.read(page.logical, PAGE as usize, Mode::Logical)?;
        if logical.iter().any(|&byte| byte != 0) {
            if logical != socket.read(page.physical, PAGE as usize, Mode::Physical)? {
                return Ok(false);
            }
            has_proof = true;
        }
    }
    Ok(has_proof)
}

/// Reads each physical page once, however many logical ones it stands behind.
fn read_pages(socket: &mut Socket, pages: &[Page]) -> Result<AddressSpace<'static>> {
    let mut bytes = Vec::new();
    let mut offsets = FxHashMap::default();
    for page in pages {
        if let Entry::Vacant(offset) = offsets.entry(page.physical) {
            limits::DECODED_BYTES.check(bytes.len())?;
            offset.insert(bytes.len());
            bytes.extend(socket.read(page.physical, PAGE as usize, Mode::Physical)?);
        }
    }
    let image = Arc::new(Bytes::Owned(bytes));
    let (mut regions, mut seen) = (Vec::new(), FxHashSet::default());
    for page in pages {
        let offset = offsets[&page.physical];
        let mut region = Region::new(page.logical, &image, offset..offset + PAGE as usize);
        region.is_alias = !seen.insert(offset);
        regions.push(region);
    }
    Ok(AddressSpace::new(regions))
}
