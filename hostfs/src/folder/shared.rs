//! A shared folder or an image, addressed by the guest's paths.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disk::{Disk, image_around};
use super::host_folder::{check_reachable, look_up};
use crate::atari::drives::{Drive, Mapping, check_mapping, split_path};
use crate::atari::list::LONGEST_PATH;
use crate::atari::{self, Config};
use crate::error::Context;
use crate::riscos::list::warn_of_emulator_folder;
use crate::riscos::{self, Suffix};
use crate::volume::{DiskSize, Kind, LONGEST_ADFS_NAME, Volume};
use crate::write::Listings;
use crate::{Batch, Error, Fault, Guest, Listing, Location, Outcome, Result};

/// The host folder that an emulator shows its guest, or a floppy image or archive in its place.
#[derive(Clone, Debug)]
pub struct SharedFolder {
    root: PathBuf,
    guest: Guest,
    /// For an Atari, the drive that it is unless it holds several.
    letter: char,
    disk: Option<Arc<Disk>>,
    listings: Listings,
}

const NO_DRIVE: &str =
    "Hatari makes no drive of a folder that holds only dot files or files of one letter";

impl SharedFolder {
    /// Hatari's GEMDOS drive at `root`. Hatari's configuration gives its letter, and says whether
    /// it converts names.
    pub fn hatari(root: impl AsRef<Path>) -> Result<Self> {
        Self::with_config(root.as_ref(), &Config::load())
    }

    /// The GEMDOS drive that Hatari's configuration turns on, if there is one. It must exist.
    pub fn configured_in_hatari() -> Result<Option<Self>> {
        let config = Config::load();
        let Some(folder) = config.folder() else { return Ok(None) };
        if !folder.is_dir() {
            let file = config.file.display();
            let mut why =
                format!("{file} names this folder as Hatari's drive, but it does not exist");
            if folder.is_relative() {
                why.push_str(" here, and Hatari looks for it from wherever it was started");
            }
            return Err(Error::new(folder, Fault::MissingDrive(why)));
        }
        Self::with_config(folder, &config).map(Some)
    }

    fn with_config(root: &Path, config: &Config) -> Result<Self> {
        let folder = Self::new(root, Guest::Atari { converts_names: config.converts_names })?;
        Ok(Self { letter: config.drive(), ..folder })
    }

    /// The HostFS folder of RPCEmu, Arculator or ArcEm at `root`.
    pub fn rpcemu(root: impl AsRef<Path>) -> Result<Self> {
        Self::new(root, Guest::RiscOs)
    }

    /// The folder at `root` as `guest` sees it. It need not exist until it is read.
    pub fn new(root: impl AsRef<Path>, guest: Guest) -> Result<Self> {
        let root = root.as_ref();
        if let Some(image) = image_around(root) {
            return Err(Error::new(root, Fault::IsAnImage(image.to_owned())));
        }
        if !root.is_dir() && Volume::recognises_name(root) {
            return Err(Error::new(root, Fault::IsAnImage(root.to_owned())));
        }
        if root.as_os_str().is_empty() {
            return Err(Error::unusable(root, "the shared folder needs a name"));
        }
        if root.exists() && !root.is_dir() {
            return Err(Error::new(root, Fault::IsAFile));
        }
        Ok(Self {
            root: root.to_owned(),
            guest,
            letter: 'C',
            disk: None,
            listings: Listings::default(),
        })
    }

    /// The disk image or archive at `path`, which is known by its content.
    ///
    /// If there is none, the first [`Self::commit`] makes one of this `size`, and of the kind that
    /// the name ends in: `.st`, `.st.gz`, `.msa`, `.adf` or `.zip`.
    pub fn disk(path: impl AsRef<Path>, size: DiskSize) -> Result<Self> {
        let disk = Disk::open(path.as_ref(), size)?;
        Ok(Self {
            root: path.as_ref().to_owned(),
            guest: disk.kind.guest(),
            letter: if disk.kind == Kind::AtariHardDisk { 'C' } else { 'A' },
            disk: Some(Arc::new(disk)),
            listings: Listings::default(),
        })
    }

