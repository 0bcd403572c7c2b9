//! Advice for a scene that is too large for where it is going.

use std::borrow::Cow;

use hostfs::Guest;

use crate::convert::{Filled, Order, Subject};
use crate::files::Output;
use crate::formats::Options;
use crate::guest::{STOCK_ARCHIMEDES_FACES, STOCK_ST_FACES};
use crate::scene::Scene;
use crate::{Format, Remedy, Warning, WarningKind, Warnings};

/// The most memory that an ST or an Archimedes was sold with.
const STOCK_MEMORY: u64 = 4 << 20;
/// The largest unit in which a floppy's space is given out.
const CLUSTER: u64 = 2048;
/// The numbers of colours that may be advised. With fewer, a model no longer looks like itself.
const ADVISED_COLOURS: [usize; 4] = [8, 16, 32, 64];

/// As many triangles as our viewer turns at a watchable speed on `guest` as it was sold.
pub fn stock_faces(guest: Guest) -> usize {
    if guest == Guest::RiscOs { STOCK_ARCHIMEDES_FACES } else { STOCK_ST_FACES }
}

/// As many triangles as our viewer of `format` holds on a stock machine, if there is one. No advice
/// goes beyond that.
pub fn most_faces_to_view(format: Format) -> Option<usize> {
    match format {
        // On a 1 MB ST, with room to spare for their colours.
        Format::Ebs => Some(5000),
        // What `View` itself advises when it runs out of memory.
        Format::TopModel => Some(2000),
        _ => None,
    }
}

/// A scene that has been written, and how.
pub(super) struct Written<'a> {
    pub(super) subject: Subject<'a>,
    pub(super) order: Order<'a>,
    pub(super) output: &'a Output,
    pub(super) filled: Filled,
}

impl Written<'_> {
    pub(super) fn warn_if_too_large(&self, warnings: &mut Warnings) {
        let size = self.output.size();
        if size <= STOCK_MEMORY {
            return;
        }
        let mebibytes = size as f64 / f64::from(1 << 20);
        let problem = format!("at {mebibytes:.1} MiB it is more than a stock machine can load");
        let mut warning = Warning::new(WarningKind::TooLarge, problem);
        if let Some(triangles) = self.triangles()
            && let Some(faces) = self.faces_likely_to_fit(triangles, STOCK_MEMORY)
        {
            warning = warning.hint(Remedy::Simplify(Some(faces.min(self.most_faces()))));
        }
        warnings.add(warning);
    }

    /// What to do when the disk has `free` bytes, and the files take `needed` of it.
    pub(super) fn remedies_for_full_disk(&self, needed: u64, free: u64) -> Vec<Remedy> {
        // Each file may take up to a cluster more than it does now, whatever its new size.
        let waste = needed.saturating_sub(self.output.size())
            + CLUSTER * self.output.parts().count() as u64;
        let room = free.saturating_sub(waste);
        let mut remedies = Vec::new();
        if let Some(scene) = self.scene() {
            if let Some(faces) = self.faces_that_fit(&scene, room) {
                remedies.push(Remedy::Simplify(Some(faces)));
            }
            if self.filled.triangles.unwrap_or_else(|| scene.triangles_shown()) <= self.most_faces()
                && let Some(colours) = self.colours_that_fit(&scene, room)
            {
                remedies.push(Remedy::Colours(colours));
            }
        }
        if remedies.is_empty() {
            remedies.push("use another disk".into());
        }
        remedies
    }

    fn most_faces(&self) -> usize {
        most_faces_to_view(self.order.format).unwrap_or(usize::MAX)
    }

    /// A round number of faces that has been tried, and takes no more than `room`.
    fn faces_that_fit(&self, scene: &Scene, room: u64) -> Option<usize> {
        let triangles = self.filled.triangles.unwrap_or_else(|| scene.triangles_shown());
        let mut options = self.order.options.clone();
        let mut faces = round_down(self.faces_likely_to_fit(triangles, room)? * 2)?;
        faces = faces.min(self.most_faces());
        loop {
            options.faces = Some(faces);
            if self.size_with(scene, &options)? <= room {
                return Some(faces);
            }
            faces = round_down(faces * 2 / 3)?;
        }
    }

    /// A number of colours that has been tried with all the faces, and takes no more than `room`.
    fn colours_that_fit(&self, scene: &Scene, room: u64) -> Option<usize> {
        let mut options = self.order.options.clone();
        let mut most = None;
        // The fewest come first, so that a scene which is far too large is written only once.
        for colours in ADVISED_COLOURS {
            options.colours = Some(colours);
            match self.size_with(scene, &options) {
                Some(size) if size <= room => most = Some(colours),
                _ => break,
            }
        }
        most
    }

    /// The size of the files if they were written with other `options`.
    fn size_with(&self, scene: &Scene, options: &Options) -> Option<u64> {
        let mut output = self.output.emptied();
        let order = Order { options, ..self.order };
        order.fill(Subject::Scene(scene), &mut output, &mut Warnings::new()).ok()?;
        Some(output.size())
    }

    /// A round number of faces that should take half of `room`. The margin is for the points
    /// that simplifying and colouring add to each face, and for the guest's own program.
    fn faces_likely_to_fit(&self, triangles: usize, room: u64) -> Option<usize> {
        let pictures = self.output.size_of_pictures();
        let room = room.checked_sub(pictures)?;
        let geometry = (self.output.size() - pictures).max(1);
        let faces = triangles as u128 * u128::from(room) / u128::from(geometry) / 2;
        round_down(usize::try_from(faces).ok()?)
    }

    fn triangles(&self) -> Option<usize> {
        match self.filled.triangles {
            Some(triangles) => Some(triangles),
            None => Some(self.scene()?.triangles_shown()),
        }
    }

    fn scene(&self) -> Option<Cow<'_, Scene>> {
        match self.subject {
            Subject::Scene(scene) => Some(Cow::Borrowed(scene)),
            Subject::Input(input) => {
                input.arranged(self.order.options, &mut Warnings::new()).ok().map(Cow::Owned)
            }
        }
    }
}

/// `number` to its first digit, unless it is 0.
pub(super) fn round_down(number: usize) -> Option<usize> {
    let unit = 10_usize.pow(number.checked_ilog10()?);
    Some(number / unit * unit)
}
