//! Reporting what a command wrote.

use std::path::PathBuf;

use sceneferry::transfer::Delivery;
use sceneferry::{Format, Result, Warnings};
use serde_json::{Value, json};

use crate::advice;
use crate::console::Console;

/// Does one piece of writing, and reports it with its warnings.
pub fn report(
    console: &mut Console,
    work: impl FnOnce(&mut Warnings) -> Result<Delivery>,
) -> Result<()> {
    let mut warnings = Warnings::new();
    let delivery = work(&mut warnings).inspect_err(|_| console.warnings(&warnings))?;
    if console.wants_json {
        console.json(&to_json(&delivery, &warnings));
    } else {
        print(console, &delivery, &warnings);
    }
    Ok(())
}

pub fn print(console: &mut Console, delivery: &Delivery, warnings: &Warnings) {
    console.warnings(warnings);
    for path in delivery.replaced.iter().filter(|path| !delivery.files.contains(path)) {
        console.note(format_args!("removed {}", path.display()));
    }
    let verb = if delivery.changed { "wrote" } else { "already there:" };
    for path in &delivery.files {
        console.line(format_args!("{verb} {}", path.display()));
    }
}

pub fn to_json(delivery: &Delivery, warnings: &Warnings) -> Value {
    let texts =
        |paths: &[PathBuf]| paths.iter().map(|path| path.to_string_lossy()).collect::<Value>();
    json!({
        "path": delivery.path.to_string_lossy(),
        "guest": delivery.guest_path,
        "format": delivery.format.map(Format::name),
        "files": texts(&delivery.files),
        "replaced": texts(&delivery.replaced),
        "changed": delivery.changed,
        "warnings": advice::of_warnings(warnings),
    })
}
