//! The commands: a file for each, with its options and its printing.

mod catalogue;
mod convert;
mod cookies;
mod delivery;
mod diff;
mod dump;
mod explain;
mod extract;
mod guest;
mod info;
mod inject;
mod ls;
mod manual;
mod render;
mod show;
mod verify;

use clap::{Parser, Subcommand};
use sceneferry::Result;

use crate::console::Console;

/// Carries 3D scenes between today's machines and emulated Atari ST and RISC OS ones
#[derive(Debug, Parser)]
#[command(name = "sceneferry", version, max_term_width = 100, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print the result as JSON
    #[arg(long, global = true, help_heading = None)]
    pub json: bool,
}

const EXAMPLES: &str = "\
Example:
  sceneferry inject teapot.obj --hatari st-drive
  sceneferry verify st-drive/TEAPOT.EBS
  sceneferry extract TEAPOT.EBS back.glb --hatari st-drive

Exit status: 0 done; 1 the input is at fault, something differs or was refused; 2 wrong usage.";

#[derive(Debug, Subcommand)]
pub enum Command {
    Show(show::Show),
    Inject(inject::Inject),
    Extract(extract::Extract),
    Ls(ls::Ls),
    Guest(guest::Guest),
    Convert(convert::Convert),
    Verify(verify::Verify),
    Catalogue(catalogue::Catalogue),
    Info(info::Info),
    Explain(explain::Explain),
    Diff(diff::Diff),
    Render(render::Render),
    Cookies(cookies::Cookies),
    Dump(dump::Dump),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        match self {
            Self::Show(command) => command.run(console),
            Self::Inject(command) => command.run(console),
            Self::Extract(command) => command.run(console),
            Self::Ls(command) => command.run(console),
            Self::Guest(command) => command.run(console),
            Self::Convert(command) => command.run(console),
            Self::Verify(command) => command.run(console),
            Self::Catalogue(command) => command.run(console),
            Self::Info(command) => command.run(console),
            Self::Explain(command) => command.run(console),
            Self::Diff(command) => command.run(console),
            Self::Render(command) => command.run(console),
            Self::Cookies(command) => command.run(console),
            Self::Dump(command) => command.run(console),
            Self::Completions(command) => command.run(console),
            Self::Man(command) => command.run(console),
        }
    }
}
