//! `sceneferry guest`

use sceneferry::hostfs::Guest as Machine;
use sceneferry::{Result, Warnings, transfer};

use super::delivery;
use crate::args::{FolderArgs, ForceArg};
use crate::console::Console;
use crate::effect;

const ATARI_STEPS: [&str; 3] = [
    "VIEW.PRG shows the newest scene in its folder, or one that is dropped on it; H lists its keys.",
    "EBPO.PRG installs the EBPO cookie when it is run; from AUTO, the Atari runs it at every start.",
    "SAVEJAR.TOS writes JAR.DAT, which `sceneferry cookies` reads.",
];
const RISC_OS_STEPS: [&str; 3] = [
    "Double-click SceneFerry.View to see the scenes that you have injected.",
    "Run SceneFerry.Dump while TopModel has a scene open, and give `sceneferry dump` the folder it makes.",
    "Run SceneFerry.Loader once to make LoaderLib, a BASIC library that loads an image for Gemini.",
];

/// Put our viewer and helpers for the emulated machine in its shared folder, or on a floppy
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry guest --hatari st-drive\n  sceneferry guest --disk demo.st"
)]
pub struct Guest {
    #[command(flatten)]
    folder: FolderArgs,
    #[command(flatten)]
    force: ForceArg,
    /// On a floppy that exists already, put EBPO.PRG in AUTO, so that it runs at every start
    #[arg(long, requires = "disk")]
    auto: bool,
}

impl Guest {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let folder = self.folder.open_to_write()?;
        effect::refuse_if(
            self.auto && folder.guest() == Machine::RiscOs,
            "--auto",
            "Atari floppies",
        );
        let remarks = folder.warnings();
        let mut request = self.force.request(Vec::new());
        request.changes_boot = self.auto;
        let mut warnings = Warnings::new();
        let deliveries = transfer::install_helpers(&folder, &request, &mut warnings)?;
        for remark in remarks {
            console.warn(remark);
        }
        if console.wants_json {
            console.json(
                &deliveries.iter().map(|delivery| delivery::to_json(delivery, &warnings)).collect(),
            );
            return Ok(());
        }
        console.warnings(&warnings);
        for delivery in &deliveries {
            delivery::print(console, delivery, &Warnings::new());
        }
        let steps = if folder.guest() == Machine::RiscOs { RISC_OS_STEPS } else { ATARI_STEPS };
        for step in steps {
            console.line(step);
        }
        Ok(())
    }
}
