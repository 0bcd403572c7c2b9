//! Textures: their finishes, and what pigments and normals share.

mod normal;
mod pigment;

use zerocopy::big_endian::I16;

use super::{Export, transform};
use crate::formats::eb_model::assumptions::{SIDE_TURNS, UNKNOWN_COLOUR, predefined, share};
use crate::formats::eb_model::layout::{
    Finish, FinishEffects, FinishFlags, Hls, PROJECTION, PigmentExtras, SIDE, Texture, TextureRole,
    Vector,
};
use crate::formats::pov_text::PovText;
use crate::scene::Vec3;

/// Writes `texture { ... }`. What it leaves unsaid comes from the default texture.
pub(super) fn write(pov: &mut PovText, export: &mut Export<'_>, texture: &Texture) {
    let Texture { pigment, normal, finish, .. } = texture;
    pov.block("texture", |pov| {
        for (part, number) in [
            ("texture", texture.predefined),
            ("pigment", pigment.predefined),
            ("normal", normal.predefined),
            ("finish", finish.predefined),
        ] {
            if let Some(number) = predefined(number) {
                export.doubt(pov, format!("predefined {part} {number} is unknown, and left out"));
            }
        }
        if finish.role.get().intersects(TextureRole::MULTIPLE | TextureRole::TILES)
            || pigment.extras.get().intersects(PigmentExtras::MULTIPLE | PigmentExtras::FILTERS)
        {
            export.doubt(pov, "further layers, tiles or filters are stored in an unknown place");
        }
        pigment::write(pov, export, pigment);
        normal::write(pov, export, normal);
        write_finish(pov, finish);
        steps(pov, [Some(texture.scale), Some(texture.rotate), Some(texture.translate)]);
    });
}

/// Scale, rotation and translation, each if it is switched on. A scale of zero is unset.
fn steps(pov: &mut PovText, steps: [Option<Vector>; 3]) {
    let [scale, degrees, translation] = steps.map(|step| step.map_or(Vec3::ZERO, Vector::get));
    transform(pov, scale.map(|n| if n == 0.0 { 1.0 } else { n }), degrees, translation);
}

pub(super) fn rgb(pov: &mut PovText, export: &mut Export<'_>, hls: Hls, number: I16) -> Vec3 {
    hls.rgb_beside(number).unwrap_or_else(|| {
        export.doubt(pov, format!("predefined colour {number} is unknown, and written as grey"));
        UNKNOWN_COLOUR
    })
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
    if finish.effects.get().contains(FinishEffects::METALLIC) {
        values.push((F::empty(), "metallic", 1.0));
    }
    if !values.is_empty() {
        pov.block("finish", |pov| {
            values.into_iter().for_each(|(_, keyword, number)| pov.number(keyword, number));
        });
    }
}

fn turbulence(pov: &mut PovText, Vector { x, y, z }: Vector<u8>) {
    pov.vector("turbulence", [x, y, z].map(share).into());
}

/// How a picture is laid on, which image maps and bump maps store alike.
struct Laying {
    /// The byte that holds the side and the projection.
    mapping: u8,
    once: bool,
    interpolates: bool,
    is_type_4: bool,
}

impl Laying {
    fn write(&self, pov: &mut PovText, head: &str, words: &str, more: impl FnOnce(&mut PovText)) {
        pov.block(head, |pov| {
            pov.line(words);
            pov.number(
                "map_type",
                [0.0, 1.0, 2.0, 5.0][PROJECTION.get(self.mapping.into()) as usize],
            );
            if self.once {
                pov.line("once");
            }
            if self.interpolates {
                pov.number("interpolate", if self.is_type_4 { 4.0 } else { 2.0 });
            }
            more(pov);
        });
        // Only a flat projection has a side.
        let side = SIDE_TURNS.get(SIDE.get(self.mapping.into()) as usize);
        if let (Some(&degrees), 0) = (side, PROJECTION.get(self.mapping.into())) {
            transform(pov, Vec3::ONE, degrees.into(), Vec3::ZERO);
        }
    }
}
