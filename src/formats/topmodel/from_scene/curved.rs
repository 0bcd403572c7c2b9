//! Patches, curves and spheres, which TopModel holds as they are.

use glam::{Mat3, Mat4, Vec3};
use zerocopy::FromZeros;

use super::builder::{Builder, Owner};
use crate::Result;
use crate::formats::topmodel::assumptions::SPHERE_CENTRE;
use crate::formats::topmodel::document::{Corner, Element, Primitive};
use crate::formats::topmodel::layout::{Point, PointKind, PrimitiveKind, Uv};
use crate::formats::topmodel::resize::position;
use crate::scene::{Bounds, Curve, Patch, Sphere};

/// How much `world` enlarges, if it leaves a sphere round.
pub(super) fn uniform_scale(world: Mat4) -> Option<f32> {
    let linear = Mat3::from_mat4(world);
    let square = linear.x_axis.length_squared();
    let is_round =
        (linear.transpose() * linear).abs_diff_eq(Mat3::IDENTITY * square, square * 1e-4);
    if is_round { Some(square.sqrt()) } else { None }
}

impl Builder {
    pub(super) fn patch(
        &mut self,
        patch: &Patch,
        world: Mat4,
        owner: Owner,
    ) -> Result<Option<Bounds>> {
        let mut places = patch.controls.map(|control| world.transform_point3(control));
        if world.determinant() < 0.0 {
            // A mirror would turn the front inwards.
            for row in places.chunks_exact_mut(4) {
                row.reverse();
            }
        }
        self.primitive(PrimitiveKind::SURFACE, 0..16, patch.material, owner);
        for place in places {
            self.point(place, PointKind::CONTROL, 1, owner)?;
        }
        Ok(Bounds::of(places))
    }

    /// One primitive for each segment; neighbours share the point where they meet.
    pub(super) fn curve(
        &mut self,
        curve: &Curve,
        world: Mat4,
        owner: Owner,
    ) -> Result<Option<Bounds>> {
        let last = 3 * curve.segments().count() as u32;
        for first in (0..last).step_by(3) {
            self.primitive(PrimitiveKind::CURVE, first..first + 4, curve.material, owner);
        }
        let places = curve.controls.iter().map(|&control| world.transform_point3(control));
        for (index, place) in (0_u32..).zip(places.clone()) {
            let ends_a_segment = index.is_multiple_of(3) && index > 0 && index <= last;
            let uses = u32::from(ends_a_segment) + u32::from(index < last);
            self.point(place, PointKind::CONTROL, uses, owner)?;
        }
        Ok(Bounds::of(places))
    }

    pub(super) fn sphere(
        &mut self,
        sphere: &Sphere,
        world: Mat4,
        scale: f32,
        owner: Owner,
    ) -> Result<Option<Bounds>> {
        let (centre, radius) = (world.w_axis.truncate(), sphere.radius.abs() * scale);
        let bounds = Bounds { min: centre - radius, max: centre + radius };
        // All of it must be in range, not only its two points.
        position(bounds.min)?;
        position(bounds.max)?;
        self.primitive(PrimitiveKind::SPHERE, 0..2, sphere.material, owner);
        self.point(centre, SPHERE_CENTRE, 1, owner)?;
        self.point(centre + Vec3::X * radius, PointKind::CONTROL, 1, owner)?;
        Ok(Some(bounds))
    }

    /// `points` count from the next point to be written.
    fn primitive(
        &mut self,
        kind: PrimitiveKind,
        points: std::ops::Range<u32>,
        material: Option<usize>,
        owner: Owner,
    ) {
        let corners =
            points.map(|index| Corner { pointer: self.pointer(index), uv: Uv::new_zeroed() });
        let primitive =
            Primitive { header: self.header(kind, 0, material, owner), corners: corners.collect() };
        primitive.write(self.primitives.tail());
    }

    fn point(&mut self, place: Vec3, kind: PointKind, uses: u32, owner: Owner) -> Result<()> {
        Element::Point(Point::new(position(place)?, owner.control(kind, uses)))
            .write(&mut self.points);
        Ok(())
    }
}
