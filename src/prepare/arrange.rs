//! Turning and scaling a scene.

use glam::{Mat3, Mat4, Quat, Vec3};

use crate::scene::{Bounds, Keys, Scene};
use crate::{Error, Remedy, Result};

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
    /// Nothing is turned.
    Y,
    /// It was drawn with Z up, and is stood up.
    Z,
    /// As is usual in its format, which for STL is Z.
    #[default]
    #[cfg_attr(feature = "cli", value(skip))]
    Usual,
}

/// Stands a checked scene up, then resizes it.
pub(crate) fn arrange(scene: &mut Scene, up: Up, resize: Option<Resize>) -> Result<()> {
    if up == Up::Z {
        stand_up(scene);
    }
    if let Some(resize) = resize {
        resize.check()?;
        resize.apply(scene);
        scene.check().map_err(|error| error.hint(Remedy::Shrink))?;
    }
    Ok(())
}

/// A quarter turn about X, so that +Z becomes +Y and the front, -Y, becomes +Z. It is written out,
/// because the sine and cosine of a right angle are not exact.
const TURN: Mat3 = Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y);

/// The bounds of a model once it has been stood up.
pub(crate) fn stood_up(bounds: Bounds) -> Bounds {
    let (a, b) = (TURN * bounds.min, TURN * bounds.max);
    Bounds { min: a.min(b), max: a.max(b) }
}

/// Only the roots and their keys change: all else, joints included, hangs from them.
fn stand_up(scene: &mut Scene) {
    for node in &mut scene.nodes {
        if node.parent.is_none() {
            node.transform = Mat4::from_mat3(TURN) * node.transform;
        }
    }
    for channel in scene.animations.iter_mut().flat_map(|animation| &mut animation.channels) {
        if scene.nodes[channel.node].parent.is_some() {
            continue;
        }
        match &mut channel.keys {
            Keys::Translation(keys) => {
                for key in keys {
                    *key = TURN * *key;
                }
            }
            Keys::Rotation(keys) => {
                for key in keys {
                    *key = Quat::from_mat3(&TURN) * *key;
                }
            }
            Keys::Scale(_) | Keys::MorphWeights(_) => {}
        }
    }
}
