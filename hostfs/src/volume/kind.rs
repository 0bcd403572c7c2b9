//! The kinds of image, the names that they go by, and the gzip that may be round them.

use std::io::{self, Read, Write};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use flate2::{Compression, GzBuilder};

use super::archive::Format;
use crate::riscos::{Suffix, split_suffix};
use crate::{Fault, Guest};

/// The largest floppies hold 3,200K.
pub(super) const LARGEST_FLOPPY: usize = 4 << 20;

/// The RISC OS filetype of a ZIP archive.
const ZIP_FILETYPE: u16 = 0xa91;

/// How large a new floppy image is. An existing one keeps its size, and a ZIP has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiskSize {
    /// Double density, which every drive reads: 720K for an Atari, E format (800K) for RISC OS.
    #[default]
    Double,
    /// High density: 1,440K for an Atari, F format (1,600K) for RISC OS.
    High,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    St,
    Msa,
    Dim,
    AtariHardDisk,
    Adfs,
    AdfsHardDisc,
    Zip,
    /// Any archive that is only read.
    Archive(Format),
}

/// A format that is known but not read.
pub(super) struct Foreign {
    extension: &'static str,
    /// What its files start with, if that is distinctive.
    marks: &'static [&'static [u8]],
    what: &'static str,
    advice: &'static str,
}

const TO_ST: &str = "copy its files to a .st image in an emulator";
const TO_SECTORS: &str = "convert it to .st or .adf with the HxC software";

#[rustfmt::skip]
const FOREIGN: &[Foreign] = &[
    Foreign { extension: "stx", marks: &[b"RSY\0"], what: "an STX (Pasti) image of a copy-protected disk", advice: TO_ST },
    Foreign { extension: "stt", marks: &[b"STEM\x01\0"], what: "an STT (Steem) image", advice: TO_ST },
    Foreign { extension: "ipf", marks: &[b"CAPS\0\0\0\x0c"], what: "an IPF image of a copy-protected disk", advice: TO_SECTORS },
    Foreign { extension: "hfe", marks: &[b"HXCPICFE", b"HXCHFEV3"], what: "an HFE track image", advice: TO_SECTORS },
    Foreign { extension: "scp", marks: &[], what: "an SCP flux image", advice: TO_SECTORS },
    Foreign { extension: "apd", marks: &[b"APDX0001"], what: "an APD image of a copy-protected disc", advice: "copy its files to an .adf image in an emulator" },
    Foreign { extension: "jfd", marks: &[b"JFDI"], what: "a JFD (ADFFS) image", advice: "copy its files to an .adf image in an emulator" },
    Foreign { extension: "adz", marks: &[b"DOS\0", b"DOS\x01", b"DOS\x02", b"DOS\x03", b"DOS\x04", b"DOS\x05"], what: "an Amiga disk image", advice: "unpack it with an Amiga tool such as unadf" },
];

impl Foreign {
    pub(super) fn by_content(bytes: &[u8]) -> Option<&'static Self> {
        FOREIGN.iter().find(|format| format.marks.iter().any(|mark| bytes.starts_with(mark)))
    }

    pub(super) fn by_name(name: &Path) -> Option<&'static Self> {
        let extension = Ending::of(name).extension;
        FOREIGN.iter().find(|format| format.extension == extension)
    }

    pub(super) fn refusal(&self) -> String {
        format!("it is {}, which cannot be read; {}", self.what, self.advice)
    }
}

/// Whether `name` ends like that of a floppy image, of a kind that is read or not.
pub(super) fn is_floppy_name(name: &Path) -> bool {
    Kind::by_name(name).is_some_and(|kind| !kind.is_archive()) || Foreign::by_name(name).is_some()
}

/// What the end of a file's name says.
pub(super) struct Ending {
    /// In lower case, and before any `.gz`.
    pub(super) extension: String,
    filetype: Option<u16>,
    pub(super) is_gzipped: bool,
}

