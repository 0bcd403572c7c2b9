//! A scene frozen at one moment of a clip. The right values are worked out by hand.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use sceneferry::scene::{
    Attribute, Channel, Content, Influence, Interpolation, Keys, Mat4, Morph, Node, Pose, Quat,
    Scene, Vec3,
};
use sceneferry::{Format, Input, Options, Remedy, Warnings};
use serde_json::{Value, json};

use crate::support::rich_scenes::{animation, channel, rigged, triangle};
use crate::support::{Measures, Scratch, assert_valid_gltf, file_name, read_scene, scene_formats};

fn saved(scene: &Scene) -> Scratch {
    let scratch = Scratch::new();
    scratch.save("a.gltf", scene);
    scratch
}

fn edit(scratch: &Scratch, change: impl FnOnce(&mut Value)) {
    let mut document = serde_json::from_slice(&scratch.read("a.gltf")).unwrap();
    change(&mut document);
    scratch.write("a.gltf", document.to_string());
}

fn frozen(input: &Input, clip: &str, seconds: f32) -> sceneferry::Result<Scene> {
    let mut options = Options::default();
    options.pose = Some(Pose::new(clip, seconds));
    input.scene(&options, &mut Warnings::new())
}

fn waving(scratch: &Scratch, seconds: f32) -> Scene {
    frozen(&Input::open(scratch.path("a.gltf")).unwrap(), "Wave", seconds).unwrap()
}

fn points(scene: &Scene) -> Vec<Vec3> {
    scene.visible_meshes().flat_map(|(_, mesh)| mesh.positions.clone()).collect()
}

#[track_caller]
fn assert_near(found: &[Vec3], wanted: &[[f32; 3]]) {
    let agree = found.iter().zip(wanted).all(|(a, &b)| a.abs_diff_eq(b.into(), 1e-5));
    assert!(agree && found.len() == wanted.len(), "{found:?}");
}

/// The triangle (0, 0, 0), (1, 0, 0), (0, 2, 0), whose node has this one channel.
fn moved_by(channel: Channel) -> Scene {
    let mut scene = Scene::default();
    scene.add_object(triangle(None));
    scene.animations.push(animation(vec![channel]));
    scene
}

fn about_z(angles: &[f32]) -> Keys {
    Keys::Rotation(angles.iter().copied().map(Quat::from_rotation_z).collect())
}

#[test]
fn each_interpolation_gives_the_specifications_value_and_holds_beyond_its_keys() {
    let along_x = |xs: &[f32]| Keys::Translation(xs.iter().map(|&x| Vec3::X * x).collect());
    for (interpolation, keys, between) in [
        (Interpolation::Step, along_x(&[4.0, 8.0]), 4.0),
        (Interpolation::Linear, along_x(&[4.0, 8.0]), 5.0),
        // 27/32 x 4 + 9/64 x 2 x 16 + 5/32 x 8 - 3/64 x 2 x 32
        (Interpolation::Cubic, along_x(&[99.0, 4.0, 16.0, 32.0, 8.0, 99.0]), 6.125),
    ] {
        let scratch = saved(&moved_by(channel(0, &[1.0, 3.0], keys, interpolation)));
        let found = [0.0, 1.5, 3.0, 9.0].map(|seconds| points(&waving(&scratch, seconds))[0].x);
        assert_eq!(found, [4.0, between, 8.0, 8.0], "{interpolation:?}");
    }
}

#[test]
fn a_rotation_takes_the_short_way_at_an_even_pace() {
    let keys = Keys::Rotation(vec![Quat::IDENTITY, -Quat::from_rotation_z(120_f32.to_radians())]);
    let scratch = saved(&moved_by(Channel::new(0, vec![0.0, 1.0], keys)));
    assert_near(&points(&waving(&scratch, 0.25))[1..2], &[[0.75_f32.sqrt(), 0.5, 0.0]]);
}

#[test]
fn a_mirrored_or_flattened_node_keeps_the_part_that_does_not_move() {
    let scratch = saved(&moved_by(Channel::new(0, vec![0.0], about_z(&[FRAC_PI_2]))));
    edit(&scratch, |document| document["nodes"][0]["scale"] = json!([-1, -3, 1]));
    assert_near(&points(&waving(&scratch, 0.0))[1..], &[[0.0, -1.0, 0.0], [6.0, 0.0, 0.0]]);

    let scratch = saved(&moved_by(Channel::new(0, vec![0.0], Keys::Scale(vec![Vec3::ONE]))));
    edit(&scratch, |document| {
        document["nodes"][0]["scale"] = json!([0, 0, 0]);
        document["nodes"][0]["rotation"] = json!([0, 0, FRAC_1_SQRT_2, FRAC_1_SQRT_2]);
    });
    assert_near(&points(&waving(&scratch, 0.0))[1..], &[[0.0, 1.0, 0.0], [-2.0, 0.0, 0.0]]);
}

