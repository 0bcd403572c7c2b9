//! Lights, cameras and fog.

use glam::{Mat4, Vec3};

/// A light, shining along its node's -Z if it has a direction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Its shape.
    pub kind: LightKind,
    /// Red, green and blue, from 0 to 1.
    pub colour: Vec3,
    /// 1 lights a surface fully.
    pub intensity: f32,
    /// The distance at which it has faded out, if it fades.
    pub range: Option<f32>,
}

/// The shape of a [`Light`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LightKind {
    /// Shines every way from a point.
    Point,
    /// Shines in a cone.
    Spot {
        /// Radians from the axis within which it is full.
        inner: f32,
        /// Radians from the axis beyond which it is dark.
        outer: f32,
    },
    /// Parallel rays, like the sun's.
    Directional,
}

impl Light {
    /// A full white light that does not fade.
    pub fn new(kind: LightKind) -> Self {
        Self { kind, colour: Vec3::ONE, intensity: 1.0, range: None }
    }
}

/// A camera, looking along its node's -Z with +Y up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The angle from the bottom of the picture to the top, in radians.
    pub field_of_view: f32,
    /// Width over height, if the source fixes it.
    pub aspect: Option<f32>,
    /// The distance to the point that it looks at, if the source has one.
    pub focus: Option<f32>,
    /// For a camera without perspective, the height that it takes in.
    pub orthographic_height: Option<f32>,
    /// It sees nothing nearer than this, if the source says.
    pub near: Option<f32>,
    /// It sees nothing farther than this, if the source says.
    pub far: Option<f32>,
    /// Whether the source chose it among several. Without such a one, the first is used.
    pub active: bool,
}

impl Camera {
    /// A perspective camera that takes in `field_of_view` radians from bottom to top.
    pub fn new(field_of_view: f32) -> Self {
        Self {
            field_of_view,
            aspect: None,
            focus: None,
            orthographic_height: None,
            near: None,
            far: None,
            active: false,
        }
    }
}

/// Fog that thickens with distance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fog {
    /// Red, green and blue, from 0 to 1.
    pub colour: Vec3,
    /// The distance from the camera at which it has reached about two thirds of its strength.
    pub distance: f32,
    /// It hides nothing nearer than this.
    pub start: f32,
    /// Its full strength: the most of a surface that it hides, from 0 to 1.
    pub strength: f32,
}

impl Fog {
    /// Fog of `colour` that hides about two thirds of a surface at `distance`.
    pub fn new(colour: Vec3, distance: f32) -> Self {
        Self { colour, distance, start: 0.0, strength: 1.0 }
    }
}

/// The transform of an upright camera or light at `eye` that points at `target`.
pub fn look_at(eye: Vec3, target: Vec3) -> Mat4 {
    let back = (eye - target).try_normalize().unwrap_or(Vec3::Z);
    let right = Vec3::Y.cross(back).try_normalize().unwrap_or(Vec3::X);
    let up = back.cross(right);
    Mat4::from_cols(right.extend(0.0), up.extend(0.0), back.extend(0.0), eye.extend(1.0))
}
