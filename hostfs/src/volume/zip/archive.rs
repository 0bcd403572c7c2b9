//! An opened ZIP archive.

use std::fmt::Display;
use std::io::{Cursor, Read};
use std::sync::Arc;

use zip::ZipArchive;

use super::change::{self, EntryPart, Style};
use super::read::{self, Contents, broken_directory};
use super::records::{END_MARK, ENTRY_MARK};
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
    let Contents { tree, parts, style } = read::read(bytes.as_ref(), &reader.metadata())?;
    Ok(Opened { tree, content: Box::new(Archive { bytes, reader, parts, style }) })
}

fn broken_file(cause: impl Display) -> Fault {
    Fault::Damaged(format!("it does not unpack ({cause})"))
}

impl FileSystem for Archive {
    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        let mut reader = self.reader.clone();
        let content = reader.by_index(self.parts[file].index).map_err(broken_file)?;
        let size = content.size();
        let mut bytes = Vec::new();
        // The byte after the last is asked for too, since that is when the checksum is compared.
        content.take(size + 1).read_to_end(&mut bytes).map_err(broken_file)?;
        if bytes.len() as u64 != size {
            return Err(broken_file(format!("its length is not the stated {size} bytes")));
        }
        Ok(bytes)
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        riscos::storable_name(host)
    }

    fn changed(&self, _: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        change::apply(self.bytes.as_ref(), &self.parts, self.style, plan)
    }
}
