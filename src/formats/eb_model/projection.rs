//! POV-Ray's four ways to project a picture, on its axes.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Projection {
    Plane,
    Sphere,
    Cylinder,
    Torus,
}

impl Projection {
    /// In the order of their codes.
    pub(super) const ALL: [Self; 4] = [Self::Plane, Self::Sphere, Self::Cylinder, Self::Torus];

    /// POV-Ray's `map_type`.
    pub(super) fn map_type(self) -> u8 {
        match self {
            Self::Plane => 0,
            Self::Sphere => 1,
            Self::Cylinder => 2,
            Self::Torus => 5,
        }
    }

    /// The place in the picture, from its bottom left, that is shown at `point`.
    pub(super) fn uv(self, point: Vec3) -> Vec2 {
        let turns = |x: f32, y: f32| (Vec2::new(x, y).to_angle() / TAU).rem_euclid(1.0);
        let from_axis = Vec2::new(point.x, point.z).length();
        let v = match self {
            Self::Plane => return point.truncate(),
            Self::Sphere => 0.5 + Vec2::new(from_axis, point.y).to_angle() / PI,
            Self::Cylinder => point.y,
            // Round the tube, from the inside and downwards. The ring has a radius of 1.
            Self::Torus => turns(1.0 - from_axis, -point.y),
        };
        Vec2::new(turns(point.x, point.z), v)
    }
}
