//! A folder of raw dumps, each named by its address.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::bytes::Bytes;
use super::space::{AddressSpace, NamedSpace, Region};
use crate::files::{FileName, Source};
use crate::{Error, Result};

/// The files that the guest's dump program writes first and last.
const STARTED: &str = "started";
const DONE: &str = "done";

struct Dump {
    name: String,
    region: Region,
}

/// The address spaces in a folder of dumps. There is one, unless dumps overlap: every task's slot
/// starts at the same address, so each of those makes a space with the dumps that overlap nothing.
pub(super) fn read_folder(folder: &Source) -> Result<Vec<NamedSpace>> {
    let paths = files_in(folder)?;
    let has =
        |name: &str| paths.iter().any(|path| FileName::of(path).bare().eq_ignore_ascii_case(name));
    if has(STARTED) && !has(DONE) {
        return Err(Error::invalid("the guest has not finished this dump")
            .hint("wait until it has written 'Done'"));
    }
    let mut dumps = Vec::new();
    for path in &paths {
        let name = FileName::of(path);
        if let Some(base) = name.suffix.and_then(|suffix| suffix.address()) {
            let bytes = Arc::new(Bytes::File(Source::open_in(folder.store().clone(), path)?));
            dumps.push(Dump {
                name: FileName::text(&name.bare()),
                region: Region::whole(base, &bytes),
            });
        }
    }
    if dumps.is_empty() {
        return Err(Error::invalid("no file in this folder has a ,load-exec suffix")
            .hint("name one dump, or add the suffixes"));
    }
    Ok(separate(dumps))
}

fn files_in(folder: &Source) -> Result<Vec<PathBuf>> {
    let store = folder.store();
    let names = store.names_in(folder.path())?;
    let mut paths: Vec<_> = names.iter().map(|name| folder.path().join(name)).collect();
    paths.retain(|path| store.is_file(path) && !is_apple_double(path));
    Ok(paths)
}

/// On some disks macOS keeps a file's attributes in `._NAME`, which has the same suffix.
fn is_apple_double(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}

fn separate(mut dumps: Vec<Dump>) -> Vec<NamedSpace> {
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
