//! `sceneferry completions` and `sceneferry man`, both made from the clap definitions.

use clap::CommandFactory;
use clap_complete::Shell;
use sceneferry::{Error, ErrorKind, Result};

use super::Cli;
use crate::console::{Console, exit_with_usage};

/// Print a shell's completion script
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry completions bash > ~/.local/share/bash-completion/completions/sceneferry"
)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

/// Print the man page
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry man | man -l -\n  sceneferry man inject > sceneferry-inject.1"
)]
pub struct Man {
    /// Print this command's own page
    #[arg(value_name = "COMMAND")]
    name: Option<String>,
}

impl Completions {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "sceneferry", &mut script);
        console.verbatim(&script);
        Ok(())
    }
}

impl Man {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let mut command = Cli::command().disable_help_subcommand(true);
        command.build();
        if let Some(name) = &self.name {
            let Some(subcommand) = command.find_subcommand(name) else {
                exit_with_usage(&format!("there is no command '{name}'"));
            };
            command = subcommand.clone();
        }
        let mut page = Vec::new();
        let rendered = clap_mangen::Man::new(command).render(&mut page);
        rendered.map_err(|cause| Error::new(ErrorKind::Io, cause.to_string()))?;
        console.verbatim(&page);
        Ok(())
    }
}
