//! The rows of the table for glTF and GLB, which differ only in their container.

use super::file::File;
use super::{container, from_scene, to_scene};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Probe};
use crate::formats::{Options, Summary};
use crate::prepare::Features;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(crate) enum Gltf {
    Binary,
    Text,
}

impl Codec for Gltf {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        match self {
            Self::Binary => container::is_binary(probe.bytes),
            Self::Text => container::opens_like_text(&probe.opening),
        }
    }

    fn holds(&self) -> Features {
        let curved = Features::PATCHES | Features::SPHERES | Features::CURVES;
        // The background and fog go into `extras`, and the writer says so.
        Features::all() - curved
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        to_scene::convert(&File::open(source, &options.allowed_folders)?, warnings)
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let file = File::open(source, &options.allowed_folders)?;
        let scene = to_scene::convert(&file, warnings)?;
        scene.check()?;
        let mut summary = Summary { points: file.stored_points(), ..Summary::of(&scene) };
        if let Some(generator) = &file.root.asset.generator {
            summary.detail("generator", generator);
        }
        if let Some(copyright) = &file.root.asset.copyright {
            summary.detail("copyright", copyright);
        }
        Ok(summary)
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let document = from_scene::convert(scene, warnings);
        output.set_main(match self {
            Self::Binary => document.into_binary()?,
            Self::Text => document.into_text()?,
        });
        Ok(())
    }
}
