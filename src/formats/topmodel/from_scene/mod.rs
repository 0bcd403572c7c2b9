//! A scene as areas that Gemini can draw.
//!
//! The geometry's points come first, then the lights, then the groups.

mod builder;
mod curved;
mod groups;
mod lights;
mod meshes;
mod palette;

use self::builder::{Builder, Owner, naming_node};
use self::groups::{Groups, union};
use self::palette::Palette;
use super::assumptions::DEFAULT_BASE;
use super::document::{PointsEnd, write_terminator};
use super::resize::warn_if_tiny;
use super::saved::Saved;
use crate::files::Output;
use crate::formats::Options;
use crate::scene::{Bounds, Content, Placed, Scene};
use crate::{Result, Warnings};

pub(super) fn write(
    scene: &Scene,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let base = options.base.unwrap_or(DEFAULT_BASE);
    let mut builder = Builder::new(base, Palette::of(scene, warnings), output.spool());
    let mut groups = Groups::default();
    let mut whole = None;
    let nodes = scene.placed();
    for placed in &nodes {
        if matches!(placed.node.content, Content::Empty | Content::Light(_) | Content::Camera(_)) {
            continue;
        }
        let owner = Owner { group: groups.join(scene, placed), is_hidden: placed.hidden };
        let added = add_geometry(&mut builder, scene, placed, owner);
        let bounds = added.map_err(|error| naming_node(error, placed))?;
        groups.grow(owner.group, bounds);
        whole = union(whole, bounds);
    }
    builder.lights(&nodes, warnings)?;
    groups.write(&mut builder.points, warnings)?;
    builder.losses.report(warnings);
    if let Some(bounds) = whole {
        warn_if_tiny(bounds.size().max_element(), warnings);
    }

    let Builder { mut points, mut primitives, palette, .. } = builder;
    PointsEnd::default().write(&mut points);
    write_terminator(&[], primitives.tail());
    let (points, primitives) = (output.spool().finish_with(points)?, primitives.finish()?);
    let mut saved = Saved { colours: Some(palette.into_list()), ..Saved::new(base) };
    saved.move_to(base, points.len(), primitives.len())?;
    saved.write((points, primitives), output)
}

/// Adds a node's geometry, and gives the box round its points.
fn add_geometry(
    builder: &mut Builder,
    scene: &Scene,
    placed: &Placed<'_>,
    owner: Owner,
) -> Result<Option<Bounds>> {
    match &placed.node.content {
        Content::Patch(patch) => return builder.patch(patch, placed.world, owner),
        Content::Curve(curve) => return builder.curve(curve, placed.world, owner),
        Content::Sphere(sphere) => match curved::uniform_scale(placed.world) {
            Some(scale) => return builder.sphere(sphere, placed.world, scale, owner),
            None => builder.losses.stretched_spheres += 1,
        },
        _ => {}
    }
    let Some(mesh) = scene.world_mesh(placed) else { return Ok(None) };
    builder.mesh(&mesh.with_sides_at_most(4), owner)?;
    Ok(Bounds::of(mesh.positions.iter().copied()))
}
