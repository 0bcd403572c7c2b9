//! Real files, and other programs' reading of ours.

use super::{BOX, HARBOUR, HEADER};
use crate::support::{Measures, Run, Scratch, assimp, read_scene, test_model};

/// `tovrmlx3d` parses a world and prints it again in its own way, with its own default values.
#[test]
#[ignore = "needs tovrmlx3d and assimp-testmodels"]
fn a_world_is_the_same_after_tovrmlx3d_has_rewritten_it() {
    let scratch = Scratch::new();
    let harbour = scratch.write("harbour.wrl", HARBOUR);
    for path in [harbour, test_model("WRL/Wuson.wrl"), test_model("WRL/MotionCaptureROM.WRL")] {
        let run = Run::of(scratch.outside("tovrmlx3d").arg(&path)).ok();
        assert!(!run.stderr.contains("Error"), "{}", run.stderr);
        let theirs = read_scene(scratch.write("theirs.wrl", run.stdout));
        Measures::of(&read_scene(&path)).assert_near(Measures::of(&theirs), 1e-4);
    }
}

/// `assimp` does not read VRML97, but it reads the X3D that `tovrmlx3d` makes of it.
#[test]
#[ignore = "needs tovrmlx3d and assimp"]
fn transforms_and_grids_end_where_assimp_puts_them() {
    let grid = "Shape { geometry ElevationGrid {
        xDimension 3 zDimension 2 xSpacing 2 zSpacing 5 height [0 1 4, 2 -3 0] } }";
    let place = "translation 1 2 3 rotation 0.6 0 0.8 1 center 0 5 0 scale 1 2 3
        scaleOrientation 0 1 0 0.5";
    for shape in [BOX, grid] {
        let scratch = Scratch::new();
        let nodes = format!("{HEADER}Transform {{ {place} children {shape} }}");
        let ours = read_scene(scratch.write("a.wrl", nodes));
        let run = Run::of(scratch.outside("tovrmlx3d").args(["--encoding", "xml", "a.wrl"])).ok();
        assimp::assert_bounds(&scratch.write("a.x3d", run.stdout), ours.bounds());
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
