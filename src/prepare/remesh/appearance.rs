//! The material, coat, UVs, vertex colours and shading of each simplified triangle, from the places
//! of the original that the photos show where it now stands.

use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::cut::difference;
use super::photos::Photo;
use super::source::Source;
use super::surface::{Surface, shares_in_plane, shares_inside};
use super::view::NOTHING;
use crate::prepare::paint::{Coat, Mean};
use crate::prepare::scatter::{self, between};
use crate::prepare::target::Features;

/// So many samples tell enough about a triangle.
const MOST_SAMPLES: usize = 64;
/// A colour that covers this share of a triangle is taken as it is, so that a palette stays exact.
const MAJORITY: f32 = 0.55;
/// A sample is across a seam if its UV is off by more than this share of the triangle's UV size.
const SEAM_SLACK: f32 = 0.3;

/// All that a simplified triangle has besides its points.
pub(super) struct Appearance {
    pub(super) part: u32,
    pub(super) material: Option<usize>,
    pub(super) coat: Option<Coat>,
    pub(super) uvs: Option<[Vec2; 3]>,
    pub(super) colours: Option<[Vec4; 3]>,
    /// Whether most of what it stands for was shaded as round.
    pub(super) is_smooth: bool,
}

/// A place on the original.
#[derive(Clone, Copy)]
struct Sample {
    triangle: u32,
    position: Vec3,
}

/// One for each triangle of `simple`. `photographed` is the surface that `photos` show.
pub(super) fn of_triangles(
    source: &Source<'_>,
    simple: &Surface,
    photographed: &Surface,
    photos: &[Photo],
) -> Vec<Appearance> {
    let samples_in = |Photo { view, hits, .. }: &Photo| {
        let mut samples = Vec::new();
        for (pixel, (own, hit)) in view.draw(simple, |_, _, _| true).iter().zip(hits).enumerate() {
            if own.triangle != NOTHING && hit.triangle != NOTHING {
                let triangle = photographed.tags[hit.triangle as usize].original;
                samples.push((
                    own.triangle,
                    Sample { triangle, position: view.place(pixel, hit.depth) },
                ));
            }
        }
        samples
    };
    let mut samples = vec![Vec::new(); simple.triangles.len()];
    for of_photo in photos.par_iter().map(samples_in).collect::<Vec<_>>() {
        for (triangle, sample) in of_photo {
            samples[triangle as usize].push(sample);
        }
    }
    let dresser = Dresser { source };
    let of_triangle = |(number, samples): (usize, Vec<Sample>)| {
        let (corners, original) = (simple.corners(number), simple.tags[number].original);
        let is_as_it_was = has_hardly_moved(source.whole.corners(original as usize), corners);
        if is_as_it_was || samples.len() < 3 {
            return dresser.as_original(corners, original);
        }
        let step = samples.len().div_ceil(MOST_SAMPLES);
        dresser.of_samples(corners, samples.into_iter().step_by(step).collect())
    };
    samples.into_par_iter().enumerate().map(of_triangle).collect()
}

struct Dresser<'a> {
    source: &'a Source<'a>,
}

