//! What the caller chooses about a picture.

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

/// Where to look from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// The scene's active or first camera, or [`View::CORNER`] if that sees nothing.
    Camera,
    /// From a direction, at the distance that takes in the whole model.
    Orbit {
        /// Degrees round from the front (+Z) towards the right (+X).
        azimuth: f32,
        /// Degrees above the horizon.
        elevation: f32,
    },
}

impl View {
    /// From the front, a little to the right and above.
    pub const CORNER: Self = Self::Orbit { azimuth: 35.0, elevation: 25.0 };
}
