//! An opened image or archive.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use jiff::tz::TimeZone;

use super::archive::Format;
use super::file_system::{FileSystem, Opened, Plan};
use super::kind::{DiskSize, Ending, Foreign, Gzip, Kind, is_floppy_name};
use super::medium::Medium;
use super::planner::Planner;
use super::tree::{Id, ROOT, Tree};
use super::{adfs, fat, hard_disk, zip};
use crate::error::Context;
use crate::guest::hidden_by;
use crate::host::fold;
use crate::riscos::{Suffix, split_suffix};
use crate::{Batch, Entry, Error, Fault, Guest, Listing, Outcome, Result, atari};

/// The image of an Atari or RISC OS disk, or an archive. Only a hard disk stays in its file.
///
/// Of archives, only a ZIP can be changed. LZH, ARC, Spark, ArcFS, 7z, RAR and tar are read.
///
/// Paths inside it are spelled as a shared folder would spell them: a RISC OS file has its `,xxx`
/// or `,load-exec` suffix, and `.` for `/`. They are found in any letter case, with or without
/// the suffix.
///
/// ```
/// use std::path::Path;
/// use sceneferry_hostfs::{Batch, DiskSize, Volume};
///
/// let name = Path::new("work.adf");
/// let blank = Volume::blank(name, DiskSize::Double)?;
/// let mut batch = Batch::new(name, blank.guest());
/// batch.put("Models/Pot,b29", b"#VRML V1.0 ascii");
/// let (image, _) = blank.with(&batch, &|_| false)?;
///
/// let disc = Volume::from_bytes(name, image.expect("a file was added"))?;
/// assert_eq!(disc.files()[0].path, Path::new("Models/Pot,b29"));
/// assert_eq!(disc.read(Path::new("models/pot"))?, b"#VRML V1.0 ascii");
/// # Ok::<(), sceneferry_hostfs::Error>(())
/// ```
pub struct Volume {
    name: PathBuf,
    kind: Kind,
    gzip: Option<Gzip>,
    tree: Tree,
    content: Box<dyn FileSystem>,
}

// What a file system changes as it is read is behind a lock.
impl UnwindSafe for Volume {}
impl RefUnwindSafe for Volume {}

/// A file or folder in a [`Volume`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// Its path from the top of the volume.
    pub path: PathBuf,
    /// Its length; 0 for a folder.
    pub size: u64,
    /// When it was written, if that is recorded.
    pub modified: Option<SystemTime>,
    /// Whether it is a folder.
    pub is_folder: bool,
}

impl fmt::Debug for Volume {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Volume").field("name", &self.name).field("kind", &self.kind).finish()
    }
}

const GZIP_MARK: &[u8] = b"\x1f\x8b";

fn kind_by_content(bytes: &[u8]) -> Option<Kind> {
    if zip::is_zip(bytes) {
        Some(Kind::Zip)
    } else if let Some(format) = Format::by_content(bytes) {
        Some(Kind::Archive(format))
    } else if fat::is_msa(bytes) {
        Some(Kind::Msa)
    } else if fat::is_dim(bytes) {
        Some(Kind::Dim)
    } else if adfs::is_adfs(bytes) {
        Some(Kind::Adfs)
    } else if fat::is_st(bytes) {
        Some(Kind::St)
    } else {
        hard_disk::kind_of(&Medium::lent(bytes))
    }
}

/// What to call `bytes` if they are text, such as a server sends in place of a download.
fn kind_of_text(bytes: &[u8]) -> Option<&'static str> {
    let is_binary = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if bytes.is_empty() || bytes.iter().any(is_binary) {
        return None;
    }
    let after_mark = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if after_mark.trim_ascii_start().starts_with(b"<") {
        Some("a web page")
    } else if str::from_utf8(bytes).is_ok() {
        Some("text")
    } else {
        None
    }
}

/// `fault` in plainer words. Its kind stays, since callers tell damage from a refusal by it.
fn failed_download(fault: &Fault, text: &str) -> Fault {
    let why = format!("it is {text}, not an archive or a floppy image; download it again");
    if matches!(fault, Fault::Damaged(_)) { Fault::Damaged(why) } else { Fault::Unusable(why) }
}

impl Volume {
    /// Whether the file `name`, which consists of `bytes`, is an image or an archive by its
    /// content or its name. That includes kinds which [`Self::from_bytes`] names and refuses.
    pub fn recognises(name: &Path, bytes: &[u8]) -> bool {
        Self::recognises_content(bytes) || Self::recognises_name(name)
    }

    /// Whether `bytes` are an image or an archive, whatever the file is called.
    pub fn recognises_content(bytes: &[u8]) -> bool {
        kind_by_content(bytes).is_some() || Foreign::by_content(bytes).is_some()
    }

