//! Drive letters. A folder that holds only the letters C to Z is one drive for each.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::host::names_in;
use crate::{Error, Location, Result};

fn letter(name: &OsStr) -> Option<char> {
    match name.as_encoded_bytes().to_ascii_uppercase()[..] {
        [letter @ b'C'..=b'Z'] => Some(letter.into()),
        _ => None,
    }
}

fn visible_names(root: &Path) -> Result<Vec<OsString>> {
    let mut names = names_in(root)?;
    names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
    Ok(names)
}

/// The drive that `path` is on, the steps from there, and the other drives that there are.
pub(crate) fn split_path<'a>(
    root: &Path,
    path: &'a str,
) -> Result<(Location, Vec<&'a str>, Vec<char>)> {
    let partitions: Option<Vec<_>> =
        visible_names(root)?.iter().map(|name| Some((letter(name)?, root.join(name)))).collect();
    let mut drives = partitions.unwrap_or_default();
    drives.retain(|(_, folder)| folder.is_dir());
    drives.sort();
    let is_partitioned = !drives.is_empty();
    if !is_partitioned {
        drives.push(('C', root.to_owned()));
    }
    let mut steps: Vec<&str> = path.split(['\\', '/']).filter(|step| !step.is_empty()).collect();
    let first = steps.first().copied().unwrap_or_default();
    let position =
        |name: &str| drives.iter().position(|drive| Some(drive.0) == letter(name.as_ref()));
    let index = match (first.split_once(':'), position(first)) {
        (Some((drive, rest)), _) if drive.len() == 1 => {
            steps.splice(..1, Some(rest).filter(|rest| !rest.is_empty()));
            position(drive)
                .ok_or_else(|| Error::unusable(root, format!("there is no drive {drive}:")))?
        }
        (_, Some(index)) if is_partitioned => {
            steps.remove(0);
            index
        }
        _ => 0,
    };
    let (drive, host) = drives.remove(index);
    let others = drives.into_iter().map(|(letter, _)| letter).collect();
    Ok((Location { host, guest: format!("{drive}:") }, steps, others))
}

/// Refuses a new entry of `root` that would turn drive C: into a folder of partitions.
pub(crate) fn check_mapping(root: &Path, new: &OsStr) -> Result<()> {
    let names = visible_names(root)?;
    let only_letters = names.iter().all(|name| letter(name).is_some());
    if letter(new).is_some() && only_letters && !names.iter().any(|name| root.join(name).is_dir()) {
        let why = "a name of one letter here would change Hatari's drives; choose a longer one";
        return Err(Error::unusable(&root.join(new), why));
    }
    Ok(())
}
