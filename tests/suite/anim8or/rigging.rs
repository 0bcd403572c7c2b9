//! Writing figures, sequences and controllers.

use proptest::prelude::*;
use sceneferry::WarningKind;
use sceneferry::formats::anim8or::Document;
use sceneferry::formats::anim8or::project::{Axis, Project, Shape};
use sceneferry::scene::{
    Channel, Content, Influence, Interpolation, Keys, Mat4, Mesh, Node, Quat, Scene, Vec3,
};

use super::{
    EVERYTHING, assert_close, assert_same_points, bent_points, input, node, posed, scene_of,
    written,
};
use crate::support::rich_scenes::{animation, channel, rigged, skin, triangle};
use crate::support::warned::counts;
use crate::support::{problems, seeded};

fn project(text: &str) -> Project {
    Project::read(&Document::parse(text.as_bytes()).unwrap()).unwrap()
}

#[track_caller]
fn assert_moves_alike(old: &Scene, new: &Scene, name: &str, times: &[f32]) {
    for &time in times {
        let [old, new] = [old, new].map(|scene| bent_points(&posed(scene, name, time)));
        assert_same_points(&old, &new, 2e-3);
    }
}

/// A box on joints that have `parents` and `transforms`, bound where they stand.
fn skinned(joints: &[(Option<usize>, Mat4)]) -> Scene {
    let mut scene = Scene::default();
    for (number, &(parent, transform)) in joints.iter().enumerate() {
        scene.add_node(Node::new(format!("j{number}"), Content::Empty).at(transform).under(parent));
    }
    let inverses = scene.placed().iter().map(|placed| placed.world.inverse()).collect();
    scene.skins.push(skin((0..joints.len()).collect(), inverses));
    let mut mesh = Mesh::cuboid(Vec3::new(1.0, 2.0, 3.0), None);
    for point in 0..8 {
        let [a, b] = [point, point + 1].map(|n| (n % joints.len()) as u16);
        mesh.influences.push(Influence { joints: [a, b, 0, 0], weights: [0.75, 0.25, 0.0, 0.0] });
    }
    let body = scene.add_object(mesh);
    scene.nodes[body].skin = Some(0);
    scene
}

fn turning(node: usize, from: Quat, to: Quat) -> Channel {
    Channel::new(node, vec![0.0, 0.5], Keys::Rotation(vec![from, to]))
}

fn sliding(node: usize, from: Vec3, to: Vec3) -> Channel {
    Channel::new(node, vec![0.0, 0.5], Keys::Translation(vec![from, to]))
}

fn arm() -> Scene {
    skinned(&[(None, Mat4::IDENTITY), (Some(0), Mat4::from_translation(Vec3::Y * 4.0))])
}

#[test]
fn a_skin_becomes_a_figure_with_weights_and_its_animation_a_sequence() {
    let mut scene = arm();
    let bend = turning(1, Quat::IDENTITY, Quat::from_rotation_z(60_f32.to_radians()));
    scene.animations.push(animation(vec![bend]));
    let (text, _, warnings) = written(&scene);
    assert_eq!(counts(&warnings), []);
    let project = project(&text);
    let [root, upper, lower] = project.figures[0].bones()[..] else { panic!("{text}") };
    assert_eq!((&*upper.name, upper.length, &*lower.name), ("j0", 4.0, "j1"));
    let Shape::NamedObject(body) = &root.components[0].shape else { panic!() };
    assert_eq!(body.weighted_by, ["j0", "j1"]);
    assert_eq!(body.weights[0].points[1], [(1, 0.75), (0, 0.25)]);

    let wave = &project.sequences[0];
    assert_eq!(
        (&*wave.name, wave.frames, project.environment.frame_rate),
        ("Wave", Some(13), Some(24))
    );
    let [angle] = &wave.joint_angles[..] else { panic!("{text}") };
    assert_eq!((&*angle.bone, angle.axis), ("j1", Axis::Z));
    assert_eq!((angle.keys[3].frame, angle.keys[3].value), (3, 15.0));
    assert!(project.scenes.is_empty());
}

#[test]
fn hips_that_slide_move_the_figure_and_a_limb_that_does_is_named() {
    let mut scene = arm();
    let bend = turning(1, Quat::IDENTITY, Quat::from_rotation_x(1.0));
    scene.animations.push(animation(vec![bend, sliding(0, Vec3::ZERO, Vec3::Z * 9.0)]));
    let (text, back, warnings) = written(&scene);
    assert!(text.contains("namedsequence") && warnings.is_empty(), "{warnings:?}");
    assert_moves_alike(&scene, &back, "Wave", &[0.0, 0.25, 0.5]);

    scene.animations[0].channels.push(sliding(1, Vec3::Y * 4.0, Vec3::Y * 6.0));
    assert_eq!(counts(&written(&scene).2), [(WarningKind::Animation, 1)]);
}

#[test]
fn a_full_turn_does_not_jump_back() {
    let mut scene = arm();
    let quarters = (0..5_u8).map(|n| Quat::from_rotation_z(f32::from(n) * 90_f32.to_radians()));
    let spin = Channel::new(1, vec![0.0, 0.5, 1.0, 1.5, 2.0], Keys::Rotation(quarters.collect()));
    scene.animations.push(animation(vec![spin]));
    let (text, back, _) = written(&scene);
    assert_moves_alike(&scene, &back, "Wave", &[0.25, 0.5, 0.52, 1.0, 1.75]);
    let angles = project(&text).sequences.remove(0).joint_angles;
    let about_z = angles.iter().find(|angle| angle.axis == Axis::Z).unwrap();
    assert_eq!(about_z.keys.last().unwrap().value, 360.0);
}

