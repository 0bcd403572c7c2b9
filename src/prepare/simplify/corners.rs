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
/// Corners at one point share a vertex colour if they differ by less than this.
const LIKE_COLOURS: f32 = 0.15;

/// All that a simplified triangle has besides its points.
pub(super) struct Dress {
    pub(super) part: u32,
    pub(super) material: Option<usize>,
    pub(super) coat: Option<Coat>,
    pub(super) uvs: Option<[Vec2; 3]>,
    pub(super) colours: Option<[Vec4; 3]>,
}

pub(super) struct Dresser<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) whole: &'a Surface,
    pub(super) paint: &'a Paint,
    pub(super) coats: &'a Coats,
    pub(super) plan: Plan<'a>,
}

impl Dresser<'_> {
    pub(super) fn dress(&self, simple: &Surface, gathered: &Gathered) -> Vec<Dress> {
        let mut dresses = Vec::with_capacity(simple.triangles.len());
        for (triangle, &origin) in simple.origins.iter().enumerate() {
            let corners = simple.corners(triangle);
            dresses.push(if has_hardly_moved(self.whole.corners(origin as usize), corners) {
                self.as_it_was(origin)
            } else {
                self.dress_one(corners, gathered.of(triangle))
            });
        }
        if self.plan.keeps(Features::UVS) || self.plan.keeps(Features::VERTEX_COLOURS) {
            join_corners(simple, &mut dresses);
        }
        dresses
    }

    /// The dress of a triangle of the original.
    fn as_it_was(&self, triangle: u32) -> Dress {
        let origin = self.source.origins[triangle as usize];
        let (mesh, face) = self.source.face(triangle);
        let coat = self.source.coat(triangle, self.coats);
        let mut dress =
            Dress { part: origin.part, material: face.material, coat, uvs: None, colours: None };
        if self.plan.keeps(Features::UVS) {
            dress.uvs = mesh.uvs.at_triangle(&face, origin.corners());
        }
        if self.plan.keeps(Features::VERTEX_COLOURS) {
            dress.colours = mesh.colours.at_triangle(&face, origin.corners());
        }
        dress
    }

    fn dress_one(&self, corners: [Vec3; 3], samples: &[Sample]) -> Dress {
        let material_of = |sample: &Sample| self.source.face(sample.triangle).1.material;
        let (material, _) = commonest(samples, material_of);
        let own: Vec<Sample> =
            samples.iter().filter(|sample| material_of(sample) == material).copied().collect();
        let (part, _) =
            commonest(&own, |sample| self.source.origins[sample.triangle as usize].part);
        let mut dress = Dress { part, material, coat: self.coat(&own), uvs: None, colours: None };
        if self.plan.keeps(Features::UVS) {
            dress.uvs = self.uvs(corners, &own);
        }
        if self.plan.keeps(Features::TEXTURES)
            && let (Some(uvs), Some(material)) = (dress.uvs, material)
        {
            let material = &self.source.scene.materials[material];
            dress.uvs = Some(self.truer_uvs(uvs, material, &own).unwrap_or(uvs));
        }
        if self.plan.keeps(Features::VERTEX_COLOURS) {
            dress.colours = self.vertex_colours(corners, &own);
        }
        dress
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

    fn uvs_of(&self, sample: &Sample) -> Option<[Vec2; 3]> {
        let (mesh, face) = self.source.face(sample.triangle);
        mesh.uvs.at_triangle(&face, self.source.origins[sample.triangle as usize].corners())
    }

    /// The UV that `position` would have if the sample's triangle reached so far.
    fn uv_beyond(&self, sample: &Sample, position: Vec3) -> Option<Vec2> {
        let shares = shares_in_plane(self.whole.corners(sample.triangle as usize), position);
        let uv = between(self.uvs_of(sample)?, shares.unwrap_or(sample.shares));
        if uv.is_finite() { Some(uv) } else { None }
    }

    /// A triangle may span a seam, so all three UVs come from the side that its middle is on.
    fn uvs(&self, corners: [Vec3; 3], samples: &[Sample]) -> Option<[Vec2; 3]> {
        let middle = nearest(samples.iter(), corners.iter().sum::<Vec3>() / 3.0)?;
        let mut uvs = [Vec2::ZERO; 3];
        for (uv, corner) in uvs.iter_mut().zip(corners) {
            *uv = self.uv_beyond(middle, corner)?;
        }
        let slack = uv_size(uvs) * 0.3;
        let is_on_that_side =
            |sample: &&Sample| match (self.uvs_of(sample), self.uv_beyond(middle, sample.position))
            {
                (Some(own), Some(expected)) => {
                    between(own, sample.shares).distance(expected) <= slack
                }
                _ => false,
            };
        let on_that_side: Vec<&Sample> = samples.iter().filter(is_on_that_side).collect();
        for (uv, corner) in uvs.iter_mut().zip(corners) {
            let nearest = nearest(on_that_side.iter().copied(), corner).unwrap_or(middle);
            let better = self.uv_beyond(nearest, corner)?;
            if better.distance(*uv) <= 2.0 * slack {
                *uv = better;
            }
        }
        Some(uvs)
    }

    /// Where `uvs` have strayed into another part of the picture, those of one texel of about the
    /// right colour.
    fn truer_uvs(
        &self,
        uvs: [Vec2; 3],
        material: &Material,
        samples: &[Sample],
    ) -> Option<[Vec2; 3]> {
        // Fewer say too little about the mean of a busy picture.
        const FEWEST_SAMPLES: usize = 6;
        let picture = self.paint.picture(material.texture?)?;
        if samples.len() < FEWEST_SAMPLES {
            return None;
        }
        let (mut wanted, mut shown) = (Mean::default(), Mean::default());
        let mut texels = Vec::with_capacity(samples.len());
        for sample in samples {
            let uv = between(self.uvs_of(sample)?, sample.shares);
            let texel = picture.at(uv, material.wrap);
            wanted.add(texel, sample.area.into());
            texels.push((uv, texel));
        }
        for number in 0..32 {
            shown.add(picture.at(between(uvs, scatter::shares(number)), material.wrap), 1.0);
        }
        let wanted = wanted.value()?;
        let (uv, texel) = texels
            .into_iter()
            .min_by(|a, b| a.1.distance(wanted).total_cmp(&b.1.distance(wanted)))?;
        let gain = shown.value()?.distance(wanted) - texel.distance(wanted);
        if gain > MOST_COLOUR_MISS { Some([uv; 3]) } else { None }
    }

    /// Each corner takes the mean of the samples, of which the near ones count most.
    fn vertex_colours(&self, corners: [Vec3; 3], samples: &[Sample]) -> Option<[Vec4; 3]> {
        let mut means = [Mean::default(); 3];
        for sample in samples {
            let (mesh, face) = self.source.face(sample.triangle);
            let origin = self.source.origins[sample.triangle as usize];
            let Some(colours) = mesh.colours.at_triangle(&face, origin.corners()) else { continue };
            let shares = shares_in_plane(corners, sample.position).unwrap_or(Vec3::ONE);
            for (mean, share) in
                means.iter_mut().zip(shares.clamp(Vec3::splat(0.01), Vec3::ONE).to_array())
            {
                mean.add(
                    between(colours, sample.shares),
                    f64::from(sample.area) * f64::from(share * share * share),
                );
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
    let (mut best, mut most, mut total) = (votes[0].0, 0.0, 0.0);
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

fn uv_size([a, b, c]: [Vec2; 3]) -> f32 {
    a.distance(b).max(b.distance(c)).max(c.distance(a))
}

/// Gives the corners that meet at a point one value where theirs are alike, so that no seam shows
/// that the original did not have.
fn join_corners(simple: &Surface, dresses: &mut [Dress]) {
    let points = simple.triangles.as_flattened();
    let mut corners: Vec<usize> = (0..points.len()).collect();
    corners.sort_by_key(|&corner| points[corner]);
    let slacks: Vec<f32> =
        dresses.iter().map(|dress| dress.uvs.map_or(0.0, uv_size) * 0.2).collect();
    for around in corners.chunk_by(|&a, &b| points[a] == points[b]) {
        let mut uvs = Vec::new();
        let mut colours = Vec::new();
        for &corner in around {
            let dress = &dresses[corner / 3];
            if let Some(own) = dress.uvs {
                uvs.push(Value {
                    corner,
                    value: own[corner % 3].extend(0.0).extend(0.0),
                    slack: slacks[corner / 3],
                });
            }
            if let Some(own) = dress.colours {
                colours.push(Value { corner, value: own[corner % 3], slack: LIKE_COLOURS });
            }
        }
        for Value { corner, value, .. } in join(uvs) {
            if let Some(own) = &mut dresses[corner / 3].uvs {
                own[corner % 3] = Vec2::new(value.x, value.y);
            }
        }
        for Value { corner, value, .. } in join(colours) {
            if let Some(own) = &mut dresses[corner / 3].colours {
                own[corner % 3] = value;
            }
        }
    }
}

/// A corner's value, and how far it may be moved.
struct Value {
    corner: usize,
    value: Vec4,
    slack: f32,
}

/// Replaces each value with the mean of those that are like it.
fn join(mut values: Vec<Value>) -> Vec<Value> {
    // Any beyond so many kinds stay as they are, which keeps the work linear.
    const MOST_KINDS: usize = 16;
    let mut joined = Vec::with_capacity(values.len());
    for _ in 0..MOST_KINDS {
        let Some(&Value { value: first, slack, .. }) = values.first() else { break };
        let (alike, rest): (Vec<_>, Vec<_>) = values
            .into_iter()
            .partition(|other| other.value.distance(first) <= slack.min(other.slack));
        let mut mean = Mean::default();
        for other in &alike {
            mean.add(other.value, 1.0);
        }
        let value = mean.value().unwrap_or(first);
        joined.extend(alike.into_iter().map(|other| Value { value, ..other }));
        values = rest;
    }
    joined
}
