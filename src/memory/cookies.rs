//! TOS's cookie jar: reading it, and adding EB_MODEL's cookie from outside.
//!
//! A jar is a list of names and values, ended by a zero name with the number of slots.

use std::fmt;
use std::sync::Arc;

use zerocopy::big_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::space::{AddressSpace, Bytes, Region};
use super::tos::{COOKIE_JAR, TT_RAM_START};
use crate::formats::eb_model::layout::CookieBlock;
use crate::record::{AtariSt, Charset, Reader};
use crate::{Error, ErrorKind, Remedy, Result, Task};

const EBPO: [u8; 4] = *b"EBPO";
/// Real jars hold a few dozen. The guest's programs stop at the same count.
const MOST_COOKIES: u32 = 1024;

/// One slot of the jar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct Cookie {
    id: [u8; 4],
    value: U32,
}

const SLOT: u32 = size_of::<Cookie>() as u32;

impl Cookie {
    /// Its four letters.
    pub fn id(&self) -> String {
        AtariSt::decode(&self.id)
    }

    /// A number, or an address.
    pub fn value(&self) -> u32 {
        self.value.get()
    }

    /// What a well-known cookie says.
    pub fn meaning(&self) -> Option<String> {
        meaning(self.id, self.value())
    }
}

/// A cookie jar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Jar {
    /// Where it is.
    pub address: u32,
    /// How many slots it has, the end marker's included.
    pub slots: u32,
    /// What is in it.
    pub cookies: Vec<Cookie>,
    /// EB_MODEL's information, if there is an EBPO cookie; an error if that points at nothing.
    pub ebpo: Option<Result<Ebpo>>,
}

/// What the EBPO cookie points at.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ebpo {
    /// The cookie's value.
    pub address: u32,
    /// The version and the date.
    pub block: CookieBlock,
}

impl Ebpo {
    /// As in `2.01`, unless it is not valid BCD.
    pub fn version(&self) -> Option<String> {
        let (major, minor) = self.block.version()?;
        Some(format!("{major}.{minor:02}"))
    }

    /// As in `1995-03-21`, unless it is not valid BCD.
    pub fn date(&self) -> Option<String> {
        let (year, month, day) = self.block.date()?;
        Some(format!("{year:04}-{month:02}-{day:02}"))
    }
}

impl fmt::Display for Ebpo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [version, date] =
            [self.version(), self.date()].map(|text| text.unwrap_or("(not valid BCD)".into()));
        write!(f, "EBPO block at ${:X}: version {version}, date {date}", self.address)
    }
}

/// The jar, or `None` on a machine that has none.
pub(super) fn read_jar(ram: &dyn AtariRam) -> Result<Option<Jar>> {
    let Some(pointer) = record::<U32>(ram, COOKIE_JAR)? else {
        let why = format!(
            "this memory does not include ${COOKIE_JAR:X}, where TOS keeps the jar's address"
        );
        let advice = "dump an Atari's RAM from address 0";
        return Err(Error::invalid(why).hints([advice.into(), Remedy::GiveBase(None)]));
    };
    let address = pointer.get();
    if address == 0 {
        return Ok(None);
    }
    let has_no_end =
        |why: String| Error::invalid(format!("the cookie jar at ${address:X} has no end: {why}"));
    let mut slot = follow::<Cookie>(ram, address, "the cookie jar")??;
    let mut cookies = Vec::new();
    while slot.id != [0; 4] {
        cookies.push(slot);
        let count = cookies.len() as u32;
        let next = match address.checked_add(count * SLOT) {
            Some(next) if count < MOST_COOKIES => record(ram, next)?,
            _ => None,
        };
        slot = next.ok_or_else(|| has_no_end(format!("no end marker follows {count} entries")))?;
    }
    let (count, slots) = (cookies.len(), slot.value());
    if (slots as usize) < count {
        return Err(has_no_end(format!("what follows its {count} entries gives it {slots} slots")));
    }
    let mut ebpo = None;
    if let Some(cookie) = cookies.iter().find(|cookie| cookie.id == EBPO) {
        let address = cookie.value();
        ebpo = Some(follow(ram, address, "the EBPO block")?.map(|block| Ebpo { address, block }));
    }
    Ok(Some(Jar { address, slots, cookies, ebpo }))
}

fn record<T: FromBytes>(ram: &dyn AtariRam, address: u32) -> Result<Option<T>> {
    Ok(ram.read(address, size_of::<T>())?.and_then(|bytes| T::read_from_bytes(&bytes).ok()))
}

