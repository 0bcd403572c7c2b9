//! Getting work back out of a shared folder.

use std::path::Path;
use std::time::Duration;

use hostfs::{Fault, Guest, Location, SharedFolder};

use super::deliver::Outgoing;
use super::naming::injected_as;
use super::save::{target, to_host};
use super::{Delivery, Request};
use crate::files::{Access, Identity, Naming, Output, Source, Store};
use crate::formats::{Order, Origin, Purpose};
use crate::{Error, Format, Input, Result, Warnings};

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
    let found = find_scene(folder, name)?;
    let input = Input::new(open(folder, &found)?, request.from)?;
    let mut output = Output::for_host(&out);
    let order = Order { format, options: &request.options, purpose: Purpose::Extract };
    order.fill(Origin::Input(&input), &mut output, warnings)?;
    warn_of_newer_twin(&input, &found, warnings);
    let outgoing = Outgoing::new(&output, Some(format), Some(&input.source));
    to_host(&outgoing, &out, guest_at(folder, &out), request, warnings)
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
    to_host(&Outgoing::raw(&output, &source), &out, guest_at(folder, &out), request, warnings)
}

/// `inject --name` takes no extension, so people leave it out here too.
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
        let advice = format!("try '{guest}', which is what `inject` makes of that name");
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

/// The guest's program saves work as the twin, which leaves the rest as it was injected.
fn warn_of_newer_twin(input: &Input, found: &Location, warnings: &mut Warnings) {
    /// Files that are injected together are closer in time than this.
    const APART: Duration = Duration::from_secs(2);
    let Some(form) = input.format().folder_form() else { return };
    let modified = |name| input.source.member(name).ok()??.modified();
    let name = form.twin.name;
    if let Some(twin) = modified(name)
        && let Some(rest) = modified(form.main[0])
        && twin >= rest + APART
    {
        let (title, guest) = (input.format().title(), &found.guest);
        warnings.push(format!(
            "{name} is newer than the rest of the image; for work saved from {title}, extract {guest}.{name}"
        ));
    }
}
