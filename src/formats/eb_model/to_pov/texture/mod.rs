//! Textures and their finishes.

mod normal;
mod parts;
mod pigment;

pub(super) use self::parts::rgb;
use super::export::{Export, transform};
use crate::WarningKind;
use crate::formats::eb_model::assumptions::share;
use crate::formats::eb_model::layout::{Finish, FinishEffects, FinishFlags, Texture};
use crate::formats::pov_text::PovText;

/// Writes `texture { ... }`. What it leaves unsaid comes from the default texture.
pub(super) fn write(pov: &mut PovText, export: &mut Export<'_>, texture: &Texture) {
    pov.block("texture", |pov| {
        for (part, number) in texture.predefined_parts() {
            let remark = format!("predefined {part} {number} is unknown, and left out");
            export.remark(pov, WarningKind::Colour, &remark);
        }
        if texture.has_further_layers() {
            let remark = "further layers, tiles or filters are stored in an unknown place";
            export.remark(pov, WarningKind::Colour, remark);
        }
        pigment::write(pov, export, &texture.pigment);
        normal::write(pov, export, &texture.normal);
        write_finish(pov, &texture.finish);
        transform(pov, texture.steps());
    });
}

fn write_finish(pov: &mut PovText, finish: &Finish) {
    use FinishFlags as F;
    let mut values = vec![
        (F::AMBIENT, "ambient", share(finish.ambient)),
        (F::DIFFUSE, "diffuse", share(finish.diffuse)),
        (F::BRILLIANCE, "brilliance", finish.brilliance.into()),
        (F::CRAND, "crand", share(finish.crand)),
        (F::REFLECTION, "reflection", share(finish.reflection)),
        (F::SPECULAR, "specular", share(finish.specular)),
        (F::SPECULAR, "roughness", share(finish.roughness.max(1))),
        (F::PHONG, "phong", share(finish.phong)),
        (F::PHONG, "phong_size", finish.phong_size.into()),
    ];
    values.retain(|&(flag, ..)| finish.flags.get().contains(flag));
    let is_metal = finish.effects.get().contains(FinishEffects::METALLIC);
    if values.is_empty() && !is_metal {
        return;
    }
    pov.block("finish", |pov| {
        for (_, keyword, number) in values {
            pov.number(keyword, number);
        }
        if is_metal {
            pov.line("metallic 1");
        }
    });
}
