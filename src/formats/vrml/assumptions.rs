//! What VRML leaves open, and what we take it to mean.
//!
//! Besides those below: in VRML 1.0, a missing index list for a binding by vertex means
//! `coordIndex`. In VRML97, a line with no emissive colour takes its diffuse one, and a
//! `Viewpoint`'s angle runs from the bottom of the picture to the top.

/// The Phong exponent that a `shininess` or `dropOffRate` of 1 stands for, as in OpenGL.
pub(super) const FULL_EXPONENT: f32 = 128.0;

/// The name of the `Info` node in which viewers of the time looked for the background colour.
pub(super) const BACKGROUND: &str = "BackgroundColor";

/// The name of the `Switch` in which they looked for a choice of cameras.
pub(super) const CAMERAS: &str = "Cameras";

/// A spot light is half as bright at the angle whose square, times its exponent, is this.
const HALF_BRIGHT: f32 = 2.0 * std::f32::consts::LN_2;

/// The `dropOffRate` that halves a spot light midway between its two angles.
pub(super) fn drop_off_rate(inner: f32, outer: f32) -> f32 {
    if inner >= outer {
        return 0.0;
    }
    let midway = inner.midpoint(outer);
    (HALF_BRIGHT / (midway * midway) / FULL_EXPONENT).min(1.0)
}

/// The inverse of [`drop_off_rate`].
pub(super) fn inner_angle(rate: f32, outer: f32) -> f32 {
    let midway = (HALF_BRIGHT / (rate * FULL_EXPONENT)).sqrt();
    (2.0 * midway - outer).min(outer).max(0.0)
}
