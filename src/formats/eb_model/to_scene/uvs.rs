//! A projected picture as UVs.

use std::hash::{Hash, Hasher};

use crate::formats::eb_model::assumptions::mirror;
use crate::formats::eb_model::projection::Projection;
use crate::scene::{Attribute, Mat4, Mesh, Vec2, Vec3, Wrap};

/// Finds the place in a picture for each point of an object.
#[derive(Clone, Copy, Debug)]
pub(super) struct Projector {
    pub(super) projection: Projection,
    /// From the object's space to the one in which the picture is projected, on POV-Ray's axes.
    pub(super) to_picture: Mat4,
    /// Whether the picture is shown once, and not repeated.
    pub(super) once: bool,
}

impl Projector {
    /// What the picture shows beyond its edges, along U and along V.
    pub(super) fn wrap(self) -> [Wrap; 2] {
        let flat = if self.once { Wrap::Clamp } else { Wrap::Repeat };
        match self.projection {
            Projection::Plane => [flat, flat],
            Projection::Sphere => [Wrap::Repeat, Wrap::Clamp],
            Projection::Cylinder => [Wrap::Repeat, flat],
            Projection::Torus => [Wrap::Repeat; 2],
        }
    }

    pub(super) fn uvs(self, mesh: &Mesh) -> Attribute<Vec2> {
        let mut points = Vec::with_capacity(mesh.positions.len());
        for &position in &mesh.positions {
            let point = self.to_picture.transform_point3(mirror(position));
            // An absurd scale of the picture is no reason to refuse the shape.
            points.push(if point.is_finite() { point } else { Vec3::ZERO });
        }
        if self.projection == Projection::Plane {
            let mut values: Vec<Vec2> = points.iter().map(|&at| self.projection.uv(at)).collect();
            self.keep_off_edges(&mut values);
            return Attribute::PerPoint(values);
        }
        let mut values = Vec::with_capacity(mesh.corners().len());
        for face in mesh.faces() {
            self.push_round_face(face.points.iter().map(|&at| points[at as usize]), &mut values);
        }
        self.keep_off_edges(&mut values);
        Attribute::PerCorner { indexes: (0..values.len() as u32).collect(), values }
    }

    /// The sides of a box lie exactly on the edges of its picture. Rounding would speckle them
    /// with the opposite edge of a picture that repeats, so they are moved in a little.
    fn keep_off_edges(self, uvs: &mut [Vec2]) {
        const MARGIN: f32 = 1e-5;
        let flat_axes: &[usize] = match self.projection {
            Projection::Plane => &[0, 1],
            Projection::Cylinder => &[1],
            Projection::Sphere | Projection::Torus => &[],
        };
        for &axis in flat_axes {
            if uvs.iter().all(|uv| (-MARGIN..=1.0 + MARGIN).contains(&uv[axis])) {
                for uv in uvs.iter_mut() {
                    uv[axis] = uv[axis].clamp(MARGIN, 1.0 - MARGIN);
                }
            }
        }
    }

    /// A face that lies across the seam, where the picture's two edges meet, is kept in one
    /// piece by letting its UVs run on past the edge.
    fn push_round_face(self, points: impl Iterator<Item = Vec3> + Clone, uvs: &mut Vec<Vec2>) {
        let middle =
            self.projection.uv(points.clone().sum::<Vec3>() / points.clone().count() as f32);
        for point in points {
            let mut uv = self.projection.uv(point);
            uv.x -= (uv.x - middle.x).round();
            if self.projection == Projection::Torus {
                uv.y -= (uv.y - middle.y).round();
            }
            // A pole has every U, so it takes that of its face.
            if point.x.abs() + point.z.abs() <= 1e-5 * point.y.abs() {
                uv.x = middle.x;
            }
            uvs.push(uv);
        }
    }

    /// Whether some of the surface lies beyond a picture that is shown once.
    pub(super) fn leaves_bare(self, uvs: &Attribute<Vec2>) -> bool {
        let is_beyond = |uv: &Vec2| {
            let mut parts = uv.to_array().into_iter().zip(self.wrap());
            parts.any(|(part, wrap)| wrap == Wrap::Clamp && !(-0.001..=1.001).contains(&part))
        };
        self.once && uvs.values().iter().any(is_beyond)
    }

    fn key(&self) -> (Projection, [u32; 16], bool) {
        (self.projection, self.to_picture.to_cols_array().map(f32::to_bits), self.once)
    }
}

impl PartialEq for Projector {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Projector {}

impl Hash for Projector {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
