//! Colours, patterns and image maps.

use super::parts::{self, rgb, turbulence};
use crate::WarningKind;
use crate::formats::eb_model::assumptions::share;
use crate::formats::eb_model::layout::{
    Colour, GRADIENT_AXIS, Pigment, PigmentExtras, PigmentModifiers, PigmentSource,
};
use crate::formats::eb_model::picture_map::PictureMap;
use crate::formats::eb_model::to_pov::export::{Export, Wanted, transform};
use crate::formats::eb_model::to_pov::pictures::Reading;
use crate::formats::pov_text::PovText;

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

pub(super) fn write(pov: &mut PovText, export: &mut Export<'_>, pigment: &Pigment) {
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
        pov.block("image_map", |pov| parts::picture(pov, map, words));
        parts::fit(pov, map);
    });
}
