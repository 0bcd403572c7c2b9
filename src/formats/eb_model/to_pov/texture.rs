//! Pigments, normals and finishes.

use zerocopy::big_endian::I16;

use super::pictures::with_picture;
use super::{Export, transform};
use crate::formats::common::pov_text::PovText;
use crate::formats::eb_model::assumptions::{SIDE_TURNS, UNKNOWN_COLOUR, predefined, share};
use crate::formats::eb_model::layout::{
    BumpMapping, Colour, Finish, FinishEffects, FinishFlags, GRADIENT_AXIS, Hls, Normal,
    NormalFlags, NormalPattern, PICTURE_KIND, PROJECTION, Pigment, PigmentExtras, PigmentMapping,
    PigmentModifiers, PigmentSource, SIDE, Texture, TextureRole, Vector,
};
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
        write_pigment(pov, export, pigment);
        write_normal(pov, export, normal);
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

/// The transparency of POV-Ray 2 is a filter.
fn rgbf(pov: &mut PovText, export: &mut Export<'_>, colour: &Colour) -> [f32; 4] {
    rgb(pov, export, colour.hls, colour.predefined).extend(share(colour.transparency)).to_array()
}

/// Where a pigment's colours come from.
enum Paint<'a> {
    Picture,
    Blocks(&'static str, &'a [Colour]),
    Pattern(String),
}

/// Every paint that is switched on, in order of preference.
fn paints(pigment: &Pigment) -> Vec<Paint<'_>> {
    let (source, extras) = (pigment.source.get(), pigment.extras.get());
    let axis = ["x", "y", "z", "x"][GRADIENT_AXIS.get(extras.bits().into()) as usize];
    let is_gradient = pigment.modifiers.get().contains(PigmentModifiers::GRADIENT);
    let switched = [
        (source.contains(PigmentSource::IMAGE_MAP), Paint::Picture),
        (source.contains(PigmentSource::CHECKER), Paint::Blocks("checker", &pigment.checker)),
        (source.contains(PigmentSource::HEXAGON), Paint::Blocks("hexagon", &pigment.hexagon)),
        (is_gradient, Paint::Pattern(format!("gradient {axis}"))),
        // The number of steps is not stored.
        (extras.contains(PigmentExtras::MANDEL), Paint::Pattern("mandel 50".to_owned())),
        (extras.contains(PigmentExtras::RADIAL), Paint::Pattern("radial".to_owned())),
    ];
    let named = pigment.pattern.get().iter_names();
    let named = named.map(|(name, _)| Paint::Pattern(name.to_lowercase()));
    switched.into_iter().filter_map(|(is_on, paint)| is_on.then_some(paint)).chain(named).collect()
}

fn write_pigment(pov: &mut PovText, export: &mut Export<'_>, pigment: &Pigment) {
    let paints = paints(pigment);
    let Some(paint) = paints.first() else {
        if pigment.source.get().contains(PigmentSource::COLOUR) {
            let colour = rgbf(pov, export, &pigment.colour);
            pov.item("pigment { color rgbf % }", &[&colour]);
        }
        return;
    };
    pov.block("pigment", |pov| {
        if paints.len() > 1 {
            export.doubt(pov, "a pigment has several patterns, of which POV-Ray takes one");
        }
        match paint {
            Paint::Picture => image_map(pov, export, pigment),
            Paint::Blocks(pattern, colours) => {
                pov.line(pattern);
                for colour in *colours {
                    let colour = rgbf(pov, export, colour);
                    pov.item("color rgbf %", &[&colour]);
                }
            }
            Paint::Pattern(pattern) => {
                pov.line(pattern);
                if pattern == "agate" && pigment.agate_turbulence > 0 {
                    pov.number("agate_turb", share(pigment.agate_turbulence));
                }
                colour_map(pov, export, pigment);
            }
        }
        pigment_modifiers(pov, pigment);
    });
}

fn pigment_modifiers(pov: &mut PovText, pigment: &Pigment) {
    use PigmentModifiers as M;
    let modifiers = pigment.modifiers.get();
    if modifiers.contains(M::TURBULENCE) {
        turbulence(pov, pigment.turbulence);
    }
    for (flag, keyword, number) in [
        (M::OCTAVES, "octaves", pigment.octaves.clamp(1, 10).into()),
        (M::LAMBDA, "lambda", pigment.lambda.into()),
        (M::OMEGA, "omega", share(pigment.omega)),
        (M::FREQUENCY, "frequency", pigment.frequency.into()),
        (M::PHASE, "phase", share(pigment.phase)),
    ] {
        if modifiers.contains(flag) {
            pov.number(keyword, number);
        }
    }
    let step = |flag, vector| pigment.mapping.get().contains(flag).then_some(vector);
    let scale = step(PigmentMapping::SCALE, pigment.scale);
    let degrees = step(PigmentMapping::ROTATE, pigment.rotate);
    steps(pov, [scale, degrees, step(PigmentMapping::TRANSLATE, pigment.translate)]);
}

