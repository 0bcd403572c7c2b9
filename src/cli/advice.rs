//! The library's errors and warnings, with their remedies as options and commands.

use std::path::{Path, is_separator};

use sceneferry::{Converter, Error, Remedy, Task, Warnings};

/// More names than this are left for `info` to list.
const MOST_OBJECTS_LISTED: usize = 20;
const MOST_CLIPS_LISTED: usize = 100;

pub fn of_error(error: &Error) -> String {
    with_remedies(error.problem(), error.remedies())
}

pub fn of_warnings(warnings: &Warnings) -> Vec<String> {
    let worded = warnings.iter().map(|one| with_remedies(one.problem().to_owned(), one.remedies()));
    worded.collect()
}

fn with_remedies(problem: String, remedies: &[Remedy]) -> String {
    if remedies.is_empty() {
        return problem;
    }
    let remedies: Vec<String> = remedies.iter().map(of_remedy).collect();
    format!("{problem}; {}", remedies.join(", or "))
}

fn of_remedy(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Replace(1) => "pass --force to replace or remove it".into(),
        Remedy::Replace(_) => "pass --force to replace or remove them all".into(),
        Remedy::Eject { replaces } => {
            let besides = match replaces {
                0 => "",
                1 => ", which also replaces or removes that file",
                _ => ", which also replaces or removes those files",
            };
            format!("eject the disk and pass --force to say so{besides}")
        }
        Remedy::AllowFolders(folders) => {
            let mut advice = "if you trust the scene, let it in with".to_owned();
            for folder in folders {
                advice += &format!(" --allow-folder {}", for_shell(folder));
            }
            advice
        }
        Remedy::Fit(size) => format!("try --fit {size}"),
        Remedy::Shrink => "make it smaller with --fit or --scale".into(),
        Remedy::KeepSize => "--scale 1 keeps its size".into(),
        Remedy::Simplify(None) => "simplify it with --faces".into(),
        Remedy::Simplify(Some(faces)) => format!("--faces {faces} would fit"),
        Remedy::MoreFaces => "for more detail, raise --faces".into(),
        Remedy::Colours(colours) => format!("--colours {colours} would fit"),
        Remedy::TakeOnePart => "take one part at a time with --object".into(),
        Remedy::NameObject(names) => choices("--object", "objects", names, MOST_OBJECTS_LISTED),
        Remedy::NameClip(names) => choices("--pose", "clips", names, MOST_CLIPS_LISTED),
        Remedy::ChoosePose(clip) => {
            // What follows a last `@` could be taken for a time.
            let time = if clip.contains('@') { "@0" } else { "" };
            let example = word_for_shell(format!("{clip}{time}")).unwrap_or("CLIP".into());
            let gap = if clip.starts_with('-') { '=' } else { ' ' };
            format!(
                "choose a pose, as with --pose{gap}{example} (`sceneferry info` lists the clips)"
            )
        }
        Remedy::GivePicture(path) => {
            format!("if that is its picture, give --texture {}", for_shell(path))
        }
        Remedy::LeaveOutPicture => "leave out --texture".into(),
        Remedy::NameShape(number) => {
            format!("if you know it, say so as in --shape {number}=sphere")
        }
        Remedy::ChooseDetail => "--detail chooses the one that is read".into(),
        Remedy::LeaveOutTemplate => "leave out --like".into(),
        Remedy::WriteText => "--ascii keeps them apart, with names".into(),
        Remedy::ReadAs(None) => "if you know its format, name it with --from".into(),
        Remedy::ReadAs(Some(name)) => format!("use --from {name}"),
        Remedy::WriteAs(names) => match &names[..] {
            [name] => format!("use --to {name}"),
            _ => format!("use --to with one of {}", names.join(", ")),
        },
        Remedy::GiveBase(None) => "give the address with --base".into(),
        Remedy::GiveBase(Some(address)) => format!("give --base 0x{address:X}"),
        Remedy::LeaveOutBase => "leave out --base".into(),
        Remedy::ChooseName => "give it another with --name".into(),
        Remedy::CarryRaw => "`inject` and `extract` carry any file unread with --raw".into(),
        Remedy::UseHatariFolder => "name Hatari's folder with --hatari".into(),
        Remedy::UseRiscOsFolder => "name a RISC OS folder with --rpcemu".into(),
        Remedy::UseDisk => "if it is a floppy image or an archive, use --disk".into(),
        Remedy::UnpackFloppy => "unpack the floppy, and name it with --disk".into(),
        Remedy::ChangeBoot => "--auto puts it there".into(),
        Remedy::NameEmulator => "say where it is with --emulator".into(),
        Remedy::NameRom => "name one with --tos; the free EmuTOS will do".into(),
        Remedy::LeaveOutRom => "leave out --tos, since only the Falcon needs one".into(),
        Remedy::Resume => "run `sceneferry dump` again with --resume".into(),
        Remedy::WaitLonger => "give a longer --timeout".into(),
        Remedy::Do(Task::Summarise) => "`sceneferry info` describes it".into(),
        Remedy::Do(Task::Explain) => "`sceneferry explain` shows how far it reads".into(),
        Remedy::Do(Task::Verify(path)) => {
            format!("`sceneferry verify {}` finds and checks the scenes there", for_shell(path))
        }
        Remedy::Do(Task::List(None)) => "`sceneferry ls` shows what it sees".into(),
        Remedy::Do(Task::List(Some(image))) => {
            format!("`sceneferry ls --disk {}` lists its files", for_shell(image))
        }
        Remedy::Do(Task::Extract) => "`sceneferry extract` takes it out".into(),
        Remedy::Do(Task::Inject(image)) => {
            format!("use `sceneferry inject --disk {}`, with --name", for_shell(image))
        }
        Remedy::Do(Task::Dump) => "read the machine's memory with `sceneferry dump`".into(),
        Remedy::Do(Task::ReadCookies) => "read it with `sceneferry cookies`".into(),
        Remedy::Do(Task::InstallHelpers) => {
            "use the programs that `sceneferry guest` installs".into()
        }
        Remedy::OpenFile(file) => format!("name a file in it, such as {}", for_shell(file)),
        Remedy::Convert { converter, file, is_packed } => {
            let first = if *is_packed { "unpack it, and " } else { "" };
            format!("{first}{}", how_to_convert(*converter, file))
        }
        other => other.to_string(),
    }
}

