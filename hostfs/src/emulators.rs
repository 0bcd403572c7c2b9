//! Whether a running emulator has a floppy image in its drive.
//!
//! RPCEmu keeps an image open. Hatari reads it into memory and later writes all of it back, so only
//! the way in which it was started shows what it has.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::atari::floppies;
use crate::follow_links;
use crate::open_files::{has_writer, is_open_in};

/// What is known of an image.
#[derive(Debug)]
pub(crate) enum Whereabouts {
    Free,
    /// A Hatari runs, and may have been given it since it started.
    Unknown,
    /// The text says which program has it.
    InDrive(String),
}

/// A running emulator.
struct Emulator {
    id: u32,
    name: String,
    is_hatari: bool,
    arguments: Vec<OsString>,
    environment: Vec<OsString>,
    /// Its working folder, which another user's process does not show.
    folder: Option<PathBuf>,
}

pub(crate) fn whereabouts(image: &Path) -> Whereabouts {
    let emulators = running();
    for emulator in &emulators {
        let how = if is_open_in(emulator.id, image) {
            "has it open"
        } else if emulator.was_started_with(image) {
            "was started with it"
        } else {
            continue;
        };
        return Whereabouts::InDrive(format!("{} (process {}) {how}", emulator.name, emulator.id));
    }
    if has_writer(image) {
        Whereabouts::InDrive("another program has it open for writing".to_owned())
    } else if emulators.iter().any(|emulator| emulator.is_hatari) {
        Whereabouts::Unknown
    } else {
        Whereabouts::Free
    }
}

impl Emulator {
    fn was_started_with(&self, image: &Path) -> bool {
        let folder = self.folder.as_deref().unwrap_or(Path::new(""));
        let images = if self.is_hatari {
            floppies::at_start(folder, &self.arguments, |name| self.variable(name))
        } else {
            self.arguments.iter().map(|argument| folder.join(argument)).collect()
        };
        // Without its folder, a relative path says nothing.
        images.iter().any(|other| other.is_absolute() && is_same_file(other, image))
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        let value_in = |entry: &OsString| {
            let value =
                entry.as_encoded_bytes().strip_prefix(name.as_bytes())?.strip_prefix(b"=")?;
            Some(crate::host_name(value))
        };
        self.environment.iter().find_map(value_in)
    }
}

/// An image that has been deleted counts too, since Hatari would write it anew.
fn is_same_file(a: &Path, b: &Path) -> bool {
    if a.is_file() {
        return same_file::is_same_file(a, b).unwrap_or(false);
    }
    let real = |path: &Path| {
        let path = std::path::absolute(follow_links(path).ok()?).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    real(a).is_some_and(|a| Some(a) == real(b))
}

#[cfg(any(unix, windows))]
fn running() -> Vec<Emulator> {
    use sysinfo::{ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind};

    const HATARI: &str = "hatari";
    /// How the names of emulators' programs start.
    const EMULATORS: [&str; 5] = [HATARI, "steem", "rpcemu", "arculator", "arcem"];

    let Ok(mut system) = System::new() else { return Vec::new() };
    let names_only = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::All, false, names_only);
    let name_of = |process: &sysinfo::Process| process.name().to_string_lossy().into_owned();
    let mut ids = Vec::new();
    for (&id, process) in system.processes() {
        let name = name_of(process).to_lowercase();
        let has_ended = process.status() == ProcessStatus::Zombie;
        if !has_ended && EMULATORS.iter().any(|start| name.starts_with(start)) {
            ids.push(id);
        }
    }
    ids.sort();

    let always = UpdateKind::Always;
    let details = names_only.with_cmd(always).with_cwd(always).with_environ(always);
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&ids), true, details);
    let mut emulators = Vec::new();
    for process in ids.iter().filter_map(|&id| system.process(id)) {
        let name = name_of(process);
        emulators.push(Emulator {
            id: process.pid().as_u32(),
            is_hatari: name.to_lowercase().starts_with(HATARI),
            name,
            arguments: process.cmd().iter().skip(1).cloned().collect(),
            environment: process.environ().to_vec(),
            folder: process.cwd().map(Path::to_owned),
        });
    }
    emulators
}

#[cfg(not(any(unix, windows)))]
fn running() -> Vec<Emulator> {
    Vec::new()
}