impl Ending {
    pub(super) fn of(path: &Path) -> Self {
        let (name, suffix) = split_suffix(path.file_name().unwrap_or_default().as_encoded_bytes());
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        let name = name.replace(".tar.xz", ".txz").replace(".tar.bz2", ".tbz2");
        let inner = name.strip_suffix(".gz").unwrap_or(&name);
        Self {
            extension: inner.rsplit_once('.').unwrap_or_default().1.to_owned(),
            filetype: suffix.and_then(Suffix::filetype),
            is_gzipped: inner.len() < name.len(),
        }
    }
}

impl Kind {
    pub(crate) fn by_name(name: &Path) -> Option<Self> {
        let ending = Ending::of(name);
        match (ending.extension.as_str(), ending.filetype) {
            ("st", _) => Some(Self::St),
            ("msa", _) => Some(Self::Msa),
            ("dim", _) => Some(Self::Dim),
            ("hdf", _) => Some(Self::AdfsHardDisc),
            ("adf" | "adl", _) => Some(Self::Adfs),
            ("zip", _) | (_, Some(ZIP_FILETYPE)) if !ending.is_gzipped => Some(Self::Zip),
            (extension, filetype) => Format::by_name(extension, filetype).map(Self::Archive),
        }
    }

    /// The kind to make under this name. L format, which `.adl` promises, is only read.
    pub(super) fn for_new(name: &Path) -> Option<Self> {
        let kind = Self::by_name(name)?;
        if Ending::of(name).extension == "adl" || kind.check_is_written().is_err() {
            None
        } else {
            Some(kind)
        }
    }

    /// Fails for a kind that is only read.
    pub(crate) fn check_is_written(self) -> Result<(), Fault> {
        match self {
            Self::Dim => Err(only_read("a DIM image")),
            Self::AtariHardDisk | Self::AdfsHardDisc => Err(only_read("the image of a hard disk")),
            Self::Archive(format) => Err(format.refusal_to_write()),
            _ => Ok(()),
        }
    }

    pub(super) fn is_archive(self) -> bool {
        matches!(self, Self::Zip | Self::Archive(_))
    }

    pub(crate) fn guest(self) -> Guest {
        match self {
            Self::Archive(format) => format.guest(),
            // Names in the Atari's character set reach the host as text.
            Self::St | Self::Msa | Self::Dim | Self::AtariHardDisk => {
                Guest::Atari { converts_names: true }
            }
            Self::Adfs | Self::AdfsHardDisc | Self::Zip => Guest::RiscOs,
        }
    }
}

pub(super) fn only_read(what: &str) -> Fault {
    Fault::Unusable(format!(
        "it is {what}, which is only read; write to a shared folder, or to a .st or .adf image"
    ))
}

/// Hatari opens an image inside gzip like any other. These parts of the header are kept when the
/// image changes.
#[derive(Debug, Default)]
pub(super) struct Gzip {
    file_name: Option<Vec<u8>>,
    comment: Option<Vec<u8>>,
}

impl Gzip {
    pub(super) fn unpack(packed: &[u8]) -> Result<(Self, Vec<u8>), Fault> {
        let mut decoder = MultiGzDecoder::new(packed);
        let mut gzip = Self::default();
        if let Some(header) = decoder.header() {
            gzip.file_name = header.filename().map(<[u8]>::to_vec);
            gzip.comment = header.comment().map(<[u8]>::to_vec);
        }
        let mut image = Vec::new();
        if let Err(cause) = decoder.by_ref().take(LARGEST_FLOPPY as u64 + 1).read_to_end(&mut image)
        {
            return Err(Fault::Damaged(format!("gzip cannot unpack it ({cause})")));
        }
        if image.len() > LARGEST_FLOPPY {
            let why = "it unpacks to more than 4 MiB, which no floppy holds";
            return Err(Fault::Unusable(why.to_owned()));
        }
        Ok((gzip, image))
    }

    pub(super) fn pack(&self, image: &[u8]) -> io::Result<Vec<u8>> {
        let mut builder = GzBuilder::new();
        if let Some(name) = &self.file_name {
            builder = builder.filename(name.clone());
        }
        if let Some(comment) = &self.comment {
            builder = builder.comment(comment.clone());
        }
        let mut encoder = builder.write(Vec::new(), Compression::default());
        encoder.write_all(image)?;
        encoder.finish()
    }
}
