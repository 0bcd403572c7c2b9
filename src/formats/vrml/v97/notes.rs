//! What all the files of one world add up to: counts for warnings, and counts against limits.

use std::collections::BTreeMap;

use crate::Warnings;

#[derive(Default)]
pub(super) struct Notes {
    pub(super) warnings: Warnings,
    /// Nodes parsed or copied.
    pub(super) nodes: usize,
    /// Fields and children copied to fill in prototypes.
    pub(super) copied: usize,
    /// The length of all the text.
    pub(super) bytes: usize,
    /// How often each kind of thing met each fate.
    tallies: BTreeMap<(&'static str, String), usize>,
}

impl Notes {
    pub(super) fn tally(&mut self, count: usize, noun: &'static str, fate: impl Into<String>) {
        if count > 0 {
            *self.tallies.entry((noun, fate.into())).or_default() += count;
        }
    }

    /// Counts a route, sensor, script, interpolator or sound. All share one warning.
    pub(super) fn pass_over_behaviour(&mut self) {
        let fate = "passed over, since routes, sensors, scripts and sounds are not run";
        self.tally(1, "behaviour", fate);
    }

    pub(super) fn report(self, warnings: &mut Warnings) {
        warnings.append(self.warnings);
        for ((noun, fate), count) in self.tallies {
            warnings.tally(count, noun, fate);
        }
    }
}
