//! NeoN BDY's row of the table.

use glam::Vec3;

use super::layout::MaterialFlags;
use super::{Document, assumptions, from_scene, json, outline, to_scene, view};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Editable, Lossless, Print, Probe};
use crate::formats::{Options, Resize, Summary};
use crate::prepare::Features;
use crate::record::Outline;
use crate::record::json::Object;
use crate::scene::Scene;
use crate::{Remedy, Result, WarningKind, Warnings};

pub(crate) struct Bdy;

fn save(mut document: Document, options: &Options, output: &mut Output) -> Result<()> {
    document.byte_order = options.byte_order.unwrap_or(document.byte_order);
    output.set_main(document.to_bytes()?);
    Ok(())
}

impl Codec for Bdy {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        view::has_magic(probe.bytes)
    }

    fn holds(&self) -> Features {
        Features::COLOURS
            | Features::LOOSE_POINTS
            | Features::FINISHES
            | Features::SIDES
            | Features::HIDDEN
            | Features::MORPHS
    }

    /// NeoN projects pictures, and has no UVs.
    fn leaves_unwritten(&self) -> Features {
        Features::TEXTURES | Features::BUMP_PICTURES
    }

    fn baked_colours(&self) -> Option<usize> {
        Some(from_scene::MOST_MATERIALS)
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        to_scene::read(&Document::parse(source.bytes())?, source, warnings)
    }

    fn write(
        &self,
        scene: &Scene,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        save(from_scene::write(scene, warnings)?, options, output)
    }

    fn summarise(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Summary> {
        let document = Document::parse(source.bytes())?;
        let scene = to_scene::read(&document, source, warnings)?;
        scene.check()?;
        let (points, faces) = (document.points.len(), document.polygons.len());
        let mut summary = Summary { points, faces, details: Vec::new(), ..Summary::of(&scene) };
        summary.count("materials", document.materials.len());
        summary.count("morph phases", document.morph_phases.into());
        summary.detail("byte order", json::order_name(document.byte_order));
        Ok(summary)
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }

    fn editable(&self) -> Option<&dyn Editable> {
        Some(self)
    }
}

impl Lossless for Bdy {
    fn rebuild(
        &self,
        source: &Source,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut document = Document::parse(source.bytes())?;
        if let Some(wanted) = options.resize {
            resize_document(wanted, &mut document, source, warnings)?;
        }
        save(document, options, output)
    }

    fn picture_names(&self, source: &Source) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for material in Document::parse(source.bytes())?.materials {
            let flags = material.flags.get();
            if flags.contains(MaterialFlags::PIXMAP) {
                names.push(material.pixmap.name.text());
            }
            // These two are patterns, and need not have a file.
            for (flag, name) in [
                (MaterialFlags::TEXTURE, material.texture.map_name.text()),
                (MaterialFlags::STRUCTURE, material.structure.map_name.text()),
            ] {
                if flags.contains(flag) && matches!(source.referenced(&name), Ok(Some(_))) {
                    names.push(name);
                }
            }
        }
        Ok(names)
    }

    fn resizes(&self) -> bool {
        true
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        let document = Document::parse(source.bytes())?;
        if let Err(error) = document.check_points() {
            warnings.warn(WarningKind::Blemish, error.problem());
        }
        document.check(warnings)
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline.file(source, None);
        outline::outline(source.bytes(), outline)?;
        self.check(source, &mut Warnings::new())
    }

    fn align(&self, a: &Source, b: &Source, remarks: &mut Vec<String>) -> Result<[Source; 2]> {
        let (old, new) = (view::byte_order(a.bytes()), view::byte_order(b.bytes()));
        if old != new {
            let (old, new) = (json::order_name(old), json::order_name(new));
            remarks.push(format!("byte order: {old} -> {new}"));
        }
        Ok([a.clone(), b.clone()])
    }
}

impl Editable for Bdy {
    fn export(&self, source: &Source, print: Print<'_>, _: &mut Warnings) -> Result<()> {
        print(json::export(&Document::parse(source.bytes())?))
    }

    fn import(&self, document: &Object<'_>, output: &mut Output) -> Result<()> {
        save(json::import(document)?, &Options::default(), output)
    }
}

/// Moves the points of every phase of `document`, which was read from `source`. Resizing the
/// document itself keeps all that the scene cannot carry.
fn resize_document(
    resize: Resize,
    document: &mut Document,
    source: &Source,
    warnings: &mut Warnings,
) -> Result<()> {
    // The scene serves only to measure, so nothing that it lacks is lost.
    let mut scene = to_scene::read(document, source, &mut Warnings::new())?;
    let longest = scene.bounds().map_or(0.0, |bounds| bounds.size().max_element());
    let scale = match resize {
        Resize::Scale(factor) => factor,
        Resize::Fit(size) if longest > 0.0 => size / longest,
        Resize::Fit(_) => 1.0,
    };
    // Every object stands at the origin until fitting moves it.
    resize.apply(&mut scene);
    let shift = scene.nodes.first().map_or(Vec3::ZERO, |node| node.transform.w_axis.truncate());

    for point in &mut document.points {
        let moved = assumptions::from_scene(assumptions::to_scene(point) * scale + shift);
        (point.x, point.y, point.z) = (moved.x, moved.y, moved.z);
    }
    document.check_points().map_err(|error| error.hint(Remedy::Shrink))?;

    if scale != 1.0 {
        let patterns = MaterialFlags::TEXTURE | MaterialFlags::STRUCTURE | MaterialFlags::PIXMAP;
        let patterned = document.materials.iter().filter(|it| it.flags.get().intersects(patterns));
        let fate = "left with the same zoom and offset, whose units are not published";
        warnings.warn_of(WarningKind::Colour, patterned.count(), "patterned material", fate);
    }
    Ok(())
}
