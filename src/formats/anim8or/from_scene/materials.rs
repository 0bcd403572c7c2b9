//! Writing textures and materials.

use glam::Vec3;
use image::ImageFormat;

use super::printer::{Printer, Word};
use crate::files::Output;
use crate::formats::anim8or::project::DEFAULT_MATERIAL;
use crate::scene::picture::format_of;
use crate::scene::{Alpha, Material, Scene, Texture, picture_files};
use crate::text::{UniqueNames, name_or};
use crate::{Warning, WarningKind, Warnings};

/// What the file calls each material of the scene.
pub(super) struct MaterialNames(Vec<String>);

pub(super) fn levels(colour: Vec3) -> [u32; 3] {
    (colour.clamp(Vec3::ZERO, Vec3::ONE) * 255.0).round().as_uvec3().to_array()
}

impl MaterialNames {
    pub(super) fn of(&self, material: Option<usize>) -> &str {
        material.map_or(DEFAULT_MATERIAL, |material| &self.0[material])
    }

    pub(super) fn write(
        scene: &Scene,
        out: &mut Printer,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Self {
        let textures = write_textures(scene, out, output, warnings);
        let mut unique = UniqueNames::default();
        unique.claim(DEFAULT_MATERIAL);
        let mut names = Vec::new();
        for material in &scene.materials {
            let name = unique.claim(name_or(&material.name, "material"));
            out.chunk("material", |out| {
                out.put(&*name);
                out.chunk("surface", |out| write_surface(material, &textures, out));
            });
            names.push(name);
        }
        let optical =
            scene.materials.iter().filter(|m| m.reflection > 0.0 || m.refraction.is_some());
        let fate = "written without reflection or refraction";
        warnings.warn_of(WarningKind::Finish, optical.count(), "material", fate);
        Self(names)
    }
}

/// Writes the textures that materials use. A texture is called what its file is, and the result
/// has that name for each of the scene's.
fn write_textures(
    scene: &Scene,
    out: &mut Printer,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Vec<String> {
    let mut is_used = vec![false; scene.textures.len()];
    for material in &scene.materials {
        let pictures = [material.texture, material.emissive_texture, material.bump_texture];
        for texture in pictures.into_iter().flatten() {
            is_used[texture] = true;
        }
    }
    let mut names = vec![String::new(); scene.textures.len()];
    for (index, texture) in scene.textures.iter().enumerate() {
        if !is_used[index] {
            continue;
        }
        let file = add_picture(texture, output, warnings);
        out.chunk("texture", |out| {
            out.put(&*file);
            out.leaf("file", &*file);
        });
        names[index] = file;
    }
    names
}

/// Adds the picture as a kind that Anim8or opens, and returns its file's name.
fn add_picture(texture: &Texture, output: &mut Output, warnings: &mut Warnings) -> String {
    use ImageFormat::{Bmp, Gif, Jpeg, Png};
    if !matches!(format_of(texture), Some(Bmp | Gif | Jpeg | Png)) {
        match picture_files::as_png_or_jpeg(texture) {
            Ok((png, _)) => {
                return output.add_referenced(&picture_files::stem(texture), "png", png);
            }
            Err(why) => {
                let what = format!("texture '{}' stays as it is", texture.name);
                warnings.add(Warning::because(WarningKind::Files, what, &why));
            }
        }
    }
    picture_files::add_to(output, texture)
}

fn write_surface(material: &Material, textures: &[String], out: &mut Printer) {
    let name_of = |texture: Option<usize>| texture.map(|texture| &*textures[texture]);
    let alpha_mode = if material.alpha == Alpha::Ignored { "none" } else { "final" };
    // An unlit surface takes no light, and gives off its own colour instead.
    let lit = if material.unlit { 0 } else { 1 };
    let (glow, glow_texture) = if material.unlit {
        (material.colour, material.texture)
    } else {
        (material.emissive, material.emissive_texture)
    };

    out.leaf("rgb", levels(material.colour));
    out.chunk("ambient", |out| write_shade(material.ambient, lit, out));
    out.chunk("diffuse", |out| {
        write_shade(material.colour, lit, out);
        write_picture(name_of(material.texture), alpha_mode, out);
    });
    out.chunk("specular", |out| write_shade(material.specular, lit, out));
    if glow != Vec3::ZERO || glow_texture.is_some() {
        out.chunk("emissive", |out| {
            write_shade(glow, 1, out);
            write_picture(name_of(glow_texture), "none", out);
        });
    }
    if material.opacity < 1.0 {
        out.leaf("alpha", levels(Vec3::splat(material.opacity))[0]);
    }
    out.leaf("phongsize", material.shininess);
    if let Some(bumps) = name_of(material.bump_texture) {
        let percent = (material.bump_strength.clamp(-1.0, 1.0) * 100.0).round();
        out.chunk("map", |out| {
            out.leaf("kind", "bumpmap");
            out.leaf("texturename", bumps);
            out.chunk("textureparams", |out| out.leaf("percent", percent));
        });
    }
}

fn write_shade(colour: Vec3, factor: u32, out: &mut Printer) {
    out.leaf("rgb", levels(colour));
    out.leaf("factor", factor);
}

/// `darken` multiplies the colour by the picture, as the scene does.
fn write_picture(texture: Option<&str>, alpha_mode: &'static str, out: &mut Printer) {
    let Some(texture) = texture else { return };
    out.leaf("texturename", texture);
    out.chunk("textureparams", |out| {
        out.leaf("blendmode", Word("darken"));
        out.leaf("alphamode", Word(alpha_mode));
    });
}
