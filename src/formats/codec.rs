//! What a format provides. The table holds one [`Codec`] for each.
//!
//! Callers add the main file's name to errors, and check every scene after `read` and before
//! `write`, so a writer may trust its indexes and numbers.

use std::borrow::Cow;

use super::{Format, Options};
use crate::files::{Output, Source};
use crate::prepare::{Features, Grid, Up};
use crate::record::Outline;
use crate::record::json::{Members, Object};
use crate::scene::{Bounds, Clip, Content, Scene};
use crate::text;
use crate::{Error, Result, Warnings};

/// A file as it is shown to [`Codec::recognises`].
#[derive(Debug)]
pub(crate) struct Probe<'a> {
    /// The whole file.
    pub(crate) bytes: &'a [u8],
    /// Its first 64 KiB as text, without any byte-order mark.
    pub(crate) opening: Cow<'a, str>,
}

impl<'a> Probe<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, opening: text::opening(bytes, 64 << 10) }
    }
}

/// A format's mapping to and from the scene.
pub(crate) trait Codec: Sync {
    /// Whether the content is evidently this format. The extension decides where no codec is sure.
    fn recognises(&self, probe: &Probe<'_>) -> bool;

    /// What `write` keeps. The caller warns of the rest.
    fn holds(&self) -> Features {
        Features::empty()
    }

    /// What the format has a place for, though `write` does not fill it. A warning says that
    /// this is not written, and of all else that the format cannot hold it.
    fn leaves_unwritten(&self) -> Features {
        Features::empty()
    }

    /// How many colours baking may make, unless the options say. `None` is any number.
    fn baked_colours(&self) -> Option<usize> {
        None
    }

    /// Whether the programs that show the format draw the backs of all faces.
    fn draws_backs(&self) -> bool {
        false
    }

    /// How many colours faces may have in all, baked or not, whatever the options say.
    fn most_colours(&self) -> Option<usize> {
        None
    }

    /// The steps that coordinates are rounded to, if they are whole numbers in the file.
    fn grid(&self) -> Option<Grid> {
        None
    }

    /// The axis that is usually up in what `read` gives. Only a format that does not define its
    /// axes leaves them as they are.
    fn usual_up(&self) -> Up {
        Up::Y
    }

    fn read(&self, _source: &Source, _options: &Options, _: &mut Warnings) -> Result<Scene> {
        Err(Error::unsupported("this format is written only, and cannot be read")
            .hint("use the scene that it was made from"))
    }

    fn write(&self, _: &Scene, _: &Options, _: &mut Output, _: &mut Warnings) -> Result<()> {
        Err(Error::unsupported("this format is read only"))
    }

    /// What `info` reports: points and faces as the file stores them.
    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let scene = self.read(source, options, warnings)?;
        scene.check()?;
        Ok(Summary::of(&scene))
    }

    /// Whether `read` applies [`Options::object`] itself, because the file has names that its
    /// scene does not.
    fn selects_objects(&self) -> bool {
        false
    }

    /// A way to `target` that keeps what the scene cannot carry, if there is one.
    fn direct_route(&self, _target: Format) -> Option<Route> {
        None
    }

    /// A way to copy a scene of this format under the output's rules for names, changing only
    /// the references to companions whose names must change.
    fn copier(&self) -> Option<Route> {
        None
    }

    /// For a format that is a folder, what is in it.
    fn folder_form(&self) -> Option<&'static FolderForm> {
        None
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        None
    }

    fn editable(&self) -> Option<&dyn Editable> {
        None
    }
}

/// Writes a source in another format. It applies [`Options::object`] and [`Options::resize`].
pub(crate) type Route = fn(&Source, &Options, &mut Output, &mut Warnings) -> Result<()>;

