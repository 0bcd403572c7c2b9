//! The scene's materials as POV-Ray textures.

use zerocopy::big_endian::I16;

use crate::Warnings;
use crate::formats::eb_model::assumptions::share_byte;
use crate::formats::eb_model::layout::{
    Colour, Finish, FinishEffects, FinishFlags, Hls, Pigment, PigmentExtras, PigmentModifiers,
    PigmentPattern, PigmentSource, Texture,
};
use crate::scene::Material;

/// Makes `texture` show `material`, leaving alone what a material has no say in.
pub(super) fn apply(material: &Material, texture: &mut Texture) {
    texture.predefined = I16::ZERO;
    apply_colour(material, &mut texture.pigment);
    apply_finish(material, &mut texture.finish);
}

fn apply_colour(material: &Material, pigment: &mut Pigment) {
    let varied = PigmentSource::IMAGE_MAP | PigmentSource::CHECKER | PigmentSource::HEXAGON;
    pigment.predefined = I16::ZERO;
    pigment.pattern.set(PigmentPattern::empty());
    pigment.modifiers.set(PigmentModifiers::empty());
    pigment.extras.set(pigment.extras.get() - PigmentExtras::MANDEL - PigmentExtras::RADIAL);
    pigment.source.set((pigment.source.get() - varied) | PigmentSource::COLOUR);
    pigment.colour = Colour {
        predefined: I16::ZERO,
        hls: Hls::of(material.colour),
        transparency: share_byte(1.0 - material.opacity),
    };
}

fn apply_finish(material: &Material, finish: &mut Finish) {
    // POV-Ray's ambient light is a share of the surface's own colour.
    let unlit = (material.ambient + material.emissive).max_element();
    let ambient = unlit / material.colour.max_element().max(f32::MIN_POSITIVE);
    let highlight = if material.shininess > 0.0 { material.specular.max_element() } else { 0.0 };
    let mut flags = finish.flags.get() - FinishFlags::SPECULAR;
    for (flag, field, share) in [
        (FinishFlags::AMBIENT, &mut finish.ambient, ambient),
        (FinishFlags::REFLECTION, &mut finish.reflection, material.reflection),
        (FinishFlags::PHONG, &mut finish.phong, highlight),
    ] {
        flags.set(flag, share > 0.0);
        if share > 0.0 {
            *field = share_byte(share);
        }
    }
    finish.flags.set(flags);
    if highlight > 0.0 {
        finish.phong_size = (material.shininess.round() as u8).max(1);
    }
    let mut effects = finish.effects.get();
    effects.set(FinishEffects::REFRACTION, material.refraction.is_some());
    finish.effects.set(effects);
    if let Some(index) = material.refraction {
        [finish.ior, finish.free_ior] = [(index * 100.0).round() as u8; 2];
    }
}

pub(super) fn warn_of_losses(materials: &[Material], warnings: &mut Warnings) {
    let count = |has: fn(&Material) -> bool| materials.iter().filter(|m| has(m)).count();
    let glowing = count(|material| material.emissive.max_element() > 0.0);
    warnings.tally(glowing, "material", "glowing in the surface's own colour, as ambient light");
    let beyond = count(|m| m.shininess > 255.5 || m.refraction.is_some_and(|index| index > 2.555));
    warnings.tally(beyond, "material", "limited to a shininess of 255 and a refraction of 2.55");
}
