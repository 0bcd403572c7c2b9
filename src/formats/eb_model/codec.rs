//! EB_MODEL's rows of the table.

use super::files::Files;
use super::layout::MAGIC;
use super::model::Model;
use super::resize::Resizing;
use super::view::HeaderView;
use super::{
    EboDocument, EboView, Kind, Trailer, check, from_scene, json, outline, pictures, to_pov,
    to_scene,
};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Editable, Lossless, Print, Probe, Route};
use crate::formats::{Format, Options, Resize, Summary};
use crate::prepare::Features;
use crate::record::json::Object;
use crate::record::{AtariSt, Charset, Outline};
use crate::scene::Scene;
use crate::scene::framing::View;
use crate::{Error, Result, Warnings};

/// A scene with its EBO file.
pub(crate) struct Ebs;

impl Codec for Ebs {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        probe.bytes.starts_with(MAGIC)
    }

    fn draws_backs(&self) -> bool {
        true
    }

    fn holds(&self) -> Features {
        use Features as F;
        F::COLOURS
            | F::FINISHES
            | F::PATCHES
            | F::LIGHTS
            | F::CAMERAS
            | F::HIDDEN
            | F::BACKGROUND
            | F::FOG
            | F::UNLIT
            | F::SHADOW_FLAGS
    }

    /// EB_MODEL projects pictures and has no UVs, and the number of its sphere is not known.
    fn leaves_unwritten(&self) -> Features {
        use Features as F;
        F::TEXTURES | F::BUMP_PICTURES | F::SPHERES | F::LINES | F::LOOSE_POINTS | F::HIERARCHY
    }

    /// Each colour is an object, and the modeller is usually set to a hundred of those.
    fn baked_colours(&self) -> Option<usize> {
        Some(32)
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        to_scene::scene(&Model::of_ebs(source, warnings)?, source, options, warnings)
    }

    fn selects_objects(&self) -> bool {
        true
    }

    fn write(
        &self,
        scene: &Scene,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        from_scene::write(scene, options, output, warnings)
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let model = Model::of_ebs(source, warnings)?;
        let mut summary = summary_of(&model, source, options, warnings)?;
        summary.detail("header form", model.header.form);
        match &model.stage {
            Some(stage) => summary.detail("trailer form", stage.form()),
            None => summary.detail("trailer form", "unknown"),
        }
        for (name, text) in HeaderView::LINE_NAMES.into_iter().zip(&model.header.texts) {
            if !text.is_empty() {
                summary.detail(name, AtariSt::decode(text));
            }
        }
        Ok(summary)
    }

    fn direct_route(&self, target: Format) -> Option<Route> {
        if target == Format::Pov { Some(ebs_to_pov) } else { None }
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }

    fn editable(&self) -> Option<&dyn Editable> {
        Some(self)
    }
}

fn ebs_to_pov(
    source: &Source,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    to_pov::write(&Model::of_ebs(source, warnings)?, source, options, output, warnings)
}

fn ebo_to_pov(
    source: &Source,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    to_pov::write(&Model::of_ebo(source, warnings)?, source, options, output, warnings)
}

