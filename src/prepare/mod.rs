//! Fits a scene to a target. Nothing here knows a format, only what a [`Target`] holds.
//!
//! [`arrange`] turns and scales. [`fit_to`] then finds the colour that covers each face (`paint`),
//! takes triangles away (`simplify`), turns the faces' colours into a few materials (`bake`,
//! `palette`), and warns of what is lost (`losses`).

mod arrange;
mod bake;
mod losses;
mod paint;
mod palette;
mod scatter;
mod simplify;
mod target;

use std::borrow::Cow;

pub(crate) use arrange::arrange;
pub use arrange::{Resize, Up};
pub(crate) use simplify::triangle_count;
pub(crate) use target::{Features, Target};

use self::paint::{Layers, Paint};
use crate::scene::{Alpha, Attribute, Scene};
use crate::{Error, Result, Warnings};

/// The most that the user allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(crate) faces: Option<usize>,
    pub(crate) colours: Option<usize>,
}

/// A checked scene as `target` is to get it, with a warning for what it will lose.
/// A scene that needs no change is not copied.
pub(crate) fn fit_to<'a>(
    mut scene: Cow<'a, Scene>,
    target: &Target,
    budget: Budget,
    warnings: &mut Warnings,
) -> Result<Cow<'a, Scene>> {
    if budget.faces == Some(0) || budget.colours == Some(0) {
        return Err(Error::invalid("the number of faces or colours must be at least 1"));
    }
    let holds = target.holds;
    let most_faces = budget.faces.filter(|&most| simplify::is_needed(&scene, most));
    let has_colours = holds.contains(Features::COLOURS);
    // A picture has any number of colours, so a stated number can be kept only by baking.
    let must_bake = |feature| has_colours && (budget.colours.is_some() || !holds.contains(feature));
    let baked = Layers {
        pictures: must_bake(Features::TEXTURES),
        vertex_colours: must_bake(Features::VERTEX_COLOURS),
    };
    let keeps_pictures = holds.contains(Features::TEXTURES) && !baked.pictures;
    let keeps_glow = keeps_pictures && holds.contains(Features::GLOW_PICTURES);
    let keeps_bumps = keeps_pictures && holds.contains(Features::BUMP_PICTURES);

    let mut wanted = Vec::new();
    for material in &scene.materials {
        if baked.pictures || (has_colours && most_faces.is_some()) {
            wanted.extend(material.texture);
        }
        if has_colours && !keeps_glow {
            wanted.extend(material.emissive_texture);
        }
    }
    let paint = Paint::new(&scene, wanted, warnings);
    let fitting = losses::Fitting { target, baked, is_simplified: most_faces.is_some() };
    losses::warn_of_losses(&scene, fitting, &paint, warnings);

    let keeps_morphs = holds.contains(Features::MORPHS) && most_faces.is_none();
    if !keeps_morphs && scene.is_morphed() {
        scene.to_mut().apply_morphs();
    }
    let mut coats = paint.coats(&scene, baked);
    if let Some(most_triangles) = most_faces {
        let job = simplify::Job { most_triangles, paint: &paint, baked, coats: &coats, holds };
        let (simpler, its_coats) = simplify::simplify(&scene, &job, warnings);
        scene = Cow::Owned(simpler);
        coats = its_coats;
    }

    let is_kept = [keeps_pictures, keeps_glow, keeps_bumps];
    let uses_another = |kind: usize| {
        !is_kept[kind] && scene.materials.iter().any(|material| material.pictures()[kind].is_some())
    };
    if (0..3).any(uses_another) || (!keeps_pictures && !scene.textures.is_empty()) {
        remove_pictures(scene.to_mut(), is_kept, &paint);
    }
    if baked.vertex_colours && scene.meshes.iter().any(|mesh| !mesh.colours.is_absent()) {
        for mesh in &mut scene.to_mut().meshes {
            mesh.colours = Attribute::Absent;
        }
    }
    if has_colours {
        let most = budget.colours.or(target.baked_colours);
        bake::bake(&mut scene, &coats, most, budget.colours.is_some());
    }
    Ok(scene)
}

/// Removes the pictures for colour, glow and bumps, unless that kind `is_kept`.
fn remove_pictures(scene: &mut Scene, is_kept: [bool; 3], paint: &Paint) {
    let [keeps_colour, keeps_glow, keeps_bumps] = is_kept;
    for material in &mut scene.materials {
        if !keeps_colour {
            material.texture = None;
            material.alpha = Alpha::Ignored;
        }
        if !keeps_glow && let Some(picture) = material.emissive_texture.take() {
            // Such a picture is mostly black, so the factor alone would light the whole surface.
            material.emissive *= paint.mean_of(picture).unwrap_or_default().truncate();
        }
        if !keeps_bumps {
            material.bump_texture = None;
        }
    }
    scene.drop_unused_textures();
}
