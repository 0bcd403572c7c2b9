//! The gate between readers and writers: indexes in range, numbers finite, size within limits.
//!
//! Every scene passes it after reading and before writing, so writers may index freely.

use glam::{Mat4, Vec3};

use super::{
    Alpha, Attribute, Bounds, Channel, Content, Interpolation, Keys, LightKind, Material, Mesh,
    Node, Patch, Scene, Sphere,
};
use crate::{Error, Result, limits};

/// Leaves writers room to add and scale coordinates without reaching infinity.
const FARTHEST: f32 = 1e30;

fn require(holds: bool, fault: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(fault)) }
}

fn finite(all_are: bool) -> Result<()> {
    require(all_are, "a number is NaN or infinite")
}

fn are_finite(numbers: &[f32]) -> bool {
    numbers.iter().all(|number| number.is_finite())
}

fn within(index: Option<usize>, count: usize, what: &str) -> Result<()> {
    match index {
        Some(index) if index >= count => {
            Err(Error::invalid(format!("it uses {what} {index}, but there are only {count}")))
        }
        _ => Ok(()),
    }
}

impl Scene {
    pub(crate) fn check(&self) -> Result<()> {
        limits::NODES.check(self.nodes.len())?;
        for mesh in &self.meshes {
            self.check_mesh(mesh).map_err(|e| e.field(format_args!("mesh '{}'", mesh.name)))?;
        }
        let mut depths: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            self.check_node(index, node).map_err(|e| e.field(format_args!("'{}'", node.name)))?;
            depths.push(node.parent.map_or(0, |parent| depths[parent] + 1));
            limits::NESTING.check(depths[index])?;
        }
        for material in &self.materials {
            let named = |error: Error| error.field(format_args!("material '{}'", material.name));
            self.check_material(material).map_err(named)?;
        }
        for skin in &self.skins {
            within(skin.joints.iter().copied().max(), self.nodes.len(), "joint node")?;
            require(skin.joints.len() == skin.inverse_binds.len(), "a joint has no bind matrix")?;
            finite(skin.inverse_binds.iter().all(Mat4::is_finite))?;
        }
        for animation in &self.animations {
            let named = |error: Error| error.field(format_args!("animation '{}'", animation.name));
            for channel in &animation.channels {
                self.check_channel(channel).map_err(named)?;
            }
        }
        finite(self.background.is_none_or(Vec3::is_finite))?;
        if let Some(fog) = self.fog {
            finite(fog.colour.is_finite() && are_finite(&[fog.distance, fog.start, fog.strength]))?;
        }
        self.check_growth()?;
        self.check_reach()
    }

    fn check_mesh(&self, mesh: &Mesh) -> Result<()> {
        let points = mesh.positions.len();
        require(u32::try_from(mesh.corners().len()).is_ok(), "it has too many corners")?;
        finite(mesh.positions.iter().all(|point| point.is_finite()))?;
        within(mesh.corners().iter().copied().max().map(|point| point as usize), points, "point")?;
        for run in mesh.runs() {
            require(run.sides > 0, "a face has no points")?;
            within(run.material, self.materials.len(), "material")?;
        }
        check_attribute(&mesh.normals, mesh, |n| n.is_finite()).map_err(|e| e.field("normals"))?;
        check_attribute(&mesh.uvs, mesh, |uv| uv.is_finite()).map_err(|e| e.field("UVs"))?;
        check_attribute(&mesh.colours, mesh, |c| c.is_finite()).map_err(|e| e.field("colours"))?;
        require([0, points].contains(&mesh.influences.len()), "some points have no skin weights")?;
        finite(mesh.influences.iter().flat_map(|i| i.weights).all(f32::is_finite))?;
        for morph in &mesh.morphs {
            require(morph.offsets.len() == points, "a morph does not match the points")?;
            finite(morph.offsets.iter().all(|offset| offset.is_finite()))?;
            finite(morph.weight.is_finite())?;
        }
        Ok(())
    }

    fn check_node(&self, index: usize, node: &Node) -> Result<()> {
        require(node.parent.is_none_or(|parent| parent < index), "it comes before its parent")?;
        finite(node.transform.is_finite())?;
        within(node.skin, self.skins.len(), "skin")?;
        let points = |points: &[Vec3]| points.iter().all(|point| point.is_finite());
        let numbers = |numbers: &[Option<f32>]| numbers.iter().flatten().all(|n| n.is_finite());
        let (is_finite, material) = match &node.content {
            Content::Empty => (true, None),
            Content::Mesh(mesh) => return within(Some(*mesh), self.meshes.len(), "mesh"),
            Content::Patch(patch) => (points(&patch.controls), patch.material),
            Content::Sphere(sphere) => (sphere.radius.is_finite(), sphere.material),
            Content::Curve(curve) => (points(&curve.controls), curve.material),
            Content::Light(light) => {
                let cone = match light.kind {
                    LightKind::Spot { inner, outer } => Some(inner + outer),
                    LightKind::Point | LightKind::Directional => None,
                };
                let colour = light.colour.is_finite();
                (colour && numbers(&[Some(light.intensity), light.range, cone]), None)
            }
            Content::Camera(camera) => {
                let lens = [Some(camera.field_of_view), camera.aspect, camera.orthographic_height];
                (numbers(&lens) && numbers(&[camera.focus, camera.near, camera.far]), None)
            }
        };
        finite(is_finite)?;
        within(material, self.materials.len(), "material")
    }

    fn check_material(&self, material: &Material) -> Result<()> {
        let Material { colour, ambient, specular, emissive, .. } = *material;
        let Material { opacity, shininess, reflection, refraction, .. } = *material;
        finite([colour, ambient, specular, emissive].into_iter().all(Vec3::is_finite))?;
        finite(are_finite(&[opacity, shininess, reflection, material.bump_strength]))?;
        finite(refraction.is_none_or(f32::is_finite))?;
        if let Alpha::Cut(threshold) = material.alpha {
            finite(threshold.is_finite())?;
        }
        for picture in material.pictures() {
            within(picture, self.textures.len(), "texture")?;
        }
        Ok(())
    }

    fn check_channel(&self, channel: &Channel) -> Result<()> {
        within(Some(channel.node), self.nodes.len(), "node")?;
        let times = &channel.times;
        finite(times.iter().all(|time| time.is_finite()))?;
        let rising = times.first().is_some_and(|&t| t >= 0.0) && times.is_sorted_by(|a, b| a < b);
        require(rising, "key times must start at 0 or later and rise")?;
        let morphs = match self.nodes[channel.node].content {
            Content::Mesh(mesh) => self.meshes[mesh].morphs.len(),
            _ => 0,
        };
        let (count, width, is_finite) = match &channel.keys {
            Keys::Translation(keys) | Keys::Scale(keys) => {
                (keys.len(), 1, keys.iter().all(|key| key.is_finite()))
            }
            Keys::Rotation(keys) => (keys.len(), 1, keys.iter().all(|key| key.is_finite())),
            Keys::MorphWeights(keys) => (keys.len(), morphs, keys.iter().all(|k| k.is_finite())),
        };
        let parts = if channel.interpolation == Interpolation::Cubic { 3 } else { 1 };
        require(count > 0 && count == times.len() * width * parts, "keys and times do not match")?;
        finite(is_finite)
    }

    /// What instancing and tessellation would add to the geometry that is stored.
    fn check_growth(&self) -> Result<()> {
        let weight = |mesh: &Mesh| mesh.corners().len() + mesh.positions.len();
        let (mut placed, mut generated) = (0_usize, 0);
        for node in &self.nodes {
            match node.content {
                Content::Mesh(mesh) => placed = placed.saturating_add(weight(&self.meshes[mesh])),
                Content::Patch(_) => generated += Patch::FACES,
                Content::Sphere(_) => generated += Sphere::FACES,
                _ => {}
            }
        }
        limits::GENERATED_FACES.check(generated)?;
        limits::INSTANCED_CORNERS.check(placed.saturating_sub(self.meshes.iter().map(weight).sum()))
    }

    /// Finite points under finite transforms can still overflow together.
    fn check_reach(&self) -> Result<()> {
        let reach = |points: &[Vec3]| {
            Bounds::of(points.iter().copied()).map_or(Vec3::ZERO, |b| b.min.abs().max(b.max.abs()))
        };
        let mut of_meshes = Vec::with_capacity(self.meshes.len());
        for mesh in &self.meshes {
            let mut farthest = reach(&mesh.positions);
            for morph in &mesh.morphs {
                farthest += reach(&morph.offsets) * morph.weight.abs();
            }
            of_meshes.push(farthest);
        }
        for placed in self.placed() {
            let local = match &placed.node.content {
                Content::Mesh(mesh) => of_meshes[*mesh],
                Content::Patch(patch) => reach(&patch.controls),
                Content::Curve(curve) => reach(&curve.controls),
                Content::Sphere(sphere) => Vec3::splat(sphere.radius.abs()),
                _ => Vec3::ZERO,
            };
            let farthest = (placed.world.abs() * local.extend(1.0)).truncate();
            if !(placed.world.is_finite() && farthest.cmple(Vec3::splat(FARTHEST)).all()) {
                return Err(Error::invalid(format!("it reaches beyond {FARTHEST:e} units"))
                    .field(format_args!("'{}'", placed.node.name)));
            }
        }
        Ok(())
    }
}

