//! The cheap way in: open anything, then summarise it, read it or convert it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::recognise::recognise;
use super::{Format, json};
use crate::files::{Naming, Output, Source};
use crate::formats::codec::Probe;
use crate::formats::{Options, Resize, Summary};
use crate::prepare::{self, Budget, Target, Up};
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
        let format = format.map_or_else(|| recognise(&source), Ok);
        Ok(Self { format: format.map_err(|error| error.in_file(source.path()))?, source })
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

    /// Whether its content shows its format, and not only its name.
    pub(crate) fn is_evident(&self) -> bool {
        self.format.codec().recognises(&Probe::new(self.source.bytes()))
    }

    /// Counts, bounds and names.
    pub fn summary(&self, options: &Options, warnings: &mut Warnings) -> Result<Summary> {
        self.reading(|| {
            let native = self.native()?;
            native.format.codec().summarise(&native.source, options, warnings)
        })
    }

    /// The scene, picked, turned, resized and simplified as the options say.
    pub fn scene(&self, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let scene = Cow::Owned(self.arranged(options, warnings)?);
        let fitted = prepare::fit_to(scene, &Target::SCENE, options.budget(), warnings);
        Ok(fitted.map_err(|error| error.in_file(self.path()))?.into_owned())
    }

    pub(crate) fn arranged(&self, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        self.reading(|| {
            let native = self.native()?;
            let codec = native.format.codec();
            let mut scene = codec.read(&native.source, options, warnings)?;
            scene.check()?;
            scene.warn_if_coarse(warnings);
            if let (Some(name), false) = (&options.object, codec.selects_objects()) {
                scene.select(name)?;
            }
            prepare::arrange(&mut scene, options.up, options.resize)?;
            Ok(scene)
        })
    }

    /// This input as files of `format`, the main one called as `name` is.
    ///
    /// To its own format or to JSON, a format with a lossless document goes through that, unless
    /// an object is picked or the size changed. All else goes through the scene.
    pub fn convert(
        &self,
        format: Format,
        name: impl AsRef<Path>,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Output> {
        let mut output = Output::new(name, Naming::Host);
        self.convert_into(format, options, &mut output, warnings).map(|()| output)
    }

    pub(crate) fn convert_into(
        &self,
        format: Format,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        self.reading(|| {
            let native = self.native()?;
            let codec = native.format.codec();
            let keeps_shape = options.up == Up::Y && options.budget() == Budget::default();
            let resizes = codec.lossless().is_some_and(|lossless| lossless.resizes());
            let is_whole = keeps_shape && options.object.is_none() && (options.resize.is_none() || resizes);
            options.resize.map_or(Ok(()), Resize::check)?;
            if format == Format::Json {
                return native.export(options, output, warnings);
            }
            if let (true, Some(lossless)) = (format == native.format && is_whole, codec.lossless())
            {
                return lossless.rebuild(&native.source, options, output, warnings);
            }
            if keeps_shape && let Some(route) = codec.direct_route(format) {
                return route(&native.source, options, output, warnings);
            }
            if format == native.format && codec.lossless().is_some() {
                warnings.push("--object, --scale and --fit make the file anew from its scene, without its comments and settings");
            }
            write_checked(&native.arranged(options, warnings)?, format, options, output, warnings)
        })
    }

    fn export(
        &self,
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let editable = json::editable(self.format)?;
        let source = if *options == Options::default() {
            self.source.clone()
        } else {
            self.convert(self.format, self.path(), options, warnings)?.into_source()?
        };
        json::write(self.format, editable.export(&source, warnings)?, output)
    }

    /// For JSON, the binary files that it describes; for any other format, this input.
    pub(crate) fn native(&self) -> Result<Self> {
        if self.format != Format::Json {
            return Ok(self.clone());
        }
        let (format, source) =
            json::read(&self.source).map_err(|error| error.in_file(self.path()))?;
        Ok(Self { source, format })
    }

    /// Runs `work`, then makes sure that no file changed under it: that would explain any fault.
    pub(crate) fn reading<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let result = work();
        self.source.check_held_still()?;
        result.map_err(|error| error.in_file(self.path()))
    }
}

/// `scene` as files of `format`, the main one called as `name` is.
pub fn encode(
    scene: &Scene,
    format: Format,
    name: impl AsRef<Path>,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Output> {
    scene.check()?;
    let mut output = Output::new(name, Naming::Host);
    write_checked(scene, format, options, &mut output, warnings).map(|()| output)
}

/// Writes a scene that has passed [`Scene::check`], and warns of what the format cannot hold.
pub(crate) fn write_checked(
    scene: &Scene,
    format: Format,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut losses = Warnings::new();
    let scene =
        prepare::fit_to(Cow::Borrowed(scene), &format.target(), options.budget(), &mut losses)?;
    format.codec().write(&scene, options, output, warnings)?;
    warnings.append(losses);
    Ok(())
}
