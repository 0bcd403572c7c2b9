//! A height field as a grid of quads, which fills a cube of side 1 about the origin.

use crate::formats::eb_model::pictures::as_heights;
use crate::scene::{Mesh, Texture, Vec3};
use crate::{Result, WarningKind, Warnings};

/// Points along each side. A larger picture is sampled.
const MOST_POINTS: u32 = 512;

pub(super) fn mesh(picture: &Texture, warnings: &mut Warnings) -> Result<Mesh> {
    let named = |error: crate::Error| error.field(format_args!("picture '{}'", picture.name));
    let heights = as_heights(picture).map_err(named)?;
    let (width, depth) = heights.dimensions();
    let (columns, rows) = (width.clamp(2, MOST_POINTS), depth.clamp(2, MOST_POINTS));
    if width.max(depth) > MOST_POINTS {
        let problem = format!(
            "height field '{}' is read as {columns} by {rows} points, not {width} by {depth}; \
             conversion to POV-Ray keeps them all",
            picture.name
        );
        warnings.warn(WarningKind::Simplified, problem);
    }

    // The top row of the picture is the far side of the field.
    let mut mesh = Mesh::default();
    for row in 0..rows {
        for column in 0..columns {
            let across = column as f32 / (columns - 1) as f32;
            let down = row as f32 / (rows - 1) as f32;
            let nearest = |share: f32, size: u32| (share * (size as f32 - 1.0)).round() as u32;
            let pixel = heights.get_pixel_checked(nearest(across, width), nearest(down, depth));
            let height = pixel.map_or(0, |pixel| u16::from_be_bytes([pixel[0], pixel[1]]));
            mesh.positions.push(Vec3::new(across, f32::from(height) / 65_535.0, down) - 0.5);
        }
    }
    for row in 0..rows - 1 {
        for column in 0..columns - 1 {
            // Starting at this corner cuts the quad along the same diagonal as POV-Ray does.
            let far = row * columns + column;
            let near = far + columns;
            mesh.push_face([far, near, near + 1, far + 1], None);
        }
    }
    Ok(mesh)
}
