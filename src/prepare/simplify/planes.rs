//! The planes that each point should stay near.
//!
//! Besides the planes of its triangles, a point on a line that should stay has that of a wall
//! standing upright on the line.

use glam::DVec3;

use super::quadric::Quadric;
use super::surface::Surface;
use crate::prepare::paint::Coat;

/// The height of the wall on an open edge, where a triangle of the result is about 1 across.
const OUTLINE_WALL: f64 = 0.3;
/// The same on a right-angled fold. Without it a thin plate would shrink from its rim.
const FOLD_WALL: f64 = 0.1;
/// The same between utterly different colours.
const COLOUR_WALL: f64 = 0.3;

/// One triangle's use of an edge.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    /// The lower number first.
    pub(super) ends: [u32; 2],
    triangle: u32,
}

pub(super) struct Edges(Vec<Side>);

impl Edges {
    pub(super) fn of(surface: &Surface) -> Self {
        let mut sides = Vec::with_capacity(surface.triangles.len() * 3);
        for (triangle, &[a, b, c]) in (0..).zip(&surface.triangles) {
            for [from, to] in [[a, b], [b, c], [c, a]] {
                sides.push(Side { ends: [from.min(to), from.max(to)], triangle });
            }
        }
        sides.sort_unstable();
        Self(sides)
    }

    /// Each edge, as the sides that lie along it.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Side]> {
        self.0.chunk_by(|a, b| a.ends == b.ends)
    }
}

/// One for each point, for a result of `most` triangles. `colours` are the original's.
pub(super) fn quadrics(
    surface: &Surface,
    edges: &Edges,
    colours: Option<&[Coat]>,
    most: usize,
) -> Vec<Quadric> {
    let position = |point: u32| surface.points[point as usize].as_dvec3();
    let mut quadrics = vec![Quadric::ZERO; surface.points.len()];
    let mut normals = Vec::with_capacity(surface.triangles.len());
    let mut total_area = 0.0;
    for triangle in &surface.triangles {
        let vector = area_vector(triangle.map(position));
        let (normal, area) = (vector.normalize_or_zero(), vector.length());
        let plane = Quadric::plane(normal, position(triangle[0]), area);
        for &point in triangle {
            quadrics[point as usize] += plane;
        }
        normals.push(normal);
        total_area += area;
    }

    let triangle_size = (total_area / most as f64).sqrt();
    let normal = |side: &Side| normals[side.triangle as usize];
    let colour = |side: &Side| match colours {
        Some(colours) => colours[surface.origins[side.triangle as usize] as usize].value(),
        None => glam::Vec4::ONE,
    };
    for sides in edges.iter() {
        let height = match sides {
            [_] => OUTLINE_WALL,
            [one, other] => {
                let fold = 1.0 - normal(one).dot(normal(other));
                let contrast = colour(one).distance_squared(colour(other)).min(1.0);
                FOLD_WALL * fold * fold + COLOUR_WALL * f64::from(contrast)
            }
            _ => FOLD_WALL,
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

/// A triangle's normal, as long as its area.
pub(super) fn area_vector([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}
