//! Copying a running machine's memory while it is paused.
//!
//! The socket gives zeros for a page that is not mapped, so a logical read proves nothing. Only
//! the page tables say what is data.

use std::fs;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::paging::{FIRST_LEVEL_SIZE, PAGE, Page, entries, mapped_pages};
use super::{Socket, read_snapshot};
use crate::files::Image;
use crate::memory::space::{AddressSpace, Region};
use crate::{Error, Result, Warnings, limits};

const LONGEST_REQUEST: usize = 511;
/// RISC OS puts its first-level table near the start of one of these banks.
const BANK_STARTS: [u32; 6] =
    [0x1000_0000, 0x1400_0000, 0x1800_0000, 0x2000_0000, 0x3000_0000, 0x0200_0000];
const SEARCHED: u32 = 1 << 20;

pub(crate) fn capture(mut socket: Socket, warnings: &mut Warnings) -> Result<AddressSpace> {
    socket.pause()?;
    if let Some(snapshot) = save_snapshot(&mut socket)? {
        socket.resume()?;
        return read_snapshot(&snapshot, warnings);
    }
    let pages = find_pages(&mut socket)?;
    let space = read_pages(&mut socket, &pages)?;
    socket.resume().map(|()| space)
}

/// The quick way, if the emulator can write a file that we can read.
fn save_snapshot(socket: &mut Socket) -> Result<Option<Vec<u8>>> {
    let Ok(folder) = tempfile::tempdir() else { return Ok(None) };
    let Ok(path) = std::path::absolute(folder.path().join("memory.state")) else { return Ok(None) };
    let is_one_word = |text: &&str| text.bytes().all(|byte| byte.is_ascii_graphic());
    let request = path.to_str().filter(is_one_word).map(|path| format!("state save {path}"));
    match request.filter(|request| request.len() < LONGEST_REQUEST) {
        Some(request) if socket.ask(&request)?["ok"] == true => Ok(fs::read(path).ok()),
        _ => Ok(None),
    }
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
        let opening = socket.read(base, PAGE as usize, true)?;
        let is_sane = |(_, entry): (u32, u32)| entry & 3 != 3 && (entry & 3 != 1 || is_ram(entry));
        if !entries(&opening).all(is_sane) || entries(&opening).all(|(_, entry)| entry & 3 == 0) {
            continue;
        }
        let mut read = |at, length| is_ram(at).then(|| socket.read(at, length, true)).transpose();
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

/// Pages that the processor's present mode may not read come back as zeros, and prove nothing.
fn agree(socket: &mut Socket, pages: &[Page]) -> Result<bool> {
    const SAMPLES: usize = 64;
    let mut has_proof = false;
    for page in
        pages.iter().step_by(pages.len().div_ceil(SAMPLES).max(1)).chain(pages.iter().take(SAMPLES))
    {
        let logical = socket.read(page.logical, PAGE as usize, false)?;
        if logical.iter().any(|&byte| byte != 0) {
            if logical != socket.read(page.physical, PAGE as usize, true)? {
                return Ok(false);
            }
            has_proof = true;
        }
    }
    Ok(has_proof)
}

fn read_pages(socket: &mut Socket, pages: &[Page]) -> Result<AddressSpace> {
    let (mut bytes, mut offsets) = (Vec::new(), FxHashMap::default());
    let mut placed = Vec::with_capacity(pages.len());
    for page in pages {
        let offset = *offsets.entry(page.physical).or_insert(bytes.len());
        let is_alias = offset < bytes.len();
        if !is_alias {
            limits::DECODED_BYTES.check(offset)?;
            bytes.extend(socket.read(page.physical, PAGE as usize, true)?);
        }
        placed.push((page.logical, offset..offset + PAGE as usize, is_alias));
    }
    let image = Arc::new(Image::from(bytes));
    let region =
        |(start, within, is_alias)| Region { is_alias, ..Region::new(start, &image, within) };
    Ok(AddressSpace::new(placed.into_iter().map(region)))
}
