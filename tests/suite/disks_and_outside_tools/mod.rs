//! Disk images and archives, in both directions against outside programs.

mod archives;
mod atari;
mod hard_disks;
mod risc_os;
mod zip;

use std::path::Path;

use sceneferry::hostfs::{Batch, DiskSize, SharedFolder, Volume};

use crate::support::{Run, Scratch};

/// Bytes with long runs and short ones, among them the $E5 that starts a run in an MSA.
fn content(length: usize) -> Vec<u8> {
    (0..length).map(|at| if at % 700 < 300 { 0xe5 } else { (at * length % 251) as u8 }).collect()
}

/// Runs an outside program with the words of `line`, and expects it to succeed.
#[track_caller]
fn outside(scratch: &Scratch, line: &str) -> Run {
    let mut words = line.split_whitespace();
    Run::of(scratch.outside(words.next().unwrap()).args(words)).ok()
}

/// Puts files of these lengths on an image, which is made if it is missing.
fn put(scratch: &Scratch, image: &str, size: DiskSize, files: &[(&str, usize)]) {
    let disk = SharedFolder::disk(scratch.path(image), size).unwrap();
    let contents: Vec<_> = files.iter().map(|(_, length)| content(*length)).collect();
    let mut batch = Batch::new(disk.root(), disk.guest());
    for ((path, _), bytes) in files.iter().zip(&contents) {
        batch.put(path, bytes);
    }
    disk.commit(&batch, &|_| true).unwrap();
}

/// Checks that the image is undamaged, and holds just these files with their `content`.
#[track_caller]
fn assert_holds(scratch: &Scratch, image: &str, files: &[(&str, usize)]) {
    let volume = Volume::from_bytes(Path::new(image), scratch.read(image)).unwrap();
    assert_eq!(volume.damage(), [""; 0]);
    let found: Vec<_> = volume.files().into_iter().map(|file| file.path).collect();
    assert_eq!(found, files.iter().map(|(path, _)| Path::new(path)).collect::<Vec<_>>());
    for (path, length) in files {
        assert!(volume.read(Path::new(path)).unwrap() == content(*length), "{image}: {path}");
    }
}
