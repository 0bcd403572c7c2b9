//! Where a model is seen from, on the Atari and in an EBS file.

use sceneferry::scene::{Camera, Content, Node, Scene, Vec3, look_at};

use super::picture::{Picture, yard};
use crate::support::{Scratch, read_scene};

const EYE: Vec3 = Vec3::new(-60.0, 20.0, 45.0);

/// `far.glb`, whose camera leaves the yard small, and `plain.glb`, which has none.
fn yards() -> Scratch {
    let scratch = Scratch::new();
    let mut scene = yard();
    scratch.save("plain.glb", &scene);
    let camera = Node::new("Camera", Content::Camera(Camera::new(0.8)));
    scene.add_node(camera.at(look_at(EYE, Vec3::ZERO)));
    scratch.save("far.glb", &scene);
    scratch
}

fn shown(scratch: &Scratch, arguments: &str) -> Picture {
    scratch.run(&format!("show {arguments} --screenshot atari.png --force")).ok();
    Picture::decode(&scratch.read("atari.png"))
}

/// The place of the scene's camera, the way back from its picture, and its field of view.
fn camera_of(scene: &Scene) -> (Vec3, Vec3, f32) {
    for node in &scene.nodes {
        if let Content::Camera(camera) = node.content {
            let pose = node.transform;
            return (pose.w_axis.truncate(), pose.z_axis.truncate(), camera.field_of_view);
        }
    }
    panic!("it has no camera");
}

#[test]
#[ignore = "needs hatari"]
fn a_converted_model_fills_the_screen_as_render_frames_it() {
    let scratch = yards();
    for view in ["camera", "left", "top", "bottom", "120,-30"] {
        let arguments = format!("plain.glb --view {view}");
        let (atari, rendered) =
            (shown(&scratch, &arguments), Picture::rendered(&scratch, &arguments));
        assert!(atari.span() > 0.85 && !atari.touches_an_edge(), "{view}: {}", atari.span());
        assert!(atari.overlap(&rendered) > 0.93, "{view}: {}", atari.overlap(&rendered));
    }
}

#[test]
#[ignore = "needs hatari"]
fn a_far_camera_comes_nearer_unless_it_is_asked_for_or_in_an_ebs() {
    let scratch = yards();
    let near = shown(&scratch, "far.glb");
    assert!(near.span() > 0.85 && !near.touches_an_edge(), "{}", near.span());
    // `render` has a longer lens for a view of its own, so the two are only much alike.
    assert!(near.overlap(&Picture::rendered(&scratch, "far.glb --view -53,15")) > 0.8);
    assert!(near.overlap(&shown(&scratch, "plain.glb")) < 0.75);

    let far = Picture::rendered(&scratch, "far.glb");
    scratch.run("convert far.glb FAR.EBS").ok();
    for arguments in ["far.glb --view camera", "FAR.EBS"] {
        let atari = shown(&scratch, arguments);
        assert!(atari.span() < 0.3 && atari.overlap(&far) > 0.8, "{arguments}");
    }
    assert!(shown(&scratch, "FAR.EBS --view corner").span() > 0.85);
}

#[test]
fn an_ebs_keeps_the_files_camera_unless_it_is_given_a_view() {
    let scratch = yards();
    let camera = |command: &str, name: &str| {
        scratch.run(command).ok();
        camera_of(&read_scene(scratch.path(name)))
    };
    for (command, name) in
        [("convert far.glb A.EBS", "A.EBS"), ("convert far.glb B.EBS --view camera", "B.EBS")]
    {
        let (eye, _, angle) = camera(command, name);
        assert!(eye.distance(EYE) < 0.01 && (angle - 0.8).abs() < 0.01, "{command}");
    }
    for (command, name) in [
        ("convert far.glb C.EBS --view left", "C.EBS"),
        ("inject far.glb --hatari st --view left", "st/FAR.EBS"),
        ("convert A.EBS D.EBS --view left", "D.EBS"),
    ] {
        let (eye, back, angle) = camera(command, name);
        assert!(back.distance(Vec3::NEG_X) < 0.001 && (angle - 0.55).abs() < 0.01, "{command}");
        assert!(eye.length() < 25.0, "{command}: {eye}");
    }
    // From EBS to EBS, nothing changes but the camera, which starts the 808 bytes of the trailer.
    let [old, new] = ["A.EBS", "D.EBS"].map(|name| scratch.read(name));
    let camera = old.len() - 808..old.len() - 778;
    assert!(old[..camera.start] == new[..camera.start] && old[camera.end..] == new[camera.end..]);

    assert_eq!(scratch.run("convert far.glb far.obj --view left").status, Some(2));
}

#[test]
fn a_camera_that_is_added_fills_the_screen_and_fits_a_picture_of_four_by_three() {
    let scratch = Scratch::new();
    scratch.write("plank.obj", "v -9 0 0\nv 9 0 0\nv 9 1 0\nv -9 1 0\nf 1 2 3 4\n");
    scratch.run("convert plank.obj PLANK.EBS --view front").ok();
    assert!(Picture::rendered(&scratch, "PLANK.EBS").span() > 0.8);
    let (eye, _, angle) = camera_of(&read_scene(scratch.path("PLANK.EBS")));
    assert!(9.0 / eye.z < (angle / 2.0).tan() * 4.0 / 3.0, "{eye}");
}
