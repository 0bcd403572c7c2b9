//! Sorting many colours into a few groups that look alike.
//!
//! The group whose colours differ most is split until there are enough, and k-means then moves
//! each colour to the group that is nearest.

use std::collections::BinaryHeap;
use std::sync::LazyLock;

use glam::{Mat3, Vec3, Vec4};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::parallel;

/// K-means stops after this many rounds, or sooner if they would compare more pairs than this.
const MOST_ROUNDS: usize = 12;
const MOST_COMPARISONS: usize = 20_000_000;
/// K-means is skipped for more groups than this, whose colours are close enough already.
const MOST_GROUPS: usize = 1024;

/// A colour, and how much surface has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shade {
    /// Red, green, blue and opacity, each in steps of 1/255.
    pub(super) colour: Vec4,
    pub(super) glow: Vec3,
    pub(super) area: f64,
}

/// Three for colour, one for opacity and three for glow.
const AXES: usize = 7;

/// Coordinates in which distance is the difference that the eye sees.
type Coordinates = [f32; AXES];

struct Member {
    place: Coordinates,
    weight: f64,
    /// Its index among the shades.
    shade: usize,
    group: usize,
}

/// For each shade its group, which is less than `most`. Different shades share a group only if
/// there are more than `most` of them.
pub(super) fn group(shades: &[Shade], most: usize) -> Vec<usize> {
    let weights = weights(shades);
    let member = |(shade, weight)| Member { place: place(&shades[shade]), weight, shade, group: 0 };
    parallel::start();
    let mut members: Vec<Member> = weights.into_par_iter().enumerate().map(member).collect();
    let count = split(&mut members, most);
    if count <= MOST_GROUPS {
        let rounds = MOST_COMPARISONS / members.len().saturating_mul(count).max(1);
        for _ in 0..rounds.min(MOST_ROUNDS) {
            if move_to_nearest(&mut members, count) == 0 {
                break;
            }
        }
    }
    let mut groups = vec![0; members.len()];
    for member in &members {
        groups[member.shade] = member.group;
    }
    groups
}

/// Area counts, but less than in proportion: a family of like colours weighs the square root of
/// its area. So a small bright detail keeps its colour beside a large, gently shaded wall.
fn weights(shades: &[Shade]) -> Vec<f64> {
    // A family is a cell of a grid with eight steps along each channel.
    let family = |shade: &Shade| (shade.colour * 7.99).to_array().map(|part| part as u8);
    let mut areas: FxHashMap<[u8; 4], f64> = FxHashMap::default();
    for shade in shades {
        *areas.entry(family(shade)).or_default() += shade.area;
    }
    shades.iter().map(|shade| shade.area / areas[&family(shade)].sqrt()).collect()
}

fn place(shade: &Shade) -> Coordinates {
    let [lightness, a, b] = oklab(shade.colour.truncate()).to_array();
    let [red, green, blue] = (shade.glow.clamp(Vec3::ZERO, Vec3::ONE) * 0.4).to_array();
    // Between large patches, unlike between texels, hue shows more than Oklab allows for.
    [lightness, a * 1.5, b * 1.5, shade.colour.w * 0.5, red, green, blue]
}

/// Björn Ottosson's Oklab coordinates of a display colour.
fn oklab(display: Vec3) -> Vec3 {
    const TO_CONES: [[f32; 3]; 3] = [
        [0.412_221_5, 0.211_903_5, 0.088_302_5],
        [0.536_332_5, 0.680_699_5, 0.281_718_8],
        [0.051_446, 0.107_397, 0.629_978_7],
    ];
    const TO_LAB: [[f32; 3]; 3] = [
        [0.210_454_3, 1.977_998_5, 0.025_904],
        [0.793_617_8, -2.428_592_2, 0.782_771_8],
        [-0.004_072, 0.450_593_7, -0.808_675_8],
    ];
    // sRGB's curve without its straight foot, which would make too much of near-blacks.
    static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
        std::array::from_fn(|byte| libm::powf((byte as f32 / 255.0 + 0.055) / 1.055, 2.4))
    });
    let linear = display.map(|part| LINEAR[usize::from((part * 255.0 + 0.5) as u8)]);
    let cones = Mat3::from_cols_array_2d(&TO_CONES) * linear;
    Mat3::from_cols_array_2d(&TO_LAB) * cones.map(libm::cbrtf)
}

/// The best way to part some members in two: across the axis along which they vary most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    /// The bits of the weighted sum of squares, which order as that positive number does.
    spread: u64,
    start: usize,
    end: usize,
    axis: usize,
}

