//! Building the tree from an archive's list of paths, within the limits that hold for every archive.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::Read;
use std::time::{SystemTime, UNIX_EPOCH};

use super::tree::{Id, LONGEST_PATH, Node, ROOT, Tree};
use crate::riscos::{self, Catalogue, split_suffix};
use crate::{Fault, Guest};

/// An archive may unpack to this much, and [`MOST_GROWTH`] times its own size besides. Models
/// shrink to a tenth or so; only padding, as in an empty floppy image, shrinks a hundredfold.
const FREE_ALLOWANCE: u64 = 64 << 20;
const MOST_GROWTH: u64 = 100;
/// The most that is unpacked in one piece: a file, or files that were packed together.
pub(super) const LARGEST_PIECE: u64 = 1 << 30;
const MOST_MEMBERS: usize = 200_000;

pub(super) const ENCRYPTED: &str = "it is encrypted; unpack the archive first";
pub(super) const SYMBOLIC_LINK: &str = "it is a symbolic link";

/// What an archive says about a file or a folder.
#[derive(Default)]
pub(super) struct Item {
    /// With `/` or `\` between its steps.
    pub(super) path: String,
    pub(super) is_folder: bool,
    pub(super) size: u64,
    pub(super) modified: Option<SystemTime>,
    /// The load and exec words, if the archive has a place for them.
    pub(super) catalogue: Option<Catalogue>,
    /// Why its content cannot be had, if its header already shows that.
    pub(super) trouble: Option<String>,
}

/// The entry that a node comes from.
#[derive(Clone, Copy, Default)]
pub(super) struct EntryPart {
    pub(super) index: usize,
    /// For a folder, how many separators come before its name in that entry's path.
    pub(super) depth: usize,
}

pub(super) struct Contents {
    pub(super) tree: Tree,
    /// By the tree's ids.
    pub(super) parts: Vec<EntryPart>,
    guest: Guest,
    own_size: u64,
    unpacked_size: u64,
    entry_count: usize,
    /// By parent, and by name as the archive spells it.
    folders: HashMap<(Id, String), Id>,
}

impl Contents {
    pub(super) fn new(guest: Guest, own_size: usize) -> Self {
        Self {
            tree: Tree::new(),
            parts: vec![EntryPart::default()],
            guest,
            own_size: own_size as u64,
            unpacked_size: 0,
            entry_count: 0,
            folders: HashMap::new(),
        }
    }

    /// How many bytes the whole archive may unpack to.
    pub(super) fn allowance(&self) -> u64 {
        FREE_ALLOWANCE + MOST_GROWTH * self.own_size
    }

    /// Bounds the work of unpacking everything. No file is ever unpacked beyond its stated size.
    pub(super) fn check_growth(&self, unpacked: u64) -> Result<(), Fault> {
        if unpacked <= self.allowance() {
            return Ok(());
        }
        Err(Fault::Unusable(format!(
            "its {} bytes would unpack to {unpacked} or more, beyond the limit of 64 MiB and \
             {MOST_GROWTH} times its size; if you trust it, unpack it first",
            self.own_size
        )))
    }

    /// Entries that share their packed bytes would have them unpacked again and again.
    pub(super) fn check_packed_size(&self, packed: u64) -> Result<(), Fault> {
        let own_size = self.own_size;
        if packed <= own_size {
            return Ok(());
        }
        Err(Fault::Damaged(format!("its entries claim {packed} of its {own_size} bytes")))
    }

    /// Adds the entry numbered `index`, with any folders above it that have no entry of their own.
    pub(super) fn add(&mut self, index: usize, item: Item) -> Result<Id, Fault> {
        check_path(&item.path)?;
        self.unpacked_size = self.unpacked_size.saturating_add(item.size);
        self.check_growth(self.unpacked_size)?;

        let mut steps: Vec<&str> = item.path.split(['/', '\\']).collect();
        let file_name = if item.is_folder { None } else { steps.pop() };
        let mut id = ROOT;
        for (depth, step) in steps.into_iter().enumerate() {
            if !step.is_empty() && step != "." {
                id = self.folder(id, step, EntryPart { index, depth }, item.modified);
            }
        }
        match file_name {
            Some(name) => {
                id = self.tree.add(id, self.file(name, &item));
                self.parts.push(EntryPart { index, depth: 0 });
            }
            None => self.date_folder(id, item.modified),
        }
        self.entry_count += 1;
        check_count(self.tree.len().max(self.entry_count))?;
        Ok(id)
    }

