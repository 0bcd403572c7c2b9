//! The camera that a scene without one is given in POV-Ray.

use crate::scene::{Bounds, Mat4, Scene, Vec2, Vec3, look_at};

/// The model is seen from the front, above and to the right.
const SIDE: Vec3 = Vec3::new(0.6, 0.5, 1.0);
/// How far the model reaches from the camera's axis, per unit of distance. The picture's edge is
/// at 0.5, so a thin margin is left.
const SPREAD: f32 = 0.475;

/// From the scene's axes to POV-Ray's, whose Z points the other way, and back.
pub(crate) fn mirror(point: Vec3) -> Vec3 {
    // Subtracting from zero gives no negative zero.
    Vec3::new(point.x, point.y, 0.0 - point.z)
}

/// A view that the model fills, through a lens whose picture is as high as it is far.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framing {
    /// The box round the model, or a small one round the origin if there is no model.
    pub(crate) bounds: Bounds,
    /// Where the camera stands.
    pub(crate) eye: Vec3,
    /// What it looks at.
    pub(crate) target: Vec3,
}

impl Framing {
    /// The nearest view of all that is visible, on the scene's axes.
    ///
    /// The shape of the picture is not known, so the model is fitted into a square.
    pub(crate) fn of(scene: &Scene) -> Self {
        let bounds = scene.bounds().unwrap_or(Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE });
        let centre = bounds.centre();
        let turn = look_at(Vec3::ZERO, -SIDE);
        let to_view = turn.transpose() * Mat4::from_translation(-centre);

        // Each of the four planes that bound the view is moved in until it touches a point.
        // These are the places where the planes cross the level of the model's middle.
        let (mut low, mut high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        let mut nearest = f32::NEG_INFINITY;
        for placed in scene.placed() {
            let Some(mesh) = scene.mesh_of(placed.node) else { continue };
            if placed.hidden {
                continue;
            }
            let matrix = to_view * placed.world;
            for &point in &mesh.positions {
                let seen = matrix.transform_point3(point);
                low = low.min(seen.truncate() - SPREAD * seen.z);
                high = high.max(seen.truncate() + SPREAD * seen.z);
                nearest = nearest.max(seen.z);
            }
        }

        let size = bounds.size().max_element();
        if size == 0.0 || !nearest.is_finite() {
            let eye = centre + SIDE * 2.0 * size.max(1.0);
            return Self { bounds, eye, target: centre };
        }
        let middle = (low + high) / 2.0;
        let fitting = (high - low).max_element() / (2.0 * SPREAD);
        // A model that points at the camera would otherwise touch it.
        let distance = fitting.max(nearest + size / 10.0);
        Self {
            bounds,
            eye: centre + turn.transform_vector3(middle.extend(distance)),
            target: centre + turn.transform_vector3(middle.extend(0.0)),
        }
    }

    /// The same on POV-Ray's axes.
    pub(crate) fn mirrored(self) -> Self {
        let (a, b) = (mirror(self.bounds.min), mirror(self.bounds.max));
        let bounds = Bounds { min: a.min(b), max: a.max(b) };
        Self { bounds, eye: mirror(self.eye), target: mirror(self.target) }
    }
}
