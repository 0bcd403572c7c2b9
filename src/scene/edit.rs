//! Changes to the shape of a whole scene: scaling, fitting and moving.

use glam::{Mat4, Vec3};

use super::{Content, Interpolation, Keys, Scene};

impl Scene {
    /// Multiplies every length by `factor`, which must be positive.
    pub fn scale(&mut self, factor: f32) {
        for mesh in &mut self.meshes {
            scale_points(&mut mesh.positions, factor);
            for morph in &mut mesh.morphs {
                scale_points(&mut morph.offsets, factor);
            }
        }
        for node in &mut self.nodes {
            scale_translation(&mut node.transform, factor);
            scale_content(&mut node.content, factor);
        }
        for matrix in self.skins.iter_mut().flat_map(|skin| &mut skin.inverse_binds) {
            scale_translation(matrix, factor);
        }
        for channel in self.animations.iter_mut().flat_map(|animation| &mut animation.channels) {
            if let Keys::Translation(keys) = &mut channel.keys {
                scale_points(keys, factor);
            }
        }
        if let Some(fog) = &mut self.fog {
            fog.distance *= factor;
            fog.start *= factor;
        }
    }

    /// Scales the scene so that its longest side is `size`. If it would then reach farther than
    /// `size` from the origin, it is also centred there.
    pub fn fit(&mut self, size: f32) {
        // From far out, even its size cannot be measured well.
        let distant_centre = self.distant_centre();
        if let Some(centre) = distant_centre {
            self.translate(-centre);
        }
        let Some(bounds) = self.bounds() else { return };
        let longest = bounds.size().max_element();
        let factor = if longest > 0.0 { size / longest } else { 1.0 };
        // A model with a corner on the origin reaches exactly `size`, give or take rounding.
        if distant_centre.is_some() || bounds.reach() * factor > size * 1.0001 {
            self.translate(-bounds.centre());
        }
        self.scale(factor);
    }

    pub(crate) fn translate(&mut self, offset: Vec3) {
        for root in self.nodes.iter_mut().filter(|node| node.parent.is_none()) {
            root.transform.w_axis += offset.extend(0.0);
        }
        for channel in self.animations.iter_mut().flat_map(|animation| &mut animation.channels) {
            let Keys::Translation(keys) = &mut channel.keys else { continue };
            if self.nodes[channel.node].parent.is_some() {
                continue;
            }
            if channel.interpolation == Interpolation::Cubic {
                // A cubic key stands between its two tangents, which a move leaves as they are.
                for [_, key, _] in keys.as_chunks_mut().0 {
                    *key += offset;
                }
            } else {
                for key in keys {
                    *key += offset;
                }
            }
        }
    }
}

fn scale_points(points: &mut [Vec3], factor: f32) {
    for point in points {
        *point *= factor;
    }
}

fn scale_translation(matrix: &mut Mat4, factor: f32) {
    matrix.w_axis *= Vec3::splat(factor).extend(1.0);
}

fn scale_content(content: &mut Content, factor: f32) {
    let scaled = |length: Option<f32>| length.map(|length| length * factor);
    match content {
        Content::Empty | Content::Mesh(_) => {}
        Content::Patch(patch) => scale_points(&mut patch.controls, factor),
        Content::Curve(curve) => scale_points(&mut curve.controls, factor),
        Content::Sphere(sphere) => sphere.radius *= factor,
        Content::Light(light) => light.range = scaled(light.range),
        Content::Camera(camera) => {
            camera.focus = scaled(camera.focus);
            camera.near = scaled(camera.near);
            camera.far = scaled(camera.far);
            camera.orthographic_height = scaled(camera.orthographic_height);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Mesh;

    #[test]
    fn fitting_brings_a_distant_model_within_reach() {
        let mut scene = Scene::default();
        scene.add_object(Mesh::cuboid(Vec3::splat(4.0), None));
        scene.nodes[0].transform = Mat4::from_translation(Vec3::X * 100.0);
        scene.fit(10.0);
        let bounds = scene.bounds().unwrap();
        assert_eq!((bounds.min, bounds.max), (Vec3::splat(-5.0), Vec3::splat(5.0)));
    }
}