    /// Whether `name` ends like that of an image or an archive.
    pub fn recognises_name(name: &Path) -> bool {
        Kind::by_name(name).is_some() || Foreign::by_name(name).is_some()
    }

    /// Reads the directories of the image `bytes`. `name` is its path, for errors.
    ///
    /// Damage that leaves some files readable is no error here: see [`Self::damage`].
    pub fn from_bytes(name: &Path, bytes: Vec<u8>) -> Result<Self> {
        Self::open(name, bytes).map_err(|fault| Error::new(name, fault))
    }

    /// Whether the file at `path` is the image of a hard disk, and so too large to copy.
    pub fn is_hard_disk(path: &Path) -> bool {
        hard_disk::in_file(path).is_some()
    }

    /// Reads the directories of the file at `path`, or gives `None` if it is
    /// [no hard disk](Self::is_hard_disk). The file stays open, and the rest is read when asked for.
    pub fn open_hard_disk(path: &Path) -> Result<Option<Self>> {
        let Some(disk) = hard_disk::in_file(path) else { return Ok(None) };
        let (kind, Opened { tree, content }) =
            hard_disk::open(&disk).map_err(|fault| Error::new(path, fault))?;
        Ok(Some(Self { name: path.to_owned(), kind, gzip: None, tree, content }))
    }

    fn open(name: &Path, mut bytes: Vec<u8>) -> Result<Self, Fault> {
        let mut gzip = None;
        // A tar archive unpacks itself, within the limits for archives.
        if bytes.starts_with(GZIP_MARK) && Format::by_content(&bytes).is_none() {
            let (header, image) = Gzip::unpack(&bytes)?;
            (gzip, bytes) = (Some(header), image);
        }
        let text = if Self::recognises_name(name) { kind_of_text(&bytes) } else { None };
        match (Self::open_unpacked(name, bytes, gzip), text) {
            (Err(fault), Some(text)) => Err(failed_download(&fault, text)),
            (opened, _) => opened,
        }
    }

    fn open_unpacked(name: &Path, bytes: Vec<u8>, gzip: Option<Gzip>) -> Result<Self, Fault> {
        let by_content = kind_by_content(&bytes);
        if by_content.is_none()
            && let Some(foreign) = Foreign::by_content(&bytes).or(Foreign::by_name(name))
        {
            return Err(Fault::Unusable(foreign.refusal()));
        }
        let Some(kind) = by_content.or(Kind::by_name(name)) else {
            let why = "it is not a floppy image (.st, .st.gz, .msa, .dim, .adf), a hard disk or an archive";
            return Err(Fault::Unusable(why.to_owned()));
        };
        let Opened { tree, content } = match kind {
            Kind::St => fat::open_st(bytes)?,
            Kind::Msa => fat::open_msa(&bytes)?,
            Kind::Dim => fat::open_dim(&bytes)?,
            Kind::AtariHardDisk => fat::open_hard_disk(&Medium::in_memory(bytes))?,
            Kind::Adfs => adfs::open(bytes)?,
            Kind::AdfsHardDisc => adfs::open_hard_disc(&Medium::in_memory(bytes))?,
            Kind::Zip => zip::open(bytes)?,
            Kind::Archive(format) => format.open(bytes)?,
        };
        Ok(Self { name: name.to_owned(), kind, gzip, tree, content })
    }

    /// An empty volume of the kind that the extension of `name` asks for.
    pub fn blank(name: &Path, size: DiskSize) -> Result<Self> {
        Self::blank_with_serial(name, size, 0)
    }

    /// The same with a serial number that is made from the `batch` that it is to get. Both guests
    /// notice by that number that one disk was swapped for another.
    pub fn blank_for(name: &Path, size: DiskSize, batch: &Batch<'_>) -> Result<Self> {
        Self::blank_with_serial(name, size, batch.serial())
    }

    fn blank_with_serial(name: &Path, size: DiskSize, serial: u32) -> Result<Self> {
        let bytes = match Self::kind_for_new(name)? {
            Kind::St => fat::blank_st(size, serial),
            Kind::Msa => fat::blank_msa(size, serial),
            Kind::Adfs => adfs::blank(size, serial),
            _ => zip::blank(),
        };
        let mut volume = Self::from_bytes(name, bytes)?;
        if Ending::of(name).is_gzipped {
            volume.gzip = Some(Gzip::default());
        }
        Ok(volume)
    }

