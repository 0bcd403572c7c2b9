//! Anim8or.

mod animation;
mod corpus;
mod document;
mod faults;
mod materials;
mod objects;
mod reference;
mod resizing;
mod rigging;
mod scenes;
mod writing;

use sceneferry::scene::{Keys, Mat4, Quat, Scene, Vec3};
use sceneferry::{Format, Input, Options, Warnings};

use crate::support::{Scratch, read_scene};

/// A project of our own that has every chunk.
const EVERYTHING: &str = include_str!("everything.an8");

/// The scene of `input`, or of one name in it, and the warnings.
#[track_caller]
fn scene_of(input: &Input, object: Option<&str>) -> (Scene, Warnings) {
    let (mut options, mut warnings) = (Options::default(), Warnings::new());
    options.object = object.map(str::to_owned);
    let scene = input.scene(&options, &mut warnings).unwrap_or_else(|error| panic!("{error}"));
    (scene, warnings)
}

fn input(text: &str) -> Input {
    Input::from_memory("a.an8", [("a.an8", text)], Some(Format::An8)).unwrap()
}

#[track_caller]
fn read(text: &str) -> Scene {
    scene_of(&input(text), None).0
}

/// The last node called `name`.
#[track_caller]
fn node(scene: &Scene, name: &str) -> usize {
    scene.nodes.iter().rposition(|node| node.name == name).unwrap()
}

#[track_caller]
fn assert_close(a: Vec3, b: impl Into<Vec3>, slack: f32) {
    let b = b.into();
    assert!(a.abs_diff_eq(b, slack), "{a} is not {b}");
}

/// `scene` as the text of an Anim8or file, as that reads back, and the warnings of writing it.
#[track_caller]
fn written(scene: &Scene) -> (String, Scene, Warnings) {
    let scratch = Scratch::new();
    let warnings = scratch.save("out.an8", scene);
    let run = scratch.run("verify out.an8").ok();
    assert!(!run.stderr.contains("warning"), "{run:?}");
    (scratch.text("out.an8"), read_scene(scratch.path("out.an8")), warnings)
}

/// Every visible point as the skins bend it.
fn bent_points(scene: &Scene) -> Vec<Vec3> {
    let placed = scene.placed();
    let mut points = Vec::new();
    for one in placed.iter().filter(|one| !one.hidden) {
        let Some(mesh) = scene.mesh_of(one.node) else { continue };
        for (index, &point) in mesh.positions.iter().enumerate() {
            let Some(skin) = one.node.skin.map(|skin| &scene.skins[skin]) else {
                points.push(one.world.transform_point3(point));
                continue;
            };
            let influence = mesh.influences[index];
            let mut bent = Vec3::ZERO;
            for (joint, weight) in
                influence.joints.map(usize::from).into_iter().zip(influence.weights)
            {
                let matrix = placed[skin.joints[joint]].world * skin.inverse_binds[joint];
                bent += matrix.transform_point3(point) * weight;
            }
            points.push(bent);
        }
    }
    points
}

/// Expects each point of either list to lie near one of the other.
#[track_caller]
fn assert_same_points(a: &[Vec3], b: &[Vec3], slack: f32) {
    assert!(!a.is_empty());
    for (these, those) in [(a, b), (b, a)] {
        for point in these {
            let is_matched = those.iter().any(|other| other.abs_diff_eq(*point, slack));
            assert!(is_matched, "nothing is near {point}");
        }
    }
}

/// `scene` with its nodes where the animation `name` has them after `seconds`.
#[track_caller]
fn posed(scene: &Scene, name: &str, seconds: f32) -> Scene {
    let mut posed = scene.clone();
    for channel in &scene.animations.iter().find(|one| one.name == name).unwrap().channels {
        let next = channel.times.partition_point(|&time| time <= seconds);
        let (from, to) = (next.saturating_sub(1), next.min(channel.times.len() - 1));
        let t =
            (seconds - channel.times[from]) / (channel.times[to] - channel.times[from]).max(1e-9);
        let transform = &mut posed.nodes[channel.node].transform;
        let (mut scale, mut rotation, mut translation) = transform.to_scale_rotation_translation();
        match &channel.keys {
            Keys::Translation(keys) => translation = keys[from].lerp(keys[to], t.min(1.0)),
            Keys::Rotation(keys) => rotation = Quat::slerp(keys[from], keys[to], t.min(1.0)),
            Keys::Scale(keys) => scale = keys[from].lerp(keys[to], t.min(1.0)),
            _ => {}
        }
        *transform = Mat4::from_scale_rotation_translation(scale, rotation, translation);
    }
    posed
}
