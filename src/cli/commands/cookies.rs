//! `sceneferry cookies`

use std::path::PathBuf;
use std::time::Duration;

use sceneferry::formats::eb_model::layout::CookieBlock;
use sceneferry::memory::{Jar, Memory};
use sceneferry::{ErrorKind, Result, Warnings, transfer};
use serde_json::{Value, json};

use crate::advice;
use crate::args::ForceArg;
use crate::console::{Console, exit_with_usage};
use crate::source::{SourceArgs, holding};
use crate::{effect, values};

/// List an Atari's cookie jar and decode EB_MODEL's cookie, or install it
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry cookies hatari.sav\n  sceneferry cookies /tmp/hatari.fifo --install --version 2.70 --date 1996-03-05"
)]
pub struct Cookies {
    #[command(flatten)]
    source: SourceArgs,
    /// The guest address of a raw dump's first byte
    #[arg(long, value_name = "ADDR", value_parser = values::address)]
    base: Option<u32>,
    /// Add the EBPO cookie, or update it
    #[arg(long)]
    install: bool,
    /// The version of EB_MODEL to put in the installed cookie
    #[arg(long, value_name = "N.NN", default_value = "2.01", requires = "install", value_parser = version)]
    version: (u8, u8),
    /// The date to put in the installed cookie
    #[arg(long, value_name = "YYYY-MM-DD", default_value = "1995-03-21", requires = "install", value_parser = date)]
    date: (u16, u8, u8),
    /// For a dump or a snapshot, where to write the copy that has the cookie
    #[arg(long, short, value_name = "COPY", requires = "install")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: ForceArg,
}

impl Cookies {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let memory = self.source.open(self.base, console)?;
        effect::refuse_if(self.base.is_some() && !memory.is_raw_dump(), "--base", "a raw dump");
        if memory.is_live() && self.source.is_new() {
            holding(&memory, |memory| self.wait_for_tos(memory))?;
        }
        let mut warnings = Warnings::new();
        let jar = if self.install {
            self.install(&memory, console, &mut warnings).map(Some)
        } else {
            holding(&memory, |memory| memory.cookie_jar(&mut warnings))
        };
        let jar = jar.inspect_err(|_| console.warnings(&warnings))?;
        if console.wants_json {
            console.json(&to_json(jar.as_ref(), &warnings));
        } else {
            console.warnings(&warnings);
            print(jar.as_ref(), console);
        }
        // A bad EBPO pointer is an error, but only after the rest of the jar has been shown.
        match jar.and_then(|jar| jar.ebpo) {
            Some(Err(error)) => Err(error),
            _ => Ok(()),
        }
    }

    /// Gives a machine that has only just been started the time to make and fill its jar.
    fn wait_for_tos(&self, memory: &Memory) -> Result<()> {
        let mut last_count = None;
        self.source.wait_until(Duration::from_millis(100), || {
            let count = match memory.cookie_jar(&mut Warnings::new()) {
                Ok(Some(jar)) => jar.cookies.len(),
                Ok(None) => return Ok(false),
                // Until TOS has cleared it, memory may hold anything.
                Err(error) if error.kind() == ErrorKind::Invalid => return Ok(false),
                Err(error) => return Err(error),
            };
            let has_stopped_growing = last_count == Some(count);
            last_count = Some(count);
            Ok(has_stopped_growing)
        })
    }

    fn install(
        &self,
        memory: &Memory,
        console: &mut Console,
        warnings: &mut Warnings,
    ) -> Result<Jar> {
        let Some(block) = CookieBlock::new(self.version, self.date) else {
            exit_with_usage("--date is no day of the calendar");
        };
        if memory.is_live() && self.out.is_some() {
            exit_with_usage(
                "--out is for a dump or a snapshot; a running Hatari is changed in place",
            );
        }
        let installed = holding(memory, |memory| memory.install_cookie(block, warnings))?;
        if let Some(copy) = installed.copy {
            let Some(out) = &self.out else {
                exit_with_usage(
                    "a dump or a snapshot is never changed: name its copy with --out COPY",
                );
            };
            let request = self.force.request(vec![self.source.source.clone()]);
            transfer::save_bytes(copy, out, &request, warnings)?;
            console.note(format_args!("wrote {}", out.display()));
        }
        Ok(installed.jar)
    }
}

fn print(jar: Option<&Jar>, console: &mut Console) {
    let Some(jar) = jar else { return console.line("no cookie jar") };
    console.line(format_args!(
        "jar at ${:X}: {} of {} slots hold cookies",
        jar.address,
        jar.cookies.len(),
        jar.slots
    ));
    for cookie in &jar.cookies {
        let meaning = cookie.meaning().unwrap_or_default();
        let row = format!("{}  ${:08X}  {meaning}", cookie.id(), cookie.value());
        console.line(row.trim_end());
    }
    if let Some(Ok(ebpo)) = &jar.ebpo {
        console.line(ebpo);
    }
}

fn to_json(jar: Option<&Jar>, warnings: &Warnings) -> Value {
    let mut cookies = Vec::new();
    let mut ebpo = Value::Null;
    if let Some(jar) = jar {
        for cookie in &jar.cookies {
            cookies.push(json!({
                "id": cookie.id(),
                "value": cookie.value(),
                "meaning": cookie.meaning(),
            }));
        }
        if let Some(Ok(found)) = &jar.ebpo {
            ebpo = json!({
                "address": found.address,
                "version": found.version(),
                "date": found.date(),
            });
        }
    }
    json!({
        "jar": jar.map(|jar| jar.address),
        "slots": jar.map_or(0, |jar| jar.slots),
        "cookies": cookies,
        "ebpo": ebpo,
        "warnings": advice::of_warnings(warnings),
    })
}

/// `2.7` is `2.70`.
fn version(text: &str) -> Result<(u8, u8), String> {
    let (major, minor) = text.split_once('.').unwrap_or((text, ""));
    match (major.parse(), format!("{minor:0<2}").parse()) {
        (Ok(whole), Ok(hundredths)) if major.len() <= 2 && minor.len() <= 2 => {
            Ok((whole, hundredths))
        }
        _ => Err("expected a version such as 2.01".to_owned()),
    }
}

fn date(text: &str) -> Result<(u16, u8, u8), String> {
    if let [year, month, day] = text.split('-').collect::<Vec<_>>()[..]
        && let (Ok(year), Ok(month), Ok(day)) = (year.parse(), month.parse(), day.parse())
    {
        return Ok((year, month, day));
    }
    Err("expected a date such as 1995-03-21".to_owned())
}
