//! The Atari's first picture is the one that `render` draws.

use sceneferry::scene::{Camera, Content, Mat4, Material, Mesh, Node, Scene, Vec3, look_at};

use super::picture::{Picture, add_box, yard};
use crate::support::{Scratch, corpus};

/// What the Atari and `render` make of `scene`, as an EB_MODEL scene of this size.
fn both_pictures(scene: &Scene, size: &str) -> [Picture; 2] {
    let scratch = Scratch::new();
    scratch.save("model.glb", scene);
    scratch.run(&format!("convert model.glb MODEL.EBS {size}")).ok();
    scratch.run("show MODEL.EBS --scale 1 --screenshot atari.png").ok();
    [Picture::decode(&scratch.read("atari.png")), Picture::rendered(&scratch, "MODEL.EBS")]
}

fn with_camera(mut scene: Scene, pose: Mat4) -> Scene {
    scene.add_node(Node::new("Camera", Content::Camera(Camera::new(0.8))).at(pose));
    scene
}

#[test]
#[ignore = "needs hatari"]
fn the_outline_and_each_objects_hue_are_those_of_render() {
    let [atari, rendered] = both_pictures(&yard(), "--fit 400");
    assert!(atari.overlap(&rendered) > 0.95, "{}", atari.overlap(&rendered));
    atari.assert_colours(&rendered, &yard());
    assert!(atari.mirrored().overlap(&rendered) < 0.8, "the scene is too symmetrical to tell");
}

#[test]
#[ignore = "needs hatari"]
fn a_tiny_and_a_huge_model_look_the_same() {
    let [usual, _] = both_pictures(&yard(), "--fit 400");
    for size in ["--fit 1e-9", "--fit 1e12"] {
        let [atari, _] = both_pictures(&yard(), size);
        assert!(atari.overlap(&usual) > 0.97, "{size}");
    }
}

#[test]
#[ignore = "needs hatari"]
fn a_tilted_camera_within_the_scene_sees_the_same() {
    let pose = look_at(Vec3::new(5.5, 2.0, 4.0), Vec3::new(0.0, 2.0, -1.5));
    let mut scene = with_camera(yard(), pose * Mat4::from_rotation_z(0.3));
    scene.nodes[2].transform = Mat4::from_translation(Vec3::new(2.0, 0.75, -3.5));
    let [atari, rendered] = both_pictures(&scene, "--fit 400");
    assert!(atari.touches_an_edge());
    atari.assert_colours(&rendered, &scene);
}

#[test]
#[ignore = "needs hatari"]
fn a_camera_that_sees_nothing_gives_way_to_one_that_frames_the_model() {
    let pose = look_at(Vec3::new(0.0, 2.0, 20.0), Vec3::new(0.0, 2.0, 40.0));
    let [atari, _] = both_pictures(&with_camera(yard(), pose), "--fit 400");
    assert!(atari.area() > 6000 && !atari.touches_an_edge(), "{}", atari.area());
}

#[test]
#[ignore = "needs hatari"]
fn open_dented_and_inside_out_surfaces_are_drawn() {
    let mut scene = Scene::default();
    add_box(&mut scene, [1.0, 0.1, 0.1], [3.0, 3.0, 3.0], [0.0; 3]);
    let mut inside_out = Mesh::new("Inside out", scene.meshes[0].positions.clone());
    for face in scene.meshes[0].faces() {
        inside_out.push_face(face.points.iter().rev().copied(), Some(0));
    }
    scene.meshes[0] = inside_out;
    // An arrowhead, with its back to the camera.
    let blue = scene.add_material(Material::new("Blue", Vec3::Z));
    let corners = [[2.0, -2.0, 0.0], [4.5, 4.0, 0.0], [7.0, -2.0, 0.0], [4.5, 1.0, 0.0]];
    let mut arrow = Mesh::new("Arrow", corners.map(Vec3::from).into());
    arrow.push_face(0..4, Some(blue));
    scene.add_object(arrow);

    let [atari, rendered] = both_pictures(&scene, "--fit 400");
    assert!(atari.overlap(&rendered) > 0.93, "{}", atari.overlap(&rendered));
    atari.assert_colours(&rendered, &scene);
}

