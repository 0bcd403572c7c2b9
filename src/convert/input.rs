//! The cheap way in: open anything, then summarise it or read it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use hostfs::Volume;

use super::recognise::{Found, recognise};
use super::{json, picture, search};
use crate::files::Source;
use crate::formats::Format;
use crate::formats::{Options, Summary};
use crate::prepare::{self, Target, Up};
use crate::scene::Scene;
use crate::{Result, Warnings};

/// A scene file or TopModel folder of a known format.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) source: Source,
    format: Format,
}

impl Input {
    /// Opens `path`, telling its format by content first and by name second.
    ///
    /// The path may lead through a floppy image or an archive, as `disk.st/SCENES/POT.EBS` does.
    /// One that holds a single scene may be named alone.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_as(path, None)
    }

    /// Opens `path` as `format`, if one is given.
    pub fn open_as(path: impl AsRef<Path>, format: Option<Format>) -> Result<Self> {
        Self::new(Source::open(path.as_ref())?, format)
    }

    /// Opens the file or folder `main` among `files`, which are paths with their bytes.
    pub fn from_memory(
        main: impl AsRef<Path>,
        files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>,
        format: Option<Format>,
    ) -> Result<Self> {
        Self::new(Source::in_memory(main, files)?, format)
    }

    pub(crate) fn new(source: Source, format: Option<Format>) -> Result<Self> {
        let path = source.path().to_owned();
        Self::find(source, format).map_err(|error| error.in_file(&path))
    }

    fn find(source: Source, wanted: Option<Format>) -> Result<Self> {
        let (source, format) = match (recognise(&source), wanted) {
            (Ok(Found::Volume), None) => search::only_scene_in(&source, None)?,
            // The user's word outweighs the name of an image, but not its content.
            (Ok(Found::Volume), Some(_)) if Volume::recognises_content(source.bytes()) => {
                search::only_scene_in(&source, wanted)?
            }
            (_, Some(format)) | (Ok(Found::Scene(format)), None) => (source, format),
            (Err(error), None) if source.is_folder() => {
                return Err(error.hints(search::advice_for_folder(&source)));
            }
            (Err(error), None) => return Err(error),
        };
        Ok(Self::known(source, format))
    }

    pub(crate) fn known(source: Source, format: Format) -> Self {
        Self { source, format }
    }

    /// The path that it was opened by.
    pub fn path(&self) -> &Path {
        self.source.path()
    }

    /// That path, and those of the files that have been read with it so far.
    pub fn files(&self) -> Vec<PathBuf> {
        self.source.paths_on_disk()
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Counts, bounds and names.
    pub fn summary(&self, options: &Options, warnings: &mut Warnings) -> Result<Summary> {
        self.reading(|| {
            let native = self.allowing(options).native()?;
            let mut summary = native.format.codec().summarise(&native.source, options, warnings)?;
            if summary.looks_bare && options.texture.is_none() {
                picture::suggest(&self.source, warnings);
            }
            if options.object.is_some() || options.texture.is_some() || options.pose.is_some() {
                summary.bounds = self.arranged(options, &mut Warnings::new())?.bounds();
            } else if native.up(options) == Up::Z {
                summary.bounds = summary.bounds.map(prepare::stood_up);
            }
            Ok(summary)
        })
    }

    /// This input, with leave to read from the folders that the options allow.
    pub(super) fn allowing(&self, options: &Options) -> Self {
        Self { source: self.source.allowing(&options.allowed_folders), format: self.format }
    }

    fn up(&self, options: &Options) -> Up {
        if options.up == Up::Usual { self.format.codec().usual_up() } else { options.up }
    }

    /// The scene for a caller that writes nothing, and so can do without a picture.
    pub(crate) fn scene_to_inspect(&self, warnings: &mut Warnings) -> Result<Scene> {
        let mut scene = self.arranged(&Options::default(), warnings)?;
        if scene.has_pictures_outside() {
            scene.drop_pictures_outside(warnings);
        }
        Ok(scene)
    }

    /// The scene, posed, picked, turned, resized and simplified as the options say.
    pub fn scene(&self, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let scene = self.arranged(options, warnings)?;
        if scene.looks_bare() {
            picture::suggest(&self.source, warnings);
        }
        let fitted = prepare::fit_to(Cow::Owned(scene), &Target::SCENE, options.budget(), warnings);
        Ok(fitted.map_err(|error| error.in_file(self.path()))?.into_owned())
    }

    /// The scene as it was read, posed, picked, turned and resized.
    pub(crate) fn arranged(&self, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        self.reading(|| {
            let native = self.allowing(options).native()?;
            let codec = native.format.codec();
            let mut scene = codec.read(&native.source, options, warnings)?;
            scene.check()?;
            scene.warn_if_coarse(warnings);
            if let Some(pose) = &options.pose {
                scene.freeze(pose, warnings)?;
            }
            if let Some(name) = &options.object
                && !codec.selects_objects()
            {
                scene.select(name)?;
            }
            if let Some(path) = &options.texture {
                scene.clothe(picture::given(&self.source, path)?)?;
            }
            prepare::arrange(&mut scene, native.up(options), options.resize)?;
            Ok(scene)
        })
    }

    /// For JSON, the binary files that it describes; for any other format, this input.
    pub(crate) fn native(&self) -> Result<Self> {
        if self.format != Format::Json {
            return Ok(self.clone());
        }
        let (format, source) =
            json::read(&self.source).map_err(|error| error.in_file(self.path()))?;
        self.source.release_pages();
        Ok(Self { source, format })
    }

    /// Runs `work`, then makes sure that no file changed under it: that would explain any fault.
    pub(crate) fn reading<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let result = work();
        self.source.check_held_still()?;
        result.map_err(|error| error.in_file(self.path()))
    }
}
