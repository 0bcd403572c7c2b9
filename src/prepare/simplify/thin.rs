//! Quickly removing the bulk of a large surface's triangles, with the `optimesh` crate.
//!
//! It cannot finish the job: it never moves a point to a better place, and stops short of the
//! number asked for where parts touch or are many.

use std::borrow::Cow;

use glam::{Vec3, Vec4};
use optimesh::simplifier::{self, Attributes, SimplifyTarget, VertexData};

use super::surface::Surface;
use crate::prepare::paint::{Coat, Mean};

/// So many times the final number of triangles are left to choose from, within these bounds on
/// how many more that is.
const HEADROOM: usize = 6;
const FEWEST_SPARE: usize = 8_000;
const MOST_SPARE: usize = 60_000;
/// A change from black to white costs as much as a move by this share of the scene's size.
const COLOUR_WEIGHT: f32 = 0.5;

/// `whole` with several times `most` triangles, or itself if it has no more than that.
pub(super) fn thin<'a>(
    whole: &'a Surface,
    colours: Option<&[Coat]>,
    most: usize,
) -> Cow<'a, Surface> {
    let wanted = most + most.saturating_mul(HEADROOM - 1).clamp(FEWEST_SPARE, MOST_SPARE);
    if whole.triangles.len() <= wanted + FEWEST_SPARE {
        return Cow::Borrowed(whole);
    }
    let of_points = colours.map(|colours| point_colours(whole, colours));
    let triangles = reduce(&whole.points, &whole.triangles, of_points.as_deref(), wanted, 0);
    let origins = origins(whole, &triangles);
    Cow::Owned(Surface::compact(&whole.points, triangles, origins))
}

fn reduce(
    points: &[Vec3],
    triangles: &[[u32; 3]],
    colours: Option<&[Vec3]>,
    wanted: usize,
    options: u32,
) -> Vec<[u32; 3]> {
    let numbers =
        |vectors: &[Vec3]| -> Vec<f32> { vectors.iter().flat_map(Vec3::to_array).collect() };
    let positions = numbers(points);
    let vertices =
        VertexData { positions: &positions, count: points.len(), stride: size_of::<Vec3>() };
    // Where it is barred from cheap changes it would make ruinous ones, so the error is bounded.
    let target = SimplifyTarget { target_index_count: wanted * 3, target_error: 0.01, options };
    let mut kept = vec![[0; 3]; triangles.len()];
    let (from, to) = (triangles.as_flattened(), kept.as_flattened_mut());
    let (corners, _) = match colours {
        None => simplifier::simplify(to, from, &vertices, &target),
        Some(colours) => {
            let data = numbers(colours);
            let attributes = Attributes {
                data: &data,
                stride: size_of::<Vec3>(),
                weights: &[COLOUR_WEIGHT; 3],
                count: 3,
            };
            simplifier::simplify_with_attributes(to, from, &vertices, &attributes, None, &target)
        }
    };
    kept.truncate(corners / 3);
    kept
}

fn point_colours(whole: &Surface, colours: &[Coat]) -> Vec<Vec3> {
    let mut means = vec![Mean::default(); whole.points.len()];
    for (triangle, colour) in whole.triangles.iter().zip(colours) {
        for &point in triangle {
            means[point as usize].add(colour.value(), 1.0);
        }
    }
    means.iter().map(|mean| mean.value().unwrap_or(Vec4::ZERO).truncate()).collect()
}

/// For each of `kept`, the nearest triangle of `whole` that shares a point with it.
fn origins(whole: &Surface, kept: &[[u32; 3]]) -> Vec<u32> {
    // Enough to find a near one, and it keeps the hub of a large fan from costing its square.
    const MOST_AROUND: usize = 16;
    let mut lists = vec![u32::MAX; whole.points.len()];
    let mut around: Vec<Vec<u32>> = Vec::new();
    for &point in kept.as_flattened() {
        if lists[point as usize] == u32::MAX {
            lists[point as usize] = around.len() as u32;
            around.push(Vec::new());
        }
    }
    for (number, triangle) in whole.triangles.iter().enumerate() {
        for &point in triangle {
            if let Some(list) = around.get_mut(lists[point as usize] as usize)
                && list.len() < MOST_AROUND
            {
                list.push(number as u32);
            }
        }
    }
    let mut origins = Vec::with_capacity(kept.len());
    for triangle in kept {
        let centre = triangle.iter().map(|&point| whole.points[point as usize]).sum::<Vec3>() / 3.0;
        let (mut nearest, mut least) = (0, f32::INFINITY);
        for &other in triangle.iter().flat_map(|&point| &around[lists[point as usize] as usize]) {
            let distance = whole.centre(other as usize).distance_squared(centre);
            if distance < least {
                (nearest, least) = (other, distance);
            }
        }
        origins.push(nearest);
    }
    origins
}
