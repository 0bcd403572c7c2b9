//! Putting scenes and files into a shared folder.

use std::path::Path;
use std::sync::Arc;

use hostfs::{Fault, Guest, Outcome, SharedFolder, Volume};

use super::deliver::{Outgoing, Protected};
use super::history::History;
use super::naming::{Destination, destination, ending, naming};
use super::size::Written;
use super::{Delivery, Request};
use crate::convert::{Order, Purpose, Subject};
use crate::files::{Access, FileName, Naming, Output, Source, Store};
use crate::scene::Scene;
use crate::{Error, Format, Input, Options, Result, Warnings};

/// Puts scenes into one shared folder: as EB_MODEL scenes for an Atari and as TopModel images for
/// RISC OS, unless the request says otherwise.
///
/// It remembers what it wrote. It replaces its own files when their input comes again, and never
/// lets one input replace another.
#[derive(Debug)]
pub struct Injector {
    folder: SharedFolder,
    pub(super) request: Request,
    protected: Protected,
    name: Option<String>,
    is_raw: bool,
    purpose: Purpose,
    /// Shared by all inputs, so that a folder full of them is listed once.
    store: Arc<Store>,
    pub(super) history: History,
}

impl Injector {
    /// An injector for `folder`.
    pub fn new(folder: SharedFolder, request: Request) -> Self {
        Self {
            folder,
            protected: Protected::by(&request),
            request,
            name: None,
            is_raw: false,
            purpose: Purpose::Inject,
            store: Store::disk(Access::Ordinary),
            history: History::default(),
        }
    }

    /// Calls what is injected `name`, a guest's path without extension, instead of as its input is.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Carries files unchanged, whatever they hold.
    pub fn raw(self) -> Self {
        Self { is_raw: true, ..self }
    }

    /// For a scratch drive, whose scene is only looked at.
    pub(crate) fn only_to_show(self) -> Self {
        Self { purpose: Purpose::Show, ..self }
    }

    /// Injects the file or image at `path`.
    pub fn inject(&mut self, path: impl AsRef<Path>, warnings: &mut Warnings) -> Result<Delivery> {
        let source = Source::open_in(self.store.clone(), path.as_ref())?;
        self.inject_source(&source, warnings)
    }

    /// Injects `scene` under `name`, a guest's path without extension.
    pub fn inject_scene(
        &mut self,
        scene: &Scene,
        name: &str,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        let format = Some(self.format());
        let to = destination(&self.folder, &FileName::default(), Some(name), format, warnings)?;
        self.inject_from(Subject::Scene(scene), name.as_ref(), to, warnings)
    }

    pub(super) fn inject_source(
        &mut self,
        source: &Source,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        let name = self.name.clone();
        if self.is_raw {
            return self.inject_raw(source, name.as_deref(), warnings);
        }
        let input = Input::new(source.clone(), self.request.from)?;
        let format = Some(self.format());
        let to = destination(
            &self.folder,
            &own_name(source, &input.source),
            name.as_deref(),
            format,
            warnings,
        )?;
        self.inject_from(Subject::Input(&input), source.path(), to, warnings)
    }

    /// `label` tells this input from others.
    fn inject_from(
        &mut self,
        subject: Subject<'_>,
        label: &Path,
        to: Destination,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        let format = self.format();
        let options = self.request.options.clone();
        let order = Order { format, options: &options, purpose: self.purpose };
        let mut output = Output::new(&to.main.host, naming(&self.folder));
        if !self.folder.is_disk() {
            output = output.meant_for(Some(&to.folder.host));
        }
        let filled = order.fill(subject, &mut output, warnings)?;
        let outgoing = Outgoing::new(&output, Some(format), subject.source());
        let written = Written { subject, order, output: &output, filled };
        let delivery = self.deliver(&outgoing, label, to, Some(&written), warnings)?;
        // The viewer holds less than a stock machine, and says so itself.
        if self.purpose != Purpose::Show {
            written.warn_if_too_large(warnings);
        }
        Ok(Delivery { triangles: filled.triangles, ..delivery })
    }

