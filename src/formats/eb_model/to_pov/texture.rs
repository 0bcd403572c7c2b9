//! Textures: their pigments, normals and finishes.

use zerocopy::big_endian::I16;

use super::export::{Export, Reading, Wanted, transform};
use crate::WarningKind;
use crate::formats::eb_model::assumptions::{UNKNOWN_COLOUR, share};
use crate::formats::eb_model::layout::{
    BumpMapping, Colour, Finish, FinishEffects, FinishFlags, GRADIENT_AXIS, Hls, Normal,
    NormalPattern, Pigment, PigmentExtras, PigmentModifiers, PigmentSource, Texture, Vector,
};
use crate::formats::eb_model::picture_map::PictureMap;
use crate::formats::eb_model::projection::Projection;
use crate::formats::pov_text::PovText;
use crate::scene::Vec3;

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
        write_pigment(pov, export, &texture.pigment);
        write_normal(pov, export, &texture.normal);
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

/// The transparency of POV-Ray 2 is a filter.
fn rgbf(pov: &mut PovText, export: &mut Export<'_>, colour: &Colour) -> [f32; 4] {
    rgb(pov, export, colour.hls, colour.predefined).extend(share(colour.transparency)).to_array()
}

/// Where a pigment's colours come from.
enum Paint<'a> {
    Picture(PictureMap),
    Blocks(&'static str, &'a [Colour]),
    Pattern(String),
}

/// Every paint that is switched on, in order of preference.
fn paints(pigment: &Pigment) -> Vec<Paint<'_>> {
    let (source, extras) = (pigment.source.get(), pigment.extras.get());
    let mut paints = Vec::new();
    if let Some(map) = PictureMap::of_pigment(pigment) {
        paints.push(Paint::Picture(map));
    }
    if source.contains(PigmentSource::CHECKER) {
        paints.push(Paint::Blocks("checker", &pigment.checker));
    }
    if source.contains(PigmentSource::HEXAGON) {
        paints.push(Paint::Blocks("hexagon", &pigment.hexagon));
    }
    if pigment.modifiers.get().contains(PigmentModifiers::GRADIENT) {
        let axis = ["x", "y", "z", "x"][GRADIENT_AXIS.get(extras.bits().into()) as usize];
        paints.push(Paint::Pattern(format!("gradient {axis}")));
    }
    if extras.contains(PigmentExtras::MANDEL) {
        // The number of steps is not stored.
        paints.push(Paint::Pattern("mandel 50".to_owned()));
    }
    if extras.contains(PigmentExtras::RADIAL) {
        paints.push(Paint::Pattern("radial".to_owned()));
    }
    // These flags are named as POV-Ray names the patterns.
    for (name, _) in pigment.pattern.get().iter_names() {
        paints.push(Paint::Pattern(name.to_lowercase()));
    }
    paints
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
            let remark = "a pigment has several patterns, of which POV-Ray takes one";
            export.remark(pov, WarningKind::Colour, remark);
        }
        match paint {
            Paint::Picture(map) => image_map(pov, export, map),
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
    transform(pov, pigment.steps());
}

/// Without a map, POV-Ray has one of its own for each pattern.
fn colour_map(pov: &mut PovText, export: &mut Export<'_>, pigment: &Pigment) {
    let stops = pigment.colour_map.stops();
    if pigment.modifiers.get().contains(PigmentModifiers::COLOUR_MAP) && !stops.is_empty() {
        pov.block("color_map", |pov| {
            for stop in &stops {
                let colour = rgbf(pov, export, &stop.colour);
                pov.item("[% color rgbf %]", &[&[share(stop.at)], &colour]);
            }
        });
    }
}

fn image_map(pov: &mut PovText, export: &mut Export<'_>, map: &PictureMap) {
    let copy = export.pictures.of_map(&map.file_name(), Reading::Colours);
    let otherwise = "color rgb 0.8";
    let wanted = Wanted { stem: &map.stem, extension: map.extension, copy, otherwise };
    export.with_picture(pov, wanted, |pov, words| {
        pov.block("image_map", |pov| start_map(pov, map, words));
        fit_map(pov, map);
    });
}

fn write_normal(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal) {
    use NormalPattern as P;
    if !normal.is_on() {
        return;
    }
    let pattern = normal.pattern.get();
    let mut reliefs = vec![
        (P::BUMPS, "bumps", normal.bumps),
        (P::DENTS, "dents", normal.dents),
        (P::RIPPLES, "ripples", normal.ripples),
        (P::WAVES, "waves", normal.waves),
        (P::WRINKLES, "wrinkles", normal.wrinkles),
    ];
    reliefs.retain(|&(flag, ..)| pattern.contains(flag));
    let map = PictureMap::of_normal(normal);
    pov.block("normal", |pov| {
        if reliefs.len() + usize::from(map.is_some()) > 1 {
            let remark = "a normal has several patterns, of which POV-Ray takes one";
            export.remark(pov, WarningKind::Finish, remark);
        }
        if let Some(map) = &map {
            bump_map(pov, export, normal, map);
        } else if let Some(&(_, keyword, depth)) = reliefs.first() {
            pov.number(keyword, share(depth));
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
        transform(pov, normal.steps());
    });
}

fn bump_map(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal, map: &PictureMap) {
    let by_index = normal.mapping.get().contains(BumpMapping::USE_INDEX);
    let reading = if by_index { Reading::PaletteNumbers } else { Reading::Colours };
    let copy = export.pictures.of_map(&map.file_name(), reading);
    let wanted = Wanted { stem: &map.stem, extension: map.extension, copy, otherwise: "bumps 0" };
    export.with_picture(pov, wanted, |pov, words| {
        pov.block("bump_map", |pov| {
            start_map(pov, map, words);
            pov.number("bump_size", share(normal.bump_size));
            if by_index {
                pov.line("use_index");
            }
        });
        fit_map(pov, map);
    });
}

pub(in crate::formats::eb_model::to_pov) fn rgb(
    pov: &mut PovText,
    export: &mut Export<'_>,
    hls: Hls,
    number: I16,
) -> Vec3 {
    hls.rgb_beside(number).unwrap_or_else(|| {
        let remark = format!("predefined colour {number} is unknown, and written as grey");
        export.remark(pov, WarningKind::Colour, &remark);
        UNKNOWN_COLOUR
    })
}

fn turbulence(pov: &mut PovText, Vector { x, y, z }: Vector<u8>) {
    pov.vector("turbulence", [x, y, z].map(share).into());
}

/// The start of an `image_map` or a `bump_map`. `words` load its picture.
fn start_map(pov: &mut PovText, map: &PictureMap, words: &str) {
    pov.line(words);
    pov.line(format_args!("map_type {}", map.projection.map_type()));
    if map.once {
        pov.line("once");
    }
    if let Some(kind) = map.interpolation {
        pov.line(format_args!("interpolate {kind}"));
    }
}

/// What follows the map, and fits it to its object.
fn fit_map(pov: &mut PovText, map: &PictureMap) {
    for step in map.fit {
        transform(pov, step);
    }
    // A face that lies exactly on the picture's edge would be speckled with what lies beyond.
    if matches!(map.projection, Projection::Plane | Projection::Cylinder) {
        pov.line("scale 1.0001");
    }
}
