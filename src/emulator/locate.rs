//! Finding Hatari's program.

use std::env;
use std::fs;
use std::path::{self, Path, PathBuf};

use crate::{Error, ErrorKind, Result};

const IN_BUNDLE: &str = "Contents/MacOS/Hatari";

/// The absolute path of the program that the user has `chosen`, or of the one that is installed.
pub(super) fn hatari(chosen: Option<&Path>) -> Result<PathBuf> {
    let candidates = match chosen {
        Some(chosen) => meanings_of(chosen),
        None => [on_path(Path::new("hatari")), usual_places()].concat(),
    };
    if let Some(found) = candidates.iter().find(|candidate| candidate.is_file()) {
        // Hatari is started in a folder of its own.
        return path::absolute(found).map_err(|cause| Error::io("find it", found, cause));
    }
    Err(match chosen {
        Some(chosen) => Error::new(ErrorKind::Io, "Hatari is not there").in_file(chosen),
        None => Error::new(ErrorKind::Io, "Hatari, the Atari emulator, was not found")
            .hint(format!("{}, or say where it is with --emulator", how_to_install())),
    })
}

/// A user may name the program, its folder, its macOS bundle, or a command on the path.
fn meanings_of(chosen: &Path) -> Vec<PathBuf> {
    let mut meanings =
        vec![chosen.to_owned(), program_in(chosen, Path::new("hatari")), chosen.join(IN_BUNDLE)];
    if chosen.components().count() == 1 {
        meanings.extend(on_path(chosen));
    }
    meanings
}

fn program_in(folder: &Path, name: &Path) -> PathBuf {
    let path = folder.join(name);
    if name.extension().is_some() { path } else { path.with_extension(env::consts::EXE_EXTENSION) }
}

fn on_path(name: &Path) -> Vec<PathBuf> {
    let folders = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&folders)
        .filter(|folder| folder.is_absolute())
        .map(|folder| program_in(&folder, name))
        .collect()
}

/// On Windows and macOS, Hatari comes as an archive that its users unpack where they like.
fn usual_places() -> Vec<PathBuf> {
    let mut parents = Vec::new();
    let mut places = Vec::new();
    if cfg!(windows) {
        for variable in ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA", "USERPROFILE"] {
            if let Some(folder) = env::var_os(variable) {
                parents.push(PathBuf::from(folder));
            }
        }
    } else if cfg!(target_os = "macos") {
        parents.push(PathBuf::from("/Applications"));
        if let Some(home) = env::home_dir() {
            parents.push(home.join("Applications"));
        }
        for folder in ["/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin"] {
            places.push(Path::new(folder).join("hatari"));
        }
    }
    for parent in parents {
        places.extend(unpacked_in(&parent));
    }
    places
}

/// Where the program would be in each folder of `parent` that is named for Hatari, the latest
/// version first.
fn unpacked_in(parent: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(parent) else { return Vec::new() };
    let mut folders = Vec::new();
    for entry in entries.flatten() {
        if entry.file_name().to_string_lossy().to_lowercase().starts_with("hatari") {
            folders.push(entry.path());
        }
    }
    folders.sort();
    let mut places = Vec::new();
    for folder in folders.iter().rev() {
        places.push(program_in(folder, Path::new("hatari")));
        places.push(folder.join(IN_BUNDLE));
        places.push(folder.join("Hatari.app").join(IN_BUNDLE));
    }
    places
}

fn how_to_install() -> &'static str {
    if cfg!(windows) {
        "install it by unpacking the ZIP from https://www.hatari-emu.org into Program Files"
    } else if cfg!(target_os = "macos") {
        "install it with `brew install hatari`"
    } else {
        "install it, as with `sudo apt install hatari` or `sudo dnf install hatari`"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latest_unpacked_version_comes_first() {
        let parent = tempfile::tempdir().unwrap();
        for name in ["hatari-2.4.1_windows64", "Steem", "hatari-2.6.1_windows64"] {
            fs::create_dir(parent.path().join(name)).unwrap();
        }
        let places = unpacked_in(parent.path());
        assert!(places[0].starts_with(parent.path().join("hatari-2.6.1_windows64")));
        assert!(!places.iter().any(|place| place.starts_with(parent.path().join("Steem"))));
    }

    #[test]
    fn a_macos_bundle_stands_for_the_program_in_it() {
        let bundle = tempfile::tempdir().unwrap();
        let program = bundle.path().join(IN_BUNDLE);
        fs::create_dir_all(program.parent().unwrap()).unwrap();
        fs::write(&program, "").unwrap();
        assert_eq!(hatari(Some(bundle.path())).unwrap(), program);
    }
}
