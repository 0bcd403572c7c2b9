//! The one table that lists every format.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use hostfs::Guest;

use super::json;
use crate::files::FileName;
use crate::formats::codec::Codec;
use crate::formats::codec::FolderForm;
use crate::formats::source_code::{Language, SourceCode};
use crate::formats::{
    Format, anim8or, bdy, cad3d, eb_model, gltf, obj, ply, pov, sdm, stl, three_ds, topmodel, vrml,
};
use crate::prepare::Target;
use crate::record::json::not_one_of;
use crate::{Error, Remedy, Result};

struct Row {
    format: Format,
    name: &'static str,
    title: &'static str,
    /// The first is the one written.
    extensions: &'static [&'static str],
    filetype: u16,
    codec: &'static dyn Codec,
}

const TEXT: u16 = 0xfff;
const DATA: u16 = 0xffd;

const fn row(
    format: Format,
    [name, title]: [&'static str; 2],
    extensions: &'static [&'static str],
    filetype: u16,
    codec: &'static dyn Codec,
) -> Row {
    Row { format, name, title, extensions, filetype, codec }
}

/// In the order of [`Format`], which is the order of recognition: the surest signs first.
static TABLE: [Row; 18] = [
    row(Format::Ebs, ["ebs", "EB_MODEL"], &["ebs"], DATA, &eb_model::Ebs),
    row(Format::Ebo, ["ebo", "EB_MODEL objects"], &["ebo"], DATA, &eb_model::Ebo),
    row(Format::TopModel, ["topmodel", "TopModel"], &[], DATA, &topmodel::TopModel),
    row(Format::Bdy, ["bdy", "NeoN BDY"], &["bdy"], DATA, &bdy::Bdy),
    row(Format::Cad3d, ["3d2", "CAD-3D"], &["3d2"], DATA, &cad3d::Cad3d),
    row(Format::Glb, ["glb", "GLB"], &["glb"], DATA, &gltf::Gltf::Binary),
    row(Format::Json, ["json", "sceneferry JSON"], &["json"], TEXT, &json::Json),
    row(Format::Gltf, ["gltf", "glTF"], &["gltf"], TEXT, &gltf::Gltf::Text),
    row(Format::Vrml, ["vrml", "VRML"], &["wrl", "vrml"], 0xb29, &vrml::Vrml),
    row(Format::An8, ["an8", "Anim8or"], &["an8"], TEXT, &anim8or::An8),
    row(Format::Sdm, ["sdm", "OKTAL SDM"], &["bdd", "sdm"], TEXT, &sdm::Sdm),
    row(Format::Stl, ["stl", "STL"], &["stl"], DATA, &stl::Stl),
    row(Format::Obj, ["obj", "Wavefront OBJ"], &["obj"], TEXT, &obj::Obj),
    row(Format::Pov, ["pov", "POV-Ray"], &["pov"], TEXT, &pov::Pov),
    row(Format::Ply, ["ply", "PLY"], &["ply"], DATA, &ply::Ply),
    row(Format::Studio, ["3ds", "3D Studio"], &["3ds"], DATA, &three_ds::ThreeDs),
    row(Format::Asm, ["asm", "68000 source"], &["s", "asm"], TEXT, &SourceCode(Language::Devpac)),
    row(Format::C, ["c", "C source"], &["h"], TEXT, &SourceCode(Language::C)),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.format)
    }

    /// The format that a path's extension or RISC OS filetype stands for, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = FileName::of(path.as_ref());
        let extension = name.extension.to_lowercase();
        if let Some(row) = TABLE.iter().find(|row| row.extensions.contains(&extension.as_str())) {
            return Some(row.format);
        }
        let filetype = name.suffix?.filetype()?;
        Self::all().find(|format| format.has_own_filetype() && format.filetype() == filetype)
    }

    /// Its short name, which [`str::parse`] reads.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// What people call it.
    pub fn title(self) -> &'static str {
        self.row().title
    }

    /// Its usual extension in lower case; `None` for a folder.
    pub fn extension(self) -> Option<&'static str> {
        self.row().extensions.first().copied()
    }

    /// Whether sceneferry reads it.
    pub fn is_read(self) -> bool {
        !matches!(self, Self::Pov | Self::Asm | Self::C)
    }

    /// Whether sceneferry writes it.
    pub fn is_written(self) -> bool {
        !matches!(self, Self::Ebo | Self::Ply | Self::Studio)
    }

    /// Whether a file of it can be rebuilt byte for byte, as [`verify`](crate::inspect::verify) does.
    pub fn is_rebuilt(self) -> bool {
        self.codec().lossless().is_some()
    }

    /// Refuses a format that is only read, before any input can get the blame.
    pub(crate) fn check_written(self) -> Result<()> {
        // An EBO file has an explanation of its own.
        if self.is_written() || self == Self::Ebo {
            return Ok(());
        }
        let error = Error::unsupported(format!("{} is read only", self.title()));
        Err(error.hint(Self::any_written()))
    }

    /// The advice to choose a format that is written.
    pub(crate) fn any_written() -> Remedy {
        Remedy::WriteAs(Self::all().filter(|f| f.is_written()).map(Self::name).collect())
    }

    pub(crate) fn filetype(self) -> u16 {
        self.row().filetype
    }

    /// Whether RISC OS knows it by a filetype of its own, and so needs no extension.
    pub(crate) fn has_own_filetype(self) -> bool {
        ![TEXT, DATA].contains(&self.filetype())
    }

    /// What the guest's own modeller uses.
    pub(crate) fn native_to(guest: Guest) -> Self {
        if matches!(guest, Guest::Atari { .. }) { Self::Ebs } else { Self::TopModel }
    }

    /// For a format that is a folder, what is in it.
    pub(crate) fn folder_form(self) -> Option<&'static FolderForm> {
        self.codec().folder_form()
    }

    pub(crate) fn codec(self) -> &'static dyn Codec {
        self.row().codec
    }

    pub(crate) fn target(self) -> Target {
        let codec = self.codec();
        Target {
            // VRML97 can hold more, but is not what we write.
            title: if self == Self::Vrml { "VRML 1.0" } else { self.title() },
            holds: codec.holds(),
            unwritten: codec.leaves_unwritten(),
            baked_colours: codec.baked_colours(),
            grid: codec.grid(),
            draws_backs: codec.draws_backs(),
        }
    }

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name or extension, in any letter case.
    fn from_str(name: &str) -> Result<Self> {
        let lower = name.to_lowercase();
        let row = TABLE.iter().find(|row| row.name == lower || row.extensions.contains(&&*lower));
        row.map(|row| row.format).ok_or_else(|| not_one_of(name, Self::all()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_finds_its_own_row() {
        for format in Format::all() {
            assert_eq!(format.name().parse::<Format>().unwrap(), format);
        }
    }

    #[test]
    fn paths_are_read_in_any_case_and_with_a_suffix() {
        let formats = ["A.EBS", "a.Obj,fff", "Model,b29", "notes,fff"].map(Format::of_path);
        assert_eq!(formats, [Some(Format::Ebs), Some(Format::Obj), Some(Format::Vrml), None]);
    }
}
