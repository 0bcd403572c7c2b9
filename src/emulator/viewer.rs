//! The viewer on its scratch drive.

use std::path::{self, Path, PathBuf};

use hostfs::SharedFolder;

use super::clock::Clock;
use super::command::{self, CLOCK, DRIVE, Purpose, RECORDING, SCREENSHOT};
use super::session::{Event, Session, refusal};
use super::settings::{Machine, Settings};
use super::{locate, recording};
use crate::files::{Scratch, Source};
use crate::transfer::{Injector, Request};
use crate::{Error, Format, Remedy, Result, WarningKind, Warnings};

/// A temporary Atari drive with the viewer on it. Nothing is left of it once it is dropped, and
/// the user's own Hatari settings and folders are not touched.
#[derive(Debug)]
pub struct Viewer {
    hatari: PathBuf,
    settings: Settings,
    scratch: Scratch,
}

/// Hatari's window, which closes when this is dropped.
#[derive(Debug)]
pub struct Window<'a> {
    session: Session<'a>,
    _clock: Option<Clock>,
}

impl Viewer {
    /// Finds Hatari and makes the drive.
    pub fn new(mut settings: Settings) -> Result<Self> {
        match &settings.tos {
            Some(rom) => settings.tos = Some(checked_rom(rom)?),
            None if settings.machine == Machine::Falcon => {
                return Err(Error::unsupported("the Falcon shows nothing without a ROM")
                    .hint(Remedy::NameRom));
            }
            None => {}
        }
        let hatari = locate::hatari(settings.hatari.as_deref())?;
        Ok(Self { hatari, settings, scratch: command::folder_with_viewer()? })
    }

    /// An injector that puts one scene on the drive, always as an EB_MODEL scene. Unless `request`
    /// says otherwise, the scene is fitted to 400 units, simplified to [`Machine::faces`], and seen
    /// from so near that it fills the screen. It warns of what changes the picture, and not of what
    /// else the scratch files cannot hold.
    ///
    /// An open [`Window`] shows the changes that [`Injector::watch`] brings.
    pub fn injector(&self, mut request: Request) -> Result<Injector> {
        request.to = Some(Format::Ebs);
        request.options.faces.get_or_insert(self.settings.machine.faces());
        request.options = request.options.for_atari_viewer();
        let drive = SharedFolder::hatari(self.scratch.path(DRIVE))?;
        Ok(Injector::new(drive, request).named("SCENE").only_to_show())
    }

    /// The Atari's first picture, which is from the scene's camera, as a PNG file. No window opens.
    pub fn screenshot(&self) -> Result<Vec<u8>> {
        // Hatari would ask before it replaced an earlier one.
        self.scratch.take(SCREENSHOT)?;
        let mut session = self.start(Purpose::Screenshot)?;
        session.wait_for_picture()?;
        session.wait_for_end()?;
        self.scratch.read(SCREENSHOT).ok_or_else(|| session.failure("Hatari saved no screenshot"))
    }

    /// One whole turn of the model on the Atari's screen, as a GIF file that loops. No window opens.
    pub fn record(&self) -> Result<Vec<u8>> {
        self.scratch.write(RECORDING, "")?;
        let mut session = self.start(Purpose::Recording)?;
        session.wait_for_picture()?;
        session.wait_for_end()?;
        match recording::gif(&self.scratch.take(RECORDING)?.unwrap_or_default()) {
            Ok(Some(gif)) => Ok(gif),
            Ok(None) => Err(session.failure("the Atari recorded no picture")),
            Err(cause) => Err(Error::invalid(format!("the pictures cannot be encoded: {cause}"))),
        }
    }

    /// Opens Hatari's window, and returns once the scene is in it.
    pub fn open_window(&self) -> Result<Window<'_>> {
        let mut clock = None;
        if self.settings.machine == Machine::Fast {
            clock = Some(Clock::start(self.scratch.create(CLOCK)?)?);
        }
        let mut session = self.start(Purpose::Window)?;
        session.wait_for_picture()?;
        Ok(Window { session, _clock: clock })
    }

    fn start(&self, purpose: Purpose) -> Result<Session<'_>> {
        Session::start(&self.hatari, &self.scratch, &self.settings, purpose)
    }
}

impl Window<'_> {
    /// Waits a moment, and says whether the user is still looking. A changed scene that the Atari
    /// cannot show is a warning, and a crash is an error.
    pub fn stays_open(&mut self, warnings: &mut Warnings) -> Result<bool> {
        match self.session.poll()? {
            Some(Event::Closed) => return Ok(false),
            Some(Event::Failed(message)) => warnings.warn(WarningKind::Emulator, refusal(&message)),
            Some(Event::Shown) | None => {}
        }
        Ok(true)
    }
}

/// The ROM's absolute path. Given a file that it cannot load, Hatari waits in a dialogue.
fn checked_rom(path: &Path) -> Result<PathBuf> {
    /// Hatari's own bounds. The smallest is a boot ROM that loads TOS from a floppy.
    const SIZES: std::ops::RangeInclusive<usize> = (16 << 10)..=(1 << 20);

    let rom = Source::open(path)?;
    if !rom.is_on_disk() {
        let error = Error::unsupported("Hatari cannot load a ROM from an archive");
        return Err(error.hint("unpack it").in_file(path));
    }
    if !SIZES.contains(&rom.bytes().len()) {
        return Err(Error::invalid("expected a TOS or EmuTOS image of 16 kB to 1 MB")
            .hint(Remedy::LeaveOutRom)
            .in_file(path));
    }
    path::absolute(path).map_err(|cause| Error::io("find it", path, cause))
}
