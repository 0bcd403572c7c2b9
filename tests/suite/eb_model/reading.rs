//! From EB_MODEL to the scene.

use sceneferry::scene::{Content, LightKind, Scene, Vec3};
use serde_json::json;

use super::fixture::*;
use crate::support::*;

fn read(scratch: &Scratch) -> Scene {
    read_scene(scratch.path("S.EBS"))
}

#[test]
fn an_object_is_scaled_then_turned_then_moved_and_z_is_mirrored() {
    let placed = object(15, "Coin").placed([10., 20., 30.], [2., 1., 1.]);
    let scene = read(&scene_of(&[placed.at(26, floats(&[90., 90., 0.]))], &[mesh_record()]));
    let (_, mesh) = scene.visible_meshes().next().unwrap();
    // In POV-Ray a quarter turn about X takes Y to Z, and one about Y takes Z to X.
    let expected = [[10., 20., -30.], [10., 20., -28.], [12., 20., -30.], [10., 17., -30.]];
    assert_eq!(mesh.positions, expected.map(Vec3::from));
    assert_eq!(mesh.signed_volume(), 2.0);
}

#[test]
fn colour_and_finish_become_a_material() {
    let glass = object(15, "Verre").of_hue(85).at(173, [51]).at(358, [0x82, 1, 150]);
    let scene = read(&scene_of(&[glass.at(363, [102]).at(369, [255, 40])], &[mesh_record()]));
    let material = &scene.materials[0];
    assert!(material.colour.abs_diff_eq(Vec3::Y, 0.01));
    assert_eq!((material.opacity, material.reflection, material.refraction), (0.8, 0.4, Some(1.5)));
    assert_eq!((material.specular, material.shininess), (Vec3::ONE, 40.0));
}

#[test]
fn little_diffuse_light_darkens_and_much_ambient_light_glows() {
    let finished = |diffuse, ambient| {
        let white = object(15, "").at(120, [8]).at(171, [255]).at(358, [0x11]);
        read(&scene_of(&[white.at(362, [diffuse]).at(366, [ambient])], &[mesh_record()]))
            .materials
            .remove(0)
    };
    let usual = finished(153, 51);
    assert_eq!([usual.colour, usual.ambient, usual.emissive], [Vec3::ONE, Vec3::ONE, Vec3::ZERO]);
    let glowing = finished(51, 255);
    assert!((glowing.colour.x - 1.0 / 3.0).abs() < 1e-6 && glowing.emissive.x == 0.8);
    assert!(finished(0, 255).unlit);
}

#[test]
fn the_camera_the_lit_lights_and_the_background_are_read() {
    let scene = read(&scene_of(&[], &[]));
    let [camera, lamp, spot] = &scene.nodes[..] else { panic!("{scene:?}") };
    let Content::Camera(lens) = camera.content else { panic!("{camera:?}") };
    assert!((lens.field_of_view.to_degrees() - 53.13).abs() < 0.01);
    let target = camera.transform.transform_point3(Vec3::NEG_Z * lens.focus.unwrap());
    assert!(target.abs_diff_eq(Vec3::Y, 1e-5));
    assert_eq!(lamp.transform.w_axis.truncate(), Vec3::new(10.0, 30.0, 40.0));
    let Content::Light(green) = spot.content else { panic!("{spot:?}") };
    let cone = LightKind::Spot { inner: 20_f32.to_radians(), outer: 30_f32.to_radians() };
    assert_eq!((green.colour, green.kind), (Vec3::Y, cone));
    assert!(scene.background.unwrap().abs_diff_eq(Vec3::Z * 0.25, 0.01));
}

#[test]
fn hidden_objects_stay_hidden_and_unused_slots_are_left_out() {
    let objects = [object(15, "Ombre").at(76, [1]), Block(vec![0; 380]), object(15, "Vu")];
    let scene = read(&scene_of(&objects, &[mesh_record()]));
    let shown: Vec<_> = scene.nodes.iter().map(|node| (&*node.name, node.hidden)).collect();
    assert_eq!(shown[..3], [("Ombre", true), ("Vu", false), ("Camera", false)]);
    assert_eq!(scene.meshes.len(), 1);
}

