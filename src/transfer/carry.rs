//! Carrying a scene that is already in the wanted format: every file of it, unchanged.

use rustc_hash::FxHashSet;

use super::deliver::is_under;
use crate::files::Output;
use crate::formats::picture;
use crate::{Format, Input, Options, Result, Warnings};

/// The VRML file in a TopModel image. A stock TopModel cannot open the areas, but loads this.
pub(super) const MODEL: &str = "Model";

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
    if let Some(copy) = format.codec().copier() {
        return input.reading(|| copy(&input.source, options, output, warnings));
    }
    let carried = input.reading(|| carry(input, output, warnings));
    carried.map_err(|error| error.hint("`inject` and `extract` carry any file unread with --raw"))
}

fn carry(input: &Input, output: &mut Output, warnings: &mut Warnings) -> Result<()> {
    let (source, options) = (&input.source, Options::default());
    let codec = input.format().codec();
    // Reading a text format's scene opens the files that it refers to. What that would lose is not lost here.
    let read = || input.scene(&options, &mut Warnings::new()).map(drop);
    let read = if codec.editable().is_some() { Ok(()) } else { read() };
    match codec.lossless() {
        Some(lossless) => lossless.rebuild(source, &options, output, warnings)?,
        None => read.map(|()| output.set_main(source.bytes()))?,
    }
    if source.is_folder()
        && let Some(model) = source.member(MODEL)?
    {
        output.add_member(MODEL, model.name().suffix, model.bytes());
    }
    let originals = output.parts().filter_map(|(role, _)| role.original(source).transpose());
    let written: FxHashSet<_> =
        originals.map(|file| Ok(file?.path().to_owned())).collect::<Result<_>>()?;
    for file in
        source.opened().iter().filter(|file| !source.is_folder() && !written.contains(file.path()))
    {
        let is_picture = picture::texture(&file.path().to_string_lossy(), Some(file)).is_ok();
        match codec.lossless() {
            // Its own writer has dealt with all else.
            Some(_) if !is_picture => {}
            // A scene must not be able to carry off any file that it cares to name.
            _ if is_picture || is_under(file.path(), source.folder()) => {
                output.add_rebuilt(source, file, file.bytes())
            }
            _ => warnings.push(format!(
                "{} was not carried: it is outside the scene's folder",
                file.path().display()
            )),
        }
    }
    Ok(())
}
