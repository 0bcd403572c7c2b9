//! The rows of the table for glTF and GLB, which differ only in their container.

use super::{container, from_scene};
use crate::formats::common::{Codec, Options, Output, Probe};
use crate::scene::{Features, Scene};
use crate::{Result, Warnings};

const HOLDS: Features = Features::all()
    .difference(Features::PATCHES)
    .difference(Features::SPHERES)
    .difference(Features::CURVES)
    .difference(Features::BACKGROUND)
    .difference(Features::FOG);

pub(crate) struct Glb;

impl Codec for Glb {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        container::is_binary(probe.bytes)
    }

    fn holds(&self) -> Features {
        HOLDS
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (root, buffer) = from_scene::convert(scene, warnings);
        container::to_binary(&root, buffer).map(|bytes| output.set_main(bytes))
    }
}

pub(crate) struct Gltf;

impl Codec for Gltf {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        container::opens_like_text(&probe.opening)
    }

    fn holds(&self) -> Features {
        HOLDS
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (root, buffer) = from_scene::convert(scene, warnings);
        container::to_text(root, &buffer).map(|bytes| output.set_main(bytes))
    }
}
