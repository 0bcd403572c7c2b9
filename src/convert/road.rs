//! The one road from an input to an output: read, prepare, write.
//!
//! A scene is the widest way, and loses the most. So where a format offers a way that keeps more,
//! and the options allow it, that way is taken.

use std::borrow::Cow;
use std::path::Path;

use super::write::{add_sidecar, add_sidecar_of, write_with_sidecar};
use super::{Input, companions, json, picture};
use crate::files::{Naming, Output, Source};
use crate::formats::codec::Sidecar;
use crate::formats::codec::{Lossless, Route};
use crate::formats::{Format, Options};
use crate::prepare::{self, Features};
use crate::scene::Scene;
use crate::scene::framing::View;
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// The warnings that matter to one who only looks at a scene.
const CHANGE_THE_PICTURE: [WarningKind; 8] = [
    WarningKind::Blemish,
    WarningKind::Guess,
    WarningKind::MissingPicture,
    WarningKind::MissingFile,
    WarningKind::Geometry,
    WarningKind::Lines,
    WarningKind::Colour,
    WarningKind::Simplified,
];

/// What is to be written: a file, or a scene in memory.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Input(&'a Input),
    Scene(&'a Scene),
}

impl<'a> Subject<'a> {
    /// The file that it is, if it is one.
    pub(crate) fn source(self) -> Option<&'a Source> {
        match self {
            Self::Input(input) => Some(&input.source),
            Self::Scene(_) => None,
        }
    }
}

/// Why files are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Convert,
    /// A file that is in the wanted format stays as it is.
    Extract,
    /// The same, and a folder gets the sidecar that the guest's program opens.
    Inject,
    /// The files are looked at and thrown away, so only what changes the picture is a warning.
    Show,
}

/// What is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Order<'a> {
    pub(crate) format: Format,
    pub(crate) options: &'a Options,
    pub(crate) purpose: Purpose,
}

/// What was learnt in making an output.
#[derive(Clone, Copy)]
pub(crate) struct Filled {
    /// Unknown if no scene was made on the way.
    pub(crate) triangles: Option<usize>,
}

/// The ways along the road, from the one that keeps most.
enum Way {
    /// The file's own bytes.
    Copy,
    /// Its document, as JSON.
    Export,
    /// Its document, written again.
    Rebuild(&'static dyn Lossless),
    /// A format's own way to another.
    Direct(Route),
    Scene,
}

impl Input {
    /// This input as files of `format`, the main one called as `name` is.
    ///
    /// To its own format or to JSON, a format with a lossless document goes through that, unless
    /// the options ask for a change that only a scene can take. All else goes through the scene.
    pub fn convert(
        &self,
        format: Format,
        name: impl AsRef<Path>,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Output> {
        let mut output = Output::new(name, Naming::Host);
        let order = Order { format, options, purpose: Purpose::Convert };
        order.fill(Subject::Input(self), &mut output, warnings)?;
        Ok(output)
    }
}

impl Order<'_> {
    /// Puts the files that are wanted into `output`.
    pub(crate) fn fill(
        &self,
        subject: Subject<'_>,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<Filled> {
        self.format.check_written()?;
        let mut all = Warnings::new();
        let filled = match subject {
            Subject::Input(input) => input.reading(|| self.fill_from(input, output, &mut all)),
            Subject::Scene(scene) => {
                scene.check()?;
                self.write(Cow::Borrowed(scene), output, &mut all)
            }
        };
        if self.purpose == Purpose::Show {
            all.retain(|warning| CHANGE_THE_PICTURE.contains(&warning.kind()));
        }
        warnings.append(all);
        filled
    }

