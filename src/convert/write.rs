//! The end of the road that leads through a scene: prepare it, and write it.

use std::borrow::Cow;

use hostfs::riscos::Suffix;

use crate::files::{Bytes, Naming, Output};
use crate::formats::codec::Sidecar;
use crate::formats::{Format, Options};
use crate::scene::Scene;
use crate::{Result, Warnings, parallel, prepare};

/// `scene` as files of `format`, the main one called as `name` is.
pub fn encode(
    scene: &Scene,
    format: Format,
    name: impl AsRef<std::path::Path>,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Output> {
    format.check_written()?;
    scene.check()?;
    let mut output = Output::new(name, Naming::Host);
    write_with_sidecar(Cow::Borrowed(scene), format, None, options, &mut output, warnings)?;
    Ok(output)
}

/// Fits a checked scene to `format` and writes it, with any `sidecar`. Returns how many triangles it has.
pub(super) fn write_with_sidecar(
    scene: Cow<'_, Scene>,
    format: Format,
    sidecar: Option<&Sidecar>,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<usize> {
    let mut losses = Warnings::new();
    let mut budget = options.budget();
    if let Some(most) = format.codec().most_colours() {
        budget.colours = Some(budget.colours.map_or(most, |wanted| wanted.min(most)));
    }
    let mut scene = prepare::fit_to(scene, &format.target(), budget, &mut losses)?;
    prepare::suit_coordinates(&mut scene, &format.target(), options.resize, warnings);
    if let Some(sidecar) = sidecar {
        let for_sidecar = output_for(sidecar, output);
        let size = scene.meshes.iter().map(|mesh| size_of_val(mesh.corners())).sum();
        let (written, sidecar_bytes) = parallel::join(
            size,
            || format.codec().write(&scene, options, output, warnings),
            || write_sidecar(&scene, sidecar, for_sidecar),
        );
        written?;
        add_sidecar(output, sidecar, sidecar_bytes?);
    } else {
        format.codec().write(&scene, options, output, warnings)?;
    }
    warnings.append(losses);
    Ok(scene.triangles_shown())
}

/// Adds a sidecar to an `output` of `format` that was not made from a scene.
pub(super) fn add_sidecar_of(
    scene: Scene,
    format: Format,
    sidecar: &Sidecar,
    output: &mut Output,
) -> Result<()> {
    let budget = prepare::Budget::default();
    let scene = prepare::fit_to(Cow::Owned(scene), &format.target(), budget, &mut Warnings::new())?;
    let bytes = write_sidecar(&scene, sidecar, output_for(sidecar, output))?;
    add_sidecar(output, sidecar, bytes);
    Ok(())
}

/// The sidecar is written as a file of its own format, and then joins `folder`.
fn output_for(sidecar: &Sidecar, folder: &Output) -> Output {
    Output::new(sidecar.name, Naming::Host).meant_for(folder.destination())
}

/// What the sidecar's format cannot hold gets no warning, since the files beside it hold that.
fn write_sidecar(scene: &Scene, sidecar: &Sidecar, mut output: Output) -> Result<Bytes> {
    sidecar.format.codec().write(scene, &Options::default(), &mut output, &mut Warnings::new())?;
    Ok(output.into_main())
}

pub(super) fn add_sidecar(output: &mut Output, sidecar: &Sidecar, bytes: impl Into<Bytes>) {
    output.add_member(sidecar.name, Some(Suffix::Filetype(sidecar.format.filetype())), bytes);
}
