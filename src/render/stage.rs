//! A scene flattened into the triangles and strokes that are drawn.

use std::borrow::Cow;

use glam::{DVec3, Vec3};

use super::view::{Lens, Projection};
use crate::scene::{Face, Mesh, Scene};

/// A triangle, or a stroke from one corner of a face to the next.
#[derive(Clone, Copy)]
struct Shape {
    mesh: u32,
    face: u32,
    /// For a stroke, its first corner in the face.
    stroke_from: Option<u32>,
}

/// The visible geometry, in the scene's space.
pub(super) struct Stage<'a> {
    meshes: Vec<Cow<'a, Mesh>>,
    shapes: Vec<Shape>,
    is_clear: Vec<bool>,
}

impl<'a> Stage<'a> {
    pub(super) fn new(scene: &'a Scene, is_wireframe: bool) -> Self {
        let cut = |mesh: Cow<'a, Mesh>| {
            let triangles = (!is_wireframe).then(|| mesh.with_sides_at_most(3));
            if let Some(Cow::Owned(triangles)) = triangles { Cow::Owned(triangles) } else { mesh }
        };
        let meshes: Vec<_> = scene.visible_meshes().map(|(_, mesh)| cut(mesh)).collect();
        let mut shapes = Vec::new();
        for (mesh, geometry) in (0..).zip(&meshes) {
            for (face, polygon) in (0..).zip(geometry.faces()) {
                let strokes = if polygon.is_polygon() { polygon.points.len() as u32 } else { 1 };
                match polygon.is_polygon() && !is_wireframe {
                    true => shapes.push(Shape { mesh, face, stroke_from: None }),
                    false => shapes.extend((0..strokes).map(|from| Shape {
                        mesh,
                        face,
                        stroke_from: Some(from),
                    })),
                }
            }
        }
        let is_clear = scene.materials.iter().map(|material| material.opacity < 1.0).collect();
        Self { meshes, shapes, is_clear }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// The points that faces use.
    pub(super) fn points(&self) -> impl Iterator<Item = Vec3> {
        self.meshes
            .iter()
            .flat_map(|mesh| mesh.corners().iter().map(|&point| mesh.positions[point as usize]))
    }

    pub(super) fn face(&self, shape: u32) -> (&Mesh, Face<'_>) {
        let Shape { mesh, face, .. } = self.shapes[shape as usize];
        let mesh = &self.meshes[mesh as usize];
        (mesh, mesh.face(face as usize))
    }

    /// Whether what is behind the shape shows through it.
    pub(super) fn is_clear(&self, shape: u32) -> bool {
        self.face(shape).1.material.is_some_and(|material| self.is_clear[material])
    }

    pub(super) fn project(&self, lens: &Lens) -> Projected<'_> {
        let of_mesh = |mesh: &Cow<'_, Mesh>| {
            mesh.positions.iter().map(|&point| lens.project(point)).collect()
        };
        Projected { stage: self, points: self.meshes.iter().map(of_mesh).collect() }
    }
}

/// A stage as one lens sees it.
pub(super) struct Projected<'a> {
    pub(super) stage: &'a Stage<'a>,
    points: Vec<Vec<Projection>>,
}

/// A shape on the sample grid.
pub(super) enum Figure {
    Triangle([Projection; 3]),
    Stroke([Projection; 2]),
}

impl Projected<'_> {
    pub(super) fn figure(&self, shape: u32) -> Figure {
        let Shape { mesh, stroke_from, .. } = self.stage.shapes[shape as usize];
        let points = self.stage.face(shape).1.points;
        let corner =
            |n: u32| self.points[mesh as usize][points[n as usize % points.len()] as usize];
        match stroke_from {
            None => Figure::Triangle([0, 1, 2].map(corner)),
            Some(from) => Figure::Stroke([from, from + 1].map(corner)),
        }
    }

    /// At most how many samples the triangles cover, on a grid of `samples`.
    pub(super) fn coverage(&self, samples: f64) -> f64 {
        let area = |figure| match figure {
            Figure::Triangle([a, b, c]) if [a, b, c].iter().any(|corner| corner.depth > 0.0) => {
                let flat = a.at.dot(b.at.cross(c.at)) / (a.at.z * b.at.z * c.at.z);
                (flat.abs() / 2.0).min(samples)
            }
            _ => 0.0,
        };
        (0..self.stage.shapes.len() as u32).map(|shape| area(self.figure(shape))).sum()
    }

    /// For each band of `rows` rows of samples, the shapes that may touch it.
    pub(super) fn bin(&self, rows: usize, bands: usize) -> Vec<Vec<u32>> {
        let mut bins = vec![Vec::new(); bands];
        for shape in 0..self.stage.shapes.len() as u32 {
            let (top, bottom) = self.figure(shape).rows();
            let [first, last] = [top, bottom].map(|row| (row / rows as f64) as usize);
            bins.iter_mut()
                .take(last.saturating_add(1))
                .skip(first)
                .filter(|_| bottom >= 0.0)
                .for_each(|bin| bin.push(shape));
        }
        bins
    }
}

impl Figure {
    /// The rows between which it lies. One that reaches behind the camera can be anywhere.
    pub(super) fn rows(&self) -> (f64, f64) {
        const STROKE_MARGIN: f64 = 3.0;
        let (corners, margin) = match self {
            Self::Triangle(corners) => (&corners[..], 0.0),
            Self::Stroke(ends) => (&ends[..], STROKE_MARGIN),
        };
        if corners.iter().all(|corner| corner.depth <= 0.0) {
            return (-1.0, -1.0);
        }
        if corners.iter().any(|corner| corner.at.z <= 0.0) {
            return (0.0, f64::INFINITY);
        }
        let rows = corners.iter().map(|corner| corner.at.y / corner.at.z);
        rows.fold((f64::INFINITY, f64::NEG_INFINITY), |(top, bottom), row| {
            (top.min(row - margin), bottom.max(row + margin))
        })
    }
}

/// For each corner, a function of `(x, y, 1)` that is its weight there, before they are scaled to
/// add up to 1. All are positive inside the triangle. This needs no clipping at the camera.
pub(super) fn weights([a, b, c]: &[Projection; 3]) -> [DVec3; 3] {
    let sign = a.at.dot(b.at.cross(c.at)).signum();
    [b.at.cross(c.at), c.at.cross(a.at), a.at.cross(b.at)].map(|edge| edge * sign)
}
