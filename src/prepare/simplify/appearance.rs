//! The material, coat, UVs and vertex colours of each simplified triangle, from the samples of the
//! original that are nearest to it.

use glam::{Vec2, Vec3, Vec4};

use super::samples::{Gathered, Sample};
use super::source::Source;
use super::surface::{Surface, shares_in_plane};
use crate::prepare::paint::{Coat, Coats, Mean, Paint};
use crate::prepare::plan::Plan;
use crate::prepare::scatter::{self, between};
use crate::prepare::target::Features;
use crate::scene::Material;

/// A coat that covers this share of a triangle is taken as it is, so that a palette stays exact.
const MAJORITY: f64 = 0.6;
/// UVs are given up for one texel's if they show a mean colour that is off by more than this.
const MOST_COLOUR_MISS: f32 = 0.12;
/// The texels looked up to find the mean colour that a triangle's UVs show.
const LOOKUPS: u32 = 32;
/// A sample is across a seam if its UV is off by more than this share of the triangle's UV size.
const SEAM_SLACK: f32 = 0.3;

/// All that a simplified triangle has besides its points.
pub(super) struct Appearance {
    pub(super) part: u32,
    pub(super) material: Option<usize>,
    pub(super) coat: Option<Coat>,
    pub(super) uvs: Option<[Vec2; 3]>,
    pub(super) colours: Option<[Vec4; 3]>,
}

/// The original, from which the simplified triangles take their appearance.
pub(super) struct Original<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) whole: &'a Surface,
    pub(super) paint: &'a Paint,
    pub(super) coats: &'a Coats,
    pub(super) plan: Plan<'a>,
}

