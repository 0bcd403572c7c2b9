//! Putting scenes and files into a shared folder.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use hostfs::riscos::Suffix;
use hostfs::{Location, SharedFolder};

use super::carry::{MODEL, carry_or_convert};
use super::deliver::Parcel;
use super::naming::{Cargo, naming, place};
use super::{Delivery, Request};
use crate::files::{Access, FileName, Naming, Output, Source, Store};
use crate::formats::write_checked;
use crate::scene::Scene;
use crate::{Error, Format, Input, Result, Warnings, parallel};

/// Puts scenes into one shared folder: as EB_MODEL scenes for an Atari and as TopModel images for
/// RISC OS, unless the request says otherwise.
///
/// It remembers what it wrote. It replaces its own files when their input comes again, and never
/// lets one input replace another.
#[derive(Debug)]
pub struct Injector {
    folder: SharedFolder,
    pub(super) request: Request,
    name: Option<String>,
    pub(super) is_raw: bool,
    /// For each host file written, its input and a digest of its bytes.
    written: HashMap<PathBuf, (PathBuf, Option<u64>)>,
    pub(super) keeps_digests: bool,
}

impl Injector {
    /// An injector for `folder`.
    pub fn new(folder: SharedFolder, request: Request) -> Self {
        Self {
            folder,
            request,
            name: None,
            is_raw: false,
            written: HashMap::new(),
            keeps_digests: false,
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

    /// Injects the file or image at `path`.
    pub fn inject(&mut self, path: impl AsRef<Path>, warnings: &mut Warnings) -> Result<Delivery> {
        self.inject_source(
            &Source::open_in(Store::disk(Access::Ordinary), path.as_ref())?,
            warnings,
        )
    }

    /// Injects `scene` under `name`, a guest's path without extension.
    pub fn inject_scene(
        &mut self,
        scene: &Scene,
        name: &str,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        scene.check()?;
        let format = self.format();
        let at =
            place(&self.folder, &FileName::default(), Some(name), Cargo::Scene(format), warnings)?;
        let mut output = Output::new(&at.1.host, naming(&self.folder));
        self.write_scene(scene, &mut output, warnings)?;
        self.deliver(&Parcel::new(&output, format, None), name.as_ref(), at, warnings)
    }

    /// Injects `bytes` as the host would call them, `name`, in the guest's folder `within`.
    pub(super) fn inject_file(
        &mut self,
        within: &str,
        name: &str,
        bytes: &[u8],
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        let source = Source::in_memory(name, [(name, bytes)])?;
        let wanted = format!("{within}/{}", source.stem());
        self.inject_raw(&source, Some(wanted.trim_start_matches('/')), warnings)
    }

    pub(super) fn inject_source(
        &mut self,
        source: &Source,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        if self.is_raw {
            return self.inject_raw(source, self.name.clone().as_deref(), warnings);
        }
        let input = Input::new(source.clone(), self.request.from)?;
        let format = self.format();
        let at = place(
            &self.folder,
            &own_name(source),
            self.name.as_deref(),
            Cargo::Scene(format),
            warnings,
        )?;
        let mut output = Output::new(&at.1.host, naming(&self.folder));
        let options = &self.request.options;
        match (input.format(), format) {
            (Format::TopModel | Format::Json, Format::TopModel) => {
                carry_or_convert(&input, format, options, &mut output, warnings)?;
                if !output.has_member(MODEL) {
                    add_model(
                        &mut output,
                        self.model(&input.scene(options, &mut Warnings::new())?)?,
                    );
                }
            }
            (_, Format::TopModel) => {
                let scene = input.arranged(options, warnings)?;
                input.reading(|| self.write_scene(&scene, &mut output, warnings))?;
            }
            _ => carry_or_convert(&input, format, options, &mut output, warnings)?,
        }
        self.deliver(&Parcel::new(&output, format, Some(source)), source.path(), at, warnings)
    }

    fn inject_raw(
        &mut self,
        source: &Source,
        name: Option<&str>,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        if source.is_folder() {
            let error = Error::unsupported("--raw carries files, and this is a folder");
            return Err(error.hint("name the files in it").in_file(source.path()));
        }
        let at = place(&self.folder, &source.name(), name, Cargo::Raw, warnings)?;
        let mut output = Output::new(&at.1.host, naming(&self.folder));
        output.set_main(source.bytes());
        source.check_held_still()?;
        self.deliver(&Parcel::raw(&output, source), source.path(), at, warnings)
    }

    fn format(&self) -> Format {
        let is_atari = naming(&self.folder) == Naming::Atari;
        self.request.to.unwrap_or(if is_atari { Format::Ebs } else { Format::TopModel })
    }

    fn write_scene(
        &self,
        scene: &Scene,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let format = self.format();
        let mut write = || write_checked(scene, format, &self.request.options, output, warnings);
        if format != Format::TopModel {
            return write();
        }
        let bytes = scene.meshes.iter().map(|mesh| size_of_val(mesh.corners())).sum();
        let (areas, model) = parallel::join(bytes, write, || self.model(scene));
        areas.and(model).map(|model| add_model(output, model))
    }

    /// What VRML loses is not lost: the areas are beside it. Pictures stay out, as they do there.
    fn model(&self, scene: &Scene) -> Result<Vec<u8>> {
        let mut scene = Cow::Borrowed(scene);
        if !scene.textures.is_empty() {
            scene.to_mut().materials.iter_mut().for_each(|material| material.texture = None);
            scene.to_mut().textures.clear();
        }
        let mut model = Output::new(MODEL, Naming::Host);
        Format::Vrml.codec().write(
            &scene,
            &self.request.options,
            &mut model,
            &mut Warnings::new(),
        )?;
        Ok(model.into_main())
    }

    fn deliver(
        &mut self,
        parcel: &Parcel<'_>,
        input: &Path,
        (within, place): (Location, Location),
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        for (path, _) in parcel.output.files() {
            self.folder.place(&within, path.iter().next().unwrap_or_default())?;
        }
        let may_replace = |path: &Path| match self.written.get(path) {
            Some((owner, _)) if owner != input => false,
            Some((_, Some(ours))) => fs::read(path).is_ok_and(|bytes| digest(&bytes) == *ours),
            _ => self.request.force,
        };
        let delivered = parcel.deliver(
            &within.host,
            self.folder.guest(),
            &self.request,
            &may_replace,
            warnings,
        );
        let delivery = delivered.map_err(|error| self.explain_refusal(error, input))?;
        let sizes_agree = |(path, bytes): &(&PathBuf, &[u8])| {
            path.metadata().is_ok_and(|m| m.len() == bytes.len() as u64)
        };
        let files = delivery.files.iter().zip(parcel.output.files().map(|(_, bytes)| bytes));
        for (path, bytes) in files.filter(sizes_agree) {
            let digest = self.keeps_digests.then(|| digest(bytes));
            self.written.insert(path.clone(), (input.to_owned(), digest));
        }
        Ok(Delivery { guest_path: Some(place.guest), ..delivery })
    }

    /// `--force` is no remedy where the file in the way is one that this injector wrote.
    fn explain_refusal(&self, error: Error, input: &Path) -> Error {
        let is_refusal = error.kind() == crate::ErrorKind::Refused;
        let known =
            error.file().filter(|_| is_refusal).and_then(|path| self.written.get_key_value(path));
        match known {
            Some((path, (owner, _))) if owner != input => Error::refused(format!(
                "both {} and {} would get this name",
                owner.display(),
                input.display()
            ))
            .hint("inject one of them on its own, with --name")
            .in_file(path),
            Some((path, (_, Some(_)))) => {
                Error::refused("the guest has saved this file since it was injected")
                    .hint("extract it or rename it, and the next change will come through")
                    .in_file(path)
            }
            _ => error,
        }
    }
}

/// An image given as `.` is called as its folder is.
fn own_name(source: &Source) -> FileName {
    let real = source.path().canonicalize().ok().filter(|_| source.path().file_name().is_none());
    let name = FileName::of(real.as_deref().unwrap_or(source.path()));
    if source.is_folder() { FileName { stem: name.bare(), ..FileName::default() } } else { name }
}

fn add_model(output: &mut Output, model: Vec<u8>) {
    output.add_member(MODEL, Some(Suffix::Filetype(Format::Vrml.filetype())), model);
}

fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}
