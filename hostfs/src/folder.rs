//! A shared folder, addressed by the guest's paths.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use crate::atari::{self, Config, Finder};
use crate::error::Context;
use crate::host::names_in;
use crate::riscos::{self, Suffix};
use crate::{Error, Fault, Guest, Listing, Result};

/// The host folder that an emulator shows its guest.
#[derive(Clone, Debug)]
pub struct SharedFolder {
    root: PathBuf,
    guest: Guest,
}

/// One file or folder by both of its paths.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// Its path on the host.
    pub host: PathBuf,
    /// Its path for the guest: `C:\MODELS\CAR.EBS`, or `HostFS::HostFS.$.models.car`.
    pub guest: String,
}

impl SharedFolder {
    /// Hatari's GEMDOS drive at `root`. Hatari's configuration says whether it converts names.
    pub fn hatari(root: impl AsRef<Path>) -> Result<Self> {
        Self::new(root, Guest::Atari { converts_names: Config::load().converts_names })
    }

    /// The GEMDOS drive that Hatari's configuration turns on, if there is one.
    pub fn configured_in_hatari() -> Result<Option<Self>> {
        Config::load().folder().map(Self::hatari).transpose()
    }

    /// The HostFS folder of RPCEmu, Arculator or ArcEm at `root`.
    pub fn rpcemu(root: impl AsRef<Path>) -> Result<Self> {
        Self::new(root, Guest::RiscOs)
    }

    /// The folder at `root` as `guest` sees it. It need not exist until it is read.
    pub fn new(root: impl AsRef<Path>, guest: Guest) -> Result<Self> {
        let root = root.as_ref();
        if root.as_os_str().is_empty() || root.exists() && !root.is_dir() {
            return Err(Error::unusable(root, "the shared folder must be a folder"));
        }
        Ok(Self { root: root.to_owned(), guest })
    }

    /// Its path on the host.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Who reads it.
    pub fn guest(&self) -> Guest {
        self.guest
    }

    /// What the guest sees in its folder `path`; the empty path is the top.
    pub fn list(&self, path: &str) -> Result<Listing> {
        let folder = self.find(path)?;
        let Guest::Atari { converts_names } = self.guest else {
            return Ok(Listing { path: folder.guest, ..riscos::list(&folder.host)? });
        };
        let mut listing =
            Listing { path: folder.guest, ..atari::list(&folder.host, converts_names)? };
        let (_, _, other_drives) = atari::split_path(&self.root, path)?;
        if path.is_empty() {
            listing
                .remarks
                .extend(other_drives.iter().map(|drive| format!("there is also a drive {drive}:")));
        }
        Ok(listing)
    }

    /// What the guest opens as `path`, in any letter case. A name spelled just as the host has it
    /// finds that file, even one that the guest cannot reach.
    pub fn find(&self, path: &str) -> Result<Location> {
        let (top, readings) = self.readings(path)?;
        for steps in readings {
            let mut at = Some(top.clone());
            for step in steps {
                let Some(folder) = at.filter(|at| at.host.is_dir()) else {
                    at = None;
                    break;
                };
                at = self.look_up(&folder.host, step)?.map(|name| self.join(&folder, &name));
            }
            if let Some(found) = at {
                return Ok(found);
            }
        }
        Err(Error::new(&self.root, Fault::NotFound(path.to_owned())))
    }

    /// For something new at `path`, the folder that it goes in and the last step of the path.
    /// Folders that are missing get usable names, but are not made.
    pub fn folder_for<'a>(&self, path: &'a str) -> Result<(Location, &'a str)> {
        fs::create_dir_all(&self.root).doing("make it", &self.root)?;
        let (mut at, mut readings) = self.readings(path)?;
        let mut steps = readings.pop().unwrap_or_default();
        let leaves = |step: &&str| ["", ".", "..", "^"].contains(step);
        let last = steps
            .pop()
            .filter(|last| !path.starts_with('/') && !steps.iter().chain([last]).any(leaves));
        let bad = || Error::unusable(&self.root, format!("'{path}' is no name inside this folder"));
        let last = last.ok_or_else(bad)?;
        for step in steps {
            let known = if at.host.is_dir() { self.look_up(&at.host, step)? } else { None };
            at = self.place(&at, &known.unwrap_or_else(|| self.usable_folder_name(step).into()))?;
        }
        Ok((at, last))
    }

    /// Where the host name `name` would be in `folder`, if the guest can use that place and it is
    /// inside the shared folder.
    pub fn place(&self, folder: &Location, name: &OsStr) -> Result<Location> {
        let place = self.join(folder, name);
        let real = |path: &Path| path.canonicalize().doing("find it", path);
        if place.host.is_dir() && !real(&place.host)?.starts_with(real(&self.root)?) {
            return Err(Error::unusable(
                &place.host,
                "it is a link that leads out of the shared folder",
            ));
        }
        if let Guest::Atari { .. } = self.guest {
            if folder.host == self.root {
                atari::check_mapping(&self.root, name)?;
            }
            let length =
                std::path::absolute(&place.host).doing("find it", &place.host)?.as_os_str().len();
            if length > atari::LONGEST_PATH {
                let why = format!(
                    "Hatari opens no path over {} bytes; move the folder higher",
                    atari::LONGEST_PATH
                );
                return Err(Error::unusable(&place.host, why));
            }
        }
        Ok(place)
    }

    fn usable_folder_name(&self, name: &str) -> String {
        match self.guest {
            Guest::Atari { .. } => {
                let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
                atari::usable_name(stem, extension)
            }
            _ => riscos::usable_name(name, Suffix::TEXT),
        }
    }

    /// The top of the drive that `path` is on, and each way to cut the rest into steps.
    fn readings<'a>(&self, path: &'a str) -> Result<(Location, Vec<Vec<&'a str>>)> {
        if let Guest::Atari { .. } = self.guest {
            return atari::split_path(&self.root, path)
                .map(|(drive, steps, _)| (drive, vec![steps]));
        }
        let top = Location { host: self.root.clone(), guest: "HostFS::HostFS.$".to_owned() };
        Ok((top, riscos::readings(path).into()))
    }

    fn look_up(&self, folder: &Path, step: &str) -> Result<Option<OsString>> {
        let names = names_in(folder)?;
        let as_guest = || match self.guest {
            Guest::Atari { converts_names } => {
                let finder = Finder::new(&names, converts_names);
                atari::spellings(step, converts_names).find_map(|name| finder.find(&name))
            }
            _ => riscos::spellings(step)
                .find_map(|wanted| names.iter().find(|name| self.guest.identity(name) == wanted)),
        };
        Ok(names.iter().find(|name| *name == step).or_else(as_guest).cloned())
    }

    fn join(&self, folder: &Location, name: &OsStr) -> Location {
        let (separator, shown): (_, String) = match self.guest {
            Guest::Atari { .. } => {
                ('\\', self.guest.identity(name).into_iter().map(atari::decode_byte).collect())
            }
            _ => (
                '.',
                riscos::guest_name(name.as_encoded_bytes()).into_iter().map(char::from).collect(),
            ),
        };
        Location {
            host: folder.host.join(name),
            guest: format!("{}{separator}{shown}", folder.guest),
        }
    }
}
