//! What to try about an error or a warning, as a value that each front end words in its own way.

use std::fmt;
use std::path::PathBuf;

/// Something that the user can do. Its `Display` form names no option and no command.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remedy {
    /// Let this many files be replaced or removed, with [`Request::force`](crate::transfer::Request::force).
    Replace(usize),
    /// Eject the floppy, and say so with [`Request::force`](crate::transfer::Request::force).
    Eject {
        /// How many files that would also replace or remove.
        replaces: usize,
    },
    /// Add these to [`Options::allowed_folders`](crate::Options::allowed_folders).
    AllowFolders(Vec<PathBuf>),
    /// Ask for [`Resize::Fit`](crate::formats::Resize::Fit) with this size.
    Fit(u32),
    /// Ask for a smaller size or scale.
    Shrink,
    /// Ask for a scale of 1.
    KeepSize,
    /// Set [`Options::faces`](crate::Options::faces): to this number, if one is known to do.
    Simplify(Option<usize>),
    /// Raise [`Options::faces`](crate::Options::faces).
    MoreFaces,
    /// Set [`Options::colours`](crate::Options::colours) to this.
    Colours(usize),
    /// Take one part, with [`Options::object`](crate::Options::object).
    TakeOnePart,
    /// Set [`Options::object`](crate::Options::object) to one of these names, or leave it unset.
    NameObject(Vec<String>),
    /// Set [`Options::pose`](crate::Options::pose), perhaps to the clip of this name.
    ChoosePose(String),
    /// Give [`Options::pose`](crate::Options::pose) one of these clips, or leave it unset.
    NameClip(Vec<String>),
    /// Set [`Options::texture`](crate::Options::texture) to this picture.
    GivePicture(PathBuf),
    /// Leave [`Options::texture`](crate::Options::texture) unset.
    LeaveOutPicture,
    /// Say which shape this built-in object is, in [`Options::shapes`](crate::Options::shapes).
    NameShape(u16),
    /// Choose with [`Options::detail`](crate::Options::detail).
    ChooseDetail,
    /// Leave [`Options::like`](crate::Options::like), the template, unset.
    LeaveOutTemplate,
    /// Set [`Options::ascii`](crate::Options::ascii).
    WriteText,
    /// Name the input's format: this one, if it is known which.
    ReadAs(Option<&'static str>),
    /// Write one of the formats of these names.
    WriteAs(Vec<&'static str>),
    /// Give the guest address: this one, if it is known.
    GiveBase(Option<u32>),
    /// Give no guest address.
    LeaveOutBase,
    /// Choose the guest's name, with [`Injector::named`](crate::transfer::Injector::named).
    ChooseName,
    /// Carry the file unread, with [`Injector::raw`](crate::transfer::Injector::raw) or
    /// [`extract_raw`](crate::transfer::extract_raw).
    CarryRaw,
    /// Name a folder that Hatari shares: [`SharedFolder::hatari`](hostfs::SharedFolder::hatari).
    UseHatariFolder,
    /// Name a folder that RISC OS sees: [`SharedFolder::rpcemu`](hostfs::SharedFolder::rpcemu).
    UseRiscOsFolder,
    /// Open it as an image or an archive: [`SharedFolder::disk`](hostfs::SharedFolder::disk).
    UseDisk,
    /// Take the floppy image out of its archive, and open that as the disk.
    UnpackFloppy,
    /// Set [`Request::changes_boot`](crate::transfer::Request::changes_boot).
    ChangeBoot,
    /// Set [`Settings::hatari`](crate::emulator::Settings::hatari).
    NameEmulator,
    /// Set [`Settings::tos`](crate::emulator::Settings::tos).
    NameRom,
    /// Leave [`Settings::tos`](crate::emulator::Settings::tos) unset.
    LeaveOutRom,
    /// Read it again, with [`Memory::always_resuming`](crate::memory::Memory::always_resuming).
    Resume,
    /// Allow more time.
    WaitLonger,
    /// Put a missing file beside the one that names it.
    PutBeside,
    /// Open a file in the folder, such as this one.
    OpenFile(PathBuf),
    /// Make glTF of the file with another program.
    Convert {
        /// The program.
        converter: Converter,
        /// The file, or a name with the extension that the program needs.
        file: PathBuf,
        /// Whether it must first be taken out of an archive.
        is_packed: bool,
    },
    /// Do another job.
    Do(Task),
    /// Something to do outside sceneferry, in words that suit every front end.
    Other(String),
}

/// A program that reads formats which sceneferry does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Converter {
    /// The Open Asset Import Library's command.
    Assimp,
    /// Blender, for its own files.
    Blender,
    /// Blender's importer of USD.
    BlenderUsd,
}

/// A job that sceneferry can do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Task {
    /// Summarise the scene.
    Summarise,
    /// Explain the file's bytes.
    Explain,
    /// Verify the scenes at this path.
    Verify(PathBuf),
    /// List this floppy image or archive, or else the shared folder.
    List(Option<PathBuf>),
    /// Take the file out of the shared folder, the floppy image or the archive.
    Extract,
    /// Put the scene into this floppy image or archive.
    Inject(PathBuf),
    /// Find TopModel's scene in a machine's memory.
    Dump,
    /// Read an Atari's cookie jar.
    ReadCookies,
    /// Install the guest's programs.
    InstallHelpers,
}

