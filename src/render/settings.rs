//! What the caller chooses about a picture.

use crate::scene::framing::View;

/// How to draw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Where to look from.
    pub view: View,
    /// Whether to draw every edge instead of the surfaces.
    pub wireframe: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { width: 800, height: 600, view: View::Camera, wireframe: false }
    }
}
