//! What the page's controls offer, and what they are set to.

use std::path::PathBuf;

use sceneferry::formats::{Resize, Up};
use sceneferry::hostfs::Guest;
use sceneferry::scene::Pose;
use sceneferry::{Format, Options, Remedy, Result, Warnings, transfer};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::message::Message;

#[derive(Clone, Copy, Debug, Deserialize, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Machine {
    Atari,
    RiscOs,
}

impl Machine {
    pub fn guest(self) -> Guest {
        match self {
            Self::Atari => Guest::Atari { converts_names: false },
            Self::RiscOs => Guest::RiscOs,
        }
    }

    pub fn floppy_extension(self) -> &'static str {
        match self {
            Self::Atari => "st",
            Self::RiscOs => "adf",
        }
    }
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Menu {
    version: &'static str,
    machines: Vec<MachineItem>,
    formats: Vec<FormatItem>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct MachineItem {
    machine: Machine,
    stock_faces: usize,
    floppy_extension: &'static str,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct FormatItem {
    name: &'static str,
    title: &'static str,
    /// A folder has none.
    extension: Option<&'static str>,
}

impl Menu {
    pub fn new() -> Self {
        let machines = [Machine::Atari, Machine::RiscOs].map(|machine| MachineItem {
            machine,
            stock_faces: transfer::stock_faces(machine.guest()),
            floppy_extension: machine.floppy_extension(),
        });
        let formats = Format::all().filter(|format| format.is_written()).map(|format| FormatItem {
            name: format.name(),
            title: format.title(),
            extension: format.extension(),
        });
        Self {
            version: env!("CARGO_PKG_VERSION"),
            machines: machines.into(),
            formats: formats.collect(),
        }
    }
}

#[derive(Debug, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Choices {
    /// Its number among those that were found.
    pub scene: usize,
    part: Option<String>,
    picture: Option<String>,
    up: Option<Axis>,
    clip: Option<String>,
    seconds: f32,
    pub machine: Machine,
    /// `None` keeps them all.
    pub faces: Option<usize>,
    colours: Option<usize>,
}

#[derive(Clone, Copy, Debug, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
enum Axis {
    Y,
    Z,
}

impl Choices {
    /// Options that give the model all its faces and colours.
    pub fn whole(&self) -> Options {
        let mut options = Options::default();
        options.object.clone_from(&self.part);
        options.texture = self.picture.as_ref().map(PathBuf::from);
        options.pose = self.clip.as_ref().map(|clip| Pose::new(clip, self.seconds));
        options.up = match self.up {
            None => Up::Usual,
            Some(Axis::Y) => Up::Y,
            Some(Axis::Z) => Up::Z,
        };
        options
    }

    pub fn simplified(&self) -> Options {
        let mut options = self.whole();
        options.faces = self.faces;
        options.colours = self.colours;
        options
    }
}

/// A picture to draw.
#[derive(Debug, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Sight {
    /// Whether it is of what the machine gets, not of the original.
    pub is_fitted: bool,
    pub azimuth: f32,
    pub elevation: f32,
    pub width: u32,
    pub height: u32,
}

/// What was written, and what the page did unasked to that end.
pub struct Written<T> {
    pub value: T,
    pub note: Option<Message>,
}

/// The page has no control for size. So where a model is too large for a format's numbers, `write`
/// is run again with the size that the library advises.
pub fn at_a_size_that_fits<T>(
    mut options: Options,
    warnings: &mut Warnings,
    write: impl Fn(&Options, &mut Warnings) -> Result<T>,
) -> Result<Written<T>> {
    let before = warnings.clone();
    let error = match write(&options, warnings) {
        Ok(value) => return Ok(Written { value, note: None }),
        Err(error) => error,
    };
    for remedy in error.remedies() {
        if let Remedy::Fit(size) = *remedy {
            *warnings = before;
            options.resize = Some(Resize::Fit(size as f32));
            let note = format!("it was too large for the format, so it is now {size} units long");
            return Ok(Written {
                value: write(&options, warnings)?,
                note: Some(Message::note(note)),
            });
        }
    }
    Err(error)
}
