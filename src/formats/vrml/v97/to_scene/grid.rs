//! `ElevationGrid`: heights over a rectangle.

use super::face_set::FaceSet;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::v97::node::Node;
use crate::{Error, Result};

/// Its quads, which face up.
pub(super) fn face_set(node: &Node) -> Result<FaceSet<'_>> {
    let dimension = |field| usize::try_from(node.integer(field).unwrap_or(0)).unwrap_or(0);
    let (columns, rows) = (dimension("xDimension"), dimension("zDimension"));
    let heights = node.numbers("height");
    if columns < 2 || rows < 2 || heights.is_empty() {
        return Ok(FaceSet::default());
    }
    if columns.saturating_mul(rows) > heights.len() {
        let message = format!("expected {columns} x {rows} numbers, found {}", heights.len());
        return Err(Error::invalid(message).field("height"));
    }
    let spacing = |field| node.number(field).unwrap_or(1.0);
    let (x_step, z_step) = (spacing("xSpacing"), spacing("zSpacing"));
    let (mut points, mut runs, mut uvs) = (Vec::new(), Vec::new(), Vec::new());
    for row in 0..rows {
        for column in 0..columns {
            let here = row * columns + column;
            let (x, z) = (column as f32, row as f32);
            points.push([x * x_step, heights[here], z * z_step]);
            uvs.push([x / (columns - 1) as f32, z / (rows - 1) as f32]);
            if row + 1 < rows && column + 1 < columns {
                let quad = [here, here + columns, here + columns + 1, here + 1];
                runs.extend(quad.map(|point| point as i32));
                runs.push(-1);
            }
        }
    }
    let given = node.inner_list("texCoord", "point");
    let uvs = if given.is_empty() { uvs.into() } else { given.into() };
    Ok(FaceSet { points: points.into(), runs: runs.into(), uvs, ..FaceSet::default() })
}
