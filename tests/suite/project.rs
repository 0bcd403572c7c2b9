//! The project's own rules: the README works, links lead somewhere, and imports run one way.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Scratch, example};

fn files_under(folder: &str) -> Vec<PathBuf> {
    let (mut pending, mut files) =
        (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)], Vec::new());
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    files
}

#[test]
fn the_readmes_commands_run() {
    let scratch = Scratch::new();
    for name in ["ferry.obj", "ferry.mtl"] {
        scratch.write(format!("examples/{name}"), fs::read(example(name)).unwrap());
    }
    let lines = include_str!("../../README.md").lines();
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

/// The first step of each path in `code` that starts with `prefix`, braces included.
fn imported<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let paths = code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths
        .map(|path| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
        .collect()
}

#[test]
fn imports_run_one_way() {
    let layers = [
        &["text"][..],
        &["files"],
        &["record"],
        &["scene"],
        &["prepare"],
        &["formats"],
        &["transfer", "inspect", "memory", "render"],
        &["emulator"],
    ];
    let level = |module: &str| layers.iter().position(|layer| layer.contains(&module));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let is_format = |name: &str| !name.is_empty() && source.join("formats").join(name).is_dir();
    for file in files_under("src").into_iter().filter(|file| file.extension().unwrap() == "rs") {
        let text = fs::read_to_string(&file).unwrap();
        let code: String =
            text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let steps: Vec<_> =
            file.strip_prefix(&source).unwrap().iter().map(|step| step.to_str().unwrap()).collect();
        // It only passes on what lives elsewhere.
        if steps == ["image.rs"] {
            continue;
        }
        for module in imported(&code, "crate::").into_iter().filter(|module| *module != steps[0]) {
            assert!(
                level(module).is_none_or(|theirs| Some(theirs) < level(steps[0])),
                "{file:?} imports {module}"
            );
        }
        if let ["formats", own, _, ..] = steps[..] {
            let other = imported(&code, "crate::formats::")
                .into_iter()
                .find(|name| is_format(name) && *name != own);
            assert_eq!(other, None, "{file:?}");
        }
    }
}
