//! Telling a file's format: by content first, and by name second.

use hostfs::Volume;

use super::foreign;
use crate::files::Source;
use crate::formats::Format;
use crate::formats::codec::Probe;
use crate::{Error, Remedy, Result};

/// What a file turns out to be.
pub(super) enum Found {
    Scene(Format),
    /// A disk image or an archive, which may hold scenes.
    Volume,
}

pub(super) fn recognise(source: &Source) -> Result<Found> {
    if source.is_folder() {
        return recognise_folder(source).map(Found::Scene);
    }
    let looks_like_a_volume = Volume::recognises_content(source.bytes());
    let is_named_as_a_volume = Volume::recognises_name(source.path());
    // A disk's first sectors may well hold the start of a scene.
    if looks_like_a_volume && is_named_as_a_volume || source.store().is_hard_disk(source.path()) {
        return Ok(Found::Volume);
    }
    let probe = Probe::new(source.bytes());
    let by_name = Format::of_path(source.path());
    // The name settles it where content fits two formats.
    for format in by_name.into_iter().chain(Format::all()) {
        if format.codec().recognises(&probe) {
            return Ok(Found::Scene(format));
        }
    }
    if source.bytes().is_empty() {
        return Err(Error::invalid("the file is empty"));
    }
    if let Some(error) = foreign::other_scene(source, &probe) {
        return Err(error);
    }
    if looks_like_a_volume || is_named_as_a_volume {
        return Ok(Found::Volume);
    }
    if let Some(error) = foreign::no_scene(source, &probe) {
        return Err(error);
    }
    if by_name.is_none() {
        crate::text::refuse_unmarked_utf16(source.bytes())?;
    }
    by_name.map(Found::Scene).ok_or_else(|| {
        Error::unsupported("neither its content nor its name is of a format that sceneferry reads")
            .hint(Remedy::ReadAs(None))
    })
}

impl Format {
    /// The format that a file's content shows, whatever it is called.
    pub(crate) fn of_content(bytes: &[u8]) -> Option<Self> {
        let probe = Probe::new(bytes);
        Self::all().find(|format| format.codec().recognises(&probe))
    }
}

fn recognise_folder(folder: &Source) -> Result<Format> {
    let mut lacks = Vec::new();
    for format in Format::all() {
        let Some(form) = format.folder_form() else { continue };
        // One of the names alone is no proof, since any program may call a file so.
        if form.main.iter().all(|name| folder.has_member(name)) || (form.has_a_part)(folder) {
            return Ok(format);
        }
        let names = form.main.join("' and '");
        lacks.push(format!("no {} image, which has both '{names}'", format.title()));
    }
    Err(Error::unsupported(format!("this folder is {}", lacks.join(", and "))))
}
