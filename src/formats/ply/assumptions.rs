//! What PLY leaves open, and what we take it to mean.

use super::header::Scalar;

/// Faces of up to this many different colours get a material for each. More become vertex colours.
pub(super) const MOST_FACE_MATERIALS: usize = 256;

/// The number that stands for full brightness, given the largest that a file uses.
///
/// Writers put 0 to 255 into every type, so only a byte's range follows from the type alone.
pub(super) fn full_brightness(scalar: Scalar, largest: f32) -> f32 {
    // Computed colours overshoot 1 a little.
    if scalar.is_float() && largest < 2.0 {
        1.0
    } else if largest < 256.0 {
        255.0
    } else {
        65_535.0
    }
}
