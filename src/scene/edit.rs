//! Changes to a whole scene: scaling, fitting, and picking one object.

use glam::{Mat4, Vec3};

use super::{Content, Interpolation, Keys, Scene};
use crate::{Error, Result};

impl Scene {
    /// Multiplies every length by `factor`, which must be positive.
    pub fn scale(&mut self, factor: f32) {
        let points = |points: &mut [Vec3]| points.iter_mut().for_each(|point| *point *= factor);
        let length = |length: &mut Option<f32>| *length = length.map(|length| length * factor);
        let shift = |matrix: &mut Mat4| matrix.w_axis *= Vec3::splat(factor).extend(1.0);
        for mesh in &mut self.meshes {
            points(&mut mesh.positions);
            mesh.morphs.iter_mut().for_each(|morph| points(&mut morph.offsets));
        }
        for node in &mut self.nodes {
            shift(&mut node.transform);
            match &mut node.content {
                Content::Empty | Content::Mesh(_) => {}
                Content::Patch(patch) => points(&mut patch.controls),
                Content::Curve(curve) => points(&mut curve.controls),
                Content::Sphere(sphere) => sphere.radius *= factor,
                Content::Light(light) => length(&mut light.range),
                Content::Camera(camera) => {
                    length(&mut camera.focus);
                    length(&mut camera.near);
                    length(&mut camera.far);
                    length(&mut camera.orthographic_height);
                }
            }
        }
        self.skins.iter_mut().flat_map(|skin| &mut skin.inverse_binds).for_each(shift);
        for channel in self.animations.iter_mut().flat_map(|animation| &mut animation.channels) {
            if let Keys::Translation(keys) = &mut channel.keys {
                points(keys);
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
        let Some(bounds) = self.bounds() else { return };
        let longest = bounds.size().max_element();
        let factor = if longest > 0.0 { size / longest } else { 1.0 };
        if bounds.min.abs().max(bounds.max.abs()).max_element() * factor > size * 1.0001 {
            self.translate(-bounds.centre());
        }
        self.scale(factor);
    }

    fn translate(&mut self, offset: Vec3) {
        for root in self.nodes.iter_mut().filter(|node| node.parent.is_none()) {
            root.transform.w_axis += offset.extend(0.0);
        }
        for channel in self.animations.iter_mut().flat_map(|animation| &mut animation.channels) {
            let (Keys::Translation(keys), None) =
                (&mut channel.keys, self.nodes[channel.node].parent)
            else {
                continue;
            };
            let parts = if channel.interpolation == Interpolation::Cubic { 3 } else { 1 };
            keys.iter_mut().skip(parts / 2).step_by(parts).for_each(|key| *key += offset);
        }
    }

    /// The names that [`Scene::select`] accepts, each once.
    pub(crate) fn object_names(&self) -> Vec<String> {
        let mut has_geometry = vec![false; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            has_geometry[index] |=
                !matches!(node.content, Content::Empty | Content::Light(_) | Content::Camera(_));
            if let Some(parent) = node.parent {
                has_geometry[parent] |= has_geometry[index];
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let objects = self.nodes.iter().zip(has_geometry).filter(|(_, has)| *has);
        let names = objects.map(|(node, _)| &node.name);
        names.filter(|name| !name.is_empty() && seen.insert(*name)).cloned().collect()
    }

    /// Keeps only the nodes called `name` and what is under them, where they stand, and shows them.
    /// Letter case counts only where it tells two names apart.
    pub fn select(&mut self, name: &str) -> Result<()> {
        let names = self.object_names();
        let name = &names[find_name(&names, name)?];
        let mut shown = vec![false; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            shown[index] = node.name == *name || node.parent.is_some_and(|parent| shown[parent]);
        }
        // Joints and ancestors stay, emptied, because they place what is shown.
        let mut kept = shown.clone();
        let skins =
            self.nodes.iter().zip(&shown).filter_map(|(n, &shown)| n.skin.filter(|_| shown));
        skins.flat_map(|skin| &self.skins[skin].joints).for_each(|&joint| kept[joint] = true);
        for (index, node) in self.nodes.iter_mut().enumerate().rev() {
            if let Some(parent) = node.parent {
                kept[parent] |= kept[index];
            }
            node.hidden &= shown[index] && node.name != *name;
            if !shown[index] {
                (node.content, node.skin) = (Content::Empty, None);
            }
        }
        for animation in &mut self.animations {
            animation.channels.retain(|channel| match channel.keys {
                Keys::MorphWeights(_) => shown[channel.node],
                _ => kept[channel.node],
            });
        }
        self.animations.retain(|animation| !animation.channels.is_empty());
        self.keep_nodes(&kept);
        self.drop_unused_meshes();
        self.drop_unused_materials();
        Ok(())
    }

    fn keep_nodes(&mut self, kept: &[bool]) {
        let numbers = keep_only(&mut self.nodes, (0..kept.len()).filter(|&index| kept[index]));
        let skins = keep_only(&mut self.skins, self.nodes.iter().filter_map(|node| node.skin));
        for node in &mut self.nodes {
            node.parent = node.parent.map(|parent| numbers[parent]);
            node.skin = node.skin.map(|skin| skins[skin]);
        }
        let joints = self.skins.iter_mut().flat_map(|skin| &mut skin.joints);
        let channels = self.animations.iter_mut().flat_map(|animation| &mut animation.channels);
        joints.chain(channels.map(|c| &mut c.node)).for_each(|node| *node = numbers[*node]);
    }

    fn drop_unused_meshes(&mut self) {
        let mut uses: Vec<&mut usize> = Vec::new();
        for node in &mut self.nodes {
            if let Content::Mesh(mesh) = &mut node.content {
                uses.push(mesh);
            }
        }
        let numbers = keep_only(&mut self.meshes, uses.iter().map(|mesh| **mesh));
        uses.into_iter().for_each(|mesh| *mesh = numbers[*mesh]);
    }

    fn drop_unused_materials(&mut self) {
        let of_curved = self.nodes.iter_mut().filter_map(|node| match &mut node.content {
            Content::Patch(patch) => patch.material.as_mut(),
            Content::Sphere(sphere) => sphere.material.as_mut(),
            Content::Curve(curve) => curve.material.as_mut(),
            _ => None,
        });
        let of_curved: Vec<&mut usize> = of_curved.collect();
        let of_faces = self.meshes.iter().flat_map(|m| m.faces()).filter_map(|face| face.material);
        let numbers = keep_only(&mut self.materials, of_curved.iter().map(|m| **m).chain(of_faces));
        of_curved.into_iter().for_each(|material| *material = numbers[*material]);
        for mesh in &mut self.meshes {
            mesh.map_materials(|material| material.map(|old| numbers[old]));
        }
        let textures =
            keep_only(&mut self.textures, self.materials.iter().filter_map(|m| m.texture));
        self.materials.iter_mut().for_each(|m| m.texture = m.texture.map(|old| textures[old]));
    }
}

/// Drops the items that `used` does not number, and returns each old index's new one.
fn keep_only<T>(items: &mut Vec<T>, used: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut kept = vec![false; items.len()];
    used.for_each(|index| kept[index] = true);
    let mut flags = kept.iter();
    items.retain(|_| flags.next() == Some(&true));
    let number = |next: &mut usize, &kept| Some(std::mem::replace(next, *next + usize::from(kept)));
    kept.iter().scan(0, number).collect()
}

/// Which of `names` the user means by `wanted`, or an error that lists the choices.
pub(crate) fn find_name(names: &[String], wanted: &str) -> Result<usize> {
    const MOST_LISTED: usize = 20;
    let folded = wanted.to_lowercase();
    let exact = names.iter().position(|name| name == wanted);
    exact.or_else(|| names.iter().position(|name| name.to_lowercase() == folded)).ok_or_else(|| {
        let listed = names[..names.len().min(MOST_LISTED)].join(", ");
        Error::invalid(format!("nothing is called '{wanted}'")).hint(match names.len() {
            0 => "this file names no objects, so leave --object out".to_owned(),
            1..=MOST_LISTED => format!("--object takes one of: {listed}"),
            _ => format!("--object takes {listed}, or another that `sceneferry info` lists"),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Material, Mesh, Node};

    fn two_boxes() -> Scene {
        let mut scene = Scene::default();
        let shift = Mat4::from_translation(Vec3::X * 100.0);
        let group = scene.add_node(Node::new("group", Content::Empty).at(shift));
        for (name, size) in [("Small", 2.0), ("Large", 4.0)] {
            let material = scene.add_material(Material::new(name, Vec3::ONE));
            let node = scene.add_object(Mesh::cuboid(Vec3::splat(size), Some(material)));
            scene.nodes[node].name = name.into();
            scene.nodes[node].parent = Some(group);
        }
        scene
    }

    #[test]
    fn selecting_keeps_the_place_and_drops_the_rest() {
        let mut scene = two_boxes();
        scene.select("large").unwrap();
        scene.check().unwrap();
        assert_eq!((scene.meshes.len(), scene.materials.len()), (1, 1));
        assert_eq!(scene.materials[0].name, "Large");
        assert_eq!(scene.bounds().unwrap().min, Vec3::new(98.0, -2.0, -2.0));
    }

    #[test]
    fn an_unknown_name_lists_the_choices() {
        let error = two_boxes().select("x").unwrap_err().to_string();
        assert!(error.ends_with("one of: group, Small, Large"), "{error}");
    }

    #[test]
    fn fitting_brings_a_distant_model_within_reach() {
        let mut scene = two_boxes();
        scene.fit(10.0);
        let bounds = scene.bounds().unwrap();
        assert_eq!((bounds.min, bounds.max), (Vec3::splat(-5.0), Vec3::splat(5.0)));
    }
}