    pub(crate) fn kind_for_new(name: &Path) -> Result<Kind> {
        let why =
            "there is no such image, and a new one must end in .st, .st.gz, .msa, .adf or .zip";
        Kind::for_new(name).ok_or_else(|| Error::unusable(name, why))
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    pub(crate) fn is_high_density(&self) -> bool {
        self.content.capacity().is_some_and(|bytes| bytes > 1 << 20)
    }

    /// The machine whose names it holds. An archive counts as RISC OS's, unless it is LZH or ARC.
    pub fn guest(&self) -> Guest {
        self.kind.guest()
    }

    /// Whether a machine that starts from this floppy runs its `AUTO` folder or its `!Boot`, and
    /// no program of its boot sector. `None` if it is no floppy.
    pub fn boots_from_files(&self) -> Option<bool> {
        self.content.boots_from_files()
    }

    /// The room that is left on a floppy of a kind that can be written to.
    pub fn free_bytes(&self) -> Option<usize> {
        self.content.free_bytes()
    }

    /// Each piece of damage that was found, as a sentence. A volume with any is never changed,
    /// and may have lost files that [`Self::files`] cannot show.
    pub fn damage(&self) -> &[String] {
        &self.tree.damage
    }

    /// For each partition whose file system is not read, a sentence that says why.
    pub fn passed_over(&self) -> &[String] {
        &self.tree.passed_over
    }

    /// The letters of its partitions, each a folder at the top, if it has several.
    pub(crate) fn drives(&self) -> &[char] {
        &self.tree.drives
    }

    /// Every file in every folder, sorted by path, but for the `._` files in which macOS keeps
    /// the attributes of others.
    pub fn files(&self) -> Vec<Member> {
        let mut files = Vec::new();
        for id in 0..self.tree.len() {
            let node = self.tree.node(id);
            if !node.is_folder && !node.host.starts_with("._") {
                files.push(self.member(id));
            }
        }
        files.sort_by(|a, b| a.path.cmp(&b.path));
        files
    }

    /// The file or folder at `path`. The empty path is the top.
    pub fn find(&self, path: &Path) -> Option<Member> {
        Some(self.member(self.id_of(path)?))
    }

    /// The content of the file at `path`.
    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        match self.id_of(path) {
            Some(id) => self.read_node(id),
            None => Err(Error::new(&self.name, Fault::NotFound(path.display().to_string()))),
        }
    }

    /// The first `length` bytes of the file at `path`, if they can be had without reading the rest.
    pub fn read_start(&self, path: &Path, length: usize) -> Option<Vec<u8>> {
        let id = self.id_of(path)?;
        let node = self.tree.node(id);
        if node.is_folder || node.trouble.is_some() {
            None
        } else {
            self.content.read_start(id, length)
        }
    }

    fn read_node(&self, id: Id) -> Result<Vec<u8>> {
        let node = self.tree.node(id);
        let content = match &node.trouble {
            Some(why) => Err(Fault::Unusable(format!("it cannot be read: {why}"))),
            None if node.is_folder => Err(Fault::Unusable("it is a folder".to_owned())),
            None => self.content.read(id),
        };
        content.map_err(|fault| Error::new(&self.host_path(id), fault))
    }

    fn member(&self, id: Id) -> Member {
        let node = self.tree.node(id);
        Member {
            path: self.tree.path(id),
            size: node.size,
            modified: node.modified,
            is_folder: node.is_folder,
        }
    }

    fn host_path(&self, id: Id) -> PathBuf {
        self.name.join(self.tree.path(id))
    }

    fn id_of(&self, path: &Path) -> Option<Id> {
        let mut id = ROOT;
        for component in path.components() {
            id = match component {
                Component::Normal(name) => self.child(id, &name.to_string_lossy())?,
                // Windows takes a partition's letter for one of its own drives.
                Component::Prefix(drive) => self.child(id, &drive.as_os_str().to_string_lossy())?,
                Component::RootDir if id != ROOT => id,
                Component::CurDir => id,
                Component::ParentDir if id != ROOT => self.tree.parent(id),
                _ => return None,
            };
        }
        Some(id)
    }

    /// A name that is too long finds the file that it would be cut to, as it does under TOS.
    fn child(&self, folder: Id, name: &str) -> Option<Id> {
        self.tree.look_up(folder, name).or_else(|| {
            let guest = self.content.guest_name(name).ok()?;
            self.tree.known_as(folder, &guest).first().copied()
        })
    }

    /// What the guest opens as `name`, which is one step, in the folder at `path`.
    pub(crate) fn look_up(&self, path: &Path, name: &str) -> Option<Entry> {
        let id = self.child(self.id_of(path)?, name)?;
        Some(self.entry(id, &TimeZone::system()))
    }

