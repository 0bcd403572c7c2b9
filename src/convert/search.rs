//! Finding the scenes in a folder, a disk image or an archive.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hostfs::Volume;

use super::foreign;
use super::recognise::{Found, recognise};
use crate::files::{Source, Store};
use crate::formats::Format;
use crate::formats::codec::Probe;
use crate::{Error, ErrorKind, Remedy, Result, Task};

/// More scenes than this are counted rather than named.
const MOST_NAMED: usize = 20;

/// What a search comes upon.
pub(crate) enum Find {
    Scene(Source, Format),
    Unread(Unread),
}

/// Something that was come upon and cannot be read.
pub(crate) struct Unread {
    pub(crate) reason: Reason,
    pub(crate) error: Error,
    /// `None` if not even its bytes can be had, or if it is only a part of a disk.
    pub(crate) file: Option<Source>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    /// It should be a scene or hold some.
    Fault,
    /// An image or an archive of a kind that is not opened.
    Closed,
    /// A scene in a format that is not read.
    Foreign,
}

impl Reason {
    pub(crate) fn of(self, file: Option<&Source>, error: Error) -> Find {
        Find::Unread(Unread { reason: self, error, file: file.cloned() })
    }
}

/// Every file and folder under `top`, itself included, in name order. Hidden ones are left out,
/// and links to folders are not followed.
pub(crate) fn paths_under(store: &Store, top: &Path) -> Vec<Result<PathBuf>> {
    let mut paths = Vec::new();
    let mut pending = vec![top.to_owned()];
    while let Some(path) = pending.pop() {
        if store.is_folder(&path) {
            let names = store.names_in(&path).unwrap_or_else(|error| {
                paths.push(Err(error));
                Vec::new()
            });
            for name in names.iter().rev() {
                let below = path.join(name);
                let is_hidden = name.as_encoded_bytes().starts_with(b".");
                let is_wanted =
                    store.is_file(&below) || store.is_folder(&below) && !store.is_link(&below);
                if is_wanted && !is_hidden {
                    pending.push(below);
                }
            }
        }
        paths.push(Ok(path));
    }
    paths
}

/// Reports what is at `path`, which turned up in a search: a scene, the scenes inside an image,
/// or nothing.
pub(crate) fn look_at(store: &Arc<Store>, path: &Path, report: &mut dyn FnMut(Find)) {
    if is_large_and_of_no_interest(store, path) {
        return;
    }
    let source = match Source::open_in(store.clone(), path) {
        Ok(source) => source,
        Err(error) => return report(Reason::Fault.of(None, error)),
    };
    match recognise(&source) {
        Ok(Found::Scene(format)) if stands_alone(&source, format) => {
            report(Find::Scene(source, format));
        }
        Ok(Found::Scene(_)) => {}
        Ok(Found::Volume) => look_inside(&source, report),
        Err(error) if error.kind() == ErrorKind::Unsupported => {
            if foreign::is_a_find(&source) {
                report(Reason::Foreign.of(Some(&source), error.in_file(path)));
            }
        }
        // An empty file is at fault only if its name promises a scene.
        Err(_) if !source.is_folder() && !Format::of_path(path).is_some_and(Format::is_read) => {}
        Err(error) => report(Reason::Fault.of(Some(&source), error.in_file(path))),
    }
}

/// One file may fill a hard disk, and is not to be loaded only to be passed over.
fn is_large_and_of_no_interest(store: &Store, path: &Path) -> bool {
    let Some(glimpse) = store.glimpse(path) else { return false };
    let Ok(file) = Source::in_memory(path, [(path, glimpse)]) else { return false };
    Format::of_path(path).is_none() && recognise(&file).is_err() && !foreign::is_a_find(&file)
}

/// Like [`look_at`], for a file that the user named, which is at fault if it is no scene.
pub(crate) fn look_at_named(source: Source, report: &mut dyn FnMut(Find)) {
    match recognise(&source) {
        Ok(Found::Scene(format)) => report(Find::Scene(source, format)),
        Ok(Found::Volume) => look_inside(&source, report),
        Err(error) => report(Reason::Fault.of(Some(&source), error.in_file(source.path()))),
    }
}

