//! OBJ's row of the table.

use super::model::Model;
use super::{copy, from_scene, syntax, to_scene};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Probe, Route};
use crate::formats::{Options, Summary};
use crate::prepare::Features;
use crate::scene::Scene;
use crate::text;
use crate::{Result, Warnings};

pub(crate) struct Obj;

impl Codec for Obj {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        syntax::opens_like_obj(&probe.opening)
    }

    fn holds(&self) -> Features {
        Features::COLOURS
            | Features::LOOSE_POINTS
            | Features::FINISHES
            | Features::TEXTURES
            | Features::UVS
            | Features::NORMALS
            | Features::VERTEX_COLOURS
            | Features::LINES
            | Features::GLOW_PICTURES
            | Features::BUMP_PICTURES
            | Features::PICTURE_ALPHA
            | Features::PICTURE_WRAP
            | Features::UNLIT
            | Features::DISTANT_PLACES
    }

    /// OBJ has free-form curves and surfaces, which few programs read.
    fn leaves_unwritten(&self) -> Features {
        Features::PATCHES | Features::CURVES
    }

    fn copier(&self) -> Option<Route> {
        Some(copy::copy)
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let (text, _) = text::decode(source.bytes())?;
        to_scene::convert(Model::parse(&text, warnings)?, source, warnings)
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        from_scene::write(scene, output, warnings);
        Ok(())
    }

    fn summarise(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Summary> {
        let (text, _) = text::decode(source.bytes())?;
        let model = Model::parse(&text, warnings)?;
        let (points, faces) = (model.mesh.positions.len(), model.face_statements);
        let others = model.mesh.faces().len() - faces;
        let scene = to_scene::convert(model, source, warnings)?;
        scene.check()?;
        let mut summary = Summary { points, faces, ..Summary::of(&scene) };
        summary.count("lines and dots", others);
        Ok(summary)
    }
}
