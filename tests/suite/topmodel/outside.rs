//! Areas that another program built.

use std::path::Path;

use sceneferry::scene::{Content, LightKind, Vec3};

use super::areas::*;
use crate::support::*;

#[test]
#[ignore = "needs brandy"]
fn areas_built_in_basic_are_read() {
    let scratch = Scratch::new();
    let program = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/guest/build_areas.bas");
    scratch.run_in_brandy(program).ok();
    let base = scratch.text("points_at");
    let run = scratch.run("verify .").ok().warns(&format!("&{} fits", base.trim()));
    assert_eq!(run.stderr.lines().count(), 1, "{run:?}");

    let scene = read_scene(scratch.path(""));
    let Measures { bounds, volume, .. } = Measures::of(&scene);
    assert_eq!(
        (bounds.min, bounds.max, volume),
        (Vec3::new(-2.0, 0.0, -1.0), Vec3::new(2.0, 4.5, 1.0), 12.0)
    );
    assert_eq!((&*scene.nodes[0].name, scene.meshes[0].faces().len()), ("Pyramid", 5));
    let Content::Light(light) = scene.nodes[1].content else { panic!("{:?}", scene.nodes) };
    assert!(
        matches!(light.kind, LightKind::Spot { outer, .. } if (outer.to_degrees() - 30.0).abs() < 0.01)
    );
    assert_eq!((light.intensity, light.range), (0.5, Some(50.0)));
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_is_read_and_rebuilt_with_or_without_its_suffixes() {
    for (name, points, faces) in
        [("triangle", 3, 1), ("triangle-as-printed", 3, 1), ("used-box", 8, 6)]
    {
        let scratch = Scratch::new();
        for entry in corpus(format!("topmodel/{name}")).read_dir().unwrap().flatten() {
            let (name, bytes) =
                (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap());
            scratch.write(format!("bare/{}", name.split(',').next().unwrap()), &bytes);
            scratch.write(format!("image/{name}"), bytes);
        }
        let run = scratch.run("verify image").ok().says("byte for byte");
        assert_eq!(run.stderr.is_empty(), name != "triangle-as-printed");
        let info = scratch.run("info image --json").json();
        assert_eq!([&info["points"], &info["faces"]], [points, faces]);
        scratch.run("convert image image.json").ok();
        scratch.run("convert image.json back --to topmodel").ok();
        assert_same_files(&scratch, "image", "back");
        scratch.run("convert bare named --to topmodel").ok();
        assert_eq!(scratch.list("named")[0], scratch.list("image")[0]);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_used_box_is_closed_and_faces_outwards() {
    let Measures { bounds, area, volume } = Measures::of(&read_scene(corpus("topmodel/used-box")));
    assert_eq!((bounds.max, area, volume), (Vec3::new(1.0, 3.0, 2.0), 88.0, 48.0));
}
