//! What the files hold that a scene has no place for.

use std::collections::BTreeMap;

use crate::{WarningKind, Warnings};

/// How often each such thing occurs. Every object, material, pattern and library entry has its own
/// count, so that only those that reach the scene are reported.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unused(BTreeMap<String, usize>);

impl Unused {
    pub(crate) fn count(&mut self, what: &str, times: usize) {
        if let Some(count) = self.0.get_mut(what) {
            *count += times;
        } else if times > 0 {
            self.0.insert(what.to_owned(), times);
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        for (what, &times) in &other.0 {
            self.count(what, times);
        }
    }

    pub(crate) fn report(&self, warnings: &mut Warnings) {
        const MOST_LISTED: usize = 24;
        if self.0.is_empty() {
            return;
        }
        let mut listed = Vec::new();
        for (what, count) in self.0.iter().take(MOST_LISTED) {
            listed.push(format!("{count} {what}"));
        }
        if self.0.len() > MOST_LISTED {
            listed.push(format!("{} other kinds", self.0.len() - MOST_LISTED));
        }
        let problem = format!("left out, since a scene has no place for it: {}", listed.join(", "));
        warnings.warn(WarningKind::Metadata, problem);
    }
}

/// What becomes of a field's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    Kept,
    Lost,
    /// It is kept but for these parts.
    KeptWithout(&'static [&'static str]),
    /// It is kept, but is not the levels from 0 to 255 that it should be. This says how it was read.
    OddLevels(&'static str),
}

impl Use {
    /// For a field that the scene lacks: nothing is lost while it has its default.
    pub(super) fn only_if(is_default: bool) -> Self {
        if is_default { Self::Kept } else { Self::Lost }
    }
}
