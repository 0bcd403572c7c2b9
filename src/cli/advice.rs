//! The library's errors and warnings, with their remedies as options and commands.

use sceneferry::{Error, Remedy, Task, Warnings};

use crate::shell::for_shell;

/// More names than this are left for `info` to list.
const MOST_LISTED: usize = 20;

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
        Remedy::NameObject(names) => match names.len() {
            0 => "this file names no objects, so leave --object out".into(),
            1..=MOST_LISTED => format!("--object takes one of: {}", names.join(", ")),
            _ => {
                let listed = names[..MOST_LISTED].join(", ");
                format!("--object takes {listed}, or another that `sceneferry info` lists")
            }
        },
        Remedy::NameShape(number) => {
            format!("if you know it, say so as in --shape {number}=sphere")
        }
        Remedy::ChooseDetail => "--detail chooses the one that is read".into(),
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
        Remedy::UseDisk => "if it is a floppy image or a ZIP, use --disk".into(),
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
        other => other.to_string(),
    }
}