impl From<&str> for Remedy {
    fn from(words: &str) -> Self {
        Self::Other(words.to_owned())
    }
}

impl From<String> for Remedy {
    fn from(words: String) -> Self {
        Self::Other(words)
    }
}

impl From<Task> for Remedy {
    fn from(task: Task) -> Self {
        Self::Do(task)
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Replace(1) => f.write_str("allow it to be replaced or removed"),
            Self::Replace(_) => f.write_str("allow them all to be replaced or removed"),
            Self::Eject { .. } => f.write_str("eject the disk, and say that it has been ejected"),
            Self::AllowFolders(folders) => {
                let folders: Vec<_> = folders.iter().map(|path| path.to_string_lossy()).collect();
                write!(f, "if you trust the scene, let it read from {}", folders.join(" and "))
            }
            Self::Fit(size) => write!(f, "fit the model to {size} units"),
            Self::Shrink => f.write_str("ask for a smaller size"),
            Self::KeepSize => f.write_str("ask for a scale of 1 to keep its size"),
            Self::Simplify(None) => f.write_str("simplify it"),
            Self::Simplify(Some(faces)) => write!(f, "simplify it to {faces} faces"),
            Self::MoreFaces => f.write_str("allow more faces for more detail"),
            Self::Colours(colours) => write!(f, "reduce it to {colours} colours"),
            Self::TakeOnePart => f.write_str("take one part at a time"),
            Self::NameObject(names) if names.is_empty() => f.write_str("take the whole scene"),
            Self::NameObject(_) => f.write_str("take one of the objects that its summary lists"),
            Self::ChoosePose(clip) => write!(f, "choose a pose, as from the clip '{clip}'"),
            Self::NameClip(names) if names.is_empty() => f.write_str("ask for no pose"),
            Self::NameClip(names) => write!(f, "choose one of the clips {}", names.join(", ")),
            Self::GivePicture(_) => f.write_str("if that is its picture, give it to the model"),
            Self::LeaveOutPicture => f.write_str("give it no picture"),
            Self::NameShape(number) => write!(f, "if you know it, say which shape {number} is"),
            Self::ChooseDetail => f.write_str("choose the level of detail"),
            Self::LeaveOutTemplate => f.write_str("use no template"),
            Self::WriteText => f.write_str("write it as text"),
            Self::ReadAs(None) => f.write_str("if you know its format, name that"),
            Self::ReadAs(Some(name)) => write!(f, "read it as {name}"),
            Self::WriteAs(names) => write!(f, "write it as {}", names.join(" or ")),
            Self::GiveBase(None) => f.write_str("give its address"),
            Self::GiveBase(Some(address)) => write!(f, "give its address as &{address:X}"),
            Self::LeaveOutBase => f.write_str("give no address"),
            Self::ChooseName => f.write_str("give it another name"),
            Self::CarryRaw => f.write_str("carry the file unread"),
            Self::UseHatariFolder => f.write_str("name a folder that Hatari shares"),
            Self::UseRiscOsFolder => f.write_str("name a folder that RISC OS sees"),
            Self::UseDisk => f.write_str("open it as a disk"),
            Self::UnpackFloppy => f.write_str("unpack the floppy, and open that as the disk"),
            Self::ChangeBoot => f.write_str("allow a change to how the disk starts"),
            Self::NameEmulator => f.write_str("say where it is"),
            Self::NameRom => f.write_str("name one; the free EmuTOS will do"),
            Self::LeaveOutRom => f.write_str("name no ROM, since only the Falcon needs one"),
            Self::Resume => f.write_str("read it again, and ask for it to be resumed"),
            Self::WaitLonger => f.write_str("allow more time"),
            Self::PutBeside => f.write_str("if you have it, put it beside the scene"),
            Self::OpenFile(file) => write!(f, "open a file in it, such as {}", file.display()),
            Self::Convert { converter: Converter::Assimp, .. } => {
                f.write_str("convert it to glTF first, with assimp or Blender")
            }
            Self::Convert { .. } => f.write_str("convert it to glTF first, with Blender"),
            Self::Do(task) => f.write_str(match task {
                Task::Summarise => "ask for its summary",
                Task::Explain => "have its bytes explained",
                Task::Verify(_) => "verify it",
                Task::List(_) => "list the files there",
                Task::Extract => "extract it",
                Task::Inject(_) => "inject it there",
                Task::Dump => "look for TopModel's scene in the machine's memory",
                Task::ReadCookies => "read its cookie jar",
                Task::InstallHelpers => "install the guest's programs, and use those",
            }),
            Self::Other(words) => f.write_str(words),
        }
    }
}

/// Writes `problem`, and then the `remedies` as alternatives.
pub(crate) fn write_with(
    f: &mut fmt::Formatter<'_>,
    problem: &str,
    remedies: &[Remedy],
) -> fmt::Result {
    f.write_str(problem)?;
    for (number, remedy) in remedies.iter().enumerate() {
        write!(f, "{}{remedy}", if number == 0 { "; " } else { ", or " })?;
    }
    Ok(())
}
