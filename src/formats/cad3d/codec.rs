//! CAD-3D's row of the table.

use super::{Document, from_scene, json, outline, to_scene, view};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Editable, Lossless, Print, Probe};
use crate::formats::{Options, Summary};
use crate::prepare::{Features, Grid};
use crate::record::Outline;
use crate::record::json::Object;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(crate) struct Cad3d;

fn save(document: &Document, output: &mut Output) -> Result<()> {
    output.set_main(document.to_bytes()?);
    Ok(())
}

impl Codec for Cad3d {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        view::is_of_the_family(probe.bytes)
    }

    fn holds(&self) -> Features {
        Features::COLOURS | Features::LIGHTS | Features::BACKGROUND
    }

    fn leaves_unwritten(&self) -> Features {
        Features::LOOSE_POINTS
    }

    fn baked_colours(&self) -> Option<usize> {
        Some(from_scene::ENTRIES)
    }

    fn grid(&self) -> Option<Grid> {
        Some(Grid { step: 0.01 })
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let document = Document::parse(source.bytes())?;
        let scene = to_scene::read(&document, warnings)?;
        to_scene::warn_of_losses(&document, warnings);
        Ok(scene)
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        save(&from_scene::write(scene, warnings)?, output)
    }

    fn summarise(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Summary> {
        Ok(Summary::of(&to_scene::read(&Document::parse(source.bytes())?, warnings)?))
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }

    fn editable(&self) -> Option<&dyn Editable> {
        Some(self)
    }
}

impl Lossless for Cad3d {
    fn rebuild(
        &self,
        source: &Source,
        _: &Options,
        output: &mut Output,
        _: &mut Warnings,
    ) -> Result<()> {
        save(&Document::parse(source.bytes())?, output)
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        Document::parse(source.bytes())?.check(warnings)
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline.file(source, None);
        outline::outline(source.bytes(), outline)?;
        self.check(source, &mut Warnings::new())
    }
}

impl Editable for Cad3d {
    fn export(&self, source: &Source, print: Print<'_>, _: &mut Warnings) -> Result<()> {
        print(json::export(&Document::parse(source.bytes())?))
    }

    fn import(&self, document: &Object<'_>, output: &mut Output) -> Result<()> {
        save(&json::import(document)?, output)
    }
}
