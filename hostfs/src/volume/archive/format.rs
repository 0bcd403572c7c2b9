//! Telling the kinds of archive apart, and opening one as a file system that cannot be changed.

use super::unpack::Unpack;
use super::{arc, arcfs, lzh, rar, seven_zip, tar};
use crate::volume::contents::{Contents, EntryPart};
use crate::volume::file_system::{FileSystem, Opened, Plan};
use crate::volume::tree::{Id, Tree};
use crate::{Fault, Guest, atari, riscos};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Lzh,
    Arc,
    Spark,
    ArcFs,
    SevenZip,
    Rar,
    Tar,
}

impl Format {
    pub(in crate::volume) fn by_content(bytes: &[u8]) -> Option<Self> {
        // A tar archive starts with a file's name, which could pass for any mark.
        if tar::is_tar(bytes) {
            Some(Self::Tar)
        } else if bytes.starts_with(arcfs::MARK) {
            Some(Self::ArcFs)
        } else if bytes.starts_with(seven_zip::MARK) {
            Some(Self::SevenZip)
        } else if rar::is_rar(bytes) {
            Some(Self::Rar)
        } else if lzh::is_lzh(bytes) {
            Some(Self::Lzh)
        } else if arc::is_arc(bytes) {
            Some(if arc::is_spark(bytes) { Self::Spark } else { Self::Arc })
        } else {
            None
        }
    }

    /// `extension` is in lower case, and is the one before any `.gz`.
    pub(in crate::volume) fn by_name(extension: &str, filetype: Option<u16>) -> Option<Self> {
        match (extension, filetype) {
            ("lzh" | "lha", _) => Some(Self::Lzh),
            ("7z", _) => Some(Self::SevenZip),
            ("rar", _) => Some(Self::Rar),
            ("tar" | "tgz" | "txz" | "tbz" | "tbz2", _) | (_, Some(0xc46)) => Some(Self::Tar),
            ("arcfs", _) | (_, Some(0x3fb)) => Some(Self::ArcFs),
            ("spk", _) | (_, Some(arc::ARCHIVE_FILETYPE)) => Some(Self::Spark),
            ("arc", _) => Some(Self::Arc),
            _ => None,
        }
    }

    /// Archives of today count as RISC OS's, as a ZIP does, since they may hold `,xxx` names.
    pub(in crate::volume) fn guest(self) -> Guest {
        match self {
            Self::Lzh | Self::Arc => Guest::Atari { converts_names: true },
            _ => Guest::RiscOs,
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Lzh => "an LZH archive",
            Self::Arc => "an ARC archive",
            Self::Spark => "a Spark archive",
            Self::ArcFs => "an ArcFS archive",
            Self::SevenZip => "a 7z archive",
            Self::Rar => "a RAR archive",
            Self::Tar => "a tar archive",
        }
    }

    pub(in crate::volume) fn refusal_to_write(self) -> Fault {
        let title = self.title();
        Fault::Unusable(format!(
            "{title} can only be read; write to a ZIP or a floppy image instead"
        ))
    }

    pub(in crate::volume) fn open(self, bytes: Vec<u8>) -> Result<Opened, Fault> {
        // Other programs use these names too, and RISC OS gives Spark's type to any archive.
        if matches!(self, Self::Arc | Self::Spark) && !bytes.starts_with(&[arc::MARK]) {
            return Err(Fault::Unusable(format!("it does not start as {} does", self.title())));
        }
        let mut contents = Contents::new(self.guest(), bytes.len());
        let entries: Box<dyn Unpack> = match self {
            Self::Lzh => Box::new(lzh::open(bytes, &mut contents)?),
            Self::Arc | Self::Spark => Box::new(arc::open(bytes, &mut contents)?),
            Self::ArcFs => Box::new(arcfs::open(bytes, &mut contents)?),
            Self::SevenZip => Box::new(seven_zip::open(bytes, &mut contents)?),
            Self::Rar => Box::new(rar::open(bytes, &mut contents)?),
            Self::Tar => Box::new(tar::open(bytes, &mut contents)?),
        };
        let Contents { mut tree, parts, .. } = contents;
        if tree.len() == 1
            && let Some(why) = tree.damage.pop()
        {
            return Err(Fault::Damaged(why));
        }
        Ok(Opened { tree, content: Box::new(ReadOnly { format: self, parts, entries }) })
    }
}

struct ReadOnly {
    format: Format,
    parts: Vec<EntryPart>,
    entries: Box<dyn Unpack>,
}

impl FileSystem for ReadOnly {
    fn read(&self, file: Id) -> Result<Vec<u8>, Fault> {
        self.entries.unpack(self.parts[file].index)
    }

    fn guest_name(&self, host: &str) -> Result<String, Fault> {
        if self.format.guest() == Guest::RiscOs {
            riscos::storable_name(host)
        } else {
            Ok(atari::decode(&atari::short_name(host.as_bytes(), true)))
        }
    }

    fn changed(&self, _: &Tree, _: &Plan<'_>) -> Result<Vec<u8>, Fault> {
        Err(self.format.refusal_to_write())
    }
}
