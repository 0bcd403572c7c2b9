//! PLY's row of the table.

use super::body::{Binary, Layout, Text};
use super::header::{self, Form, Header};
use super::model::Model;
use super::to_scene;
use crate::files::Source;
use crate::formats::Options;
use crate::formats::codec::{Codec, Probe};
use crate::scene::{Scene, Vec3, distant_centre};
use crate::text;
use crate::{Result, Warnings};

pub(crate) struct Ply;

impl Codec for Ply {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        header::form_of(&probe.opening).is_some()
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let mut model = read_model(source.bytes(), Vec3::ZERO, warnings)?;
        if let Some(origin) = distant_centre(model.mesh.positions.iter().copied()) {
            model = read_model(source.bytes(), origin, warnings)?;
        }
        to_scene::build(model, source, warnings)
    }
}

/// The model, with its points counted from `origin`.
fn read_model(bytes: &[u8], origin: Vec3, warnings: &mut Warnings) -> Result<Model> {
    match header::form_of(&Probe::new(bytes).opening) {
        Some(Form::Binary { is_big_endian }) => {
            let start = header::binary_length(bytes)?;
            let header = Header::parse(&text::decode(&bytes[..start])?.0, warnings)?;
            Model::read(&header, Binary::new(bytes, start, is_big_endian), origin, warnings)
        }
        Some(Form::Text) | None => read_text(&text::decode(bytes)?.0, origin, warnings),
    }
}

/// Nearly every writer puts a row on each line, which lets a fault be found where it is. The
/// format does not demand it, so a file that fails is tried again as one stream of numbers.
fn read_text(text: &str, origin: Vec3, warnings: &mut Warnings) -> Result<Model> {
    let header = Header::parse(text, warnings)?;
    let mut read =
        |layout| Model::read(&header, Text::new(text, header.length, layout), origin, warnings);
    match read(Layout::RowPerLine) {
        Ok(model) => Ok(model),
        Err(error) => read(Layout::Stream).map_err(|_| error),
    }
}
