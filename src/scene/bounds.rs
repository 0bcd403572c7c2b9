//! Axis-aligned bounding boxes.

use glam::Vec3;

use super::{Content, Placed, Scene};
use crate::{WarningKind, Warnings};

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

    /// The largest coordinate in it, whatever its sign.
    pub(crate) fn reach(self) -> f32 {
        self.min.abs().max(self.max.abs()).max_element()
    }
}

/// The middle of `points`, if they stand so far from the origin that 32 bits are better spent on
/// counting from there. Models in map coordinates do.
pub(crate) fn distant_centre(points: impl IntoIterator<Item = Vec3>) -> Option<Vec3> {
    /// At this many times its size, a model has 16 bits left.
    const FAR: f32 = 256.0;
    let mut bounds: Option<Bounds> = None;
    for point in points.into_iter().filter(|point| point.is_finite()) {
        let alone = Bounds { min: point, max: point };
        let so_far = bounds.map_or(alone, |bounds| bounds.union(alone));
        // Most models show within a few points that they are near.
        if so_far.size().max_element() * FAR >= so_far.reach() {
            return None;
        }
        bounds = Some(so_far);
    }
    bounds.map(Bounds::centre)
}

impl Scene {
    /// Warns of a model so far from the origin that 32 bits leave it few distinct positions.
    pub(crate) fn warn_if_coarse(&self, warnings: &mut Warnings) {
        const FEWEST_STEPS: f32 = 2048.0;
        // One point tells most models from a distant one, without a pass over all of them.
        let Some(mesh) = self.meshes.iter().find(|mesh| mesh.positions.len() > 1) else { return };
        if mesh.positions[0].abs().max_element() < 1000.0 {
            return;
        }
        let Some(bounds) = Bounds::of(self.meshes.iter().flat_map(|mesh| &mesh.positions).copied())
        else {
            return;
        };
        let reach = bounds.reach();
        let step = reach.next_up() - reach;
        if bounds.size().max_element() < FEWEST_STEPS * step {
            warnings.warn(WarningKind::Geometry, format!(
                "the model stands {reach} from the origin, where 32-bit coordinates go in steps of {step}; to keep finer detail, move it nearer in the program that saved it"
            ));
        }
    }

    /// The middle of its geometry, if that [stands far out](distant_centre).
    pub(crate) fn distant_centre(&self) -> Option<Vec3> {
        let mut meshes = Vec::new();
        for placed in self.placed() {
            if let Content::Mesh(mesh) = placed.node.content {
                meshes.push((placed.world, &self.meshes[mesh].positions));
            }
        }
        let placed_points = meshes.into_iter().flat_map(|(world, points)| {
            points.iter().map(move |&point| world.transform_point3(point))
        });
        distant_centre(placed_points)
    }

    /// The box round the visible geometry, or round the hidden if nothing is visible.
    pub fn bounds(&self) -> Option<Bounds> {
        let placed = self.placed();
        let of_all = |hidden: bool| {
            let chosen = placed.iter().filter(|placed| placed.hidden == hidden);
            chosen.filter_map(|placed| self.bounds_of(placed)).reduce(Bounds::union)
        };
        of_all(false).or_else(|| of_all(true))
    }

    fn bounds_of(&self, placed: &Placed<'_>) -> Option<Bounds> {
        let mesh = self.mesh_of(placed.node)?;
        Bounds::of(mesh.positions.iter().map(|&point| placed.world.transform_point3(point)))
    }
}
