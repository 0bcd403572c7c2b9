//! `Cube`, `Sphere`, `Cone` and `Cylinder`.

use super::materials::{Entry, Materials};
use super::state::{Per, Shape};
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::shapes::{self, Drum, Solid};
use crate::formats::vrml::v1::schema::Kind;
use crate::formats::vrml::v1::tree::Tree;
use crate::scene::{Mesh, Sphere};

pub(super) enum Made {
    Mesh(Box<Mesh>),
    Sphere(Sphere),
}

/// The most corners that a shape of this kind becomes.
pub(super) fn corners(kind: Kind) -> usize {
    match kind {
        Kind::Cube => shapes::CUBOID_CORNERS,
        Kind::Sphere => shapes::GLOBE_CORNERS,
        _ => shapes::DRUM_CORNERS,
    }
}

/// The geometry of `shape`, if it is a basic one.
pub(super) fn content(
    tree: &Tree<'_>,
    shape: &Shape,
    materials: &mut Materials<'_>,
) -> Option<Made> {
    let (node, state) = (&tree.nodes[shape.node], &shape.state);
    let is_textured = materials.picture(state).is_some();
    let by_part = state.material_binding.is_some_and(|b| matches!(b.per, Per::Part | Per::Face));
    let parts = node.words("parts");
    let has = |part| !node.has("parts") || parts.contains(&"ALL") || parts.contains(&part);
    let is_open = !parts.is_empty() && !parts.contains(&"ALL");
    let mut material =
        |part| materials.get(state, Entry::Number(if by_part { part } else { 0 }), is_open);
    let solid = match node.kind {
        Kind::Cube => {
            let size = ["width", "height", "depth"].map(|edge| node.length(edge).unwrap_or(2.0));
            Solid::cuboid(size.into(), material)
        }
        Kind::Cylinder | Kind::Cone => {
            let is_cone = node.kind == Kind::Cone;
            let radius_field = if is_cone { "bottomRadius" } else { "radius" };
            let drum = Drum {
                is_cone,
                radius: node.length(radius_field).unwrap_or(1.0),
                height: node.length("height").unwrap_or(2.0),
                has_sides: has("SIDES"),
                has_top: has("TOP"),
                has_bottom: has("BOTTOM"),
            };
            Solid::drum(&drum, material)
        }
        Kind::Sphere => {
            let sphere = Sphere::new(node.length("radius").unwrap_or(1.0), material(0));
            if !is_textured {
                return Some(Made::Sphere(sphere));
            }
            Solid::globe(sphere)
        }
        _ => return None,
    };
    let picture = if is_textured { Some(state.uv_transform().unwrap_or_default()) } else { None };
    Some(Made::Mesh(Box::new(solid.finish(picture))))
}
