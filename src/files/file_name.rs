//! A host file name taken apart.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use hostfs::riscos::{Suffix, split_suffix};
use unicode_normalization::UnicodeNormalization;

/// `stem.extension,suffix`, of which only the stem is always there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct FileName {
    pub(crate) stem: OsString,
    /// As spelled, without the dot; empty if there is none.
    pub(crate) extension: String,
    pub(crate) suffix: Option<Suffix>,
}

impl FileName {
    /// The last step of a path that a scene gives, in the spelling of any host.
    pub(crate) fn leaf_of(reference: &str) -> &str {
        reference.rsplit(['/', '\\', ':']).next().unwrap_or(reference)
    }

    pub(crate) fn of(path: &Path) -> Self {
        let leaf = path.file_name().unwrap_or_default();
        let (bare, suffix) = match split_suffix(leaf.as_encoded_bytes()) {
            // HostFS would read `plan,1-2.obj` as addresses, but people mean an extension.
            (bare, _) if leaf.as_encoded_bytes()[bare.len()..].contains(&b'.') => {
                (leaf.into(), None)
            }
            (bare, suffix) => (hostfs::host_name(bare), suffix),
        };
        let bare = Path::new(&bare);
        Self {
            stem: bare.file_stem().unwrap_or_default().to_owned(),
            extension: bare.extension().unwrap_or_default().to_string_lossy().into_owned(),
            suffix,
        }
    }

    /// The name without its suffix.
    pub(crate) fn bare(&self) -> OsString {
        self.with_extension(&self.extension)
    }

    pub(crate) fn with_extension(&self, extension: &str) -> OsString {
        let dot = if extension.is_empty() { "" } else { "." };
        [&*self.stem, dot.as_ref(), extension.as_ref()].into_iter().collect()
    }

    /// A host name as text. Bytes that are not UTF-8 are taken as Latin-1.
    pub(crate) fn text(name: &OsStr) -> String {
        let latin1 = || name.as_encoded_bytes().iter().copied().map(char::from).collect();
        name.to_str().map_or_else(latin1, str::to_owned)
    }

    /// What is left of a name once case, suffix and the coding of accents are set aside.
    pub(crate) fn fold(name: &OsStr) -> String {
        Self::text(&Self::of(name.as_ref()).bare()).to_lowercase().nfc().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_suffix_left_on_does_not_hide_the_extension() {
        let name = FileName::of(Path::new("old/Box.v2.EBS,ffd"));
        assert_eq!((name.stem.to_str(), &*name.extension), (Some("Box.v2"), "EBS"));
        assert_eq!(name.suffix, Some(Suffix::Filetype(0xffd)));
        assert_eq!(FileName::of(Path::new("plan,1-2.obj")).extension, "obj");
        assert_eq!(FileName::fold("CAFE\u{301}.MTL,fff".as_ref()), "caf\u{e9}.mtl");
    }
}
