//! The end of the road that leads through a scene: prepare it, and write it.

use std::borrow::Cow;

use hostfs::riscos::Suffix;

use crate::files::{Bytes, Naming, Output};
use crate::formats::codec::Twin;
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
    write_with_twin(Cow::Borrowed(scene), format, None, options, &mut output, warnings)?;
    Ok(output)
}

/// Fits a checked scene to `format` and writes it, with any `twin`. Returns how many triangles it has.
pub(super) fn write_with_twin(
    scene: Cow<'_, Scene>,
    format: Format,
    twin: Option<&Twin>,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<usize> {
    let mut losses = Warnings::new();
    let mut scene = prepare::fit_to(scene, &format.target(), options.budget(), &mut losses)?;
    prepare::suit_coordinates(&mut scene, &format.target(), options.resize, warnings);
    if let Some(twin) = twin {
        let for_twin = output_for(twin, output);
        let size = scene.meshes.iter().map(|mesh| size_of_val(mesh.corners())).sum();
        let (written, twin_bytes) = parallel::join(
            size,
            || format.codec().write(&scene, options, output, warnings),
            || write_twin(&scene, twin, for_twin),
        );
        written?;
        add_twin(output, twin, twin_bytes?);
    } else {
        format.codec().write(&scene, options, output, warnings)?;
    }
    warnings.append(losses);
    Ok(scene.triangles_shown())
}

/// Adds a twin to an `output` of `format` that was not made from a scene.
pub(super) fn add_twin_of(
    scene: Scene,
    format: Format,
    twin: &Twin,
    output: &mut Output,
) -> Result<()> {
    let budget = prepare::Budget::default();
    let scene = prepare::fit_to(Cow::Owned(scene), &format.target(), budget, &mut Warnings::new())?;
    let bytes = write_twin(&scene, twin, output_for(twin, output))?;
    add_twin(output, twin, bytes);
    Ok(())
}

/// The twin is written as a file of its own format, and then joins `folder`.
fn output_for(twin: &Twin, folder: &Output) -> Output {
    Output::new(twin.name, Naming::Host).meant_for(folder.destination())
}

/// What the twin's format cannot hold gets no warning, since the files beside it hold that.
fn write_twin(scene: &Scene, twin: &Twin, mut output: Output) -> Result<Bytes> {
    twin.format.codec().write(scene, &Options::default(), &mut output, &mut Warnings::new())?;
    Ok(output.into_main())
}

pub(super) fn add_twin(output: &mut Output, twin: &Twin, bytes: impl Into<Bytes>) {
    output.add_member(twin.name, Some(Suffix::Filetype(twin.format.filetype())), bytes);
}
