//! `sceneferry diff`

use std::path::PathBuf;

use sceneferry::{Input, Result, Warnings, inspect};
use serde_json::json;

use crate::advice;
use crate::args::FromArg;
use crate::console::Console;

/// Show how two scenes differ, by field; the exit status is 1 if they do
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  sceneferry diff TEAPOT.EBS st-drive/TEAPOT.EBS")]
pub struct Diff {
    /// The scene before
    a: PathBuf,
    /// The scene after
    b: PathBuf,
    #[command(flatten)]
    from: FromArg,
}

impl Diff {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let a = Input::open_as(&self.a, self.from.from)?;
        let b = Input::open_as(&self.b, self.from.from)?;
        let mut warnings = Warnings::new();
        let differences = inspect::diff(&a, &b, &mut warnings)?;
        if !differences.is_empty() {
            console.fail();
        }
        if console.wants_json {
            console.json(&json!({
                "same": differences.is_empty(),
                "differences": differences.lines,
                "unlisted": differences.unlisted,
                "warnings": advice::of_warnings(&warnings),
            }));
            return Ok(());
        }
        console.warnings(&warnings);
        for line in &differences.lines {
            console.line(line);
        }
        if differences.unlisted > 0 {
            console.line(format_args!("and {} more", differences.unlisted));
        }
        Ok(())
    }
}