    /// The folder at `path` as the guest lists it.
    pub(crate) fn list(&self, path: &Path) -> Result<Listing> {
        let Some(folder) = self.id_of(path).filter(|&id| self.tree.node(id).is_folder) else {
            return Err(Error::new(&self.name.join(path), Fault::IsAFile));
        };
        let zone = TimeZone::system();
        let mut listing = Listing::default();
        for &child in self.tree.children(folder) {
            listing.entries.push(self.entry(child, &zone));
        }
        if self.kind.is_archive() {
            listing.entries.sort_by_cached_key(|entry| fold(&entry.guest));
        }
        if let Some(summary) = self.summary_of_damage() {
            listing.remarks.push(format!("the disk is damaged: {summary}"));
        }
        listing.remarks.extend_from_slice(self.passed_over());
        Ok(listing)
    }

    fn entry(&self, id: Id, zone: &TimeZone) -> Entry {
        let node = self.tree.node(id);
        let mut trouble = node.trouble.clone();
        if let [winner, ..] = *self.tree.known_as(self.tree.parent(id), &node.guest)
            && winner != id
        {
            trouble.get_or_insert(hidden_by(self.tree.node(winner).host.as_ref()));
        }
        let time = match node.catalogue {
            Some(catalogue) => catalogue.time(),
            None => node.modified.and_then(|time| atari::list::gemdos_time(time, zone)),
        };
        Entry {
            host: node.host.clone().into(),
            guest: node.guest.clone(),
            size: node.size,
            is_folder: node.is_folder,
            time,
            catalogue: node.catalogue,
            trouble,
        }
    }

    fn summary_of_damage(&self) -> Option<String> {
        match self.damage() {
            [] => None,
            [only] => Some(only.clone()),
            [first, others @ ..] => Some(format!("{first} (and {} more)", others.len())),
        }
    }

    /// The image with `batch` applied, or `None` if that changes nothing. The batch's folder is
    /// the volume's name, or a path that leads through it. The rules are [`Batch::commit`]'s.
    pub fn with(
        &self,
        batch: &Batch<'_>,
        may_replace: &dyn Fn(&Path) -> bool,
    ) -> Result<(Option<Vec<u8>>, Outcome)> {
        self.kind.check_is_written().map_err(|fault| Error::new(&self.name, fault))?;
        if let Some(summary) = self.summary_of_damage() {
            let why = format!("{summary}; writing to it could destroy more, so use a new image");
            return Err(Error::new(&self.name, Fault::Damaged(why)));
        }
        let Ok(within) = batch.folder.strip_prefix(&self.name) else {
            return Err(Error::unusable(&batch.folder, "this path leads out of the image"));
        };
        let now = batch.time.unwrap_or_else(SystemTime::now);
        let mut planner = Planner::new(&self.name, &self.tree, &*self.content, may_replace, now);
        for item in &batch.items {
            planner.add(&within.join(&item.path), item.bytes, item.modified)?;
        }
        let (mut plan, mut outcome) = planner.finish()?;
        plan.makes_bootable = batch.makes_bootable && self.boots_from_files() == Some(false);
        outcome.changed |= plan.makes_bootable;
        if !outcome.changed {
            return Ok((None, outcome));
        }
        self.check_is_no_wrapper(&plan)?;
        let changed = self.content.changed(&self.tree, &plan);
        let mut image = changed.map_err(|fault| Error::new(&self.name, fault))?;
        if let Some(gzip) = &self.gzip {
            image = gzip.pack(&image).doing("compress it", &self.name)?;
        }
        Ok((Some(image), outcome))
    }

    /// Floppies are passed round in ZIPs, perhaps with a note. An emulator that is given such a ZIP
    /// shows only the floppy, so nothing but another floppy may join it.
    fn check_is_no_wrapper(&self, plan: &Plan<'_>) -> Result<()> {
        let mut new_files = plan.added.iter().filter(|addition| addition.bytes.is_some());
        if self.kind != Kind::Zip || new_files.all(|file| is_floppy_name(file.host.as_ref())) {
            return Ok(());
        }
        let (floppies, others): (Vec<_>, Vec<_>) =
            self.files().into_iter().partition(|file| is_floppy_name(&file.path));
        let is_for_risc_os = |file: &Member| {
            let suffix = split_suffix(file.path.as_os_str().as_encoded_bytes()).1;
            suffix.is_some_and(|suffix| suffix != Suffix::TEXT)
        };
        if let Some(floppy) = floppies.first()
            && !others.iter().any(is_for_risc_os)
        {
            return Err(Error::new(&self.name, Fault::WrapsAFloppy(floppy.path.clone())));
        }
        Ok(())
    }
}
