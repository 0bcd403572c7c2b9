//! Turning and scaling a scene.

use glam::{Mat3, Mat4, Quat, Vec3};

use crate::scene::{Keys, Scene};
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
pub(crate) fn arrange(scene: &mut Scene, up: Up, resize: Option<Resize>) -> Result<()> {
    if up == Up::Z {
        stand_up(scene);
    }
    if let Some(resize) = resize {
        resize.check()?;
        resize.apply(scene);
        scene.check().map_err(|error| error.hint("try a smaller --scale or --fit"))?;
    }
    Ok(())
}

/// Turns the scene a quarter turn about X, so that +Z becomes +Y and the front, -Y, becomes +Z.
/// Only the roots and their keys change: all else, joints included, hangs from them.
fn stand_up(scene: &mut Scene) {
    // Written out, because the sine and cosine of a right angle are not exact.
    let turn = Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y);
    for node in &mut scene.nodes {
        if node.parent.is_none() {
            node.transform = Mat4::from_mat3(turn) * node.transform;
        }
    }
    for channel in scene.animations.iter_mut().flat_map(|animation| &mut animation.channels) {
        if scene.nodes[channel.node].parent.is_some() {
            continue;
        }
        match &mut channel.keys {
            Keys::Translation(keys) => {
                for key in keys {
                    *key = turn * *key;
                }
            }
            Keys::Rotation(keys) => {
                for key in keys {
                    *key = Quat::from_mat3(&turn) * *key;
                }
            }
            Keys::Scale(_) | Keys::MorphWeights(_) => {}
        }
    }
}
