//! Building the tree from the central directory.

use std::collections::HashMap;
use std::fmt::Display;
use std::time::{SystemTime, UNIX_EPOCH};

use jiff::tz::TimeZone;
use zip::read::{ZipArchiveMetadata, ZipFileEntry};
use zip::{CompressionMethod, System};

use super::change::{EntryPart, Style};
use super::records::CentralRecord;
use crate::Fault;
use crate::riscos::{self, Catalogue, split_suffix};
use crate::volume::dos_time::DosTime;
use crate::volume::tree::{Id, LONGEST_PATH, Node, ROOT, Tree};

/// An archive may unpack to this much, and [`MOST_GROWTH`] times its own size besides. Models
/// shrink to a tenth or so; only padding, as in an empty floppy image, shrinks a hundredfold.
const FREE_ALLOWANCE: u64 = 64 << 20;
const MOST_GROWTH: u64 = 100;
const LARGEST_FILE: u64 = 1 << 30;
const MOST_MEMBERS: usize = 200_000;

pub(super) fn broken_directory(cause: impl Display) -> Fault {
    Fault::Damaged(format!("its ZIP directory cannot be read ({cause}); it may be cut short"))
}

/// What the central directory holds.
pub(super) struct Contents {
    pub(super) tree: Tree,
    /// By the tree's ids.
    pub(super) parts: Vec<EntryPart>,
    pub(super) style: Style,
}

pub(super) fn read(archive: &[u8], directory: &ZipArchiveMetadata) -> Result<Contents, Fault> {
    check_sizes(archive.len() as u64, directory)?;
    let mut reader = Reader {
        archive,
        zone: TimeZone::system(),
        tree: Tree::new(),
        parts: vec![EntryPart::default()],
        folders: HashMap::new(),
        has_acorn_fields: false,
        has_suffixes: false,
    };
    for index in 0..directory.len() {
        reader.add(index, &directory.entry(index).map_err(broken_directory)?)?;
        if reader.tree.len() > MOST_MEMBERS {
            return Err(Fault::Unusable("it holds more than 200,000 files and folders".to_owned()));
        }
    }
    if directory.has_duplicate_names() {
        let why = "it holds several files of one name, of which only the last is read";
        reader.tree.damage.push(why.to_owned());
    }
    let uses_suffixes = reader.has_suffixes && !reader.has_acorn_fields;
    let style = if uses_suffixes { Style::Suffixes } else { Style::AcornField };
    Ok(Contents { tree: reader.tree, parts: reader.parts, style })
}

/// Bounds the work of unpacking everything. No file is ever unpacked beyond its stated size.
fn check_sizes(own_size: u64, directory: &ZipArchiveMetadata) -> Result<(), Fault> {
    let (mut packed, mut unpacked) = (0u64, 0u64);
    for index in 0..directory.len() {
        let entry = directory.entry(index).map_err(broken_directory)?;
        packed = packed.saturating_add(entry.compressed_size());
        unpacked = unpacked.saturating_add(entry.size());
    }
    if unpacked > FREE_ALLOWANCE + MOST_GROWTH * own_size {
        return Err(Fault::Unusable(format!(
            "its {own_size} bytes would unpack to {unpacked}, beyond the limit of 64 MiB and \
             {MOST_GROWTH} times its size; if you trust it, unpack it first"
        )));
    }
    if packed > own_size {
        return Err(Fault::Damaged(format!("its entries claim {packed} of its {own_size} bytes")));
    }
    Ok(())
}

struct Reader<'a> {
    archive: &'a [u8],
    zone: TimeZone,
    tree: Tree,
    parts: Vec<EntryPart>,
    /// By parent, and by name as the archive spells it.
    folders: HashMap<(Id, String), Id>,
    has_acorn_fields: bool,
    has_suffixes: bool,
}

