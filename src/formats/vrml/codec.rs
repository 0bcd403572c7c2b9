//! VRML's row of the table.

use super::syntax::Tree;
use super::{from_scene, gzip, to_scene};
use crate::files::{Output, Source};
use crate::formats::Options;
use crate::formats::codec::{Codec, Probe};
use crate::prepare::Features;
use crate::scene::Scene;
use crate::text;
use crate::{Result, Warnings};

pub(crate) struct Vrml;

impl Codec for Vrml {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        let is_vrml = |text: &str| text.trim_start().starts_with("#VRML V");
        is_vrml(&probe.opening) || is_vrml(&text::opening(&gzip::opening(probe.bytes), 256))
    }

    fn holds(&self) -> Features {
        let lacks = Features::PATCHES | Features::CURVES | Features::FOG | Features::LOOSE_POINTS;
        Features::all() - lacks - Features::SKINS - Features::MORPHS - Features::ANIMATIONS
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let bytes = gzip::unpack(source.bytes())?;
        let (mut text, _) = text::decode(&bytes)?;
        // Text copied from a web page is indented with no-break spaces.
        if text.contains("\u{a0}") {
            text = text.replace('\u{a0}', " ").into();
        }
        to_scene::read(&Tree::parse(&text, warnings)?, source, warnings)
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
}
