//! `sceneferry inject`

use std::ops::ControlFlow;
use std::path::PathBuf;

use sceneferry::hostfs::{Guest, SharedFolder};
use sceneferry::transfer::{self, Delivery, Injector, Request};
use sceneferry::{Format, Result, Warnings};

use super::delivery;
use crate::args::{ConversionArgs, FolderArgs, FromArg};
use crate::console::{Console, exit_with_usage};
use crate::effect;

/// Put scenes into an emulator's shared folder or onto a floppy, for EB_MODEL or TopModel
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry inject teapot.obj --hatari st-drive\n  sceneferry inject teapot.glb --rpcemu hostfs --name models.pot --watch\n  sceneferry inject teapot.zip --disk demo.st --faces 500\n  sceneferry inject car.glb ship.obj --disk demo.st --boot"
)]
pub struct Inject {
    /// Scene files or TopModel image folders
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    folder: FolderArgs,
    /// Its name on the emulated machine, without extension, with any folders before it
    #[arg(long)]
    name: Option<String>,
    /// Copy the files unchanged, whatever they hold
    #[arg(long, conflicts_with_all = ConversionArgs::IDS)]
    raw: bool,
    /// Keep running, and inject again whenever an input is saved
    #[arg(long)]
    watch: bool,
    /// Make the floppy start by itself and show each scene turning, fitted to a stock machine
    #[arg(long, requires = "disk")]
    #[arg(conflicts_with_all = ["hatari", "rpcemu", "name", "raw", "watch", "to", "like"])]
    boot: bool,
    #[command(flatten)]
    from: FromArg,
    #[command(flatten)]
    conversion: ConversionArgs,
}

/// What is to be said of the shared folder, such as that it had to be made.
struct Remarks {
    folder: PathBuf,
    texts: Vec<String>,
}

impl Remarks {
    /// Says it once, as soon as the folder is there.
    fn print(&mut self, console: &mut Console) {
        if self.folder.exists() {
            for text in self.texts.drain(..) {
                console.warn(text);
            }
        }
    }
}

impl Inject {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let folder = self.folder.open_to_write()?;
        let guest = folder.guest();
        let mut remarks = Remarks { folder: folder.root().to_owned(), texts: folder.warnings() };
        let mut request = self.conversion.request(self.from.from);
        let native = if guest == Guest::RiscOs { Format::TopModel } else { Format::Ebs };
        effect::check(&request.options, &self.inputs, request.from, request.to.or(Some(native)));
        request.protected.extend_from_slice(&self.inputs);
        if self.boot {
            return self.make_bootable(&folder, &request, console);
        }
        let mut injector = Injector::new(folder, request);
        if let Some(name) = &self.name {
            if self.inputs.len() > 1 {
                exit_with_usage("--name is for one input at a time");
            }
            injector = injector.named(name);
        }
        if self.raw {
            injector = injector.raw();
        }
        if self.watch {
            self.watch(&mut injector, guest, &mut remarks, console);
        } else {
            self.once(&mut injector, guest, &mut remarks, console);
        }
        Ok(())
    }

    fn make_bootable(
        &self,
        disk: &SharedFolder,
        request: &Request,
        console: &mut Console,
    ) -> Result<()> {
        let mut warnings = Warnings::new();
        let result = transfer::inject_to_boot(disk, &self.inputs, request, &mut warnings);
        let delivery = result.inspect_err(|_| console.warnings(&warnings))?;
        if console.wants_json {
            console.json(&vec![delivery::to_json(&delivery, &warnings)].into());
            return Ok(());
        }
        delivery::print(console, &delivery, &warnings);
        console.line(match disk.guest() {
            Guest::RiscOs => "Put it in drive 0 and press Shift-Break, or double-click its !Boot.",
            _ => "Put it in drive A: and start the Atari.",
        });
        Ok(())
    }

    fn once(
        &self,
        injector: &mut Injector,
        guest: Guest,
        remarks: &mut Remarks,
        console: &mut Console,
    ) {
        let mut reports = Vec::new();
        console.progress.expect(self.inputs.len());
        for input in &self.inputs {
            let mut warnings = Warnings::new();
            let result = injector.inject(input, &mut warnings);
            remarks.print(console);
            match result {
                Ok(delivery) if console.wants_json => {
                    reports.push(delivery::to_json(&delivery, &warnings))
                }
                Ok(delivery) => {
                    delivery::print(console, &delivery, &warnings);
                    print_next_steps(console, &delivery, guest);
                }
                Err(error) => {
                    console.warnings(&warnings);
                    console.error(&error);
                }
            }
            console.progress.step();
        }
        if console.wants_json {
            console.json(&reports.into());
        }
    }

    fn watch(
        &self,
        injector: &mut Injector,
        guest: Guest,
        remarks: &mut Remarks,
        console: &mut Console,
    ) {
        console.progress.stop();
        console.note("watching for changes; Ctrl-C ends it");
        // What to do in the guest is said once for each input, not after every save.
        let mut next_steps_owed = self.inputs.len();
        injector.watch(&self.inputs, |_, result, warnings| {
            remarks.print(console);
            match result {
                Ok(delivery) if console.wants_json => {
                    console.json_text(&format!("{}\n", delivery::to_json(&delivery, &warnings)));
                }
                Ok(delivery) => {
                    delivery::print(console, &delivery, &warnings);
                    if next_steps_owed > 0 {
                        print_next_steps(console, &delivery, guest);
                        next_steps_owed -= 1;
                    }
                }
                Err(error) => {
                    console.warnings(&warnings);
                    console.error(&error);
                }
            }
            console.flush();
            ControlFlow::Continue(())
        });
    }
}

