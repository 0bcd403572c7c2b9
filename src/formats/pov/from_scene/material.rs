//! The scene's materials as POV-Ray's.

use super::paint::{Paint, Picture};
use crate::Warnings;
use crate::files::Output;
use crate::formats::pov_text::{AMBIENT_LIGHT, PovText};
use crate::scene::{Material, Scene, Vec3};

/// The share of light that a matt surface scatters. With ambient light it makes 1.
const DIFFUSE: f32 = 0.8;
/// POV-Ray's `ambient` where none is given.
const USUAL_AMBIENT: f32 = 0.1;
/// A channel darker than this cannot carry a glow, which POV-Ray multiplies by the pigment.
const DARKEST: f32 = 0.01;

/// Declares `Material_0` and so on, and adds the pictures that they use to `output`.
pub(super) fn declare_all(
    pov: &mut PovText,
    scene: &Scene,
    output: &mut Output,
    warnings: &mut Warnings,
) {
    let pictures = add_pictures(scene, output, warnings);
    for (index, material) in scene.materials.iter().enumerate() {
        let picture = |number: Option<usize>| pictures[number?].as_ref();
        let surface = Surface::new(
            material,
            picture(material.texture),
            picture(glow_picture(material)),
            picture(material.bump_texture),
        );
        pov.gap();
        pov.name(&material.name);
        surface.paint.declare(pov);
        if let Glow::OfItsOwn(glow) = &surface.glow {
            glow.declare(pov);
        }
        pov.block(format_args!("#declare Material_{index} = material"), |pov| {
            pov.block("texture", |pov| surface.write(pov));
            if let Some(index) = material.refraction {
                pov.item("interior { ior % }", &[&[index]]);
            }
        });
    }
}

pub(super) fn refer(pov: &mut PovText, material: Option<usize>) {
    if let Some(index) = material {
        pov.line(format_args!("material {{ Material_{index} }}"));
    }
}

fn glows(material: &Material) -> bool {
    !material.unlit && material.emissive.max_element() > 0.0
}

fn glow_picture(material: &Material) -> Option<usize> {
    if glows(material) { material.emissive_texture } else { None }
}

/// For each of the scene's textures, its copy, if a material uses it and POV-Ray can read it.
fn add_pictures(
    scene: &Scene,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Vec<Option<Picture>> {
    let mut is_used = vec![false; scene.textures.len()];
    for material in &scene.materials {
        let used = [material.texture, glow_picture(material), material.bump_texture];
        for number in used.into_iter().flatten() {
            is_used[number] = true;
        }
    }
    let mut pictures = Vec::new();
    for (number, texture) in scene.textures.iter().enumerate() {
        let mut picture = None;
        if is_used[number] {
            match Picture::add(texture, number, output) {
                Ok(added) => picture = Some(added),
                Err(why) => warnings.warn_of_picture(&texture.name, &why),
            }
        }
        pictures.push(picture);
    }
    pictures
}

/// A material with its pictures, as one or two of POV-Ray's textures.
struct Surface<'a> {
    material: &'a Material,
    paint: Paint<'a>,
    /// How much of the paint shows. This spares a grey tint the slower, tinted kind of pigment.
    brightness: f32,
    glow: Glow<'a>,
    bumps: Option<&'a Picture>,
}

enum Glow<'a> {
    None,
    /// A share of the paint, which POV-Ray's `emission` can give.
    OfThePaint,
    /// The pigment of a second texture.
    OfItsOwn(Paint<'a>),
}

impl<'a> Surface<'a> {
    fn new(
        material: &'a Material,
        picture: Option<&'a Picture>,
        glow_picture: Option<&'a Picture>,
        bumps: Option<&'a Picture>,
    ) -> Self {
        let Material { colour, emissive, opacity, alpha, wrap, .. } = *material;
        let mut paint = Paint { colour, picture, opacity, mask: picture, alpha, wrap };
        let mut brightness = 1.0;
        if picture.is_some() && colour.min_element() == colour.max_element() {
            brightness = colour.x;
            paint.colour = Vec3::ONE;
        }

        let is_too_dark = (emissive.cmpgt(Vec3::ZERO) & colour.cmplt(Vec3::splat(DARKEST))).any();
        let follows_paint = material.emissive_texture == material.texture && !is_too_dark;
        // A glow whose picture was left out would cover the whole surface.
        let lacks_picture = material.emissive_texture.is_some() && glow_picture.is_none();
        let glow = if !glows(material) || lacks_picture {
            Glow::None
        } else if follows_paint {
            Glow::OfThePaint
        } else {
            Glow::OfItsOwn(Paint { colour: emissive, picture: glow_picture, ..paint })
        };
        Self { material, paint, brightness, glow, bumps }
    }

    /// The inside of a `texture`.
    fn write(&self, pov: &mut PovText) {
        let Glow::OfItsOwn(glow) = &self.glow else { return self.write_lit(pov, 1.0) };
        // The average of two textures at twice their strength is their sum.
        pov.line("average");
        pov.block("texture_map", |pov| {
            pov.line("[1");
            self.write_lit(pov, 2.0);
            pov.line("] [1");
            glow.write(pov);
            pov.line("finish { emission 2 ambient 0 diffuse 0 }");
            pov.line("]");
        });
    }

    fn write_lit(&self, pov: &mut PovText, strength: f32) {
        self.paint.write(pov);
        if let Some(bumps) = self.bumps {
            pov.block("normal", |pov| {
                pov.line("uv_mapping");
                pov.block("bump_map", |pov| {
                    pov.line(&bumps.words);
                    pov.line("interpolate 2");
                    pov.number("bump_size", self.material.bump_strength);
                });
            });
        }
        pov.block("finish", |pov| self.write_finish(pov, strength));
    }

    fn write_finish(&self, pov: &mut PovText, strength: f32) {
        let material = self.material;
        let scale = strength * self.brightness;
        if material.unlit {
            pov.item("emission % ambient 0 diffuse 0", &[&[scale]]);
            return;
        }
        pov.number("diffuse", DIFFUSE * scale);
        // POV-Ray multiplies ambient light and glow by the pigment.
        let share_of_colour = |light: Vec3| light / material.colour.max(Vec3::splat(DARKEST));
        if material.ambient.max_element() > 0.0 {
            let share = share_of_colour(material.ambient).min(Vec3::ONE);
            pov.vector("ambient rgb", share * AMBIENT_LIGHT * scale);
        } else if scale != 1.0 {
            pov.number("ambient", USUAL_AMBIENT * scale);
        }
        if let Glow::OfThePaint = self.glow {
            pov.vector("emission rgb", share_of_colour(material.emissive) * scale);
        }
        if material.specular.max_element() > 0.0 && material.shininess > 0.0 {
            let phong = material.specular.max_element() * strength;
            pov.item("phong % phong_size %", &[&[phong], &[material.shininess]]);
        }
        if material.reflection > 0.0 {
            pov.number("reflection", material.reflection * strength);
        }
    }
}
