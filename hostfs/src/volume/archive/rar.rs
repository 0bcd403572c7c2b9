//! RAR archives of every version.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::SystemTime;

use jiff::tz::TimeZone;
use rars::filename::LegacyNameEncoding;
use rars::{
    Archive, ArchiveMember, ArchiveMemberDetail, ArchiveReadOptions, ArchiveReader, AttrSource,
    ErrorKind, ExtractionDecision, StoredTimestamp, rar15_40, rar50,
};

use super::unpack::{
    BROKEN_LINK, IN_VOLUMES, Solid, TOO_MUCH_TOGETHER, Unpack, Unpacked, WRONG_CHECKSUM,
    is_link_mode, unix_time,
};
use crate::Fault;
use crate::volume::contents::{
    Contents, ENCRYPTED, Item, LARGEST_PIECE, SYMBOLIC_LINK, broken_file, check_length, decode_name,
};
use crate::volume::dos_time::DosTime;

/// The kinds of redirection that stand for an earlier file's content.
const HARD_LINK: u64 = 4;
const COPY: u64 = 5;

pub(super) struct Rar {
    /// It has no headers but those of files and folders.
    archive: Archive,
    packing: Packing,
    allowance: u64,
}

enum Packing {
    Together(Solid),
    /// With a copy of the archive that has no headers at all.
    Apart(Box<Archive>),
}

pub(super) fn is_rar(bytes: &[u8]) -> bool {
    bytes.starts_with(b"Rar!\x1a\x07") || bytes.starts_with(b"RE~^")
}

pub(super) fn open(bytes: Vec<u8>, contents: &mut Contents) -> Result<Rar, Fault> {
    // A file may have a few more headers than its own, for its owner and the like.
    let options = ArchiveReadOptions::new().with_max_header_count(1_000_000);
    let mut archive = ArchiveReader::read_owned_with_options(bytes, options).map_err(|cause| {
        refusal(&cause).unwrap_or_else(|| {
            Fault::Damaged(format!("its headers cannot be read ({cause}); it may be cut short"))
        })
    })?;
    list(&archive, contents)?;

    let mut empty = archive.clone();
    match (&mut archive, &mut empty) {
        (Archive::Rar13(_), Archive::Rar13(empty)) => empty.entries.clear(),
        (Archive::Rar15To40(whole), Archive::Rar15To40(empty)) => {
            whole.blocks.retain(|block| matches!(block, rar15_40::Block::File(_)));
            empty.blocks.clear();
        }
        (Archive::Rar50Plus(whole), Archive::Rar50Plus(empty)) => {
            whole.blocks.retain(|block| matches!(block, rar50::Block::File(_)));
            empty.blocks.clear();
        }
        _ => return Err(Fault::Unusable("this version of RAR is not read".to_owned())),
    }
    let packing = if archive.is_solid() {
        Packing::Together(Solid::default())
    } else {
        Packing::Apart(Box::new(empty))
    };
    Ok(Rar { archive, packing, allowance: contents.allowance() })
}

fn list(archive: &Archive, contents: &mut Contents) -> Result<(), Fault> {
    let zone = TimeZone::system();
    let is_solid = archive.is_solid();
    let mut solid_size = 0u64;
    // In a solid archive, what keeps one file from being read does the same to all later ones.
    let mut obstacle = None;
    let mut earlier_files = HashMap::new();
    for (index, member) in archive.members().enumerate() {
        let meta = &member.meta;
        solid_size = solid_size.saturating_add(meta.unpacked_size);
        if meta.is_encrypted && has_content(&member) {
            obstacle = Some(ENCRYPTED);
        } else if meta.is_split_before || meta.is_split_after {
            obstacle = Some(IN_VOLUMES);
        } else if !is_solid {
            obstacle = None;
        } else if solid_size > LARGEST_PIECE {
            obstacle = Some(TOO_MUCH_TOGETHER);
        }

        let mut content = Content { index, size: meta.unpacked_size, trouble: obstacle };
        let has_link_mode = meta.attr_source() == AttrSource::Unix && is_link_mode(meta.file_attr);
        if let Some(name) = original_of(&member) {
            match earlier_files.get(name) {
                Some(&original) => content = original,
                None => content.trouble = Some(BROKEN_LINK),
            }
        } else if meta.is_redirection || has_link_mode {
            content.trouble = Some(SYMBOLIC_LINK);
        } else if has_content(&member) {
            earlier_files.insert(meta.name.clone(), content);
        }
        let item = Item {
            path: path(&member),
            is_folder: meta.is_directory && !meta.is_redirection,
            size: content.size,
            modified: modified(&member, &zone),
            catalogue: None,
            trouble: content.trouble.map(str::to_owned),
        };
        contents.add(content.index, item)?;
    }
    Ok(())
}

