//! Fits a scene to a target. Nothing here knows a format, only what a [`Target`] holds.

mod arrange;
mod losses;
mod target;

use std::borrow::Cow;

pub(crate) use arrange::arrange;
pub use arrange::{Resize, Up};
pub(crate) use target::{Features, Target};

use crate::scene::Scene;
use crate::{Result, Warnings};

/// The most that the user allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(crate) faces: Option<usize>,
    pub(crate) colours: Option<usize>,
}

/// A checked scene as `target` is to get it, with a warning for what it will lose.
pub(crate) fn fit_to<'a>(
    scene: Cow<'a, Scene>,
    target: &Target,
    _budget: Budget,
    warnings: &mut Warnings,
) -> Result<Cow<'a, Scene>> {
    losses::warn_of_losses(&scene, target, warnings);
    Ok(scene)
}
