//! What a conversion leaves out or changes, counted so that each kind gives one warning.

use std::collections::BTreeMap;

use crate::Warnings;
use crate::warning::counted;

#[derive(Default)]
pub(super) struct Losses {
    /// How often each kind of thing met each fate.
    fates: BTreeMap<(&'static str, String), usize>,
    /// Settings that a scene has no place for. They share one warning.
    settings: BTreeMap<&'static str, usize>,
}

impl Losses {
    pub(super) fn note(&mut self, noun: &'static str, fate: impl Into<String>) {
        self.count(1, noun, fate);
    }

    pub(super) fn count(&mut self, count: usize, noun: &'static str, fate: impl Into<String>) {
        if count > 0 {
            *self.fates.entry((noun, fate.into())).or_default() += count;
        }
    }

    /// Counts the setting called `noun`, if the file uses it.
    pub(super) fn setting(&mut self, noun: &'static str, is_used: bool) {
        if is_used {
            *self.settings.entry(noun).or_default() += 1;
        }
    }

    pub(super) fn report(self, warnings: &mut Warnings) {
        for ((noun, fate), count) in self.fates {
            warnings.tally(count, noun, fate);
        }
        if !self.settings.is_empty() {
            let listed: Vec<_> = self.settings.iter().map(|(noun, &n)| counted(n, noun)).collect();
            let listed = listed.join(", ");
            warnings.push(format!("left out, since a scene has no place for it: {listed}"));
        }
    }
}
