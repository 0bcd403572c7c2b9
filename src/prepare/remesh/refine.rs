//! Moving the points of a simplified surface until its pictures are more like the original's.
//!
//! Wherever two triangles meet on the screen, the photo tells which of them should give way, as in
//! the rasterised edge gradients of Pidhorskyi and others. That finds outlines and the borders of
//! colours. The photo's depths meanwhile hold each triangle to the original's surface.

use glam::{Mat3, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::collapse::Collapser;
use super::photos::{DIRECT_LIGHT, Photo, brightness};
use super::prune;
use super::surface::{Surface, Tag, area_vector};
use super::view::{Hit, NOTHING};
use crate::scene::Bounds;

/// How wrong a pixel is if only one of two pictures covers it.
const UNCOVERED: f32 = 0.5;
/// How wrong it is for each pixel's width by which it is too near or too far.
const DEPTH_WEIGHT: f32 = 0.03;
/// Beyond so many widths, the photo shows some other part of the original.
const REACH: f32 = 6.0;

/// A surface with one colour for each triangle.
pub(super) struct Painted {
    pub(super) surface: Surface,
    colours: Vec<Vec3>,
    /// For each triangle, whether refining has found it in any photo.
    has_shown: Vec<bool>,
}

/// What some photos say of a painted surface.
struct Findings {
    /// For each point, the push on it and how much a move lessens that.
    forces: Vec<Vec3>,
    stiffnesses: Vec<Mat3>,
    /// For each triangle, a weighted sum of the colours that it should have, and the weight.
    colours: Vec<Vec4>,
    wrongness: f32,
    pixels: f32,
}

impl Findings {
    fn new(surface: &Surface) -> Self {
        Self {
            forces: vec![Vec3::ZERO; surface.points.len()],
            stiffnesses: vec![Mat3::ZERO; surface.points.len()],
            colours: vec![Vec4::ZERO; surface.triangles.len()],
            wrongness: 0.0,
            pixels: 0.0,
        }
    }

    fn add(&mut self, other: &Self) {
        for (sum, force) in self.forces.iter_mut().zip(&other.forces) {
            *sum += *force;
        }
        for (sum, stiffness) in self.stiffnesses.iter_mut().zip(&other.stiffnesses) {
            *sum += *stiffness;
        }
        for (sum, colour) in self.colours.iter_mut().zip(&other.colours) {
            *sum += *colour;
        }
        self.wrongness += other.wrongness;
        self.pixels += other.pixels;
    }

    /// The move that would balance the pushes on a point: a step of Levenberg and Marquardt's.
    fn shift(&self, point: usize, pixel: f32) -> Vec3 {
        let stiffness = self.stiffnesses[point];
        let trace = stiffness.x_axis.x + stiffness.y_axis.y + stiffness.z_axis.z;
        let damping = 0.02 * trace + 0.5 / (pixel * pixel);
        (stiffness / damping + Mat3::IDENTITY).inverse() * self.forces[point] / damping
    }

    /// Pushes the corners of a triangle along `direction`.
    fn push(&mut self, points: [u32; 3], direction: Vec3, pull: &Pull) {
        let along = Mat3::from_cols(
            direction * direction.x,
            direction * direction.y,
            direction * direction.z,
        );
        for (corner, point) in points.into_iter().enumerate() {
            self.forces[point as usize] += direction * pull.forces[corner];
            self.stiffnesses[point as usize] += along * pull.stiffnesses[corner];
        }
    }
}

/// The sums of some pushes in one direction, at each corner of a triangle.
#[derive(Clone, Copy, Default)]
struct Pull {
    forces: Vec3,
    stiffnesses: Vec3,
}

impl Pull {
    #[inline]
    fn add(&mut self, shares: Vec3, force: f32, stiffness: f32) {
        self.forces += shares * force;
        self.stiffnesses += shares * stiffness;
    }
}

/// A triangle as one photo has it.
#[derive(Clone, Copy, Default)]
struct Shown {
    /// Turns a place on the screen into the shares of its corners. Zero if one is behind the eye.
    to_shares: [Vec3; 3],
    cosine: f32,
    brightness: f32,
    lit: Vec3,
    /// The weighted sum of how much brighter its pixels should be, and the weight.
    shading: Vec2,
    /// Along the screen's x and y, and along its own normal.
    pulls: [Pull; 3],
}

impl Shown {
    #[inline]
    fn shares(&self, place: Vec2) -> Vec3 {
        self.to_shares[0] * place.x + self.to_shares[1] * place.y + self.to_shares[2]
    }
}

impl Painted {
    pub(super) fn new(surface: Surface, colours: Vec<Vec3>) -> Self {
        Self { surface, has_shown: vec![false; colours.len()], colours }
    }

    /// How different its pictures are from `photos`: a mean from 0 to 1.
    pub(super) fn error(&self, photos: &[Photo]) -> f32 {
        let findings = self.compare_all(photos.iter().collect());
        findings.wrongness / findings.pixels.max(1.0)
    }

    /// Takes some ever shorter steps towards the photos, each by half of them. No point leaves
    /// `bounds`, and those outside stay where they are.
    pub(super) fn refine(&mut self, photos: &[Photo], bounds: Bounds, rounds: usize) {
        /// In pixels.
        const LONGEST_STEP: f32 = 1.5;
        let pixel = photos[0].view.usual_pixel_size();
        let mut last_moves = vec![Vec3::ZERO; self.surface.points.len()];
        for round in 0..rounds {
            let findings = self.compare_all(photos.iter().skip(round % 2).step_by(2).collect());
            self.take_colours(&findings);
            let before = self.surface.points.clone();
            let pace = 1.5 - round as f32 / (rounds + 1) as f32 * 1.1;
            for (number, point) in self.surface.points.iter_mut().enumerate() {
                let shift = findings.shift(number, pixel) * pace + last_moves[number] / 2.0;
                let shift = shift.clamp_length_max(LONGEST_STEP * pixel);
                if shift.length() > pixel * 1e-3 && point.clamp(bounds.min, bounds.max) == *point {
                    *point = (*point + shift).clamp(bounds.min, bounds.max);
                }
            }
            undo_folds(&mut self.surface, &before);
            for ((last, point), before) in
                last_moves.iter_mut().zip(&self.surface.points).zip(before)
            {
                *last = *point - before;
            }
        }
    }

    /// Gives each triangle the colour that `photos` have there.
    pub(super) fn recolour(&mut self, photos: &[Photo]) {
        self.take_colours(&self.compare_all(photos.iter().step_by(2).collect()));
    }

    fn take_colours(&mut self, findings: &Findings) {
        /// A triangle's own colour counts as much as a few of its pixels.
        const OWN_WEIGHT: f32 = 2.0;
        for (number, sum) in findings.colours.iter().enumerate() {
            self.colours[number] =
                (sum.truncate() + self.colours[number] * OWN_WEIGHT) / (sum.w + OWN_WEIGHT);
            self.has_shown[number] |= sum.w > 0.0;
        }
    }

    /// Merges edges until at most `most` triangles remain.
    pub(super) fn reduce(&mut self, most: usize) {
        // While they are merged, each triangle's tag names itself, and so its colour too.
        let tags = self.surface.tags.clone();
        for (number, tag) in (0..).zip(&mut self.surface.tags) {
            tag.original = number;
            if !self.has_shown[number as usize] {
                tag.seen = 0.0;
            }
        }
        prune::drop_unseen(&mut self.surface, most);
        let colour = |tag: &Tag| self.colours[tag.original as usize];
        let colours: Vec<Vec4> =
            self.surface.tags.iter().map(|tag| colour(tag).extend(1.0)).collect();
        let mut simple =
            Collapser::new(&self.surface, Some(&colours), most).minding_tilt().reduced_to(most);
        let colours = simple.tags.iter().map(colour).collect();
        for tag in &mut simple.tags {
            *tag = tags[tag.original as usize];
        }
        *self = Self::new(simple, colours);
    }

    fn compare_all(&self, photos: Vec<&Photo>) -> Findings {
        let normals: Vec<Vec3> = (0..self.colours.len())
            .map(|n| self.surface.area_vector(n).normalize_or_zero())
            .collect();
        let each: Vec<Findings> =
            photos.into_par_iter().map(|photo| self.compare(photo, &normals)).collect();
        // They are added in order, so that the sum is the same at any number of threads.
        let mut all = Findings::new(&self.surface);
        for findings in &each {
            all.add(findings);
        }
        all
    }

    fn compare(&self, photo: &Photo, normals: &[Vec3]) -> Findings {
        let view = &photo.view;
        let hits = view.draw(&self.surface, |_, _, _| true);
        let mut shown = self.shown_in(photo, normals);
        let mut findings = Findings::new(&self.surface);
        for (pixel, (hit, wanted)) in hits.iter().zip(&photo.hits).enumerate() {
            if hit.triangle == NOTHING || wanted.triangle == NOTHING {
                if hit.triangle != wanted.triangle {
                    findings.wrongness += UNCOVERED;
                    findings.pixels += 1.0;
                }
                continue;
            }
            let own = &mut shown[hit.triangle as usize];
            let target = photo.colours[pixel].truncate() * photo.colours[pixel].w;
            let wrongness = (own.lit - target).abs().element_sum() / 3.0;
            findings.wrongness += wrongness;
            findings.pixels += 1.0;
            // Near colours count most, which leads to their median.
            let weight = own.brightness / (wrongness + 0.05);
            let short = (target - own.lit).element_sum() / 3.0;
            own.shading += Vec2::new(short, 1.0) / (wrongness + 0.01);
            findings.colours[hit.triangle as usize] += target.extend(own.brightness) * weight;

            let size = view.pixel_size(hit.depth);
            let gap = (view.nearness(wanted.depth) - view.nearness(hit.depth)) * own.cosine / size;
            if gap.abs() < REACH {
                let stiffness = DEPTH_WEIGHT / (gap.abs() + 0.3) / size;
                let shares = own.shares(view.middle(pixel));
                own.pulls[2].add(shares, stiffness * gap, stiffness / size);
            }
        }
        for (axis, step) in [1, view.side].into_iter().enumerate() {
            for pixel in 0..hits.len() - step {
                if hits[pixel].triangle != hits[pixel + step].triangle {
                    push_edge(photo, &hits, [pixel, pixel + step], axis, &mut shown);
                }
            }
        }
        let [right, up] = view.axes();
        for (number, own) in shown.iter_mut().enumerate() {
            let (points, normal) = (self.surface.triangles[number], normals[number]);
            if own.shading.y > 0.0 {
                // Lifting a corner tilts the triangle, which changes how brightly it is lit.
                let [a, b, c] = self.surface.corners(number);
                let aside = view.towards_eye(a).cross(normal) / (b - a).cross(c - a).length();
                let tilts = Vec3::new(aside.dot(b - c), aside.dot(c - a), aside.dot(a - b));
                let rates =
                    tilts * DIRECT_LIGHT * own.cosine.signum() * self.colours[number].element_sum()
                        / 3.0;
                own.pulls[2].forces += rates * own.shading.x;
                own.pulls[2].stiffnesses += rates * rates * own.shading.y * 2.0;
            }
            for (pull, direction) in own.pulls.iter().zip([right, up, normal]) {
                if pull.stiffnesses != Vec3::ZERO {
                    findings.push(points, direction, pull);
                }
            }
        }
        findings
    }

    fn shown_in(&self, Photo { view, .. }: &Photo, normals: &[Vec3]) -> Vec<Shown> {
        let on_screen: Vec<Option<Vec3>> =
            self.surface.points.iter().map(|&point| view.project(point)).collect();
        let mut all = Vec::with_capacity(normals.len());
        for (number, points) in self.surface.triangles.iter().enumerate() {
            let cosine =
                normals[number].dot(view.towards_eye(self.surface.points[points[0] as usize]));
            let brightness = brightness(cosine);
            let mut shown = Shown {
                cosine,
                brightness,
                lit: self.colours[number] * brightness,
                ..Shown::default()
            };
            if let [Some(a), Some(b), Some(c)] = points.map(|point| on_screen[point as usize]) {
                let inverse =
                    Mat3::from_cols(a.with_z(1.0), b.with_z(1.0), c.with_z(1.0)).inverse_or_zero();
                shown.to_shares = [inverse.x_axis, inverse.y_axis, inverse.z_axis];
            }
            all.push(shown);
        }
        all
    }
}

/// Pushes the edge between two neighbouring `pixels` towards the one that would gain by it.
#[inline]
fn push_edge(photo: &Photo, hits: &[Hit], pixels: [usize; 2], axis: usize, shown: &mut [Shown]) {
    let triangles = pixels.map(|pixel| hits[pixel].triangle);
    let places = pixels.map(|pixel| photo.view.middle(pixel));
    // The edge is that of the triangle which does not go on behind the other.
    let goes_on = |own: usize| {
        triangles[own] == NOTHING
            || shown[triangles[own] as usize].shares(places[1 - own]).min_element() >= 0.0
    };
    let owner = match (goes_on(0), goes_on(1)) {
        (false, _) => 0,
        (true, false) => 1,
        // They pass through each other.
        (true, true) => return,
    };
    let lit = triangles.map(|triangle| shown.get(triangle as usize).map(|own| own.lit));
    let wanted = pixels.map(|pixel| {
        let colour = photo.colours[pixel];
        if photo.hits[pixel].triangle == NOTHING {
            None
        } else {
            Some(colour.truncate() * colour.w)
        }
    });
    let gain =
        |own: usize| (apart(lit[own], wanted[own]) - apart(lit[1 - own], wanted[own])).max(0.0);
    let size = photo.view.pixel_size(hits[pixels[owner]].depth);
    let own = &mut shown[triangles[owner] as usize];
    let shares = own.shares(places[0].midpoint(places[1])).clamp(Vec3::ZERO, Vec3::ONE);
    own.pulls[axis].add(shares, (gain(1) - gain(0)) / size, apart(lit[0], lit[1]) / (size * size));
}

/// How different two pixels look. `None` is the background.
#[inline]
fn apart(a: Option<Vec3>, b: Option<Vec3>) -> f32 {
    match (a, b) {
        (Some(a), Some(b)) => (a - b).abs().element_sum() / 3.0,
        (None, None) => 0.0,
        _ => UNCOVERED,
    }
}

/// Puts back the points of every triangle that has been turned over.
fn undo_folds(simple: &mut Surface, before: &[Vec3]) {
    // Putting one back can fold its neighbour, though seldom more than once.
    for _ in 0..3 {
        for triangle in 0..simple.triangles.len() {
            let points = simple.triangles[triangle].map(|point| point as usize);
            let normal_before = area_vector(points.map(|point| before[point]));
            if normal_before.dot(simple.area_vector(triangle)) < 0.0 {
                for point in points {
                    simple.points[point] = before[point];
                }
            }
        }
    }
}
