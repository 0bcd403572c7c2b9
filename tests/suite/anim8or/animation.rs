//! Figures, sequences and scenes.

use std::f32::consts::FRAC_1_SQRT_2;

use sceneferry::WarningKind;
use sceneferry::scene::{Content, Influence, Keys, LightKind, Mat4, Scene, Vec3};

use super::{EVERYTHING, assert_close, input, node, posed, read, scene_of};
use crate::support::{Measures, Scratch, assert_valid_gltf, problems, read_scene};

fn world(scene: &Scene, name: &str) -> Mat4 {
    scene.placed()[node(scene, name)].world
}

fn origin(scene: &Scene, name: &str) -> Vec3 {
    world(scene, name).w_axis.truncate()
}

/// Where a camera or a light points.
fn gaze(scene: &Scene, name: &str) -> Vec3 {
    world(scene, name).transform_vector3(Vec3::NEG_Z)
}

fn shares(influence: Influence) -> Vec<(u16, f32)> {
    influence
        .joints
        .into_iter()
        .zip(influence.weights)
        .filter(|&(_, weight)| weight > 0.0)
        .collect()
}

#[test]
fn a_figure_is_a_skin_in_its_rest_pose() {
    let (scene, _) = scene_of(&input(EVERYTHING), Some("arm"));
    assert_eq!((origin(&scene, "upper"), origin(&scene, "lower")), (Vec3::ZERO, Vec3::Y * 10.0));
    let skin = &scene.skins[scene.nodes[node(&scene, "shade")].skin.unwrap()];
    assert_eq!(skin.joints, [node(&scene, "upper"), node(&scene, "lower")]);
    for (&joint, &inverse) in skin.joints.iter().zip(&skin.inverse_binds) {
        assert!((scene.placed()[joint].world * inverse).abs_diff_eq(world(&scene, "shade"), 1e-4));
    }
    let painted: Vec<_> = scene.meshes[0].influences.iter().copied().map(shares).collect();
    assert_eq!(painted[1..], [&[(1, 1.0)][..], &[(1, 0.75), (0, 0.25)], &[(0, 1.0)], &[(0, 1.0)]]);
}

#[test]
fn weights_come_from_the_capsules_where_none_are_painted() {
    let scene = read(
        r#"object { "o" mesh { points { (1 2 0) (0 10 0) (2 9 0) (50 0 0) } } }
           figure { "f" bone { "root" namedobject { "o" weightedby { "a" } weightedby { "b" } }
             bone { "a" length { 10 } influence { 0 1 3 1 1 3 }
               bone { "b" length { 10 } influence { 0 4 5 1 4 5 } } } } }"#,
    );
    let weights: Vec<_> = scene.meshes[0].influences.iter().copied().map(shares).collect();
    let blend = [(1, 2.0 / 3.0), (0, 1.0 / 3.0)];
    assert_eq!(weights, [&[(0, 1.0)][..], &[(0, 0.5), (1, 0.5)], &blend, &[(0, 1.0)]]);
}

#[test]
fn weights_pass_through_subdivision() {
    let scene = read(
        r#"object { "o" subdivision { name { "s" } working { 1 }
             points { (0 0 0) (0 1 0) (1 1 0) (1 0 0) } faces { 4 0 0 -1 ((0)(1)(2)(3)) } } }
           figure { "f" bone { "a" bone { "b" } namedobject { "o" weightedby { "a" } weightedby { "b" }
             weights { "renamed" (1 (0 1)) (1 (0 1)) (1 (0 1)) (1 (1 1)) } } } }"#,
    );
    assert_eq!(shares(scene.meshes[0].influences[4]), [(0, 0.75), (1, 0.25)]);
}

#[test]
fn a_sequence_turns_its_joints_at_the_frame_rate() {
    let (scene, _) = scene_of(&input(EVERYTHING), Some("arm"));
    let elbow = |seconds| origin(&posed(&scene, "wave", seconds), "lower") / 10.0;
    assert_close(elbow(0.5), [-FRAC_1_SQRT_2, FRAC_1_SQRT_2, 0.0], 1e-5);
    assert_close(elbow(1.0), Vec3::NEG_X, 1e-5);
    assert_eq!(scene.animations[0].channels[0].times.last(), Some(&2.0));
    let unlimited = read(&EVERYTHING.replace("limitplayback { }", ""));
    assert_eq!(unlimited.animations[0].channels[0].times[1], 1.0 / 24.0);
}

