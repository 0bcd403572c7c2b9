//! POV-Ray's row of the table.

use super::from_scene;
use crate::files::Output;
use crate::formats::Options;
use crate::formats::codec::{Codec, Probe};
use crate::prepare::Features;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(crate) struct Pov;

impl Codec for Pov {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }

    fn holds(&self) -> Features {
        use Features as F;
        let surfaces = F::COLOURS | F::FINISHES | F::TEXTURES | F::UVS | F::NORMALS;
        surfaces | F::PATCHES | F::SPHERES | F::LIGHTS | F::CAMERAS | F::BACKGROUND | F::FOG
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        from_scene::text(scene, output, warnings).map(|text| output.set_main(text))
    }
}
