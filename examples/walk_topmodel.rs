//! Walks a TopModel image without copying it: every record is borrowed from the files' bytes.
//!
//! `cargo run --example walk_topmodel -- hostfs/Stairs`

use std::error::Error;

use sceneferry::formats::topmodel::Folder;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = Folder::open(std::env::args().nth(1).ok_or("usage: walk_topmodel IMAGE")?)?;
    let view = folder.view()?;
    println!("{} points, {} primitives", view.points().count(), view.primitives().count());

    for primitive in view.primitives().take(3) {
        println!("colour {}:", primitive.header.finish.get().colour());
        for &pointer in primitive.pointers {
            let point = view.point(pointer).ok_or("a pointer leads to no point")?;
            println!("  &{pointer:X} {:?}", point.position.get());
        }
    }
    Ok(())
}
