//! Finding the material libraries that a model names, and the pictures that those name.

use crate::files::Source;
use crate::text::excerpt;
use crate::{Error, Warning, WarningKind, Warnings};

/// A library's file, and the words of the `mtllib` statement that led to it.
pub(super) struct Reference<'a> {
    /// A slice of the model's text.
    pub(super) name: &'a str,
    pub(super) file: Source,
}

/// The libraries that one `mtllib` statement names. `names` is one name with spaces, or several
/// without. One that cannot be had is a warning, since the model is of use without it.
pub(super) fn find<'a>(
    names: &'a str,
    model: &Source,
    warnings: &mut Warnings,
) -> Vec<Reference<'a>> {
    let whole = names.trim_matches('"');
    if whole.is_empty() {
        return Vec::new();
    }
    match model.referenced(whole) {
        Ok(Some(file)) => return vec![Reference { name: whole, file }],
        Ok(None) => {}
        Err(why) => {
            warn_unusable(whole, &why, warnings);
            return Vec::new();
        }
    }

    let (mut found, mut lost) = (Vec::new(), Vec::new());
    for name in names.split_whitespace().map(|name| name.trim_matches('"')) {
        match model.referenced(name) {
            Ok(Some(file)) => found.push(Reference { name, file }),
            Ok(None) => lost.push(name),
            Err(why) => warn_unusable(name, &why, warnings),
        }
    }
    let mut fate = "";
    if found.is_empty() {
        lost = vec![whole];
        // Whoever renames a model often renames its library too, and forgets the statement.
        if let Ok(Some(file)) = model.paired_anywhere("mtl") {
            found.push(Reference { name: whole, file });
            fate = ", so the one with the model's name is used";
        }
    }
    for name in lost {
        let problem = format!("the material library '{name}' was not found{fate}");
        warnings.warn(WarningKind::MissingFile, problem);
    }
    found
}

pub(super) fn warn_unusable(name: &str, why: &Error, warnings: &mut Warnings) {
    let what = format!("the material library {} was left out", excerpt(name));
    warnings.add(Warning::because(WarningKind::MissingFile, what, why));
}

pub(super) fn not_a_library() -> Error {
    Error::invalid("it is not a material library")
}

/// The file that the name of a picture counts from: for most exporters the library, and for some
/// the model.
pub(super) fn picture_base<'a>(name: &str, library: &'a Source, model: &'a Source) -> &'a Source {
    match library.referenced(name) {
        Ok(Some(_)) => library,
        _ => model,
    }
}
