//! The ways of packing that ARC, Spark and ArcFS share: runs, Huffman codes, and two kinds of LZW.
//!
//! Each function stops at its `limit`, and gives `None` for a code that has no meaning.

use std::ops::Range;

use zerocopy::FromBytes;
use zerocopy::little_endian::{I16, U16};

/// The number of the method that only RISC OS has.
pub(super) const COMPRESSED: u8 = 127;

#[derive(Clone, Copy)]
pub(super) struct Method {
    coding: Coding,
    /// Whether runs were shortened before the coding.
    has_runs: bool,
}

#[derive(Clone, Copy)]
enum Coding {
    Plain,
    Huffman,
    /// The LZW of ARC before version 5, whose codes are places in a hash table.
    HashedLzw(fn(u16) -> u32),
    /// The LZW of Unix's `compress`. Without a widest code, the first byte gives it.
    Lzw {
        widest_code: Option<u8>,
    },
}

impl Method {
    /// `widest_code` is for an archive that keeps it apart from the content.
    pub(super) fn numbered(number: u8, widest_code: Option<u8>) -> Option<Self> {
        let coding = match number {
            1..=3 => Coding::Plain,
            4 => Coding::Huffman,
            5 | 6 => Coding::HashedLzw(|key| u32::from(key | 0x800).pow(2) >> 6),
            7 => Coding::HashedLzw(|key| u32::from(key) * 15073),
            8 | COMPRESSED => Coding::Lzw { widest_code },
            9 => Coding::Lzw { widest_code: Some(13) },
            _ => return None,
        };
        Some(Self { coding, has_runs: matches!(number, 3 | 4 | 6..=8) })
    }

    /// At most `size` bytes. Real archives have spare ones after the last that counts.
    pub(super) fn unpack(self, packed: &[u8], size: usize) -> Option<Vec<u8>> {
        if size == 0 {
            return Some(Vec::new());
        }
        // At worst, every byte is the one that marks a run, and takes two.
        let limit = if self.has_runs { size.saturating_mul(2) } else { size };
        let mut bytes = match self.coding {
            Coding::Plain => packed.to_vec(),
            Coding::Huffman => huffman(packed, limit)?,
            Coding::HashedLzw(hash) => hashed_lzw(packed, hash, limit)?,
            Coding::Lzw { widest_code: Some(widest) } => lzw(packed, widest, limit)?,
            Coding::Lzw { widest_code: None } => lzw(packed.get(1..)?, packed[0], limit)?,
        };
        if self.has_runs {
            bytes = expand_runs(&bytes, size)?;
        }
        bytes.truncate(size);
        Some(bytes)
    }
}

/// A mark is followed by how often the byte before it occurs in all, or by 0 to stand for itself.
fn expand_runs(packed: &[u8], limit: usize) -> Option<Vec<u8>> {
    const RUN: u8 = 0x90;
    let mut bytes = Vec::new();
    let mut packed = packed.iter().copied();
    while bytes.len() < limit
        && let Some(byte) = packed.next()
    {
        if byte != RUN {
            bytes.push(byte);
            continue;
        }
        match packed.next()? {
            0 => bytes.push(RUN),
            count => bytes.resize(bytes.len() + usize::from(count) - 1, *bytes.last()?),
        }
    }
    Some(bytes)
}

/// A counted table of forks comes first. A negative branch is a leaf, and holds its value inverted.
fn huffman(packed: &[u8], limit: usize) -> Option<Vec<u8>> {
    let (count, rest) = U16::read_from_prefix(packed).ok()?;
    let (forks, bits) = <[[I16; 2]]>::ref_from_prefix_with_elems(rest, count.get().into()).ok()?;
    let mut bytes = Vec::new();
    let mut fork = 0;
    for byte in bits {
        for place in 0..8 {
            let branch = forks.get(fork)?[usize::from(byte >> place & 1)].get();
            if branch >= 0 {
                fork = branch as usize;
                continue;
            }
            // The value 256 is the end.
            match u8::try_from(!branch) {
                Ok(value) if bytes.len() < limit => bytes.push(value),
                _ => return Some(bytes),
            }
            fork = 0;
        }
    }
    Some(bytes)
}

/// Appends an LZW string, which is kept as its place in the output. Its last byte may be the first
/// that is appended now.
fn repeat(bytes: &mut Vec<u8>, string: &Range<usize>) {
    bytes.extend_from_within(string.start..string.end - 1);
    bytes.push(bytes[string.end - 1]);
}

