//! tar archives, plain or inside gzip, bzip2 or xz.

use std::collections::HashMap;
use std::io::{self, Read};
use std::ops::Range;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use tar::{Archive, Entry, EntryType, Header};

use super::unpack::{BROKEN_LINK, CUT_SHORT, IN_VOLUMES, Unpack, broken_header, span, unix_time};
use crate::Fault;
use crate::volume::contents::{
    Contents, Item, LARGEST_PIECE, SYMBOLIC_LINK, check_count, decode_name,
};

const BLOCK: usize = 512;
/// GNU tar's kinds of entry for the name of a volume, and for the rest of a file.
const LABEL: u8 = b'V';
const CONTINUATION: u8 = b'M';
const SPARSE: &str = "it is kept as a sparse file; unpack the archive first";

pub(super) struct Tar {
    /// The archive, without any compression.
    bytes: Vec<u8>,
    contents: Vec<Range<usize>>,
}

/// Old archives have no mark, so the checksum of the first header stands for one.
pub(super) fn is_tar(bytes: &[u8]) -> bool {
    let mut first = Header::new_old();
    let outcome = match Decompressor::new(bytes) {
        Some(mut stream) => stream.read_exact(first.as_mut_bytes()),
        None => (&mut &*bytes).read_exact(first.as_mut_bytes()),
    };
    let Ok(stated) = outcome.and_then(|()| first.cksum()) else { return false };
    first.set_cksum();
    first.cksum().is_ok_and(|sum| sum == stated)
}

/// A compressed file is one stream or several, which tar may follow with zeros. The crates' own
/// readers for several streams of gzip or bzip2 fail at those.
enum Decompressor<'a> {
    Gzip(Box<GzDecoder<&'a [u8]>>),
    Bzip2(BzDecoder<&'a [u8]>),
    Xz(Box<XzReader<&'a [u8]>>),
}

impl<'a> Decompressor<'a> {
    fn new(bytes: &'a [u8]) -> Option<Self> {
        if bytes.starts_with(b"\x1f\x8b") {
            Some(Self::Gzip(Box::new(GzDecoder::new(bytes))))
        } else if matches!(bytes, [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..]) {
            Some(Self::Bzip2(BzDecoder::new(bytes)))
        } else if bytes.starts_with(b"\xfd7zXZ\0") {
            Some(Self::Xz(Box::new(XzReader::new(bytes, true))))
        } else {
            None
        }
    }
}

impl Read for Decompressor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, rest) = match self {
                Self::Gzip(stream) => (stream.read(buffer)?, *stream.get_ref()),
                Self::Bzip2(stream) => (stream.read(buffer)?, *stream.get_ref()),
                Self::Xz(stream) => return stream.read(buffer),
            };
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let Some(next) = Self::new(rest) else { return Ok(0) };
            *self = next;
        }
    }
}

/// Keeps what is read through it, so that the archive is listed and unpacked in one pass.
struct Keeper<R> {
    stream: R,
    kept: Vec<u8>,
    /// The `tar` crate would not tell this from a fault in the archive itself.
    failure: Option<String>,
}

impl<R: Read> Read for Keeper<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The xz decoder may never return if it is asked again after an error.
        if self.failure.is_some() {
            return Ok(0);
        }
        let outcome = self.stream.read(buffer);
        match &outcome {
            Ok(count) => self.kept.extend(&buffer[..*count]),
            Err(cause) => self.failure = Some(cause.to_string()),
        }
        outcome
    }
}

pub(super) fn open(mut bytes: Vec<u8>, contents: &mut Contents) -> Result<Tar, Fault> {
    let (kept, files) = match Decompressor::new(&bytes) {
        Some(stream) => {
            let (kept, files) = list_compressed(stream, contents)?;
            (Some(kept), files)
        }
        None => (None, list(&bytes[..], u64::MAX, contents)?),
    };
    bytes = kept.unwrap_or(bytes);

    // A file that was appended takes the place of an earlier one, so it must get the plain name.
    let mut places = Vec::new();
    for File { item, content } in files.into_iter().rev() {
        let id = contents.add(places.len(), item)?;
        if content.end > bytes.len() {
            contents.tree.mark_damaged(id, CUT_SHORT);
        }
        places.push(content);
    }
    Ok(Tar { bytes, contents: places })
}

