//! `sceneferry info`

use std::path::PathBuf;

use sceneferry::formats::Summary;
use sceneferry::scene::{Clip, Vec3};
use sceneferry::{Input, Result, Warnings};
use serde_json::{Value, json};

use crate::advice;
use crate::args::{FromArg, ReadArgs};
use crate::console::Console;
use crate::effect;

/// Say what a scene holds
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  sceneferry info st-drive/TEAPOT.EBS --json")]
pub struct Info {
    /// A scene file or a TopModel image folder
    path: PathBuf,
    #[command(flatten)]
    from: FromArg,
    #[command(flatten)]
    read: ReadArgs,
}

impl Info {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let input = Input::open_as(&self.path, self.from.from)?;
        effect::check(&self.read.options(), &[&self.path], Some(input.format()), None);
        let mut warnings = Warnings::new();
        let summary = input.summary(&self.read.options(), &mut warnings)?;
        if console.wants_json {
            console.json(&to_json(&input, &summary, &warnings));
            return Ok(());
        }
        let mut rows = vec![
            ("format", format!("{} ({})", input.format(), input.format().title())),
            ("points", summary.points.to_string()),
            ("faces", summary.faces.to_string()),
        ];
        if let Some(bounds) = summary.bounds {
            // Adding zero turns a negative zero into a plain one.
            rows.push(("bounds", format!("{} to {}", bounds.min + 0.0, bounds.max + 0.0)));
        }
        for (label, value) in &summary.details {
            rows.push((label, value.clone()));
        }
        for (index, name) in summary.objects.iter().enumerate() {
            rows.push((if index == 0 { "objects" } else { "" }, name.clone()));
        }
        for (index, clip) in summary.clips.iter().enumerate() {
            let text = format!("{} ({:.2} s)", clip.name, clip.seconds);
            rows.push((if index == 0 { "clips" } else { "" }, text));
        }
        let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        for (label, value) in rows {
            console.line(format_args!("{label:width$}  {value}"));
        }
        console.warnings(&warnings);
        Ok(())
    }
}

fn to_json(input: &Input, summary: &Summary, warnings: &Warnings) -> Value {
    // By way of text, 0.1 stays 0.1 and does not become 0.10000000149.
    let number = |number: f32| (number + 0.0).to_string().parse::<f64>().ok();
    let numbers = |point: Vec3| point.to_array().map(number);
    let clip = |clip: &Clip| json!({"name": clip.name, "seconds": number(clip.seconds)});
    json!({
        "format": input.format().name(),
        "points": summary.points,
        "faces": summary.faces,
        "bounds": summary.bounds.map(|bounds| json!({"min": numbers(bounds.min), "max": numbers(bounds.max)})),
        "objects": summary.objects,
        "clips": summary.clips.iter().map(clip).collect::<Value>(),
        "details": summary.details.iter().cloned().collect::<Value>(),
        "warnings": advice::of_warnings(warnings),
    })
}
