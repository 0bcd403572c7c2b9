//! The files that go along with a scene whose own bytes are kept, and so its names for them.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Input;
use crate::files::{FileName, Output, Source};
use crate::formats::codec::Lossless;
use crate::formats::{Format, Options};
use crate::scene::picture_files;
use crate::{Result, Warning, WarningKind, Warnings};

/// What TOS runs, some of it unasked when the machine starts.
const PROGRAMS: [&str; 7] = ["acc", "app", "cpx", "gtp", "prg", "tos", "ttp"];

/// Reads the scene, which opens every file that it refers to.
pub(super) fn open_all(input: &Input, options: &Options, warnings: &mut Warnings) -> Result<()> {
    // What a scene would lose is not lost by a copy, but a missing picture is missing there too.
    let mut all = Warnings::new();
    input.arranged(options, &mut all)?;
    all.retain(|warning| warning.kind() == WarningKind::MissingPicture);
    warnings.append(all);
    Ok(())
}

/// Adds every file that was opened for `main`, and says of each that cannot go along why not.
pub(super) fn add_all(main: &Source, output: &mut Output) -> Result<Vec<String>> {
    let mut troubles = Vec::new();
    for file in main.opened() {
        if file.path() == main.path() {
            continue;
        }
        let path = file.path().display();
        if !is_picture(&file) && !is_data(&file) {
            troubles.push(format!("{path} is not named as a part of a scene is"));
        } else if !file.is_own() || file.path_from(main.folder()).is_none() {
            troubles.push(format!("{path} lies outside the scene's folder"));
        } else if let Err(trouble) = add(main, &file, output) {
            troubles.push(trouble);
        }
    }
    Ok(troubles)
}

/// Adds the pictures of a file that has been rebuilt. Its writer has dealt with all else.
pub(super) fn add_pictures(
    main: &Source,
    lossless: &dyn Lossless,
    output: &mut Output,
    warnings: &mut Warnings,
) {
    // A file may be sound enough to rebuild, and yet not to be understood. Then it travels alone.
    let names = match lossless.picture_names(main) {
        Ok(names) => names,
        Err(why) => {
            let what = "any pictures that it names were left behind";
            warnings.add(Warning::because(WarningKind::MissingPicture, what, &why));
            return;
        }
    };
    let (mut names_seen, mut files_seen) = (FxHashSet::default(), FxHashSet::default());
    for name in names {
        if !names_seen.insert(name.clone()) {
            continue;
        }
        let file = match picture_files::find(main, &name) {
            Ok(file) => file,
            Err(why) => {
                warnings.warn_of_picture(&name, &why);
                continue;
            }
        };
        if !files_seen.insert(file.identity()) {
            continue;
        }
        if let Err(why) = picture_files::texture(&name, &file) {
            warnings.warn_of_picture(&name, &why);
        } else if let Err(trouble) = add(main, &file, output) {
            warnings.warn(
                WarningKind::MissingPicture,
                format!("a picture was left out, since {trouble}"),
            );
        }
    }
}

/// Adds `file` under the name that it has, or says why that would not do.
fn add(main: &Source, file: &Source, output: &mut Output) -> Result<(), String> {
    let path = file.path().display();
    if PROGRAMS.contains(&file.name().extension.to_lowercase().as_str()) {
        return Err(format!("{path} is named like a program"));
    }
    if !output.can_name(main, file) {
        return Err(format!("{path} cannot have its name there"));
    }
    if !output.add_copy(main, file) {
        return Err(format!("{path} would get the same name as another file"));
    }
    Ok(())
}

fn is_picture(file: &Source) -> bool {
    picture_files::texture(&file.path().to_string_lossy(), file).is_ok()
}

/// Whether it is called as a buffer or another scene is, and so means nothing more to a guest.
fn is_data(file: &Source) -> bool {
    let FileName { extension, suffix, .. } = file.name();
    let is_scene = Format::of_path(Path::new(&file.name().bare())).is_some();
    let is_buffer = ["bin", "glbin", "glbuf"].contains(&extension.to_lowercase().as_str());
    let filetype = suffix.and_then(|suffix| suffix.filetype());
    let is_plain_type =
        suffix.is_none() || Format::all().any(|format| Some(format.filetype()) == filetype);
    (is_scene || is_buffer) && is_plain_type
}