/// Follows a guest's pointer. The outer error is the emulator's, the inner one the pointer's.
fn follow<T: FromBytes>(ram: &dyn AtariRam, address: u32, what: &str) -> Result<Result<T>> {
    let bad = |why: &str| Error::invalid(format!("{what} is at ${address:X}, {why}"));
    if address == 0 {
        return Ok(Err(bad("a null pointer")));
    }
    if !address.is_multiple_of(2) {
        return Ok(Err(bad("an odd address, which is an address error on a 68000")));
    }
    if let Some(record) = record(ram, address)? {
        return Ok(Ok(record));
    }
    let mut error = bad("which is outside RAM");
    if address >= TT_RAM_START {
        error = error.hint("if the machine has TT-RAM, use a snapshot or a running Hatari");
    }
    Ok(Err(error))
}

fn meaning(id: [u8; 4], value: u32) -> Option<String> {
    let (high, low) = (value >> 16, value & 0xffff);
    let pick = |names: &[&'static str], index: u32| {
        names.get(index as usize).copied().unwrap_or("unknown")
    };
    Some(match &id {
        b"_CPU" => format!("processor: {}", 68_000 + low),
        b"_VDO" => format!("video: {}", pick(&["ST", "STE", "TT", "Falcon"], high)),
        b"_MCH" if value == 0x1_0010 => "machine: Mega STE".to_owned(),
        b"_MCH" => {
            format!("machine: {}", pick(&["ST", "STE", "TT", "Falcon", "Milan", "ARAnyM"], high))
        }
        b"_FPU" if high == 1 => "floating point: SFP004".to_owned(),
        b"_FPU" if high & 0x10 != 0 => "floating point: 68060".to_owned(),
        b"_FPU" => {
            let chips = ["none", "68881 or 68882", "68881", "68882", "68040"];
            format!("floating point: {}", pick(&chips, high >> 1))
        }
        b"_SND" => {
            let parts = ["YM chip", "8-bit DMA", "16-bit codec", "DSP", "connection matrix"];
            let mut present = Vec::new();
            for (bit, part) in parts.into_iter().enumerate() {
                if value >> bit & 1 == 1 {
                    present.push(part);
                }
            }
            if present.is_empty() {
                present.push("none");
            }
            format!("sound: {}", present.join(", "))
        }
        b"_FDC" => format!(
            "floppy drive: {} density",
            pick(&["double", "high", "extra-high"], value >> 24)
        ),
        b"MiNT" => format!("MiNT {}.{}", low >> 8, low & 0xff),
        _ => DESCRIPTIONS.iter().find(|(known, _)| **known == id)?.1.to_owned(),
    })
}

const DESCRIPTIONS: [(&[u8; 4], &str); 14] = [
    (b"EBPO", "EB_MODEL's version and date"),
    (b"_AKP", "keyboard layout and language"),
    (b"_IDT", "date and time format"),
    (b"_FRB", "buffer for DMA to and from TT-RAM"),
    (b"_SWI", "configuration switches"),
    (b"_FLK", "file locking"),
    (b"_NET", "network extensions"),
    (b"_5MS", "5 ms timer hook"),
    (b"__NF", "native features of an emulator"),
    (b"XHDI", "hard disk driver interface"),
    (b"SCSI", "SCSI driver interface"),
    (b"NVDI", "NVDI screen driver"),
    (b"MagX", "MagiC"),
    (b"FSMC", "SpeedoGDOS or FSM GDOS"),
];

/// An Atari's RAM, stored or live.
pub(super) trait AtariRam {
    /// The bytes at `address`, or `None` if any of them is outside RAM.
    fn read(&self, address: u32, length: usize) -> Result<Option<Vec<u8>>>;
}

impl AtariRam for AddressSpace<'_> {
    fn read(&self, address: u32, length: usize) -> Result<Option<Vec<u8>>> {
        Ok(AddressSpace::read(self, address, length).map(Vec::from))
    }
}

/// A block below this would be a stray pointer into the vectors, not something to write through.
const SYSTEM_VARIABLES_END: u32 = 0x5b4;

fn no_room(problem: &str) -> Error {
    Error::refused(format!("{problem}, but AUTO\\EBPO.PRG makes room from inside"))
        .hint(Task::InstallHelpers)
}

/// Bytes to write into the guest's RAM.
pub(super) struct Patch {
    pub(super) address: u32,
    pub(super) bytes: Vec<u8>,
}

