//! From EB_MODEL straight to POV-Ray, whose features its fields are.

mod export;
mod geometry;
mod objects;
mod optics;
mod texture;

use self::export::Export;
use super::model::Model;
use super::resize::Resizing;
use super::to_scene;
use crate::files::{Output, Source};
use crate::formats::Options;
use crate::formats::pov_text::{Framing, PovText};
use crate::record::{AtariSt, Charset};
use crate::{Result, Warnings};

pub(super) fn write(
    model: &Model,
    source: &Source,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    // The scene serves only to measure, so its warnings say nothing of the output.
    let mut scene = to_scene::scene(model, source, options, &mut Warnings::new())?;
    scene.check()?;
    let resizing = match options.resize {
        Some(resize) => Resizing::apply(resize, &mut scene),
        None => Resizing::NONE,
    };
    let framing = Framing::of(&scene).mirrored();
    drop(scene);

    let mut export = Export::new(model, options, resizing, source, output);
    let mut pov = PovText::new();
    header(&mut pov, model);
    optics::write(&mut pov, &mut export, framing).map_err(|error| error.field("trailer"))?;
    objects::write(&mut pov, &mut export, warnings)?;
    export.warn(warnings);
    output.set_main(pov.finish()?);
    Ok(())
}

/// The author's comments, and the include files that predefined numbers refer to.
fn header(pov: &mut PovText, model: &Model) {
    let labels = ["", "", "", "", "", "Textures were in ", "Colours were in "];
    let mut is_first = true;
    for (text, label) in model.header.texts.iter().zip(labels) {
        let text = AtariSt::decode(text);
        let text = text.trim_end_matches([' ', '\0']);
        if text.is_empty() {
            continue;
        }
        if is_first {
            pov.gap();
            is_first = false;
        }
        pov.comment(format_args!("{label}{text}"));
    }
}
