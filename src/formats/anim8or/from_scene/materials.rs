//! Writing textures and materials.

use glam::Vec3;

use super::printer::{Printer, Word};
use crate::Warnings;
use crate::files::Output;
use crate::formats::anim8or::project::DEFAULT_MATERIAL;
use crate::formats::picture;
use crate::scene::{Material, Scene};
use crate::text::UniqueNames;

/// What the file calls each material of the scene.
pub(super) struct Names(Vec<String>);

pub(super) fn levels(colour: Vec3) -> [u32; 3] {
    (colour.clamp(Vec3::ZERO, Vec3::ONE) * 255.0).round().as_uvec3().to_array()
}

impl Names {
    pub(super) fn of(&self, material: Option<usize>) -> &str {
        material.map_or(DEFAULT_MATERIAL, |material| &self.0[material])
    }

    pub(super) fn write(
        scene: &Scene,
        out: &mut Printer,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Self {
        let textures: Vec<String> =
            scene.textures.iter().map(|t| picture::add_to(output, t)).collect();
        for file in &textures {
            out.chunk("texture", |out| {
                out.put(&**file);
                out.leaf("file", &**file);
            });
        }
        let mut unique = UniqueNames::default();
        unique.claim(DEFAULT_MATERIAL);
        let mut names = Vec::new();
        for material in &scene.materials {
            let name =
                unique.claim(if material.name.is_empty() { "material" } else { &material.name });
            let texture = material.texture.map(|texture| &*textures[texture]);
            out.chunk("material", |out| {
                out.put(&*name);
                out.chunk("surface", |out| write_surface(material, texture, out));
            });
            names.push(name);
        }
        let optical =
            scene.materials.iter().filter(|m| m.reflection > 0.0 || m.refraction.is_some());
        warnings.tally(optical.count(), "material", "written without reflection or refraction");
        Self(names)
    }
}

fn write_surface(material: &Material, texture: Option<&str>, out: &mut Printer) {
    let shade = |colour: Vec3, out: &mut Printer| {
        out.leaf("rgb", levels(colour));
        out.leaf("factor", 1_u32);
    };
    out.leaf("rgb", levels(material.colour));
    out.chunk("ambient", |out| shade(material.ambient, out));
    out.chunk("diffuse", |out| {
        shade(material.colour, out);
        if let Some(texture) = texture {
            out.leaf("texturename", texture);
            out.chunk("textureparams", |out| {
                out.leaf("blendmode", Word("darken"));
                out.leaf("alphamode", Word("none"));
            });
        }
    });
    out.chunk("specular", |out| shade(material.specular, out));
    if material.emissive != Vec3::ZERO {
        out.chunk("emissive", |out| shade(material.emissive, out));
    }
    if material.opacity < 1.0 {
        out.leaf("alpha", levels(Vec3::splat(material.opacity))[0]);
    }
    out.leaf("phongsize", material.shininess);
}
