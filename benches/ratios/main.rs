//! Whole processes, run in turn beside another program's, as ratios of median time and peak memory.

mod inputs;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SCENEFERRY: &str = env!("CARGO_BIN_EXE_sceneferry");
const ASSIMP: &str = "assimp export grid.obj out/theirs.glb -fglb2";

/// A title, our arguments, and the other program's command line.
const ROWS: [[&str; 3]; 8] = [
    ["convert OBJ to GLB", "convert grid.obj out/ours.glb", ASSIMP],
    ["inject OBJ, Hatari", "inject grid.obj --hatari out", ASSIMP],
    ["inject OBJ, RPCEmu", "inject grid.obj --rpcemu out", ASSIMP],
    ["verify TopModel", "verify image", "cmp image.bin copy.bin"],
    ["info TopModel", "info image", "cksum image.bin"],
    ["dump, base given", "dump noise.bin out/scene --base 0x8000", "cksum noise.bin"],
    ["dump, base inferred", "dump noise.bin out/scene", "cksum noise.bin"],
    ["verify Anim8or", "verify grid.an8", "wc -w grid.an8"],
];

const SMALL_ROWS: [[&str; 3]; 5] = [
    [
        "small: convert",
        "convert ferry.obj out/ours.glb",
        "assimp export ferry.obj out/theirs.glb -fglb2",
    ],
    [
        "small: inject",
        "inject ferry.obj --rpcemu out",
        "assimp export ferry.obj out/theirs.glb -fglb2",
    ],
    ["small: info", "info ferry.obj", "assimp info ferry.obj"],
    ["small: verify", "verify ferry.ebs", "assimp info ferry.obj"],
    ["small: render", "render ferry.obj out/ours.png", "assimp info ferry.obj"],
];

fn main() -> Result<()> {
    let wanted = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    println!("| Work | Size | Ours | Beside | Theirs | Time ratio | Our memory | Memory ratio |");
    println!("|---|---|--:|---|--:|--:|--:|--:|");
    for (size, share, rows, runs) in
        [("full", 1.0, &ROWS[..], 7), ("tenth", 0.1, &ROWS, 11), ("", 0.001, &SMALL_ROWS, 51)]
    {
        let rows: Vec<_> = rows.iter().filter(|row| row[0].contains(&wanted)).collect();
        if !rows.is_empty() {
            let folder = tempfile::tempdir()?;
            inputs::make(folder.path(), share)?;
            rows.into_iter().try_for_each(|row| compare(folder.path(), row, size, runs))?;
        }
    }
    Ok(())
}

fn compare(
    folder: &Path,
    [title, ours, theirs]: &[&str; 3],
    size: &str,
    runs: usize,
) -> Result<()> {
    let lines: [Vec<&str>; 2] =
        [[SCENEFERRY].into_iter().chain(ours.split(' ')).collect(), theirs.split(' ').collect()];
    // Measuring memory comes first, and warms the caches.
    let [our_memory, their_memory] =
        [peak_mebibytes(folder, &lines[0])?, peak_mebibytes(folder, &lines[1])?];
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..runs {
        for (line, times) in lines.iter().zip(&mut times) {
            times.push(milliseconds(folder, line)?);
        }
    }
    let [ours, theirs] =
        times.map(|mut times| *times.select_nth_unstable_by(runs / 2, f64::total_cmp).1);
    let ratio = if 2.0 * ours < theirs {
        format!("1/{:.1}", theirs / ours)
    } else {
        format!("{:.2}", ours / theirs)
    };
    let (beside, memory_ratio) = (lines[1][0], our_memory / their_memory);
    println!(
        "| {title} | {size} | {ours:.1} ms | `{beside}` | {theirs:.1} ms | {ratio} | {our_memory:.0} MiB | {memory_ratio:.2} |"
    );
    Ok(())
}

/// Runs a command with an empty `out` folder.
fn milliseconds(folder: &Path, line: &[&str]) -> Result<f64> {
    let _ = fs::remove_dir_all(folder.join("out"));
    fs::create_dir(folder.join("out"))?;
    let mut command = Command::new(line[0]);
    command
        .args(&line[1..])
        .current_dir(folder)
        .env("LC_ALL", "C")
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let started = Instant::now();
    match command.status()? {
        status if status.success() => Ok(started.elapsed().as_secs_f64() * 1000.0),
        status => Err(format!("{line:?} ended with {status}").into()),
    }
}

fn peak_mebibytes(folder: &Path, line: &[&str]) -> Result<f64> {
    milliseconds(folder, &[&["/usr/bin/time", "-f", "%M", "-o", "peak"], line].concat())?;
    Ok(fs::read_to_string(folder.join("peak"))?.trim().parse::<f64>()? / 1024.0)
}
