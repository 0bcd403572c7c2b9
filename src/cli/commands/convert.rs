//! `sceneferry convert`

use std::path::{Path, PathBuf};

use sceneferry::{Format, Input, Result, Warnings, transfer};
use serde_json::json;

use super::delivery;
use crate::args::{ConversionArgs, FromArg};
use crate::console::{Console, exit_with_usage};
use crate::{advice, effect};

/// Convert a scene, or many, to another format
#[derive(clap::Args, Debug)]
#[command(
    override_usage = "sceneferry convert [OPTIONS] IN OUT\n       sceneferry convert [OPTIONS] IN... --into DIR --to FORMAT",
    after_help = "Example:\n  sceneferry convert cat.an8 cat.glb\n  sceneferry convert teapot.obj teapot --to topmodel --fit 100\n  sceneferry convert *.3d2 --into models --to glb"
)]
pub struct Convert {
    /// Scene files or TopModel image folders. Without --into there is one, and then OUT, whose
    /// extension gives the format unless --to does
    #[arg(value_name = "IN", required = true)]
    paths: Vec<PathBuf>,
    /// Convert every IN to a file of the same name in this folder
    #[arg(long, value_name = "DIR", requires = "to")]
    into: Option<PathBuf>,
    #[command(flatten)]
    from: FromArg,
    #[command(flatten)]
    conversion: ConversionArgs,
}

impl Convert {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        match (&self.into, &self.paths[..]) {
            (Some(folder), _) => self.convert_all(folder, console),
            (None, [input, out]) => self.convert_one(input, out, console),
            (None, _) => exit_with_usage(
                "give one IN and one OUT, or any number of IN with --into DIR and --to FORMAT",
            ),
        }
    }

    fn convert_one(&self, input: &Path, out: &Path, console: &mut Console) -> Result<()> {
        let request = self.conversion.request_for(self.from.from, out);
        let to = request.to.or(Format::of_path(out));
        effect::check(&request.options, &[input], request.from, to);
        let input = Input::open_as(input, request.from)?;
        delivery::report(console, |warnings| transfer::convert(&input, out, &request, warnings))
    }

    fn convert_all(&self, folder: &Path, console: &mut Console) -> Result<()> {
        let request = self.conversion.request(self.from.from);
        effect::check(&request.options, &self.paths, request.from, request.to);
        console.progress.expect(self.paths.len());
        let (mut reports, mut converted, mut failed) = (Vec::new(), 0, 0);
        transfer::convert_all(&self.paths, folder, &request, |input, result, warnings| {
            console.progress.step();
            let messages = advice::of_warnings(&warnings);
            if !console.wants_json {
                for message in &messages {
                    console.warn(format_args!("{}: {message}", input.display()));
                }
            }
            let mut report = match &result {
                Ok(delivery) => {
                    converted += 1;
                    if !console.wants_json {
                        delivery::print(console, delivery, &Warnings::new());
                    }
                    delivery::to_json(delivery, &warnings)
                }
                Err(error) => {
                    failed += 1;
                    console.error(error);
                    json!({"error": advice::of_error(error), "warnings": messages})
                }
            };
            if console.wants_json {
                report["input"] = input.to_string_lossy().into();
                reports.push(report);
            }
        })?;
        if console.wants_json {
            console.json(&reports.into());
        } else {
            console.line(format_args!("{converted} converted, {failed} failed"));
        }
        Ok(())
    }
}
