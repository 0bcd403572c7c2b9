//! What a file must keep to besides its counts.

use std::mem::offset_of;

use super::Document;
use super::layout::{Header, Point, Polygon, SIDES};
use crate::{Error, Result, WarningKind, Warnings};

/// A field of a polygon that cannot be right.
pub(super) struct Fault {
    pub(super) polygon: usize,
    pub(super) field: String,
    /// From the start of the polygon.
    offset: usize,
    pub(super) error: Error,
}

impl Document {
    pub(super) fn first_fault(&self) -> Option<Fault> {
        let count = self.points.len();
        for (number, polygon) in self.polygons.iter().enumerate() {
            if !SIDES.contains(&polygon.sides) {
                let error = Error::invalid(format!("expected 3 to 8, found {}", polygon.sides));
                return Some(Fault {
                    polygon: number,
                    field: "sides".to_owned(),
                    offset: 0,
                    error,
                });
            }
            for (place, point) in polygon.corners().enumerate() {
                if usize::from(point) >= count {
                    let message =
                        format!("expected one of the {count} points, found index {point}");
                    return Some(Fault {
                        polygon: number,
                        field: format!("points[{place}]"),
                        offset: offset_of!(Polygon, points) + place * size_of::<u16>(),
                        error: Error::invalid(message),
                    });
                }
            }
        }
        None
    }

    /// Fails if a polygon cannot be drawn, and warns of what is only odd.
    pub(super) fn check(&self, warnings: &mut Warnings) -> Result<()> {
        if let Some(Fault { polygon, field, offset, error }) = self.first_fault() {
            let start = point_offset(self.points.len()) + polygon * size_of::<Polygon>();
            let error = error.field(format_args!("polygon {polygon}, {field}"));
            return Err(error.at_offset(start + offset).hint("convert it to JSON to mend it"));
        }
        let is_missing = |polygon: &&Polygon| {
            usize::try_from(polygon.material.get()).is_ok_and(|n| n >= self.materials.len())
        };
        if !self.materials.is_empty() {
            let missing = self.polygons.iter().filter(is_missing).count();
            let fate = "the material is not in the file";
            warnings.warn_of(WarningKind::Blemish, missing, "polygon", fate);
        }
        // Old transfer programs pad a file with NULs or with Ctrl-Z.
        if self.trailing.iter().any(|byte| ![0, 0x1a].contains(byte)) {
            let fate = "found after the last material";
            warnings.warn_of(WarningKind::Blemish, self.trailing.len(), "byte", fate);
        }
        Ok(())
    }

    /// A point that is NaN or infinite can be kept, but not drawn.
    pub(super) fn check_points(&self) -> Result<()> {
        for (number, point) in self.points.iter().enumerate() {
            if !point.position().iter().all(|part| part.is_finite()) {
                let error = Error::invalid("a coordinate is NaN or infinite");
                return Err(error
                    .field(format_args!("point {number}"))
                    .at_offset(point_offset(number)));
            }
        }
        Ok(())
    }
}

fn point_offset(number: usize) -> usize {
    size_of::<Header>() + number * size_of::<Point>()
}
