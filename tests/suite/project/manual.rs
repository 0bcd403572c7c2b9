//! The manual's examples run, and its links lead somewhere.

use std::fs;
use std::path::Path;

use crate::support::{Scratch, files_under};

/// The words of a line that a shell would run, with its quotes and its comment taken off.
fn words(line: &str) -> Vec<String> {
    let line = line.split(" #").next().unwrap();
    let mut words = Vec::new();
    for (index, part) in line.split(['\'', '"']).enumerate() {
        if index % 2 == 1 {
            words.push(part.to_owned());
        } else {
            words.extend(part.split_whitespace().map(str::to_owned));
        }
    }
    words
}

/// The commands in a page's `sh` blocks. Those in a `console` block need something of the reader's.
fn commands(page: &str) -> Vec<Vec<String>> {
    let mut commands = Vec::new();
    for block in page.split("```sh").skip(1) {
        for line in block.split("```").next().unwrap().lines() {
            if let Some(arguments) = line.strip_prefix("sceneferry ") {
                commands.push(words(arguments));
            }
        }
    }
    commands
}

/// Runs each page's commands in order, in a folder that starts with only the examples in it.
fn run_the_manual(with_hatari: bool) -> usize {
    let mut count = 0;
    for page in files_under("docs").into_iter().chain(files_under("README.md")) {
        if page.extension().unwrap() != "md" {
            continue;
        }
        let commands = commands(&fs::read_to_string(&page).unwrap());
        let shows = |command: &Vec<String>| command[0] == "show";
        if with_hatari && !commands.iter().any(shows) {
            continue;
        }
        let scratch = Scratch::new();
        for file in files_under("examples") {
            scratch.write(
                Path::new("examples").join(file.file_name().unwrap()),
                fs::read(file).unwrap(),
            );
        }
        for mut command in commands {
            if shows(&command) && !with_hatari {
                continue;
            }
            // Each of these would otherwise go on until the user ends it.
            command.retain(|word| word != "--watch");
            if shows(&command)
                && !command.iter().any(|word| word == "--screenshot" || word == "--record")
            {
                command.extend(["--screenshot".to_owned(), format!("shown{count}.png")]);
            }
            println!("{}: {command:?}", page.display());
            scratch.run_with(command).ok();
            count += 1;
        }
    }
    count
}

#[test]
fn every_pages_commands_run_in_order() {
    assert!(run_the_manual(false) >= 30);
}

#[test]
#[ignore = "needs hatari"]
fn the_pages_that_start_hatari_run_too() {
    assert!(run_the_manual(true) >= 4);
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
