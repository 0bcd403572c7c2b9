//! Telling what a file is: by content first, by name second, and what to do if it is no scene.

use super::Format;
use super::table::TABLE;
use crate::files::Source;
use crate::formats::codec::Probe;
use crate::{Error, Result};

pub(super) fn recognise(source: &Source) -> Result<Format> {
    if source.is_folder() {
        let has = |name| source.member(name).map(|member| member.is_some());
        return if has("points")? || has("primi")? {
            Ok(Format::TopModel)
        } else {
            Err(Error::unsupported(
                "this folder is no TopModel image: it has no 'points' or 'primi'",
            )
            .hint("name a file in it"))
        };
    }
    let probe = Probe::new(source.bytes());
    let by_name = Format::of_path(source.path());
    let by_content = TABLE.iter().filter(|row| row.codec.recognises(&probe)).map(|row| row.format);
    // The name settles it where content fits two formats.
    if let Some(format) = by_content.min_by_key(|&format| Some(format) != by_name) {
        return Ok(format);
    }
    if source.bytes().is_empty() {
        return Err(Error::invalid("the file is empty"));
    }
    if let Some((what, advice)) = foreign(source, &probe) {
        return Err(Error::unsupported(format!("this is {what}")).hint(advice));
    }
    by_name.ok_or_else(|| {
        Error::unsupported("neither its content nor its name is of a format that sceneferry reads")
            .hint("if it is one, name it with --from")
    })
}

const UNPACK: &str = "unpack it, and give sceneferry the scene inside";
const MOUNT: &str = "open it in the emulator and copy the scene to the shared folder";
const VIA_VRML: &str =
    "load it in TopModel and save it as VRML, or take it from memory with `sceneferry dump`";
const DUMP: &str = "read it with `sceneferry dump` or `sceneferry cookies`";

/// What a file that people take for a scene really is, and what to do with it.
fn foreign(source: &Source, probe: &Probe<'_>) -> Option<(&'static str, &'static str)> {
    let name = source.name();
    let filetype = name.suffix.and_then(|suffix| suffix.filetype());
    let extension = name.extension.to_lowercase();
    let stem = source.stem().to_lowercase();
    let bytes = probe.bytes;
    let has =
        |offset: usize, magic: &[u8]| bytes.get(offset..).is_some_and(|b| b.starts_with(magic));
    let has_line =
        |word| probe.opening.split(['\r', '\n']).any(|l| l.trim_start().starts_with(word));
    Some(match () {
        () if has(0, b"PK\x03\x04") || has(0, b"PK\x05\x06") => ("a ZIP archive", UNPACK),
        () if has(2, b"-lh") || has(2, b"-lz") => ("an LHA archive", UNPACK),
        () if has(0, b"Archive\0") || filetype == Some(0xddc) => ("a RISC OS archive", UNPACK),
        () if has(0, b"\x1f\x8b") => (
            "a gzip file",
            "unpack it; if it is a Hatari snapshot, read it with `sceneferry cookies`",
        ),
        () if has(0, b"RPCESTAT") => ("an RPCEmu snapshot", DUMP),
        () if has(0, b"\x0e\x0f\0") || has(0, b"RSY\0") || is_fat_floppy(bytes) => {
            ("an Atari disk image", MOUNT)
        }
        () if [0x201, 0x401, 0x801].iter().any(|&at| has(at, b"Hugo") || has(at, b"Nick")) => {
            ("a RISC OS disk image", MOUNT)
        }
        () if ["st", "msa", "stx", "dim", "adf", "adl", "hdf", "img"].contains(&&*extension) => {
            ("a disk image", MOUNT)
        }
        () if filetype == Some(0xb5c) => {
            ("TopModel's own &B5C file, whose layout is not published", VIA_VRML)
        }
        () if filetype == Some(0x139) => {
            ("TopModel's own &139 file, whose layout is not published", VIA_VRML)
        }
        () if extension.is_empty()
            && ["points", "primi", "tables", "colours"].contains(&&*stem) =>
        {
            ("one file of a TopModel image", "name its folder instead")
        }
        () if ["NColours", "NMaterials", "NPoints", "TopModel"].into_iter().any(has_line) => {
            ("TopModel's ASCII file, of which only half is documented", VIA_VRML)
        }
        () if has(0, b"FORM") && has(8, b"TDDD") => {
            ("an Imagine object, not a Wavefront one", "import it in EB_MODEL and save the scene")
        }
        () if has_line("newmtl ") => ("a material library", "name the OBJ file that uses it"),
        () => return None,
    })
}

/// Whether the boot sector describes a floppy of just this size.
fn is_fat_floppy(bytes: &[u8]) -> bool {
    let word =
        |at: usize| bytes.get(at..at + 2).map(|b| usize::from(u16::from_le_bytes([b[0], b[1]])));
    word(11) == Some(512) && word(19).is_some_and(|sectors| sectors * 512 == bytes.len())
}
