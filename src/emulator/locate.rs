//! Finding Hatari's program.

use std::env;
use std::path::{self, Path, PathBuf};

use which::which;

use crate::files::{Access, Store};
use crate::{Error, ErrorKind, Remedy, Result};

const PROGRAM: &str = "hatari";
const IN_BUNDLE: &str = "Contents/MacOS/Hatari";

/// The absolute path of the program that the user has `chosen`, or of the one that is installed.
pub(super) fn hatari(chosen: Option<&Path>) -> Result<PathBuf> {
    let candidates = match chosen {
        // A user may name the program, a command on the path, its folder, or its macOS bundle.
        Some(chosen) => vec![
            Path::new(".").join(chosen),
            chosen.to_owned(),
            chosen.join(PROGRAM),
            chosen.join(IN_BUNDLE),
        ],
        None => [vec![PROGRAM.into()], usual_places()].concat(),
    };
    for candidate in candidates {
        if let Ok(found) = which(candidate) {
            // Hatari is started in a folder of its own.
            return path::absolute(&found).map_err(|cause| Error::io("find it", &found, cause));
        }
    }
    Err(match chosen {
        Some(chosen) => {
            Error::new(ErrorKind::Io, "Hatari is not there, or may not be run").in_file(chosen)
        }
        None => Error::new(ErrorKind::Io, "Hatari, the Atari emulator, was not found")
            .hints([how_to_install().into(), Remedy::NameEmulator]),
    })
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
            places.push(Path::new(folder).join(PROGRAM));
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
    let names = Store::disk(Access::Ordinary).names_in(parent).unwrap_or_default();
    let mut places = Vec::new();
    for name in names.iter().rev() {
        if !name.to_string_lossy().to_lowercase().starts_with(PROGRAM) {
            continue;
        }
        let folder = parent.join(name);
        places.push(folder.join(PROGRAM));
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
    use std::fs;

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
    #[cfg(unix)]
    fn a_macos_bundle_stands_for_the_program_in_it() {
        use std::os::unix::fs::PermissionsExt;

        let bundle = tempfile::tempdir().unwrap();
        let program = bundle.path().join(IN_BUNDLE);
        fs::create_dir_all(program.parent().unwrap()).unwrap();
        fs::write(&program, "").unwrap();
        fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
        assert_eq!(hatari(Some(bundle.path())).unwrap(), program);
    }
}