#[test]
fn all_five_kinds_of_record_are_read_and_kept() {
    let scratch = every_kind();
    assert_lossless(&scratch);
    assert!(matches!(read(&scratch).nodes[0].content, Content::Patch(_)));
    let info = scratch.run("info S.EBS --json").json();
    assert_eq!([&info["points"], &info["faces"]], [4 * 4 + 97, 4 * 4 + 64]);
    scratch.run("convert S.EBS u.obj").ok().warns("2 quadrics").warns("1 quartic").warns("1 CSG");
    scratch
        .run("explain S.EBS")
        .ok()
        .says("1820 (bicubic patch)")
        .says("coefficient 34")
        .says("member 1");
}

#[test]
fn the_flag_tells_a_mesh_from_a_patch_of_the_same_size() {
    let scratch = scene_of(&[object(15, "Grille").at(76, [0x43])], &[patch_record()]);
    assert_eq!(read(&scratch).meshes[0].positions.len(), 98);
    assert_lossless(&scratch);
    assert!(matches!(read_scene(scratch.path("S.EBO")).nodes[0].content, Content::Patch(_)));
}

#[test]
fn a_built_in_shape_is_a_placeholder_until_the_user_names_it() {
    let scratch = scene_of(&[object(3, "Pied").placed([0.0; 3], [2., 4., 6.])], &[]);
    assert_eq!(Measures::of(&read(&scratch)).volume, 48.0);
    scratch.run("convert S.EBS box.obj").ok().warns("placeholder").warns("--shape 3=");
    let named = scratch.run("convert S.EBS cone.obj --shape 3=cone").ok();
    assert!(!named.stderr.contains("placeholder"));
    let volume = Measures::of(&read_scene(scratch.path("cone.obj"))).volume;
    assert!((volume / (4.0 * std::f64::consts::PI) - 1.0).abs() < 0.02, "{volume}");
}

#[test]
fn a_lone_ebo_is_known_by_its_content_and_survives_json() {
    let scratch = every_kind();
    scratch.write("nameless", scratch.read("S.EBO"));
    assert_eq!(scratch.run("info nameless --json").json()["format"], "ebo");
    scratch.run("convert nameless o.json").ok();
    scratch.run("convert o.json BACK.EBO").ok();
    assert!(scratch.read("BACK.EBO") == scratch.read("S.EBO"));
}

#[test]
fn a_scene_without_its_ebo_verifies_and_takes_no_other_scenes() {
    let scratch = every_kind();
    scratch.write("ALONE.EBS", scratch.read("S.EBS"));
    scratch
        .run("verify ALONE.EBS")
        .ok()
        .warns("6 objects: without geometry, as ALONE.EBO is missing");
    scratch.run("convert ALONE.EBS S.EBS").fails("--force");
    scratch.run("convert ALONE.EBS S.EBS --force").ok();
    assert_eq!(scratch.list(""), ["ALONE.EBS", "S.EBS"]);
}

#[test]
fn a_difference_is_told_by_field() {
    let scratch = scene_of(&[object(3, "Roue")], &[]);
    scratch.write("B.EBS", ebs_with(&[object(3, "Roue").at(2, floats(&[2.5]))], &trailer()));
    scratch.write("B.EBO", ebo(&[]));
    assert_eq!(scratch.run("diff S.EBS B.EBS").stdout, "object 0 'Roue', position.x: 0 -> 2.5\n");
}

#[test]
#[ignore = "needs the corpus"]
fn the_box_of_the_corpus_stands_where_it_should() {
    let scratch = Scratch::new();
    scratch.write("S.EBS", std::fs::read(corpus("eb-model/BOX.EBS")).unwrap());
    scratch.write("S.EBO", std::fs::read(corpus("eb-model/BOX.EBO")).unwrap());
    assert_lossless(&scratch);
    let info = scratch.run("info S.EBS --json").json();
    assert_eq!([&info["points"], &info["faces"]], [8, 6]);
    assert_eq!(info["bounds"]["min"], json!([122.25, -2.0, -3.0]));
    assert_eq!(Measures::of(&read(&scratch)).volume, 48.0);
}
