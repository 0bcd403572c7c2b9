//! Warnings without their wording.

use sceneferry::{Warning, WarningKind, Warnings};

/// The kind and the count of each warning. One that counts nothing has 0.
pub fn counts(warnings: &Warnings) -> Vec<(WarningKind, usize)> {
    warnings.iter().map(|warning| (warning.kind(), warning.count().unwrap_or(0))).collect()
}

/// The one warning that there must be.
#[track_caller]
pub fn only(warnings: &Warnings) -> &Warning {
    assert_eq!(warnings.iter().count(), 1, "{warnings:?}");
    warnings.iter().next().unwrap()
}
