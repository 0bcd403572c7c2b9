//! Picking one object from a scene, and dropping what nothing uses any more.

use rustc_hash::FxHashSet;

use super::{Content, Keys, Scene, Vec3};
use crate::files::lies_outside;
use crate::{Error, Remedy, Result, Warnings};

impl Scene {
    /// The names that [`Scene::select`] accepts, each once.
    pub(crate) fn object_names(&self) -> Vec<String> {
        let mut has_geometry = vec![false; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            has_geometry[index] |= node.content.is_geometry();
            if let Some(parent) = node.parent {
                has_geometry[parent] |= has_geometry[index];
            }
        }
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        for (node, has_geometry) in self.nodes.iter().zip(has_geometry) {
            if has_geometry && !node.name.is_empty() && seen.insert(&node.name) {
                names.push(node.name.clone());
            }
        }
        names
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
        for (index, node) in self.nodes.iter().enumerate() {
            if shown[index]
                && let Some(skin) = node.skin
            {
                for &joint in &self.skins[skin].joints {
                    kept[joint] = true;
                }
            }
        }
        for (index, node) in self.nodes.iter_mut().enumerate().rev() {
            if let Some(parent) = node.parent {
                kept[parent] |= kept[index];
            }
            // Only what is hidden below the chosen node stays hidden.
            if !shown[index] || node.name == *name {
                node.hidden = false;
            }
            if !shown[index] {
                node.content = Content::Empty;
                node.skin = None;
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
        let numbers = keep_only(&mut self.nodes, kept);
        let mut is_skin_used = vec![false; self.skins.len()];
        for skin in self.nodes.iter().filter_map(|node| node.skin) {
            is_skin_used[skin] = true;
        }
        let skin_numbers = keep_only(&mut self.skins, &is_skin_used);
        for node in &mut self.nodes {
            renumber(&mut node.parent, &numbers);
            renumber(&mut node.skin, &skin_numbers);
        }
        for joint in self.skins.iter_mut().flat_map(|skin| &mut skin.joints) {
            *joint = numbers[*joint];
        }
        for channel in self.animations.iter_mut().flat_map(|animation| &mut animation.channels) {
            channel.node = numbers[channel.node];
        }
    }

    pub(crate) fn drop_unused_meshes(&mut self) {
        let mut is_used = vec![false; self.meshes.len()];
        for node in &self.nodes {
            if let Content::Mesh(mesh) = node.content {
                is_used[mesh] = true;
            }
        }
        let numbers = keep_only(&mut self.meshes, &is_used);
        for node in &mut self.nodes {
            if let Content::Mesh(mesh) = &mut node.content {
                *mesh = numbers[*mesh];
            }
        }
    }

    /// Drops the materials that nothing is made of, and their pictures.
    pub(crate) fn drop_unused_materials(&mut self) {
        let mut is_used = vec![false; self.materials.len()];
        self.map_materials(|material| {
            if let Some(index) = material {
                is_used[index] = true;
            }
            material
        });
        let numbers = keep_only(&mut self.materials, &is_used);
        self.map_materials(|material| material.map(|old| numbers[old]));
        self.drop_unused_textures();
    }

    /// Gives each face, and then each patch, sphere and curve, the material that `change` returns
    /// for its present one.
    pub(crate) fn map_materials(&mut self, mut change: impl FnMut(Option<usize>) -> Option<usize>) {
        for mesh in &mut self.meshes {
            mesh.map_materials(&mut change);
        }
        for material in self.nodes.iter_mut().filter_map(|node| node.content.material_mut()) {
            *material = change(*material);
        }
    }

    /// Drops the pictures that lie where the scene may not reach, with a warning for each.
    pub(crate) fn drop_pictures_outside(&mut self, warnings: &mut Warnings) {
        for texture in &self.textures {
            if let Some(folder) = &texture.outside {
                warnings.warn_of_picture(&texture.name, &lies_outside(&texture.name, &[folder]));
            }
        }
        let is_outside = |index: &mut usize| self.textures[*index].outside.is_some();
        for material in &mut self.materials {
            material.texture.take_if(is_outside);
            material.bump_texture.take_if(is_outside);
            if material.emissive_texture.take_if(is_outside).is_some() {
                material.emissive = Vec3::ZERO;
            }
        }
        self.drop_unused_textures();
    }

    pub(crate) fn has_pictures_outside(&self) -> bool {
        self.textures.iter().any(|texture| texture.outside.is_some())
    }

    pub(crate) fn drop_unused_textures(&mut self) {
        let mut is_used = vec![false; self.textures.len()];
        for material in &self.materials {
            for picture in material.pictures().into_iter().flatten() {
                is_used[picture] = true;
            }
        }
        let numbers = keep_only(&mut self.textures, &is_used);
        for material in &mut self.materials {
            renumber(&mut material.texture, &numbers);
            renumber(&mut material.emissive_texture, &numbers);
            renumber(&mut material.bump_texture, &numbers);
        }
    }
}

/// Drops the items that are not marked as `kept`, and returns each old index's new one.
fn keep_only<T>(items: &mut Vec<T>, kept: &[bool]) -> Vec<usize> {
    let mut numbers = Vec::with_capacity(items.len());
    for (item, &is_kept) in std::mem::take(items).into_iter().zip(kept) {
        numbers.push(items.len());
        if is_kept {
            items.push(item);
        }
    }
    numbers
}

fn renumber(index: &mut Option<usize>, numbers: &[usize]) {
    *index = index.map(|old| numbers[old]);
}

/// Which of `names` the user means by `wanted`, or an error that lists the choices.
pub(crate) fn find_name(names: &[String], wanted: &str) -> Result<usize> {
    position_of_name(names, wanted).ok_or_else(|| {
        Error::invalid(format!("nothing is called '{wanted}'"))
            .hint(Remedy::NameObject(names.to_vec()))
    })
}

/// Letter case counts only where it tells two names apart.
pub(super) fn position_of_name(names: &[String], wanted: &str) -> Option<usize> {
    let folded = wanted.to_lowercase();
    let exact = names.iter().position(|name| name == wanted);
    exact.or_else(|| names.iter().position(|name| name.to_lowercase() == folded))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Mat4, Material, Mesh, Node, Texture};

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
        let error = two_boxes().select("x").unwrap_err();
        let names = ["group", "Small", "Large"].map(str::to_owned);
        assert_eq!(error.remedies(), [Remedy::NameObject(names.into())]);
    }

    #[test]
    fn selecting_keeps_every_kind_of_picture_that_is_used() {
        let mut scene = two_boxes();
        scene.textures = ["other", "glow", "bumps"].map(|name| Texture::new(name, [])).into();
        scene.materials[0].texture = Some(0);
        scene.materials[1].emissive_texture = Some(1);
        scene.materials[1].bump_texture = Some(2);
        scene.select("Large").unwrap();
        assert_eq!(scene.materials[0].pictures(), [None, Some(0), Some(1)]);
        assert_eq!([&scene.textures[0].name, &scene.textures[1].name], ["glow", "bumps"]);
    }
}
