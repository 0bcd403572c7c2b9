//! `sceneferry dump`

use std::path::PathBuf;

use sceneferry::memory::{Candidate, Evidence};
use sceneferry::{Error, ErrorKind, Format, Result, Warnings, transfer};
use serde_json::{Value, json};

use super::delivery;
use crate::args::ConversionArgs;
use crate::console::Console;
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
    #[arg(long, value_name = "N", alias = "candidate")]
    pick: Option<usize>,
    /// Leave RPCEmu running afterwards, even if it was found paused
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    conversion: ConversionArgs,
}

impl Dump {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let mut request = match (self.out.extension(), Format::of_path(&self.out)) {
            (None, None) => self.conversion.request(None),
            _ => self.conversion.request_for(None, &self.out),
        };
        request.to = request.to.or(Format::of_path(&self.out)).or(Some(Format::TopModel));
        request.protected.push(self.source.source.clone());
        let mut memory = self.source.open(request.options.base, console)?;
        if self.resume {
            memory = memory.always_resuming();
        }
        // For a raw dump, --base has said where it came from, and moves nothing.
        if memory.is_raw_dump() {
            request.options.base = None;
        }
        let mut warnings = Warnings::new();
        let found = holding(&memory, |memory| memory.topmodel_scenes(&mut warnings));
        let candidates = found.inspect_err(|_| console.warnings(&warnings))?;
        let chosen = self.choose(&candidates, console)?;
        let delivery =
            transfer::convert(&chosen.input(&mut warnings)?, &self.out, &request, &mut warnings)?;
        if console.wants_json {
            let mut report = delivery::to_json(&delivery, &warnings);
            report["scene"] = to_json(chosen);
            console.json(&report);
        } else {
            console.line(format_args!("found {chosen}"));
            delivery::print(console, &delivery, &warnings);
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
        "block": if let Evidence::Block(address) = candidate.evidence { Some(address) } else { None },
    })
}