fn check_attribute<T: Copy>(
    attribute: &Attribute<T>,
    mesh: &Mesh,
    is_finite: impl Fn(&T) -> bool,
) -> Result<()> {
    finite(attribute.values().iter().all(is_finite))?;
    match attribute {
        Attribute::Absent => Ok(()),
        Attribute::PerPoint(values) => {
            require(values.len() == mesh.positions.len(), "expected one for each point")
        }
        Attribute::PerCorner { values, indexes } => {
            require(indexes.len() == mesh.corners().len(), "expected one for each corner")?;
            // Adding one wraps the mark for "none" round to zero.
            let end = indexes.iter().map(|index| index.wrapping_add(1)).max().unwrap_or(0);
            within((end as usize).checked_sub(1), values.len(), "value")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Camera, Fog, Morph};

    fn fault_after(damage: impl FnOnce(&mut Scene)) -> String {
        let mut scene = Scene::default();
        scene.add_object(Mesh::cuboid(Vec3::splat(1e20), None));
        scene.check().unwrap();
        damage(&mut scene);
        scene.check().unwrap_err().to_string()
    }

    #[test]
    fn what_would_break_a_writer_is_refused() {
        assert!(fault_after(|s| s.meshes[0].push_face([0, 1, 8], None)).contains("point 8"));
        assert!(fault_after(|s| s.meshes[0].push_face([0], Some(0))).contains("material 0"));
        assert!(fault_after(|s| s.meshes[0].positions[3].y = f32::NAN).contains("NaN"));
        assert!(fault_after(|s| s.nodes[0].parent = Some(0)).contains("before its parent"));
        assert!(fault_after(|s| s.nodes[0].transform.x_axis.x = 1e20).contains("beyond"));
    }

    #[test]
    fn every_picture_and_number_of_a_material_a_camera_and_the_fog_is_checked() {
        let with = |material: Material| fault_after(|scene| scene.materials.push(material));
        let plain = Material::default;
        assert!(with(Material { emissive_texture: Some(0), ..plain() }).contains("texture 0"));
        assert!(with(Material { bump_texture: Some(2), ..plain() }).contains("texture 2"));
        assert!(with(Material { bump_strength: f32::NAN, ..plain() }).contains("NaN"));
        assert!(with(Material { alpha: Alpha::Cut(f32::NAN), ..plain() }).contains("NaN"));
        let camera = Content::Camera(Camera { far: Some(f32::INFINITY), ..Camera::new(1.0) });
        assert!(fault_after(|scene| scene.nodes[0].content = camera).contains("infinite"));
        let fog = Fog { start: f32::NAN, ..Fog::new(Vec3::ONE, 1.0) };
        assert!(fault_after(|scene| scene.fog = Some(fog)).contains("NaN"));
        let morph = Morph { weight: 1e30, ..Morph::new("", vec![Vec3::splat(1e9); 8]) };
        assert!(fault_after(|scene| scene.meshes[0].morphs.push(morph)).contains("beyond"));
    }

    #[test]
    fn tessellation_is_counted_before_it_is_done() {
        let ball = Node::new("", Content::Sphere(Sphere::new(1.0, None)));
        assert!(fault_after(|s| s.nodes.resize(20_000, ball)).contains("generated faces"));
    }
}
