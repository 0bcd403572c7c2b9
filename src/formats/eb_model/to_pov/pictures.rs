//! The pictures of image maps, bump maps and height fields.

use rustc_hash::FxHashMap;

use super::Export;
use crate::files::{Output, Source};
use crate::formats::picture;
use crate::formats::pov_text::{PovText, add_picture, quoted};

/// Copies the pictures found beside the scene to the output, each once.
pub(super) struct Pictures<'a> {
    source: &'a Source,
    output: &'a mut Output,
    /// By file name, the words that load the copy.
    copied: FxHashMap<String, Option<String>>,
}

/// The extensions of the four kinds of picture, of which POV-Ray 3.7 reads the first three.
const KINDS: [&str; 4] = ["GIF", "TGA", "IFF", "DIS"];

impl<'a> Pictures<'a> {
    pub(super) fn new(source: &'a Source, output: &'a mut Output) -> Self {
        Self { source, output, copied: FxHashMap::default() }
    }

    fn copy(&mut self, name: &str) -> Option<String> {
        let copied = self.copied.entry(name.to_owned()).or_insert_with(|| {
            let file = self.source.referenced(name).ok()?;
            Some(add_picture(self.output, &picture::texture(name, file.as_ref()).ok()?))
        });
        copied.clone()
    }
}

/// Calls `found` with the words that load the picture `stem`, of `kind` if that is known.
///
/// A missing picture would stop the render, so then POV-Ray itself is made to look for it, and to
/// take `otherwise` if it is not there.
pub(super) fn with_picture(
    pov: &mut PovText,
    export: &mut Export<'_>,
    (stem, kind): (&str, Option<u32>),
    otherwise: &str,
    found: impl FnOnce(&mut PovText, &str),
) {
    let kinds = kind.map_or(&KINDS[..2], |kind| &KINDS[kind as usize..][..1]);
    let mut names = kinds.iter().map(|kind| format!("{stem}.{kind}"));
    if let Some(words) = names.find_map(|name| export.pictures.copy(&name)) {
        return found(pov, &words);
    }
    let name = quoted(&format!("{stem}.{}", kinds[0]));
    if kinds[0] == "DIS" {
        export.doubt(pov, format!("picture {name} is left out, since POV-Ray 3.7 reads no DIS"));
        return pov.line(otherwise);
    }
    export.doubt(pov, format!("picture {name} is not copied: put it beside the POV-Ray file"));
    pov.line(format_args!("#if (file_exists({name}))"));
    found(pov, &format!("{} {name}", kinds[0].to_lowercase()));
    pov.line(format_args!("#else {otherwise} #end"));
}
