//! `sceneferry verify`

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use sceneferry::inspect::{self, Verdict};
use sceneferry::{Format, Input, Result, Warnings};
use serde_json::{Value, json};

use crate::args::FromArg;
use crate::console::Console;

/// Scenes are checked side by side in runs of this many, and reported in order.
const RUN: usize = 64;

/// Check scenes, rebuild each from its document, and compare byte for byte
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry verify st-drive/TEAPOT.EBS\n  sceneferry verify archive/"
)]
pub struct Verify {
    /// Scenes, or folders to search for them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    from: FromArg,
}

struct Report {
    path: PathBuf,
    format: Option<Format>,
    verdict: Result<Verdict>,
    warnings: Warnings,
}

impl Verify {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let surveys: Vec<_> = self.paths.iter().map(inspect::survey).collect();
        let jobs: Vec<_> = (0..surveys.len())
            .flat_map(|at| (0..surveys[at].candidates()).map(move |n| (at, n)))
            .collect();
        let progress = console.progress.clone();
        progress.expect(jobs.len());
        let check = |&(at, number): &(usize, usize)| {
            let path = &self.paths[at];
            let opened = match self.from.from {
                Some(format) if !path.is_dir() => Some(Input::open_as(path, Some(format))),
                _ => surveys[at].open(number),
            };
            let report = opened.map(|opened| Report::new(path, opened));
            progress.step();
            report
        };
        let (mut values, mut checked, mut failed) = (Vec::new(), 0, 0);
        for run in jobs.chunks(RUN) {
            let reports: Vec<_> = match run {
                [only] => check(only).into_iter().collect(),
                _ => run.par_iter().filter_map(check).collect(),
            };
            for report in reports {
                checked += 1;
                failed += usize::from(report.verdict.is_err());
                values.extend(report.print(console));
            }
        }
        if console.wants_json {
            console.json(&json!({"scenes": values, "checked": checked, "failed": failed}));
        } else if checked != 1 || jobs.len() > 1 {
            let plural = if checked == 1 { "" } else { "s" };
            console.line(format_args!(
                "{checked} scene{plural} checked: {} sound, {failed} failed",
                checked - failed
            ));
        }
        if checked == 0 {
            console.error(&"no scene was found; `sceneferry info` on a file says why it is none");
        }
        Ok(())
    }
}

impl Report {
    fn new(given: &Path, opened: Result<Input>) -> Self {
        let mut warnings = Warnings::new();
        let path = opened
            .as_ref()
            .map_or_else(|error| error.file().unwrap_or(given), Input::path)
            .to_owned();
        let format = opened.as_ref().ok().map(Input::format);
        let verdict = opened.and_then(|input| inspect::verify(&input, &mut warnings));
        Self { path, format, verdict, warnings }
    }

    /// Prints the report, or returns it if JSON is wanted.
    fn print(&self, console: &mut Console) -> Option<Value> {
        let path = self.path.display();
        if !console.wants_json {
            self.warnings
                .messages()
                .iter()
                .for_each(|text| console.warn(format_args!("{path}: {text}")));
        }
        let title = self.format.map(Format::title).unwrap_or_default();
        match &self.verdict {
            Err(error) => console.error(error),
            Ok(_) if console.wants_json => {}
            Ok(Verdict::ByteExact) => {
                console.line(format_args!("{path}: ok, rebuilt byte for byte ({title})"))
            }
            Ok(_) => console.line(format_args!(
                "{path}: ok, read but not rebuilt ({title} has no lossless document)"
            )),
        }
        console.wants_json.then(|| {
            json!({
                "path": self.path.to_string_lossy(),
                "format": self.format.map(Format::name),
                "ok": self.verdict.is_ok(),
                "byte_exact": matches!(self.verdict, Ok(Verdict::ByteExact)),
                "error": self.verdict.as_ref().err().map(|error| format!("{error:#}")),
                "warnings": self.warnings.messages(),
            })
        })
    }
}
