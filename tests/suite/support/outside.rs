//! Outside programs that judge what we write.

use std::path::Path;
use std::process::Command;

use super::{Run, Scratch};

/// The status with which our 68000 test programs report success. Hatari's own time-out gives 0.
pub const GUEST_SUCCESS: i32 = 42;

impl Scratch {
    /// A program that is killed if it runs for two minutes.
    pub fn outside(&self, program: &str) -> Command {
        let mut command = self.command("timeout");
        command.args(["-s", "KILL", "120", program]);
        command
    }

    /// Runs sceneferry with the words of `line`, after those of a `wrapper` such as `prlimit`. Root
    /// is exempt from rights and limits, so it has a copy run as nobody.
    #[cfg(target_os = "linux")]
    pub fn run_without_privileges(&self, wrapper: &str, line: &str) -> Run {
        use std::os::unix::fs::{MetadataExt, PermissionsExt};

        let mut command = self.outside("setpriv");
        if !self.path("sceneferry").exists() {
            // A file that we wrote could not be run while another test's child still held it open.
            Run::of(self.command("cp").args([env!("CARGO_BIN_EXE_sceneferry"), "."])).ok();
        }
        if self.path("").metadata().unwrap().uid() == 0 {
            std::fs::set_permissions(self.path(""), PermissionsExt::from_mode(0o777)).unwrap();
            command.args(["--reuid=65534", "--regid=65534", "--clear-groups"]);
        }
        Run::of(command.args(wrapper.split_whitespace()).arg("./sceneferry").args(line.split(' ')))
    }

    /// Assembles a 68000 source, by its path in the repository, to `out`.
    pub fn assemble(&self, source: &str, out: &str) {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let mut assembler = self.outside("m68k-linux-gnu-as");
        assembler
            .args(["-m68000", "-o", "program.o", "-I"])
            .args([root.join("src/guest/atari"), root.join(source)]);
        Run::of(&mut assembler).ok();
        self.write(out, "");
        Run::of(self.outside("m68k-linux-gnu-objcopy").args([
            "-O",
            "binary",
            "-j",
            ".text",
            "program.o",
            out,
        ]))
        .ok();
    }

    /// Hatari with no ROM. The last argument is to be the program, whose folder is drive C:.
    pub fn hatari(&self) -> Command {
        let mut command = self.outside("hatari");
        command.args("--tos none --sound off --confirm-quit off --alert-level fatal".split(' '));
        command
    }

    /// Runs a TOS program to its end.
    pub fn run_in_hatari(&self, program: &str) -> Run {
        Run::of(self.hatari().args(["--fast-forward", "on", "--run-vbls", "5000", program]))
    }

    /// Runs a BBC BASIC program in Matrix Brandy.
    pub fn run_in_brandy(&self, program: impl AsRef<Path>) -> Run {
        Run::of(self.outside("brandy").arg("-quit").arg(program.as_ref()))
    }
}
