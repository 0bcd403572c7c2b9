//! EB_MODEL's rows of the table.

use serde_json::Value;

use super::files::{Files, Model};
use super::layout::MAGIC;
use super::view::HeaderView;
use super::{EboDocument, EboView, Kind, check, from_scene, json, outline, to_pov, to_scene};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Editable, Lossless, Probe, Route};
use crate::formats::{Format, Options, Summary};
use crate::prepare::Features;
use crate::record::{AtariSt, Charset, Outline};
use crate::scene::Scene;
use crate::{Error, Result, Warnings};

/// A scene with its EBO file.
pub(crate) struct Ebs;

impl Codec for Ebs {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        probe.bytes.starts_with(MAGIC)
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
    }

    /// EB_MODEL projects pictures and has no UVs, and the number of its sphere is not known.
    fn leaves_unwritten(&self) -> Features {
        use Features as F;
        F::TEXTURES | F::SPHERES | F::LINES | F::LOOSE_POINTS | F::HIERARCHY
    }

    /// Each colour is an object, and the modeller is usually set to a hundred of those.
    fn baked_colours(&self) -> Option<usize> {
        Some(32)
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        to_scene::scene(&Model::of_ebs(source, warnings)?, options, warnings)
    }

    fn write(
        &self,
        scene: &Scene,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let like = options.like.as_deref().map(from_scene::Like::open).transpose()?;
        from_scene::write(scene, like, output, warnings)
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let files = Files::read_checked(source, warnings)?;
        let header = files.ebs.header.clone();
        let model = Model::from(files);
        let mut summary = summary_of(&model, options, warnings)?;
        summary.detail("header form", header.form);
        let trailer = model.stage.map(|stage| stage.form().to_string());
        summary.detail("trailer form", trailer.as_deref().unwrap_or("unknown"));
        let texts = HeaderView::LINE_NAMES.into_iter().zip(&header.texts);
        for (name, text) in texts.filter(|(_, text)| !text.is_empty()) {
            summary.detail(name, AtariSt::decode(text));
        }
        Ok(summary)
    }

    fn direct_route(&self, target: Format) -> Option<Route> {
        (target == Format::Pov).then_some(|source, options, output, warnings| {
            to_pov::write(&Model::of_ebs(source, warnings)?, source, options, output, warnings)
        })
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }

    fn editable(&self) -> Option<&dyn Editable> {
        Some(self)
    }
}

/// The counts are the EBO file's, however many objects show a record and whatever stands in for
/// a built-in shape.
fn summary_of(model: &Model, options: &Options, warnings: &mut Warnings) -> Result<Summary> {
    let scene = to_scene::scene(model, options, warnings)?;
    scene.check()?;
    let mut summary = Summary::of(&scene);
    let count = |is: fn(&Kind) -> bool| model.records.iter().filter(|r| is(&r.kind)).count();
    summary.points = model.records.iter().map(|record| record.points.len()).sum();
    summary.points += 16 * count(|kind| matches!(kind, Kind::Patch(_)));
    summary.faces = model.records.iter().map(|record| record.faces.len()).sum();
    summary.count("quadrics", count(|kind| matches!(kind, Kind::Quadric(_))));
    summary.count("quartics", count(|kind| matches!(kind, Kind::Quartic(_))));
    summary.count("CSGs", count(|kind| matches!(kind, Kind::Csg(_))));
    Ok(summary)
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
        if let Some(path) = &options.like {
            from_scene::Like::open(path)?.reform(&mut files.ebs, warnings);
        }
        files.write(output)
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        Files::read_checked(source, warnings).map(drop)
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline::scene(source, outline)
    }
}

impl Editable for Ebs {
    fn export(&self, source: &Source, warnings: &mut Warnings) -> Result<Value> {
        Ok(json::export_scene(&Files::read(source, warnings)?))
    }

    fn import(&self, document: &Value, output: &mut Output) -> Result<()> {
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
        to_scene::scene(&Model::of_ebo(source, warnings)?, options, warnings)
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
        summary_of(&Model::of_ebo(source, warnings)?, options, warnings)
    }

    fn direct_route(&self, target: Format) -> Option<Route> {
        (target == Format::Pov).then_some(|source, options, output, warnings| {
            to_pov::write(&Model::of_ebo(source, warnings)?, source, options, output, warnings)
        })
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
        lone_document(source)?.to_bytes().map(|bytes| output.set_main(bytes))
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        check::records(EboView::parse(source.bytes())?, &[], warnings)
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline::records(source, &[], outline)
    }
}

impl Editable for Ebo {
    fn export(&self, source: &Source, _: &mut Warnings) -> Result<Value> {
        Ok(json::export_records(&lone_document(source)?))
    }

    fn import(&self, document: &Value, output: &mut Output) -> Result<()> {
        json::import_records(document)?.to_bytes().map(|bytes| output.set_main(bytes))
    }
}
