//! ARC archives, and Spark's, which add RISC OS's load and exec words to each header.

use std::ops::Range;

use delharc::crc::Crc16;
use jiff::tz::TimeZone;
use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, KnownLayout};

use super::arc_methods::{self, Method};
use super::unpack::{CUT_SHORT, Unpack, WRONG_CHECKSUM, broken_header, span, unknown_method};
use crate::riscos::{self, Catalogue};
use crate::volume::contents::{Contents, Item, broken_file, check_length, check_path};
use crate::volume::dos_time::DosTime;
use crate::{Fault, atari};

/// Before every header.
pub(super) const MARK: u8 = 0x1a;
/// Spark keeps a folder as a stored archive of this type.
pub(super) const ARCHIVE_FILETYPE: u16 = 0xddc;

/// Set in the method of a header that has load and exec words.
pub(super) const FROM_RISC_OS: u8 = 0x80;
const END: u8 = 0;
/// Its header lacks the unpacked size.
const STORED_OLD_STYLE: u8 = 1;
const STORED: u8 = 2;
/// From ARC 6 on, these hold comments and the like, a folder, and a folder's end.
const NOTES: Range<u8> = 20..30;
const FOLDER: u8 = 30;
const END_OF_FOLDER: u8 = 31;

#[derive(FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct Fields {
    mark: u8,
    method: u8,
    name: [u8; 13],
    packed_size: U32,
    date: U16,
    time: U16,
    checksum: U16,
}

const _: () = assert!(size_of::<Fields>() == 25);

/// A header, with the fields that only some have.
struct Header<'a> {
    fields: &'a Fields,
    method: u8,
    size: u32,
    catalogue: Option<Catalogue>,
    /// This may run past the archive's end.
    content: Range<usize>,
}

impl<'a> Header<'a> {
    fn at(bytes: &'a [u8], start: usize) -> Option<Self> {
        let (fields, mut rest) = Fields::ref_from_prefix(bytes.get(start..)?).ok()?;
        let method = fields.method & !FROM_RISC_OS;
        if fields.mark != MARK || method == END {
            return None;
        }
        let mut size = fields.packed_size;
        if method != STORED_OLD_STYLE {
            (size, rest) = U32::read_from_prefix(rest).ok()?;
        }
        let mut catalogue = None;
        if fields.method & FROM_RISC_OS != 0 {
            let ([load, exec, _attributes], after) = <[U32; 3]>::read_from_prefix(rest).ok()?;
            catalogue = Some(Catalogue::from_words(load.get(), exec.get()));
            rest = after;
        }
        let content = span((bytes.len() - rest.len()) as u64, fields.packed_size.get().into());
        Some(Self { fields, method, size: size.get(), catalogue, content })
    }

    fn host_name(&self) -> Result<String, Fault> {
        if self.catalogue.is_some() {
            return Ok(risc_os_name(&self.fields.name));
        }
        let name = atari::decode(without_padding(&self.fields.name));
        check_path(&name)?;
        // A header holds no path, so a slash is RISC OS's, from Spark writing for a PC.
        Ok(name.replace('/', "."))
    }

    fn is_folder(&self, bytes: &[u8]) -> bool {
        let filetype = self.catalogue.and_then(|catalogue| catalogue.filetype);
        let holds_headers = self.content.is_empty() || bytes.get(self.content.start) == Some(&MARK);
        self.method == FOLDER
            || self.method == STORED && filetype == Some(ARCHIVE_FILETYPE) && holds_headers
    }
}

fn without_padding(name: &[u8]) -> &[u8] {
    &name[..name.iter().position(|&byte| byte < b' ').unwrap_or(name.len())]
}

/// The host's spelling of a RISC OS name in a header.
pub(super) fn risc_os_name(field: &[u8]) -> String {
    let name: String = without_padding(field).iter().copied().map(char::from).collect();
    riscos::host_spelling(&name)
}

/// One byte is a weak mark, so the rest of the first header must be likely too.
pub(super) fn is_arc(bytes: &[u8]) -> bool {
    const UNLIKELY_SIZE: usize = 1 << 28;
    let Some(first) = Header::at(bytes, 0) else { return false };
    let name = without_padding(&first.fields.name);
    let is_named = !name.is_empty() || NOTES.contains(&first.method);
    (first.method <= FOLDER || first.method == arc_methods::COMPRESSED)
        && is_named
        && name.len() < first.fields.name.len()
        && first.content.len().max(first.size as usize) < UNLIKELY_SIZE
}

