//! The GEMDOS drive's settings in `hatari.cfg`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::host_name;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Config {
    is_used: bool,
    folder: PathBuf,
    pub(crate) converts_names: bool,
}

impl Config {
    /// The system's settings, then the user's over them, from where Hatari looks.
    pub(crate) fn load() -> Self {
        let home = std::env::home_dir().unwrap_or_default();
        let folders = [
            ".config/hatari",
            ".hatari",
            "Library/Application Support/Hatari",
            "AppData/Local/Hatari",
        ];
        let own = folders.iter().map(|folder| home.join(folder)).find(|folder| folder.is_dir());
        let mut config = Self::default();
        for folder in [Path::new("/etc")].into_iter().chain(own.as_deref()) {
            config.apply(&fs::read(folder.join("hatari.cfg")).unwrap_or_default());
        }
        config
    }

    fn apply(&mut self, file: &[u8]) {
        let lines = file.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        let section = lines.skip_while(|line| *line != b"[HardDisk]").skip(1);
        for line in section.take_while(|line| !line.starts_with(b"[")) {
            let mut halves = line.splitn(2, |&byte| byte == b'=').map(<[u8]>::trim_ascii);
            let (Some(key), Some(value)) = (halves.next(), halves.next()) else { continue };
            match key {
                b"bUseHardDiskDirectory" => self.is_used = value.eq_ignore_ascii_case(b"TRUE"),
                b"bFilenameConversion" => self.converts_names = value.eq_ignore_ascii_case(b"TRUE"),
                b"szHardDiskDirectory" => self.folder = host_name(value).into(),
                _ => {}
            }
        }
    }

    /// The shared folder, if one is turned on.
    pub(crate) fn folder(&self) -> Option<&Path> {
        Some(&*self.folder).filter(|folder| self.is_used && !folder.as_os_str().is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_hard_disk_section_counts_and_a_later_file_wins() {
        let mut config = Config::default();
        config.apply(b"[HardDisk]\r\nszHardDiskDirectory = /st/my = drive\r\n[ROM]\r\nbUseHardDiskDirectory = TRUE");
        assert_eq!(config.folder(), None);
        config.apply(b"[HardDisk]\nbUseHardDiskDirectory = TRUE\n");
        assert_eq!(config.folder(), Some(Path::new("/st/my = drive")));
    }
}