    /// Says whether Hatari was started with `--gemdos-conv on`, whatever its configuration has.
    /// It makes no difference to an image or to RISC OS.
    #[must_use]
    pub fn converting_names(mut self, converts_names: bool) -> Self {
        if self.is_atari() && !self.is_disk() {
            self.guest = Guest::Atari { converts_names };
        }
        self
    }

    /// Its path on the host.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Who reads it.
    pub fn guest(&self) -> Guest {
        self.guest
    }

    fn is_atari(&self) -> bool {
        matches!(self.guest, Guest::Atari { .. })
    }

    /// Whether it is an image or an archive.
    pub fn is_disk(&self) -> bool {
        self.disk.is_some()
    }

    /// Whether it is a high-density floppy, or will be made as one.
    pub fn is_high_density(&self) -> Result<bool> {
        let Some(disk) = &self.disk else { return Ok(false) };
        Ok(disk.glance()?.is_high_density())
    }

    /// The image or archive as it is now, or `None` for a folder.
    pub fn volume(&self) -> Result<Option<Arc<Volume>>> {
        self.disk.as_ref().map(|disk| disk.volume()).transpose()
    }

    /// The same, or a blank image if there is none yet, for planning a change. The image may be
    /// another by the time of [`Self::commit`].
    pub fn glance(&self) -> Result<Option<Volume>> {
        self.disk.as_ref().map(|disk| disk.glance()).transpose()
    }

    /// How many characters a RISC OS name may have here, without its suffix, if there is a limit.
    pub fn longest_name(&self) -> Option<usize> {
        match &self.disk {
            Some(disk) if disk.kind == Kind::Adfs => Some(LONGEST_ADFS_NAME),
            _ => None,
        }
    }

    /// What someone who is about to write here should be told: that the folder will have to be
    /// made, or that the guest will not see what is put in it. Ask before the first write.
    pub fn warnings(&self) -> Vec<String> {
        let root = self.root.display();
        if self.is_disk() {
            Vec::new()
        } else if !self.root.exists() {
            vec![format!(
                "there was no folder {root}, so it is made; the emulator must be told to share it"
            )]
        } else if self.guest == Guest::RiscOs {
            warn_of_emulator_folder(&self.root).into_iter().collect()
        } else if self.guest != Guest::None
            && matches!(Mapping::of(&self.listings, &self.root), Ok(Mapping::NoDrive))
        {
            vec![format!("{NO_DRIVE}, as {root} did; if it is running, start it again")]
        } else {
            Vec::new()
        }
    }

    /// What the guest sees in its folder `path`; the empty path is the top.
    pub fn list(&self, path: &str) -> Result<Listing> {
        let folder = self.find(path)?;
        let volume = self.volume()?;
        let is_file = match &volume {
            Some(volume) => volume.find(self.inner_path(&folder)).is_some_and(|it| !it.is_folder),
            None => folder.host.is_file(),
        };
        if is_file {
            return Err(self.not_a_folder(&folder.host));
        }
        let mut listing = match (volume, self.guest) {
            (Some(volume), _) => volume.list(self.inner_path(&folder))?,
            (None, Guest::Atari { converts_names }) => {
                atari::list::list(&folder.host, converts_names)?
            }
            (None, _) => riscos::list::list(&folder.host)?,
        };
        listing.path = folder.guest;
        if path.is_empty() {
            listing.remarks.extend(self.remarks_on_top()?);
        }
        Ok(listing)
    }

    fn not_a_folder(&self, file: &Path) -> Error {
        let fault = if !Volume::recognises_name(file) {
            Fault::IsAFile
        } else if self.is_disk() {
            Fault::Nested(self.root.clone())
        } else {
            Fault::IsAnImage(file.to_owned())
        };
        Error::new(file, fault)
    }

