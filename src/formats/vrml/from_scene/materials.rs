//! `Material` and `Texture2` nodes.

use glam::{Vec3, Vec4};

use super::Writer;
use super::names::Names;
use super::text::Text;
use crate::files::Output;
use crate::formats::picture;
use crate::formats::vrml::assumptions::FULL_EXPONENT;
use crate::scene::{Material, Scene};

/// What the scene's materials and textures are called in the file.
pub(super) struct Materials {
    names: Vec<String>,
    is_written: Vec<bool>,
    texture_files: Vec<String>,
}

impl Materials {
    pub(super) fn new(scene: &Scene, names: &mut Names, output: &mut Output) -> Self {
        Self {
            names: scene.materials.iter().map(|material| names.of(&material.name)).collect(),
            is_written: vec![false; scene.materials.len()],
            texture_files: scene.textures.iter().map(|t| picture::add_to(output, t)).collect(),
        }
    }
}

impl Writer<'_> {
    /// Makes a material current, and its texture if the shape to come `takes_texture`.
    pub(super) fn material(&mut self, index: Option<usize>, takes_texture: bool) {
        let Some(index) = index else { return };
        let (material, name) = (&self.scene.materials[index], &self.materials.names[index]);
        if std::mem::replace(&mut self.materials.is_written[index], true) && !name.is_empty() {
            self.text.line(&["USE ", name]);
        } else {
            self.text.open(name, "Material");
            self.text.field("diffuseColor", &share(material.colour));
            self.text.field("transparency", &transparency(material.opacity));
            finish(material, &mut self.text);
        }
        self.texture(material, takes_texture);
    }

    /// Makes current a list of the material under each of `tints`, to be chosen by `binding`.
    pub(super) fn tinted_material(
        &mut self,
        index: Option<usize>,
        tints: &[Vec4],
        binding: &str,
        takes_texture: bool,
    ) {
        let plain = Material::new("", Vec3::ONE);
        let material = index.map_or(&plain, |index| &self.scene.materials[index]);
        let name = index.map_or("", |index| &self.materials.names[index]);
        // The name now means this list, so the material itself must be written again.
        index.into_iter().for_each(|index| self.materials.is_written[index] = false);
        self.text.open(name, "Material");
        let colours: Vec<_> = tints.iter().map(|t| share(t.truncate() * material.colour)).collect();
        self.text.vectors("diffuseColor", &colours);
        let mut clear: Vec<_> =
            tints.iter().map(|t| transparency(t.w * material.opacity)).collect();
        if clear.iter().all(|value| *value == clear[0]) {
            clear.truncate(1);
        }
        self.text.vectors("transparency", &clear);
        finish(material, &mut self.text);
        self.text.line(&["MaterialBinding { value ", binding, " }"]);
        self.texture(material, takes_texture);
    }

    fn texture(&mut self, material: &Material, is_wanted: bool) {
        if let Some(texture) = material.texture.filter(|_| is_wanted) {
            let file = &self.materials.texture_files[texture];
            self.text.line(&["Texture2 { filename \"", file, "\" }"]);
        }
    }
}

/// Writes the fields that tints leave alone, and ends the node.
fn finish(material: &Material, text: &mut Text) {
    text.field("ambientColor", &share(material.ambient));
    text.field("specularColor", &share(material.specular));
    text.field("emissiveColor", &share(material.emissive));
    text.field("shininess", &[(material.shininess / FULL_EXPONENT).clamp(0.0, 1.0)]);
    text.close();
}

pub(super) fn share(colour: Vec3) -> [f32; 3] {
    colour.clamp(Vec3::ZERO, Vec3::ONE).to_array()
}

fn transparency(opacity: f32) -> [f32; 1] {
    [(1.0 - opacity).clamp(0.0, 1.0)]
}
