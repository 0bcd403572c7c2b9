//! Copying a model with its libraries and pictures. Nothing changes but the names of files, and
//! those only where the old name would no longer lead to the file.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::library::{self, Reference};
use super::model::Model;
use super::mtl;
use super::piece::Setting;
use crate::files::{FileName, Identity, Naming, Output, Source};
use crate::formats::Options;
use crate::scene::picture::Kind;
use crate::scene::picture_files;
use crate::text::{self, Encoding};
use crate::{Result, Warnings};

pub(super) fn copy(
    model: &Source,
    _: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let (text, encoding) = text::decode(model.bytes())?;
    // What a conversion would lose or mend is neither lost nor mended here.
    let parsed = Model::parse(&text, &mut Warnings::new())?;
    let mut copier = Copier {
        model,
        output,
        warnings,
        libraries: FxHashMap::default(),
        pictures: FxHashMap::default(),
    };
    let mut renamings = Vec::new();
    for (_, setting) in &parsed.settings {
        let Setting::Library(names) = setting else { continue };
        for reference in library::find(names, model, copier.warnings) {
            if let Some(new) = copier.library(&reference) {
                renamings.push(Renaming { old: reference.name, new });
            }
        }
    }
    if parsed.defines_materials {
        renamings.extend(copier.pictures_of(&mtl::parse(&text).pictures, model));
    }
    output.set_main(renamed(model, &text, &encoding, renamings)?);
    Ok(())
}

/// A file name in a text, and the name of the copy that it is to lead to.
struct Renaming<'a> {
    /// A slice of the text.
    old: &'a str,
    new: CopyName,
}

#[derive(Clone)]
struct CopyName {
    name: String,
    /// Whether it goes to a guest, which finds a file in any letter case.
    ignores_case: bool,
}

impl CopyName {
    fn is_reached_by(&self, reference: &str) -> bool {
        let leaf = reference.strip_prefix("./").unwrap_or(reference);
        leaf == self.name || self.ignores_case && leaf.eq_ignore_ascii_case(&self.name)
    }
}

/// Copies each file once, however many names lead to it. `None` marks one that was left out.
struct Copier<'a> {
    model: &'a Source,
    output: &'a mut Output,
    warnings: &'a mut Warnings,
    libraries: FxHashMap<Identity, Option<CopyName>>,
    pictures: FxHashMap<Identity, Option<CopyName>>,
}

impl Copier<'_> {
    fn library(&mut self, reference: &Reference<'_>) -> Option<CopyName> {
        let identity = reference.file.identity();
        if let Some(known) = self.libraries.get(&identity) {
            return known.clone();
        }
        let copy = match self.library_bytes(&reference.file) {
            Ok(bytes) => Some(self.add(reference.name, &["mtl"], bytes)),
            Err(why) => {
                library::warn_unusable(reference.name, &why, self.warnings);
                None
            }
        };
        self.libraries.insert(identity, copy.clone());
        copy
    }

    /// Copies the library's pictures, and returns the library as it has to be to find them.
    fn library_bytes(&mut self, file: &Source) -> Result<Vec<u8>> {
        let (text, encoding) = text::decode(file.bytes())?;
        let statements = mtl::parse(&text);
        // Its bytes are passed on, so a model must not get away with naming just any file.
        let is_called_mtl = file.name().extension.eq_ignore_ascii_case("mtl");
        let is_library = if statements.definitions.is_empty() {
            is_called_mtl && !statements.has_preamble
        } else {
            is_called_mtl || !statements.has_preamble
        };
        if !is_library {
            return Err(library::not_a_library());
        }
        let renamings = self.pictures_of(&statements.pictures, file);
        renamed(file, &text, &encoding, renamings)
    }

    fn pictures_of<'t>(&mut self, names: &[&'t str], library: &Source) -> Vec<Renaming<'t>> {
        let mut renamings = Vec::new();
        for &name in names {
            match self.picture(name, library) {
                Ok(Some(new)) => renamings.push(Renaming { old: name, new }),
                Ok(None) => {}
                Err(why) => self.warnings.warn_of_picture(name, &why),
            }
        }
        renamings
    }

    /// `None` for a file that has already been refused under another name.
    fn picture(&mut self, name: &str, library: &Source) -> Result<Option<CopyName>> {
        let file = picture_files::find(library::picture_base(name, library, self.model), name)?;
        let identity = file.identity();
        if let Some(known) = self.pictures.get(&identity) {
            return Ok(known.clone());
        }
        self.pictures.insert(identity.clone(), None);
        let texture = picture_files::texture(name, &file)?;
        let extensions = Kind::of(&texture).map_or(&["bin"][..], Kind::extensions);
        let copy = self.add(name, extensions, file.bytes().to_vec());
        self.pictures.insert(identity, Some(copy.clone()));
        Ok(Some(copy))
    }

    /// Adds a file beside the model, called as nearly like `reference` as the output allows. Its
    /// extension is one of `extensions`: the first, unless it already has another.
    fn add(&mut self, reference: &str, extensions: &[&str], bytes: Vec<u8>) -> CopyName {
        let leaf = Path::new(FileName::leaf_of(reference));
        let stem = leaf.file_stem().unwrap_or_default().to_string_lossy();
        let stated = leaf.extension().unwrap_or_default().to_string_lossy();
        let fits = extensions.iter().any(|known| known.eq_ignore_ascii_case(&stated));
        let extension = if fits { &stated } else { extensions[0] };
        let name = self.output.add_referenced_as(&stem, extension, bytes);
        CopyName { name, ignores_case: self.output.naming() != Naming::Host }
    }
}

/// The bytes of `file`, which decoded to `text`, with each name that needs it replaced.
fn renamed(
    file: &Source,
    text: &str,
    encoding: &Encoding,
    mut renamings: Vec<Renaming<'_>>,
) -> Result<Vec<u8>> {
    renamings.retain(|renaming| !renaming.new.is_reached_by(renaming.old));
    if renamings.is_empty() {
        return Ok(file.bytes().to_vec());
    }
    renamings.sort_by_key(|renaming| renaming.old.as_ptr());
    let mut new_text = String::with_capacity(text.len());
    let mut copied = 0;
    for Renaming { old, new } in renamings {
        let start = text::offset_of(text, old);
        // Should two names overlap, the first one is replaced.
        let Some(between) = text.get(copied..start) else { continue };
        new_text.push_str(between);
        new_text.push_str(&new.name);
        copied = start + old.len();
    }
    new_text.push_str(&text[copied..]);
    encoding.encode(new_text)
}
