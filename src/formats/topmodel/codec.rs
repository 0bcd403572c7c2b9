//! TopModel's row of the table.

use super::colours::USER_COLOURS;
use super::document::{Document, points_rebuild_exactly, primitives_rebuild_exactly};
use super::folder::Folder;
use super::saved::Saved;
use super::{align, check, from_scene, json, outline, resize, slots, summary, to_scene};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Editable, FolderForm, Lossless, Print, Probe, Sidecar};
use crate::formats::{Format, Options, Summary};
use crate::prepare::{Features, Grid};
use crate::record::Outline;
use crate::record::json::Object;
use crate::scene::Scene;
use crate::{Result, Task, WarningKind, Warnings};

pub(crate) struct TopModel;

static FOLDER: FolderForm = FolderForm {
    main: &["points", "primi"],
    has_a_part: super::folder::has_an_area,
    others: &["tables", "colours"],
    // A stock TopModel cannot open the areas, but loads VRML.
    sidecar: Sidecar { name: "Model", format: Format::Vrml },
};

impl Codec for TopModel {
    /// An image is a folder, never one file.
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }

    fn folder_form(&self) -> Option<&'static FolderForm> {
        Some(&FOLDER)
    }

    fn draws_backs(&self) -> bool {
        true
    }

    fn holds(&self) -> Features {
        use Features as F;
        F::COLOURS
            | F::LOOSE_POINTS
            | F::UVS
            | F::NORMALS
            | F::PATCHES
            | F::SPHERES
            | F::CURVES
            | F::LIGHTS
            | F::HIDDEN
            | F::UNLIT
    }

    /// An image names pictures and materials only by numbers, whose tables are not documented.
    /// Radiosity is light that TopModel works out, so colours go into faces instead.
    fn leaves_unwritten(&self) -> Features {
        use Features as F;
        F::TEXTURES | F::BUMP_PICTURES | F::VERTEX_COLOURS | F::FINISHES | F::LINES
    }

    fn baked_colours(&self) -> Option<usize> {
        Some(USER_COLOURS)
    }

    fn grid(&self) -> Option<Grid> {
        Some(Grid { step: 1.0 / 131_072.0 })
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let folder = Folder::of(source)?;
        to_scene::read(&folder, folder.base(options.base, warnings)?, warnings)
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
        summary::summarise(&Folder::of(source)?, options, warnings)
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }

    fn editable(&self) -> Option<&dyn Editable> {
        Some(self)
    }
}

impl Lossless for TopModel {
    fn rebuild(
        &self,
        source: &Source,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let folder = Folder::of(source)?;
        let base = folder.base(options.base, warnings)?;
        let (view, mut saved) = (folder.view_at(base)?, Saved::of(&folder, base)?);
        let new_base = options.base.filter(|&wanted| wanted != base);
        if options.compact || new_base.is_some() {
            slots::check_movable(&view).map_err(|error| folder.with_advice_on_base(error))?;
        }
        let mut document = Document::from(view);
        if let Some(resize) = options.resize {
            resize::resize(&mut document, &folder, resize, warnings)?;
        }
        if options.compact {
            let verify = Task::Verify(source.path().to_owned());
            document.compact().map_err(|error| error.hint(verify))?;
        }
        document.relocate(new_base.unwrap_or(base));
        let (points, primitives) = document.to_bytes()?;
        if let Some(base) = new_base {
            saved.move_to(base, points.len(), primitives.len())?;
            if saved.tables_overlap(points.len()) {
                let problem =
                    format!("at &{base:X} the points overlap 'tables', which keeps its address");
                warnings.warn(WarningKind::Files, problem);
            }
        }
        saved.write((points, primitives), output)
    }

    fn resizes(&self) -> bool {
        true
    }

    fn rebuilds_exactly(&self, source: &Source) -> bool {
        let Ok(folder) = Folder::of(source) else { return false };
        let colours = match folder.colour_list() {
            Ok(Some(list)) => list.to_bytes().ok(),
            Ok(None) => None,
            Err(_) => return false,
        };
        colours.as_deref() == folder.colours.as_ref().map(Source::bytes)
            && points_rebuild_exactly(folder.points.bytes())
            && primitives_rebuild_exactly(folder.primitives.bytes())
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        check::check(&Folder::of(source)?, warnings)
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline::outline(&Folder::of(source)?, outline)
    }

    fn align(&self, a: &Source, b: &Source, remarks: &mut Vec<String>) -> Result<[Source; 2]> {
        align::align([a, b], remarks)
    }
}

impl Editable for TopModel {
    fn export(&self, source: &Source, print: Print<'_>, warnings: &mut Warnings) -> Result<()> {
        let folder = Folder::of(source)?;
        let base = folder.base(None, warnings)?;
        json::export(folder.view_at(base)?, &Saved::of(&folder, base)?, print)
    }

    fn import(&self, document: &Object<'_>, output: &mut Output) -> Result<()> {
        json::import(document, output)
    }
}
