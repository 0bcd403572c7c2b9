//! Finding which shape is nearest at each sample.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::facet::Facet;
use super::lens::Projection;
use super::projected::{Figure, Projected, sample_middle, weights};
use crate::scene::Alpha;

/// The shape at a sample that has none.
pub(super) const NOTHING: u32 = u32::MAX;
/// Less cover than this is a hole, and so much less than full is still solid.
const SLIGHT: f32 = 0.02;
/// A shape must be nearer by this share to replace another. So of two in one plane the first
/// stays, instead of rounding deciding at each sample.
const LEAST_LEAD: f32 = 2e-6;

/// Which of a band's layers a shape is drawn in.
#[derive(Clone, Copy)]
enum Cover {
    Solid,
    Clear,
}

/// A shape's nearness along a row of samples.
#[derive(Clone, Copy)]
struct Ramp {
    first: f32,
    /// From each sample to the next.
    step: f32,
}

/// The nearest shape at each sample of a band, row by row.
#[derive(Default)]
pub(super) struct Layer {
    pub(super) shapes: Vec<u32>,
    pub(super) nearness: Vec<f32>,
}

impl Layer {
    fn new(samples: usize) -> Self {
        Self { shapes: vec![NOTHING; samples], nearness: vec![f32::NEG_INFINITY; samples] }
    }

    /// Puts `shape` where it is nearer than what is there. The loop has no branch, and counts in
    /// 32 bits, so that the compiler makes it do several samples at once.
    #[inline]
    fn fill(&mut self, samples: Range<usize>, shape: u32, ramp: Ramp) {
        let shapes = &mut self.shapes[samples.clone()];
        let nearest = &mut self.nearness[samples];
        for index in 0..shapes.len().min(nearest.len()) {
            let nearness = ramp.first + ramp.step * index as i32 as f32;
            let is_nearer = nearness - nearness.abs() * LEAST_LEAD > nearest[index];
            let mask = 0_u32.wrapping_sub(is_nearer.into());
            shapes[index] = (shape & mask) | (shapes[index] & !mask);
            nearest[index] = if nearness > nearest[index] { nearness } else { nearest[index] };
        }
    }

    fn wipe(&mut self, samples: Range<usize>) {
        self.shapes[samples.clone()].fill(NOTHING);
        self.nearness[samples].fill(f32::NEG_INFINITY);
    }
}

/// Some rows of samples.
pub(super) struct Band<'a> {
    projected: &'a Projected<'a>,
    width: usize,
    rows: Range<usize>,
    pub(super) solid: Layer,
    /// What can be seen through, if the scene has any such thing.
    pub(super) clear: Option<Layer>,
    /// The columns that have been drawn in.
    pub(super) touched: Range<usize>,
}

impl<'a> Band<'a> {
    pub(super) fn new(projected: &'a Projected<'a>, pixel_rows: usize) -> Self {
        let width = projected.lens.size.x as usize;
        let rows = 0..pixel_rows * projected.lens.samples;
        let solid = Layer::new(width * rows.len());
        Self { projected, width, rows, solid, clear: None, touched: 0..0 }
    }

    /// Where the sample at column `x` and row `y` of the picture is in the layers.
    #[inline]
    pub(super) fn index(&self, x: usize, y: usize) -> usize {
        (y - self.rows.start) * self.width + x
    }

    /// Moves to the pixel row `top`, and draws `shapes` there.
    pub(super) fn draw(&mut self, top: usize, shapes: &[u32]) {
        for y in self.rows.clone() {
            let samples = self.index(self.touched.start, y)..self.index(self.touched.end, y);
            self.solid.wipe(samples.clone());
            if let Some(clear) = &mut self.clear {
                clear.wipe(samples);
            }
        }
        self.touched = 0..0;
        let lens = self.projected.lens;
        self.rows = top * lens.samples..top * lens.samples + self.rows.len();
        for &shape in shapes {
            let figure = self.projected.figure(shape);
            match &figure {
                Figure::Triangle(corners) => self.triangle(corners, figure.rows(lens), shape),
                Figure::Stroke(ends) => self.stroke(*ends, shape),
            }
        }
    }

    /// Draws `shape` in `columns` of row `y`.
    #[inline]
    fn fill(&mut self, cover: Cover, columns: Range<usize>, y: usize, shape: u32, ramp: Ramp) {
        if self.touched.is_empty() {
            self.touched = columns.clone();
        }
        self.touched = self.touched.start.min(columns.start)..self.touched.end.max(columns.end);
        let samples = self.index(columns.start, y)..self.index(columns.end, y);
        let layer = match cover {
            Cover::Solid => &mut self.solid,
            Cover::Clear => self.clear.get_or_insert_with(|| Layer::new(self.solid.shapes.len())),
        };
        layer.fill(samples, shape, ramp);
    }