    fn fill_from(
        &self,
        input: &Input,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<Filled> {
        if let Some(resize) = self.options.resize {
            resize.check()?;
        }
        let input = &input.allowing(self.options);
        let native = input.native()?;
        let mut filled = Filled { triangles: None };
        match self.way(input, &native) {
            Way::Copy => filled = self.copy(input, output, warnings).map_err(|e| self.or_raw(e))?,
            Way::Export => return self.export(&native, output, warnings).map(|()| filled),
            Way::Rebuild(lossless) => {
                self.rebuild(&native, lossless, output, warnings).map_err(|e| self.or_raw(e))?;
            }
            Way::Direct(route) => route(&native.source, self.options, output, warnings)?,
            Way::Scene => return self.through_scene(&native, output, warnings),
        }
        self.refuse_if_it_needs_pictures_outside(&native)?;
        Ok(filled)
    }

    /// The short ways leave such pictures behind, and only the scene can say whether that matters.
    fn refuse_if_it_needs_pictures_outside(&self, native: &Input) -> Result<()> {
        let ignored = &mut Warnings::new();
        if native.source.opened().iter().all(Source::is_own_picture) {
            return Ok(());
        }
        // A file may be sound enough to carry, and yet not to be understood.
        let Ok(scene) = native.arranged(self.options, ignored) else { return Ok(()) };
        let holds = self.format.codec().holds() | Features::COLOURS;
        prepare::settle_pictures_outside(&mut Cow::Owned(scene), holds, ignored)
    }

    /// A file that was only to be carried need not be sound.
    fn or_raw(&self, error: Error) -> Error {
        if self.purpose == Purpose::Convert {
            return error;
        }
        error.hint(Remedy::CarryRaw)
    }

    /// `native` is `input`, or the binary files that a JSON input describes.
    fn way(&self, input: &Input, native: &Input) -> Way {
        let (options, codec) = (self.options, native.format().codec());
        let may_copy = self.purpose != Purpose::Convert && options.changes_nothing();
        if may_copy && self.format == input.format() && self.format.codec().lossless().is_none() {
            return Way::Copy;
        }
        if self.format == Format::Json {
            return Way::Export;
        }
        if options.needs_a_scene() {
            return Way::Scene;
        }
        if self.format == native.format()
            && let Some(lossless) = codec.lossless()
            && options.object.is_none()
            && (options.resize.is_none() || lossless.resizes())
        {
            return Way::Rebuild(lossless);
        }
        codec.direct_route(self.format).map_or(Way::Scene, Way::Direct)
    }

    /// A copy that would not find its companions where it is going is written anew instead.
    fn copy(&self, input: &Input, output: &mut Output, warnings: &mut Warnings) -> Result<Filled> {
        if let Some(copier) = self.format.codec().copier() {
            copier(&input.source, self.options, output, warnings)?;
            return Ok(Filled { triangles: None });
        }
        companions::open_all(input, self.options, warnings)?;
        let mut copy = output.clone();
        let troubles = companions::add_all(&input.source, &mut copy)?;
        if let Some(trouble) = troubles.first() {
            warnings.warn(
                WarningKind::Files,
                format!("it was written anew rather than copied, since {trouble}"),
            );
            return self.through_scene(input, output, warnings);
        }
        *output = copy;
        output.set_main(input.source.bytes());
        Ok(Filled { triangles: None })
    }

    fn export(&self, native: &Input, output: &mut Output, warnings: &mut Warnings) -> Result<()> {
        let format = native.format();
        json::editable(format)?;
        let source = if self.options.changes_nothing() {
            native.source.clone()
        } else {
            native.convert(format, native.path(), self.options, warnings)?.into_source()?
        };
        json::write(format, &source, output, warnings)
    }

    fn rebuild(
        &self,
        native: &Input,
        lossless: &dyn Lossless,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        lossless.rebuild(&native.source, self.options, output, warnings)?;
        let Some(form) = self.format.folder_form() else {
            companions::add_pictures(&native.source, lossless, output, warnings);
            return Ok(());
        };
        if self.options.changes_nothing()
            && let Some(file) = native.source.member(form.sidecar.name)?
        {
            // A host that drops suffixes leaves it without the type that makes it open.
            match file.name().suffix {
                None if self.sidecar().is_some() => {
                    add_sidecar(output, &form.sidecar, file.bytes())
                }
                suffix => output.add_member(form.sidecar.name, suffix, file.bytes()),
            }
        } else if let Some(sidecar) = self.sidecar() {
            let scene = native.arranged(self.options, &mut Warnings::new())?;
            add_sidecar_of(scene, self.format, sidecar, output)?;
        }
        Ok(())
    }

    fn through_scene(
        &self,
        native: &Input,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<Filled> {
        if self.format == native.format() && self.format.codec().lossless().is_some() {
            warnings.warn(
                WarningKind::Metadata,
                "the file is made anew from its scene, without its comments and settings",
            );
        }
        let scene = native.arranged(self.options, warnings)?;
        if self.format.codec().holds().contains(Features::COLOURS) && scene.looks_bare() {
            picture::suggest(&native.source, warnings);
        }
        if self.purpose == Purpose::Show {
            scene.warn_if_unposed(warnings);
        }
        native.source.release_pages();
        if self.options.is_for_viewer
            && self.options.view.is_none()
            && native.format() == Format::Ebs
        {
            // Its camera was placed for an Atari's screen already.
            let options = &Options { view: Some(View::Camera), ..self.options.clone() };
            return Order { options, ..*self }.write(Cow::Owned(scene), output, warnings);
        }
        self.write(Cow::Owned(scene), output, warnings)
    }

    fn write(
        &self,
        scene: Cow<'_, Scene>,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<Filled> {
        let (format, options) = (self.format, self.options);
        // Only `show` simplifies without being asked, so only it has to say so.
        let at_first = if self.purpose == Purpose::Show { scene.triangles_shown() } else { 0 };
        let triangles =
            write_with_sidecar(scene, format, self.sidecar(), options, output, warnings)?;
        if triangles < at_first {
            let fate = format_args!("simplified to {triangles}");
            warnings.add(
                Warning::of(WarningKind::Simplified, at_first, "triangle", fate)
                    .hint(Remedy::MoreFaces),
            );
        }
        Ok(Filled { triangles: Some(triangles) })
    }

    fn sidecar(&self) -> Option<&'static Sidecar> {
        if self.purpose != Purpose::Inject {
            return None;
        }
        Some(&self.format.folder_form()?.sidecar)
    }
}
