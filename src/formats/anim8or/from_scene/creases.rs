//! A smooth angle and creases that give a mesh its shading.
//!
//! Anim8or ignores stored normals. It smooths each edge whose faces meet within the smooth angle,
//! unless the edge is marked as a crease.

use glam::{Vec2, Vec3};

use crate::formats::anim8or::topology::{Edge, sides};
use crate::scene::Mesh;

/// Anim8or's own default, which is kept wherever it is wide enough.
const USUAL_ANGLE: f32 = 45.0;
/// Two unit normals are taken as one if their product is above this, which is about 1 degree.
const SAME_DIRECTION: f32 = 0.9998;
/// Faces that meet at fewer degrees than this lie in one plane.
const FLAT_ANGLE: f32 = 0.1;

#[derive(Default)]
pub(super) struct Smoothing {
    pub(super) degrees: f32,
    pub(super) creases: Vec<Edge>,
}

pub(super) fn smoothing(mesh: &Mesh) -> Smoothing {
    if mesh.normals.is_absent() {
        return Smoothing::default();
    }
    let flat: Vec<Vec3> = mesh.faces().map(|face| mesh.face_normal(face.points)).collect();
    let normal_at = |face: u32, corner: u32| {
        let stored = mesh.normals.at(corner as usize, mesh.corners()[corner as usize]);
        stored.map_or(flat[face as usize], Vec3::normalize_or_zero)
    };
    let mut creases = Vec::new();
    // The widest angle between two faces whose edge is smooth.
    let mut widest = 0.0_f32;
    for [a, b] in sides(mesh).array_windows().filter(|[a, b]| a.edge == b.edge) {
        let (of_a, of_b) = (a.corners_by_point(mesh), b.corners_by_point(mesh));
        let agrees_at = |end: usize| {
            normal_at(a.face, of_a[end]).dot(normal_at(b.face, of_b[end])) > SAME_DIRECTION
        };
        if agrees_at(0) && agrees_at(1) {
            let (first, second) = (flat[a.face as usize], flat[b.face as usize]);
            let angle = Vec2::new(first.dot(second), first.cross(second).length()).to_angle();
            widest = widest.max(angle.to_degrees());
        } else if creases.last() != Some(&a.edge) {
            creases.push(a.edge);
        }
    }
    let can_bend = !mesh.influences.is_empty() || !mesh.morphs.is_empty();
    if widest < FLAT_ANGLE {
        // Only faces in one plane are smooth with each other, so the mesh is faceted.
        Smoothing::default()
    } else if can_bend {
        // A smooth edge must stay smooth at whatever angle it is bent to.
        Smoothing { degrees: 180.0, creases }
    } else {
        Smoothing { degrees: (widest + 1.0).ceil().clamp(USUAL_ANGLE, 180.0), creases }
    }
}
