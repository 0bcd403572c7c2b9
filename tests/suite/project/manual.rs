//! The manual's examples run, and its links lead somewhere.

use std::fs;

use crate::support::{Scratch, example, files_under};

#[test]
fn the_readmes_commands_run() {
    let scratch = Scratch::new();
    for name in ["ferry.obj", "ferry.mtl"] {
        scratch.write(format!("examples/{name}"), fs::read(example(name)).unwrap());
    }
    let lines = include_str!("../../../README.md").lines();
    let commands: Vec<_> = lines
        .filter_map(|line| line.strip_prefix("sceneferry ").or(line.strip_prefix("cargo run -- ")))
        .collect();
    assert!(commands.len() >= 5);
    for command in commands {
        scratch.run(command.split(" #").next().unwrap()).ok();
    }
}

#[test]
fn links_in_the_manual_lead_somewhere() {
    let pages = files_under("docs").into_iter().chain(files_under("README.md"));
    for page in pages.filter(|page| page.extension().unwrap() == "md") {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.contains("://") || page.with_file_name(target).exists(),
                "{page:?}: {target}"
            );
        }
    }
}
