//! The settings of the GEMDOS drive and the floppy drives in `hatari.cfg`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use encoding_rs::WINDOWS_1252;

use crate::host_name;

/// The systems whose builds of Hatari look in different places.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Host {
    Unix,
    MacOs,
    Windows,
}

impl Host {
    const THIS: Self = if cfg!(windows) {
        Self::Windows
    } else if cfg!(target_os = "macos") {
        Self::MacOs
    } else {
        Self::Unix
    };

    /// The configuration files in the order in which Hatari reads them: everyone's, then the
    /// user's. `variable` reads the environment.
    fn files(self, variable: impl Fn(&str) -> Option<OsString>) -> [PathBuf; 2] {
        let (global, own) = match self {
            Self::Unix => ("/etc", ".config/hatari"),
            Self::MacOs => (
                "/Applications/Hatari.app/Contents/Resources",
                "Library/Application Support/Hatari",
            ),
            Self::Windows => (".", "AppData/Local/Hatari"),
        };
        let mut home = variable("HOME");
        if home.is_none() && self == Self::Windows {
            let mut path = variable("HOMEDRIVE").unwrap_or_default();
            path.push(variable("HOMEPATH").unwrap_or_default());
            home = Some(path);
        }
        let user = match home.filter(|home| !home.is_empty()).map(PathBuf::from) {
            Some(home) if home.join(own).is_dir() => home.join(own),
            Some(home) => home.join(".hatari"),
            None => PathBuf::from("."),
        };
        [Path::new(global).join("hatari.cfg"), user.join("hatari.cfg")]
    }
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Config {
    is_used: bool,
    folder: PathBuf,
    /// The file that named the folder.
    pub(crate) file: PathBuf,
    pub(crate) converts_names: bool,
    /// How many letters after C the drive's is.
    letters_skipped: u8,
    /// The images in drives A and B. The path is empty for an empty drive.
    pub(super) floppies: [PathBuf; 2],
    /// Whether naming `disk_a.st` for drive A no longer puts `disk_b.st` in drive B.
    pub(super) leaves_drive_b: bool,
}

impl Config {
    pub(crate) fn load() -> Self {
        Self::load_for(Path::new(""), |name| env::var_os(name))
    }

    /// The settings of a Hatari that is started in `folder`. `variable` reads its environment.
    pub(super) fn load_for(folder: &Path, variable: impl Fn(&str) -> Option<OsString>) -> Self {
        let mut config = Self::default();
        for file in Host::THIS.files(variable) {
            config.add(&folder.join(file));
        }
        config
    }

    /// Takes what the configuration `file` sets, if there is one.
    pub(super) fn add(&mut self, file: &Path) {
        // Reading a pipe might never end.
        if file.is_file()
            && let Ok(text) = fs::read(file)
        {
            self.apply(file, &text);
        }
    }

    fn apply(&mut self, file: &Path, text: &[u8]) {
        for Setting { key, value } in section(text, "[HardDisk]") {
            match key {
                b"bUseHardDiskDirectory" => self.is_used = switch(value).unwrap_or(self.is_used),
                b"bFilenameConversion" => {
                    self.converts_names = switch(value).unwrap_or(self.converts_names)
                }
                b"nGemdosDrive" => self.letters_skipped = letters_skipped(value),
                b"szHardDiskDirectory" => {
                    (self.folder, self.file) = (decode_path(value), file.to_owned())
                }
                _ => {}
            }
        }
        for Setting { key, value } in section(text, "[Floppy]") {
            match key {
                b"szDiskAFileName" => self.floppies[0] = decode_path(value),
                b"szDiskBFileName" => self.floppies[1] = decode_path(value),
                b"bAutoInsertDiskB" => {
                    self.leaves_drive_b = switch(value).map_or(self.leaves_drive_b, |is_on| !is_on)
                }
                _ => {}
            }
        }
    }

    /// The shared folder, if one is turned on.
    pub(crate) fn folder(&self) -> Option<&Path> {
        if self.is_used && !self.folder.as_os_str().is_empty() { Some(&self.folder) } else { None }
    }

    /// The letter of a folder that is one drive.
    pub(crate) fn drive(&self) -> char {
        char::from(b'C' + self.letters_skipped)
    }
}

struct Setting<'a> {
    key: &'a [u8],
    value: &'a [u8],
}

