//! `Material` and `Texture2` nodes.

use glam::{Vec3, Vec4};

use super::text::{Names, Text};
use crate::files::Output;
use crate::formats::vrml::assumptions::FULL_EXPONENT;
use crate::scene::{Material, Scene, Wrap, picture_files};
use crate::{WarningKind, Warnings};

/// The scene's materials and textures, and what they are called in the file.
pub(super) struct Materials<'a> {
    scene: &'a Scene,
    output: &'a mut Output,
    names: Vec<String>,
    /// Whether a `USE` of each material's name would now mean that material.
    is_defined: Vec<bool>,
    /// A picture gets its file when the first shape shows it.
    texture_files: Vec<Option<String>>,
}

impl<'a> Materials<'a> {
    pub(super) fn new(scene: &'a Scene, names: &mut Names, output: &'a mut Output) -> Self {
        Self {
            scene,
            output,
            names: scene.materials.iter().map(|material| names.of(&material.name)).collect(),
            is_defined: vec![false; scene.materials.len()],
            texture_files: vec![None; scene.textures.len()],
        }
    }

    pub(super) fn shows_backs(&self, index: Option<usize>) -> bool {
        index.is_some_and(|index| self.scene.materials[index].double_sided)
    }

    /// Makes a material current.
    pub(super) fn write(&mut self, index: Option<usize>, text: &mut Text) {
        let Some(index) = index else { return };
        let (material, name) = (&self.scene.materials[index], &self.names[index]);
        if self.is_defined[index] {
            text.line(&["USE ", name]);
            return;
        }
        self.is_defined[index] = !name.is_empty();
        text.open(name, "Material");
        text.field("diffuseColor", &channels(material.colour));
        text.field("transparency", &transparency(material.opacity));
        finish(material, text);
    }

    /// Makes current a list of the material under each of `tints`, to be chosen by `binding`.
    pub(super) fn write_tinted(
        &mut self,
        index: Option<usize>,
        tints: &[Vec4],
        binding: &str,
        text: &mut Text,
    ) {
        let white = Material::new("", Vec3::ONE);
        let (mut material, mut name) = (&white, "");
        if let Some(index) = index {
            material = &self.scene.materials[index];
            name = &self.names[index];
            // The name now means this list, so the material itself must be written again.
            self.is_defined[index] = false;
        }
        text.open(name, "Material");
        let colours: Vec<_> =
            tints.iter().map(|tint| channels(tint.truncate() * material.colour)).collect();
        text.vectors("diffuseColor", &colours);
        let mut transparencies: Vec<_> =
            tints.iter().map(|tint| transparency(tint.w * material.opacity)).collect();
        if transparencies.iter().all(|value| *value == transparencies[0]) {
            transparencies.truncate(1);
        }
        text.vectors("transparency", &transparencies);
        finish(material, text);
        text.line(&["MaterialBinding { value ", binding, " }"]);
    }

    /// Makes a material's picture current, if it has one.
    pub(super) fn write_texture(&mut self, index: Option<usize>, text: &mut Text) {
        let Some(index) = index else { return };
        let material = &self.scene.materials[index];
        let Some(texture) = material.texture else { return };
        let file = self.texture_files[texture].get_or_insert_with(|| {
            picture_files::add_to(self.output, &self.scene.textures[texture])
        });
        let across = if material.wrap[0] == Wrap::Clamp { " wrapS CLAMP" } else { "" };
        let up = if material.wrap[1] == Wrap::Clamp { " wrapT CLAMP" } else { "" };
        text.line(&["Texture2 { filename \"", file, "\"", across, up, " }"]);
    }

    pub(super) fn warn_of_losses(&self, warnings: &mut Warnings) {
        let (mut bending, mut mirrored) = (0, 0);
        for material in &self.scene.materials {
            if material.reflection > 0.0 || material.refraction.is_some() {
                bending += 1;
            }
            if material.texture.is_some() && material.wrap.contains(&Wrap::Mirror) {
                mirrored += 1;
            }
        }
        let fate = "written without reflection or refraction, as VRML has none";
        warnings.warn_of(WarningKind::Finish, bending, "material", fate);
        let fate = "written with a picture that repeats, since VRML cannot mirror one";
        warnings.warn_of(WarningKind::Colour, mirrored, "material", fate);
    }
}

/// Writes the fields that tints leave alone, and ends the node.
fn finish(material: &Material, text: &mut Text) {
    text.field("ambientColor", &channels(material.ambient));
    text.field("specularColor", &channels(material.specular));
    text.field("emissiveColor", &channels(material.emissive));
    text.field("shininess", &[(material.shininess / FULL_EXPONENT).clamp(0.0, 1.0)]);
    text.close();
}

/// A colour within the range that VRML allows.
pub(super) fn channels(colour: Vec3) -> [f32; 3] {
    colour.clamp(Vec3::ZERO, Vec3::ONE).to_array()
}

fn transparency(opacity: f32) -> [f32; 1] {
    [(1.0 - opacity).clamp(0.0, 1.0)]
}
