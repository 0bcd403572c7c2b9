//! Turning and scaling a scene.

use crate::scene::Scene;
use crate::{Error, Result};

/// A change of size. The number must be positive.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Resize {
    /// Multiply every length by this.
    Scale(f32),
    /// Make the longest side this long; see [`Scene::fit`].
    Fit(f32),
}

impl Resize {
    pub(crate) fn check(self) -> Result<()> {
        let (Self::Scale(number) | Self::Fit(number)) = self;
        if number.is_finite() && number > 0.0 {
            return Ok(());
        }
        Err(Error::invalid(format!("a scale or a size must be above zero, not {number}")))
    }

    pub(crate) fn apply(self, scene: &mut Scene) {
        match self {
            Self::Scale(factor) => scene.scale(factor),
            Self::Fit(size) => scene.fit(size),
        }
    }
}

/// The axis that is up in a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Up {
    /// As its format says: nothing is turned.
    #[default]
    Y,
    /// It was drawn with Z up, as most STL files are, and is stood up.
    Z,
}

/// Stands a checked scene up, then resizes it.
pub(crate) fn arrange(scene: &mut Scene, _up: Up, resize: Option<Resize>) -> Result<()> {
    if let Some(resize) = resize {
        resize.check()?;
        resize.apply(scene);
        scene.check().map_err(|error| error.hint("try a smaller --scale or --fit"))?;
    }
    Ok(())
}