fn section<'a>(text: &'a [u8], header: &str) -> Vec<Setting<'a>> {
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    // Hatari compares only the start of a header, so a comment may follow it.
    let lines = lines.skip_while(|line| !line.starts_with(header.as_bytes())).skip(1);
    let mut settings = Vec::new();
    for line in lines.take_while(|line| !line.starts_with(b"[")) {
        if let Some(equals) = line.iter().position(|&byte| byte == b'=') {
            let (key, value) = (line[..equals].trim_ascii(), line[equals + 1..].trim_ascii());
            settings.push(Setting { key, value });
        }
    }
    settings
}

/// As in Hatari, any other word leaves the setting as it was.
fn switch(value: &[u8]) -> Option<bool> {
    match &value.to_ascii_uppercase()[..] {
        b"TRUE" => Some(true),
        b"FALSE" => Some(false),
        _ => None,
    }
}

/// The value -1 means the first letter after those of any hard disk images. It is taken for C.
fn letters_skipped(value: &[u8]) -> u8 {
    let digits = value.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match String::from_utf8_lossy(&value[..digits]).parse() {
        Ok(count) if count <= b'Z' - b'C' => count,
        _ => 0,
    }
}

/// Hatari writes a path as the system gives it: any bytes on Unix, and on Windows the locale's
/// code page, which is taken to be the Western one.
fn decode_path(bytes: &[u8]) -> PathBuf {
    let as_written = PathBuf::from(host_name(bytes));
    if str::from_utf8(bytes).is_ok() || as_written.exists() {
        return as_written;
    }
    PathBuf::from(&*WINDOWS_1252.decode_without_bom_handling(bytes).0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &[u8]) -> Config {
        let mut config = Config::default();
        config.apply(Path::new("hatari.cfg"), text);
        config
    }

    #[test]
    fn only_the_hard_disk_section_counts_and_a_later_file_wins() {
        let mut config = parse(
            b"[HardDisk]\r\nszHardDiskDirectory = /st/my = drive\r\n[ROM]\r\nbUseHardDiskDirectory = TRUE",
        );
        assert_eq!(config.folder(), None);
        config.apply(Path::new("own.cfg"), b"[HardDisk] # note\nbUseHardDiskDirectory = TRUE\n");
        assert_eq!(config.folder(), Some(Path::new("/st/my = drive")));
    }

    #[test]
    fn the_drive_letter_follows_the_setting() {
        for (value, letter) in [("0", 'C'), ("2", 'E'), ("3 # F", 'F'), ("-1", 'C'), ("99", 'C')] {
            assert_eq!(
                parse(format!("[HardDisk]\nnGemdosDrive = {value}").as_bytes()).drive(),
                letter
            );
        }
    }

    #[test]
    fn a_path_in_windows_1252_is_decoded() {
        let config = parse(b"[HardDisk]\nszHardDiskDirectory = C:\\J\xf6rg\x92s");
        assert_eq!(config.folder, Path::new("C:\\J\u{f6}rg\u{2019}s"));
    }

    #[test]
    fn each_host_looks_in_its_own_folder_and_then_in_the_old_one() {
        let scratch = tempfile::tempdir().unwrap();
        let home = scratch.path();
        let folders = [
            (Host::Unix, ".config/hatari"),
            (Host::MacOs, "Library/Application Support/Hatari"),
            (Host::Windows, "AppData/Local/Hatari"),
        ];
        let only = |known: &'static str| move |name: &str| (name == known).then(|| home.into());
        fs::create_dir(home.join(".hatari")).unwrap();
        for (host, own) in folders {
            assert_eq!(host.files(only("HOME"))[1], home.join(".hatari/hatari.cfg"));
            fs::create_dir_all(home.join(own)).unwrap();
            assert_eq!(host.files(only("HOME"))[1], home.join(own).join("hatari.cfg"));
        }
        assert_eq!(
            Host::Windows.files(only("HOMEPATH")),
            ["./hatari.cfg".into(), home.join("AppData/Local/Hatari/hatari.cfg")]
        );
        assert_eq!(
            Host::Unix.files(only("HOMEPATH")),
            ["/etc/hatari.cfg", "./hatari.cfg"].map(PathBuf::from)
        );
    }
}