impl Cut {
    fn new(members: &[Member], start: usize, end: usize) -> Self {
        let run = &members[start..end];
        let mut spreads = [0.0; AXES];
        let centre = centre(run);
        for member in run {
            for axis in 0..AXES {
                let offset = f64::from(member.place[axis] - centre[axis]);
                spreads[axis] += member.weight * offset * offset;
            }
        }
        let axis = (0..AXES).max_by(|&a, &b| spreads[a].total_cmp(&spreads[b])).unwrap_or(0);
        let is_one_colour = run.iter().all(|member| member.place == run[0].place);
        // A spread of 0 marks a run that cannot be parted.
        let spread = if is_one_colour { 0 } else { spreads.iter().sum::<f64>().to_bits().max(1) };
        Self { spread, start, end, axis }
    }
}

#[derive(Clone, Default)]
struct Centre {
    sums: [f64; AXES],
    weight: f64,
}

impl Centre {
    fn add(&mut self, member: &Member) {
        for (sum, part) in self.sums.iter_mut().zip(member.place) {
            *sum += f64::from(part) * member.weight;
        }
        self.weight += member.weight;
    }

    /// With no members it is NaN, so that no member moves to it.
    fn place(&self) -> Coordinates {
        self.sums.map(|sum| (sum / self.weight) as f32)
    }
}

fn centre(members: &[Member]) -> Coordinates {
    let mut centre = Centre::default();
    for member in members {
        centre.add(member);
    }
    centre.place()
}

/// Gives each member a group, and returns the number of groups.
fn split(members: &mut [Member], most: usize) -> usize {
    let mut cuts = BinaryHeap::from([Cut::new(members, 0, members.len())]);
    while cuts.len() < most && cuts.peek().is_some_and(|cut| cut.spread > 0) {
        let Some(Cut { start, end, axis, .. }) = cuts.pop() else { break };
        let run = &mut members[start..end];
        run.par_sort_unstable_by(|a, b| a.place[axis].total_cmp(&b.place[axis]));
        let middle = start + best_parting(run, axis);
        cuts.push(Cut::new(members, start, middle));
        cuts.push(Cut::new(members, middle, end));
    }
    for (group, cut) in cuts.iter().enumerate() {
        for member in &mut members[cut.start..cut.end] {
            member.group = group;
        }
    }
    cuts.len()
}

/// Where to part members that are sorted along `axis` so that the least spread remains.
fn best_parting(run: &[Member], axis: usize) -> usize {
    let mean = f64::from(centre(run)[axis]);
    let total: f64 = run.iter().map(|member| member.weight).sum();
    let (mut weight, mut moment) = (0.0, 0.0);
    let (mut best, mut best_gain) = (1, -1.0);
    for (index, pair) in run.windows(2).enumerate() {
        weight += pair[0].weight;
        moment += pair[0].weight * (f64::from(pair[0].place[axis]) - mean);
        let gain = moment * moment / (weight * (total - weight).max(total * 1e-12));
        if gain > best_gain && pair[0].place[axis] != pair[1].place[axis] {
            (best, best_gain) = (index + 1, gain);
        }
    }
    best
}

/// One round of k-means. Returns how many members moved.
fn move_to_nearest(members: &mut [Member], count: usize) -> usize {
    let mut centres = vec![Centre::default(); count];
    for member in members.iter() {
        centres[member.group].add(member);
    }
    let places: Vec<Coordinates> = centres.iter().map(Centre::place).collect();
    let neighbours: Vec<_> = places.par_iter().map(|place| neighbours_of(place, &places)).collect();
    let move_one = |member: &mut Member| {
        let own = member.group;
        let mut least = distance_squared(&member.place, &places[own]);
        // A nearer group lies within twice the member's distance of its present group.
        let reach = 4.0 * least;
        for other in neighbours[own].iter().take_while(|other| other.distance_squared < reach) {
            let distance = distance_squared(&member.place, &places[other.group]);
            if distance < least {
                member.group = other.group;
                least = distance;
            }
        }
        usize::from(member.group != own)
    };
    members.par_iter_mut().with_min_len(1024).map(move_one).sum()
}

struct Neighbour {
    group: usize,
    distance_squared: f32,
}

/// The other groups, nearest first.
fn neighbours_of(place: &Coordinates, places: &[Coordinates]) -> Vec<Neighbour> {
    let mut neighbours = Vec::with_capacity(places.len());
    for (group, other) in places.iter().enumerate() {
        let distance_squared = distance_squared(place, other);
        if distance_squared > 0.0 {
            neighbours.push(Neighbour { group, distance_squared });
        }
    }
    neighbours.sort_by(|a, b| a.distance_squared.total_cmp(&b.distance_squared));
    neighbours
}

#[inline]
fn distance_squared(a: &Coordinates, b: &Coordinates) -> f32 {
    let mut sum = 0.0;
    for axis in 0..AXES {
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    sum
}
