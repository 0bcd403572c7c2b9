//! The one modifier that is applied.

use glam::{Mat4, Vec3};

use crate::formats::anim8or::assumptions;

/// A taper modifier.
#[derive(Clone, Copy)]
pub(super) struct Taper {
    /// From the space of the object or bone to the modifier's.
    pub(super) from_owner: Mat4,
    pub(super) length: f32,
    pub(super) strength: f32,
}

impl Taper {
    pub(super) fn apply_all(tapers: &[Self], to_owner: Mat4, points: &mut [Vec3]) {
        for taper in tapers.iter().rev() {
            let there = taper.from_owner * to_owner;
            let back = there.inverse();
            for point in &mut *points {
                let inside = there.transform_point3(*point);
                *point =
                    back.transform_point3(assumptions::taper(inside, taper.length, taper.strength));
            }
        }
    }
}
