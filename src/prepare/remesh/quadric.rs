//! Garland and Heckbert's measure of error: the summed squares of the distances to some planes.
//!
//! Each point should stay near the planes of its triangles, as much as those are seen. A point on
//! an outline, a fold or a border between colours also has a wall that stands upright on that line.

use std::ops::{Add, AddAssign};

use glam::{DMat3, DVec3, Vec4};

use super::cut::difference;
use super::surface::{Edges, Side, Surface};

/// How high these walls are, beside that between black and white.
const OUTLINE_WALL: f64 = 0.3;
const FOLD_WALL: f64 = 0.1;

/// One for each point, for a result of `most` triangles. `colours` are those of the triangles.
pub(super) fn of_points(
    surface: &Surface,
    edges: &Edges,
    colours: Option<&[Vec4]>,
    most: usize,
) -> Vec<Quadric> {
    let position = |point: u32| surface.points[point as usize].as_dvec3();
    let mut quadrics = vec![Quadric::ZERO; surface.points.len()];
    let mut normals = Vec::with_capacity(surface.triangles.len());
    let mut seen_area = 0.0;
    for (triangle, tag) in surface.triangles.iter().zip(&surface.tags) {
        let vector = area_vector(triangle.map(position));
        let (normal, area) = (vector.normalize_or_zero(), vector.length());
        let plane = Quadric::plane(normal, position(triangle[0]), area * weight(tag.seen));
        for &point in triangle {
            quadrics[point as usize] += plane;
        }
        normals.push(normal);
        seen_area += (area * f64::from(tag.seen)).min(4.0);
    }

    let triangle_size = (seen_area / most as f64).sqrt().max(1e-4);
    let normal = |side: &Side| normals[side.triangle as usize];
    let seen = |side: &Side| surface.tags[side.triangle as usize].seen;
    for sides in edges.iter() {
        let height = match sides {
            [only] => OUTLINE_WALL * weight(seen(only)),
            [one, other] => {
                let fold = (1.0 - normal(one).dot(normal(other))).max(0.0);
                let contrast = colours.map_or(0.0, |colours| {
                    difference(colours[one.triangle as usize], colours[other.triangle as usize])
                });
                FOLD_WALL * fold * fold * weight(seen(one).max(seen(other)))
                    + f64::from(contrast * contrast.sqrt()) * weight(seen(one).min(seen(other)))
            }
            _ => FOLD_WALL * weight(sides.iter().map(seen).fold(0.0, f32::max)),
        };
        let [from, to] = sides[0].ends;
        let along = position(to) - position(from);
        for side in sides {
            let across = along.cross(normal(side)).normalize_or_zero();
            let wall =
                Quadric::plane(across, position(from), height * triangle_size * along.length());
            quadrics[from as usize] += wall;
            quadrics[to as usize] += wall;
        }
    }
    quadrics
}

/// How much a triangle counts. One that is never seen must still not wander into view.
fn weight(seen: f32) -> f64 {
    f64::from(0.003 + seen.min(4.0))
}

/// A triangle's normal, as long as its area.
pub(super) fn area_vector([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

/// The error at `p` is `p · (square * p) + 2 linear · p + constant`.
#[derive(Clone, Copy)]
pub(super) struct Quadric {
    square: DMat3,
    linear: DVec3,
    constant: f64,
}

impl Quadric {
    const ZERO: Self = Self { square: DMat3::ZERO, linear: DVec3::ZERO, constant: 0.0 };

    /// The plane through `point` with the unit `normal`.
    fn plane(normal: DVec3, point: DVec3, weight: f64) -> Self {
        let offset = -normal.dot(point);
        let weighted = normal * weight;
        Self {
            square: DMat3::from_cols(weighted * normal.x, weighted * normal.y, weighted * normal.z),
            linear: weighted * offset,
            constant: weight * offset * offset,
        }
    }

    pub(super) fn error(&self, point: DVec3) -> f64 {
        (point.dot(self.square * point + 2.0 * self.linear) + self.constant).max(0.0)
    }

    /// Where the error is least. Along a direction in which it hardly changes, as on a flat or
    /// along a ridge, the place stays near `start`.
    pub(super) fn best_place(&self, start: DVec3) -> DVec3 {
        let trace = self.square.x_axis.x + self.square.y_axis.y + self.square.z_axis.z;
        let damped = self.square / trace + DMat3::from_diagonal(DVec3::splat(1e-3));
        if !damped.is_finite() {
            return start;
        }
        let inverse = damped.inverse() / trace;
        let mut place = start;
        // The second step makes up what the damping held back of the first.
        for _ in 0..2 {
            place -= inverse * (self.square * place + self.linear);
        }
        place
    }
}

impl Add for Quadric {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            square: self.square + other.square,
            linear: self.linear + other.linear,
            constant: self.constant + other.constant,
        }
    }
}

impl AddAssign for Quadric {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
