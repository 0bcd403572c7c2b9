//! The scene's materials as POV-Ray's.

use crate::Warnings;
use crate::files::Output;
use crate::formats::picture;
use crate::formats::pov_text::{PovText, add_picture};
use crate::scene::{Material, Scene, Texture, Vec3};

/// Declares `Material_0` and so on, and adds their pictures to `output`.
pub(super) fn declare_all(
    pov: &mut PovText,
    scene: &Scene,
    output: &mut Output,
    warnings: &mut Warnings,
) {
    // One picture that POV-Ray cannot read would stop the whole render.
    let mut add = |texture: &Texture| match picture::as_png_or_jpeg(texture) {
        Ok((bytes, _)) => Some(add_picture(output, &Texture::new(&texture.name, bytes))),
        Err(why) => {
            warnings.push(format!("texture '{}' left out: {why}", texture.name));
            None
        }
    };
    let pictures: Vec<_> = scene.textures.iter().map(&mut add).collect();
    for (index, material) in scene.materials.iter().enumerate() {
        pov.gap();
        pov.comment(format_args!("'{}'", material.name));
        pov.block(format_args!("#declare Material_{index} = material"), |pov| {
            pov.block("texture", |pov| {
                pigment(pov, material, material.texture.and_then(|n| pictures[n].as_deref()));
                pov.block("finish", |pov| finish(pov, material));
            });
            if let Some(index) = material.refraction {
                pov.item("interior { ior % }", &[&[index]]);
            }
        });
    }
    let is_tinted =
        |m: &&Material| m.texture.is_some() && m.colour.min_element() < m.colour.max_element();
    let tinted = scene.materials.iter().filter(is_tinted).count();
    warnings.tally(tinted, "material", "written with the picture's colours, without the tint");
}

pub(super) fn refer(pov: &mut PovText, material: Option<usize>) {
    if let Some(index) = material {
        pov.line(format_args!("material {{ Material_{index} }}"));
    }
}

fn pigment(pov: &mut PovText, material: &Material, picture: Option<&str>) {
    let clear = 1.0 - material.opacity;
    let Some(picture) = picture else {
        return pov.item("pigment { color rgbt % }", &[&material.colour.extend(clear).to_array()]);
    };
    pov.block("pigment", |pov| {
        pov.line("uv_mapping");
        pov.block("image_map", |pov| {
            pov.line(picture);
            pov.line("interpolate 2");
            if clear > 0.0 {
                pov.number("transmit all", clear);
            }
        });
    });
}

fn finish(pov: &mut PovText, material: &Material) {
    let brightness = if material.texture.is_some() { material.colour.max_element() } else { 1.0 };
    pov.number("diffuse", 0.8 * brightness);
    // POV-Ray multiplies ambient light and glow by the pigment.
    let share =
        |light: Vec3| (light / material.colour.max(Vec3::splat(0.01))).min(Vec3::splat(100.0));
    if material.ambient.max_element() > 0.0 {
        // The scene's ambient colour is what the surface gives back of a dim ambient light.
        pov.vector("ambient rgb", share(material.ambient).min(Vec3::ONE) * 0.2);
    }
    if material.emissive.max_element() > 0.0 {
        pov.vector("emission rgb", share(material.emissive));
    }
    if material.specular.max_element() > 0.0 && material.shininess > 0.0 {
        pov.item(
            "phong % phong_size %",
            &[&[material.specular.max_element()], &[material.shininess]],
        );
    }
    if material.reflection > 0.0 {
        pov.number("reflection", material.reflection);
    }
}
