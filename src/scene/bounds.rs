//! Axis-aligned bounding boxes.

use glam::Vec3;

use super::{Placed, Scene};

/// The smallest axis-aligned box round some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lowest X, Y and Z.
    pub min: Vec3,
    /// The highest X, Y and Z.
    pub max: Vec3,
}

impl Bounds {
    /// The box round `points`, if there are any.
    pub fn of(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::union)
    }

    /// The box round both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The lengths of its edges.
    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    /// Its middle.
    pub fn centre(self) -> Vec3 {
        self.min / 2.0 + self.max / 2.0
    }
}

impl Scene {
    /// The box round the visible geometry, or round the hidden if nothing is visible.
    pub fn bounds(&self) -> Option<Bounds> {
        let placed = self.placed();
        let of_node = |placed: &Placed<'_>| {
            let mesh = self.mesh_of(placed.node)?;
            Bounds::of(mesh.positions.iter().map(|&point| placed.world.transform_point3(point)))
        };
        let of_all = |hidden: bool| {
            placed.iter().filter(|p| p.hidden == hidden).filter_map(of_node).reduce(Bounds::union)
        };
        of_all(false).or_else(|| of_all(true))
    }
}