    fn file(&self, name: &str, item: &Item) -> Node {
        let suffix = split_suffix(name.as_bytes()).1;
        let host = match item.catalogue.map(Catalogue::suffix) {
            Some(recorded) if Some(recorded) != suffix => riscos::with_suffix(name, recorded),
            _ => name.to_owned(),
        };
        let mut node = Node {
            guest: self.guest_spelling(&host),
            host,
            is_folder: false,
            size: item.size,
            modified: item.modified,
            catalogue: item.catalogue,
            trouble: item.trouble.clone(),
        };
        if self.guest == Guest::RiscOs {
            node.catalogue
                .get_or_insert(Catalogue::new(suffix, item.modified.unwrap_or(UNIX_EPOCH)));
        }
        if item.size > LARGEST_PIECE {
            let why = "it unpacks to more than 1 GiB; unpack the archive first";
            node.trouble.get_or_insert(why.to_owned());
        }
        node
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
        let guest = self.guest_spelling(name);
        let node = Node { host: name.to_owned(), guest, is_folder: true, ..Node::default() };
        let id = self.tree.add(parent, node);
        self.date_folder(id, modified);
        self.parts.push(part);
        self.folders.insert(key, id);
        id
    }

    fn date_folder(&mut self, id: Id, modified: Option<SystemTime>) {
        let folder = self.tree.node_mut(id);
        folder.modified = modified;
        if self.guest == Guest::RiscOs {
            folder.catalogue = Some(Catalogue::of_folder(modified.unwrap_or(UNIX_EPOCH)));
        }
    }

    fn guest_spelling(&self, host: &str) -> String {
        if self.guest == Guest::RiscOs { riscos::guest_spelling(host) } else { host.to_owned() }
    }
}

pub(super) fn check_count(members: usize) -> Result<(), Fault> {
    if members <= MOST_MEMBERS {
        return Ok(());
    }
    Err(Fault::Unusable("it holds more than 200,000 files and folders".to_owned()))
}

/// Fails unless `path` stays inside the archive.
pub(super) fn check_path(path: &str) -> Result<(), Fault> {
    if path.len() > LONGEST_PATH {
        return Err(Fault::Unusable("a path in it is longer than 1,024 bytes".to_owned()));
    }
    let is_absolute = match path.as_bytes() {
        // Some web services add an entry for the top folder itself.
        b"/" => false,
        [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..] => true,
        _ => false,
    };
    if is_absolute || path.split(['/', '\\']).any(|step| step == "..") {
        return Err(Fault::Unusable(format!("the name {path:?} in it leads out of the archive")));
    }
    Ok(())
}

/// Many archivers write UTF-8 without saying so, and other text is hardly ever valid UTF-8.
pub(super) fn decode_name(name: &[u8], decode_byte: fn(u8) -> char) -> String {
    match str::from_utf8(name) {
        Ok(text) => text.to_owned(),
        Err(_) => name.iter().copied().map(decode_byte).collect(),
    }
}

pub(super) fn broken_file(cause: impl Display) -> Fault {
    Fault::Damaged(format!("it does not unpack ({cause})"))
}

pub(super) fn check_length(bytes: &[u8], size: u64) -> Result<(), Fault> {
    if bytes.len() as u64 == size {
        return Ok(());
    }
    Err(broken_file(format!("its length is not the stated {size} bytes")))
}

/// All of `content`, which must be `size` bytes long.
pub(super) fn read_stated(content: impl Read, size: u64) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    // The byte after the last is asked for too, since that is when a checksum is compared.
    content.take(size + 1).read_to_end(&mut bytes).map_err(broken_file)?;
    check_length(&bytes, size)?;
    Ok(bytes)
}
