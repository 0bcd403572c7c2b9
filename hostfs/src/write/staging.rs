//! Writing the new files of a change to the stage.

use std::collections::HashMap;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::{io, thread};

use super::changes::{Changes, NewFile};
use super::mark::Mark;
use super::plan::{Action, Step};
use super::stage::Stage;
use crate::Result;
use crate::error::Context;

/// Files of more bytes than this are written two at a time.
const WORTH_A_THREAD: usize = 1 << 20;

/// A new file, and where it waits.
struct Staged<'a> {
    file: &'a NewFile<'a>,
    path: PathBuf,
}

/// After a power cut, a rename can outlive data that was not synced. That matters only where an
/// old file would be lost by it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Durability {
    Cached,
    Synced,
}

/// Fills `stage`, and returns the renames that make the change to `folder`.
///
/// Old files leave in reverse order, so the file that the user opens is the first to go and the
/// last to come. A new folder is built whole, and moves as one.
pub(super) fn fill(stage: &Stage, folder: &Path, changes: &Changes<'_>) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for old in changes.old.iter().rev() {
        steps.push(Step { action: Action::Retire, path: old.path.clone(), mark: old.mark.clone() });
    }

    let mut to_place = Vec::new();
    let mut slots = HashMap::new();
    let mut staged = Vec::new();
    for file in &changes.new {
        let top = first_missing_part(folder, &file.path);
        let slot = slots.entry(top).or_insert_with(|| {
            to_place.push(top);
            stage.slot(steps.len() + to_place.len() - 1)
        });
        let mut path = slot.clone();
        path.extend(file.path.iter().skip(top.iter().count()));
        staged.push(Staged { file, path });
    }
    let durability = if changes.old.is_empty() { Durability::Cached } else { Durability::Synced };
    write_all(&staged, folder, durability)?;

    for path in to_place {
        let slot = stage.slot(steps.len());
        let mark = Mark::of(&slot).ok_or(io::Error::from(io::ErrorKind::NotFound));
        let mark = mark.doing("write it", &folder.join(path))?;
        steps.push(Step { action: Action::Place, path: path.to_owned(), mark });
    }
    Ok(steps)
}

/// The highest folder on `path` that does not exist yet, or else `path` itself.
fn first_missing_part<'a>(folder: &Path, path: &'a Path) -> &'a Path {
    let mut missing = path;
    while let Some(parent) = missing.parent()
        && !folder.join(parent).exists()
    {
        missing = parent;
    }
    missing
}

fn write_all(files: &[Staged<'_>], folder: &Path, durability: Durability) -> Result<()> {
    let write_each = |files: &[Staged<'_>]| {
        for staged in files {
            write(staged, durability).doing("write it", &folder.join(&staged.file.path))?;
        }
        Ok(())
    };
    let is_large =
        |staged: &Staged<'_>| staged.file.item.bytes.unwrap_or_default().len() > WORTH_A_THREAD;
    let (early, late) = files.split_at(files.len() / 2);
    if !early.iter().any(is_large) || !late.iter().any(is_large) {
        return write_each(files);
    }
    thread::scope(|scope| {
        let Ok(other) = thread::Builder::new().spawn_scoped(scope, || write_each(early)) else {
            return write_each(files);
        };
        let written = write_each(late);
        other.join().unwrap_or_else(|panic| resume_unwind(panic))?;
        written
    })
}

fn write(staged: &Staged<'_>, durability: Durability) -> io::Result<()> {
    let file = staged.file.item.write(&staged.path, staged.file.replaces.as_ref())?;
    if durability == Durability::Synced {
        file.sync_data()?;
    }
    Ok(())
}
