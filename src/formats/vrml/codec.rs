//! VRML's row of the table.

use super::file::{self, Version};
use super::{from_scene, v1, v97};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Probe};
use crate::formats::{Options, Summary};
use crate::prepare::Features;
use crate::scene::Scene;
use crate::{Result, WarningKind, Warnings, text};

pub(crate) struct Vrml;

/// The version that the first line names, inside gzip or not.
fn stated_version(probe: &Probe<'_>) -> Option<Version> {
    let stated = |text: &str| file::stated_version(text).ok().flatten();
    stated(&probe.opening)
        .or_else(|| stated(&text::opening(&file::packed_opening(probe.bytes), 256)))
}

impl Codec for Vrml {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        stated_version(probe).is_some()
    }

    fn holds(&self) -> Features {
        let surfaces = Features::COLOURS | Features::FINISHES | Features::VERTEX_COLOURS;
        let pictures = Features::TEXTURES | Features::PICTURE_ALPHA | Features::PICTURE_WRAP;
        let geometry = Features::UVS
            | Features::NORMALS
            | Features::LINES
            | Features::SPHERES
            | Features::SIDES;
        let optics = Features::LIGHTS | Features::CAMERAS | Features::BACKGROUND;
        surfaces
            | pictures
            | geometry
            | optics
            | Features::HIDDEN
            | Features::HIERARCHY
            | Features::DISTANT_PLACES
    }

    /// A material with no diffuse colour is unlit, but only since the last revision of 1.0.
    fn leaves_unwritten(&self) -> Features {
        Features::UNLIT | Features::LOOSE_POINTS
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let text = file::text_of(source.bytes())?;
        let stated = file::stated_version(&text)?;
        let version = stated.unwrap_or_else(|| file::guess_version(&text));
        let scene = match version {
            Version::V1 => v1::read(&text, stated.is_some(), source, warnings)?,
            Version::V97 => v97::read(&text, source, warnings)?,
        };
        if stated.is_none() {
            let header = version.header();
            let problem = format!("the first line is not \"{header}\": read as if it were");
            warnings.warn(WarningKind::Blemish, problem);
        }
        Ok(scene)
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let scene = self.read(source, options, warnings)?;
        scene.check()?;
        let mut summary = Summary::of(&scene);
        match stated_version(&Probe::new(source.bytes())) {
            Some(Version::V1) => summary.detail("version", "1.0"),
            Some(Version::V97) => summary.detail("version", "2.0 (VRML97)"),
            None => {}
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
        from_scene::write(scene, output, warnings)
    }
}
