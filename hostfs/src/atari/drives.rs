//! Drive letters. A folder that holds only the letters C to Z is one drive for each.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::write::Listings;
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Drive {
    pub(crate) letter: char,
    pub(crate) folder: PathBuf,
}

/// What Hatari makes of a folder when it starts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Mapping {
    /// It is empty, and so one drive.
    Empty,
    /// It holds a name that is no letter, and so is one drive.
    Whole,
    /// These folders in it are drives. They are in order, and no two have one letter.
    Partitions(Vec<OsString>),
    /// It holds only dot files and files called by one letter.
    NoDrive,
}

fn letter(name: &OsStr) -> Option<char> {
    match name.as_encoded_bytes().to_ascii_uppercase()[..] {
        [letter @ b'C'..=b'Z'] => Some(letter.into()),
        _ => None,
    }
}

impl Mapping {
    pub(crate) fn of(listings: &Listings, root: &Path) -> Result<Self> {
        listings.with_names(root, |names| Self::of_names(root, names))
    }

    fn of_names(root: &Path, names: &[OsString]) -> Self {
        if names.is_empty() {
            return Self::Empty;
        }
        let visible = names.iter().filter(|name| !name.as_encoded_bytes().starts_with(b"."));
        if visible.clone().any(|name| letter(name).is_none()) {
            return Self::Whole;
        }
        let mut names: Vec<OsString> = visible.cloned().collect();
        // Of `C` and `c`, Hatari looks only at the capital, which sorts first.
        names.sort_by_key(|name| (letter(name), name.clone()));
        names.dedup_by_key(|name| letter(name));
        names.retain(|name| root.join(name).is_dir());
        if names.is_empty() { Self::NoDrive } else { Self::Partitions(names) }
    }

    /// The drives, of which there is at least one: a folder that is none becomes one, called
    /// `own_letter`, as soon as something is put in it.
    pub(crate) fn drives(&self, root: &Path, own_letter: char) -> Vec<Drive> {
        let Self::Partitions(names) = self else {
            return vec![Drive { letter: own_letter, folder: root.to_owned() }];
        };
        let mut drives = Vec::new();
        for name in names {
            if let Some(letter) = letter(name) {
                drives.push(Drive { letter, folder: root.join(name) });
            }
        }
        drives
    }
}

/// Which of `drives` `path` is on, and the steps from there. Without a letter it is on the first.
pub(crate) fn split_path<'a, 'd>(
    root: &Path,
    drives: &'d [Drive],
    path: &'a str,
) -> Result<(&'d Drive, Vec<&'a str>)> {
    let steps =
        |path: &'a str| path.split(['\\', '/']).filter(|step| !step.is_empty()).collect::<Vec<_>>();
    let called = |name: &str| {
        drives.iter().find(|drive| name.eq_ignore_ascii_case(&drive.letter.to_string()))
    };
    if let Some((name, rest)) = path.split_once(':')
        && name.len() == 1
    {
        let Some(drive) = called(name) else {
            let letters: Vec<String> =
                drives.iter().map(|drive| format!("{}:", drive.letter)).collect();
            let why = format!("there is no drive {name}:, only {}", letters.join(" and "));
            return Err(Error::unusable(root, why));
        };
        return Ok((drive, steps(rest)));
    }
    let mut steps = steps(path);
    // A partition may also be named as the folder that it is on the host.
    if let Some(drive) = steps.first().and_then(|first| called(first))
        && drive.folder != root
    {
        steps.remove(0);
        return Ok((drive, steps));
    }
    Ok((&drives[0], steps))
}

/// Refuses a new entry of `root` that would turn one drive into a folder of partitions.
pub(crate) fn check_mapping(listings: &Listings, root: &Path, new: &OsStr) -> Result<()> {
    if letter(new).is_some()
        && matches!(Mapping::of(listings, root)?, Mapping::Empty | Mapping::NoDrive)
    {
        let why = "a name of one letter here would change Hatari's drives; choose a longer one";
        return Err(Error::unusable(&root.join(new), why));
    }
    Ok(())
}