#[test]
fn cameras_lights_and_surroundings_are_carried() {
    let (scene, _) = scene_of(&input(EVERYTHING), Some("room"));
    let Content::Camera(camera) = scene.nodes[node(&scene, "eye")].content else { panic!() };
    assert!((camera.field_of_view - 2.0 * 0.5_f32.atan()).abs() < 1e-6);
    let Content::Light(light) = scene.nodes[node(&scene, "spot")].content else { panic!() };
    let cone = LightKind::Spot { inner: 15_f32.to_radians(), outer: 30_f32.to_radians() };
    assert_eq!((light.kind, light.colour.y, light.range), (cone, 0.5, Some(100.0)));
    assert_close(gaze(&scene, "spot"), Vec3::NEG_Y, 1e-5);
    assert_eq!((scene.background.unwrap().y, scene.fog.unwrap().distance), (0.2, 50.0));
}

#[test]
fn controllers_targets_and_named_sequences_play_together() {
    let with_wobble = EVERYTHING.replace(r#"{ "active""#, r#"{ "wobble""#);
    let (scene, warnings) = scene_of(&input(&with_wobble), Some("room"));
    let at = |seconds| posed(&scene, "room", seconds);
    assert_close(origin(&at(0.5), "cart"), [50.0 * 0.15625, 0.0, 0.0], 1e-4);
    assert_close(origin(&at(1.0), "lower"), [25.0, 11.0, 0.0], 1e-4);
    assert_close(origin(&at(2.0), "lower"), [40.0, 1.0, 0.0], 1e-4);
    assert_close(world(&at(3.0), "lower").transform_vector3(Vec3::Y), Vec3::Z, 1e-4);
    assert_close(gaze(&at(0.0), "eye"), Vec3::NEG_Z, 1e-5);
    assert_close(gaze(&at(2.0), "eye"), [FRAC_1_SQRT_2, 0.0, -FRAC_1_SQRT_2], 1e-5);
    assert!((world(&at(0.4), "lamp").x_axis.length() - 3.0).abs() < 1e-5);
    assert_close(world(&at(0.5), "lamp").x_axis.truncate(), Vec3::NEG_Z, 1e-5);
    let morph = scene.animations[1].channels.last().unwrap();
    assert_eq!(morph.keys, Keys::MorphWeights(vec![0.0, 0.5, 1.0, 1.0]));
    assert!(problems(&warnings, WarningKind::Animation).contains("'wobble'"), "{warnings:?}");
}

#[test]
fn an_element_can_face_its_path_or_copy_anothers_orientation() {
    let scene = read(
        r#"scene { "s"
             camera { "a" facespath { } controller { "position" track {
               pointkey { 0 (0 0 0) "S" } pointkey { 9 (-9 0 0) "S" } } } }
             null { "turned" orientation { (0 1 0 0) } camera { "b" orienttarget { } boundtarget { "a" } } } }"#,
    );
    for seconds in [0.0, 0.2, 5.0] {
        assert_close(gaze(&posed(&scene, "s", seconds), "a"), Vec3::NEG_X, 1e-5);
        assert_close(gaze(&posed(&scene, "s", seconds), "b"), Vec3::NEG_X, 1e-5);
    }
}

#[test]
fn one_gltf_file_holds_it_all_and_an_obj_the_rest_pose() {
    let scratch = Scratch::new();
    scratch.write("a.an8", EVERYTHING);
    scratch.run("convert a.an8 a.gltf").ok();
    let gltf: serde_json::Value = serde_json::from_str(&scratch.text("a.gltf")).unwrap();
    let count = |pointer| gltf.pointer(pointer).unwrap().as_array().unwrap().len();
    let lists = ["/skins", "/animations", "/cameras", "/extensions/KHR_lights_punctual/lights"];
    assert_eq!(lists.map(count), [1, 2, 1, 1]);
    assert_eq!(count("/meshes/0/primitives/0/targets"), 1);
    assert!(gltf["nodes"].as_array().unwrap().iter().any(|node| node["name"] == "heap"));

    scratch.run("convert a.an8 a.obj --object arm").ok().warns("rest pose");
    let rest = Measures::of(&read_scene(scratch.path("a.obj")));
    assert_eq!(rest.bounds.max, Vec3::new(2.0, 22.0, 2.0));
}

#[test]
#[ignore = "needs the glTF validator"]
fn every_part_makes_valid_gltf() {
    let scratch = Scratch::new();
    scratch.write("a.an8", EVERYTHING);
    scratch.run("convert a.an8 all.glb").ok();
    for name in ["lamp", "parts", "arm", "room"] {
        scratch.run(&format!("convert a.an8 {name}.glb --object {name}")).ok();
    }
    assert_valid_gltf(
        &["all", "lamp", "parts", "arm", "room"].map(|n| scratch.path(format!("{n}.glb"))),
    );
}
