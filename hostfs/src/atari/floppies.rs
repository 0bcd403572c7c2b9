//! The floppies that Hatari starts with.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::config::Config;
use crate::Volume;

/// Hatari tries these after the name of an image that does not exist.
const EXTENSIONS: [&str; 2] = [".msa", ".st"];

/// The images in the drives of a Hatari that was started in `folder` with these `arguments`.
/// `variable` reads its environment.
pub(crate) fn at_start(
    folder: &Path,
    arguments: &[OsString],
    variable: impl Fn(&str) -> Option<OsString>,
) -> Vec<PathBuf> {
    let mut config = Config::load_for(folder, variable);
    let mut arguments = arguments.iter().peekable();
    while let Some(argument) = arguments.next() {
        let mut value = || folder.join(arguments.next().cloned().unwrap_or_default());
        match argument.to_str() {
            Some("-c" | "--configfile") => config.add(&value()),
            Some("--disk-a") => insert_in_a(&mut config, completed(value())),
            Some("--disk-b") => config.floppies[1] = completed(value()),
            // The last word may also be a program, a folder, or the value of another option.
            _ if arguments.peek().is_none() => {
                let image = completed(folder.join(argument));
                if Volume::recognises_name(&image) {
                    insert_in_a(&mut config, image);
                }
            }
            _ => {}
        }
    }
    config.floppies.iter().map(|image| folder.join(image)).collect()
}

fn completed(image: PathBuf) -> PathBuf {
    if image.exists() {
        return image;
    }
    for extension in EXTENSIONS {
        let mut longer = image.clone();
        longer.as_mut_os_string().push(extension);
        if longer.is_file() {
            return longer;
        }
    }
    image
}

fn insert_in_a(config: &mut Config, image: PathBuf) {
    if !config.leaves_drive_b
        && let Some(second) = second_of_set(&image)
        && second.is_file()
    {
        config.floppies[1] = second;
    }
    config.floppies[0] = image;
}

/// `disk_b.st` for `disk_a.st`.
fn second_of_set(image: &Path) -> Option<PathBuf> {
    let (stem, extension) = image.file_name()?.to_str()?.rsplit_once('.')?;
    let letter = if stem.ends_with('a') { 'b' } else { 'B' };
    let start = stem.strip_suffix(['a', 'A'])?;
    Some(image.with_file_name(format!("{start}{letter}.{extension}")))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn options_and_settings_fill_the_drives_in_their_order() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        fs::create_dir(folder.join(".hatari")).unwrap();
        for (name, text) in [
            (".hatari/hatari.cfg", "[Floppy]\nszDiskAFileName = usual.st\nszDiskBFileName =\n"),
            ("more.cfg", "[Floppy]\nszDiskBFileName = more.st\nbAutoInsertDiskB = FALSE\n"),
            ("set_a.msa", ""),
            ("set_b.msa", ""),
        ] {
            fs::write(folder.join(name), text).unwrap();
        }
        for (line, expected) in [
            ("", ["usual.st", ""]),
            ("--tos tos.img", ["usual.st", ""]),
            ("--disk-b x.st", ["usual.st", "x.st"]),
            ("--disk-a x.st drive/P.TOS", ["x.st", ""]),
            ("-w x.st", ["x.st", ""]),
            ("set_a", ["set_a.msa", "set_b.msa"]),
            ("-c more.cfg set_a.msa", ["set_a.msa", "more.st"]),
            ("--disk-b x.st --configfile more.cfg", ["usual.st", "more.st"]),
        ] {
            let arguments: Vec<_> = line.split_whitespace().map(OsString::from).collect();
            let images = at_start(folder, &arguments, |_| Some(folder.into()));
            assert_eq!(images, expected.map(|name| folder.join(name)), "{line}");
        }
    }
}
