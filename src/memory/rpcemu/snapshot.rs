//! An rpcemu-extended snapshot: its RAM banks, seen through its page tables.

use std::sync::Arc;

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

use super::paging::{Mapping, PAGE, Page, PhysicalRam};
use super::tasks;
use crate::memory::desktop::Desktop;
use crate::memory::space::{AddressSpace, Bytes, Region};
use crate::record::Reader;
use crate::{Error, Result, WarningKind, Warnings, limits};

const MAGIC: &[u8] = b"RPCESTAT";
const KNOWN_VERSION: u32 = 8;
const FIRST_WITH_GRAPHICS_CARD: u32 = 6;
const MMU_IS_ON: u32 = 1;
const IS_RUN: u32 = 1 << 31;
/// Each size word of the `MEM ` chunk, with the banks that follow it: two SIMMs, a Kinetic card,
/// and video memory.
const FITTINGS: [Fitting; 4] = [
    Fitting { starts: &[0x1000_0000, 0x1400_0000], largest: 64 << 20, window: 64 << 20 },
    Fitting { starts: &[0x1800_0000], largest: 128 << 20, window: 128 << 20 },
    Fitting { starts: &[0x2000_0000, 0x3000_0000], largest: 128 << 20, window: 256 << 20 },
    Fitting { starts: &[0x0200_0000], largest: 16 << 20, window: 16 << 20 },
];
/// Without Kinetic RAM, a Risc PC decodes this much and then repeats.
const PLAIN_MAP: u32 = 512 << 20;

#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct Coprocessor {
    control: U32,
    table_base: U32,
}

/// A place where RAM can be fitted.
struct Fitting {
    /// The physical address of each of its banks.
    starts: &'static [u32],
    largest: u32,
    /// Over how many bytes of addresses a bank repeats.
    window: u32,
}

struct Bank {
    start: u32,
    window: u32,
    bytes: Arc<Bytes<'static>>,
    /// For each page, whether it lies within one run of zeros.
    is_blank: Vec<bool>,
}

struct Banks(Vec<Bank>);

pub(crate) fn is_snapshot(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(crate) fn read_snapshot(bytes: &[u8], warnings: &mut Warnings) -> Result<Desktop> {
    let mut reader = Reader::new(bytes);
    reader.bytes(MAGIC.len(), "magic")?;
    let version = reader.record::<U32>("version")?.get();
    if version != KNOWN_VERSION {
        warnings.warn(WarningKind::Guess, format!(
            "this snapshot is of version {version}; only version {KNOWN_VERSION} has been checked"
        ));
    }
    let machine_words = if version < FIRST_WITH_GRAPHICS_CARD { 8 } else { 9 };
    reader.records::<U32>(machine_words, "machine")?;
    let name_length = reader.record::<U16>("name length")?.get();
    reader.bytes(name_length.into(), "name")?;
    let (mut coprocessor, mut banks) = (None, None);
    while !reader.rest().is_empty() && (coprocessor.is_none() || banks.is_none()) {
        let tag = reader.record::<[u8; 4]>("chunk tag")?;
        let length = reader.record::<U32>("chunk length")?.get();
        let mut payload =
            reader.part(length as usize, format_args!("chunk {}", tag.escape_ascii()))?;
        match tag {
            b"CP15" => coprocessor = Some(payload.record::<Coprocessor>("chunk CP15")?),
            b"MEM " => {
                banks = Some(read_banks(&mut payload).map_err(|error| error.field("chunk MEM"))?)
            }
            _ => {}
        }
    }
    let missing =
        |chunk| Error::invalid(format!("this snapshot has no {chunk} chunk")).hint("save it again");
    let coprocessor = coprocessor.ok_or_else(|| missing("CP15"))?;
    let mut banks = banks.ok_or_else(|| missing("MEM"))?;
    if coprocessor.control.get() & MMU_IS_ON == 0 {
        let regions = banks.0.iter().map(|bank| Region::whole(bank.start, &bank.bytes));
        return Ok(Desktop::without_tasks(AddressSpace::new(regions)));
    }
    let mapping = Mapping::read(coprocessor.table_base.get(), &mut banks)?;
    tasks::read(&mut banks, &mapping)
}

fn read_banks(reader: &mut Reader<'_>) -> Result<Banks> {
    let mut banks = Vec::new();
    let mut filled = 0;
    for fitting in &FITTINGS {
        if reader.record::<U32>("bank size")?.get() == 0 {
            continue;
        }
        for &start in fitting.starts {
            banks.push(unpack(reader, start, fitting, &mut filled)?);
        }
    }
    Ok(Banks(banks))
}

/// Decodes one bank. Zeros cost no memory until they are written, so only the rest is `filled`.
fn unpack(
    reader: &mut Reader<'_>,
    start: u32,
    fitting: &Fitting,
    filled: &mut u64,
) -> Result<Bank> {
    let most = fitting.largest;
    let offset = reader.offset();
    let total = reader.record::<U32>("bank length")?.get();
    if total > most || !total.is_multiple_of(PAGE) {
        let message = format!(
            "expected a bank of whole pages within the limit of {most} bytes, found {total}"
        );
        return Err(Error::invalid(message).at_offset(offset));
    }
    let mut bank = vec![0; total as usize];
    let mut is_blank = vec![false; (total / PAGE) as usize];
    let mut rest = &mut bank[..];
    while !rest.is_empty() {
        let offset = reader.offset();
        let lead = reader.record::<U32>("run")?.get();
        let done = total as usize - rest.len();
        let overrun = || Error::invalid("a run goes past the end of its bank").at_offset(offset);
        let run = rest.split_off_mut(..(lead & !IS_RUN) as usize).ok_or_else(overrun)?;
        if lead & IS_RUN == 0 {
            run.copy_from_slice(reader.bytes(run.len(), "literal run")?);
            continue;
        }
        let byte = *reader.record::<u8>("repeated byte")?;
        if byte != 0 {
            *filled += run.len() as u64;
            limits::DECODED_BYTES.check(*filled)?;
            run.fill(byte);
        } else {
            let pages = done.div_ceil(PAGE as usize)..(done + run.len()) / PAGE as usize;
            is_blank.get_mut(pages).unwrap_or_default().fill(true);
        }
    }
    Ok(Bank { start, window: fitting.window, bytes: Arc::new(Bytes::Owned(bank)), is_blank })
}

/// The bank and the offset in it that a physical address selects.
fn locate(banks: &[Bank], physical: u32) -> Option<(&Bank, usize)> {
    let in_bank = |physical: u32| {
        let bank = banks.iter().find(|bank| physical.wrapping_sub(bank.start) < bank.window)?;
        // A bank repeats throughout its window.
        let offset = ((physical - bank.start) as usize).checked_rem(bank.bytes.len())?;
        Some((bank, offset))
    };
    in_bank(physical).or_else(|| in_bank(physical % PLAIN_MAP))
}

impl PhysicalRam for Banks {
    fn is_ram(&self, physical: u32) -> bool {
        locate(&self.0, physical).is_some()
    }

    fn read(&mut self, page: Page) -> Result<Option<Region<'static>>> {
        let Some((bank, at)) = locate(&self.0, page.physical) else { return Ok(None) };
        let mut region = Region::new(page.logical, &bank.bytes, at..at + PAGE as usize);
        region.is_blank = bank.is_blank[at / PAGE as usize];
        Ok(Some(region))
    }
}
