//! What a conversion leaves out or changes, counted so that each loss gives one warning.

use std::collections::BTreeMap;

use crate::warning::counted;
use crate::{WarningKind, Warnings};

#[derive(Default)]
pub(super) struct Losses {
    /// How often each kind of thing met each fate.
    fates: BTreeMap<(&'static str, String), (WarningKind, usize)>,
    /// Settings that a scene has no place for. They share one warning.
    settings: BTreeMap<&'static str, usize>,
}

impl Losses {
    pub(super) fn note(&mut self, kind: WarningKind, noun: &'static str, fate: impl Into<String>) {
        self.count(kind, 1, noun, fate);
    }

    pub(super) fn count(
        &mut self,
        kind: WarningKind,
        count: usize,
        noun: &'static str,
        fate: impl Into<String>,
    ) {
        if count > 0 {
            let (_, total) = self.fates.entry((noun, fate.into())).or_insert((kind, 0));
            *total += count;
        }
    }

    /// Counts the setting called `noun`, if the file uses it.
    pub(super) fn setting(&mut self, noun: &'static str, is_used: bool) {
        if is_used {
            *self.settings.entry(noun).or_default() += 1;
        }
    }

    pub(super) fn report(self, warnings: &mut Warnings) {
        for ((noun, fate), (kind, count)) in self.fates {
            warnings.warn_of(kind, count, noun, fate);
        }
        if !self.settings.is_empty() {
            let listed: Vec<_> = self.settings.iter().map(|(noun, &n)| counted(n, noun)).collect();
            let listed = listed.join(", ");
            let problem = format!("left out, since a scene has no place for it: {listed}");
            warnings.warn(WarningKind::Metadata, problem);
        }
    }
}
