//! Getting work back out of a shared folder.

use std::path::Path;

use hostfs::{Location, SharedFolder};

use super::carry::carry_or_convert;
use super::deliver::{Parcel, modified};
use super::inject::MODEL;
use super::save::{target, to_host};
use super::{Delivery, Request};
use crate::formats::Output;
use crate::formats::common::{Access, Naming, Source, Store};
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
    let found = folder.find(name)?;
    let input = Input::new(open(&found)?, request.from)?;
    let mut output = Output::new(&out, Naming::Host);
    carry_or_convert(&input, format, &request.options, &mut output, warnings)?;
    warn_of_newer_model(folder, &found, warnings);
    to_host(&Parcel::new(&output, format, Some(&input.source)), &out, request, warnings)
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
    let source = open(&found)?;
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
    to_host(&Parcel::raw(&output, &source), &out, request, warnings)
}

fn open(found: &Location) -> Result<Source> {
    Source::open_in(Store::disk(Access::Shared), &found.host)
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
