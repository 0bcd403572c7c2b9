//! Fits a scene to a target. Nothing here knows a format, only what a [`Target`] holds.
//!
//! [`arrange`] turns and scales. [`fit_to`] then finds the colour that covers each face (`paint`),
//! warns of what is lost (`losses`), cuts faces or takes them away (`remesh`), and turns their colours
//! into a few materials (`bake`, `palette`).

mod arrange;
mod bake;
mod grid;
mod losses;
mod paint;
mod palette;
mod pictures;
mod plan;
mod remesh;
mod scatter;
mod sides;
mod target;

use std::borrow::Cow;

pub use arrange::{Resize, Up};
pub(crate) use arrange::{arrange, stood_up};
pub(crate) use grid::suit_coordinates;
pub(crate) use losses::warn_of_respelling;
pub(crate) use pictures::settle_pictures_outside;
pub(crate) use target::{Budget, Features, Grid, Target};

use self::paint::{Coats, Paint};
use self::plan::{FINE, Plan};
use crate::scene::{Attribute, Scene};
use crate::{Error, Result, Warnings};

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
    settle_pictures_outside(&mut scene, target.holds, warnings)?;
    let plan = Plan::new(&scene, target, budget);
    if plan.baked.pictures {
        pictures::turn_glow_into_colour(&mut scene);
    }
    let paint = Paint::new(&scene, plan.pictures_to_decode(&scene), warnings)?;
    losses::warn_of_losses(&scene, plan, warnings);

    if !plan.keeps(Features::MORPHS) && scene.has_morphs() {
        scene.to_mut().apply_morphs();
    }
    if target.draws_backs || plan.most_triangles.is_some() && !plan.keeps(Features::SIDES) {
        sides::suit_two_sides(&mut scene, plan, &paint, warnings);
    }
    let coats = remesh(&mut scene, plan, budget, &paint, warnings);
    if pictures::has_any_to_remove(&scene, plan) {
        pictures::remove(scene.to_mut(), plan, &paint);
    }
    if plan.baked.vertex_colours && scene.meshes.iter().any(|mesh| !mesh.colours.is_absent()) {
        for mesh in &mut scene.to_mut().meshes {
            mesh.colours = Attribute::Absent;
        }
    }
    if plan.keeps(Features::COLOURS) {
        bake::bake(&mut scene, &coats, target, budget);
    }
    Ok(scene)
}

/// Cuts faces along their pictures, or simplifies, or does neither. Returns the coats of the faces.
fn remesh(
    scene: &mut Cow<'_, Scene>,
    plan: Plan<'_>,
    budget: Budget,
    paint: &Paint,
    warnings: &mut Warnings,
) -> Coats {
    if let Some(most) = plan.most_triangles {
        return simplify(scene, most, plan, paint, warnings);
    }
    if let Some(most) = plan.most_after_cutting(scene, budget) {
        let cutting = remesh::cut_along_pictures(scene, most, plan, paint);
        // The model's own triangles are then better spent on its pictures, if that loses nothing else.
        if cutting.is_cramped
            && budget.faces.is_some()
            && losses::simplifying_is_harmless(scene, plan)
        {
            return simplify(scene, most, plan, paint, warnings);
        }
        if let Some(cut) = cutting.scene {
            *scene = Cow::Owned(cut);
            return paint.coats(scene, plan.baked);
        }
    }
    losses::warn_of_filled_holes(scene, plan, paint, warnings);
    paint.coats(scene, plan.baked)
}

fn simplify(
    scene: &mut Cow<'_, Scene>,
    most: usize,
    plan: Plan<'_>,
    paint: &Paint,
    warnings: &mut Warnings,
) -> Coats {
    if !plan.baked.pictures || most >= FINE {
        losses::warn_of_filled_holes(scene, plan, paint, warnings);
    }
    // Simplifying works in the scene's own space, where a distant model has few digits left.
    let distant_centre = scene.distant_centre();
    if let Some(centre) = distant_centre {
        scene.to_mut().translate(-centre);
    }
    let (mut simpler, coats) = remesh::simplify(scene, most, plan, paint, warnings);
    if let Some(centre) = distant_centre {
        simpler.translate(centre);
    }
    *scene = Cow::Owned(simpler);
    coats
}
