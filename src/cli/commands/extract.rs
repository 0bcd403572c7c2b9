//! `sceneferry extract`

use std::ffi::OsString;
use std::path::PathBuf;

use sceneferry::hostfs::SharedFolder;
use sceneferry::transfer::Delivery;
use sceneferry::{Format, Result, Warnings, transfer};

use super::delivery;
use crate::advice::for_shell;
use crate::args::{ConversionArgs, FolderArgs, FromArg, ImagePath};
use crate::console::Console;
use crate::{effect, values};

/// Take a scene out of an emulator's shared folder, or off a floppy
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry extract TEAPOT.EBS back.glb --hatari st-drive\n  sceneferry extract teapot.Model back.obj --rpcemu hostfs"
)]
pub struct Extract {
    /// Its name on the emulated machine, in any letter case, with any folders before it
    name: OsString,
    /// Where to write; without --to, its extension gives the format
    out: PathBuf,
    #[command(flatten)]
    folder: FolderArgs,
    /// Copy the file unchanged, whatever it holds
    #[arg(long, conflicts_with_all = ConversionArgs::IDS)]
    raw: bool,
    #[command(flatten)]
    from: FromArg,
    #[command(flatten)]
    conversion: ConversionArgs,
}

impl Extract {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let name = values::guest_text(&self.name);
        self.folder.work_on(
            &name,
            |path| self.corrected(path),
            |folder| delivery::report(console, |warnings| self.extract(folder, &name, warnings)),
        )
    }

    fn extract(
        &self,
        folder: &SharedFolder,
        name: &str,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        if self.raw {
            let request = self.conversion.request(None);
            return transfer::extract_raw(folder, name, &self.out, &request, warnings);
        }
        let request = self.conversion.request_for(self.from.from, &self.out);
        let found = folder.find(name).or_else(|_| folder.find(&format!("{name}.EBS")));
        let input = found.map(|found| found.host).unwrap_or_default();
        let to = request.to.or(Format::of_path(&self.out));
        effect::check(&request.options, &[input], request.from, to);
        transfer::extract(folder, name, &self.out, &request, warnings)
    }

    fn corrected(&self, ImagePath { image, inside }: &ImagePath) -> String {
        let name = inside.as_deref().unwrap_or("NAME");
        let out = for_shell(&self.out);
        let raw = if self.raw { " --raw" } else { "" };
        let mut advice = format!("`sceneferry extract {name} {out} --disk {image}{raw}`");
        if inside.is_none() {
            advice += &format!("; `sceneferry ls --disk {image}` shows the names");
        }
        advice
    }
}
