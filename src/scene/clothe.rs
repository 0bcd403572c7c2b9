//! Giving a picture to a model that has UVs and none of its own.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::{Face, Material, Mesh, Scene, Texture};
use crate::{Error, Remedy, Result};

impl Scene {
    /// Whether it has UVs, but no picture and no colours that do instead. Most exporters write UVs
    /// whether or not anything uses them.
    pub(crate) fn looks_bare(&self) -> bool {
        let is_grey = |colour: Vec3| colour.max_element() - colour.min_element() < 0.02;
        let colours = || self.materials.iter().map(|material| material.colour);
        let is_plain =
            colours().all(is_grey) || colours().all(|one| one == self.materials[0].colour);
        let is_painted = |mesh: &Mesh| mesh.colours.values().windows(2).any(|two| two[0] != two[1]);
        let is_mapped = |mesh: &Mesh| mesh.uvs.values().windows(2).any(|two| two[0] != two[1]);
        self.textures.is_empty()
            && is_plain
            && self.meshes.iter().any(is_mapped)
            && !self.meshes.iter().any(is_painted)
    }

    /// Puts `picture` on each face that has UVs and no picture. It takes the place of the face's
    /// colour, which would otherwise tint it.
    pub(crate) fn clothe(&mut self, picture: Texture) -> Result<()> {
        let texture = Some(self.textures.len());
        // Other faces may need the old material as it is.
        let mut copies: FxHashMap<Option<usize>, usize> = FxHashMap::default();
        let mut has_any_uvs = false;
        for mesh in &mut self.meshes {
            let mapped: Vec<bool> = mesh.faces().map(|face| has_uvs(mesh, &face)).collect();
            has_any_uvs |= mapped.contains(&true);
            let mut mapped = mapped.into_iter();
            mesh.map_materials(|old| {
                let has_picture = old.is_some_and(|old| self.materials[old].texture.is_some());
                if mapped.next() != Some(true) || has_picture {
                    return old;
                }
                Some(*copies.entry(old).or_insert_with(|| {
                    let plain = old.map(|old| self.materials[old].clone()).unwrap_or_default();
                    self.materials.push(Material { colour: Vec3::ONE, texture, ..plain });
                    self.materials.len() - 1
                }))
            });
        }
        if copies.is_empty() {
            let problem = if has_any_uvs {
                "every face that has UVs has a picture already"
            } else {
                "it has no UVs to say where a picture goes"
            };
            return Err(Error::unsupported(problem).hint(Remedy::LeaveOutPicture));
        }
        self.textures.push(picture);
        self.drop_unused_materials();
        Ok(())
    }
}

fn has_uvs(mesh: &Mesh, face: &Face<'_>) -> bool {
    face.corners().all(|(corner, point)| mesh.uvs.index(corner, point).is_some())
}