/// The counts are the EBO file's, however many objects show a record and whatever stands in for
/// a built-in shape.
fn summary_of(
    model: &Model,
    source: &Source,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Summary> {
    let whole = Options { object: None, ..options.clone() };
    let scene = to_scene::scene(model, source, &whole, warnings)?;
    scene.check()?;
    let mut summary = Summary { points: 0, faces: 0, ..Summary::of(&scene) };
    let (mut quadrics, mut quartics, mut csgs) = (0, 0, 0);
    for record in &model.records {
        summary.points += record.points.len();
        summary.faces += record.faces.len();
        match &record.kind {
            Kind::Patch(patch) => summary.points += patch.controls.len(),
            Kind::Quadric(_) => quadrics += 1,
            Kind::Quartic(_) => quartics += 1,
            Kind::Csg(_) => csgs += 1,
            Kind::Empty | Kind::Mesh => {}
        }
    }
    summary.count("quadrics", quadrics);
    summary.count("quartics", quartics);
    summary.count("CSGs", csgs);
    Ok(summary)
}

/// What `resize` does to the scene in `source`, with the model that it was worked out for.
fn resizing(resize: Resize, source: &Source, options: &Options) -> Result<(Resizing, Model)> {
    // The scene serves only to measure, so its warnings say nothing of the output.
    let ignored = &mut Warnings::new();
    let model = Model::of_ebs(source, ignored)?;
    if let Resize::Scale(scale) = resize {
        return Ok((Resizing { scale, ..Resizing::NONE }, model));
    }
    let mut scene = to_scene::scene(&model, source, options, ignored)?;
    scene.check()?;
    Ok((Resizing::apply(resize, &mut scene), model))
}

impl Lossless for Ebs {
    fn rebuild(
        &self,
        source: &Source,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut files = Files::read(source, warnings)?;
        if let Some(View::Orbit { .. }) = options.view {
            let Trailer::Known(stage) = &mut files.ebs.trailer else {
                return Err(Error::unsupported(
                    "it can be given no camera, since its trailer is of no known form",
                ));
            };
            // The scene serves only to measure, so its warnings say nothing of the output.
            let scene = self.read(source, options, &mut Warnings::new())?;
            scene.check()?;
            let bounds = from_scene::bounds_of(&scene);
            stage.set_camera(from_scene::choose_camera(&scene, bounds, options, warnings));
        }
        if let Some(resize) = options.resize {
            let (resizing, model) = resizing(resize, source, options)?;
            resizing.change(&mut files.ebs, &model, options, warnings)?;
        }
        if let Some(path) = &options.like {
            from_scene::Like::open(path)?.reform(&mut files.ebs, warnings);
        }
        files.write(output)
    }

    fn picture_names(&self, source: &Source) -> Result<Vec<String>> {
        Ok(pictures::names(&Files::read(source, &mut Warnings::new())?.ebs, source))
    }

    fn resizes(&self) -> bool {
        true
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        Files::read_checked(source, warnings)?;
        Ok(())
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline::scene(source, outline)
    }
}

impl Editable for Ebs {
    fn export(&self, source: &Source, print: Print<'_>, warnings: &mut Warnings) -> Result<()> {
        print(json::export_scene(&Files::read(source, warnings)?))
    }

    fn import(&self, document: &Object<'_>, output: &mut Output) -> Result<()> {
        json::import_scene(document)?.write(output)
    }
}

/// An EBO file without its scene.
pub(crate) struct Ebo;

impl Codec for Ebo {
    /// It has no magic number, so every record must be whole and the first face possible.
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        EboView::parse(probe.bytes).is_ok_and(|view| {
            let first_face = view.records().find_map(|record| record.faces.first());
            first_face.is_some_and(|face| face.corners().is_some())
        })
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        to_scene::scene(&Model::of_ebo(source, warnings)?, source, options, warnings)
    }

    fn selects_objects(&self) -> bool {
        true
    }

    fn write(&self, _: &Scene, _: &Options, _: &mut Output, _: &mut Warnings) -> Result<()> {
        Err(Error::unsupported("an EBO file is written only with its scene")
            .hint("convert to NAME.EBS, which writes NAME.EBO too"))
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        summary_of(&Model::of_ebo(source, warnings)?, source, options, warnings)
    }

    fn direct_route(&self, target: Format) -> Option<Route> {
        if target == Format::Pov { Some(ebo_to_pov) } else { None }
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }

    fn editable(&self) -> Option<&dyn Editable> {
        Some(self)
    }
}

fn lone_document(source: &Source) -> Result<EboDocument> {
    Ok(EboDocument::new(EboView::parse(source.bytes())?, &[]))
}

impl Lossless for Ebo {
    fn rebuild(
        &self,
        source: &Source,
        _: &Options,
        output: &mut Output,
        _: &mut Warnings,
    ) -> Result<()> {
        output.set_main(lone_document(source)?.to_bytes()?);
        Ok(())
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        check::records(EboView::parse(source.bytes())?, &[], warnings)
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline::records(source, &[], outline)
    }
}

impl Editable for Ebo {
    fn export(&self, source: &Source, print: Print<'_>, _: &mut Warnings) -> Result<()> {
        print(json::export_records(&lone_document(source)?))
    }

    fn import(&self, document: &Object<'_>, output: &mut Output) -> Result<()> {
        output.set_main(json::import_records(document)?.to_bytes()?);
        Ok(())
    }
}
