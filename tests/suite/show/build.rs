//! The Atari programs that ship in the crate are built from today's sources.

use std::fs;
use std::path::Path;

use crate::support::{Run, Scratch};

/// What the viewer says it was made from.
struct Origin {
    sources: String,
    compiler: String,
}

fn origin(program: &[u8]) -> Origin {
    let text = String::from_utf8_lossy(program);
    let (_, rest) = text.split_once("sceneferry viewer, sources ").unwrap();
    let (sources, compiler) = rest.split('\0').next().unwrap().split_once(", by ").unwrap();
    Origin { sources: sources.to_owned(), compiler: compiler.to_owned() }
}

#[test]
#[ignore = "needs the 68000 assembler and compiler"]
fn the_shipped_programs_are_what_their_sources_build() {
    const ADVICE: &str = "has changed: run scripts/assemble";
    let scratch = Scratch::new();
    scratch.run("guest --hatari st").ok();
    fs::create_dir(scratch.path("built")).unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/assemble");
    Run::of(scratch.outside("bash").arg(script).arg("built")).ok();

    for (built, shipped) in [("EBPO.PRG", "AUTO/EBPO.PRG"), ("SAVEJAR.TOS", "SAVEJAR.TOS")] {
        let is_same =
            scratch.read(format!("built/{built}")) == scratch.read(format!("st/{shipped}"));
        assert!(is_same, "the source of {built} {ADVICE}");
    }
    let (built, shipped) = (scratch.read("built/VIEW.PRG"), scratch.read("st/VIEW.PRG"));
    assert_eq!(origin(&built).sources, origin(&shipped).sources, "the viewer {ADVICE}");
    // Only the same compiler makes the same bytes.
    if origin(&built).compiler == origin(&shipped).compiler {
        assert!(built == shipped, "the way to build the viewer {ADVICE}");
    }
}
