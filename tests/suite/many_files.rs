//! `convert IN... --into DIR --to FORMAT`

use image::ImageFormat;
use sceneferry::scene::{Mesh, Scene, Texture, Vec3};

use crate::support::rich_scenes::{picture_as, textured};
use crate::support::{Scratch, file_name, read_scene, scene_formats};

fn save_cube(scratch: &Scratch, name: &str, size: f32) {
    let mut scene = Scene::default();
    scene.add_object(Mesh::cuboid(Vec3::splat(size), None));
    scratch.save(name, &scene);
}

fn size_of(scratch: &Scratch, name: &str) -> f32 {
    read_scene(scratch.path(name)).bounds().unwrap().size().x.round()
}

#[test]
fn each_file_is_as_it_would_be_alone_and_a_bad_one_stops_nothing() {
    let scratch = Scratch::with_ferry();
    scratch.write("bad.glb", "glTF");
    save_cube(&scratch, "image.v2", 10.0);
    let line = "convert bad.glb ferry.obj gone.obj image.v2 ./ferry.obj --into new/out --to 3d2";
    let run = scratch.run(line).fails("error: bad.glb").warns("gone.obj");
    run.warns("warning: ferry.obj: ").says("2 converted, 2 failed");
    assert_eq!(scratch.list("new/out"), ["ferry.3d2", "image.v2.3d2"]);
    scratch.run("convert ferry.obj ferry.3d2").ok();
    assert_eq!(scratch.read("ferry.3d2"), scratch.read("new/out/ferry.3d2"));

    let run = scratch.run(&format!("{line} --json")).fails("bad.glb");
    let reports: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert!(reports[0]["error"].is_string() && reports[1]["changed"] == false, "{reports}");
    assert_eq!(reports[3]["input"], "image.v2");
}

#[test]
fn inputs_of_one_name_all_arrive_and_a_second_run_changes_nothing() {
    let scratch = Scratch::new();
    let inputs = ["a/m.stl", "b/M.stl", "a/m.glb", "m_2.stl"];
    for (name, size) in inputs.into_iter().zip([10.0, 20.0, 30.0, 40.0]) {
        save_cube(&scratch, name, size);
    }
    for format in scene_formats() {
        let line = format!("convert {} --into {format} --to {format} --force", inputs.join(" "));
        scratch.run(&line).ok().warns("another input has its name");
        let found = ["m", "M_3", "m_4", "m_2"]
            .map(|stem| size_of(&scratch, &format!("{format}/{}", file_name(stem, format))));
        assert_eq!(found, [10.0, 20.0, 30.0, 40.0], "{format}");
        assert!(!scratch.run(&line).ok().stdout.contains("wrote"), "{format}");
    }
}

#[test]
fn pictures_of_one_name_are_shared_only_if_they_are_the_same() {
    let scratch = Scratch::new();
    let first = picture_as(ImageFormat::Png);
    let second = [&first[..], b"another"].concat();
    for (name, picture) in [("a", &first), ("b", &second), ("c", &first)] {
        let mut scene = textured();
        scene.textures[0] = Texture::new("wood.png", &picture[..]);
        scratch.save(&format!("{name}/{name}.obj"), &scene);
    }
    for force in ["", "--force"] {
        let line = format!("convert a/a.obj b/b.obj c/c.obj --into out --to obj {force}");
        scratch.run(&line).ok().warns("b/b.obj: it has a folder of its own");
        for (name, picture) in [("a.obj", &first), ("b/b.obj", &second), ("c.obj", &first)] {
            assert_eq!(*read_scene(scratch.path("out").join(name)).textures[0].bytes, **picture);
        }
    }
}

#[test]
fn an_old_file_needs_force_and_no_input_is_ever_replaced() {
    let scratch = Scratch::new();
    for (name, size) in [("a.stl", 10.0), ("a.glb", 20.0), ("b.stl", 30.0), ("b.glb", 40.0)] {
        save_cube(&scratch, name, size);
    }
    scratch.run("convert b.stl --into . --to glb").fails("--force");
    scratch.run("convert a.stl a.glb b.stl --into . --to glb --force").fails("this is the input");
    assert_eq!(["a.glb", "b.glb"].map(|name| size_of(&scratch, name)), [20.0, 30.0]);

    scratch.run("convert a.stl --into b.stl --to glb").fails("not a folder");
    for line in ["convert a.stl b.stl c.glb", "convert a.stl", "convert a.stl --into out"] {
        assert_eq!(scratch.run(line).status, Some(2), "{line}");
    }
}
