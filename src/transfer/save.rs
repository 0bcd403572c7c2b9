//! Writing to an ordinary host path.

use std::path::{Path, PathBuf};

use hostfs::Guest;

use super::carry::{MODEL, carry_or_convert};
use super::deliver::{Parcel, is_same_file, is_the_input};
use super::{Delivery, Request};
use crate::files::{Naming, Output, Source};
use crate::formats::encode;
use crate::scene::Scene;
use crate::{Error, Format, Input, Result, Warnings};

/// Converts `input` and saves it as `out`.
pub fn convert(
    input: &Input,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let (format, out) = target(out.as_ref(), request)?;
    let mut output = Output::new(&out, Naming::Host);
    match input.format().codec().lossless() {
        Some(_) => carry_or_convert(input, format, &request.options, &mut output, warnings)?,
        None => input.convert_into(format, &request.options, &mut output, warnings)?,
    }
    to_host(
        &Parcel::new(&output, format, Some(&input.source)),
        &out,
        Guest::None,
        request,
        warnings,
    )
}

/// Saves `scene` as `out`.
pub fn save(
    scene: &Scene,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let (format, out) = target(out.as_ref(), request)?;
    let output = encode(scene, format, &out, &request.options, warnings)?;
    to_host(&Parcel::new(&output, format, None), &out, Guest::None, request, warnings)
}

/// Saves `bytes` as `out`.
pub fn save_bytes(
    bytes: Vec<u8>,
    out: impl AsRef<Path>,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let out = out.as_ref();
    let mut output = Output::new(out, Naming::Host);
    output.set_main(bytes);
    to_host(
        &Parcel { output: &output, format: None, inputs: Vec::new(), modified: None },
        out,
        Guest::None,
        request,
        warnings,
    )
}

/// The format to write, and the path with a last step that can be a name.
pub(super) fn target(out: &Path, request: &Request) -> Result<(Format, PathBuf)> {
    let format = request.to.or_else(|| Format::of_path(out)).ok_or_else(|| {
        let names: Vec<_> = Format::all().map(Format::name).collect();
        Error::unsupported("its name does not say which format to write")
            .hint(format!("give it an extension, or use --to with one of {}", names.join(", ")))
            .in_file(out)
    })?;
    let is_indirect = out.is_dir() && (out.is_symlink() || out.file_name().is_none());
    let real = is_indirect.then(|| out.canonicalize()).transpose();
    Ok((format, real.map_err(|cause| Error::io("find it", out, &cause))?.unwrap_or(out.to_owned())))
}

pub(super) fn to_host(
    parcel: &Parcel<'_>,
    out: &Path,
    guest: Guest,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    if parcel.inputs.iter().chain(&request.protected).any(|input| is_same_file(input, out)) {
        return Err(is_the_input(out));
    }
    let delivery = parcel.deliver(
        out.parent().unwrap_or(out),
        guest,
        request,
        &|_| request.force,
        warnings,
    )?;
    // It may be work that was saved from TopModel, so it is not ours to remove.
    let has_model = || {
        Source::open(out).and_then(|image| image.member(MODEL)).is_ok_and(|model| model.is_some())
    };
    if delivery.format == Some(Format::TopModel)
        && !delivery.replaced.is_empty()
        && !parcel.output.has_member(MODEL)
        && has_model()
    {
        warnings.push(format!(
            "{MODEL} in {} was left as it is, and no longer matches the areas",
            out.display()
        ));
    }
    Ok(delivery)
}