/// The rigged triangle. Its tip follows the knee at (0, 1, 0), and its second point half does. In
/// one second the knee turns a quarter about Z, and the morph lifts that point by 1.
fn character() -> Scene {
    let mut scene = rigged();
    let shares = |knee| Influence { joints: [0, 1, 0, 0], weights: [1.0 - knee, knee, 0.0, 0.0] };
    scene.meshes[0].influences = vec![shares(0.0), shares(0.5), shares(1.0)];
    scene.animations[0].channels = vec![
        Channel::new(2, vec![0.0, 1.0], about_z(&[0.0, FRAC_PI_2])),
        Channel::new(0, vec![0.0, 1.0], Keys::MorphWeights(vec![0.0, 1.0])),
    ];
    scene
}

const BENT: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [1.0, 1.0, 1.0], [-1.0, 1.0, 0.0]];

#[test]
fn joints_and_morphs_move_the_stored_points_whatever_the_pose_at_rest() {
    let scratch = saved(&character());
    let scene = waving(&scratch, 1.0);
    assert_near(&points(&scene), &BENT);
    assert!(scene.animations.is_empty() && scene.skins.is_empty());
    assert!(scene.meshes[0].morphs.is_empty() && scene.meshes[0].influences.is_empty());

    edit(&scratch, |document| {
        document["nodes"][2]["rotation"] = json!([FRAC_1_SQRT_2, 0, 0, FRAC_1_SQRT_2]);
        document["nodes"][0]["scale"] = json!([0.01, 0.01, 0.01]);
    });
    assert_near(&points(&waving(&scratch, 1.0)), &BENT);
}

#[test]
fn a_morph_changes_only_the_node_that_it_moves_and_turns_its_normals() {
    let mut scene = moved_by(Channel::new(0, vec![0.0], Keys::MorphWeights(vec![0.0, 0.5])));
    let lift =
        |point| (0..3).map(|n| if n == point { Vec3::Z * 2.0 } else { Vec3::ZERO }).collect();
    scene.meshes[0].morphs = vec![Morph::new("", lift(0)), Morph::new("", lift(1))];
    scene.meshes[0].normals = Attribute::PerPoint(vec![Vec3::Z; 3]);
    scene.add_node(Node::new("twin", Content::Mesh(0)).at(Mat4::from_translation(Vec3::Y)));
    let scene = waving(&saved(&scene), 0.0);
    assert_eq!(
        points(&scene).iter().map(|point| point.z).collect::<Vec<_>>(),
        [0., 1., 0., 0., 0., 0.]
    );
    let normals: Vec<_> =
        scene.visible_meshes().map(|(_, mesh)| mesh.normals.values()[0]).collect();
    assert_near(&normals, &[[-FRAC_1_SQRT_2, 0.0, FRAC_1_SQRT_2], [0.0, 0.0, 1.0]]);
}

#[test]
fn an_anim8or_sequence_bends_its_figure_and_a_normal_that_points_share() {
    let project = r#"
        object { "o" mesh { name { "m" } points { (0 0 0) (1 0 0) (0 2 0) } normals { (0 0 1) }
          faces { 3 2 0 -1 ((0 0) (1 0) (2 0)) } } }
        figure { "f" bone { "root" bone { "arm" length { 2 } dof { "X" -180 0 180 } }
          namedobject { "o" weightedby { "root" } weightedby { "arm" }
            weights { "m" (1 (0 1)) (1 (0 1)) (1 (1 1)) } } } }
        sequence { "bow" figure { "f" } frames { 25 }
          jointangle { "arm" "X" track { floatkey { 0 0 "S" } floatkey { 24 90 "S" } } } }"#;
    let input = Input::from_memory("a.an8", [("a.an8", project)], None).unwrap();
    let scene = frozen(&input, "BOW", 1.0).unwrap();
    assert_near(&points(&scene), &[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 2.0]]);
    let (_, mesh) = scene.visible_meshes().next().unwrap();
    let normal_at = |point| {
        let corner = mesh.corners().iter().position(|&its| its == point).unwrap();
        mesh.normals.at(corner, point).unwrap()
    };
    assert_near(&[normal_at(0), normal_at(2)], &[[0.0, 0.0, 1.0], [0.0, -1.0, 0.0]]);
}

