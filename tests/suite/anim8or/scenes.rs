//! What a scene says of its cameras, lights and elements when nothing moves.

use sceneferry::WarningKind::{Animation, Metadata};
use sceneferry::Warnings;
use sceneferry::scene::{Camera, Content, Scene, Vec3};

use super::{input, node, scene_of};
use crate::support::problems;
use crate::support::warned::counts;

/// A scene whose `body` may show the object `box`.
fn staged(body: &str) -> (Scene, Warnings) {
    let text = format!(
        r#"object {{ "box" mesh {{ name {{ "lid" }} points {{ (0 0 0) }} morphoffsets {{ "up" 0 (0 1 0) }} }} }}
           scene {{ "s" frames {{ 24 }} {body} }}"#
    );
    scene_of(&input(&text), None)
}

fn switched(name: &str, keys: &[(u32, u8)]) -> String {
    let keys: Vec<_> =
        keys.iter().map(|(at, on)| format!(r#"booleankey {{ {at} {on} "T" }}"#)).collect();
    format!(r#"controller {{ "{name}" track {{ {} }} }}"#, keys.concat())
}

fn camera(scene: &Scene, name: &str) -> Camera {
    let Content::Camera(camera) = scene.nodes[node(scene, name)].content else { panic!() };
    camera
}

#[test]
fn the_background_has_a_default_and_fog_a_start_and_a_strength() {
    let (scene, warnings) = staged("fog { fogstart { 20 } fogend { 35 } fogpercent { 10 } }");
    assert_eq!((scene.background, counts(&warnings)), (Some(Vec3::new(0.4, 0.4, 0.6)), vec![]));
    let fog = scene.fog.unwrap();
    assert_eq!((fog.start, fog.distance, fog.strength), (20.0, 30.0, 0.1));
}

#[test]
fn the_camera_that_is_active_at_frame_0_is_marked_and_all_have_the_clipping_planes() {
    let (off, on) = (switched("active", &[(0, 0)]), switched("active", &[(0, 1)]));
    let (scene, warnings) = staged(&format!(
        r#"znear {{ 0.5 }} zfar {{ 50 }} camera {{ "a" {off} }} camera {{ "b" {on} }}"#
    ));
    let (a, b) = (camera(&scene, "a"), camera(&scene, "b"));
    assert_eq!((a.active, b.active, counts(&warnings)), (false, true, vec![]));
    assert_eq!((a.near, b.far), (Some(0.5), Some(50.0)));
}

#[test]
fn an_element_is_as_visible_as_its_first_key_says() {
    let late = switched("visibility", &[(0, 0), (10, 1)]);
    let (scene, warnings) = staged(&format!(r#"objectelement {{ "e" "box" {late} }}"#));
    assert_eq!(scene.visible_meshes().count(), 0);
    assert_eq!(counts(&warnings), [(Animation, 1)]);
}

#[test]
fn only_what_has_castshadow_casts_one() {
    for (flag, shadowless) in [("", true), ("castshadow { }", false)] {
        let scene =
            staged(&format!(r#"light {{ "l" {flag} }} objectelement {{ "e" "box" {flag} }}"#)).0;
        assert_eq!(
            ["l", "lid"].map(|name| scene.nodes[node(&scene, name)].shadowless),
            [shadowless; 2]
        );
    }
}

#[test]
fn a_morph_target_shows_at_frame_0_only_in_its_own_element() {
    let half = r#"controller { "morph.up" track { floatkey { 0 0.5 0 0 "S" } } }"#;
    let scene =
        staged(&format!(r#"objectelement {{ "a" "box" {half} }} objectelement {{ "b" "box" }}"#)).0;
    let weights: Vec<_> = scene.meshes.iter().map(|mesh| mesh.morphs[0].weight).collect();
    assert_eq!(weights, [0.5, 0.0]);
}

#[test]
fn settings_that_a_scene_lacks_share_one_warning() {
    let warnings = scene_of(&input(super::EVERYTHING), Some("room")).1;
    let expected = "no place for it: 1 brilliance setting, 1 ground grid, 1 inner radius setting, \
        1 joint limit, 1 no-shadows-received setting, 1 partial shadow, 2 pivots, \
        1 radial fog setting, 1 soft shadow";
    assert!(problems(&warnings, Metadata).contains(expected), "{warnings:?}");
}

#[test]
fn fog_and_shadow_settings_are_named_only_if_they_show() {
    for (body, is_named) in [
        ("fog { fogend { 35 } radial { } }", true),
        ("fog { fogend { 35 } fogpercent { 0 } radial { } }", false),
        (r#"light { "l" castshadow { } raytraceshadow { } soft { } }"#, true),
        (r#"light { "l" castshadow { } raytraceshadow { } }"#, false),
    ] {
        let warnings = staged(body).1;
        assert_eq!(counts(&warnings).contains(&(Metadata, 0)), is_named, "{body}: {warnings:?}");
    }
}
