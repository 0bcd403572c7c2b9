//! Someone who only looks is told what changes the picture, and nothing else.

use sceneferry::emulator::{Settings, Viewer};
use sceneferry::scene::{Content, Light, LightKind, Mat4, Mesh, Node, Scene, Vec3};
use sceneferry::transfer::Request;
use sceneferry::{Warning, WarningKind, Warnings};

use crate::support::rich_scenes::rigged;
use crate::support::{Scratch, wavy_grid};

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1\n";

fn warnings_of_showing(scratch: &Scratch, name: &str) -> Vec<WarningKind> {
    let mut settings = Settings::default();
    // It is never started, so any program will do.
    settings.hatari = Some(env!("CARGO_BIN_EXE_sceneferry").into());
    let viewer = Viewer::new(settings).unwrap();
    let mut warnings = Warnings::new();
    viewer.injector(Request::default()).unwrap().inject(scratch.path(name), &mut warnings).unwrap();
    warnings.iter().map(Warning::kind).collect()
}

#[test]
fn what_the_scratch_file_cannot_hold_is_no_warning() {
    let scratch = Scratch::new();
    let mut text = TRIANGLE.to_owned();
    for number in 0..101 {
        text += &format!("o a_name_that_is_too_long_for_it_{number}\nf 1 2 3\n");
    }
    scratch.write("many.obj", text);
    scratch.run("inject many.obj --disk a.st").ok().warns("UVs").warns("preferences").warns("cut");
    assert_eq!(warnings_of_showing(&scratch, "many.obj"), []);

    scratch.run("inject a.st --hatari st --faces 500").ok().warns("made anew");
    assert_eq!(warnings_of_showing(&scratch, "a.st"), []);
}

#[test]
fn a_light_that_is_far_from_a_small_model_stops_nothing() {
    let scratch = Scratch::new();
    let mut scene = Scene::default();
    scene.add_object(Mesh::cuboid(Vec3::splat(0.1), None));
    let lamp = Content::Light(Light::new(LightKind::Point));
    scene.add_node(Node::new("lamp", lamp).at(Mat4::from_translation(Vec3::Y * 200.0)));
    for extension in ["glb", "ebs"] {
        let name = format!("ring.{extension}");
        scratch.save(&name, &scene);
        assert_eq!(warnings_of_showing(&scratch, &name), []);
        scratch.run(&format!("inject {name} --disk {extension}.st --boot")).ok();
        scratch.run(&format!("convert {name} big.ebs --fit 400")).fails("at most 32767");
    }
}

#[test]
fn what_changes_the_picture_is_a_warning() {
    let scratch = Scratch::new();
    let mut picture = Vec::new();
    // A TGA file of two pixels, one of them transparent.
    picture.extend([0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, 32, 8]);
    picture.extend([0, 255, 0, 255, 0, 0, 0, 0]);
    scratch.write("leaf.tga", picture);
    scratch.write("a.mtl", "newmtl lost\nmap_Kd lost.png\n");
    scratch.write("b.mtl", "newmtl leaf\nmap_Kd leaf.tga\nmap_d leaf.tga\n");
    for (text, kind) in [
        (format!("mtllib a.mtl\nusemtl lost\n{TRIANGLE}"), WarningKind::MissingPicture),
        (format!("mtllib b.mtl\nusemtl leaf\n{TRIANGLE}"), WarningKind::Colour),
        (format!("{TRIANGLE}l 1 2\n"), WarningKind::Lines),
        (wavy_grid(40), WarningKind::Simplified),
    ] {
        scratch.write("model.obj", text);
        assert_eq!(warnings_of_showing(&scratch, "model.obj"), [kind]);
    }
}

#[test]
fn a_character_is_said_to_be_at_rest() {
    let scratch = Scratch::new();
    scratch.save("a.glb", &rigged());
    assert_eq!(warnings_of_showing(&scratch, "a.glb"), [WarningKind::Guess]);
}
