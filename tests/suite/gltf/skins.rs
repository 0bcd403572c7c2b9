//! A skinned mesh stands where its joints put it, whatever its own node says.

use sceneferry::scene::{Attribute, Influence, Mat4, Scene, Vec3};
use serde_json::{Value, json};

use super::fixtures::{converted, document, floats, info, through};
use crate::support::rich_scenes::rigged;
use crate::support::{Scratch, read_scene};

/// The rigged triangle. Its tip follows the knee, which is bent a quarter turn about Z; its second
/// point follows both joints; and its own node has a transform that must count for nothing.
fn bent() -> Value {
    let mut scene = rigged();
    let shares = |knee| Influence { joints: [0, 1, 0, 0], weights: [1.0 - knee, knee, 0.0, 0.0] };
    scene.meshes[0].influences = vec![shares(0.0), shares(0.5), shares(1.0)];
    scene.meshes[0].normals = Attribute::PerPoint(vec![Vec3::X; 3]);
    let mut document = document(&scene);
    let half = std::f32::consts::FRAC_1_SQRT_2;
    document["nodes"][2]["rotation"] = json!([0, 0, half, half]);
    document["nodes"][0]["scale"] = json!([0.01, 0.01, 0.01]);
    document["nodes"][0]["rotation"] = json!([half, 0, 0, half]);
    document
}

const POSED: [Vec3; 3] = [Vec3::ZERO, Vec3::new(1.0, 1.0, 0.0), Vec3::new(-1.0, 1.0, 0.0)];

fn read(document: &Value) -> Scene {
    read_scene(Scratch::new().write("a.gltf", document.to_string()))
}

#[track_caller]
fn assert_near(found: &[Vec3], wanted: &[Vec3]) {
    let agree = found.iter().zip(wanted).all(|(a, b)| a.abs_diff_eq(*b, 1e-5));
    assert!(agree && found.len() == wanted.len(), "{found:?}");
}

#[test]
fn ignoring_the_skin_gives_the_pose_and_so_does_heeding_it() {
    let scene = read(&bent());
    let (_, shown) = scene.visible_meshes().next().unwrap();
    assert_near(&shown.positions, &POSED);
    assert_near(&[shown.normals.values()[2]], &[Vec3::Y]);

    let (placed, skin) = (scene.placed(), &scene.skins[0]);
    for (&joint, &bind) in skin.joints.iter().zip(&skin.inverse_binds) {
        assert!((placed[joint].world * bind).abs_diff_eq(placed[0].world, 1e-6));
    }
    let back = through("a.glb", &scene);
    assert_near(&back.visible_meshes().next().unwrap().1.positions, &POSED);
    info(bent().to_string()).ok().says("-1");
}

#[test]
fn from_gltf_to_gltf_the_bind_pose_is_kept_so_that_animation_is_exact() {
    let (source, copy) = (bent(), converted(&bent()));
    for pointer in ["/meshes/0/primitives/0/attributes/POSITION", "/skins/0/inverseBindMatrices"] {
        let [before, after] = [&source, &copy].map(|it| floats(it, it.pointer(pointer).unwrap()));
        assert_eq!(before, after, "{pointer}");
    }
    assert_eq!(copy["animations"], source["animations"]);
    assert_near(&read(&copy).visible_meshes().next().unwrap().1.positions, &POSED);
}

#[test]
fn a_mesh_that_is_also_shown_without_its_skin_keeps_both_shapes() {
    let mut document = bent();
    document["nodes"][3] = json!({"mesh": 0});
    document["nodes"][2].as_object_mut().unwrap().remove("children");
    document["scenes"][0]["nodes"].as_array_mut().unwrap().push(3.into());
    let scene = read(&document);
    let shown: Vec<_> = scene.visible_meshes().map(|(_, mesh)| mesh.positions.clone()).collect();
    assert_near(&shown[0], &POSED);
    assert_near(&shown[1], &rigged().meshes[0].positions);
}

#[test]
fn a_mirrored_node_does_not_turn_a_posed_mesh_inside_out() {
    let mut scene = rigged();
    scene.nodes[0].transform = Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0));
    let back = through("a.glb", &scene);
    let (_, shown) = back.visible_meshes().next().unwrap();
    assert_eq!(shown.corners(), rigged().meshes[0].corners());
}