impl Reader<'_> {
    /// Adds an entry to the tree, with any folders above it that have no entry of their own.
    fn add(&mut self, index: usize, entry: &ZipFileEntry<'_>) -> Result<(), Fault> {
        let record = CentralRecord::at(self.archive, entry.central_header_start())
            .ok_or_else(|| broken_directory("an entry runs past the end"))?;
        let acorn = record.acorn_catalogue();
        self.has_acorn_fields |= acorn.is_some();
        let local_time = DosTime { date: record.header.date.get(), time: record.header.time.get() };
        let exact_time = acorn.and_then(Catalogue::modified).or(record.unix_time());
        let modified = exact_time.or_else(|| local_time.to_system_time(&self.zone));

        let path = decode_name(entry, acorn.is_some())?;
        let mut steps: Vec<&str> = path.split(['/', '\\']).collect();
        // A folder's name ends in a separator, which leaves an empty last step.
        let name = steps.pop().unwrap_or_default();
        let mut folder = ROOT;
        for (depth, step) in steps.into_iter().enumerate() {
            if !step.is_empty() && step != "." {
                folder = self.folder(folder, step, EntryPart { index, depth }, modified);
            }
        }
        if name.is_empty() {
            date_folder(self.tree.node_mut(folder), modified);
            return Ok(());
        }

        let suffix = split_suffix(name.as_bytes()).1;
        self.has_suffixes |= suffix.is_some();
        let host = match acorn.map(Catalogue::suffix) {
            Some(recorded) if Some(recorded) != suffix => riscos::with_suffix(name, recorded),
            _ => name.to_owned(),
        };
        let catalogue = acorn.unwrap_or(Catalogue::new(suffix, modified.unwrap_or(UNIX_EPOCH)));
        let node = Node {
            guest: riscos::guest_spelling(&host),
            host,
            is_folder: false,
            size: entry.size(),
            modified,
            catalogue: Some(catalogue),
            trouble: trouble(entry),
        };
        self.tree.add(folder, node);
        self.parts.push(EntryPart { index, depth: 0 });
        Ok(())
    }

    /// The folder `name` in `parent`, which is added if this is the first entry to mention it.
    fn folder(
        &mut self,
        parent: Id,
        name: &str,
        part: EntryPart,
        modified: Option<SystemTime>,
    ) -> Id {
        let key = (parent, name.to_owned());
        if let Some(&known) = self.folders.get(&key) {
            return known;
        }
        let guest = riscos::guest_spelling(name);
        let mut node = Node { host: name.to_owned(), guest, is_folder: true, ..Node::default() };
        date_folder(&mut node, modified);
        let id = self.tree.add(parent, node);
        self.parts.push(part);
        self.folders.insert(key, id);
        id
    }
}

fn date_folder(folder: &mut Node, modified: Option<SystemTime>) {
    folder.modified = modified;
    folder.catalogue = Some(Catalogue::of_folder(modified.unwrap_or(UNIX_EPOCH)));
}

/// The entry's path as text, if it stays inside the archive.
fn decode_name(entry: &ZipFileEntry<'_>, has_acorn_field: bool) -> Result<String, Fault> {
    let raw = entry.name_raw();
    if raw.len() > LONGEST_PATH {
        return Err(Fault::Unusable("a path in it is longer than 1,024 bytes".to_owned()));
    }
    // Many archivers write UTF-8 without saying so, and other text is hardly ever valid UTF-8.
    let path = match str::from_utf8(raw) {
        Ok(text) => text.to_owned(),
        Err(_) if has_acorn_field || entry.system() == System::AcornRisc => {
            raw.iter().copied().map(char::from).collect()
        }
        Err(_) => entry.name().map_err(broken_directory)?.into_owned(),
    };
    let is_absolute = match path.as_bytes() {
        // Some web services add an entry for the top folder itself.
        b"/" => false,
        [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..] => true,
        _ => false,
    };
    if is_absolute || path.split(['/', '\\']).any(|step| step == "..") {
        return Err(Fault::Unusable(format!("the name {path:?} in it leads out of the archive")));
    }
    Ok(path)
}

/// Why the entry's content cannot be had, if its header already shows that.
fn trouble(entry: &ZipFileEntry<'_>) -> Option<String> {
    let method = entry.compression();
    if entry.encrypted() {
        Some("it is encrypted; unpack the archive first".to_owned())
    } else if entry.is_symlink() {
        Some("it is a symbolic link".to_owned())
    } else if entry.size() > LARGEST_FILE {
        Some("it unpacks to more than 1 GiB; unpack the archive first".to_owned())
    } else if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&method) {
        Some(format!(
            "it is packed by another method than deflate ({method}); unpack the archive first"
        ))
    } else {
        None
    }
}
