//! `sceneferry dump`

use std::path::PathBuf;

use sceneferry::memory::{Candidate, Evidence, Memory};
use sceneferry::transfer::Request;
use sceneferry::{Error, ErrorKind, Format, Result, Warnings, transfer};
use serde_json::{Value, json};

use super::delivery;
use crate::args::ConversionArgs;
use crate::console::Console;
use crate::effect;
use crate::source::{SourceArgs, holding};

/// Find TopModel's scene in a RISC OS machine's memory, and save it
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry dump suspend.state scene\n  sceneferry dump ~/RPCEmu/rpcemu-debug.sock scene.glb"
)]
pub struct Dump {
    #[command(flatten)]
    source: SourceArgs,
    /// Where to write; without an extension or --to, a TopModel image folder
    out: PathBuf,
    /// Where several scenes are found, the number of the one to save
    #[arg(long, value_name = "N")]
    pick: Option<usize>,
    /// Leave RPCEmu running afterwards, even if it was found paused
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    conversion: ConversionArgs,
}

impl Dump {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let format_by_name = Format::of_path(&self.out);
        let mut request = if format_by_name.is_none() && self.out.extension().is_none() {
            self.conversion.request(None)
        } else {
            self.conversion.request_for(None, &self.out)
        };
        request.to = Some(request.to.or(format_by_name).unwrap_or(Format::TopModel));
        request.protected.push(self.source.source.clone());
        let mut memory = self.source.open(request.options.base, console)?;
        effect::refuse_if(self.resume && !memory.is_live(), "--resume", "a running RPCEmu");
        if self.resume {
            memory = memory.always_resuming();
        }
        // For a raw dump, --base has said where it came from, and moves nothing.
        if memory.is_raw_dump() {
            request.options.base = None;
        }
        let keeps_addresses = matches!(request.to, Some(Format::TopModel | Format::Json));
        let is_idle = request.options.base.is_some() && !keeps_addresses;
        effect::refuse_if(is_idle, "--base", "a raw dump, or writing a TopModel image");
        let has_folders = !request.options.allowed_folders.is_empty();
        effect::refuse_if(has_folders, "--allow-folder", "scenes that refer to other files");
        effect::check_formats(&request.options, &[Format::TopModel], request.to);
        let mut warnings = Warnings::new();
        let result = self.save(&memory, &request, console, &mut warnings);
        if result.is_err() {
            console.warnings(&warnings);
        }
        result
    }

    fn save(
        &self,
        memory: &Memory,
        request: &Request,
        console: &mut Console,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let candidates = holding(memory, |memory| memory.topmodel_scenes(warnings))?;
        let chosen = self.choose(&candidates, console)?;
        let delivery = transfer::convert(&chosen.input(warnings)?, &self.out, request, warnings)?;
        if console.wants_json {
            let mut report = delivery::to_json(&delivery, warnings);
            report["scene"] = to_json(chosen);
            console.json(&report);
        } else {
            console.line(format_args!("found {chosen}"));
            delivery::print(console, &delivery, warnings);
        }
        Ok(())
    }

    fn choose<'a>(
        &self,
        candidates: &'a [Candidate],
        console: &mut Console,
    ) -> Result<&'a Candidate> {
        match self.pick {
            None if candidates.len() == 1 => return Ok(&candidates[0]),
            Some(number) if (1..=candidates.len()).contains(&number) => {
                return Ok(&candidates[number - 1]);
            }
            _ => {}
        }
        if console.wants_json {
            console.json(&json!({"candidates": candidates.iter().map(to_json).collect::<Value>()}));
        } else {
            for (number, candidate) in (1..).zip(candidates) {
                console.line(format_args!("{number}: {candidate}"));
            }
        }
        let (source, count) = (self.source.source.display(), candidates.len());
        Err(Error::new(
            ErrorKind::Refused,
            format!("{source}: choose a scene by its number with --pick; the list has {count}"),
        ))
    }
}

fn to_json(candidate: &Candidate) -> Value {
    let area = |range: &std::ops::Range<u32>| json!({"address": range.start, "size": range.len()});
    json!({
        "points": area(&candidate.points),
        "primi": area(&candidate.primitives),
        "tables": candidate.tables,
        "tasks": candidate.tasks,
        "block": if let Evidence::Block(address) = candidate.evidence { Some(address) } else { None },
    })
}
