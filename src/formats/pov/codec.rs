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

    fn draws_backs(&self) -> bool {
        true
    }

    fn holds(&self) -> Features {
        use Features as F;
        let surfaces = F::COLOURS | F::FINISHES | F::TEXTURES | F::UVS | F::NORMALS;
        let pictures = F::GLOW_PICTURES | F::BUMP_PICTURES | F::PICTURE_ALPHA | F::PICTURE_WRAP;
        let optics = F::LIGHTS | F::CAMERAS | F::BACKGROUND | F::FOG | F::FOG_START;
        surfaces | pictures | optics | F::PATCHES | F::SPHERES | F::UNLIT | F::SHADOW_FLAGS
    }

    /// POV-Ray has textures for each corner, unions within unions, splines and a clock.
    fn leaves_unwritten(&self) -> Features {
        use Features as F;
        F::VERTEX_COLOURS | F::HIERARCHY | F::CURVES | F::ANIMATIONS | F::HIDDEN | F::LOOSE_POINTS
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let text = from_scene::text(scene, output, warnings)?;
        output.set_main(text);
        Ok(())
    }
}
