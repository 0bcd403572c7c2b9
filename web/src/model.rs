//! The scene in hand, and what the old machine gets of it. Both are kept ready to be drawn.

use std::collections::BTreeSet;

use sceneferry::hostfs::{DiskSize, Volume};
use sceneferry::render::{Settings, Turntable, View};
use sceneferry::scene::Scene;
use sceneferry::{Input, Options, Remedy, Result, Warnings, transfer};
use serde::Serialize;
use tsify::Tsify;

use crate::choices::{Choices, Sight, Written, at_a_size_that_fits};
use crate::download::{self, Download};
use crate::message::{Message, not_ready};

#[derive(Debug)]
pub struct Model {
    input: Input,
    triangles: usize,
    original: Turntable,
    fitted: Option<Turntable>,
    floppy: Option<Download>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Facts {
    name: String,
    format: &'static str,
    triangles: usize,
    parts: Vec<String>,
    clips: Vec<Clip>,
    /// Whether it has UVs and no picture.
    takes_picture: bool,
    /// Those that the library thinks may be its own.
    likely_pictures: Vec<String>,
}

#[derive(Debug, Serialize, Tsify)]
struct Clip {
    name: String,
    seconds: f32,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Fitting {
    triangles: usize,
    colours: usize,
    /// `None` if there is no floppy.
    room: Option<Room>,
    /// Why there is none, or what was done to make it.
    note: Option<Message>,
}

/// In bytes.
#[derive(Debug, Serialize, Tsify)]
struct Room {
    free: usize,
    total: usize,
}

impl Model {
    pub fn read(input: Input, choices: &Choices, warnings: &mut Warnings) -> Result<(Self, Facts)> {
        let scene = input.scene(&choices.whole(), warnings)?;
        let triangles = scene.triangles_shown();
        let takes_picture =
            scene.textures.is_empty() && scene.meshes.iter().any(|mesh| !mesh.uvs.is_absent());
        let original = Turntable::new(&scene, warnings)?;
        drop(scene);

        let summary = input.summary(&Options::default(), &mut Warnings::new())?;
        let clips = summary.clips.into_iter();
        let mut likely_pictures = Vec::new();
        for remedy in warnings.iter().flat_map(|warning| warning.remedies()) {
            if let Remedy::GivePicture(path) = remedy {
                likely_pictures.push(path.display().to_string());
            }
        }
        let facts = Facts {
            name: transfer::scene_name(&input),
            format: input.format().title(),
            triangles,
            parts: summary.objects,
            clips: clips.map(|clip| Clip { name: clip.name, seconds: clip.seconds }).collect(),
            takes_picture,
            likely_pictures,
        };
        Ok((Self { input, triangles, original, fitted: None, floppy: None }, facts))
    }

    /// What is drawn and counted is read back from the files that the machine gets.
    pub fn fit(&mut self, choices: &Choices, warnings: &mut Warnings) -> Result<Fitting> {
        (self.fitted, self.floppy) = (None, None);
        let (result, room, note) = match self.make_floppy(choices, warnings) {
            Ok(Written { value: floppy, note }) => {
                let volume = Volume::from_bytes(floppy.name.as_ref(), floppy.bytes.clone())?;
                let total = floppy.bytes.len();
                let room = volume.free_bytes().map(|free| Room { free, total });
                let files = [(&floppy.name, &floppy.bytes[..])];
                let result = Input::from_memory(&floppy.name, files, None)?;
                self.floppy = Some(floppy);
                (result, room, note)
            }
            // A shared folder takes what no floppy holds.
            Err(error) => (self.injected(choices, warnings)?, None, Some(Message::from(&error))),
        };
        let scene = result.scene(&Options::default(), &mut Warnings::new())?;
        self.fitted = Some(Turntable::new(&scene, &mut Warnings::new())?);
        Ok(Fitting { triangles: scene.triangles_shown(), colours: colours_in(&scene), room, note })
    }

    fn make_floppy(&self, choices: &Choices, warnings: &mut Warnings) -> Result<Written<Download>> {
        let machine = choices.machine;
        let name = format!("{}.{}", transfer::scene_name(&self.input), machine.floppy_extension());
        let mut options = choices.simplified();
        // To a floppy, no number means a stock machine's, or fewer if those do not fit.
        options.faces = match choices.faces {
            Some(faces) if faces == transfer::stock_faces(machine.guest()) => None,
            faces => faces.or(Some(self.triangles.max(1))),
        };
        at_a_size_that_fits(options, warnings, |options, warnings| {
            let image =
                transfer::boot_floppy_of(&name, DiskSize::Double, &self.input, options, warnings)?;
            Ok(Download::new(name.clone(), image))
        })
    }

    fn injected(&self, choices: &Choices, warnings: &mut Warnings) -> Result<Input> {
        let output = download::injected(&self.input, choices, warnings)?.value;
        let (last, _) = output.files().last().ok_or_else(not_ready)?;
        Input::from_memory(last.iter().next().unwrap_or_default(), output.files(), None)
    }

    pub fn floppy(&self) -> Result<Download> {
        self.floppy.clone().ok_or_else(not_ready)
    }

    /// Red, green, blue and opacity for each pixel.
    pub fn draw(&self, sight: &Sight) -> Result<Vec<u8>> {
        let turntable = if sight.is_fitted { self.fitted.as_ref() } else { Some(&self.original) };
        let mut settings = Settings::default();
        (settings.width, settings.height) = (sight.width, sight.height);
        settings.view = View::Orbit { azimuth: sight.azimuth, elevation: sight.elevation };
        let pixels = turntable.ok_or_else(not_ready)?.pixels(&settings)?;
        let opaque = pixels.as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, 255]);
        Ok(opaque.collect::<Vec<_>>().into_flattened())
    }
}

fn colours_in(scene: &Scene) -> usize {
    let mut colours = BTreeSet::new();
    for (_, mesh) in scene.visible_meshes() {
        for face in mesh.faces() {
            let colour = face.material.map(|material| scene.materials[material].colour);
            colours.insert(colour.map(|colour| colour.to_array().map(f32::to_bits)));
        }
    }
    colours.len()
}
