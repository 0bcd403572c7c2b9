//! Colours, patterns and image maps.

use super::{Laying, rgb, steps, turbulence};
use crate::formats::eb_model::assumptions::share;
use crate::formats::eb_model::layout::{
    Colour, GRADIENT_AXIS, PICTURE_KIND, Pigment, PigmentExtras, PigmentMapping, PigmentModifiers,
    PigmentSource,
};
use crate::formats::eb_model::to_pov::Export;
use crate::formats::eb_model::to_pov::pictures::with_picture;
use crate::formats::pov_text::PovText;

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
