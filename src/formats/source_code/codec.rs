//! The rows of the table for 68000 source and C headers.

use super::print::{Language, print};
use super::tables::{FACE_COLOURS, Tables};
use crate::files::{Naming, Output};
use crate::formats::Options;
use crate::formats::codec::{Codec, Probe};
use crate::prepare::Features;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(crate) struct SourceCode(pub(crate) Language);

impl Codec for SourceCode {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }

    /// The normals are those of faces.
    fn holds(&self) -> Features {
        Features::COLOURS | Features::NORMALS | Features::BACKGROUND
    }

    /// Source code could hold anything.
    fn leaves_unwritten(&self) -> Features {
        Features::all() - self.holds()
    }

    fn most_colours(&self) -> Option<usize> {
        Some(FACE_COLOURS)
    }

    fn write(
        &self,
        scene: &Scene,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let tables = Tables::of(scene, options.resize.is_some(), warnings)?;
        let mut text = print(&tables, &output.stem(), self.0);
        if output.naming() == Naming::Atari {
            text = text.replace('\n', "\r\n");
        }
        output.set_main(text.into_bytes());
        Ok(())
    }
}
