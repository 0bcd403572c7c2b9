//! Names for a scene's companions that work where the scene is going.

use std::ffi::OsStr;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::FileName;
use crate::text::{UniqueNames, without_accents};

/// The rules that companions' names must keep for the main file to find them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    Host,
    /// Eight capitals and three.
    Atari,
    /// Ten characters in all, as on a RISC OS floppy.
    Adfs,
}

const LONGEST_ADFS_NAME: usize = 10;
/// Well within what any host allows.
const LONGEST_STEM: usize = 100;

/// The names that the files of one output have taken.
#[derive(Clone, Debug)]
pub(super) struct Names {
    pub(super) naming: Naming,
    /// How the main file's stem is treated where a companion shares it.
    pub(super) owner: Owner,
    main: FileName,
    /// The stems that were given out, by extension.
    stems: FxHashMap<String, UniqueNames>,
    /// The paths of the files that keep the names they had.
    kept: FxHashSet<Vec<String>>,
}

impl Names {
    pub(super) fn new(main: &OsStr, naming: Naming) -> Self {
        let mut names = Self {
            naming,
            owner: Owner::Scene,
            main: FileName::of(main.as_ref()),
            stems: FxHashMap::default(),
            kept: FxHashSet::default(),
        };
        names.keep(main.as_ref());
        names
    }

    /// A new name like `stem`, made only of ASCII letters, digits, `-`, `_` and one dot.
    pub(super) fn plain(&mut self, stem: &str, extension: &str) -> String {
        let (longest, extension) = match self.naming {
            Naming::Host => (LONGEST_STEM, extension),
            Naming::Atari => (8, short_extension(extension)),
            Naming::Adfs => {
                let extension = short_extension(extension);
                (LONGEST_ADFS_NAME - 1 - extension.len(), extension)
            }
        };
        let is_the_scenes = stem == FileName::text(&self.main.stem);
        let owner = if is_the_scenes { self.owner } else { Owner::Companion };
        self.claim(&plain_stem(stem, longest, owner), extension, longest)
    }

    /// The same, but spaces, dots and accents stay if every host and the guest can have them.
    pub(super) fn faithful(&mut self, stem: &str, extension: &str) -> String {
        let is_harmless = |c: char| c.is_alphanumeric() || " -_.()+".contains(c);
        let name = format!("{stem}.{extension}");
        let can_stay = self.naming == Naming::Host
            && stem.starts_with(char::is_alphanumeric)
            && stem.len() <= LONGEST_STEM
            && stem.chars().all(is_harmless)
            && hostfs::portable_name(&name) == name;
        if can_stay {
            self.claim(stem, extension, LONGEST_STEM)
        } else {
            self.plain(stem, extension)
        }
    }

    /// A name that no other file has. Stems need differ only within one extension.
    fn claim(&mut self, stem: &str, extension: &str, longest: usize) -> String {
        let stems = self.stems.entry(extension.to_lowercase()).or_default();
        let mut name = format!("{}.{extension}", stems.claim_within(stem, longest));
        if self.main.bare().eq_ignore_ascii_case(&name) {
            name = format!("{}.{extension}", stems.claim_within(stem, longest));
        }
        if self.naming == Naming::Atari {
            name.make_ascii_uppercase();
        }
        name
    }

    /// Whether every host, and the guest, can have `path` as it is.
    pub(super) fn can_keep(&self, path: &Path) -> bool {
        path.iter().all(|step| {
            let name = FileName::text(&FileName::of(step.as_ref()).bare());
            let is_too_long =
                self.naming == Naming::Adfs && name.chars().count() > LONGEST_ADFS_NAME;
            !is_too_long && hostfs::portable_name(&name) == name
        })
    }

    /// Takes `path` as it is. False if the guest would take it for one that is kept already.
    pub(super) fn keep(&mut self, path: &Path) -> bool {
        let mut key = Vec::new();
        for step in path {
            if self.naming == Naming::Atari
                && let Some(short) = hostfs::atari::listed_name(step.as_encoded_bytes(), false)
            {
                key.push(short.escape_ascii().to_string());
            } else {
                key.push(FileName::fold(step));
            }
        }
        self.kept.insert(key)
    }
}

fn short_extension(extension: &str) -> &str {
    if extension == "jpeg" { "jpg" } else { extension.get(..3).unwrap_or(extension) }
}

/// Whose name a stem is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Owner {
    Companion,
    Scene,
    /// A scene beside another whose name differs only by `_` for a space.
    SceneWithNamesake,
}

/// `stem` in ASCII letters, digits, `-` and `_`.
///
/// Two scenes in one folder must not come to share a companion. So a digest of the whole stem is
/// added where too much of it is lost.
fn plain_stem(stem: &str, longest: usize, owner: Owner) -> String {
    let mut plain = String::new();
    let mut loses_letters = false;
    for c in without_accents(stem) {
        let is_plain = c.is_ascii_alphanumeric() || c == '-';
        plain.push(if is_plain { c } else { '_' });
        loses_letters |= !c.is_ascii();
    }
    if plain.is_empty() {
        return "file".to_owned();
    }
    plain = hostfs::portable_name(&plain);
    let needs_digest = match owner {
        Owner::Companion => loses_letters,
        Owner::Scene => plain != stem.replace(' ', "_") || plain.len() > longest,
        Owner::SceneWithNamesake => true,
    };
    if needs_digest {
        let digits = if longest < 16 { 4 } else { 6 };
        let digest = format!("{:08x}", digest(stem));
        plain.truncate(longest - digits - 1);
        plain = format!("{plain}-{}", &digest[..digits]);
    }
    plain
}

/// The same on every host and in every release, as names on disk must be.
fn digest(text: &str) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    crc.sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scenes_of_different_names_get_different_stems() {
        let names = ["\u{434}\u{43e}\u{43c}", "\u{43a}\u{43e}\u{442}", "___", "a.b", "a_b"];
        for longest in [8, 100] {
            let mut stems = names.map(|name| plain_stem(name, longest, Owner::Scene)).to_vec();
            assert!(stems.iter().all(|stem| stem.len() <= longest));
            stems.sort();
            stems.dedup();
            assert_eq!(stems.len(), names.len());
        }
    }

    #[test]
    fn a_picture_keeps_a_readable_name_that_windows_can_hold() {
        let stems =
            ["ch\u{ea}ne clair", "aux", "Com1"].map(|name| plain_stem(name, 100, Owner::Companion));
        assert_eq!(stems, ["chene_clair", "aux_", "Com1_"]);
    }
}