impl Dresser<'_> {
    /// For a triangle that lies on or beside the `original` one.
    fn as_original(&self, corners: [Vec3; 3], original: u32) -> Appearance {
        let count = if self.source.has_picture(original) && self.source.plan.baked.pictures {
            8
        } else {
            1
        };
        let sample = |number| Sample {
            triangle: original,
            position: between(corners, scatter::shares(number)),
        };
        let mut appearance = self.of_samples(corners, (0..count).map(sample).collect());
        if self.source.plan.keeps(Features::VERTEX_COLOURS)
            && let Some(colours) = self.source.vertex_colours(original)
        {
            let there = self.source.whole.corners(original as usize);
            appearance.colours =
                Some(corners.map(|corner| between(colours, shares_inside(there, corner))));
        }
        appearance
    }

    /// The material that covers most of the triangle wins, and only its samples decide the rest.
    fn of_samples(&self, corners: [Vec3; 3], all: Vec<Sample>) -> Appearance {
        let material_of = |sample: &Sample| self.source.material_number(sample.triangle);
        let (material, _) = commonest(&all, material_of);
        let own: Vec<Sample> =
            all.iter().filter(|sample| material_of(sample) == material).copied().collect();
        let (part, _) =
            commonest(&own, |sample| self.source.originals[sample.triangle as usize].part);
        let (is_smooth, _) = commonest(&all, |sample| self.is_smooth(sample.triangle));
        let mut appearance =
            Appearance { part, material, coat: None, uvs: None, colours: None, is_smooth };

        let (baked, first) = (self.source.plan.baked, own[0].triangle);
        let has_picture = self
            .source
            .material(first)
            .texture
            .is_some_and(|index| self.source.paint.picture(index).is_some());
        if baked.pictures && has_picture
            || baked.vertex_colours && self.source.vertex_colours(first).is_some()
        {
            // Where nothing else multiplies the coat, it can stand in for the other materials too.
            let samples = if baked.pictures && baked.vertex_colours { &all } else { &own };
            let colours: Vec<Vec4> = samples
                .iter()
                .map(|sample| self.source.colour_of(baked, sample.triangle, sample.position))
                .collect();
            appearance.coat = Some(Coat::new(typical(&colours)));
        }
        if self.source.plan.keeps(Features::UVS) {
            appearance.uvs = self.uvs(corners, &own);
        }
        if self.source.plan.keeps(Features::TEXTURES)
            && let Some(uvs) = appearance.uvs
            && let Some(uv) = self.truer_texel(corners, uvs, &own)
        {
            appearance.uvs = Some([uv; 3]);
        }
        if self.source.plan.keeps(Features::VERTEX_COLOURS) {
            appearance.colours = self.vertex_colours(corners, &own);
        }
        appearance
    }

    /// Whether its normals are there to round it, unlike those of a flat panel.
    fn is_smooth(&self, triangle: u32) -> bool {
        let Some([a, b, c]) = self.source.normals(triangle) else { return false };
        !(a.abs_diff_eq(b, 1e-4) && a.abs_diff_eq(c, 1e-4))
    }

    /// The UV that `position` would have if the sample's triangle reached so far.
    fn uv_at(&self, sample: &Sample, position: Vec3) -> Option<Vec2> {
        let shares = shares_in_plane(self.source.whole.corners(sample.triangle as usize), position);
        let uv =
            between(self.source.uvs(sample.triangle)?, shares.unwrap_or(Vec3::splat(1.0 / 3.0)));
        if uv.is_finite() { Some(uv) } else { None }
    }

    /// A triangle may span a seam, so all three UVs come from the side that its middle is on.
    fn uvs(&self, corners: [Vec3; 3], samples: &[Sample]) -> Option<[Vec2; 3]> {
        let middle = nearest(samples.iter(), corners.iter().sum::<Vec3>() / 3.0)?;
        let mut uvs = [Vec2::ZERO; 3];
        for (uv, corner) in uvs.iter_mut().zip(corners) {
            *uv = self.uv_at(middle, corner)?;
        }
        let slack = uv_size(uvs) * SEAM_SLACK;
        let mut on_that_side = Vec::new();
        for sample in samples {
            if let Some(own) = self.uv_at(sample, sample.position)
                && let Some(expected) = self.uv_at(middle, sample.position)
                && own.distance(expected) <= slack
            {
                on_that_side.push(sample);
            }
        }
        // The mapping may curve, so a sample near a corner knows its UV better than the middle.
        for (uv, corner) in uvs.iter_mut().zip(corners) {
            let nearest = nearest(on_that_side.iter().copied(), corner).unwrap_or(middle);
            let better = self.uv_at(nearest, corner)?;
            if better.distance(*uv) <= 2.0 * slack {
                *uv = better;
            }
        }
        Some(uvs)
    }

    /// If `uvs` have strayed into another part of the picture, the UV of one texel that looks more
    /// like the samples.
    fn truer_texel(&self, corners: [Vec3; 3], uvs: [Vec2; 3], samples: &[Sample]) -> Option<Vec2> {
        /// Detail that is only a little out of place is better than none.
        const LEAST_GAIN: f32 = 0.01;
        let material = self.source.material(samples[0].triangle);
        let picture = self.source.paint.picture(material.texture?)?;
        let (mut own_uvs, mut texels) = (Vec::new(), Vec::new());
        for sample in samples {
            let there =
                shares_inside(self.source.whole.corners(sample.triangle as usize), sample.position);
            let uv = between(self.source.uvs(sample.triangle)?, there);
            own_uvs.push(uv);
            texels.push(picture.at(uv, material.wrap));
        }
        let wanted = typical(&texels);
        let best = (0..texels.len()).min_by(|&a, &b| {
            difference(texels[a], wanted).total_cmp(&difference(texels[b], wanted))
        })?;
        let mut gain = 0.0;
        for (sample, &texel) in samples.iter().zip(&texels) {
            let shown =
                picture.at(between(uvs, shares_inside(corners, sample.position)), material.wrap);
            gain += difference(shown, texel) - difference(texels[best], texel);
        }
        if samples.len() > 2 && gain / samples.len() as f32 > LEAST_GAIN {
            Some(own_uvs[best])
        } else {
            None
        }
    }

    /// Each corner takes the mean of the samples, of which the near ones count most.
    fn vertex_colours(&self, corners: [Vec3; 3], samples: &[Sample]) -> Option<[Vec4; 3]> {
        let mut means = [Mean::default(); 3];
        for sample in samples {
            let Some(colours) = self.source.vertex_colours(sample.triangle) else { continue };
            let colour = between(
                colours,
                shares_inside(self.source.whole.corners(sample.triangle as usize), sample.position),
            );
            // Even a far sample counts a little, so that every corner has a mean.
            let shares = shares_inside(corners, sample.position).max(Vec3::splat(0.01));
            for (mean, share) in means.iter_mut().zip(shares.to_array()) {
                mean.add(colour, f64::from(share * share * share));
            }
        }
        Some([means[0].value()?, means[1].value()?, means[2].value()?])
    }
}

