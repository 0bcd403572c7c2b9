//! [`Memory`], which asks the same questions of every source.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::areas::{self, Candidate, GivenBase};
use super::channel::Patience;
use super::cookies::{self, Jar};
use super::hatari::Frozen;
use super::raw;
use super::rpcemu::{self, Resume};
use super::source::{Content, Medium, Stored};
use super::space::{AddressSpace, Bytes, NamedSpace, Region};
use super::tos::{self, Marks};
use crate::files::{Source, gzip};
use crate::formats::eb_model::layout::CookieBlock;
use crate::{Error, Format, Remedy, Result, Task, WarningKind, Warnings};

/// A guest's memory, stored or live.
#[derive(Clone, Debug)]
pub struct Memory {
    path: PathBuf,
    medium: Medium,
    base: Option<u32>,
    patience: Patience,
    resume: Resume,
}

/// The outcome of [`Memory::install_cookie`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Installed {
    /// The jar as it read back.
    pub jar: Jar,
    /// For a dump or a snapshot, the whole file with the cookie in it. The original is untouched.
    pub copy: Option<Vec<u8>>,
}

impl Memory {
    /// Recognises what `source` is; `tcp:PORT` is a debug socket on loopback. A running machine
    /// is not touched until something is asked of it.
    pub fn open(source: impl AsRef<Path>) -> Result<Self> {
        let path = source.as_ref();
        Ok(Self::new(path, Medium::recognise(path).map_err(|error| error.in_file(path))?))
    }

    /// The dump or snapshot in `bytes`, as if it were a file called `name`. To search bytes
    /// that are only borrowed, use [`Ram`](super::Ram).
    pub fn from_bytes(name: impl AsRef<Path>, bytes: Vec<u8>) -> Result<Self> {
        let path = name.as_ref();
        let stored =
            Stored::open(path, Bytes::Owned(bytes)).map_err(|error| error.in_file(path))?;
        Ok(Self::new(path, Medium::File(stored)))
    }

    /// The dump, the snapshot or the folder of dumps `main` among `files`, which are paths with
    /// their bytes.
    pub fn from_memory(
        main: impl AsRef<Path>,
        files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>,
    ) -> Result<Self> {
        let path = main.as_ref();
        let medium = Medium::stored(path, Source::in_memory(path, files)?);
        Ok(Self::new(path, medium.map_err(|error| error.in_file(path))?))
    }

    fn new(path: &Path, medium: Medium) -> Self {
        let base = raw::address_in_name(path);
        let patience = Patience { timeout: Duration::from_secs(5), interrupted: Arc::default() };
        Self { path: path.to_owned(), medium, base, patience, resume: Resume::IfItWasRunning }
    }

    /// Gives the address of a raw dump's first byte, in place of its suffix or a guess.
    pub fn with_base(self, base: u32) -> Self {
        Self { base: Some(base), ..self }
    }

