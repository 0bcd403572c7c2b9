//! Writing to an ordinary host path.

use std::path::{Path, PathBuf};

use hostfs::{Guest, Volume, follow_links};

use super::deliver::{Outgoing, Protected, is_the_input};
use super::{Delivery, Request};
use crate::convert::{Order, Purpose, Subject};
use crate::files::{Naming, Output, Source};
use crate::scene::Scene;
use crate::{Error, Format, Input, Result, Task, WarningKind, Warnings};

/// Converts `input` and saves it as `out`.
pub fn convert(
    input: &Input,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    save_from(Subject::Input(input), out.as_ref(), request, warnings)
}

/// Saves `scene` as `out`.
pub fn save(
    scene: &Scene,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    save_from(Subject::Scene(scene), out.as_ref(), request, warnings)
}

fn save_from(
    subject: Subject<'_>,
    out: &Path,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let (format, out) = target(out, request)?;
    let mut output = Output::for_host(&out);
    let order = Order { format, options: &request.options, purpose: Purpose::Convert };
    order.fill(subject, &mut output, warnings)?;
    let outgoing = Outgoing::new(&output, Some(format), subject.source());
    to_host(&outgoing, &out, Guest::None, request, warnings)
}

/// Saves `bytes` as `out`.
pub fn save_bytes(
    bytes: Vec<u8>,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let out = &follow_links(out.as_ref())?;
    let mut output = Output::new(out, Naming::Host);
    output.set_main(bytes);
    to_host(&Outgoing::new(&output, None, None), out, Guest::None, request, warnings)
}

/// The format to write, and the path with a last step that is a name and no link. Companions so go
/// beside the file that a link leads to.
pub(super) fn target(out: &Path, request: &Request) -> Result<(Format, PathBuf)> {
    let Some(format) = request.to.or_else(|| Format::of_path(out)) else {
        return Err(Error::unsupported("its name does not say which format to write")
            .hints(["give it an extension".into(), Format::any_written()])
            .in_file(out));
    };
    let out = follow_links(out)?;
    if out.is_dir() && out.file_name().is_none() {
        let real = out.canonicalize().map_err(|cause| Error::io("find it", &out, cause))?;
        return Ok((format, real));
    }
    Ok((format, out))
}

/// Writes `outgoing` so that its main file is `out`, under the rules for names of `guest`.
pub(super) fn to_host(
    outgoing: &Outgoing<'_>,
    out: &Path,
    guest: Guest,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    to_host_sparing(&Protected::by(request), outgoing, out, guest, request, warnings)
}

/// The same, for a caller that has worked out once what `request` protects.
pub(super) fn to_host_sparing(
    protected: &Protected,
    outgoing: &Outgoing<'_>,
    out: &Path,
    guest: Guest,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    if outgoing.is_input(out, protected) {
        return Err(is_the_input(out));
    }
    if let Some(image) = out.ancestors().skip(1).find(|above| is_image(above)) {
        // What cannot be made cannot be changed either.
        if Volume::blank(image, hostfs::DiskSize::default()).is_err() {
            return Err(
                Error::unsupported("this kind of image or archive can only be read").in_file(image)
            );
        }
        return Err(Error::unsupported(
            "only an injection writes into a floppy image or an archive",
        )
        .hint(Task::Inject(image.to_owned()))
        .in_file(out));
    }
    let may_replace = |path: &Path| request.force && !outgoing.is_input(path, protected);
    let outcome = outgoing.batch(out.parent().unwrap_or(out), guest).commit(&may_replace);
    let delivery = outgoing.report(outcome, protected, warnings)?;
    if !delivery.replaced.is_empty() {
        warn_of_old_sidecar(outgoing, out, warnings);
    }
    Ok(delivery)
}

fn is_image(path: &Path) -> bool {
    Volume::recognises_name(path) && path.is_file() || Volume::is_hard_disk(path)
}

/// A sidecar may be work that the guest saved, so it is not ours to remove.
fn warn_of_old_sidecar(outgoing: &Outgoing<'_>, out: &Path, warnings: &mut Warnings) {
    let Some(form) = outgoing.format.and_then(Format::folder_form) else { return };
    let name = form.sidecar.name;
    if !outgoing.output.has_member(name)
        && let Ok(folder) = Source::open(out)
        && let Ok(Some(_)) = folder.member(name)
    {
        let out = out.display();
        warnings.warn(
            WarningKind::Files,
            format!("{name} in {out} was left as it is, and no longer matches the rest"),
        );
    }
}
