//! One scene through every pair of formats.

use sceneferry::Format;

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
fn an_empty_scene_is_written_or_refused_by_every_format() {
    let scratch = Scratch::new();
    scratch.save("empty.glb", &sceneferry::scene::Scene::default());
    for format in scene_formats() {
        let name = file_name("out", format);
        let run = scratch.run(&format!("convert empty.glb {name} --to {format}"));
        if run.status != Some(1) {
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