    /// Sets how long to wait for each answer of a running emulator. The default is five seconds.
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.patience.timeout = timeout;
        self
    }

    /// Lets go of a running emulator, and fails, as soon as `flag` is set.
    pub fn interrupted_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.patience.interrupted = flag;
        self
    }

    /// Leaves RPCEmu running after it has been read, even if it was found paused.
    pub fn always_resuming(self) -> Self {
        Self { resume: Resume::Always, ..self }
    }

    /// Whether it is a running emulator.
    pub fn is_live(&self) -> bool {
        matches!(self.medium, Medium::HatariFifo(_) | Medium::RpcemuSocket(_))
    }

    /// Whether it is one raw dump, to which [`Self::with_base`] applies.
    pub fn is_raw_dump(&self) -> bool {
        matches!(&self.medium, Medium::File(stored) if stored.is_raw())
    }

    /// Every TopModel scene in it, idle tasks' too. There is at least one: finding none is an
    /// error. A running machine that is caught changing its tasks is read again.
    pub fn topmodel_scenes(&self, warnings: &mut Warnings) -> Result<Vec<Candidate>> {
        self.search(warnings, |warnings| self.find_scenes(warnings))
    }

    /// An Atari's cookie jar, or `None` if it has none.
    pub fn cookie_jar(&self, warnings: &mut Warnings) -> Result<Option<Jar>> {
        let Some(mut jar) = self.search(warnings, |warnings| self.find_jar(warnings))? else {
            return Ok(None);
        };
        if let Some(Err(error)) = jar.ebpo {
            jar.ebpo = Some(Err(error.in_file(&self.path)));
        }
        Ok(Some(jar))
    }

    /// Runs `search`, and names the source in its error. Any bytes may be a raw dump, so only a
    /// search that has failed asks whether they are a scene instead.
    fn search<T>(
        &self,
        warnings: &mut Warnings,
        search: impl FnOnce(&mut Warnings) -> Result<T>,
    ) -> Result<T> {
        let mut of_memory = Warnings::new();
        let found = search(&mut of_memory);
        if found.is_err() {
            self.refuse_a_scene()?;
        }
        warnings.append(of_memory);
        found.map_err(|error| error.in_file(&self.path))
    }

    fn refuse_a_scene(&self) -> Result<()> {
        let format = match &self.medium {
            Medium::File(stored) if stored.is_raw() => Format::of_content(&stored.image),
            _ => None,
        };
        let Some(format) = format else { return Ok(()) };
        let message = format!("this is a scene ({}), not a machine's memory", format.title());
        Err(Error::unsupported(message).hint(Task::Summarise).in_file(&self.path))
    }

    fn find_jar(&self, warnings: &mut Warnings) -> Result<Option<Jar>> {
        let jar = match &self.medium {
            Medium::HatariFifo(fifo) => cookies::read_jar(&Frozen::new(fifo, &self.patience)?)?,
            _ => cookies::read_jar(&self.atari_space(warnings)?)?,
        };
        // A binary scene may well have zeros where TOS keeps the jar's address.
        if jar.is_none() {
            self.refuse_a_scene()?;
        }
        Ok(jar)
    }

    /// Adds the EBPO cookie or updates its block, and reads it back.
    pub fn install_cookie(&self, block: CookieBlock, warnings: &mut Warnings) -> Result<Installed> {
        self.search(warnings, |warnings| match &self.medium {
            Medium::HatariFifo(fifo) => self.install_live(fifo, block),
            Medium::File(stored) if !cookies::is_saved_jar(&stored.image) => {
                self.install_in_copy(stored, block, warnings)
            }
            _ => Err(Error::unsupported(
                "a cookie can be installed in a running Hatari, a snapshot of one, or one raw dump",
            )),
        })
    }

    fn install_live(&self, fifo: &Path, block: CookieBlock) -> Result<Installed> {
        let mut hatari = Frozen::new(fifo, &self.patience)?;
        for patch in cookies::plan(&hatari, block)? {
            hatari.write(patch.address, &patch.bytes)?;
        }
        Ok(Installed { jar: cookies::confirm(&hatari, block)?, copy: None })
    }

    fn install_in_copy(
        &self,
        stored: &Stored,
        block: CookieBlock,
        warnings: &mut Warnings,
    ) -> Result<Installed> {
        let space = self.atari_space(warnings)?;
        let mut copy = stored.image.to_vec();
        for patch in cookies::plan(&space, block)? {
            for (address, byte) in (patch.address..=u32::MAX).zip(patch.bytes) {
                if let Some((_, offset)) = space.locate(address) {
                    copy[offset] = byte;
                }
            }
        }
        if stored.was_gzip {
            copy =
                gzip::pack(&copy).map_err(|cause| Error::io("pack the copy", &self.path, cause))?;
        }
        let medium = Medium::File(Stored::new(Bytes::Owned(copy.clone()))?);
        let reopened = Self { medium, ..self.clone() };
        let space = reopened.atari_space(warnings)?;
        Ok(Installed { jar: cookies::confirm(&space, block)?, copy: Some(copy) })
    }

    fn atari_space(&self, warnings: &mut Warnings) -> Result<AddressSpace<'static>> {
        let not_atari = || {
            Error::unsupported("this is a RISC OS machine, and only TOS has a cookie jar")
                .hint(Task::Dump)
        };
        match &self.medium {
            Medium::File(stored) => match stored.content(warnings)? {
                Content::Atari(space) => Ok(space),
                Content::RiscOs(_) => Err(not_atari()),
                Content::Raw => Ok(AddressSpace::new([self.atari_dump(stored, warnings)?])),
            },
            Medium::Folder(folder) => first_space(folder, warnings),
            Medium::HatariFifo(_) | Medium::RpcemuSocket(_) => Err(not_atari()),
        }
    }

    fn atari_dump(
        &self,
        Stored { image, .. }: &Stored,
        warnings: &mut Warnings,
    ) -> Result<Region<'static>> {
        if let Some(base) = self.base {
            check_marks(image, base)?;
            return Ok(Region::whole(base, image));
        }
        let Some(origin) = tos::origins(image, Marks::OfEveryTos).next() else {
            warnings.warn(
                WarningKind::Guess,
                "TOS's memory marks are not in this dump, so it is taken to start at address 0",
            );
            return Ok(Region::whole(0, image));
        };
        Ok(match usize::try_from(origin) {
            Ok(offset) => Region::new(0, image, offset..image.len()),
            // The dump starts after address 0.
            Err(_) => Region::whole(origin.unsigned_abs() as u32, image),
        })
    }

    fn find_scenes(&self, warnings: &mut Warnings) -> Result<Vec<Candidate>> {
        let not_risc_os = || {
            Error::unsupported("this is an Atari, and TopModel runs on RISC OS")
                .hint(Task::ReadCookies)
        };
        let desktop = match &self.medium {
            Medium::Folder(folder) => return areas::find(raw::read_folder(folder)?, warnings),
            Medium::RpcemuSocket(endpoint) => {
                let socket = endpoint.connect(&self.patience)?;
                rpcemu::capture(socket, self.resume, warnings)?
            }
            Medium::HatariFifo(_) => return Err(not_risc_os()),
            Medium::File(stored) => match (stored.content(warnings)?, self.base) {
                (Content::RiscOs(desktop), _) => desktop,
                (Content::Atari(_), _) => return Err(not_risc_os()),
                (Content::Raw, Some(address)) => {
                    let name_has_one = raw::address_in_name(&self.path).is_some();
                    let given = GivenBase { address, name_has_one };
                    return areas::find_placed(&stored.image, given, warnings);
                }
                (Content::Raw, None) => return areas::find_unplaced(&stored.image, warnings),
            },
        };
        areas::find_in_tasks(desktop, warnings)
    }
}

