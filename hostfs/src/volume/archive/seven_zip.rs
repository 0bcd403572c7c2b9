//! 7z archives.

use std::io::{self, Cursor};
use std::time::SystemTime;

use sevenz_rust2::{Archive, ArchiveEntry, Block, BlockDecoder, EncoderMethod, Error, Password};

use super::unpack::{
    Solid, TOO_MUCH_TOGETHER, Unpack, Unpacked, WRONG_CHECKSUM, is_link_mode, unix_time,
    unknown_method,
};
use crate::Fault;
use crate::volume::contents::{
    Contents, ENCRYPTED, Item, LARGEST_PIECE, SYMBOLIC_LINK, broken_file, read_stated,
};

pub(super) const MARK: &[u8] = b"7z\xbc\xaf\x27\x1c";

/// This bounds the list of files and also the dictionary that it is packed with, which some
/// archivers make 16 MiB for any list.
const LARGEST_LIST_IN_KIB: usize = 20 << 10;

const METHODS: &[&[u8]] = &[
    EncoderMethod::ID_COPY,
    EncoderMethod::ID_LZMA,
    EncoderMethod::ID_LZMA2,
    EncoderMethod::ID_PPMD,
    EncoderMethod::ID_BZIP2,
    EncoderMethod::ID_DELTA,
    EncoderMethod::ID_BCJ2,
    EncoderMethod::ID_BCJ_X86,
    EncoderMethod::ID_BCJ_PPC,
    EncoderMethod::ID_BCJ_IA64,
    EncoderMethod::ID_BCJ_ARM,
    EncoderMethod::ID_BCJ_ARM64,
    EncoderMethod::ID_BCJ_ARM_THUMB,
    EncoderMethod::ID_BCJ_SPARC,
    EncoderMethod::ID_BCJ_RISCV,
];

pub(super) struct SevenZip {
    bytes: Vec<u8>,
    archive: Archive,
    /// For each block, if it holds several files.
    solids: Vec<Option<Solid>>,
}

pub(super) fn open(bytes: Vec<u8>, contents: &mut Contents) -> Result<SevenZip, Fault> {
    let limit = LARGEST_LIST_IN_KIB + (bytes.len() >> 10);
    let archive =
        Archive::read_with_memory_limit(&mut Cursor::new(&bytes), &Password::empty(), limit)
            .map_err(broken_list)?;

    let block_sizes = archive.blocks.iter().map(Block::get_unpack_size);
    contents.check_growth(block_sizes.fold(0, u64::saturating_add))?;

    let mut file_counts = vec![0; archive.blocks.len()];
    for index in 0..archive.files.len() {
        if let Some(block) = block_of(&archive, index) {
            file_counts[block] += 1;
        }
    }
    let mut solids = Vec::new();
    let mut troubles = Vec::new();
    // Solid blocks stay in memory, so one limit holds for them all.
    let mut solid_size = 0u64;
    for (block, file_count) in archive.blocks.iter().zip(file_counts) {
        let mut trouble = trouble(block);
        let mut solid = None;
        if file_count > 1 && trouble.is_none() {
            solid = Some(Solid::default());
            solid_size = solid_size.saturating_add(block.get_unpack_size());
            if solid_size > LARGEST_PIECE {
                trouble = Some(TOO_MUCH_TOGETHER.to_owned());
            }
        }
        solids.push(solid);
        troubles.push(trouble);
    }

    for (index, file) in archive.files.iter().enumerate() {
        // Such an entry records that a file was deleted.
        if file.is_anti_item {
            continue;
        }
        let trouble = if is_link_mode((file.windows_attributes >> 16).into()) {
            Some(SYMBOLIC_LINK.to_owned())
        } else {
            block_of(&archive, index).and_then(|block| troubles[block].clone())
        };
        let item = Item {
            path: file.name.clone(),
            is_folder: file.is_directory,
            size: file.size,
            modified: modified(file),
            catalogue: None,
            trouble,
        };
        contents.add(index, item)?;
    }
    Ok(SevenZip { bytes, archive, solids })
}

fn broken_list(cause: Error) -> Fault {
    let why = match cause {
        Error::UnsupportedCompressionMethod(name)
            if name == EncoderMethod::AES256_SHA256.name() =>
        {
            ENCRYPTED
        }
        Error::MaxMemLimited { .. } => "its list of files is too large; unpack the archive first",
        _ => {
            let why = "its list of files cannot be read; it may be cut short, or be one of \
                       several volumes that must be joined";
            return Fault::Damaged(why.to_owned());
        }
    };
    Fault::Unusable(why.to_owned())
}

/// An empty file has no block.
fn block_of(archive: &Archive, index: usize) -> Option<usize> {
    if archive.files[index].has_stream { archive.stream_map.file_block_index[index] } else { None }
}

fn trouble(block: &Block) -> Option<String> {
    let mut methods = block.coders.iter().map(|coder| coder.encoder_method_id());
    if methods.clone().any(|id| id == EncoderMethod::ID_AES256_SHA256) {
        return Some(ENCRYPTED.to_owned());
    }
    let unknown = methods.find(|id| !METHODS.contains(id))?;
    Some(match EncoderMethod::by_id(unknown) {
        Some(method) => unknown_method(method.name()),
        None => unknown_method(format!("{unknown:02x?}")),
    })
}

fn modified(file: &ArchiveEntry) -> Option<SystemTime> {
    const TICKS_IN_A_SECOND: u64 = 10_000_000;
    const SECONDS_FROM_1601_TO_1970: u64 = 11_644_473_600;
    let seconds = u64::from(file.last_modified_date) / TICKS_IN_A_SECOND;
    unix_time(seconds.checked_sub(SECONDS_FROM_1601_TO_1970)?)
}

impl Unpack for SevenZip {
    fn unpack(&self, index: usize) -> Result<Vec<u8>, Fault> {
        let Some(block) = block_of(&self.archive, index) else {
            return read_stated(io::empty(), self.archive.files[index].size);
        };
        match &self.solids[block] {
            Some(solid) => solid.entry(index, || self.unpack_block(block)),
            None => self.unpack_block(block).into_entry(index),
        }
    }
}

impl SevenZip {
    fn unpack_block(&self, block: usize) -> Unpacked {
        let (mut source, password) = (Cursor::new(&self.bytes), Password::empty());
        let limit_in_kib = (LARGEST_PIECE >> 10) as usize;
        let decoder = BlockDecoder::new_with_memory_limit(
            1,
            limit_in_kib,
            block,
            &self.archive,
            &password,
            &mut source,
        );
        let mut index = self.archive.stream_map.block_first_file_index[block];
        let mut unpacked = Unpacked { stopped_at: index, ..Unpacked::default() };
        let outcome = decoder.for_each_entries(&mut |file, content| {
            match read_stated(content, file.size) {
                Ok(bytes) => drop(unpacked.sound.insert(index, bytes)),
                Err(fault) => unpacked.fault = Some(fault),
            }
            unpacked.stopped_at = index;
            index += 1;
            Ok(unpacked.fault.is_none())
        });
        if let Err(cause) = outcome {
            // A file without a checksum of its own relies on that of the block.
            unpacked.sound.retain(|&index, _| self.archive.files[index].has_crc);
            unpacked.fault = Some(match cause {
                Error::MaxMemLimited { .. } => {
                    let why = "unpacking it takes over 1 GiB of memory; unpack the archive first";
                    Fault::Unusable(why.to_owned())
                }
                Error::ChecksumVerificationFailed => broken_file(WRONG_CHECKSUM),
                other => broken_file(other),
            });
        }
        unpacked
    }
}
