//! `sceneferry show`

use std::env;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use sceneferry::emulator::{Machine, Settings, Viewer};
use sceneferry::transfer::{self, Delivery, Injector, Request};
use sceneferry::{Error, ErrorKind, Format, Input, Result, Warnings};
use serde_json::json;

use super::delivery;
use crate::advice;
use crate::args::{ConversionArgs, FromArg};
use crate::console::{Console, exit_with_usage};
use crate::{effect, signals, values};

const KEYS: &str = "The arrow keys turn the model, + and - zoom, W shows the wireframe, \
                    H lists all keys, and Esc quits, as does Ctrl-C here.";
const FAST: &str = "Hatari runs far faster than a real Atari. --machine st shows a stock ST at \
                    its true speed.";
const NO_DISPLAY: &str = "there seems to be no display, so Hatari may run unseen until you end \
                          it with Ctrl-C; `--screenshot OUT.png` needs no display";

/// See a scene on an emulated Atari, in Hatari; no ROM is needed
///
/// Hatari runs faster than a real Atari, unless --machine names one. Unless --faces says otherwise,
/// the scene is simplified to 2,000 triangles, to 10,000 for a screenshot, or to 500 for an ST.
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry show teapot.obj\n  sceneferry show teapot.glb --screenshot atari.png\n  sceneferry show teapot.glb --record turn.gif --view front"
)]
pub struct Show {
    /// A scene file or a TopModel image folder
    input: PathBuf,
    /// Open no window, and save the Atari's first picture
    #[arg(long, value_name = "OUT.png")]
    screenshot: Option<PathBuf>,
    /// Open no window, and save one whole turn as an animation that loops
    #[arg(long, value_name = "OUT.gif", conflicts_with = "screenshot")]
    record: Option<PathBuf>,
    /// Show the scene anew whenever it is saved
    #[arg(long, conflicts_with_all = ["screenshot", "record"])]
    watch: bool,
    /// Boot this TOS or EmuTOS ROM
    #[arg(long, value_name = "ROM")]
    tos: Option<PathBuf>,
    /// The Atari to emulate
    #[arg(long, default_value = "fast", ignore_case = true)]
    machine: Machine,
    /// Hatari's program [default: on the path, or in its usual places]
    #[arg(long, value_name = "PROGRAM")]
    emulator: Option<PathBuf>,
    /// How long to wait for the first picture
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = values::seconds)]
    timeout: Duration,
    #[command(flatten)]
    from: FromArg,
    #[command(flatten)]
    conversion: ConversionArgs,
}

/// How one injection of a watched scene went.
struct Update {
    result: Result<Delivery>,
    warnings: Warnings,
}

impl Show {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let mut request = self.conversion.request(self.from.from);
        if request.to.is_some_and(|format| format != Format::Ebs) {
            exit_with_usage("the Atari's viewer reads only ebs, so leave out --to");
        }
        effect::check(&request.options, &[&self.input], request.from, Some(Format::Ebs));
        let viewer = Viewer::new(self.settings())?;
        if let Some(out) = &self.screenshot {
            super::render::warn_if_misnamed(out, "png", console);
            request.options.faces.get_or_insert(self.machine.faces_for_screenshot());
            self.save(Viewer::screenshot, &viewer, request, out, console)
        } else if let Some(out) = &self.record {
            super::render::warn_if_misnamed(out, "gif", console);
            self.save(Viewer::record, &viewer, request, out, console)
        } else {
            self.show_in_window(&viewer, request, console)
        }
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.hatari.clone_from(&self.emulator);
        settings.tos.clone_from(&self.tos);
        settings.machine = self.machine;
        settings.timeout = self.timeout;
        // Hatari must be ended and its drive removed.
        signals::catch_from_now_on(&settings.interrupted);
        settings
    }

    fn save(
        &self,
        take_picture: fn(&Viewer) -> Result<Vec<u8>>,
        viewer: &Viewer,
        mut request: Request,
        out: &Path,
        console: &mut Console,
    ) -> Result<()> {
        delivery::report(console, |warnings| {
            viewer.injector(request.clone())?.inject(&self.input, warnings)?;
            let picture = take_picture(viewer)?;
            if out.exists() {
                request.protected = self.files_read(&request)?;
            }
            transfer::save_bytes(picture, out, &request, warnings)
        })
    }

    /// The ROM, and the input with its pictures and other companions.
    fn files_read(&self, request: &Request) -> Result<Vec<PathBuf>> {
        let input = Input::open_as(&self.input, request.from)?;
        input.scene(&request.options, &mut Warnings::new())?;
        let mut files = input.files();
        if let Some(rom) = &self.tos {
            files.push(rom.clone());
        }
        Ok(files)
    }

    fn show_in_window(
        &self,
        viewer: &Viewer,
        request: Request,
        console: &mut Console,
    ) -> Result<()> {
        let updates = self.inject_in_background(viewer.injector(request)?)?;
        let Ok(first) = updates.recv() else { return Ok(()) };
        console.warnings(&first.warnings);
        first.result?;
        // This is no error, since on a bare Linux console Hatari can take the whole screen.
        if lacks_display() {
            console.warn(NO_DISPLAY);
        }

        let mut window = viewer.open_window()?;
        console.progress.stop();
        self.announce("showing", &first.warnings, console);
        if !lacks_display() {
            console.note(KEYS);
        }
        if self.machine == Machine::Fast {
            console.note(FAST);
        }
        loop {
            let mut warnings = Warnings::new();
            if !window.stays_open(&mut warnings)? {
                return Ok(());
            }
            console.warnings(&warnings);
            for update in updates.try_iter() {
                console.warnings(&update.warnings);
                match update.result {
                    Ok(_) => self.announce("updated", &update.warnings, console),
                    // The Atari keeps the last good copy, and the next save may mend it.
                    Err(error) => console.warn(advice::of_error(&error)),
                }
            }
        }
    }

    /// Injects the input once, or with `--watch` after each save. The thread ends with the process.
    fn inject_in_background(&self, mut injector: Injector) -> Result<mpsc::Receiver<Update>> {
        let (sender, updates) = mpsc::channel();
        if !self.watch {
            let mut warnings = Warnings::new();
            let result = injector.inject(&self.input, &mut warnings);
            let _ = sender.send(Update { result, warnings });
            return Ok(updates);
        }
        let inputs = [self.input.clone()];
        let watcher = thread::Builder::new().spawn(move || {
            injector.watch(&inputs, |_, result, warnings| {
                match sender.send(Update { result, warnings }) {
                    Ok(()) => ControlFlow::Continue(()),
                    Err(_) => ControlFlow::Break(()),
                }
            });
        });
        match watcher {
            Ok(_) => Ok(updates),
            Err(cause) => {
                Err(Error::new(ErrorKind::Io, format!("cannot start a thread to watch: {cause}")))
            }
        }
    }

    fn announce(&self, event: &str, warnings: &Warnings, console: &mut Console) {
        if console.wants_json {
            let input = self.input.to_string_lossy();
            let report =
                json!({"event": event, "input": input, "warnings": advice::of_warnings(warnings)});
            console.json_text(&format!("{report}\n"));
        } else {
            console.line(format_args!("{event} {}", self.input.display()));
        }
        console.flush();
    }
}

/// Without a display, Hatari may run unseen instead of failing.
fn lacks_display() -> bool {
    let is_unset = |name| env::var_os(name).is_none_or(|value| value.is_empty());
    cfg!(target_os = "linux")
        && ["DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"].iter().all(is_unset)
}