#[test]
#[ignore = "needs hatari"]
fn eight_colours_each_keep_their_hue_and_have_light_and_shade() {
    let colours = [
        [1.0, 0.0, 0.0],
        [1.0, 0.7, 0.0],
        [0.6, 1.0, 0.0],
        [0.0, 1.0, 0.2],
        [0.0, 1.0, 1.0],
        [0.0, 0.25, 1.0],
        [0.5, 0.0, 1.0],
        [1.0, 0.0, 0.75],
    ];
    let mut scene = Scene::default();
    for (n, colour) in colours.into_iter().enumerate() {
        add_box(&mut scene, colour, [2.0; 3], [(n % 4) as f32 * 3.5, (n / 4) as f32 * 3.5, 0.0]);
    }
    let [atari, rendered] = both_pictures(&scene, "--fit 400");
    atari.assert_colours(&rendered, &scene);
    for colour in colours {
        let [shade, light] = atari.light_and_shade(colour.into());
        assert!(light > 1.25 * shade, "{colour:?} runs only from {shade} to {light}");
    }
}

#[test]
#[ignore = "needs hatari"]
fn every_run_gives_the_same_picture_and_later_machines_use_their_finer_palette() {
    let scratch = Scratch::with_ferry();
    let shot = |name: &str, machine: &str| {
        scratch.run(&format!("show ferry.obj --screenshot {name} --machine {machine}")).ok();
        scratch.read(name)
    };
    let first = shot("first.png", "st");
    assert!(shot("second.png", "st") == first);
    // Hatari shows the 16 steps as multiples of 17, of which an ST has every other one.
    let has_odd_steps = |picture: &Picture| picture.levels().iter().any(|level| level % 34 != 0);
    let st = Picture::decode(&first);
    assert!(!has_odd_steps(&st), "{:?}", st.levels());
    for machine in ["ste", "tt", "fast"] {
        let picture = Picture::decode(&shot(&format!("{machine}.png"), machine));
        assert!(picture.overlap(&st) > 0.98 && has_odd_steps(&picture), "{machine}");
    }
}

#[test]
#[ignore = "needs hatari"]
fn a_dark_model_gets_light_and_shade_that_can_be_told_apart() {
    let colour = [0.2, 0.02, 0.02];
    let mut scene = Scene::default();
    add_box(&mut scene, colour, [2.0; 3], [0.0; 3]);
    let [atari, _] = both_pictures(&scene, "--fit 400");
    let [shade, light] = atari.light_and_shade(colour.into());
    assert!(shade > 45.0 && light > shade + 40.0, "from {shade} to {light}");
}

#[test]
#[ignore = "needs hatari"]
fn neighbours_with_two_edges_in_common_leave_no_slit() {
    // Two fans make the halves of a square, and meet along a line with a point in its middle.
    let scratch = Scratch::new();
    let points = "v 0 -1 0\nv 0 0 0\nv 0 1 0\nv -2 0 0\nv 2 0 0\n";
    scratch.write("kite.obj", format!("{points}f 4 1 2\nf 4 2 3\nf 5 3 2\nf 5 2 1\n"));
    scratch.run("show kite.obj --view front --screenshot atari.png").ok();
    scratch.run("render kite.obj rendered.png --view front --size 320x200").ok();
    let [atari, rendered] =
        ["atari.png", "rendered.png"].map(|it| Picture::decode(&scratch.read(it)));
    assert!(atari.holes() == 0 && atari.overlap(&rendered) > 0.95, "{}", atari.overlap(&rendered));
}

#[test]
#[ignore = "needs the corpus and hatari"]
fn a_simplified_ground_has_no_holes() {
    let scratch = Scratch::new();
    let scene = corpus("viewer/H.EBS");
    scratch.run_with(["show", scene.to_str().unwrap(), "--screenshot", "atari.png"]).ok();
    assert_eq!(Picture::decode(&scratch.read("atari.png")).holes(), 0);
}
