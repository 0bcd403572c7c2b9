//! Quickly removing the bulk of a large surface's triangles, with the `optimesh` crate.
//!
//! It cannot finish the job. Where parts touch it stops short of the number asked for, and made
//! to go on it drops whole parts.

use glam::{Vec3, Vec4};
use optimesh::simplifier::{
    self, Attributes, SIMPLIFY_ERROR_ABSOLUTE, SIMPLIFY_LOCK_BORDER, SIMPLIFY_SPARSE,
    SimplifyTarget, VertexData,
};
use rayon::prelude::*;

use super::surface::{Surface, Tag};
use crate::prepare::paint::Mean;
use crate::scene::Bounds;

/// `optimesh` takes time by the square of the number of triangles at one point.
const MOST_AT_A_POINT: u32 = 2000;
/// A change from black to white costs as much as a move by this share of the scene's size.
const COLOUR_WEIGHT: f32 = 0.5;
/// Where `optimesh` is barred from cheap changes it would make ruinous ones, so it is stopped at an
/// error of this share of the size.
const MOST_ERROR: f32 = 0.01;
/// A piece of about this many triangles fits the processor's cache.
const PIECE: usize = 64_000;
/// Bounds the halving of a surface whose triangles crowd in one place.
const MOST_HALVINGS: usize = 12;

/// `whole` with as few as `wanted` triangles, if that spoils little. `colours` are the triangles'.
pub(super) fn thin(whole: &Surface, colours: Option<&[Vec4]>, wanted: usize) -> Surface {
    let mut counts = vec![0; whole.points.len()];
    for &point in whole.triangles.as_flattened() {
        counts[point as usize] += 1;
    }
    if counts.iter().any(|&count: &u32| count > MOST_AT_A_POINT) {
        return whole.clone();
    }
    let thinner = Thinner {
        points: &whole.points,
        positions: whole.points.iter().flat_map(Vec3::to_array).collect(),
        colours: colours.map(|colours| point_colours(whole, colours)),
        // Even a piece that holds all the scene's detail keeps enough to choose from.
        kept_of_a_piece: (wanted / 3).max(PIECE / 16),
    };
    let triangles = if whole.triangles.len() > thinner.largest_piece() {
        thinner.reduce(&thinner.reduce_in_pieces(&whole.triangles, 0), wanted, 0)
    } else {
        thinner.reduce(&whole.triangles, wanted, 0)
    };
    let tags = nearest_tags(whole, &triangles);
    Surface::compact(&whole.points, triangles, tags)
}

struct Thinner<'a> {
    points: &'a [Vec3],
    /// Three numbers for each point.
    positions: Vec<f32>,
    colours: Option<Vec<f32>>,
    kept_of_a_piece: usize,
}

impl Thinner<'_> {
    fn largest_piece(&self) -> usize {
        self.kept_of_a_piece.saturating_mul(20)
    }

    /// Reduces small pieces side by side. Their borders stay, so they still fit together.
    fn reduce_in_pieces(&self, triangles: &[[u32; 3]], halvings: usize) -> Vec<[u32; 3]> {
        if triangles.len() <= self.largest_piece() || halvings == MOST_HALVINGS {
            return self.reduce(triangles, self.kept_of_a_piece, SIMPLIFY_LOCK_BORDER);
        }
        let place = |triangle: &[u32; 3]| self.points[triangle[0] as usize];
        // A few of the triangles are enough to tell where to halve.
        let Some(bounds) = Bounds::of(triangles.iter().step_by(64).map(place)) else {
            return Vec::new();
        };
        let axis = bounds.size().max_position();
        let middle = bounds.centre()[axis];
        let (low, high): (Vec<_>, Vec<_>) =
            triangles.iter().partition(|triangle| place(triangle)[axis] < middle);
        let (low, high) = rayon::join(
            move || self.reduce_in_pieces(&low, halvings + 1),
            move || self.reduce_in_pieces(&high, halvings + 1),
        );
        [low, high].concat()
    }

    fn reduce(&self, triangles: &[[u32; 3]], wanted: usize, options: u32) -> Vec<[u32; 3]> {
        if triangles.len() <= wanted {
            return triangles.to_vec();
        }
        let stride = size_of::<Vec3>();
        let vertices = VertexData { positions: &self.positions, count: self.points.len(), stride };
        let target = SimplifyTarget {
            target_index_count: wanted * 3,
            target_error: MOST_ERROR,
            // The triangles may use few of the points.
            options: options | SIMPLIFY_SPARSE | SIMPLIFY_ERROR_ABSOLUTE,
        };
        let mut kept = vec![[0; 3]; triangles.len()];
        let (from, to) = (triangles.as_flattened(), kept.as_flattened_mut());
        let (corners, _) = match &self.colours {
            None => simplifier::simplify(to, from, &vertices, &target),
            Some(data) => {
                let colours = Attributes { data, stride, weights: &[COLOUR_WEIGHT; 3], count: 3 };
                simplifier::simplify_with_attributes(to, from, &vertices, &colours, None, &target)
            }
        };
        kept.truncate(corners / 3);
        kept
    }
}

/// Red, green and blue of each point: the mean of its triangles'.
fn point_colours(whole: &Surface, colours: &[Vec4]) -> Vec<f32> {
    let mut means = vec![Mean::default(); whole.points.len()];
    for (triangle, colour) in whole.triangles.iter().zip(colours) {
        for &point in triangle {
            means[point as usize].add(*colour, 1.0);
        }
    }
    means.iter().flat_map(|mean| mean.value().unwrap_or(Vec4::ZERO).truncate().to_array()).collect()
}

/// For each of `kept`, the tag of the nearest triangle of `whole` that shares a point with it.
fn nearest_tags(whole: &Surface, kept: &[[u32; 3]]) -> Vec<Tag> {
    // Enough to find a near one, and it keeps the hub of a large fan from costing its square.
    const MOST_AROUND: usize = 16;
    // Only the points that are kept get a list in `around`, since they are few among very many.
    let mut list_numbers = vec![u32::MAX; whole.points.len()];
    let mut around: Vec<Vec<u32>> = Vec::new();
    for &point in kept.as_flattened() {
        if list_numbers[point as usize] == u32::MAX {
            list_numbers[point as usize] = around.len() as u32;
            around.push(Vec::new());
        }
    }
    for (number, triangle) in whole.triangles.iter().enumerate() {
        for &point in triangle {
            if let Some(list) = around.get_mut(list_numbers[point as usize] as usize)
                && list.len() < MOST_AROUND
            {
                list.push(number as u32);
            }
        }
    }
    let tag_of = |triangle: &[u32; 3]| {
        let centre = triangle.iter().map(|&point| whole.points[point as usize]).sum::<Vec3>() / 3.0;
        let (mut nearest, mut least) = (0, f32::INFINITY);
        for &other in
            triangle.iter().flat_map(|&point| &around[list_numbers[point as usize] as usize])
        {
            let distance = whole.centre(other as usize).distance_squared(centre);
            if distance < least {
                (nearest, least) = (other, distance);
            }
        }
        whole.tags[nearest as usize]
    };
    kept.par_iter().map(tag_of).collect()
}