/// The writes that make the jar hold `block`, in an order that is safe at every step. The host
/// cannot allocate guest memory, so the eight bytes of the block take the jar's last slot.
pub(super) fn plan(ram: &dyn AtariRam, block: CookieBlock) -> Result<Vec<Patch>> {
    let Some(jar) = read_jar(ram)? else {
        return Err(no_room("there is no cookie jar to add to"));
    };
    let block_at = |address| Patch { address, bytes: block.as_bytes().to_vec() };
    if let Some(address) = writable_block(&jar) {
        return Ok(vec![block_at(address)]);
    }
    // An EBPO cookie that points at nothing gives up its slot.
    let count = jar.cookies.len() as u32;
    let old_cookie = jar.cookies.iter().position(|cookie| cookie.id == EBPO);
    let cookie_slot = old_cookie.map_or(count, |index| index as u32);
    let marker_slot = count.max(cookie_slot + 1);
    let last_slot = jar.slots.saturating_sub(1);
    if last_slot <= marker_slot {
        let (free, needed) = (jar.slots.saturating_sub(count + 1), marker_slot - count + 1);
        let message = format!(
            "the jar has no room: {free} of its {} slots are free, and the cookie with its block needs {needed}",
            jar.slots
        );
        return Err(no_room(&message));
    }
    let storage = last_slot.checked_mul(SLOT).and_then(|offset| jar.address.checked_add(offset));
    let storage = match storage {
        Some(address) if ram.read(address, SLOT as usize)?.is_some() => address,
        _ => {
            let message = format!("the jar claims {} slots, which reach outside RAM", jar.slots);
            return Err(Error::invalid(message));
        }
    };
    let slot = |index: u32, id, value: u32| Patch {
        address: jar.address + index * SLOT,
        bytes: Cookie { id, value: value.into() }.as_bytes().to_vec(),
    };
    // The end marker gives one slot fewer, so that nothing else takes the block's.
    Ok(vec![
        block_at(storage),
        slot(marker_slot, [0; 4], last_slot),
        slot(cookie_slot, EBPO, storage),
    ])
}

/// The address of the jar's EBPO block, unless writing there would damage the system or the jar.
fn writable_block(jar: &Jar) -> Option<u32> {
    let Some(Ok(ebpo)) = &jar.ebpo else { return None };
    let length = (jar.cookies.len() as u32 + 1) * SLOT;
    let entries = jar.address.saturating_sub(SLOT - 1)..jar.address.saturating_add(length);
    if ebpo.address < SYSTEM_VARIABLES_END || entries.contains(&ebpo.address) {
        return None;
    }
    Some(ebpo.address)
}

/// Reads the jar back, and fails unless it holds `block`.
pub(super) fn confirm(ram: &dyn AtariRam, block: CookieBlock) -> Result<Jar> {
    if let Some(jar) = read_jar(ram)?
        && let Some(Ok(ebpo)) = &jar.ebpo
        && ebpo.block.as_bytes() == block.as_bytes()
    {
        return Ok(jar);
    }
    Err(Error::new(ErrorKind::Io, "the cookie was written, but does not read back"))
}

const SAVED_MAGIC: &[u8] = b"FERRYJAR";
/// The jar's pointer, the jar, and the EBPO block.
const MOST_PIECES: usize = 3;

pub(super) fn is_saved_jar(bytes: &[u8]) -> bool {
    bytes.starts_with(SAVED_MAGIC)
}

/// The file that `SAVEJAR.TOS` writes has a magic word, then pieces of RAM, each after its address
/// and length.
pub(super) fn read_saved_jar<'a>(image: &Arc<Bytes<'a>>) -> Result<AddressSpace<'a>> {
    let mut reader = Reader::new(image);
    reader.bytes(SAVED_MAGIC.len(), "magic")?;
    let mut regions: Vec<Region> = Vec::new();
    let is_padding = |rest: &[u8]| rest.iter().all(|byte| matches!(byte, 0 | 0x1a));
    while regions.len() < MOST_PIECES && !is_padding(reader.rest()) {
        let [address, length] = reader.record::<[U32; 2]>("address and length")?.map(U32::get);
        let start = reader.offset();
        reader.bytes(length as usize, format_args!("memory from ${address:X}"))?;
        regions.push(Region::new(address, image, start..reader.offset()));
    }
    Ok(AddressSpace::new(regions))
}