#[test]
fn objects_that_move_get_controllers_and_limbs_that_only_turn_get_bones() {
    let mut scene = Scene::default();
    let cart = scene.add_object(triangle(None));
    let wheel = scene.add_node(Node::new("wheel", Content::Mesh(0)).under(cart));
    scene.nodes[wheel].transform = Mat4::from_translation(Vec3::X * 3.0);
    let grow = Channel::new(cart, vec![0.0, 0.5], Keys::Scale(vec![Vec3::ONE, Vec3::splat(3.0)]));
    let turn = |node| turning(node, Quat::IDENTITY, Quat::from_rotation_y(2.0));
    let drive = sliding(cart, Vec3::ZERO, Vec3::ONE);
    for (channels, expected) in [
        (vec![grow, drive, turn(wheel)], "\"scale\""),
        (vec![turn(cart), turn(wheel)], "jointangle"),
    ] {
        scene.animations = vec![animation(channels)];
        let (text, back, warnings) = written(&scene);
        assert!(text.contains(expected) && warnings.is_empty(), "{warnings:?}");
        assert_moves_alike(&scene, &back, "Wave", &[0.0, 0.125, 0.5]);
    }
}

#[test]
fn splines_steps_morphs_and_lights_on_bones_are_sampled() {
    let back = written(&rigged()).1;
    let origin = |name, time| {
        let posed = posed(&back, "Wave", time);
        posed.placed()[node(&posed, name)].world.w_axis.truncate()
    };
    // Halfway along the Hermite spline from 1 to 4, whose tangents are 2 and 3 for 1.75 seconds.
    assert_close(origin("hip", 1.125), [2.5 - 1.75 / 8.0, 0.0, 0.0], 1e-4);
    assert_close(origin("lamp", 2.0), [4.0, 1.0, 0.0], 1e-4);
    let channels = &back.animations.last().unwrap().channels;
    let morph = channels.iter().find(|one| matches!(one.keys, Keys::MorphWeights(_))).unwrap();
    assert_eq!(morph.keys, Keys::MorphWeights(vec![0.0, 0.0, 1.0, 1.0]));
    assert_eq!(morph.times, [0.0, 23.0 / 24.0, 1.0, 2.0]);
}

#[test]
fn a_whole_anim8or_scene_plays_as_before() {
    let scene = scene_of(&input(EVERYTHING), Some("room")).0;
    let back = written(&scene).1;
    assert_moves_alike(&scene, &back, "room", &[0.0, 0.4, 0.5, 1.3, 3.0]);
    assert_moves_alike(&scene, &back, "wave", &[0.0, 0.7, 2.0]);
}

#[test]
fn a_mesh_that_does_not_stand_in_its_bind_pose_keeps_its_look() {
    let mut scene = arm();
    scene.nodes[1].transform *= Mat4::from_rotation_x(1.0);
    let (_, back, warnings) = written(&scene);
    assert_same_points(&bent_points(&scene), &bent_points(&back), 1e-4);
    assert_eq!(counts(&warnings), [(WarningKind::Animation, 1)]);
}

#[test]
fn an_endless_animation_does_not_cost_the_model() {
    let mut scene = arm();
    let keys = Keys::Rotation(vec![Quat::IDENTITY, Quat::from_rotation_x(1.0)]);
    scene.animations.push(animation(vec![channel(1, &[0.0, 1e30], keys, Interpolation::Linear)]));
    let (_, back, warnings) = written(&scene);
    assert!(
        problems(&warnings, WarningKind::Animation).contains("'Wave'") && back.skins.len() == 1,
        "{warnings:?}"
    );
}

#[test]
fn the_deepest_skeletons_can_be_read_back() {
    for (count, skins) in [(101_usize, 1), (250, 0)] {
        let step = Mat4::from_translation(Vec3::X * 0.1);
        let joints: Vec<_> = (0..count).map(|n| (n.checked_sub(1), step)).collect();
        assert_eq!(written(&skinned(&joints)).1.skins.len(), skins);
    }
}

fn any_vector() -> impl Strategy<Value = Vec3> {
    prop::array::uniform3(-3.0_f32..3.0).prop_map(Vec3::from)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_skeleton_bends_as_before(
        joints in prop::collection::vec((0_usize..6, any_vector(), any_vector(), any_vector()), 1..7),
        scale in prop::sample::select(vec![1.0_f32, 0.5, 2.0]),
    ) {
        let (mut nodes, mut channels) = (Vec::new(), Vec::new());
        for (number, &(pick, offset, rest, target)) in joints.iter().enumerate() {
            let parent = (pick % (number + 1)).checked_sub(1);
            let size = Vec3::splat(if parent.is_none() { scale } else { 1.0 });
            let [rest, target] = [rest, target].map(Quat::from_scaled_axis);
            nodes.push((parent, Mat4::from_scale_rotation_translation(size, rest, offset)));
            channels.push(turning(number, rest, target));
        }
        let mut scene = skinned(&nodes);
        scene.animations.push(animation(channels));
        let (_, back, warnings) = written(&scene);
        prop_assert_eq!(counts(&warnings), []);
        assert_moves_alike(&scene, &back, "Wave", &[0.0, 0.125, 0.25, 0.5]);
    }
}