fn turbulence(pov: &mut PovText, Vector { x, y, z }: Vector<u8>) {
    pov.vector("turbulence", [x, y, z].map(share).into());
}

/// Without a map, POV-Ray has one of its own for each pattern.
fn colour_map(pov: &mut PovText, export: &mut Export<'_>, pigment: &Pigment) {
    let stops = pigment.colour_map.stops();
    if pigment.modifiers.get().contains(PigmentModifiers::COLOUR_MAP) && !stops.is_empty() {
        pov.block("color_map", |pov| {
            for (at, colour) in &stops {
                let colour = rgbf(pov, export, colour);
                pov.item("[% color rgbf %]", &[&[share(*at)], &colour]);
            }
        });
    }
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

fn image_map(pov: &mut PovText, export: &mut Export<'_>, pigment: &Pigment) {
    let source = pigment.source.get();
    let laying = Laying {
        mapping: pigment.mapping.get().bits(),
        once: source.contains(PigmentSource::ONCE),
        interpolates: pigment.extras.get().contains(PigmentExtras::INTERPOLATE),
        is_type_4: source.contains(PigmentSource::INTERPOLATE_4),
    };
    let picture = (&*pigment.image_map.text(), Some(PICTURE_KIND.get(source.bits().into())));
    with_picture(pov, export, picture, "color rgb 0.8", |pov, words| {
        laying.write(pov, "image_map", words, |_| {});
    });
}

fn bump_map(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal) {
    let (flags, mapping) = (normal.flags.get(), normal.mapping.get());
    let laying = Laying {
        mapping: mapping.bits(),
        once: flags.contains(NormalFlags::ONCE),
        interpolates: mapping.contains(BumpMapping::INTERPOLATE),
        is_type_4: flags.contains(NormalFlags::INTERPOLATE_4),
    };
    let picture = (&*normal.bump_map.text(), Some(PICTURE_KIND.get(flags.bits().into())));
    with_picture(pov, export, picture, "bumps 0", |pov, words| {
        laying.write(pov, "bump_map", words, |pov| {
            pov.number("bump_size", share(normal.bump_size));
            if mapping.contains(BumpMapping::USE_INDEX) {
                pov.line("use_index");
            }
        });
    });
}

fn write_normal(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal) {
    use NormalPattern as P;
    let (pattern, flags) = (normal.pattern.get(), normal.flags.get());
    let mut reliefs = vec![
        (P::BUMPS, "bumps", normal.bumps),
        (P::DENTS, "dents", normal.dents),
        (P::RIPPLES, "ripples", normal.ripples),
        (P::WAVES, "waves", normal.waves),
        (P::WRINKLES, "wrinkles", normal.wrinkles),
    ];
    reliefs.retain(|&(flag, ..)| pattern.contains(flag));
    let has_picture = flags.contains(NormalFlags::BUMP_MAP);
    if reliefs.is_empty() && !has_picture {
        return;
    }
    pov.block("normal", |pov| {
        if reliefs.len() + usize::from(has_picture) > 1 {
            export.doubt(pov, "a normal has several patterns, of which POV-Ray takes one");
        }
        match reliefs.first() {
            Some(&(_, keyword, depth)) if !has_picture => pov.number(keyword, share(depth)),
            _ => bump_map(pov, export, normal),
        }
        if pattern.contains(P::TURBULENCE) {
            turbulence(pov, normal.turbulence);
        }
        if pattern.contains(P::FREQUENCY) {
            pov.number("frequency", normal.frequency.into());
        }
        if pattern.contains(P::PHASE) {
            pov.number("phase", share(normal.phase));
        }
        let step = |flag, vector| flags.contains(flag).then_some(vector);
        let scale = step(NormalFlags::SCALE, normal.scale);
        let degrees = step(NormalFlags::ROTATE, normal.rotate);
        steps(pov, [scale, degrees, step(NormalFlags::TRANSLATE, normal.translate)]);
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
    if finish.effects.get().contains(FinishEffects::METALLIC) {
        values.push((F::empty(), "metallic", 1.0));
    }
    if !values.is_empty() {
        pov.block("finish", |pov| {
            values.into_iter().for_each(|(_, keyword, number)| pov.number(keyword, number));
        });
    }
}
