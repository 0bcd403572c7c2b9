//! The rows of the table for glTF and GLB, which differ only in their container.

use std::borrow::Cow;

use super::file::File;
use super::open::open;
use super::{container, from_scene, to_scene};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Probe, Route};
use crate::formats::{Format, Options, Summary};
use crate::prepare::{self, Features, Resize};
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

    /// The background, fog and shadow flags go into `extras`.
    fn holds(&self) -> Features {
        Features::all() - Features::PATCHES - Features::SPHERES - Features::CURVES
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let file = open(source)?;
        // Only the stored points and bind matrices give another pose exactly.
        if options.pose.is_some() {
            return to_scene::convert(&file, warnings);
        }
        posed_scene(&file, warnings)
    }

    fn summarise(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Summary> {
        let file = open(source)?;
        let scene = posed_scene(&file, warnings)?;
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
        match self {
            Self::Binary => output.set_main(document.into_binary(output.spool())?),
            Self::Text => output.set_main(document.into_text()?),
        }
        Ok(())
    }

    fn direct_route(&self, target: Format) -> Option<Route> {
        match target {
            Format::Glb => Some(|source, options, output, warnings| {
                Self::Binary.rewrite(source, options, output, warnings)
            }),
            Format::Gltf => Some(|source, options, output, warnings| {
                Self::Text.rewrite(source, options, output, warnings)
            }),
            _ => None,
        }
    }
}

impl Gltf {
    /// From glTF to glTF, skinned meshes keep their stored points and bind matrices. Binding them
    /// anew in their pose would slightly change how they bend where joints blend.
    fn rewrite(
        &self,
        source: &Source,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let file = open(source)?;
        let mut scene = match options.resize {
            // Only a posed mesh has the size that is to be fitted.
            Some(Resize::Fit(_)) => posed_scene(&file, warnings)?,
            _ => to_scene::convert(&file, warnings)?,
        };
        drop(file);
        scene.check()?;
        if let Some(name) = &options.object {
            scene.select(name)?;
        }
        prepare::arrange(&mut scene, options.up, options.resize)?;
        let mut scene = Cow::Owned(scene);
        prepare::settle_pictures_outside(&mut scene, self.holds(), warnings)?;
        self.write(&scene, options, output, warnings)
    }
}

fn posed_scene(file: &File<'_>, warnings: &mut Warnings) -> Result<Scene> {
    let mut scene = to_scene::convert(file, warnings)?;
    if !scene.skins.is_empty() {
        scene.check()?;
        scene.apply_skins(warnings)?;
    }
    Ok(scene)
}