fn list_compressed(
    stream: impl Read,
    contents: &mut Contents,
) -> Result<(Vec<u8>, Vec<File>), Fault> {
    let most = contents.allowance().min(LARGEST_PIECE);
    let mut keeper = Keeper { stream: stream.take(most + 1), kept: Vec::new(), failure: None };
    let files = list(&mut keeper, most, contents)?;
    // The checksum comes after the last entry. A failure is kept.
    let _ = io::copy(&mut keeper, &mut io::sink());
    if let Some(cause) = keeper.failure {
        return Err(Fault::Damaged(format!("it does not unpack ({cause}); it may be cut short")));
    }
    check_size(keeper.kept.len() as u64, most, contents)?;
    Ok((keeper.kept, files))
}

fn check_size(size: u64, most: u64, contents: &Contents) -> Result<(), Fault> {
    if size <= most {
        return Ok(());
    }
    contents.check_growth(size)?;
    Err(Fault::Unusable("it unpacks to more than 1 GiB; unpack it first".to_owned()))
}

struct File {
    item: Item,
    content: Range<usize>,
}

/// Fails as soon as a header shows that the archive is longer than `most` bytes.
fn list(stream: impl Read, most: u64, contents: &mut Contents) -> Result<Vec<File>, Fault> {
    let mut archive = Archive::new(stream);
    let mut files = Vec::new();
    let mut by_path: HashMap<String, Range<usize>> = HashMap::new();
    let mut end = 0;
    for entry in archive.entries().into_iter().flatten() {
        let Ok(mut entry) = entry else {
            contents.tree.damage.push(broken_header(end));
            break;
        };
        let mut content = span(entry.raw_file_position(), entry.size());
        check_size(content.end as u64, most, contents)?;
        end = content.end.checked_next_multiple_of(BLOCK).unwrap_or(usize::MAX);

        let Some(mut item) = item(&mut entry) else { continue };
        if entry.header().entry_type() == EntryType::Link {
            let target = decode_name(&entry.link_name_bytes().unwrap_or_default(), char::from);
            match by_path.get(&target) {
                Some(original) => content = original.clone(),
                None => item.trouble = Some(BROKEN_LINK.to_owned()),
            }
            item.size = content.len() as u64;
        }
        if item.trouble.is_some() {
            content = 0..0;
        } else {
            by_path.insert(item.path.clone(), content.clone());
        }
        files.push(File { item, content });
        check_count(files.len())?;
    }
    Ok(files)
}

/// `None` for an entry that describes the archive itself.
fn item(entry: &mut Entry<'_, impl Read>) -> Option<Item> {
    let mut path = decode_name(&entry.path_bytes(), char::from);
    let mut kind = entry.header().entry_type();
    if kind.is_pax_global_extensions() || kind.as_byte() == LABEL {
        return None;
    }
    // The crate takes the newer forms of a sparse file for ordinary content.
    for field in entry.pax_extensions().into_iter().flatten().flatten().flatten() {
        if field.key_bytes().starts_with(b"GNU.sparse.") {
            kind = EntryType::GNUSparse;
        }
        if field.key_bytes() == b"GNU.sparse.name" {
            path = decode_name(field.value_bytes(), char::from);
        }
    }
    // Old archives mark a folder only by its name.
    let is_folder = kind.is_dir() || path.ends_with('/');
    let trouble = match kind {
        EntryType::Regular | EntryType::Continuous | EntryType::Link | EntryType::Directory => None,
        _ if kind.as_byte() == CONTINUATION => Some(IN_VOLUMES),
        EntryType::Symlink => Some(SYMBOLIC_LINK),
        EntryType::GNUSparse => Some(SPARSE),
        _ => Some("it is not an ordinary file"),
    };
    Some(Item {
        path,
        is_folder,
        size: entry.size(),
        modified: entry.header().mtime().ok().and_then(unix_time),
        catalogue: None,
        trouble: trouble.map(str::to_owned),
    })
}

impl Unpack for Tar {
    fn unpack(&self, index: usize) -> Result<Vec<u8>, Fault> {
        Ok(self.bytes[self.contents[index].clone()].to_vec())
    }
}