/// A format whose document keeps every byte.
pub(crate) trait Lossless: Sync {
    /// Reads the document and writes it. With default options the bytes are the source's.
    fn rebuild(
        &self,
        source: &Source,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()>;

    /// The pictures that the file names, whether or not a scene would use them. They go along with
    /// a rebuilt file. None need be named here that `rebuild` adds itself.
    fn picture_names(&self, _source: &Source) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// Whether `rebuild` applies [`Options::resize`] to the document.
    fn resizes(&self) -> bool {
        false
    }

    /// Does what `rebuild` does with default options, comparing as it writes instead of keeping
    /// the bytes. False sends the caller the long way round, which says what differs.
    fn rebuilds_exactly(&self, _source: &Source) -> bool {
        false
    }

    /// Everything that `verify` tests besides the rebuild. An error fails it; a warning does not.
    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()>;

    /// Lists the parts of each file in order, as far as they can be read, then fails.
    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()>;

    /// The two sources with differences of mere storage taken out, each noted in `remarks`.
    fn align(&self, a: &Source, b: &Source, _remarks: &mut Vec<String>) -> Result<[Source; 2]> {
        Ok([a.clone(), b.clone()])
    }
}

/// A binary format whose document has a JSON form. Users keep that form, so it never changes
/// without a migration.
pub(crate) trait Editable: Sync {
    /// Gives `print` the document as a JSON object. The keys `sceneferry` and `format` are the
    /// caller's.
    fn export(&self, source: &Source, print: Print<'_>, warnings: &mut Warnings) -> Result<()>;

    /// Writes the files that `export` described.
    fn import(&self, document: &Object<'_>, output: &mut Output) -> Result<()>;
}

/// Takes a document's members while they can still borrow from it.
pub(crate) type Print<'a> = &'a mut dyn FnMut(Members<'_>) -> Result<()>;

/// The files of a format that is a folder.
#[derive(Debug)]
pub(crate) struct FolderForm {
    /// The files that hold the geometry. Together they show what the folder is.
    pub(crate) main: &'static [&'static str],
    /// Whether one of those is in the folder, with the content that it should have.
    pub(crate) has_a_part: fn(&Source) -> bool,
    /// The other files that may belong to it.
    pub(crate) others: &'static [&'static str],
    pub(crate) sidecar: Sidecar,
}

/// The same scene in another format, which an injection adds for a guest's program to open. That
/// program may save over it, so it can be newer than the rest.
#[derive(Debug)]
pub(crate) struct Sidecar {
    pub(crate) name: &'static str,
    pub(crate) format: Format,
}

/// Counts, size and names.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Points as the file stores them.
    pub points: usize,
    /// Faces as the file stores them.
    pub faces: usize,
    /// The box round the geometry in the scene's axes, if there is any.
    pub bounds: Option<Bounds>,
    /// The names that [`Options::object`](super::Options::object) accepts.
    pub objects: Vec<String>,
    /// The animations that [`Options::pose`](super::Options::pose) can take a pose from.
    pub clips: Vec<Clip>,
    /// Whatever else is worth knowing, as labels and values for people to read.
    pub details: Vec<(String, String)>,
    /// Whether it has UVs and nothing to show on them.
    pub(crate) looks_bare: bool,
}

impl Summary {
    /// The summary of a checked scene. A mesh counts once, however many nodes show it.
    pub(crate) fn of(scene: &Scene) -> Self {
        let mut summary = Self {
            points: scene.meshes.iter().map(|mesh| mesh.positions.len()).sum(),
            faces: scene.meshes.iter().map(|mesh| mesh.faces().len()).sum(),
            bounds: scene.bounds(),
            objects: scene.object_names(),
            clips: scene.clips(),
            details: Vec::new(),
            looks_bare: scene.looks_bare(),
        };
        let nodes =
            |is: fn(&Content) -> bool| scene.nodes.iter().filter(|n| is(&n.content)).count();
        summary.count("patches", nodes(|content| matches!(content, Content::Patch(_))));
        summary.count("spheres", nodes(|content| matches!(content, Content::Sphere(_))));
        summary.count("curves", nodes(|content| matches!(content, Content::Curve(_))));
        summary.count("materials", scene.materials.len());
        summary.count("textures", scene.textures.len());
        summary.count("lights", nodes(|content| matches!(content, Content::Light(_))));
        summary.count("cameras", nodes(|content| matches!(content, Content::Camera(_))));
        summary.count("skins", scene.skins.len());
        summary.count("morph targets", scene.meshes.iter().map(|mesh| mesh.morphs.len()).sum());
        summary.count("animations", scene.animations.len());
        summary
    }

    pub(crate) fn detail(&mut self, label: &str, value: impl ToString) {
        self.details.push((label.to_owned(), value.to_string()));
    }

    /// Adds a count to the details, unless it is zero.
    pub(crate) fn count(&mut self, label: &str, count: usize) {
        if count > 0 {
            self.detail(label, count);
        }
    }
}