    fn inject_raw(
        &mut self,
        source: &Source,
        name: Option<&str>,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        if source.is_folder() {
            let error = Error::unsupported("only files are carried unread, and this is a folder");
            return Err(error.hint("name the files in it").in_file(source.path()));
        }
        let to = destination(&self.folder, &source.name(), name, None, warnings)?;
        let mut output = Output::new(&to.main.host, naming(&self.folder));
        output.set_main(source.bytes());
        source.check_held_still()?;
        self.deliver(&Outgoing::raw(&output, source), source.path(), to, None, warnings)
    }

    fn format(&self) -> Format {
        self.request.to.unwrap_or(Format::native_to(self.folder.guest()))
    }

    fn commit(
        &self,
        outgoing: &Outgoing<'_>,
        input: &Path,
        to: &Destination,
    ) -> hostfs::Result<Outcome> {
        // The guest must be able to reach the companions too.
        for (path, _) in outgoing.output.files() {
            self.folder.place(&to.folder, path.iter().next().unwrap_or_default())?;
        }
        let may_replace = |path: &Path| {
            let is_allowed = self.history.allows(input, path).unwrap_or(self.request.force);
            is_allowed && !outgoing.is_input(path, &self.protected)
        };
        let mut batch = outgoing.batch(&to.folder.host, self.folder.guest());
        self.folder.commit(batch.ejected(self.request.force), &may_replace)
    }

    /// Puts the files in place. A `scene` can say how to make them fit on a full disk.
    fn deliver(
        &mut self,
        outgoing: &Outgoing<'_>,
        input: &Path,
        to: Destination,
        scene: Option<&Written<'_>>,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        let digests = self.history.digests_of(outgoing.output);
        let outcome = self.commit(outgoing, input, &to);
        if let Err(error) = &outcome {
            self.history.check_refusal(error, input)?;
        }
        let delivery = match (outcome, scene) {
            (
                Err(error @ hostfs::Error { fault: Fault::Full { needed, free }, .. }),
                Some(scene),
            ) => {
                return Err(Error::from(error).hints(scene.remedies_for_full_disk(needed, free)));
            }
            (outcome, _) => outgoing.report(outcome, &self.protected, warnings)?,
        };
        self.history.record(input, &delivery.files, digests);
        Ok(Delivery { guest_path: Some(to.main.guest), ..delivery })
    }
}

/// The files that an [`Injector`] would put in a folder that is shared with `guest`. It needs no disk.
pub fn injected_files(
    input: &Input,
    guest: Guest,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Output> {
    let format = Format::native_to(guest);
    let is_atari = matches!(guest, Guest::Atari { .. });
    let (extension, suffix) = ending(format, is_atari)?;
    let name = guest.usable_name(&scene_name(input), extension, suffix, None);
    let mut output = Output::new(name, if is_atari { Naming::Atari } else { Naming::Host });
    let subject = Subject::Input(input);
    let order = Order { format, options, purpose: Purpose::Inject };
    let filled = order.fill(subject, &mut output, warnings)?;
    Written { subject, order, output: &output, filled }.warn_if_too_large(warnings);
    Ok(output)
}

/// What to call the files that are made of `input`, without an extension.
pub fn scene_name(input: &Input) -> String {
    let archives = input.path().ancestors().filter(|path| Volume::recognises_name(path));
    let name = match archives.last() {
        Some(archive) if is_anonymous(&input.source) => FileName::of(archive),
        _ => own_name(&input.source, &input.source),
    };
    if name.stem.is_empty() { "scene".to_owned() } else { FileName::text(&name.stem) }
}

/// Downloads call their one scene so, and only the archive's name says what it is.
fn is_anonymous(scene: &Source) -> bool {
    ["scene", "model"].contains(&scene.stem().to_lowercase().as_str())
}

/// What to call the scene that was found at `named`, or inside it.
pub(super) fn own_name(named: &Source, scene: &Source) -> FileName {
    let source = if is_anonymous(scene) { named } else { scene };
    if !source.is_folder() {
        return source.name();
    }
    // A folder has no extension, and `.` is called as it really is.
    let is_nameless = source.path().file_name().is_none();
    let name = if is_nameless { FileName::of(source.identity().leaf()) } else { source.name() };
    FileName { stem: name.bare(), ..FileName::default() }
}