    fn remarks_on_top(&self) -> Result<Vec<String>> {
        if !self.is_atari() {
            return Ok(self.warnings());
        }
        if !self.is_disk() && Mapping::of(&self.listings, &self.root)? == Mapping::NoDrive {
            return Ok(vec![format!("{NO_DRIVE}, so the Atari sees no drive here")]);
        }
        let mut remarks = Vec::new();
        for drive in &self.drives()?[1..] {
            remarks.push(format!("there is also a drive {}:", drive.letter));
        }
        Ok(remarks)
    }

    /// What the guest opens as `path`, in any letter case. A name spelled just as the host has it
    /// finds that file, even one that the guest cannot reach.
    pub fn find(&self, path: &str) -> Result<Location> {
        let volume = self.volume()?;
        let (top, readings) = self.readings(path)?;
        'readings: for steps in readings {
            let mut at = top.clone();
            for step in steps {
                let found = match &volume {
                    Some(volume) => self.step_in_volume(volume, &at, step),
                    None => self.step_in_folder(&at, step)?,
                };
                let Some(found) = found else { continue 'readings };
                at = found;
            }
            return Ok(at);
        }
        Err(Error::new(&self.root, Fault::NotFound(path.to_owned())))
    }

    fn step_in_folder(&self, folder: &Location, step: &str) -> Result<Option<Location>> {
        if !folder.host.is_dir() {
            return Ok(None);
        }
        let name = look_up(&self.listings, &folder.host, step, self.guest)?;
        Ok(name.map(|name| self.join(folder, &name)))
    }

    fn step_in_volume(&self, volume: &Volume, folder: &Location, step: &str) -> Option<Location> {
        let entry = volume.look_up(self.inner_path(folder), step)?;
        Some(self.join_as(folder, &entry.host, &entry.guest))
    }

