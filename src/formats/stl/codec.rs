//! STL's row of the table.

use super::{ascii, binary};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Probe};
use crate::formats::{Options, Summary};
use crate::prepare::warn_of_respelling;
use crate::prepare::{Features, Up};
use crate::scene::Scene;
use crate::text;
use crate::{Result, Warnings};

pub(crate) struct Stl;

/// A binary header may start with "solid" too, so the length decides first.
fn is_text(probe: &Probe<'_>) -> bool {
    !binary::fits(probe.bytes) && ascii::starts_as_solid(&probe.opening)
}

impl Codec for Stl {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        binary::fits(probe.bytes) || is_text(probe) && ascii::has_facets(&probe.opening)
    }

    /// Some programs keep a colour in a binary facet's attribute word, but they disagree on how.
    fn leaves_unwritten(&self) -> Features {
        Features::COLOURS
    }

    /// As slicers and Blender have it.
    fn usual_up(&self) -> Up {
        Up::Z
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        if !is_text(&Probe::new(source.bytes())) {
            if !binary::fits(source.bytes()) {
                text::refuse_unmarked_utf16(source.bytes())?;
            }
            return binary::read(source.bytes(), &source.stem(), warnings);
        }
        let (text, _) = text::decode(source.bytes())?;
        let scene = ascii::read(&text, &source.stem(), None, warnings)?;
        match scene.distant_centre() {
            Some(origin) => ascii::read(&text, &source.stem(), Some(origin), warnings),
            None => Ok(scene),
        }
    }

    fn write(
        &self,
        scene: &Scene,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if options.ascii {
            warn_of_respelling(scene, ascii::one_word, warnings);
            output.set_main(ascii::write(scene, options.up));
        } else {
            output.set_main(binary::write(scene, options.up, warnings)?);
        }
        Ok(())
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let scene = self.read(source, options, warnings)?;
        scene.check()?;
        let mut summary = Summary::of(&scene);
        summary.count("distinct points", summary.points);
        summary.points = scene.meshes.iter().map(|mesh| mesh.corners().len()).sum();
        let form = if is_text(&Probe::new(source.bytes())) { "text" } else { "binary" };
        summary.detail("form", form);
        Ok(summary)
    }
}
