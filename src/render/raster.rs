//! Finding which shape is nearest at each sample.

use glam::{DVec2, DVec3};

use super::stage::{Figure, Projected, weights};
use super::view::Projection;

/// A shape at a sample.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub(super) shape: u32,
    pub(super) depth: f32,
}

/// The nearest solid shape, and the nearest that can be seen through.
pub(super) type Layers = [Option<Hit>; 2];

/// Some rows of samples.
pub(super) struct Band {
    width: usize,
    top: usize,
    rows: usize,
    samples: Vec<Layers>,
}

impl Band {
    pub(super) fn new(width: usize, top: usize, rows: usize) -> Self {
        Self { width, top, rows, samples: vec![[None; 2]; width * rows] }
    }

    pub(super) fn at(&self, x: usize, y: usize) -> Layers {
        self.samples[(y - self.top) * self.width + x]
    }

    pub(super) fn is_covered(&self) -> bool {
        self.samples.iter().flatten().any(Option::is_some)
    }

    /// A stroke is `thickness` samples wide.
    pub(super) fn draw(&mut self, projected: &Projected<'_>, shape: u32, thickness: usize) {
        let figure = projected.figure(shape);
        match &figure {
            Figure::Triangle(corners) => {
                self.triangle(
                    corners,
                    figure.rows(),
                    shape,
                    projected.stage.is_clear(shape).into(),
                );
            }
            Figure::Stroke(ends) => self.stroke(*ends, shape, thickness),
        }
    }

    fn plot(&mut self, x: usize, y: usize, layer: usize, shape: u32, depth: f32) {
        let nearest = &mut self.samples[(y - self.top) * self.width + x][layer];
        // Of two shapes in one plane the first stays, instead of rounding deciding at each sample.
        if depth > 0.0 && nearest.is_none_or(|hit| depth < hit.depth * 0.999_999) {
            *nearest = Some(Hit { shape, depth });
        }
    }

    fn triangle(
        &mut self,
        corners: &[Projection; 3],
        (top, bottom): (f64, f64),
        shape: u32,
        layer: usize,
    ) {
        let weights = weights(corners);
        let total: DVec3 = weights.iter().sum();
        let depths: DVec3 =
            weights.iter().zip(corners).map(|(weight, corner)| weight * corner.depth).sum();
        for y in (top as usize).max(self.top)..(bottom.ceil() as usize).min(self.top + self.rows) {
            let row = y as f64 + 0.5;
            let (mut left, mut right) = (0.0_f64, self.width as f64);
            for weight in weights {
                let rest = weight.y * row + weight.z;
                match weight.x {
                    slope if slope > 0.0 => left = left.max(-rest / slope),
                    slope if slope < 0.0 => right = right.min(-rest / slope),
                    _ if rest < 0.0 => right = 0.0,
                    _ => {}
                }
            }
            for x in (left - 0.5).ceil() as usize..((right + 0.5) as usize).min(self.width) {
                let sample = DVec3::new(x as f64 + 0.5, row, 1.0);
                self.plot(x, y, layer, shape, (depths.dot(sample) / total.dot(sample)) as f32);
            }
        }
    }

    fn stroke(&mut self, [a, b]: [Projection; 2], shape: u32, thickness: usize) {
        let margin = thickness as f64;
        let (low, high) = (
            DVec2::new(0.0, self.top as f64),
            DVec2::new(self.width as f64, (self.top + self.rows) as f64),
        );
        let sides = [
            (1.0, 0.0, margin - low.x),
            (-1.0, 0.0, high.x + margin),
            (0.0, 1.0, margin - low.y),
            (0.0, -1.0, high.y + margin),
        ];
        let (mut from, mut to) = (0.0_f64, 1.0_f64);
        for side in sides.map(DVec3::from) {
            match (side.dot(a.at), side.dot(b.at)) {
                (..0.0, ..0.0) => return,
                (start @ ..0.0, end) => from = from.max(start / (start - end)),
                (start, end @ ..0.0) => to = to.min(start / (start - end)),
                _ => {}
            }
        }
        let [start, end] = [from, to].map(|t| {
            let (at, depth) = (a.at.lerp(b.at, t), a.depth + (b.depth - a.depth) * t);
            (at.truncate() / at.z).extend(1.0 / depth)
        });
        let steps = ((end - start).truncate().abs().max_element() as usize)
            .min(self.width + self.rows + 64)
            + 1;
        for step in (0..=steps).filter(|_| from <= to) {
            let at = start.lerp(end, step as f64 / steps as f64);
            let [x, y] = [at.x, at.y].map(|middle| (middle - margin / 2.0).round());
            for y in (y as usize).max(self.top)..((y + margin) as usize).min(self.top + self.rows) {
                for x in x as usize..((x + margin) as usize).min(self.width) {
                    // Slightly nearer, so that a line drawn on a surface shows.
                    self.plot(x, y, 0, shape, (0.999 / at.z) as f32);
                }
            }
        }
    }
}