/// What a file shares with its copies.
#[derive(Clone, Copy)]
struct Content {
    index: usize,
    size: u64,
    trouble: Option<&'static str>,
}

fn has_content(member: &ArchiveMember) -> bool {
    !member.meta.is_directory && !member.meta.is_redirection
}

fn original_of(member: &ArchiveMember) -> Option<&[u8]> {
    let ArchiveMemberDetail::Rar50Plus { redirection: Some(link), .. } = &member.detail else {
        return None;
    };
    if matches!(link.redirection_type, HARD_LINK | COPY) { Some(&link.target_name) } else { None }
}

fn path(member: &ArchiveMember) -> String {
    let name = &member.meta.name;
    if str::from_utf8(name).is_err()
        && let Ok(decoded) = member.decoded_name(Some(LegacyNameEncoding::Cp437))
    {
        return decode_name(&decoded, char::from);
    }
    decode_name(name, char::from)
}

fn modified(member: &ArchiveMember, zone: &TimeZone) -> Option<SystemTime> {
    match member.meta.stored_modification_time()? {
        StoredTimestamp::DosLocal(long) => DosTime::from_long(long).to_system_time(zone),
        StoredTimestamp::UnixSeconds(seconds) => unix_time(seconds.into()),
        _ => None,
    }
}

/// The fault for an error that is no sign of damage.
fn refusal(cause: &rars::Error) -> Option<Fault> {
    let why = match cause.kind() {
        _ if matches!(cause, rars::Error::FeatureDisabled { .. }) => ENCRYPTED.to_owned(),
        ErrorKind::PasswordRequired | ErrorKind::BadPassword => ENCRYPTED.to_owned(),
        ErrorKind::UnsupportedFeature | ErrorKind::ResourceLimit => {
            format!("it cannot be read ({cause}); unpack the archive first")
        }
        _ => return None,
    };
    Some(Fault::Unusable(why))
}

impl Unpack for Rar {
    fn unpack(&self, index: usize) -> Result<Vec<u8>, Fault> {
        let mut alone = match &self.packing {
            Packing::Together(solid) => {
                return solid.entry(index, || self.unpack_all(&self.archive));
            }
            Packing::Apart(empty) => (**empty).clone(),
        };
        // The crate would walk all earlier headers for each file, so it is shown only this one.
        match (&self.archive, &mut alone) {
            (Archive::Rar13(whole), Archive::Rar13(alone)) => {
                alone.entries.push(whole.entries[index].clone());
            }
            (Archive::Rar15To40(whole), Archive::Rar15To40(alone)) => {
                alone.blocks.push(whole.blocks[index].clone());
            }
            (Archive::Rar50Plus(whole), Archive::Rar50Plus(alone)) => {
                alone.blocks.push(whole.blocks[index].clone());
            }
            _ => {}
        }
        self.unpack_all(&alone).into_entry(0)
    }
}

impl Rar {
    fn unpack_all(&self, archive: &Archive) -> Unpacked {
        let most = self.allowance.min(LARGEST_PIECE);
        // The crate keeps a file's history and its content apart, and a model of up to 256 MiB.
        let options = ArchiveReadOptions::new()
            .with_max_total_output_bytes(most)
            .with_max_reader_workspace_bytes(3 * most + (256 << 20));
        let mut outputs = Vec::new();
        let outcome = archive.extract_with_control(options, |member| {
            let output = Output { size: member.meta.unpacked_size, bytes: Rc::default() };
            outputs.push(output.clone());
            if has_content(member) {
                Ok(ExtractionDecision::Extract(Box::new(output)))
            } else {
                Ok(ExtractionDecision::Skip)
            }
        });

        let mut unpacked = Unpacked::default();
        if let Err(cause) = outcome {
            outputs.pop();
            unpacked.stopped_at = outputs.len();
            unpacked.fault = Some(match cause.kind() {
                ErrorKind::ChecksumMismatch => broken_file(WRONG_CHECKSUM),
                _ => refusal(&cause).unwrap_or_else(|| broken_file(cause)),
            });
        }
        for (index, output) in outputs.into_iter().enumerate() {
            let bytes = output.bytes.take();
            if check_length(&bytes, output.size).is_ok() {
                unpacked.sound.insert(index, bytes);
            }
        }
        unpacked
    }
}

/// The crate takes each writer for its own, so the bytes are shared with a copy.
#[derive(Clone)]
struct Output {
    size: u64,
    bytes: Rc<RefCell<Vec<u8>>>,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
