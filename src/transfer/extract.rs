//! Getting work back out of a shared folder.

use std::path::Path;

use hostfs::{Guest, Location, SharedFolder};

use super::carry::{MODEL, carry_or_convert};
use super::deliver::{Parcel, is_under, modified};
use super::save::{target, to_host};
use super::{Delivery, Request};
use crate::files::{Access, Naming, Output, Source, Store};
use crate::{Error, Input, Result, Warnings};

/// Converts the scene that the guest calls `name` and saves it as `out`. One that is already in
/// the wanted format is copied unchanged.
pub fn extract(
    folder: &SharedFolder,
    name: &str,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let (format, out) = target(out.as_ref(), request)?;
    // `inject --name` takes no extension, so people leave it out here too.
    let found = folder
        .find(name)
        .or_else(|error| folder.find(&format!("{name}.EBS")).map_err(|_| error))?;
    let input = Input::new(open(folder, &found)?, request.from)?;
    let mut output = Output::new(&out, Naming::Host);
    carry_or_convert(&input, format, &request.options, &mut output, warnings)?;
    warn_of_newer_model(folder, &found, warnings);
    to_host(
        &Parcel::new(&output, format, Some(&input.source)),
        &out,
        guest_at(folder, &out),
        request,
        warnings,
    )
}

/// Copies the file that the guest calls `name` to `out`, with its time. If `out` is a folder, the
/// copy goes in it under its host name, and so keeps any RISC OS suffix.
pub fn extract_raw(
    folder: &SharedFolder,
    name: &str,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let found = folder.find(name)?;
    let source = open(folder, &found)?;
    if source.is_folder() {
        return Err(Error::unsupported("--raw carries files, and this is a folder")
            .hint("name a file in it, or use --to topmodel for an image")
            .in_file(&found.host));
    }
    let mut out = out.as_ref().to_owned();
    if out.is_dir() {
        out.extend(found.host.file_name());
    }
    let mut output = Output::new(&out, Naming::Host);
    output.set_main(source.bytes());
    to_host(&Parcel::raw(&output, &source), &out, guest_at(folder, &out), request, warnings)
}

fn open(folder: &SharedFolder, found: &Location) -> Result<Source> {
    let is_atari = matches!(folder.guest(), Guest::Atari { .. });
    Source::open_in(
        Store::disk(if is_atari { Access::SharedWithAtari } else { Access::Shared }),
        &found.host,
    )
}

/// Who judges the names at `out`, which may itself be in the shared folder.
fn guest_at(folder: &SharedFolder, out: &Path) -> Guest {
    let is_inside = out.parent().is_some_and(|parent| is_under(parent, folder.root()));
    if is_inside { folder.guest() } else { Guest::None }
}

/// TopModel saves work as VRML, which leaves the areas beside it as they were injected.
fn warn_of_newer_model(folder: &SharedFolder, image: &Location, warnings: &mut Warnings) {
    let age = |member| modified(&folder.find(&format!("{}.{member}", image.guest)).ok()?.host);
    let lead =
        age(MODEL).zip(age("points")).and_then(|(model, points)| model.duration_since(points).ok());
    if lead.is_some_and(|lead| lead.as_secs() >= 2) {
        let guest = &image.guest;
        warnings.push(format!(
            "{MODEL} is newer than the areas; for work saved from TopModel, extract {guest}.{MODEL}"
        ));
    }
}
