//! Garland and Heckbert's measure of error: the summed squares of the distances to some planes.

use std::ops::{Add, AddAssign};

use glam::{DMat3, DVec3};

/// The error at `p` is `p · (square * p) + 2 linear · p + constant`.
#[derive(Clone, Copy)]
pub(super) struct Quadric {
    square: DMat3,
    linear: DVec3,
    constant: f64,
}

impl Quadric {
    pub(super) const ZERO: Self = Self { square: DMat3::ZERO, linear: DVec3::ZERO, constant: 0.0 };

    /// The plane through `point` with the unit `normal`.
    pub(super) fn plane(normal: DVec3, point: DVec3, weight: f64) -> Self {
        let offset = -normal.dot(point);
        let weighted = normal * weight;
        Self {
            square: DMat3::from_cols(weighted * normal.x, weighted * normal.y, weighted * normal.z),
            linear: weighted * offset,
            constant: weight * offset * offset,
        }
    }

    pub(super) fn error(&self, point: DVec3) -> f64 {
        (point.dot(self.square * point + 2.0 * self.linear) + self.constant).max(0.0)
    }

    /// Where the error is least. Along a direction in which it hardly changes, as on a flat or
    /// along a ridge, the place stays near `start`.
    pub(super) fn best_place(&self, start: DVec3) -> DVec3 {
        let trace = self.square.x_axis.x + self.square.y_axis.y + self.square.z_axis.z;
        let damped = self.square / trace + DMat3::from_diagonal(DVec3::splat(1e-3));
        if !damped.is_finite() {
            return start;
        }
        let inverse = damped.inverse() / trace;
        let mut place = start;
        // The second step makes up what the damping held back of the first.
        for _ in 0..2 {
            place -= inverse * (self.square * place + self.linear);
        }
        place
    }
}

impl Add for Quadric {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            square: self.square + other.square,
            linear: self.linear + other.linear,
            constant: self.constant + other.constant,
        }
    }
}

impl AddAssign for Quadric {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
