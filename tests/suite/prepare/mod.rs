//! Baking colours, simplifying and standing up.

mod colours;
mod faces;
mod looks;
mod losses;
mod measure;
mod models;
mod picture_error;
mod sides;
mod standing_up;

use sceneferry::scene::Scene;

use crate::support::{Scratch, read_scene};

/// `scene` after `sceneferry convert in.glb` and the words of `rest`, and what that printed.
#[track_caller]
fn converted(scene: &Scene, rest: &str) -> (Scene, String) {
    let scratch = Scratch::new();
    scratch.save("in.glb", scene);
    let run = scratch.run(&format!("convert in.glb {rest}")).ok();
    let out = rest.split(' ').next().unwrap();
    (read_scene(scratch.path(out)), run.stderr)
}
