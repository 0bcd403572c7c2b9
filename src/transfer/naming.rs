//! What an injected file is called.

use hostfs::riscos::Suffix;
use hostfs::{Guest, Location, SharedFolder};

use crate::files::{FileName, Naming};
use crate::{Error, Format, Remedy, Result, Warning, WarningKind, Warnings};

/// Where an injection goes.
pub(super) struct Destination {
    pub(super) folder: Location,
    /// The file or folder in it that the user opens.
    pub(super) main: Location,
}

/// The place for something that the host calls `own`, or that is to be called `wanted`. Without a
/// `format` it is a raw file, which keeps its extension and suffix.
pub(super) fn destination(
    shared: &SharedFolder,
    own: &FileName,
    wanted: Option<&str>,
    format: Option<Format>,
    warnings: &mut Warnings,
) -> Result<Destination> {
    let is_atari = naming(shared) == Naming::Atari;
    let (extension, suffix) = match format {
        None => (&*own.extension, own.suffix.unwrap_or(Suffix::TEXT)),
        Some(format) => ending(format, is_atari)?,
    };
    let own_stem = FileName::text(&own.stem);
    let (folder, stem) = match wanted {
        Some(wanted) => shared.folder_for(without_extension(wanted, extension))?,
        // The input's own name is no path, whatever dots or slashes it holds.
        None => (shared.folder_for("_")?.0, &*own_stem),
    };
    let dotted = if extension.is_empty() { stem.to_owned() } else { format!("{stem}.{extension}") };
    let name = shared.usable_name(stem, extension, suffix);
    let bare = FileName::text(&FileName::of(name.as_ref()).bare());
    if bare.to_lowercase() != dotted.to_lowercase() {
        let machine = match naming(shared) {
            Naming::Atari => "the Atari",
            Naming::Adfs => "this floppy",
            _ => "RISC OS",
        };
        let problem = format!("{machine} cannot have the name '{dotted}', so it is '{name}'");
        if wanted.is_some() {
            warnings.warn(WarningKind::Name, problem);
        } else {
            let problem = format!("{problem}, named after '{}'", FileName::text(&own.bare()));
            warnings.add(Warning::new(WarningKind::Name, problem).hint(Remedy::ChooseName));
        }
    }
    let main = shared.place(&folder, name.as_ref())?;
    Ok(Destination { folder, main })
}

/// What is in `shared` under the name that an injection would make of `typed`.
pub(super) fn injected_as(shared: &SharedFolder, typed: &str) -> Option<Location> {
    // Choosing a place would make a missing folder.
    if !shared.root().exists() {
        return None;
    }
    let own = FileName::of(typed.as_ref());
    let native = Some(Format::native_to(shared.guest()));
    let existing = |wanted: &str, format: Option<Format>| {
        let to = destination(shared, &own, Some(wanted), format, &mut Warnings::new()).ok()?;
        shared.find(&to.main.guest).ok()
    };
    // It may be a file's whole name, a scene's without extension, or that of the scene's input.
    existing(typed, None)
        .or_else(|| existing(typed, native))
        .or_else(|| existing(without_extension(typed, &own.extension), native))
}

/// The extension and the suffix by which the guest knows a scene of `format`.
pub(super) fn ending(format: Format, is_atari: bool) -> Result<(&'static str, Suffix)> {
    let filetype = Suffix::Filetype(format.filetype());
    match format.extension() {
        None if is_atari => {
            let title = format.title();
            let why = format!("a {title} image keeps its addresses in names that TOS cannot hold");
            let for_atari = [Format::Ebs, Format::Cad3d, Format::Bdy].map(Format::name);
            Err(Error::unsupported(why)
                .hints([Remedy::UseRiscOsFolder, Remedy::WriteAs(for_atari.into())]))
        }
        // Text is the type that needs no suffix, and a folder has none.
        None => Ok(("", Suffix::TEXT)),
        Some(_) if format.has_own_filetype() && !is_atari => Ok(("", filetype)),
        Some(extension) => Ok((extension, filetype)),
    }
}

pub(super) fn naming(shared: &SharedFolder) -> Naming {
    match shared.guest() {
        Guest::Atari { .. } => Naming::Atari,
        _ if shared.longest_name().is_some() => Naming::Adfs,
        _ => Naming::Host,
    }
}

/// A name is to have no extension, but one that has the right one is meant well.
fn without_extension<'a>(name: &'a str, extension: &str) -> &'a str {
    match name.rsplit_once('.') {
        Some((stem, own)) if !own.is_empty() && own.eq_ignore_ascii_case(extension) => stem,
        _ => name,
    }
}
