//! Carrying a scene that is already in the wanted format: every file of it, unchanged.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::formats::Output;
use crate::formats::common::{Source, picture};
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
    let written: FxHashSet<_> =
        originals.map(|file| Ok(file?.path().to_owned())).collect::<Result<_>>()?;
    for file in
        source.opened().iter().filter(|file| !source.is_folder() && !written.contains(file.path()))
    {
        if belongs_with(source, file) {
            output.add_rebuilt(source, file, file.bytes());
        } else {
            warnings.push(format!(
                "{} was not carried: it is outside the scene's folder",
                file.path().display()
            ));
        }
    }
    Ok(())
}

/// A scene must not be able to carry off any file that it cares to name.
fn belongs_with(scene: &Source, file: &Source) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    let is_beside = real(file.path())
        .zip(real(scene.folder()))
        .is_some_and(|(file, folder)| file.starts_with(folder));
    is_beside || picture::texture(&file.path().to_string_lossy(), Some(file)).is_ok()
}