    fn triangle(&mut self, corners: &[Projection; 3], rows: Range<usize>, shape: u32) {
        let Projected { drawing, lens, .. } = *self.projected;
        let weights = weights(corners);
        // As a function of `(x, y, 1)`, like the weights.
        let nearness = if lens.has_perspective {
            (weights[0] + weights[1] + weights[2]) / weights[0].dot(corners[0].at)
        } else {
            let depths: DVec3 = (0..3).map(|corner| weights[corner] * corners[corner].depth).sum();
            -depths / weights[0].dot(corners[0].at)
        };
        if !nearness.is_finite() {
            return;
        }
        let mut outline = Outline::new(self.width);
        for weight in weights {
            outline.keep_where_positive(weight);
        }
        if corners.iter().any(|corner| corner.depth < lens.near)
            && lens.nearness(lens.near).is_finite()
        {
            outline.keep_where_positive(DVec3::Z * lens.nearness(lens.near) - nearness);
        }
        if corners.iter().any(|corner| corner.depth > lens.far) {
            outline.keep_where_positive(nearness - DVec3::Z * lens.nearness(lens.far));
        }

        let material = drawing.material(shape);
        let cover = if material.opacity < 1.0 { Cover::Clear } else { Cover::Solid };
        // Where alpha counts, each sample must be looked at by itself.
        let mut facet_with_alpha = None;
        if material.alpha != Alpha::Ignored {
            facet_with_alpha = Some(Facet::new(drawing, shape, corners));
        }
        let ramp_from = |x: usize, y: usize| Ramp {
            first: nearness.dot(sample_middle(x, y)) as f32,
            step: nearness.x as f32,
        };
        for y in rows.start.max(self.rows.start)..rows.end.min(self.rows.end) {
            let columns = outline.columns(y);
            if let Some(facet) = &facet_with_alpha {
                for x in columns {
                    let alpha = facet.colour(facet.shares(x, y)).w;
                    if alpha > SLIGHT {
                        let cover = if alpha < 1.0 - SLIGHT { Cover::Clear } else { cover };
                        self.fill(cover, x..x + 1, y, shape, ramp_from(x, y));
                    }
                }
            } else if !columns.is_empty() {
                let ramp = ramp_from(columns.start, y);
                self.fill(cover, columns, y, shape, ramp);
            }
        }
    }

    /// A line as wide as a pixel.
    fn stroke(&mut self, [a, b]: [Projection; 2], shape: u32) {
        let lens = self.projected.lens;
        let thickness = lens.samples as f64;
        let low = DVec2::new(0.0, self.rows.start as f64) - thickness;
        let high = DVec2::new(self.width as f64, self.rows.end as f64) + thickness;
        // How far inside each side of the band, and each clip plane, a point is.
        let insides = |Projection { at, depth }: Projection| {
            [
                at.x - low.x * at.z,
                high.x * at.z - at.x,
                at.y - low.y * at.z,
                high.y * at.z - at.y,
                depth - lens.near,
                lens.far - depth,
            ]
        };
        let (mut from, mut to) = (0.0_f64, 1.0_f64);
        for (start, end) in insides(a).into_iter().zip(insides(b)) {
            if start < 0.0 && end < 0.0 {
                return;
            } else if start < 0.0 {
                from = from.max(start / (start - end));
            } else if end < 0.0 {
                to = to.min(start / (start - end));
            }
        }
        if from > to {
            return;
        }
        let [start, end] = [from, to].map(|along| {
            let at = a.at.lerp(b.at, along);
            let depth = a.depth + (b.depth - a.depth) * along;
            // Slightly nearer, so that a line drawn on a surface shows.
            (at.truncate() / at.z).extend(lens.nearness(depth * 0.999))
        });
        let length = (end - start).truncate().abs().max_element() as usize;
        // A clipped stroke is no longer than this, unless rounding has thrown an end far away.
        let steps = length.min(self.width + self.rows.len() + 64) + 1;
        for step in 0..=steps {
            let at = start.lerp(end, step as f64 / steps as f64);
            let corner = (at.truncate() - thickness / 2.0).round();
            let columns = corner.x as usize..((corner.x + thickness) as usize).min(self.width);
            if columns.is_empty() {
                continue;
            }
            let top = (corner.y as usize).max(self.rows.start);
            let bottom = ((corner.y + thickness) as usize).min(self.rows.end);
            let ramp = Ramp { first: at.z as f32, step: 0.0 };
            for y in top..bottom {
                self.fill(Cover::Solid, columns.clone(), y, shape, ramp);
            }
        }
    }
}

/// What lies inside some straight edges.
struct Outline {
    width: f64,
    /// Functions of `(x, y, 1)` that are positive inside: three sides, and two clip planes.
    edges: [DVec3; 5],
    count: usize,
}

impl Outline {
    fn new(width: usize) -> Self {
        Self { width: width as f64, edges: [DVec3::ZERO; 5], count: 0 }
    }

    fn keep_where_positive(&mut self, edge: DVec3) {
        // With a factor of 1 or -1 for x, a row's crossing needs no division.
        self.edges[self.count] = if edge.x == 0.0 { edge } else { edge / edge.x.abs() };
        self.count += 1;
    }

    /// The samples of row `y` that are inside.
    #[inline]
    fn columns(&self, y: usize) -> Range<usize> {
        let row = f64::from(y as u32) + 0.5;
        let (mut left, mut right) = (0.0, self.width);
        for edge in &self.edges[..self.count] {
            let rest = edge.y * row + edge.z;
            if edge.x > 0.0 {
                left = f64::max(left, -rest);
            } else if edge.x < 0.0 {
                right = f64::min(right, rest);
            } else if rest < 0.0 {
                return 0..0;
            }
        }
        (left + 0.5) as u32 as usize..(right + 0.5) as u32 as usize
    }
}