/// Reports every scene in `volume`, which is an image or an archive.
fn look_inside(volume: &Source, report: &mut dyn FnMut(Find)) {
    let store = match volume.mount() {
        Ok(store) => store,
        Err(error) => {
            let reason =
                if error.kind() == ErrorKind::Refused { Reason::Closed } else { Reason::Fault };
            return report(reason.of(Some(volume), error));
        }
    };
    for error in store.damage() {
        report(Reason::Fault.of(None, error));
    }
    for error in store.passed_over() {
        report(Reason::Closed.of(None, error));
    }
    for path in paths_under(&store, volume.path()).into_iter().flatten() {
        look_at(&store, &path, report);
    }
}

/// The one scene in `volume`, of the `wanted` format if there is one.
pub(super) fn only_scene_in(volume: &Source, wanted: Option<Format>) -> Result<(Source, Format)> {
    let mut first = None;
    let mut paths = Vec::new();
    let mut fault = None;
    look_inside(volume, &mut |find| match find {
        Find::Scene(source, _) if wanted.is_none() && is_a_sidecar(&source) => {}
        Find::Scene(source, format) if wanted.is_none_or(|wanted| wanted == format) => {
            paths.push(source.path().display().to_string());
            first.get_or_insert((source, format));
        }
        Find::Scene(..) | Find::Unread(Unread { reason: Reason::Foreign, .. }) => {}
        Find::Unread(Unread { error, .. }) => {
            fault.get_or_insert(error);
        }
    });
    let Some(scene) = first else { return Err(fault.unwrap_or_else(|| no_scene_in(volume))) };
    let count = paths.len();
    if count == 1 {
        return Ok(scene);
    }
    if count > MOST_NAMED {
        paths.truncate(MOST_NAMED);
        paths.push(format!("and {} more", count - MOST_NAMED));
    }
    Err(Error::refused(format!("it holds {count} scenes"))
        .hint(format!("name one of them: {}", paths.join(", "))))
}

/// Whether `file` is the copy of a folder's scene that lies in that folder.
fn is_a_sidecar(file: &Source) -> bool {
    let Ok(folder) = Source::open_in(file.store().clone(), file.folder()) else { return false };
    let Ok(Found::Scene(format)) = recognise(&folder) else { return false };
    format
        .folder_form()
        .is_some_and(|form| file.name().bare().eq_ignore_ascii_case(form.sidecar.name))
}

fn no_scene_in(volume: &Source) -> Error {
    other_scene_in(volume).unwrap_or_else(|| {
        Error::unsupported("it holds no scene that sceneferry reads")
            .hint(Task::List(Some(volume.path().to_owned())))
    })
}

/// A download often holds a model in a format that must be converted first, and may pack it twice.
fn other_scene_in(volume: &Source) -> Option<Error> {
    let store = volume.mount().ok()?;
    for path in paths_under(&store, volume.path()).into_iter().flatten() {
        if is_large_and_of_no_interest(&store, &path) {
            continue;
        }
        let Ok(file) = Source::open_in(store.clone(), &path) else { continue };
        if let Some(error) = foreign::other_scene(&file, &Probe::new(file.bytes())) {
            return Some(error.in_file(&path));
        }
        if Volume::recognises_content(file.bytes())
            && let Some(error) = other_scene_in(&file)
        {
            return Some(error);
        }
    }
    None
}

/// What to name instead of `folder`, which is no scene itself.
pub(super) fn advice_for_folder(folder: &Source) -> Vec<Remedy> {
    let mut scenes = Vec::new();
    for name in folder.store().names_in(folder.path()).unwrap_or_default() {
        let is_scene = Format::of_path(&name).is_some_and(|f| f.is_read() && f != Format::Ebo);
        if is_scene && !name.as_encoded_bytes().starts_with(b".") {
            scenes.push(folder.path().join(name));
        }
    }
    match scenes.first() {
        Some(first) => vec![Remedy::OpenFile(first.clone())],
        None => vec!["name a file in it".into(), Task::Verify(folder.path().to_owned()).into()],
    }
}

/// Whether a file of `format` is a scene of its own, not a part of one or an output.
fn stands_alone(source: &Source, format: Format) -> bool {
    match format {
        // Most JSON has nothing to do with us.
        Format::Json => format.codec().recognises(&Probe::new(source.bytes())),
        Format::Ebo => !matches!(source.paired("ebs"), Ok(Some(_))),
        _ => format.is_read(),
    }
}
