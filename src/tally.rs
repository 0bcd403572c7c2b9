//! Counts for warnings that are met one at a time, so that each is given once with its total.

use std::collections::BTreeMap;

use crate::{WarningKind, Warnings};

#[derive(Default)]
pub(crate) struct Tally {
    /// By noun and by what happened to it, which is also the order of the warnings.
    totals: BTreeMap<(&'static str, String), Total>,
}

struct Total {
    kind: WarningKind,
    count: usize,
}

impl Tally {
    pub(crate) fn add(
        &mut self,
        kind: WarningKind,
        count: usize,
        noun: &'static str,
        fate: impl Into<String>,
    ) {
        if count > 0 {
            self.totals.entry((noun, fate.into())).or_insert(Total { kind, count: 0 }).count +=
                count;
        }
    }

    pub(crate) fn report(self, warnings: &mut Warnings) {
        for ((noun, fate), Total { kind, count }) in self.totals {
            warnings.warn_of(kind, count, noun, fate);
        }
    }
}