/// What `option` takes: the `names` of some `things`, of which at `most` so many are listed.
fn choices(option: &str, things: &str, names: &[String], most: usize) -> String {
    if names.is_empty() {
        format!("this file names no {things}, so leave {option} out")
    } else if names.len() <= most {
        format!("{option} takes one of: {}", names.join(", "))
    } else {
        let listed = names[..most].join(", ");
        format!("{option} takes {listed}, or another that `sceneferry info` lists")
    }
}

/// The command that makes a GLB of `file`. Blender's has the names inside Python inside a shell's
/// quotes, so a name that needs quoting is replaced.
fn how_to_convert(converter: Converter, file: &Path) -> String {
    let mut from = for_shell(file);
    if from != file.to_string_lossy() || from.contains('\\') {
        from = for_shell(&Path::new("model").with_extension(file.extension().unwrap_or_default()));
    }
    let to = format!("{}.glb", from.rsplit_once('.').unwrap_or_default().0);
    let export = format!("bpy.ops.export_scene.gltf(filepath='{to}')");
    match converter {
        Converter::Assimp => format!("convert it first, as with `assimp export {from} {to}`"),
        Converter::Blender => format!(
            "export it as glTF first, as with `blender -b {from} --python-expr \"import bpy; {export}\"`"
        ),
        _ => format!(
            "convert it first, as with `blender -b --python-expr \"import bpy; \
             bpy.ops.wm.read_homefile(use_empty=True); \
             bpy.ops.wm.usd_import(filepath='{from}'); {export}\"`"
        ),
    }
}

/// `path` as one word that the host's shells take for just that. If there is none, it is `FILE`.
pub fn for_shell(path: &Path) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if text.starts_with('-') {
        text.insert_str(0, "./");
    }
    word_for_shell(text).unwrap_or("FILE".into())
}

/// The crates for this quote only for POSIX shells, or leave `&` and `%` bare for `cmd.exe`.
fn word_for_shell(text: String) -> Option<String> {
    let is_plain = |c: char| c.is_alphanumeric() || "._-+:".contains(c) || is_separator(c);
    if text.chars().all(is_plain) {
        Some(text)
    } else if !cfg!(windows) {
        Some(format!("'{}'", text.replace('\'', r"'\''")))
    } else if text.chars().all(|c| is_plain(c) || " ,'()[]&#=@~".contains(c)) {
        // `cmd.exe` and PowerShell share these quotes, but no way to escape what is in them.
        Some(format!("\"{text}\""))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_one_word_and_runs_nothing() {
        let words = ["a/b.zip", "-x", "My Duck (1).zip", "$(date).zip", "it's"];
        let expected = if cfg!(windows) {
            ["a/b.zip", "./-x", "\"My Duck (1).zip\"", "FILE", "\"it's\""]
        } else {
            ["a/b.zip", "./-x", "'My Duck (1).zip'", "'$(date).zip'", r"'it'\''s'"]
        };
        assert_eq!(words.map(|word| for_shell(word.as_ref())), expected);
    }
}
