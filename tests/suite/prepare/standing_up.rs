//! `--up z`.

use sceneferry::scene::{Interpolation, Keys, Mat4, Quat, Vec3, Vec4};

use super::converted;
use crate::support::{Measures, rich_scenes, sample_scene};

const TURN: Mat4 = Mat4::from_cols(Vec4::X, Vec4::NEG_Z, Vec4::Y, Vec4::W);

#[test]
fn z_becomes_up_without_mirroring() {
    let before = Measures::of(&sample_scene());
    let after = Measures::of(&converted(&sample_scene(), "out.stl --up z").0);
    let (low, high) = (before.bounds.min, before.bounds.max);
    assert_eq!(after.bounds.min, Vec3::new(low.x, low.z, -high.y));
    assert_eq!(after.bounds.max, Vec3::new(high.x, high.z, -low.y));
    assert_eq!(after.volume, before.volume);
}

#[test]
fn cameras_lights_and_joints_turn_with_the_model() {
    let (plain, _) = converted(&rich_scenes::rigged(), "out.glb");
    let (turned, _) = converted(&rich_scenes::rigged(), "out.glb --up z");
    assert!(plain.nodes.len() > 2);
    for before in plain.placed() {
        let after =
            turned.placed().into_iter().find(|after| after.node.name == before.node.name).unwrap();
        assert!(after.world.abs_diff_eq(TURN * before.world, 1e-5), "{}", before.node.name);
    }
}

#[test]
fn the_keys_of_a_root_turn_too() {
    let mut scene = sample_scene();
    let channel = |keys| rich_scenes::channel(0, &[0.0], keys, Interpolation::Linear);
    let spin = Quat::from_rotation_z(1.0);
    let channels =
        vec![channel(Keys::Translation(vec![Vec3::Z])), channel(Keys::Rotation(vec![spin]))];
    scene.animations.push(rich_scenes::animation(channels));
    let (result, _) = converted(&scene, "out.glb --up z");
    let [moves, turns] = &result.animations[0].channels[..] else { panic!("{result:?}") };
    assert_eq!(moves.keys, Keys::Translation(vec![Vec3::Y]));
    let Keys::Rotation(keys) = &turns.keys else { panic!("{turns:?}") };
    assert!(Mat4::from_quat(keys[0]).abs_diff_eq(TURN * Mat4::from_quat(spin), 1e-5));
}
