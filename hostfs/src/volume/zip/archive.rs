//! An opened ZIP archive.

use std::io::Cursor;
use std::sync::Arc;

use zip::ZipArchive;

use super::change::{self, Style};
use super::read::{self, broken_directory};
use super::records::{END_MARK, ENTRY_MARK};
use crate::volume::contents::{Contents, EntryPart, broken_file, read_stated};
use crate::volume::file_system::{FileSystem, Opened, Plan};
use crate::volume::tree::{Id, Tree};
use crate::{Fault, riscos};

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
    parts: Vec<EntryPart>,
    style: Style,
}

/// An archive starts with its first entry, or with its end record if it has none.
pub(in crate::volume) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(&ENTRY_MARK) || bytes.starts_with(&END_MARK)
}

pub(in crate::volume) fn open(bytes: Vec<u8>) -> Result<Opened, Fault> {
    let bytes = Shared(Arc::new(bytes));
    let reader = ZipArchive::new(Cursor::new(bytes.clone())).map_err(broken_directory)?;
    let (Contents { tree, parts, .. }, style) = read::read(bytes.as_ref(), &reader.metadata())?;
    Ok(Opened { tree, content: Box::new(Archive { bytes, reader, parts, style }) })
}

impl FileSystem for Archive {
    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        let mut reader = self.reader.clone();
        let content = reader.by_index(self.parts[file].index).map_err(broken_file)?;
        let size = content.size();
        read_stated(content, size)
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        riscos::storable_name(host)
    }

    fn changed(&self, _: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        change::apply(self.bytes.as_ref(), &self.parts, self.style, plan)
    }
}
