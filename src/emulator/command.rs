//! Hatari's command line, and the folder that it runs in, which is its home and holds its drive C:.
//!
//! Hatari has no channel for commands on Windows. So all that it is to do is set up before it
//! starts, as a breakpoint of its debugger, and all that we learn comes back in files.

use std::env;
use std::path::{MAIN_SEPARATOR_STR, Path};
use std::process::{Command, Stdio};

use super::settings::{Machine, Settings};
use crate::Result;
use crate::files::Scratch;
use crate::guest::ATARI_VIEWER;

// Hatari gets these names as they are, since its debugger cannot take a path with a space in it.
pub(super) const DRIVE: &str = "drive";
const PROGRAM: &str = "drive/VIEW.PRG";
/// The viewer reports to this file on its drive, if it is there.
pub(super) const VIEWER_LOG: &str = "drive/VIEW.LOG";
/// The viewer's options.
const VIEWER_OPTIONS: &str = "drive/VIEW.INF";
/// The viewer reads the host's time here.
pub(super) const CLOCK: &str = "drive/VIEW.CLK";
/// The viewer writes the pictures of a turn here.
pub(super) const RECORDING: &str = "drive/VIEW.REC";
/// What Hatari prints.
pub(super) const HATARI_LOG: &str = "hatari.log";
pub(super) const SCREENSHOT: &str = "screen.png";

/// The viewer puts "SHOT" and "VIEW" in two registers once a picture is on the screen.
const AT_FIRST_PICTURE: &str = "b d0 = $53484f54 && d1 = $56494557 :once :trace :file shown.ini\n";

/// Booting and loading run at full speed. The picture has no borders and nothing drawn over it,
/// and no dialogue waits for an answer.
const OPTIONS: [[&str; 2]; 15] = [
    ["--memsize", "4"],
    ["--fast-boot", "on"],
    ["--fast-forward", "on"],
    // With these, the viewer can switch fast-forwarding on and off.
    ["--natfeats", "on"],
    ["--frameskips", "0"],
    ["--borders", "off"],
    ["--statusbar", "off"],
    ["--drive-led", "off"],
    ["--sound", "off"],
    ["--dsp", "none"],
    ["--mic", "off"],
    ["--mousewarp", "off"],
    ["--confirm-quit", "off"],
    ["--alert-level", "fatal"],
    ["--parse", "start.ini"],
];

/// A processor that costs the host little. `--compatible off` would save a sixth more, but then a
/// crash on the Atari can crash Hatari.
const FAST_PROCESSOR: [&str; 4] = ["--cpuclock", "32", "--cpu-exact", "off"];

/// What Hatari is started for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Window,
    Screenshot,
    Recording,
}

/// A new folder whose drive holds the viewer.
pub(super) fn folder_with_viewer() -> Result<Scratch> {
    let scratch = Scratch::new()?;
    scratch.make_folder(DRIVE)?;
    scratch.write(PROGRAM, ATARI_VIEWER)?;
    Ok(scratch)
}

/// Writes the debugger's scripts and the viewer's options into `scratch`, and returns the command that starts the viewer.
pub(super) fn prepare(
    hatari: &Path,
    scratch: &Scratch,
    settings: &Settings,
    purpose: Purpose,
) -> Result<Command> {
    let (start, options) = match purpose {
        Purpose::Window => ("", "quickload"),
        Purpose::Screenshot => (AT_FIRST_PICTURE, ""),
        Purpose::Recording => ("", "record"),
    };
    let pace = if settings.machine == Machine::Fast { "quickdraw" } else { "" };
    scratch.write(VIEWER_OPTIONS, format!("{options} {pace}"))?;
    scratch.write("start.ini", start)?;
    scratch.write("shown.ini", format!("screenshot {SCREENSHOT}\nquit 0\n"))?;

    let (machine, monitor) = match settings.machine {
        Machine::St => ("st", "rgb"),
        Machine::Ste | Machine::Fast => ("ste", "rgb"),
        Machine::Tt => ("tt", "vga"),
        Machine::Falcon => ("falcon", "rgb"),
    };
    let mut command = Command::new(hatari);
    command.current_dir(scratch.root());
    command.args(["--machine", machine, "--monitor", monitor]).args(OPTIONS.as_flattened());
    if settings.machine == Machine::Fast {
        command.args(FAST_PROCESSOR);
    }
    command.arg("--tos").arg(settings.tos.as_deref().unwrap_or(Path::new("none")));
    // The program's folder becomes drive C:.
    command.arg(PROGRAM.replace('/', MAIN_SEPARATOR_STR));

    keep_from_users_settings(&mut command, scratch);
    if purpose != Purpose::Window {
        command.env("SDL_VIDEODRIVER", "dummy");
    }
    command.env("SDL_AUDIODRIVER", "dummy");

    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(scratch.create(HATARI_LOG)?);
    Ok(command)
}

/// With another home, Hatari neither reads nor writes the user's settings, and mounts none of the
/// user's disks.
fn keep_from_users_settings(command: &mut Command, scratch: &Scratch) {
    command.env("HOME", scratch.root());
    // This makes it skip the system's hatari.cfg too.
    command.env("HATARI_TEST", "1");
    // X11 would look for its key to the display in the new home.
    if env::var_os("XAUTHORITY").is_none()
        && let Some(home) = env::home_dir()
    {
        command.env("XAUTHORITY", home.join(".Xauthority"));
    }
}
