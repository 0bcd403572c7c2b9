//! Lists a floppy image or a ZIP, or puts files on it, making it if it is missing.
//!
//! `cargo run -p sceneferry-hostfs --example disk -- IMAGE [FILE...]`

use std::path::PathBuf;
use std::{env, fs};

use sceneferry_hostfs::{Batch, DiskSize, SharedFolder};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut paths = env::args_os().skip(1).map(PathBuf::from);
    let disk = SharedFolder::disk(paths.next().ok_or("name an image")?, DiskSize::Double)?;
    for path in paths {
        let bytes = fs::read(&path)?;
        let mut batch = Batch::new(disk.root(), disk.guest());
        batch.put(path, &bytes);
        disk.commit(&batch, &|_| false)?;
    }

    let volume = disk.volume()?.ok_or("it is no image")?;
    for file in volume.files() {
        match volume.read(&file.path) {
            Ok(bytes) => println!("{:>9}  {}", bytes.len(), file.path.display()),
            Err(error) => println!("{error}"),
        }
    }
    for damage in volume.damage() {
        println!("damage: {damage}");
    }
    Ok(())
}
