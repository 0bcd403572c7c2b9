//! OKTAL SDM's row of the table.

use super::model::Strictness;
use super::{document, from_scene, outline, rebuild, to_scene};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Lossless, Probe};
use crate::formats::{Options, Summary};
use crate::prepare::Features;
use crate::record::Outline;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(crate) struct Sdm;

impl Codec for Sdm {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        document::is_evident(&probe.opening)
    }

    fn holds(&self) -> Features {
        Features::COLOURS
            | Features::LOOSE_POINTS
            | Features::FINISHES
            | Features::SIDES
            | Features::TEXTURES
            | Features::PICTURE_WRAP
            | Features::UNLIT
            | Features::UVS
            | Features::NORMALS
            | Features::VERTEX_COLOURS
            | Features::LINES
            | Features::HIERARCHY
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let reading = to_scene::read(source, options.detail, Strictness::Lenient, warnings)?;
        Ok(reading.into_scene(warnings))
    }

    fn write(
        &self,
        scene: &Scene,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        from_scene::write(scene, options.keywords, output, warnings);
        Ok(())
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let reading = to_scene::read(source, options.detail, Strictness::Lenient, warnings)?;
        reading.scene.check()?;
        Ok(reading.summary())
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }
}

impl Lossless for Sdm {
    fn rebuild(
        &self,
        source: &Source,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        to_scene::read(source, None, Strictness::Lenient, warnings)?.scene.check()?;
        rebuild::rebuild(source, options.keywords, output, warnings)
    }

    fn rebuilds_exactly(&self, source: &Source) -> bool {
        rebuild::is_exact(source)
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        to_scene::read(source, None, Strictness::Strict, warnings)?.scene.check()
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline::outline(source, outline)
    }
}
