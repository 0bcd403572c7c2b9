//! Advice for a scene that is too large for where it is going.

use crate::files::Output;
use crate::formats::{Order, Origin};
use crate::{Warnings, prepare};

/// The most memory that an ST or an Archimedes was sold with.
const STOCK_MEMORY: u64 = 4 << 20;

/// A scene that has been written, and how.
pub(super) struct Written<'a> {
    pub(super) origin: Origin<'a>,
    pub(super) order: Order<'a>,
    pub(super) output: &'a Output,
    /// Unknown if no scene was made on the way.
    pub(super) triangles: Option<usize>,
}

impl Written<'_> {
    pub(super) fn warn_if_too_large(&self, warnings: &mut Warnings) {
        let size = self.output.size();
        if size <= STOCK_MEMORY {
            return;
        }
        let mebibytes = size as f64 / f64::from(1 << 20);
        let mut warning = format!("at {mebibytes:.1} MiB it is more than a stock machine can load");
        if let Some(faces) = self.faces_likely_to_fit(STOCK_MEMORY) {
            warning += &format!("; --faces {faces} would fit");
        }
        warnings.push(warning);
    }

    /// A round number of faces that should take half of `room`. The margin is for the points
    /// that simplifying and colouring add to each face, and for the guest's own program.
    fn faces_likely_to_fit(&self, room: u64) -> Option<usize> {
        let pictures = self.output.size_of_pictures();
        let room = room.checked_sub(pictures)?;
        let geometry = (self.output.size() - pictures).max(1);
        let faces = self.triangles()? as u128 * u128::from(room) / u128::from(geometry) / 2;
        round_down(usize::try_from(faces).ok()?)
    }

    fn triangles(&self) -> Option<usize> {
        let scene = match (self.triangles, self.origin) {
            (Some(triangles), _) => return Some(triangles),
            (None, Origin::Scene(scene)) => return Some(prepare::triangle_count(scene)),
            (None, Origin::Input(input)) => {
                input.arranged(self.order.options, &mut Warnings::new())
            }
        };
        Some(prepare::triangle_count(&scene.ok()?))
    }
}

/// `number` to its first digit, unless it is 0.
fn round_down(number: usize) -> Option<usize> {
    let unit = 10_usize.pow(number.checked_ilog10()?);
    Some(number / unit * unit)
}
