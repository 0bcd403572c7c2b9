//! Closing the seams that arise because each triangle finds its UVs and vertex colours by itself.

use glam::{Vec2, Vec4};

use super::appearance::{Appearance, uv_size};
use super::surface::Surface;
use crate::prepare::paint::Mean;

/// Corners at one point share a vertex colour if they differ by less than this.
const LIKE_COLOURS: f32 = 0.15;
/// They share a UV if they differ by less than this share of their triangles' UV size.
const LIKE_UVS: f32 = 0.2;

/// Gives the corners that meet at a point one value where theirs are alike, so that no seam shows
/// that the original did not have.
pub(super) fn join_corners(simple: &Surface, appearances: &mut [Appearance]) {
    if appearances.iter().all(|one| one.uvs.is_none() && one.colours.is_none()) {
        return;
    }
    // Corner n belongs to triangle n / 3, and is its corner n % 3.
    let points = simple.triangles.as_flattened();
    let mut corners: Vec<usize> = (0..points.len()).collect();
    corners.sort_by_key(|&corner| points[corner]);
    let slacks: Vec<f32> = appearances
        .iter()
        .map(|appearance| appearance.uvs.map_or(0.0, uv_size) * LIKE_UVS)
        .collect();
    for around in corners.chunk_by(|&a, &b| points[a] == points[b]) {
        let mut uvs = Vec::new();
        let mut colours = Vec::new();
        for &corner in around {
            let appearance = &appearances[corner / 3];
            if let Some(own) = appearance.uvs {
                let value = own[corner % 3].extend(0.0).extend(0.0);
                uvs.push(Value { corner, value, slack: slacks[corner / 3] });
            }
            if let Some(own) = appearance.colours {
                colours.push(Value { corner, value: own[corner % 3], slack: LIKE_COLOURS });
            }
        }
        for Value { corner, value, .. } in join(uvs) {
            if let Some(own) = &mut appearances[corner / 3].uvs {
                own[corner % 3] = Vec2::new(value.x, value.y);
            }
        }
        for Value { corner, value, .. } in join(colours) {
            if let Some(own) = &mut appearances[corner / 3].colours {
                own[corner % 3] = value;
            }
        }
    }
}

/// A corner's colour or padded UV, and how far it may be moved.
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
