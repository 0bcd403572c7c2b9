//! A scene as one file that a browser can save.

use std::io::{Cursor, Write};

use sceneferry::formats::Output;
use sceneferry::{Error, ErrorKind, Format, Input, Result, Warnings, transfer};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use crate::choices::{Choices, Written, at_a_size_that_fits};
use crate::message::Message;

#[derive(Debug, Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Wanted {
    Floppy,
    /// The files for the emulator's shared folder.
    Folder,
    #[serde(rename_all = "camelCase")]
    Format {
        name: String,
        is_simplified: bool,
    },
    Report,
}

#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Download {
    pub name: String,
    #[serde(with = "serde_bytes")]
    #[tsify(type = "Uint8Array<ArrayBuffer>")]
    pub bytes: Vec<u8>,
    /// What is in it, if it is a ZIP. The file to open comes last.
    files: Vec<String>,
    note: Option<Message>,
}

impl Download {
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, bytes, files: Vec::new(), note: None }
    }

    fn zipped(input: &Input, Written { value: output, note }: Written<Output>) -> Result<Self> {
        let failure = |cause| Error::new(ErrorKind::Io, format!("cannot make the ZIP: {cause}"));
        Ok(Self {
            name: format!("{}.zip", transfer::scene_name(input)),
            bytes: zip(&output).map_err(failure)?,
            files: output.files().map(|(path, _)| path.display().to_string()).collect(),
            note,
        })
    }
}

pub fn injected(
    input: &Input,
    choices: &Choices,
    warnings: &mut Warnings,
) -> Result<Written<Output>> {
    at_a_size_that_fits(choices.simplified(), warnings, |options, warnings| {
        transfer::injected_files(input, choices.machine.guest(), options, warnings)
    })
}

pub fn folder(input: &Input, choices: &Choices, warnings: &mut Warnings) -> Result<Download> {
    Download::zipped(input, injected(input, choices, warnings)?)
}

/// The file itself, or a ZIP if it has companions or is a folder.
pub fn converted(
    input: &Input,
    format: Format,
    choices: &Choices,
    is_simplified: bool,
    warnings: &mut Warnings,
) -> Result<Download> {
    let mut name = transfer::scene_name(input);
    if let Some(extension) = format.extension() {
        name = format!("{name}.{extension}");
    }
    let options = if is_simplified { choices.simplified() } else { choices.whole() };
    let written = at_a_size_that_fits(options, warnings, |options, warnings| {
        input.convert(format, &name, options, warnings)
    })?;
    let files: Vec<_> = written.value.files().collect();
    match (&files[..], format.extension()) {
        ([(_, bytes)], Some(_)) => {
            Ok(Download { note: written.note.clone(), ..Download::new(name, bytes.to_vec()) })
        }
        _ => Download::zipped(input, written),
    }
}

/// Unlike the archives of `hostfs`, it is unpacked on the host, so RISC OS's types and addresses
/// stay in the names.
fn zip(output: &Output) -> ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in output.files() {
        archive.start_file_from_path(path, SimpleFileOptions::default())?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
