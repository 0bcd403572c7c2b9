//! Points spread evenly over a triangle, the same on every run.

use std::ops::{Add, Mul, Sub};

use glam::{Vec2, Vec3};

/// The shares of a triangle's three corners at the `number`th point. Any run of numbers covers the
/// triangle evenly, and unlike a grid never falls in step with a striped picture.
#[inline]
pub(super) fn shares(number: u32) -> Vec3 {
    // The R2 sequence: steps of 1/p and 1/p², where p is the plastic number, in 32-bit fractions.
    const STEPS: [u32; 2] = [3_242_174_889, 2_447_445_414];
    // The first point is the triangle's middle.
    const A_THIRD: u32 = u32::MAX / 3;
    let fractions = STEPS.map(|step| number.wrapping_mul(step).wrapping_add(A_THIRD) as f32);
    let mut place = Vec2::from(fractions) / 4_294_967_296.0;
    // The far half of the square folds back onto the triangle.
    if place.element_sum() > 1.0 {
        place = 1.0 - place;
    }
    Vec3::new(1.0 - place.element_sum(), place.x, place.y)
}

/// The value between three corners. Where they are equal it is exactly theirs.
#[inline]
pub(super) fn between<T>([a, b, c]: [T; 3], shares: Vec3) -> T
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>,
{
    a + (b - a) * shares.y + (c - a) * shares.z
}
