//! One scene through every pair of formats.

use sceneferry::Format;
use sceneferry::scene::{Mesh, Scene, Vec2, Vec3};

use crate::support::{Measures, Scratch, file_name, read_scene, sample_scene, scene_formats};

#[test]
fn bounds_area_and_volume_survive_every_pair() {
    let scratch = Scratch::new();
    let expected = Measures::of(&sample_scene());
    assert_eq!((expected.area.round(), expected.volume.round()), (111.0, 54.0));
    for from in scene_formats() {
        let first = file_name("first", from);
        scratch.save(&first, &sample_scene());
        for to in scene_formats() {
            let second = format!("{from}-{to}/{}", file_name("second", to));
            println!("{from} to {to}");
            scratch.run(&format!("convert {first} {second} --to {to}")).ok();
            Measures::of(&read_scene(scratch.path(second))).assert_near(expected, 1e-4);
        }
    }
}

#[test]
fn an_empty_scene_is_written_by_every_format_that_can_hold_none() {
    let scratch = Scratch::new();
    scratch.save("empty.glb", &Scene::default());
    for format in scene_formats() {
        let name = file_name("out", format);
        let run = scratch.run(&format!("convert empty.glb {name} --to {format}"));
        if format == Format::Cad3d {
            run.fails("needs an object");
        } else {
            run.ok();
            assert_eq!(scratch.run(&format!("info {name} --json")).json()["faces"], 0, "{format}");
        }
    }
}

#[test]
fn output_does_not_depend_on_the_thread_count() {
    let scratch = Scratch::new();
    let side = 220;
    let points = (0..side * side).map(|n| format!("v {}.25 {} 0.{}\n", n % side, n / side, n % 7));
    let faces = (1..side * (side - 1)).map(|n| format!("f {n} {} {}\n", n + 1, n + side));
    scratch.write("grid.obj", points.chain(faces).collect::<String>());
    for format in [Format::Glb, Format::Obj, Format::Vrml, Format::Ebs, Format::An8] {
        let name = file_name("grid", format);
        let [one, three] = ["1", "3"].map(|threads| {
            let out = format!("{threads}/{name}");
            let mut command = scratch.sceneferry();
            crate::support::Run::of(
                command.env("RAYON_NUM_THREADS", threads).args(["convert", "grid.obj", &out]),
            )
            .ok();
            scratch.read(out)
        });
        assert!(one == three, "{format}");
    }
}

#[test]
fn an_unused_point_is_kept_or_named() {
    let (scratch, mut scene) = (Scratch::new(), sample_scene());
    scene.meshes[1].positions.push(Vec3::splat(50.0));
    for format in scene_formats() {
        let name = file_name("loose", format);
        let is_named = scratch.save(&name, &scene).messages().concat().contains("1 unused point");
        let is_kept = scratch.run(&format!("info {name} --json")).json()["points"] == 21;
        assert_ne!(is_named, is_kept, "{format}");
    }
}

#[test]
fn a_jagged_face_of_many_sides_keeps_its_area() {
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    let corner =
        |n: u16| Vec2::from_angle(f32::from(n) / 3200.0).extend(0.0) * f32::from(50 + n % 2 * 50);
    let mut star = Mesh::new("Star", (0..20_000).map(corner).collect());
    star.push_face(0..20_000, None);
    scene.add_object(star);
    scratch.save("star.stl", &scene);
    Measures::of(&read_scene(scratch.path("star.stl"))).assert_near(Measures::of(&scene), 1e-6);
}

#[test]
fn a_model_too_far_out_for_its_size_gets_a_warning() {
    let scratch = Scratch::new();
    let points = "Coordinate3 { point [ 5400000.1 0 0, 5400000.3 0 0, 5400000.1 0.1 0 ] }";
    let faces = "IndexedFaceSet { coordIndex [ 0, 1, 2 ] }";
    scratch.write("site.wrl", format!("#VRML V1.0 ascii\nSeparator {{ {points} {faces} }}"));
    scratch.run("convert site.wrl site.stl").ok().warns("steps of 0.5");
}