#[test]
fn every_format_and_command_gets_the_pose() {
    let mut scene = character();
    scene.scale(20.0);
    let scratch = saved(&scene);
    let wanted = Measures::of(&waving(&scratch, 1.0)).bounds;
    assert_near(&[wanted.min / 20.0, wanted.max / 20.0], &[[-1.0, 0.0, 0.0], [1.0, 1.0, 1.0]]);
    let assert_posed = |name: &str| {
        let scene = read_scene(scratch.path(name));
        let found = scene.bounds().unwrap();
        assert!(found.min.distance(wanted.min) + found.max.distance(wanted.max) < 0.1, "{name}");
        assert!(scene.animations.is_empty(), "{name}");
    };
    for format in scene_formats() {
        let name = file_name("out", format);
        let run = scratch.run(&format!("convert a.gltf {name} --to {format} --pose wave@1")).ok();
        assert!(!run.stderr.contains("pose") && !run.stderr.contains("animation"), "{run:?}");
        assert_posed(&name);
    }
    // These would otherwise be copied, or rebuilt.
    scratch.run("inject a.gltf --rpcemu fs --to gltf --pose Wave@1").ok();
    assert_posed("fs/a.gltf");
    scratch.save("b.an8", &scene);
    scratch.run("convert b.an8 c.an8 --pose Wave@1").ok();
    assert!(read_scene(scratch.path("c.an8")).animations.is_empty());

    let bounds = &scratch.run("info a.gltf --pose Wave@1 --json").json()["bounds"];
    assert_eq!(bounds["min"][0].as_f64().unwrap().round(), -20.0);
    scratch.run("render a.gltf rest.png --size 32 --view front").ok().warns("--pose Wave");
    let run = scratch.run("render a.gltf bent.png --size 32 --view front --pose Wave@1").ok();
    assert!(run.stderr.is_empty() && scratch.read("rest.png") != scratch.read("bent.png"));
}

#[test]
#[ignore = "needs npm"]
fn a_frozen_glb_is_valid() {
    let scratch = saved(&character());
    scratch.run("convert a.gltf b.glb --pose Wave@0.5").ok();
    assert_valid_gltf(&[scratch.path("b.glb")]);
}

fn with_clips(names: &[&str]) -> Scratch {
    let mut scene = character();
    let wave = scene.animations.remove(0);
    for name in names {
        scene.animations.push(wave.clone());
        scene.animations.last_mut().unwrap().name = (*name).to_owned();
    }
    saved(&scene)
}

#[test]
fn each_clip_is_listed_under_a_name_that_chooses_it() {
    let scratch = with_clips(&["Walk", "", "Walk", "knight@run"]);
    let names = ["Walk", "1", "Walk_2", "knight@run"];
    let listed = names.map(|name| json!({"name": name, "seconds": 1.0}));
    assert_eq!(scratch.run("info a.gltf --json").json()["clips"], json!(listed));
    scratch.run("info a.gltf").ok().says("Walk_2 (1.00 s)");
    for name in names {
        scratch.run(&format!("info a.gltf --pose {name}")).ok();
        scratch.run(&format!("info a.gltf --pose {name}@1")).ok();
    }
    scratch.run("convert a.gltf b.obj --pose Run").fails("one of: Walk, 1, Walk_2, knight@run");
    scratch.run("convert a.gltf b.obj --pose Walk@30").ok().warns("ends after 1.00 seconds");

    let input = Input::open(scratch.path("a.gltf")).unwrap();
    let choices = Remedy::NameClip(names.map(str::to_owned).into());
    assert_eq!(frozen(&input, "Run", 0.0).unwrap_err().remedies(), [choices]);
    assert!(frozen(&input, "Walk", f32::NAN).is_err());
}

#[test]
fn a_pose_that_cannot_be_had_is_refused_or_reported() {
    let scratch = with_clips(&[]);
    scratch.run("convert a.gltf b.obj --pose Walk").fails("no clips");
    scratch.run("convert a.gltf b.obj").ok();
    for line in ["convert b.obj c.glb --pose Walk", "convert a.gltf c.glb --pose Walk@-1"] {
        assert_eq!(scratch.run(line).warns("--pose").status, Some(2));
    }
    let mut scene = moved_by(Channel::new(0, vec![0.0], about_z(&[1.0])));
    scene.nodes[0].hidden = true;
    scene.add_object(triangle(None));
    saved(&scene).run("convert a.gltf b.obj --pose Wave").ok().warns("moves nothing that is shown");
}

#[test]
fn one_line_offers_a_pose_where_animation_is_lost() {
    let scratch = with_clips(&["Attack", "Sword Idle 2", "Rig|Idle"]);
    let offers = |format: Format| {
        let run = scratch.run(&format!("convert a.gltf {}", file_name("b", format))).ok();
        run.stderr.lines().filter(|line| line.contains("--pose")).map(str::to_owned).collect()
    };
    let [lost, kept]: [Vec<String>; 2] = [Format::Ebs, Format::Glb].map(offers);
    assert!(lost.len() == 1 && kept.is_empty(), "{lost:?} {kept:?}");
    assert!(cfg!(windows) || lost[0].contains("--pose 'Rig|Idle'"), "{lost:?}");
}