/// Codes have their lowest bit first, and widen from 9 bits as the table grows.
fn lzw(packed: &[u8], widest_code: u8, limit: usize) -> Option<Vec<u8>> {
    const CLEAR: usize = 256;
    const FIRST_STRING: usize = 257;
    const NARROWEST: usize = 9;
    let widest = usize::from(widest_code);
    if !(NARROWEST..=16).contains(&widest) {
        return None;
    }
    let mut bytes = Vec::new();
    let mut strings: Vec<Range<usize>> = Vec::new();
    let mut width = NARROWEST;
    let mut rest = packed;
    // Codes come in groups of eight. When their width changes, the rest of a group is unused.
    while !rest.is_empty() {
        let group;
        (group, rest) = rest.split_at(width.min(rest.len()));
        let mut padded = [0; 16];
        padded[..group.len()].copy_from_slice(group);
        let codes = u128::from_le_bytes(padded);
        for place in 0..group.len() * 8 / width {
            let start = bytes.len();
            match (codes >> (place * width)) as usize & ((1 << width) - 1) {
                CLEAR => {
                    strings.clear();
                    width = NARROWEST;
                    break;
                }
                byte @ ..CLEAR => bytes.push(byte as u8),
                code => repeat(&mut bytes, strings.get(code - FIRST_STRING)?),
            }
            if bytes.len() >= limit {
                return Some(bytes);
            }
            // The new string is this one and the byte that will follow it.
            if FIRST_STRING + strings.len() < 1 << widest {
                strings.push(start..bytes.len() + 1);
            }
            if FIRST_STRING + strings.len() > 1 << width {
                width += 1;
                break;
            }
        }
    }
    Some(bytes)
}

const SLOTS: usize = 1 << 12;

#[derive(Clone)]
enum Slot {
    Free,
    Byte(u8),
    String(Range<usize>),
}

/// The packer's hash table, which must be filled in just the same way to give the same codes.
struct HashTable {
    hash: fn(u16) -> u32,
    slots: Vec<Slot>,
    /// For each slot, where the search for a free one went on to, or 0.
    next: Vec<usize>,
    used: usize,
}

impl HashTable {
    /// Stores the string that is `prefix`'s and one more `byte`, if there is room.
    fn add(&mut self, prefix: u16, byte: u8, string: Slot) {
        if self.used == SLOTS {
            return;
        }
        let mut at = (self.hash)(prefix.wrapping_add(byte.into())) as usize % SLOTS;
        if !matches!(self.slots[at], Slot::Free) {
            while self.next[at] != 0 {
                at = self.next[at];
            }
            let end_of_chain = at;
            at = (at + 101) % SLOTS;
            while !matches!(self.slots[at], Slot::Free) {
                at = (at + 1) % SLOTS;
            }
            self.next[end_of_chain] = at;
        }
        self.slots[at] = string;
        self.used += 1;
    }
}

/// Codes have 12 bits, the highest first.
fn hashed_lzw(packed: &[u8], hash: fn(u16) -> u32, limit: usize) -> Option<Vec<u8>> {
    const NO_PREFIX: u16 = u16::MAX;
    let mut table =
        HashTable { hash, slots: vec![Slot::Free; SLOTS], next: vec![0; SLOTS], used: 0 };
    for byte in 0..=u8::MAX {
        table.add(NO_PREFIX, byte, Slot::Byte(byte));
    }
    let mut bytes = Vec::new();
    let (mut previous_code, mut previous_start) = (None, 0);
    for number in 0..packed.len() * 2 / 3 {
        let word = u16::from_be_bytes(*packed[number * 3 / 2..].first_chunk()?);
        let code = if number % 2 == 0 { word >> 4 } else { word & 0xfff };
        let start = bytes.len();
        if let Some(prefix) = previous_code {
            let first_byte = match &table.slots[usize::from(code)] {
                Slot::Byte(byte) => *byte,
                Slot::String(string) => bytes[string.start],
                // It can only be the string that is about to be added.
                Slot::Free => bytes[previous_start],
            };
            table.add(prefix, first_byte, Slot::String(previous_start..start + 1));
        }
        match &table.slots[usize::from(code)] {
            Slot::Byte(byte) => bytes.push(*byte),
            Slot::String(string) => repeat(&mut bytes, string),
            Slot::Free => return None,
        }
        if bytes.len() >= limit {
            break;
        }
        (previous_code, previous_start) = (Some(code), start);
    }
    Some(bytes)
}