impl Original<'_> {
    pub(super) fn appearances(&self, simple: &Surface, gathered: &Gathered) -> Vec<Appearance> {
        let mut appearances = Vec::with_capacity(simple.triangles.len());
        for (triangle, &origin) in simple.origins.iter().enumerate() {
            let corners = simple.corners(triangle);
            if has_hardly_moved(self.whole.corners(origin as usize), corners) {
                appearances.push(self.of_original(origin));
            } else {
                appearances.push(self.of_samples(corners, gathered.of(triangle)));
            }
        }
        appearances
    }

    fn of_original(&self, triangle: u32) -> Appearance {
        let mut appearance = Appearance {
            part: self.source.part(triangle),
            material: self.source.material(triangle),
            coat: self.source.coat(triangle, self.coats),
            uvs: None,
            colours: None,
        };
        if self.plan.keeps(Features::UVS) {
            appearance.uvs = self.source.uvs(triangle);
        }
        if self.plan.keeps(Features::VERTEX_COLOURS) {
            appearance.colours = self.source.vertex_colours(triangle);
        }
        appearance
    }

    /// The material that covers most of the triangle wins, and only its samples decide the rest.
    fn of_samples(&self, corners: [Vec3; 3], samples: &[Sample]) -> Appearance {
        let material_of = |sample: &Sample| self.source.material(sample.triangle);
        let (material, _) = commonest(samples, material_of);
        let own: Vec<Sample> =
            samples.iter().filter(|sample| material_of(sample) == material).copied().collect();
        let (part, _) = commonest(&own, |sample| self.source.part(sample.triangle));
        let mut appearance =
            Appearance { part, material, coat: self.coat(&own), uvs: None, colours: None };
        if self.plan.keeps(Features::UVS) {
            appearance.uvs = self.uvs(corners, &own);
        }
        if self.plan.keeps(Features::TEXTURES)
            && let Some(uvs) = appearance.uvs
            && let Some(material) = material
            && let Some(uv) = self.truer_texel(uvs, &self.source.scene.materials[material], &own)
        {
            appearance.uvs = Some([uv; 3]);
        }
        if self.plan.keeps(Features::VERTEX_COLOURS) {
            appearance.colours = self.vertex_colours(corners, &own);
        }
        appearance
    }

    fn coat(&self, samples: &[Sample]) -> Option<Coat> {
        let coat_of = |sample: &Sample| self.source.coat(sample.triangle, self.coats);
        let (commonest, share) = commonest(samples, coat_of);
        if share >= MAJORITY {
            return commonest;
        }
        let mut mean = Mean::default();
        for sample in samples {
            if let Some(coat) = coat_of(sample) {
                mean.add(coat.value(), sample.area.into());
            }
        }
        let opacity = commonest?.value().w;
        Some(Coat::new(mean.value()?.with_w(opacity)))
    }

    fn uv_of(&self, sample: &Sample) -> Option<Vec2> {
        Some(between(self.source.uvs(sample.triangle)?, sample.shares))
    }

    /// The UV that `position` would have if the sample's triangle reached so far.
    fn uv_beyond(&self, sample: &Sample, position: Vec3) -> Option<Vec2> {
        let shares = shares_in_plane(self.whole.corners(sample.triangle as usize), position);
        let uv = between(self.source.uvs(sample.triangle)?, shares.unwrap_or(sample.shares));
        if uv.is_finite() { Some(uv) } else { None }
    }

    /// A triangle may span a seam, so all three UVs come from the side that its middle is on.
    fn uvs(&self, corners: [Vec3; 3], samples: &[Sample]) -> Option<[Vec2; 3]> {
        let middle = nearest(samples.iter(), corners.iter().sum::<Vec3>() / 3.0)?;
        let mut uvs = [Vec2::ZERO; 3];
        for (uv, corner) in uvs.iter_mut().zip(corners) {
            *uv = self.uv_beyond(middle, corner)?;
        }
        let slack = uv_size(uvs) * SEAM_SLACK;
        let mut on_that_side = Vec::new();
        for sample in samples {
            if let Some(own) = self.uv_of(sample)
                && let Some(expected) = self.uv_beyond(middle, sample.position)
                && own.distance(expected) <= slack
            {
                on_that_side.push(sample);
            }
        }
        // The mapping may curve, so a sample near a corner knows its UV better than the middle.
        for (uv, corner) in uvs.iter_mut().zip(corners) {
            let nearest = nearest(on_that_side.iter().copied(), corner).unwrap_or(middle);
            let better = self.uv_beyond(nearest, corner)?;
            if better.distance(*uv) <= 2.0 * slack {
                *uv = better;
            }
        }
        Some(uvs)
    }

    /// If `uvs` have strayed into another part of the picture, the UV of one texel of about the
    /// right colour.
    fn truer_texel(&self, uvs: [Vec2; 3], material: &Material, samples: &[Sample]) -> Option<Vec2> {
        // Fewer say too little about the mean of a busy picture.
        const FEWEST_SAMPLES: usize = 6;
        let picture = self.paint.picture(material.texture?)?;
        if samples.len() < FEWEST_SAMPLES {
            return None;
        }
        let (mut wanted, mut shown) = (Mean::default(), Mean::default());
        let mut texels = Vec::with_capacity(samples.len());
        for sample in samples {
            let uv = self.uv_of(sample)?;
            let texel = picture.at(uv, material.wrap);
            wanted.add(texel, sample.area.into());
            texels.push((uv, texel));
        }
        for number in 0..LOOKUPS {
            shown.add(picture.at(between(uvs, scatter::shares(number)), material.wrap), 1.0);
        }
        let wanted = wanted.value()?;
        let miss = |colour: Vec4| colour.distance(wanted);
        let (uv, texel) = texels.into_iter().min_by(|a, b| miss(a.1).total_cmp(&miss(b.1)))?;
        let gain = miss(shown.value()?) - miss(texel);
        if gain > MOST_COLOUR_MISS { Some(uv) } else { None }
    }

    /// Each corner takes the mean of the samples, of which the near ones count most.
    fn vertex_colours(&self, corners: [Vec3; 3], samples: &[Sample]) -> Option<[Vec4; 3]> {
        let mut means = [Mean::default(); 3];
        for sample in samples {
            let Some(colours) = self.source.vertex_colours(sample.triangle) else { continue };
            let colour = between(colours, sample.shares);
            let shares = shares_in_plane(corners, sample.position).unwrap_or(Vec3::ONE);
            // Even a far sample counts a little, so that every corner has a mean.
            let shares = shares.clamp(Vec3::splat(0.01), Vec3::ONE);
            for (mean, share) in means.iter_mut().zip(shares.to_array()) {
                mean.add(colour, f64::from(sample.area) * f64::from(share * share * share));
            }
        }
        Some([means[0].value()?, means[1].value()?, means[2].value()?])
    }
}

/// Whether each corner is within a twentieth of its edges' length of where it was.
fn has_hardly_moved(before: [Vec3; 3], after: [Vec3; 3]) -> bool {
    (0..3).all(|corner| {
        let edge = |step: usize| before[corner].distance(before[(corner + step) % 3]);
        before[corner].distance(after[corner]) <= edge(1).min(edge(2)) / 20.0
    })
}

/// The key that covers the most area, and its share. There must be a sample.
fn commonest<K: Copy + Ord>(samples: &[Sample], key: impl Fn(&Sample) -> K) -> (K, f64) {
    let mut votes: Vec<(K, f64)> =
        samples.iter().map(|sample| (key(sample), sample.area.into())).collect();
    votes.sort_by_key(|&(key, _)| key);
    let (mut best, mut most) = (votes[0].0, 0.0);
    let mut total = 0.0;
    for run in votes.chunk_by(|a, b| a.0 == b.0) {
        let area: f64 = run.iter().map(|&(_, area)| area).sum();
        total += area;
        if area > most {
            (best, most) = (run[0].0, area);
        }
    }
    (best, most / total)
}

fn nearest<'a>(samples: impl Iterator<Item = &'a Sample>, place: Vec3) -> Option<&'a Sample> {
    let distance = |sample: &Sample| sample.position.distance_squared(place);
    samples.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The longest edge of a triangle in the picture.
pub(super) fn uv_size([a, b, c]: [Vec2; 3]) -> f32 {
    a.distance(b).max(b.distance(c)).max(c.distance(a))
}