/// Where the guest finds it, what to do there, and the other way in.
fn print_next_steps(console: &mut Console, delivery: &Delivery, guest: Guest) {
    let path = delivery.guest_path.as_deref().unwrap_or_default();
    let lines: &[String] = match (delivery.format, guest) {
        (Some(Format::Ebs), Guest::Atari { .. }) => &[
            format!("In EB_MODEL, choose Load Scene and open {path}"),
            "If it refuses the file, inject again with --like and a scene that it saved,"
                .to_owned(),
            "or with --to 3d2 or --to bdy, which it imports.".to_owned(),
        ],
        (Some(Format::Cad3d | Format::Bdy), Guest::Atari { .. }) => {
            &[format!("In EB_MODEL, choose Import and open {path}")]
        }
        (Some(Format::TopModel), _) => &[
            format!("In RISC OS, open {path} (again, if it is open) and drag Model onto TopModel."),
            "If TopModel refuses the file, try TMViewer, its makers' free viewer.".to_owned(),
        ],
        (Some(Format::Vrml), Guest::RiscOs) => &[format!("In RISC OS, drag {path} onto TopModel.")],
        _ => &[format!("The emulated machine sees it as {path}")],
    };
    for line in lines {
        console.line(line);
    }
    match (delivery.format, guest) {
        (Some(Format::Ebs), Guest::Atari { .. }) => {
            offer_viewer(console, "EB_MODEL", delivery);
        }
        (Some(Format::TopModel), _) => {
            offer_viewer(console, "TopModel", delivery);
        }
        _ => {}
    }
}

/// Past some number of faces, whether the viewer takes a scene depends on the guest's memory.
fn offer_viewer(console: &mut Console, program: &str, delivery: &Delivery) {
    let Some(safe_faces) = delivery.format.and_then(transfer::most_faces_to_view) else { return };
    console
        .line(format_args!("To see it without {program}, `sceneferry guest` installs a viewer."));
    match delivery.triangles {
        Some(triangles) if triangles <= safe_faces => {}
        Some(triangles) => console.line(format_args!(
            "For that, inject it with --faces {safe_faces}: {triangles} triangles may be too many."
        )),
        None => console.line(format_args!(
            "If that finds the scene too large, inject it with --faces {safe_faces}."
        )),
    }
}
