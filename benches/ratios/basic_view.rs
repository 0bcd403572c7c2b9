//! How fast RISC OS's `View` draws the ferry in Matrix Brandy, beside the first release's.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::run::{Job, Result};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const RELEASE: &str = "615807f";
const RUNS: usize = 5;

/// A way of drawing one picture.
struct Row<'a> {
    title: &'static str,
    view: &'a str,
    statements: &'static str,
}

pub fn print() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let points_address = inject_ferry(folder)?;
    let view = installed_view(folder)?;
    let mut rows = vec![
        Row { title: "Turning", view: &view, statements: "quality%=rough%:PROCdraw" },
        Row { title: "Turning, as wires", view: &view, statements: "quality%=wires%:PROCdraw" },
        Row { title: "Still", view: &view, statements: "quality%=exact%:PROCdraw" },
    ];
    let released = released_view();
    match &released {
        Ok(view) => rows.push(Row { title: "Release 615807f", view, statements: "PROCdraw" }),
        Err(error) => eprintln!("The released View is left out: {error}"),
    }

    let mut times = vec![Vec::new(); rows.len()];
    for _ in 0..RUNS {
        for (row, times) in rows.iter().zip(&mut times) {
            times.push(milliseconds(folder, row, &points_address)?);
        }
    }
    for times in &mut times {
        times.sort_by(f64::total_cmp);
    }
    println!("| View's picture | Time | Beside turning |");
    println!("|---|--:|--:|");
    let turning = times[0][RUNS / 2];
    for (row, times) in rows.iter().zip(&times) {
        let time = times[RUNS / 2];
        println!("| {} | {time:.2} ms | {:.1} |", row.title, time / turning);
    }
    println!();
    Ok(())
}

/// Makes files such as `ferry.points`, since Brandy takes a RISC OS path for one name.
/// Returns the points' load address, in hex.
fn inject_ferry(folder: &Path) -> Result<String> {
    for name in ["ferry.obj", "ferry.mtl"] {
        fs::copy(Path::new(PROJECT).join("examples").join(name), folder.join(name))?;
    }
    Job::new(folder, "sceneferry inject ferry.obj --rpcemu hostfs")?.run()?;
    let mut address = None;
    for entry in fs::read_dir(folder.join("hostfs/ferry"))? {
        let entry = entry?;
        let leaf = entry.file_name().to_string_lossy().into_owned();
        let (name, suffix) = leaf.split_once(',').unwrap_or((&leaf, ""));
        fs::copy(entry.path(), folder.join(format!("ferry.{name}")))?;
        if name == "points" {
            address = suffix.split('-').next().map(str::to_uppercase);
        }
    }
    Ok(address.ok_or("the ferry has no points")?)
}

/// View without its line numbers.
fn installed_view(folder: &Path) -> Result<String> {
    Job::new(folder, "sceneferry guest --rpcemu hostfs")?.run()?;
    let mut view = String::new();
    for line in fs::read_to_string(folder.join("hostfs/SceneFerry/View,ffb"))?.lines() {
        view += line.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
        view += "\n";
    }
    Ok(view)
}

/// It comes from git's history, which a shallow clone or a packaged crate lacks.
fn released_view() -> Result<String> {
    let files = ["view", "load_image", "own_name"]
        .map(|name| format!("{RELEASE}:scripts/riscos/{name}.bas"));
    let output = Command::new("git").arg("show").args(files).current_dir(PROJECT).output()?;
    if !output.status.success() {
        return Err(format!("git does not have commit {RELEASE}").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn milliseconds(folder: &Path, row: &Row<'_>, points_address: &str) -> Result<f64> {
    let timer = include_str!("time_view.bas");
    // Waiting for the monitor would hide the work.
    let mut view = row.view.replace("\nWAIT\n", "\n");
    view = view.replace("SYS \"OS_GetEnv\" TO command$", "REM Brandy lacks OS_GetEnv");
    for line in timer.lines() {
        if let Some(function) = line.strip_prefix("DEF FN") {
            view = view.replace(line, &format!("DEF FNunused_{function}"));
        }
    }
    let statements = row.statements;
    let program = format!(
        "points_address%=&{points_address}\n{timer}DEF PROCpicture\n{statements}\nENDPROC\n{view}"
    );
    fs::write(folder.join("timer.bas"), program)?;
    let brandy = "env SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy brandy -quit timer.bas";
    Job::new(folder, brandy)?.run()?;
    Ok(fs::read_to_string(folder.join("milliseconds"))?.trim().parse()?)
}
