//! A folder of raw dumps, each named by its address.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::space::{AddressSpace, Bytes, NamedSpace, Region};
use crate::files::{FileName, Source, Store};
use crate::{Error, Result};

/// The files that the guest's dump program writes first and last.
const STARTED: &str = "started";
const DONE: &str = "done";
/// The dump program writes to `SceneFerry/Memory1`, two folders below the shared one.
const DEEPEST_SUGGESTION: usize = 2;
const MOST_SUGGESTIONS: usize = 8;

struct Dump {
    name: String,
    region: Region<'static>,
}

/// The address spaces in a folder of dumps. There is one, unless dumps overlap: every task's slot
/// starts at the same address, so each of those makes a space with the dumps that overlap nothing.
pub(super) fn read_folder(folder: &Source) -> Result<Vec<NamedSpace<'static>>> {
    let paths = files_in(folder.store(), folder.path())?;
    let has =
        |name: &str| paths.iter().any(|path| FileName::of(path).bare().eq_ignore_ascii_case(name));
    if has(STARTED) && !has(DONE) {
        return Err(Error::invalid("RISC OS has not finished this dump")
            .hint("wait until it has written 'Done'"));
    }
    let mut dumps = Vec::new();
    for path in &paths {
        if let Some(base) = address_in_name(path) {
            let bytes = Arc::new(Bytes::File(Source::open_in(folder.store().clone(), path)?));
            dumps.push(Dump {
                name: FileName::text(&FileName::of(path).bare()),
                region: Region::whole(base, &bytes),
            });
        }
    }
    if dumps.is_empty() {
        return Err(Error::invalid("no file in this folder has a ,load-exec suffix")
            .hint(advice_for_no_dumps(folder)));
    }
    Ok(separate(dumps))
}

/// The address that a dump's `,load-exec` suffix gives it.
pub(super) fn address_in_name(path: &Path) -> Option<u32> {
    FileName::of(path).suffix?.address()
}

fn advice_for_no_dumps(folder: &Source) -> String {
    let mut folders = folders_of_dumps(folder.store(), folder.path(), DEEPEST_SUGGESTION);
    if folders.is_empty() {
        return "name one dump, or add the suffixes".to_owned();
    }
    folders.sort();
    let named: Vec<String> =
        folders.iter().take(MOST_SUGGESTIONS).map(|path| format!("'{}'", path.display())).collect();
    let mut advice = format!("name a folder in it that has such files: {}", named.join(", "));
    if folders.len() > named.len() {
        advice += &format!(" and {} more", folders.len() - named.len());
    }
    advice
}

/// The folders that hold dumps, at most `depth` below `parent`. Unreadable ones are passed over.
fn folders_of_dumps(store: &Store, parent: &Path, depth: usize) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for name in store.names_in(parent).unwrap_or_default() {
        let path = parent.join(name);
        if !store.is_folder(&path) {
            continue;
        }
        let files = files_in(store, &path).unwrap_or_default();
        if files.iter().any(|file| address_in_name(file).is_some()) {
            folders.push(path);
        } else if depth > 1 {
            folders.extend(folders_of_dumps(store, &path, depth - 1));
        }
    }
    folders
}

fn files_in(store: &Store, folder: &Path) -> Result<Vec<PathBuf>> {
    let names = store.names_in(folder)?;
    let mut paths: Vec<_> = names.iter().map(|name| folder.join(name)).collect();
    paths.retain(|path| store.is_file(path) && !is_apple_double(path));
    Ok(paths)
}

/// On some disks macOS keeps a file's attributes in `._NAME`, which has the same suffix.
fn is_apple_double(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}

fn separate(mut dumps: Vec<Dump>) -> Vec<NamedSpace<'static>> {
    dumps.sort_by_key(|dump| dump.region.start);
    let (mut shared, mut overlapping) = (Vec::new(), Vec::new());
    let mut reached = 0;
    for (index, dump) in dumps.iter().enumerate() {
        let (start, end) = (u64::from(dump.region.start), dump.region.end());
        let meets_next =
            dumps.get(index + 1).is_some_and(|next| u64::from(next.region.start) < end);
        if meets_next || start < reached {
            overlapping.push(dump);
        } else {
            shared.push(dump.region.clone());
        }
        reached = reached.max(end);
    }
    if overlapping.is_empty() {
        return vec![NamedSpace::only(AddressSpace::new(shared))];
    }
    let mut spaces = Vec::new();
    for dump in overlapping {
        let regions = shared.iter().chain([&dump.region]).cloned();
        spaces.push(NamedSpace { name: dump.name.clone(), space: AddressSpace::new(regions) });
    }
    spaces
}