/// Headers with and without load and exec words may be mixed.
pub(super) fn is_spark(bytes: &[u8]) -> bool {
    let mut start = 0;
    while let Some(header) = Header::at(bytes, start) {
        if header.catalogue.is_some() {
            return true;
        }
        start = header.content.end;
    }
    false
}

/// A file in an ARC, Spark or ArcFS archive.
pub(super) struct Entry {
    /// `None` if it is unknown.
    pub(super) method: Option<Method>,
    pub(super) content: Range<usize>,
    pub(super) size: u32,
    pub(super) checksum: Option<u16>,
}

pub(super) struct Archive {
    pub(super) bytes: Vec<u8>,
    pub(super) entries: Vec<Entry>,
}

/// A folder whose headers are being read.
struct Folder {
    /// Empty, or with a separator at its end.
    path: String,
    unread: Range<usize>,
}

pub(super) fn open(bytes: Vec<u8>, contents: &mut Contents) -> Result<Archive, Fault> {
    let zone = TimeZone::system();
    let mut entries = Vec::new();
    let mut folders = vec![Folder { path: String::new(), unread: 0..usize::MAX }];
    while let Some(Folder { path, unread }) = folders.pop() {
        let within = &bytes[..unread.end.min(bytes.len())];
        let rest = within.get(unread.start..).unwrap_or_default();
        if unread.is_empty() || matches!(rest, [MARK, END | FROM_RISC_OS | END_OF_FOLDER, ..]) {
            continue;
        }
        let Some(header) = Header::at(within, unread.start) else {
            contents.tree.damage.push(broken_header(unread.start));
            continue;
        };
        let Range { start, end } = header.content;
        let is_whole = end <= within.len();
        if is_whole {
            folders.push(Folder { path: path.clone(), unread: end..unread.end });
        }
        if NOTES.contains(&header.method) && is_whole {
            continue;
        }

        let path = path + &header.host_name()?;
        let is_folder = header.is_folder(within);
        if is_folder {
            folders.push(Folder { path: format!("{path}/"), unread: start..end.min(unread.end) });
        }
        let method = Method::numbered(header.method, None);
        let local_time = DosTime { date: header.fields.date.get(), time: header.fields.time.get() };
        let exact_time = header.catalogue.and_then(Catalogue::modified);
        let item = Item {
            path,
            is_folder,
            size: if is_folder { 0 } else { header.size.into() },
            modified: exact_time.or_else(|| local_time.to_system_time(&zone)),
            catalogue: header.catalogue,
            trouble: if method.is_none() && is_whole {
                Some(unknown_method(header.method))
            } else {
                None
            },
        };
        let id = contents.add(entries.len(), item)?;
        if !is_whole && is_folder {
            contents.tree.damage.push(format!("{}: {CUT_SHORT}", contents.tree.node(id).host));
        } else if !is_whole {
            contents.tree.mark_damaged(id, CUT_SHORT);
        }
        let checksum = Some(header.fields.checksum.get());
        entries.push(Entry { method, content: start..end, size: header.size, checksum });
    }
    Ok(Archive { bytes, entries })
}

impl Unpack for Archive {
    fn unpack(&self, index: usize) -> Result<Vec<u8>, Fault> {
        self.checked(&self.entries[index]).map_err(|fault| match fault {
            // These formats do not record that a file was scrambled.
            Fault::Damaged(why) => Fault::Damaged(format!("{why}; or else it needs a password")),
            other => other,
        })
    }
}

impl Archive {
    fn checked(&self, entry: &Entry) -> Result<Vec<u8>, Fault> {
        let packed = &self.bytes[entry.content.clone()];
        let bytes = entry.method.and_then(|method| method.unpack(packed, entry.size as usize));
        let bytes = bytes.ok_or_else(|| broken_file("it holds a code that has no meaning"))?;
        check_length(&bytes, entry.size.into())?;
        let mut checksum = Crc16::default();
        checksum.digest(&bytes);
        if entry.checksum.is_some_and(|stated| stated != checksum.sum16()) {
            return Err(broken_file(WRONG_CHECKSUM));
        }
        Ok(bytes)
    }
}
