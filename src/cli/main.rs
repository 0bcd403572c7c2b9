//! The `sceneferry` command.

mod advice;
mod allocator;
mod args;
mod commands;
mod console;
mod effect;
mod progress;
mod signals;
mod source;
mod values;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;
use crate::console::Console;

fn main() -> ExitCode {
    // Windows leaves it to each program to expand `*.obj`.
    let cli =
        Cli::try_parse_from(wild::args_os()).unwrap_or_else(|error| console::exit_on_usage(&error));
    sceneferry::image::exit_if_a_mapping_is_cut();
    let mut console = Console::new(cli.json);
    if let Err(error) = cli.command.run(&mut console) {
        console.error(&error);
    }
    console.finish()
}
