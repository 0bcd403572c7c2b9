//! Raw dumps: one file, or a folder of them named by their addresses.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::space::{AddressSpace, Region};
use crate::files::{FileName, Image};
use crate::{Error, Result};

/// The files that the guest's dump program writes first and last.
const STARTED: &str = "started";
const DONE: &str = "done";

/// The address spaces in a folder of dumps. There is one, unless dumps overlap: every task's slot
/// starts at the same address, so each of those makes a space with the dumps that overlap nothing.
pub(super) fn read_folder(folder: &Path) -> Result<Vec<(String, AddressSpace)>> {
    let listed = fs::read_dir(folder).and_then(|all| all.map(|one| Ok(one?.path())).collect());
    let mut paths: Vec<_> = listed.map_err(|cause| Error::io("list it", folder, &cause))?;
    paths.retain(|path: &std::path::PathBuf| path.is_file());
    paths.sort();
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
            dumps.push((
                FileName::text(&name.bare()),
                Region::whole(base, &Arc::new(Image::map(path)?)),
            ));
        }
    }
    if dumps.is_empty() {
        return Err(Error::invalid("no file in this folder has a ,load-exec suffix")
            .hint("name one dump, or add the suffixes"));
    }
    Ok(separate(dumps))
}

fn separate(mut dumps: Vec<(String, Region)>) -> Vec<(String, AddressSpace)> {
    dumps.sort_by_key(|(_, region)| region.start);
    let (mut shared, mut own) = (Vec::new(), Vec::new());
    let mut reached = 0;
    for (index, (name, region)) in dumps.iter().enumerate() {
        let meets_next =
            dumps.get(index + 1).is_some_and(|(_, next)| u64::from(next.start) < region.end());
        if meets_next || u64::from(region.start) < reached {
            own.push((name.clone(), region.clone()));
        } else {
            shared.push(region.clone());
        }
        reached = reached.max(region.end());
    }
    if own.is_empty() {
        return vec![(String::new(), AddressSpace::new(shared))];
    }
    let with_shared = |region| AddressSpace::new(shared.iter().cloned().chain([region]));
    own.into_iter().map(|(name, region)| (name, with_shared(region))).collect()
}
