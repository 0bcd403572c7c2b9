//! From the scene to POV-Ray.

mod material;
mod mesh;
mod objects;
mod paint;
mod stage;

use crate::files::Output;
use crate::formats::pov_text::PovText;
use crate::scene::Scene;
use crate::{Result, Warnings};

/// The text of the POV-Ray file. Its pictures are added to `output`.
pub(super) fn text(scene: &Scene, output: &mut Output, warnings: &mut Warnings) -> Result<String> {
    let mut pov = PovText::new();
    let mut shown = scene.placed();
    shown.retain(|placed| !placed.hidden);
    stage::write(&mut pov, scene, &shown, warnings);
    material::declare_all(&mut pov, scene, output, warnings);
    objects::write(&mut pov, scene, &shown)?;
    pov.finish()
}
