//! Imports run one way: between layers, between formats, and between any two files.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::support::files_under;

/// A module's path from its crate's top.
type Module = Vec<String>;

#[derive(Default)]
struct File {
    /// Everything that it names by a path, apart from what it only passes on.
    uses: Vec<Module>,
    /// What it passes on with `pub use`.
    exports: Vec<Module>,
    code: String,
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The paths in the tree of a `use`.
fn paths_in(tree: &str) -> Vec<Module> {
    let (mut paths, mut stack, mut current) = (Vec::new(), vec![String::new()], String::new());
    for c in tree.chars().chain([',']) {
        if c == '{' {
            stack.push(stack.last().unwrap().clone() + current.trim());
        } else if c == ',' || c == '}' {
            if let Some(rest) = current.split_whitespace().next() {
                let path = stack.last().unwrap().clone() + rest;
                paths.push(path.split("::").map(str::to_owned).collect());
            }
            stack.truncate(stack.len() - usize::from(c == '}'));
        } else {
            current.push(c);
            continue;
        }
        current.clear();
    }
    paths
}

fn absolute(from: &Module, path: Module) -> Module {
    let mut whole = from.clone();
    for step in path {
        match &*step {
            "crate" => whole.clear(),
            "super" => whole.truncate(whole.len() - 1),
            "self" => {}
            _ => whole.push(step),
        }
    }
    whole
}

fn read_crate(source: &str) -> BTreeMap<Module, File> {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join(source);
    let mut files = BTreeMap::new();
    for path in files_under(source).iter().filter(|path| path.extension() == Some("rs".as_ref())) {
        let relative = path.strip_prefix(&top).unwrap().with_extension("");
        // No module's name can start with a digit.
        let steps = relative.iter().map(|step| step.to_str().unwrap().replace("3ds", "three_ds"));
        let mut module: Module = steps.collect();
        module.retain(|step| step != "mod" && step != "lib");
        if module.first().is_some_and(|top| top == "cli") {
            continue;
        }
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
        let mut lines = lines.map(str::trim).filter(|line| !line.starts_with("//"));
        let mut file = File::default();
        while let Some(line) = lines.next() {
            let start = ["use ", "pub use ", "pub(crate) use ", "pub(super) use "];
            let Some(tree) = start.iter().find_map(|start| line.strip_prefix(start)) else {
                let words = line.split(|c| !is_name(c) && c != ':').filter(|w| w.contains("::"));
                file.uses.extend(words.flat_map(paths_in).map(|path| absolute(&module, path)));
                file.code += &format!("{line}\n");
                continue;
            };
            let mut tree = tree.to_owned();
            while !tree.ends_with(';') {
                tree += lines.next().unwrap();
            }
            let list = if line.starts_with("pub") { &mut file.exports } else { &mut file.uses };
            list.extend(
                paths_in(tree.trim_end_matches(';')).into_iter().map(|p| absolute(&module, p)),
            );
        }
        files.insert(module, file);
    }
    files
}

/// The file that defines what `path` names.
fn home(files: &BTreeMap<Module, File>, path: &[String]) -> Option<Module> {
    let length = (0..=path.len()).rev().find(|&length| files.contains_key(&path[..length]))?;
    let (module, file) = (&path[..length], &files[&path[..length]]);
    let Some(name) = path.get(length) else { return Some(module.to_vec()) };
    let is_elsewhere =
        |export: &&Module| export.last() == Some(name) && export[..] != path[..=length];
    if let Some(export) = file.exports.iter().find(is_elsewhere) {
        return home(files, export);
    }
    file.code.split(|c| !is_name(c)).any(|word| word == name).then(|| module.to_vec())
}

/// Each file with each other file that it imports from.
fn imports(source: &str) -> BTreeSet<(Module, Module)> {
    let files = read_crate(source);
    let mut imports = BTreeSet::new();
    for (module, file) in &files {
        for other in file.uses.iter().filter_map(|path| home(&files, path)) {
            if other != *module && !other.is_empty() && !module.is_empty() {
                imports.insert((module.clone(), other));
            }
        }
    }
    imports
}

#[test]
fn layers_import_only_what_is_below_them() {
    let layers = [
        "text",
        "files",
        "record",
        "scene",
        "prepare",
        "formats",
        "convert guest",
        "inspect memory render transfer",
        "catalogue emulator",
    ];
    let level = |module: &Module| {
        layers.iter().position(|layer| layer.split(' ').any(|name| name == module[0]))
    };
    let imports = imports("src");
    assert!(imports.len() > 1000);
    for (from, to) in imports {
        if from[0] != to[0] && level(&to).is_some() {
            assert!(level(&to) < level(&from), "{from:?} imports {to:?}");
        }
    }
}

#[test]
fn no_format_imports_another() {
    let formats = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/formats");
    let format_of = |module: &Module| match &module[..] {
        [top, name, ..]
            if top == "formats"
                && name != "pov_text"
                && formats.join(name.replace("three_ds", "3ds")).is_dir() =>
        {
            Some(name.clone())
        }
        _ => None,
    };
    for (from, to) in imports("src") {
        if let (Some(own), Some(other)) = (format_of(&from), format_of(&to)) {
            assert_eq!(own, other, "{from:?} imports {to:?}");
        }
    }
}

#[test]
fn no_two_files_import_each_other() {
    let mut pairs = Vec::new();
    for source in ["src", "hostfs/src"] {
        let imports = imports(source);
        for (from, to) in &imports {
            if from < to && imports.contains(&(to.clone(), from.clone())) {
                pairs.push(format!("{source}: {} and {}", from.join("/"), to.join("/")));
            }
        }
    }
    assert!(pairs.is_empty(), "{pairs:#?}");
}
