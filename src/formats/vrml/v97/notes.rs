//! What all the files of one world add up to: counts for warnings, and counts against limits.

use crate::tally::Tally;
use crate::{WarningKind, Warnings};

#[derive(Default)]
pub(super) struct Notes {
    pub(super) warnings: Warnings,
    /// Nodes parsed or copied.
    pub(super) nodes: usize,
    /// Fields and children copied to fill in prototypes.
    pub(super) copied: usize,
    /// The length of all the text.
    pub(super) bytes: usize,
    pub(super) tally: Tally,
}

impl Notes {
    /// Counts a route, sensor, script, interpolator or sound. All share one warning.
    pub(super) fn pass_over_behaviour(&mut self) {
        let fate = "passed over, since routes, sensors, scripts and sounds are not run";
        self.tally.add(WarningKind::Animation, 1, "behaviour", fate);
    }

    pub(super) fn report(self, warnings: &mut Warnings) {
        warnings.append(self.warnings);
        self.tally.report(warnings);
    }
}