/// The colour that most of `colours` have, or else one near most of them: a soft median, by
/// Weiszfeld's steps. Fine stripes still give their mean.
fn typical(colours: &[Vec4]) -> Vec4 {
    /// Colours that differ by less than this are averaged.
    const SOFTNESS: f32 = 0.03;
    let (colour, share) = commonest(colours, |&colour| Coat::new(colour));
    if share >= MAJORITY {
        return colour.value();
    }
    let mut typical = colours.iter().sum::<Vec4>() / colours.len() as f32;
    for _ in 0..3 {
        let mut mean = Mean::default();
        for &colour in colours {
            mean.add(colour, f64::from(1.0 / (difference(colour, typical) + SOFTNESS)));
        }
        typical = mean.value().unwrap_or(typical);
    }
    typical
}

/// Whether each corner is within a twentieth of its edges' length of where it was.
fn has_hardly_moved(before: [Vec3; 3], after: [Vec3; 3]) -> bool {
    (0..3).all(|corner| {
        let edge = |step: usize| before[corner].distance(before[(corner + step) % 3]);
        before[corner].distance(after[corner]) <= edge(1).min(edge(2)) / 20.0
    })
}

/// The key that most of `items` have, and its share. There must be an item.
fn commonest<T, K: Copy + Ord>(items: &[T], key: impl Fn(&T) -> K) -> (K, f32) {
    let mut keys: Vec<K> = items.iter().map(key).collect();
    keys.sort_unstable();
    let longest = keys.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).unwrap_or(&keys);
    (longest[0], longest.len() as f32 / keys.len() as f32)
}

fn nearest<'a>(samples: impl Iterator<Item = &'a Sample>, place: Vec3) -> Option<&'a Sample> {
    let distance = |sample: &Sample| sample.position.distance_squared(place);
    samples.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The longest edge of a triangle in the picture.
pub(super) fn uv_size([a, b, c]: [Vec2; 3]) -> f32 {
    a.distance(b).max(b.distance(c)).max(c.distance(a))
}
