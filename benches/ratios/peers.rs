//! Our time and memory beside another program's.

use crate::inputs;
use crate::run::{Job, Result, medians};

struct Row {
    title: &'static str,
    ours: &'static str,
    theirs: &'static str,
    runs: usize,
}

const fn row(title: &'static str, ours: &'static str, theirs: &'static str) -> Row {
    Row { title, ours, theirs, runs: 7 }
}

const fn quick(title: &'static str, ours: &'static str, theirs: &'static str) -> Row {
    Row { title, ours, theirs, runs: 51 }
}

const GLTFPACK: &str = "gltfpack -i grid.obj -o out/theirs.glb -noq";

const ROWS: &[Row] = &[
    row("convert to GLB", "convert grid.obj out/ours.glb", GLTFPACK),
    row("inject, Hatari", "inject grid.obj --hatari out", GLTFPACK),
    row("inject, RPCEmu", "inject grid.obj --rpcemu out", GLTFPACK),
    row(
        "inject with `--faces 2000`",
        "inject grid.obj --hatari out --faces 2000",
        "gltfpack -i grid.obj -o out/theirs.glb -si 0.002 -sa -noq",
    ),
    row(
        "halve 40,000 triangles",
        "convert lesser.obj out/ours.glb --faces 20000",
        "gltfpack -i lesser.obj -o out/theirs.glb -si 0.5 -noq",
    ),
    row(
        "halve 500,000 triangles",
        "convert half.obj out/ours.glb --faces 250000",
        "gltfpack -i half.obj -o out/theirs.glb -si 0.5 -noq",
    ),
    row(
        "40,000 triangles to 500",
        "convert lesser.obj out/ours.glb --faces 500",
        "gltfpack -i lesser.obj -o out/theirs.glb -si 0.0125 -sa -noq",
    ),
    row(
        "inject and bake a picture",
        "inject painted.obj --hatari out",
        "gltfpack -i painted.obj -o out/theirs.glb -noq",
    ),
    row("verify TopModel", "verify image", "cmp image.bin copy.bin"),
    row("verify Anim8or", "verify grid.an8", "wc -w grid.an8"),
    row("TopModel to JSON", "convert small out/ours.json", "wc -w small.json"),
    row("TopModel from JSON", "convert small.json out/ours --to topmodel", "wc -w small.json"),
    row("diff Anim8or, beside `info`", "diff grid.an8 moved.an8", "sceneferry info grid.an8"),
    row("diff SDM, beside `info`", "diff grid.bdd moved.bdd", "sceneferry info grid.bdd"),
    row("diff EBS, beside `info`", "diff grid.ebs moved.ebs", "sceneferry info grid.ebs"),
    row(
        "explain as JSON, beside plain",
        "explain small.ebs --json",
        "sceneferry explain small.ebs",
    ),
    row("verify 1,000 floppies", "verify disks", "cksum disks/*.st"),
    Row { runs: 3, ..row("catalogue 200 scenes", "catalogue pile --into out", "sh assimp-loop") },
    row("dump, base given", "dump noise.bin out/scene --base 0x8000", "cksum noise.bin"),
    row("dump, base inferred", "dump noise.bin out/scene", "cksum noise.bin"),
    row("dump an idle task", "dump desktop.state out/scene", "cksum desktop.state"),
    quick(
        "convert the ferry",
        "convert ferry.obj out/ours.glb",
        "gltfpack -i ferry.obj -o out/theirs.glb -noq",
    ),
    quick("render the ferry", "render ferry.obj out/ours.png", "assimp info ferry.obj"),
];

/// Prints the rows whose titles contain `wanted`.
pub fn print(wanted: &str) -> Result<()> {
    let rows: Vec<_> = ROWS.iter().filter(|row| row.title.contains(wanted)).collect();
    if rows.is_empty() {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    inputs::make(folder.path())?;
    println!("| Work | Ours | Beside | Theirs | Time ratio | Our memory | Their memory |");
    println!("|---|--:|---|--:|--:|--:|--:|");
    for row in rows {
        let ours = Job::new(folder.path(), &format!("sceneferry {}", row.ours))?;
        // `diff` has status 1 when it finds a difference.
        let ours = if row.ours.starts_with("diff") { ours.or_refusal() } else { ours };
        let theirs = Job::new(folder.path(), row.theirs)?;
        // Measuring memory comes first, and warms the caches.
        let (our_memory, their_memory) = (ours.peak_mebibytes()?, theirs.peak_mebibytes()?);
        let [our_time, their_time] = medians([&ours, &theirs], row.runs)?;
        let (title, ratio) = (row.title, our_time / their_time);
        let peer = row.theirs.trim_start_matches("sh ").split(' ').next().unwrap_or_default();
        println!(
            "| {title} | {our_time:.1} ms | `{peer}` | {their_time:.1} ms | {ratio:.2} \
             | {our_memory:.0} MiB | {their_memory:.0} MiB |"
        );
    }
    println!();
    Ok(())
}
