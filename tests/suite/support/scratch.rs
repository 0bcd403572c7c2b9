//! Running the real binary in a folder of its own.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// A temporary folder, which is also the working directory and home of what runs in it.
pub struct Scratch(tempfile::TempDir);

/// How a program ended.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        let path = self.path(name);
        fs::read(&path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()))
    }

    #[track_caller]
    pub fn text(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8_lossy(&self.read(name)).into_owned()
    }

    /// The names in a folder, sorted.
    pub fn list(&self, folder: impl AsRef<Path>) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        names
    }

    /// Any program, cut off from the user's settings and screen.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command.env("HOME", self.0.path()).env("TZ", "UTC");
        command.env("SDL_VIDEODRIVER", "dummy").env("SDL_AUDIODRIVER", "dummy");
        command.env_remove("SCENEFERRY_HATARI").env_remove("SCENEFERRY_RPCEMU");
        command
    }

    pub fn sceneferry(&self) -> Command {
        self.command(env!("CARGO_BIN_EXE_sceneferry"))
    }

    /// Runs sceneferry with the words of `line`.
    pub fn run(&self, line: &str) -> Run {
        self.run_with(line.split_whitespace())
    }

    pub fn run_with(&self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Run {
        Run::of(self.sceneferry().args(args))
    }
}

/// Tests spell paths with `/`, which Windows prints either way.
fn has(text: &str, words: &str) -> bool {
    text.contains(words) || cfg!(windows) && text.replace('\\', "/").contains(words)
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn of(command: &mut Command) -> Self {
        let missing =
            |cause| panic!("cannot run it ({cause}); scripts/test installs what tests need");
        command.output().unwrap_or_else(missing).into()
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "{self:#?}");
        self
    }

    /// Expects status 1, and `words` in the message.
    #[track_caller]
    pub fn fails(self, words: &str) -> Self {
        assert_eq!(self.status, Some(1), "{self:#?}");
        self.warns(words)
    }

    /// Expects `words` on standard error.
    #[track_caller]
    pub fn warns(self, words: &str) -> Self {
        assert!(has(&self.stderr, words), "no {words:?} in {self:#?}");
        self
    }

    /// Expects `words` on standard output.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(has(&self.stdout, words), "no {words:?} in {self:#?}");
        self
    }

    /// The result of a run that succeeded.
    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok().stdout).unwrap()
    }
}
