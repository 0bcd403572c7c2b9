//! Counts what does not reach the scene, so that each kind of loss is one warning.

use std::collections::BTreeMap;

use crate::Warnings;

#[derive(Default)]
pub(super) struct Losses {
    /// By noun and by what happened to it.
    counts: BTreeMap<(&'static str, String), usize>,
}

impl Losses {
    pub(super) fn note(&mut self, noun: &'static str, fate: impl Into<String>) {
        *self.counts.entry((noun, fate.into())).or_default() += 1;
    }

    /// For what the direct way to POV-Ray does not lose.
    pub(super) fn note_unless_pov(&mut self, noun: &'static str, fate: &str) {
        self.note(noun, format!("{fate}; conversion to POV-Ray keeps that"));
    }

    pub(super) fn warn(self, warnings: &mut Warnings) {
        for ((noun, fate), count) in self.counts {
            warnings.tally(count, noun, fate);
        }
    }
}
