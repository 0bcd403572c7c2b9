//! What an injected file is called.

use hostfs::riscos::Suffix;
use hostfs::{Guest, Location, SharedFolder, atari, riscos};

use crate::files::{FileName, Naming};
use crate::{Error, Format, Result, Warnings};

/// What is being named.
#[derive(Clone, Copy)]
pub(super) enum Cargo {
    Scene(Format),
    /// A file that keeps its own extension and suffix.
    Raw,
}

/// The folder and the place for something that the host calls `own`, or that is to be `wanted`.
pub(super) fn place(
    folder: &SharedFolder,
    own: &FileName,
    wanted: Option<&str>,
    cargo: Cargo,
    warnings: &mut Warnings,
) -> Result<(Location, Location)> {
    let is_atari = naming(folder) == Naming::Atari;
    let (extension, suffix) = match cargo {
        Cargo::Raw => (&*own.extension, own.suffix.unwrap_or(Suffix::TEXT)),
        Cargo::Scene(Format::TopModel) if is_atari => {
            return Err(Error::unsupported(
                "a TopModel image keeps its addresses in names that TOS cannot hold",
            )
            .hint("use --rpcemu, or another --to"));
        }
        Cargo::Scene(Format::TopModel) => ("", Suffix::TEXT),
        Cargo::Scene(Format::Vrml) if !is_atari => ("", Suffix::Filetype(Format::Vrml.filetype())),
        Cargo::Scene(format) => {
            (format.extension().unwrap_or_default(), Suffix::Filetype(format.filetype()))
        }
    };
    let own_stem = FileName::text(&own.stem);
    let (within, stem) = match wanted {
        Some(wanted) => folder.folder_for(without_extension(wanted, extension))?,
        None => (folder.folder_for("_")?.0, &*own_stem),
    };
    let dotted = if extension.is_empty() { stem.to_owned() } else { format!("{stem}.{extension}") };
    let name = if is_atari {
        atari::usable_name(stem, extension)
    } else {
        riscos::usable_name(&dotted, suffix)
    };
    if !name.to_lowercase().starts_with(&dotted.to_lowercase()) {
        warnings.push(format!("the guest cannot have the name '{dotted}', so it is '{name}'"));
    }
    let place = folder.place(&within, name.as_ref())?;
    Ok((within, place))
}

pub(super) fn naming(folder: &SharedFolder) -> Naming {
    if matches!(folder.guest(), Guest::Atari { .. }) { Naming::Atari } else { Naming::Host }
}

/// A name is to have no extension, but one that has the right one is meant well.
fn without_extension<'a>(name: &'a str, extension: &str) -> &'a str {
    let split = name
        .rsplit_once('.')
        .filter(|(_, own)| !own.is_empty() && own.eq_ignore_ascii_case(extension));
    split.map_or(name, |(stem, _)| stem)
}
