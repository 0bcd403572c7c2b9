//! A drawing as one lens sees it.

use glam::DVec3;

use super::drawing::{Drawing, Shape};
use super::lens::{Lens, Projection};

pub(super) struct Projected<'a> {
    pub(super) drawing: &'a Drawing<'a>,
    pub(super) lens: &'a Lens,
    /// For each mesh, its points.
    points: Vec<Vec<Projection>>,
}

/// A shape on the sample grid.
pub(super) enum Figure {
    Triangle([Projection; 3]),
    Stroke([Projection; 2]),
}

impl<'a> Projected<'a> {
    pub(super) fn new(drawing: &'a Drawing<'a>, lens: &'a Lens) -> Self {
        let mut points = Vec::with_capacity(drawing.meshes.len());
        for mesh in &drawing.meshes {
            points.push(mesh.positions.iter().map(|&point| lens.project(point)).collect());
        }
        Self { drawing, lens, points }
    }

    pub(super) fn figure(&self, shape: u32) -> Figure {
        let Shape { mesh, stroke_from, .. } = self.drawing.shapes[shape as usize];
        let (_, face) = self.drawing.face(shape);
        let corner = |n: usize| self.points[mesh as usize][face.points[n] as usize];
        match stroke_from {
            None => Figure::Triangle([corner(0), corner(1), corner(2)]),
            Some(from) => Figure::Stroke([
                corner(from as usize),
                corner((from as usize + 1) % face.points.len()),
            ]),
        }
    }

    /// About how many samples the shapes cover, with some for each row that one crosses, since a
    /// sliver takes time too.
    pub(super) fn work(&self) -> f64 {
        const SAMPLES_A_ROW: f64 = 8.0;
        let mut work = 0.0;
        for shape in 0..self.drawing.shapes.len() as u32 {
            let figure = self.figure(shape);
            let rows = figure.rows(self.lens);
            work += rows.len() as f64 * SAMPLES_A_ROW;
            if !rows.is_empty()
                && let Figure::Triangle([a, b, c]) = figure
            {
                let area = a.at.dot(b.at.cross(c.at)) / (a.at.z * b.at.z * c.at.z) / 2.0;
                work += area.abs().min(self.lens.size.element_product());
            }
        }
        work
    }

    /// For each band of so many rows of samples, the shapes that may touch it.
    pub(super) fn bins(&self, band_rows: usize) -> Vec<Vec<u32>> {
        let mut bins = vec![Vec::new(); (self.lens.size.y as usize).div_ceil(band_rows)];
        for shape in 0..self.drawing.shapes.len() as u32 {
            let figure = self.figure(shape);
            let rows = figure.rows(self.lens);
            let is_culled = figure.shows_back() && self.drawing.material(shape).is_one_sided();
            if !rows.is_empty() && !is_culled {
                for bin in &mut bins[rows.start / band_rows..rows.end.div_ceil(band_rows)] {
                    bin.push(shape);
                }
            }
        }
        bins
    }
}

impl Figure {
    fn shows_back(&self) -> bool {
        // Rows count downwards, so a front's corners go clockwise.
        matches!(self, Self::Triangle([a, b, c]) if a.at.dot(b.at.cross(c.at)) > 0.0)
    }

    /// The rows of samples in which it may lie.
    pub(super) fn rows(&self, lens: &Lens) -> std::ops::Range<usize> {
        let (corners, margin) = match self {
            Self::Triangle(corners) => (&corners[..], 0.0),
            Self::Stroke(ends) => (&ends[..], lens.samples as f64),
        };
        let is_out_of_sight = corners.iter().all(|corner| corner.depth <= lens.near)
            || corners.iter().all(|corner| corner.at.x < -margin * corner.at.z)
            || corners.iter().all(|corner| corner.at.x > (lens.size.x + margin) * corner.at.z);
        if is_out_of_sight {
            return 0..0;
        }
        let height = lens.size.y as usize;
        let (mut top, mut bottom) = (f64::INFINITY, f64::NEG_INFINITY);
        for corner in corners {
            // One that reaches behind the camera can be anywhere.
            if corner.at.z <= 0.0 {
                return 0..height;
            }
            top = top.min(corner.at.y / corner.at.z - margin);
            bottom = bottom.max(corner.at.y / corner.at.z + margin);
        }
        top as usize..((bottom + 1.0) as usize).min(height)
    }
}

/// The `(x, y, 1)` of the middle of the sample at column `x` and row `y`.
#[inline]
pub(super) fn sample_middle(x: usize, y: usize) -> DVec3 {
    // Converting from 32 bits is quicker than from a `usize`.
    DVec3::new(f64::from(x as u32) + 0.5, f64::from(y as u32) + 0.5, 1.0)
}

/// For each corner, a function of `(x, y, 1)` that is its weight there, before they are scaled to
/// add up to 1. All are positive inside the triangle. This needs no clipping at the camera.
pub(super) fn weights([a, b, c]: &[Projection; 3]) -> [DVec3; 3] {
    let sign = a.at.dot(b.at.cross(c.at)).signum();
    [b.at.cross(c.at) * sign, c.at.cross(a.at) * sign, a.at.cross(b.at) * sign]
}
