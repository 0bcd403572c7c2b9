//! A projected picture as UVs.

use std::collections::BTreeMap;
use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use crate::formats::bdy::assumptions::flat_uv;
use crate::formats::bdy::layout::PixmapFlags;
use crate::scene::{Attribute, Bounds, Face, Mesh};

/// Gives UVs to the faces of `body` whose material has a pixmap. `projections` has an entry for
/// each material of the scene.
///
/// A picture is taken to span the faces that show it.
pub(super) fn project(body: &mut Mesh, projections: &[Option<Projection>]) {
    let projection_of = |face: &Face<'_>| projections[face.material?];
    let mut spans = BTreeMap::new();
    for face in body.faces() {
        let Some(projection) = projection_of(&face) else { continue };
        let points = face.points.iter().map(|&point| body.positions[point as usize]);
        let Some(own) = Bounds::of(points) else { continue };
        let span = spans.entry(projection.stored_material).or_insert(own);
        *span = span.union(own);
    }
    if spans.is_empty() {
        return;
    }

    let mut values = Vec::new();
    let mut indexes = vec![u32::MAX; body.corners().len()];
    for face in body.faces() {
        let Some(projection) = projection_of(&face) else { continue };
        let span = spans[&projection.stored_material];
        let mut places = Vec::new();
        for &point in face.points {
            let place = (body.positions[point as usize] - span.centre()) / span.size();
            // Along an axis on which the faces have no extent, all are in the middle.
            places.push(place.map(|part| if part.is_finite() { part } else { 0.0 }));
        }
        let uvs = projection.uvs(&places, body.face_normal(face.points));
        for ((corner, _), uv) in face.corners().zip(uvs) {
            indexes[corner] = values.len() as u32;
            values.push(uv);
        }
    }
    body.uvs = Attribute::PerCorner { values, indexes };
}

#[derive(Clone, Copy)]
pub(super) struct Projection {
    /// The material's number in the file. One that is used on one- and two-sided polygons is two
    /// in the scene, and both share one picture.
    pub(super) stored_material: i16,
    pub(super) flags: PixmapFlags,
}

impl Projection {
    /// The UVs of a face. Its `places` run from -0.5 to 0.5 on each axis.
    fn uvs(self, places: &[Vec3], normal: Vec3) -> Vec<Vec2> {
        let mut uvs = if self.flags.contains(PixmapFlags::CYLINDER) {
            round_cylinder(places)
        } else {
            places.iter().map(|&place| flat_uv(self.flags, place, normal)).collect()
        };
        for uv in &mut uvs {
            if self.flags.contains(PixmapFlags::FLIP_HORIZONTAL) {
                uv.x = 1.0 - uv.x;
            }
            if self.flags.contains(PixmapFlags::FLIP_VERTICAL) {
                uv.y = 1.0 - uv.y;
            }
        }
        uvs
    }
}

/// Round Y, with the middle of the picture at the front.
fn round_cylinder(places: &[Vec3]) -> Vec<Vec2> {
    let u_at = |place: Vec3| 0.5 + Vec2::new(place.z, place.x).to_angle() / TAU;
    let middle = u_at(places.iter().sum());
    let mut uvs = Vec::new();
    for &place in places {
        // A point on the axis has every U, so it takes that of its face.
        let u = if place.x.abs() + place.z.abs() < 1e-5 { middle } else { u_at(place) };
        // A face across the seam stays in one piece, and runs on past the picture's edge.
        uvs.push(Vec2::new(u - (u - middle).round(), place.y + 0.5));
    }
    uvs
}
