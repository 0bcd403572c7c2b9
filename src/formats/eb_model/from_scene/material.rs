//! The scene's materials as POV-Ray textures.

use zerocopy::big_endian::I16;

use crate::formats::eb_model::assumptions::share_byte;
use crate::formats::eb_model::layout::{
    Colour, Finish, FinishEffects, FinishFlags, Hls, Pigment, PigmentExtras, PigmentModifiers,
    PigmentPattern, PigmentSource, Texture,
};
use crate::formats::pov_text::AMBIENT_LIGHT;
use crate::scene::Material;
use crate::{WarningKind, Warnings};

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

/// POV-Ray's `ambient`: the share of its own colour that a surface shows without light. It has
/// to stand for the material's glow too.
fn ambient_share(material: &Material) -> f32 {
    if material.unlit {
        return 1.0;
    }
    let brightest = material.colour.max_element().max(f32::MIN_POSITIVE);
    let reflected = (material.ambient.max_element() / brightest).min(1.0) * AMBIENT_LIGHT;
    reflected + material.emissive.max_element() / brightest
}

fn apply_finish(material: &Material, finish: &mut Finish) {
    let highlight = if material.shininess > 0.0 { material.specular.max_element() } else { 0.0 };
    let mut flags = finish.flags.get() - FinishFlags::SPECULAR;
    for (flag, field, share) in [
        (FinishFlags::AMBIENT, &mut finish.ambient, ambient_share(material)),
        (FinishFlags::REFLECTION, &mut finish.reflection, material.reflection),
        (FinishFlags::PHONG, &mut finish.phong, highlight),
    ] {
        flags.set(flag, share > 0.0);
        if share > 0.0 {
            *field = share_byte(share);
        }
    }
    if highlight > 0.0 {
        finish.phong_size = (material.shininess.round() as u8).max(1);
    }
    if material.unlit {
        flags.insert(FinishFlags::DIFFUSE);
        flags.remove(FinishFlags::PHONG);
        finish.diffuse = 0;
    }
    finish.flags.set(flags);

    let mut effects = finish.effects.get();
    effects.set(FinishEffects::REFRACTION, material.refraction.is_some());
    finish.effects.set(effects);
    if let Some(index) = material.refraction {
        finish.ior = (index * 100.0).round() as u8;
        finish.free_ior = finish.ior;
    }
}

pub(super) fn warn_of_losses(materials: &[Material], warnings: &mut Warnings) {
    let (mut recoloured, mut dimmed, mut limited) = (0, 0, 0);
    for material in materials {
        let tint = material.colour.normalize_or_zero();
        let glow = material.emissive.try_normalize();
        if glow.is_some_and(|glow| !glow.abs_diff_eq(tint, 0.02)) {
            recoloured += 1;
        } else if !material.unlit && material.emissive.max_element() > material.colour.max_element()
        {
            dimmed += 1;
        }
        // Each is rounded to a byte, the index of refraction in hundredths.
        if material.shininess > 255.5 || material.refraction.is_some_and(|index| index > 2.555) {
            limited += 1;
        }
    }
    let fate = "glowing in the surface's own colour, as ambient light";
    warnings.warn_of(WarningKind::Finish, recoloured, "material", fate);
    let fate = "glowing no brighter than the surface's own colour";
    warnings.warn_of(WarningKind::Finish, dimmed, "material", fate);
    let fate = "limited to a shininess of 255 and a refraction of 2.55";
    warnings.warn_of(WarningKind::Finish, limited, "material", fate);
}
