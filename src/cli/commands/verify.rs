//! `sceneferry verify`

use std::path::{Path, PathBuf};

use sceneferry::inspect::{self, Survey, Verdict};
use sceneferry::{Error, ErrorKind, Format, Input, Result, Warnings};
use serde_json::{Value, json};

use crate::advice;
use crate::args::FromArg;
use crate::console::Console;

/// Check scenes, write each again from what was read, and compare byte for byte
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry verify st-drive/TEAPOT.EBS\n  sceneferry verify archive/"
)]
pub struct Verify {
    /// Scenes, or folders, disk images and archives to search for them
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

/// What came of one candidate, which may be an image with many scenes.
#[derive(Default)]
struct Findings {
    reports: Vec<Report>,
    warnings: Warnings,
}

#[derive(Default)]
struct Totals {
    checked: usize,
    failed: usize,
    scenes: Vec<Value>,
}

impl Verify {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let mut totals = Totals::default();
        let mut survey: Option<Survey> = None;
        for path in &self.paths {
            if self.from.from.is_some() && !path.is_dir() {
                let opened = Input::open_as(path, self.from.from);
                totals.add(&Report::new(opened), console);
            } else if let Some(survey) = &mut survey {
                survey.add(path);
            } else {
                survey = Some(inspect::survey(path));
            }
        }
        let candidates = survey.as_ref().map_or(0, Survey::candidates);
        if let Some(survey) = &survey {
            check_all(survey, &mut totals, console);
        }

        let Totals { checked, failed, scenes } = totals;
        let is_lone_scene = checked == 1 && candidates <= 1;
        if console.wants_json {
            console.json(&json!({"scenes": scenes, "checked": checked, "failed": failed}));
        } else if !is_lone_scene {
            let plural = if checked == 1 { "" } else { "s" };
            let sound = checked - failed;
            console.line(format_args!(
                "{checked} scene{plural} checked: {sound} sound, {failed} failed"
            ));
        }
        if checked == 0 {
            let message = "no scene was found; `sceneferry info` on a file says why it is none";
            console.error(&Error::new(ErrorKind::Unsupported, message));
        }
        Ok(())
    }
}

fn check_all(survey: &Survey, totals: &mut Totals, console: &mut Console) {
    let progress = console.progress.clone();
    progress.expect(survey.candidates());
    let check = |number| {
        let mut findings = Findings::default();
        survey.visit(number, &mut findings.warnings, |opened| {
            findings.reports.push(Report::new(opened))
        });
        progress.step();
        findings
    };
    survey.in_parallel(check, |findings| {
        console.warnings(&findings.warnings);
        for report in &findings.reports {
            totals.add(report, console);
        }
    });
}

impl Totals {
    fn add(&mut self, report: &Report, console: &mut Console) {
        self.checked += 1;
        if let Err(error) = &report.verdict {
            self.failed += 1;
            console.error(error);
        }
        if console.wants_json {
            self.scenes.push(report.to_json());
        } else {
            report.print(console);
        }
    }
}

impl Report {
    fn new(opened: Result<Input>) -> Self {
        let mut warnings = Warnings::new();
        match opened {
            Ok(input) => {
                let verdict = inspect::verify(&input, &mut warnings);
                Self {
                    path: input.path().to_owned(),
                    format: Some(input.format()),
                    verdict,
                    warnings,
                }
            }
            Err(error) => {
                let path = error.file().map(Path::to_owned).unwrap_or_default();
                Self { path, format: None, verdict: Err(error), warnings }
            }
        }
    }

    fn print(&self, console: &mut Console) {
        let path = self.path.display();
        for text in advice::of_warnings(&self.warnings) {
            console.warn(format_args!("{path}: {text}"));
        }
        let title = self.format.map(Format::title).unwrap_or_default();
        match self.verdict {
            Err(_) => {}
            Ok(Verdict::ByteExact) => {
                console.line(format_args!("{path}: ok, rebuilt byte for byte ({title})"))
            }
            Ok(_) => console.line(format_args!(
                "{path}: ok, read but not rebuilt ({title} is not written back byte for byte)"
            )),
        }
    }

    fn to_json(&self) -> Value {
        json!({
            "path": self.path.to_string_lossy(),
            "format": self.format.map(Format::name),
            "ok": self.verdict.is_ok(),
            "byte_exact": matches!(self.verdict, Ok(Verdict::ByteExact)),
            "error": self.verdict.as_ref().err().map(advice::of_error),
            "warnings": advice::of_warnings(&self.warnings),
        })
    }
}
