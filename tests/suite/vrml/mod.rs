//! VRML 1.0, and under `v97` VRML97.

mod faults;
mod reading;
mod v97;
mod writing;

use sceneferry::scene::{Scene, Vec3};
use sceneferry::{Input, Options, Result, Warnings};

const HEADER: &str = "#VRML V1.0 ascii\n";
/// A unit square in the XY plane.
const SQUARE: &str = "Coordinate3 { point [0 0 0, 1 0 0, 1 1 0, 0 1 0] }";

fn try_read(file: impl Into<Vec<u8>>) -> Result<(Scene, Warnings)> {
    let mut warnings = Warnings::new();
    let input = Input::from_memory("a.wrl", [("a.wrl", file)], None)?;
    Ok((input.scene(&Options::default(), &mut warnings)?, warnings))
}

/// The scene of `nodes`, which must give no warning.
#[track_caller]
fn read(nodes: &str) -> Scene {
    let (scene, warnings) = try_read(format!("{HEADER}{nodes}")).unwrap();
    assert!(warnings.is_empty(), "{warnings:?}");
    scene
}

#[track_caller]
fn assert_near(found: Vec3, expected: [f32; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-4), "{found} is not {expected:?}");
}

#[track_caller]
fn assert_bounds(scene: &Scene, min: [f32; 3], max: [f32; 3]) {
    assert_near(scene.bounds().unwrap().min, min);
    assert_near(scene.bounds().unwrap().max, max);
}
