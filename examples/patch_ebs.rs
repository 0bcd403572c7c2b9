//! Sets the height of an EB_MODEL scene's first object, in place. No other byte changes.
//!
//! `cargo run --example patch_ebs -- st-drive/STAIRS.EBS 25`

use std::error::Error;
use std::fs;

use sceneferry::formats::eb_model::ViewMut;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, height] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: patch_ebs SCENE.EBS HEIGHT".into());
    };

    let mut bytes = fs::read(path)?;
    let mut view = ViewMut::parse(&mut bytes)?;
    let object = view.objects().first_mut().ok_or("the scene has no objects")?;
    println!("{}: {} -> {height}", object.name.text(), object.position.y);
    object.position.y.set(height.parse()?);
    Ok(fs::write(path, bytes)?)
}
