//! How fast the Atari's viewer is, in emulated time. That does not depend on the host.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

const SCENEFERRY: &str = env!("CARGO_BIN_EXE_sceneferry");
const FRAMES_PER_SECOND: f64 = 50.0;
/// Long enough to load the ferry and turn it twice.
const HATARI_OPTIONS: &str = "--tos none --machine st --cpuclock 8 --memsize 1 --sound off \
                              --fast-forward on --alert-level fatal --run-vbls 1200 st/VIEW.PRG";

/// The pictures a second in which an 8 MHz ST draws a whole turn of the example ferry.
pub fn pictures_per_second() -> Result<f64, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let run = |command: &mut Command| -> Result<(), Box<dyn Error>> {
        command.current_dir(&folder).env("HOME", folder.path()).env("SDL_VIDEODRIVER", "dummy");
        let output = command.stdin(Stdio::null()).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(())
    };
    let ferry = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/ferry.obj");
    run(Command::new(SCENEFERRY).args(["inject", "--hatari", "st"]).arg(ferry))?;
    run(Command::new(SCENEFERRY).args(["guest", "--hatari", "st"]))?;
    let log_path = folder.path().join("st/VIEW.LOG");
    fs::write(&log_path, "")?;
    run(Command::new("hatari").args(HATARI_OPTIONS.split_whitespace()))?;

    // The last line is such as "turned 80 pictures in 403 frames".
    let log = fs::read_to_string(log_path)?;
    let words: Vec<_> = log.lines().last().unwrap_or_default().split(' ').collect();
    match words[..] {
        ["turned", pictures, "pictures", "in", frames, "frames"] => {
            Ok(pictures.parse::<f64>()? * FRAMES_PER_SECOND / frames.parse::<f64>()?)
        }
        _ => Err(format!("the viewer made no whole turn: {log}").into()),
    }
}
