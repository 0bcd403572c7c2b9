//! Carrying a scene that is already in the wanted format: every file of it, unchanged.

use crate::formats::Output;
use crate::{Format, Input, Options, Result, Warnings};

/// Fills `output` with `input` as `format`, converting only if something has to change.
pub(super) fn carry_or_convert(
    input: &Input,
    format: Format,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    if input.format() != format || *options != Options::default() {
        return input.convert_into(format, options, output, warnings);
    }
    let carried = input.reading(|| carry(input, output, warnings));
    carried.map_err(|error| error.hint("--raw carries a file without reading it"))
}

fn carry(input: &Input, output: &mut Output, warnings: &mut Warnings) -> Result<()> {
    let (source, options) = (&input.source, Options::default());
    // Reading the scene opens the files that it refers to. What it would lose is not lost here.
    let scene = input.scene(&options, &mut Warnings::new());
    match input.format().codec().lossless() {
        Some(lossless) => lossless.rebuild(source, &options, output, warnings)?,
        None => scene.map(|_| output.set_main(source.bytes()))?,
    }
    let originals = output.parts().filter_map(|(role, _)| role.original(source).transpose());
    let originals = originals.collect::<Result<Vec<_>>>()?;
    for file in source.opened() {
        if !source.is_folder() && !originals.iter().any(|original| original.path() == file.path()) {
            output.add_rebuilt(source, &file, file.bytes());
        }
    }
    Ok(())
}
