//! Real files, and other programs' reading of ours.

use super::HARBOUR;
use crate::support::{Measures, Run, Scratch, read_scene, test_model};

/// `tovrmlx3d` parses a world and prints it again in its own way, with its own default values.
#[test]
#[ignore = "needs tovrmlx3d and assimp-testmodels"]
fn a_world_is_the_same_after_tovrmlx3d_has_rewritten_it() {
    let scratch = Scratch::new();
    let harbour = scratch.write("harbour.wrl", HARBOUR);
    for path in [harbour, test_model("WRL/Wuson.wrl"), test_model("WRL/MotionCaptureROM.WRL")] {
        let run = Run::of(scratch.outside("tovrmlx3d").arg(&path)).ok();
        let theirs = read_scene(scratch.write("theirs.wrl", run.stdout));
        Measures::of(&read_scene(&path)).assert_near(Measures::of(&theirs), 1e-4);
    }
}

#[test]
#[ignore = "needs tovrmlx3d"]
fn a_world_becomes_vrml_1_that_tovrmlx3d_accepts() {
    let scratch = Scratch::new();
    scratch.write("harbour.wrl", HARBOUR);
    scratch.run("convert harbour.wrl old.wrl").ok();
    assert!(scratch.text("old.wrl").starts_with("#VRML V1.0 ascii"));
    assert_eq!(Run::of(scratch.outside("tovrmlx3d").arg("old.wrl")).ok().stderr, "");
}

#[test]
#[ignore = "needs assimp-testmodels"]
fn a_real_model_has_the_area_of_its_ply_twin() {
    let [world, twin] = ["WRL/Wuson.wrl", "PLY/Wuson.ply"].map(|name| read_scene(test_model(name)));
    assert_eq!(world.meshes[0].faces().len(), 3732);
    assert!((Measures::of(&world).area / Measures::of(&twin).area - 1.0).abs() < 1e-4);
}
