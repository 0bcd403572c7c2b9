//! Fits a scene to a target. Nothing here knows a format, only what a [`Target`] holds.
//!
//! [`arrange`] turns and scales. [`fit_to`] then finds the colour that covers each face (`paint`),
//! takes triangles away (`simplify`), turns the faces' colours into a few materials (`bake`,
//! `palette`), and warns of what is lost (`losses`).

mod arrange;
mod bake;
mod grid;
mod losses;
mod paint;
mod palette;
mod pictures;
mod plan;
mod scatter;
mod simplify;
mod target;

use std::borrow::Cow;

pub use arrange::{Resize, Up};
pub(crate) use arrange::{arrange, stood_up};
pub(crate) use grid::suit_coordinates;
pub(crate) use losses::warn_of_respelling;
pub(crate) use pictures::settle_pictures_outside;
pub(crate) use target::{Budget, Features, Grid, Target};

use self::paint::Paint;
use self::plan::Plan;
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
    losses::warn_of_losses(&scene, plan, &paint, warnings);

    if !plan.keeps(Features::MORPHS) && scene.has_morphs() {
        scene.to_mut().apply_morphs();
    }
    let mut coats = paint.coats(&scene, plan.baked);
    if let Some(most) = plan.most_triangles {
        // Simplifying works in the scene's own space, where a distant model has few digits left.
        let distant_centre = scene.distant_centre();
        if let Some(centre) = distant_centre {
            scene.to_mut().translate(-centre);
        }
        let (mut simpler, its_coats) =
            simplify::simplify(&scene, most, plan, &paint, &coats, warnings);
        if let Some(centre) = distant_centre {
            simpler.translate(centre);
        }
        scene = Cow::Owned(simpler);
        coats = its_coats;
    }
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
