//! What becomes of the pictures that a target does not get.

use std::borrow::Cow;
use std::path::Path;

use glam::Vec3;

use super::paint::Paint;
use super::plan::Plan;
use super::target::Features;
use crate::files::lies_outside;
use crate::scene::{Alpha, Material, Scene};
use crate::{Result, Warnings};

/// Refuses a scene if a target that `holds` these features needs a picture from where the scene
/// may not reach. Any other such picture is dropped.
pub(crate) fn settle_pictures_outside(
    scene: &mut Cow<'_, Scene>,
    holds: Features,
    warnings: &mut Warnings,
) -> Result<()> {
    if !scene.has_pictures_outside() {
        return Ok(());
    }
    let scene = scene.to_mut();
    let mut shown = Vec::new();
    for placed in scene.placed() {
        if (!placed.hidden || holds.contains(Features::HIDDEN))
            && let Some(mesh) = scene.mesh_of(placed.node)
        {
            shown.extend(mesh.runs().filter_map(|run| run.material));
        }
    }
    let mut needed = Vec::new();
    for material in shown.into_iter().map(|index| &scene.materials[index]) {
        if holds.contains(Features::COLOURS) {
            needed.extend(material.texture.into_iter().chain(material.emissive_texture));
        }
        if holds.contains(Features::BUMP_PICTURES) {
            needed.extend(material.bump_texture);
        }
    }
    needed.retain(|&index| scene.textures[index].outside.is_some());
    if let Some(&first) = needed.first() {
        let mut folders: Vec<&Path> =
            needed.iter().filter_map(|&index| scene.textures[index].outside.as_deref()).collect();
        folders.sort();
        folders.dedup();
        return Err(lies_outside(&scene.textures[first].name, &folders));
    }
    let mut dropped = Warnings::new();
    scene.drop_pictures_outside(&mut dropped);
    if holds.contains(Features::TEXTURES) {
        warnings.append(dropped);
    }
    Ok(())
}

/// Exporters make a surface show its picture in any light by making that picture its glow. Baking
/// would leave it black or washed out, so it becomes an unlit surface of that picture.
pub(super) fn turn_glow_into_colour(scene: &mut Cow<'_, Scene>) {
    if !scene.materials.iter().any(is_coloured_by_glow) {
        return;
    }
    for material in &mut scene.to_mut().materials {
        if !is_coloured_by_glow(material) {
            continue;
        }
        // The alpha mode belongs to the picture that is being replaced.
        if material.texture != material.emissive_texture {
            material.alpha = Alpha::Ignored;
        }
        material.texture = material.emissive_texture.take();
        material.colour = material.colour.max(material.emissive).min(Vec3::ONE);
        material.emissive = Vec3::ZERO;
        material.unlit = true;
    }
}

fn is_coloured_by_glow(material: &Material) -> bool {
    let has_glow_picture =
        material.emissive_texture.is_some() && material.emissive.max_element() > 0.0;
    let is_black = material.colour.max_element() < 0.05;
    has_glow_picture && (is_black || material.texture == material.emissive_texture)
}

pub(super) fn has_any_to_remove(scene: &Scene, plan: Plan<'_>) -> bool {
    if !plan.keeps(Features::TEXTURES) {
        return !scene.textures.is_empty();
    }
    let loses_one = |material: &Material| {
        (material.emissive_texture.is_some() && !plan.keeps(Features::GLOW_PICTURES))
            || (material.bump_texture.is_some() && !plan.keeps(Features::BUMP_PICTURES))
    };
    scene.materials.iter().any(loses_one)
}

pub(super) fn remove(scene: &mut Scene, plan: Plan<'_>, paint: &Paint) {
    for material in &mut scene.materials {
        if !plan.keeps(Features::TEXTURES) {
            material.texture = None;
            material.alpha = Alpha::Ignored;
        }
        if !plan.keeps(Features::GLOW_PICTURES)
            && let Some(picture) = material.emissive_texture.take()
        {
            // Such a picture is mostly black, so the factor alone would light the whole surface.
            material.emissive *= paint.mean_of(picture).unwrap_or_default().truncate();
        }
        if !plan.keeps(Features::BUMP_PICTURES) {
            material.bump_texture = None;
        }
    }
    scene.drop_unused_textures();
}
