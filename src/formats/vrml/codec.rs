//! VRML's row of the table.

use super::from_scene;
use crate::formats::common::{Codec, Options, Output, Probe};
use crate::scene::{Features, Scene};
use crate::{Result, Warnings};

pub(crate) struct Vrml;

impl Codec for Vrml {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        probe.opening.trim_start().starts_with("#VRML")
    }

    fn holds(&self) -> Features {
        let lacks = Features::PATCHES | Features::CURVES | Features::FOG;
        Features::all() - lacks - Features::SKINS - Features::MORPHS - Features::ANIMATIONS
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
