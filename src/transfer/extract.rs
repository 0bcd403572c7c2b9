//! Getting work back out of a shared folder.

use std::path::Path;
use std::time::Duration;

use hostfs::{Fault, Guest, Location, SharedFolder, follow_links};

use super::deliver::Outgoing;
use super::naming::injected_as;
use super::save::{target, to_host};
use super::{Delivery, Request};
use crate::convert::{Order, Purpose, Subject};
use crate::files::{Access, Identity, Naming, Output, Source, Store};
use crate::{Error, Format, Input, Remedy, Result, Warning, WarningKind, Warnings};

/// How often a scene is read if its files change meanwhile.
const MOST_ATTEMPTS: usize = 3;

/// Converts the scene that the guest calls `name` and saves it as `out`. One that is already in
/// the wanted format is copied unchanged.
///
/// A save that is under way is waited for. If the guest has saved a TopModel image's `Model` since
/// the rest was written, that is taken, unless the request reads or writes an image.
pub fn extract(
    folder: &SharedFolder,
    name: &str,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let (format, out) = target(out.as_ref(), request)?;
    let found = find_scene(folder, name)?;
    let mut source = open(folder, &found)?;
    let order = Order { format, options: &request.options, purpose: Purpose::Extract };
    let mut attempts = 1;
    loop {
        let mut own_warnings = Warnings::new();
        let mut output = Output::for_host(&out);
        let filled = Input::new(source.clone(), request.from).and_then(|input| {
            let input = latest_work(input, &found, request, format, &mut own_warnings)?;
            order.fill(Subject::Input(&input), &mut output, &mut own_warnings)?;
            Ok(input)
        });
        // While one file of a scene is waited for, the guest may go on to save another.
        if attempts < MOST_ATTEMPTS && source.stamps().is_outdated() {
            source = open(folder, &found)?;
            attempts += 1;
            continue;
        }
        warnings.append(own_warnings);
        let outgoing = Outgoing::new(&output, Some(format), Some(&filled?.source));
        return to_host(&outgoing, &out, guest_at(folder, &out), request, warnings);
    }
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
    let found = folder.find(name).map_err(|error| with_suggestion(error, folder))?;
    let source = open(folder, &found)?;
    if source.is_folder() {
        return Err(Error::unsupported("only files are carried unread, and this is a folder")
            .hints(["name a file in it".into(), Remedy::WriteAs(vec![Format::TopModel.name()])])
            .in_file(&found.host));
    }
    let mut out = out.as_ref().to_owned();
    if out.is_dir() {
        out.extend(found.host.file_name());
    }
    let out = follow_links(&out)?;
    let mut output = Output::new(&out, Naming::Host);
    output.set_main(source.bytes());
    to_host(&Outgoing::raw(&output, &source), &out, guest_at(folder, &out), request, warnings)
}

/// The name for an injection has no extension, so people leave it out here too.
fn find_scene(folder: &SharedFolder, name: &str) -> Result<Location> {
    let found = folder.find(name);
    if found.is_err()
        && let Some(extension) = Format::native_to(folder.guest()).extension()
        && let Ok(found) = folder.find(&format!("{name}.{extension}"))
    {
        return Ok(found);
    }
    found.map_err(|error| with_suggestion(error, folder))
}

/// A name that was cut short may be another scene's, so it is suggested and not taken.
fn with_suggestion(error: hostfs::Error, folder: &SharedFolder) -> Error {
    if let Fault::NotFound(name) = &error.fault
        && let Some(Location { guest, .. }) = injected_as(folder, name)
    {
        let advice = format!("try '{guest}', which is what an injection makes of that name");
        return Error::from(error).better_hint(advice);
    }
    error.into()
}

fn open(folder: &SharedFolder, found: &Location) -> Result<Source> {
    let is_atari = matches!(folder.guest(), Guest::Atari { .. });
    let access = if is_atari { Access::SharedWithAtari } else { Access::Shared };
    Source::open_in(Store::disk(access), &found.host)
}

/// Who judges the names at `out`, which may itself be in the shared folder.
fn guest_at(folder: &SharedFolder, out: &Path) -> Guest {
    let parent = Identity::on_disk(out.parent().unwrap_or(out));
    if parent.is_under(&Identity::on_disk(folder.root())) { folder.guest() } else { Guest::None }
}

/// The guest's program saves work as the sidecar, which leaves the rest as it was injected.
fn latest_work(
    input: Input,
    found: &Location,
    request: &Request,
    to: Format,
    warnings: &mut Warnings,
) -> Result<Input> {
    /// Files that are injected together are closer in time than this.
    const APART: Duration = Duration::from_secs(2);
    let Some(form) = input.format().folder_form() else { return Ok(input) };
    let name = form.sidecar.name;
    let Some(sidecar) = input.source.member(name)? else { return Ok(input) };
    let rest = input.source.member(form.main[0])?.and_then(|rest| rest.modified());
    if sidecar.modified().zip(rest).is_none_or(|(sidecar, rest)| sidecar < rest + APART) {
        return Ok(input);
    }
    let (title, guest, image) = (input.format().title(), &found.guest, input.format());
    let newer = format!("{name} is newer than the rest of the image");
    if request.from.is_some() || to == image || to == Format::Json || !input.source.is_folder() {
        let advice = format!("for work saved from {title}, extract {guest}.{name}");
        warnings.add(Warning::new(WarningKind::Files, newer).hint(advice));
        return Ok(input);
    }
    let taken = format!("{newer}, so {guest}.{name} was taken in place of the rest");
    warnings.add(Warning::new(WarningKind::Files, taken).hint(Remedy::ReadAs(Some(image.name()))));
    Input::new(sidecar, None)
}