/// At a wrong address the jar would be missed, or a cookie written over something else.
fn check_marks(dump: &[u8], base: u32) -> Result<()> {
    let origins: Vec<_> = tos::origins(dump, Marks::OfEveryTos).collect();
    if origins.is_empty() || origins.iter().any(|&origin| origin as i64 == -i64::from(base)) {
        return Ok(());
    }
    Err(Error::invalid(format!("by TOS's memory marks, this dump does not start at ${base:X}"))
        .hints([Remedy::LeaveOutBase, "correct or remove the address in its name".into()]))
}

/// An Atari has one address space, so of dumps that overlap only one can be read.
fn first_space(folder: &Source, warnings: &mut Warnings) -> Result<AddressSpace<'static>> {
    if is_topmodel_image(folder) {
        return Err(Error::unsupported("this is a TopModel image, not an Atari's memory")
            .hint(Task::Summarise));
    }
    let mut spaces = raw::read_folder(folder)?;
    let NamedSpace { name, space } = spaces.swap_remove(0);
    let fate = format_args!("left unread, since of those that overlap only '{name}' is taken");
    warnings.warn_of(WarningKind::Files, spaces.len(), "dump", fate);
    Ok(space)
}

fn is_topmodel_image(folder: &Source) -> bool {
    let Some(form) = Format::TopModel.folder_form() else { return false };
    form.main.iter().all(|name| folder.has_member(name))
}
