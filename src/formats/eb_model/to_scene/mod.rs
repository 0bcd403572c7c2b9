//! From EB_MODEL to the scene.

mod blob;
mod material;
mod objects;
mod optics;
mod shapes;
mod uvs;

use rustc_hash::FxHashSet;

use super::model::Model;
use crate::files::Source;
use crate::formats::Options;
use crate::scene::Scene;
use crate::{Result, WarningKind, Warnings};

/// The scene that `model` shows. Its pictures are looked for beside `source`.
///
/// An object picked with [`Options::object`] comes without the camera and the lights.
pub(super) fn scene(
    model: &Model,
    source: &Source,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let mut scene = objects::read(model, source, options, warnings)?;
    let is_whole = options.object.is_none();
    if is_whole {
        warn_of_unused_records(model, warnings);
    }
    if let Some(stage) = &model.stage {
        if is_whole {
            optics::add_camera_and_lights(stage, &mut scene, warnings);
        }
        optics::add_atmosphere(&stage.atmosphere, &mut scene, warnings);
    }
    Ok(scene)
}

fn warn_of_unused_records(model: &Model, warnings: &mut Warnings) {
    let used: FxHashSet<usize> = model.slots().filter_map(|slot| slot.object.record()).collect();
    let mut unused = 0;
    for (index, record) in model.records.iter().enumerate() {
        if !used.contains(&index) && !record.faces.is_empty() {
            unused += 1;
        }
    }
    let fate = "left out as unused by any object";
    warnings.warn_of(WarningKind::Structure, unused, "EBO record", fate);
}
