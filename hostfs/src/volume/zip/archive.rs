//! An opened ZIP archive.

use std::io::{Cursor, Read};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use jiff::tz::TimeZone;
use zip::read::ZipFileEntry;
use zip::{CompressionMethod, System, ZipArchive};

use super::change::{self, Place, Style};
use super::records::CentralRecord;
use crate::Fault;
use crate::riscos::{self, Catalogue, split_suffix};
use crate::volume::dos_time::DosTime;
use crate::volume::file_system::{FileSystem, Opened};
use crate::volume::plan::Plan;
use crate::volume::tree::{Id, LONGEST_PATH, Node, ROOT, Tree};

/// An archive may unpack to this much, and [`MOST_GROWTH`] times its own size besides. Models
/// shrink to a tenth or so; only padding, as in an empty floppy image, shrinks a hundredfold.
const FREE_ALLOWANCE: u64 = 64 << 20;
const MOST_GROWTH: u64 = 100;
const LARGEST_FILE: u64 = 1 << 30;
const MOST_MEMBERS: usize = 200_000;

/// The archive's bytes, shared by all who read from it at once.
#[derive(Clone)]
struct Shared(Arc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

struct Archive {
    bytes: Shared,
    reader: ZipArchive<Cursor<Shared>>,
    /// By the tree's ids.
    places: Vec<Place>,
    has_acorn_fields: bool,
    has_suffixes: bool,
}

pub(in crate::volume) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::Damaged(format!("its ZIP directory cannot be read ({cause}); it may be cut short"))
}

pub(in crate::volume) fn open(bytes: Vec<u8>) -> Result<Opened, Fault> {
    let bytes = Shared(Arc::new(bytes));
    let reader = ZipArchive::new(Cursor::new(bytes.clone())).map_err(damaged)?;
    let directory = reader.metadata();
    let mut archive = Archive {
        bytes,
        reader,
        places: vec![Place::default()],
        has_acorn_fields: false,
        has_suffixes: false,
    };
    let mut tree = Tree::new();
    let zone = TimeZone::system();
    let mut unpacked = 0u64;
    for index in 0..directory.len() {
        let entry = directory.entry(index).map_err(damaged)?;
        unpacked = unpacked.saturating_add(entry.size());
        archive.add(&mut tree, index, &entry, &zone)?;
        if tree.len() > MOST_MEMBERS {
            return Err(Fault::Unusable("it holds more than 200,000 files and folders".to_owned()));
        }
    }

    let packed = archive.bytes.0.len() as u64;
    if unpacked > FREE_ALLOWANCE + MOST_GROWTH * packed {
        return Err(Fault::Unusable(format!(
            "its {packed} bytes would unpack to {unpacked}, beyond the limit of 64 MiB and \
             {MOST_GROWTH} times its size; if you trust it, unpack it first"
        )));
    }
    if directory.has_duplicate_names() {
        tree.damage
            .push("it holds several files of one name, of which the last is read".to_owned());
    }
    Ok(Opened { tree, content: Box::new(archive) })
}

impl Archive {
    /// Adds an entry to the tree, with any folders above it that have no entry of their own.
    fn add(
        &mut self,
        tree: &mut Tree,
        index: usize,
        entry: &ZipFileEntry<'_>,
        zone: &TimeZone,
    ) -> Result<(), Fault> {
        let record = CentralRecord::at(&self.bytes.0, entry.central_header_start())
            .ok_or_else(|| damaged("an entry runs past the end"))?;
        let acorn = record.acorn_catalogue();
        let local_time = DosTime { date: record.header.date.get(), time: record.header.time.get() };
        let modified = (acorn.and_then(Catalogue::modified))
            .or(record.unix_time())
            .or_else(|| local_time.to_system_time(zone));
        let time = modified.unwrap_or(UNIX_EPOCH);
        self.has_acorn_fields |= acorn.is_some();

        let path = decode_name(entry, acorn.is_some())?;
        let mut steps: Vec<&str> = path.split(['/', '\\']).collect();
        // A folder's name ends in a separator, which leaves an empty last step.
        let name = steps.pop().unwrap_or_default();
        let mut folder = ROOT;
        for (depth, step) in steps.into_iter().enumerate() {
            if step.is_empty() || step == "." {
                continue;
            }
            let known = tree.called_exactly(folder, step).filter(|&id| tree.node(id).is_folder);
            folder = known.unwrap_or_else(|| {
                self.places.push(Place { index, depth });
                let node = new_node(step.to_owned(), Catalogue::of_folder(time));
                tree.add(folder, Node { is_folder: true, modified, ..node })
            });
        }
        if name.is_empty() {
            if folder != ROOT {
                let node = tree.node_mut(folder);
                (node.modified, node.catalogue) = (modified, Some(Catalogue::of_folder(time)));
            }
            return Ok(());
        }

        let suffix = split_suffix(name.as_bytes()).1;
        self.has_suffixes |= suffix.is_some();
        let node = match acorn {
            Some(catalogue) if suffix == Some(catalogue.suffix()) => {
                new_node(name.to_owned(), catalogue)
            }
            Some(catalogue) => new_node(riscos::with_suffix(name, catalogue.suffix()), catalogue),
            None => new_node(name.to_owned(), Catalogue::new(suffix, time)),
        };
        tree.add(folder, Node { size: entry.size(), modified, trouble: trouble(entry), ..node });
        self.places.push(Place { index, depth: 0 });
        Ok(())
    }
}

fn new_node(host: String, catalogue: Catalogue) -> Node {
    let guest = riscos::guest_spelling(&host);
    Node { host, guest, catalogue: Some(catalogue), ..Node::default() }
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
        Err(_) => entry.name().map_err(damaged)?.into_owned(),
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

impl FileSystem for Archive {
    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        let broken =
            |cause: &dyn std::fmt::Display| Fault::Damaged(format!("it does not unpack ({cause})"));
        let mut reader = self.reader.clone();
        let content = reader.by_index(self.places[file].index).map_err(|cause| broken(&cause))?;
        let size = content.size();
        let mut bytes = Vec::new();
        // The byte after the last is asked for too, since that is when the checksum is compared.
        content.take(size + 1).read_to_end(&mut bytes).map_err(|cause| broken(&cause))?;
        if bytes.len() as u64 != size {
            return Err(broken(&format_args!("its length is not the stated {size} bytes")));
        }
        Ok(bytes)
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        riscos::storable_name(host)
    }

    fn changed(&self, _: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        let uses_suffixes = self.has_suffixes && !self.has_acorn_fields;
        let style = if uses_suffixes { Style::Suffixes } else { Style::AcornField };
        change::apply(&self.bytes.0, &self.places, style, plan)
    }
}