    /// The path of something in an image, from the top of the image.
    fn inner_path<'a>(&self, location: &'a Location) -> &'a Path {
        location.host.strip_prefix(&self.root).unwrap_or(&location.host)
    }

    /// For something new at `path`, the folder that it goes in and the last step of the path.
    /// Folders that are missing get usable names, but are not made.
    pub fn folder_for<'a>(&self, path: &'a str) -> Result<(Location, &'a str)> {
        if !self.is_disk() && !self.root.is_dir() {
            fs::create_dir_all(&self.root).doing("make it", &self.root)?;
        }
        let (mut at, readings) = self.readings(path)?;
        // The last reading cuts at every separator, so that none is left in a new name.
        let steps = readings.last().map_or(&[][..], Vec::as_slice);
        let leads_out =
            path.starts_with('/') || steps.iter().any(|step| ["", ".", "..", "^"].contains(step));
        if leads_out || steps.is_empty() {
            return Err(Error::unusable(
                &self.root,
                format!("'{path}' is no name inside this folder"),
            ));
        }
        let (folders, last) = (&steps[..steps.len() - 1], steps[steps.len() - 1]);

        let volume = match &self.disk {
            Some(disk) if !folders.is_empty() => Some(disk.glance()?),
            _ => None,
        };
        for step in folders {
            let mut known = None;
            if let Some(volume) = &volume {
                known = self.step_in_volume(volume, &at, step);
            } else if at.host.is_dir()
                && let Some(name) = look_up(&self.listings, &at.host, step, self.guest)?
            {
                check_reachable(&self.listings, &at.host, &name, step, self.guest)?;
                known = Some(self.place(&at, &name)?);
            }
            at = match known {
                Some(known) => known,
                None => self.place(&at, self.usable_folder_name(step).as_ref())?,
            };
        }
        Ok((at, last))
    }

    /// A host name for a new file that the guest sees here as something like `stem` with
    /// `extension`. An Atari has no use for `suffix`.
    pub fn usable_name(&self, stem: &str, extension: &str, suffix: Suffix) -> String {
        self.guest.usable_name(stem, extension, suffix, self.longest_name())
    }

    fn usable_folder_name(&self, name: &str) -> String {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        self.usable_name(stem, extension, Suffix::TEXT)
    }

    /// Where the host name `name` would be in `folder`, if the guest can use that place and it is
    /// inside the shared folder.
    pub fn place(&self, folder: &Location, name: &OsStr) -> Result<Location> {
        let place = self.join(folder, name);
        if self.is_disk() {
            return Ok(place);
        }
        let real = |path: &Path| path.canonicalize().doing("find it", path);
        if place.host.is_dir() && !real(&place.host)?.starts_with(real(&self.root)?) {
            return Err(Error::unusable(
                &place.host,
                "it is a link that leads out of the shared folder",
            ));
        }
        if self.is_atari() {
            if folder.host == self.root {
                check_mapping(&self.listings, &self.root, name)?;
            }
            let absolute = std::path::absolute(&place.host).doing("find it", &place.host)?;
            if absolute.as_os_str().len() > LONGEST_PATH {
                let why = format!(
                    "Hatari opens no path over {LONGEST_PATH} bytes; move the folder higher"
                );
                return Err(Error::unusable(&place.host, why));
            }
        }
        Ok(place)
    }

    /// Writes `batch`, whose folder is a [`Location::host`] of this one, as [`Batch::commit`]
    /// does. An image is replaced whole or not at all, and is made if it is missing. One that a
    /// running emulator seems to have is not changed without [`Batch::ejected`].
    pub fn commit(
        &self,
        batch: &Batch<'_>,
        may_replace: &dyn Fn(&Path) -> bool,
    ) -> Result<Outcome> {
        match &self.disk {
            Some(disk) => disk.commit(batch, may_replace),
            None => batch.commit_with(&self.listings, may_replace),
        }
    }

    /// The top of the drive that `path` is on, and each way to cut the rest into steps.
    fn readings<'a>(&self, path: &'a str) -> Result<(Location, Vec<Vec<&'a str>>)> {
        if !self.is_atari() {
            let top = match &self.disk {
                Some(disk) if disk.kind == Kind::Adfs => "ADFS::0.$",
                Some(disk) if disk.kind == Kind::AdfsHardDisc => "ADFS::4.$",
                Some(_) => "$",
                None => "HostFS::HostFS.$",
            };
            let top = Location { host: self.root.clone(), guest: top.to_owned() };
            return Ok((top, riscos::readings(path)));
        }
        let drives = self.drives()?;
        let (drive, steps) = split_path(&self.root, &drives, path)?;
        let top = Location { host: drive.folder.clone(), guest: format!("{}:", drive.letter) };
        Ok((top, vec![steps]))
    }

    /// The Atari's drives here. There is at least one.
    fn drives(&self) -> Result<Vec<Drive>> {
        let Some(disk) = &self.disk else {
            return Ok(Mapping::of(&self.listings, &self.root)?.drives(&self.root, self.letter));
        };
        let mut drives = Vec::new();
        if disk.kind == Kind::AtariHardDisk {
            for &letter in disk.volume()?.drives() {
                drives.push(Drive { letter, folder: self.root.join(letter.to_string()) });
            }
        }
        if drives.is_empty() {
            drives.push(Drive { letter: self.letter, folder: self.root.clone() });
        }
        Ok(drives)
    }

    fn join(&self, folder: &Location, name: &OsStr) -> Location {
        self.join_as(folder, name, &self.guest.shown_name(name))
    }

    fn join_as(&self, folder: &Location, host: &OsStr, guest: &str) -> Location {
        let separator = if self.is_atari() { '\\' } else { '.' };
        Location {
            host: folder.host.join(host),
            guest: format!("{}{separator}{guest}", folder.guest),
        }
    }
}
