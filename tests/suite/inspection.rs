//! `explain`, `diff` and the JSON form, as they work for every binary format.

use serde_json::Value;

use crate::support::{Scratch, sample_scene, wavy_grid};

const BINARY: [&str; 4] = ["a.ebs", "a", "a.bdy", "a.3d2"];

#[test]
fn explain_accounts_for_every_byte_once() {
    for name in BINARY {
        let scratch = Scratch::new();
        scratch.save(name, &sample_scene());
        let mut files = std::collections::BTreeMap::<String, String>::new();
        for line in scratch.run(&format!("explain {name} --json")).json().as_array().unwrap() {
            let hex = files.entry(line["file"].as_str().unwrap().into()).or_default();
            assert_eq!(line["offset"], hex.len() / 2, "{line}");
            hex.push_str(line["hex"].as_str().unwrap());
        }
        assert!(!files.is_empty());
        for (file, hex) in files {
            assert!(hex == hex::encode(scratch.read(&file)), "{file}");
        }
    }
}

#[test]
fn explain_can_be_limited_and_stops_at_a_fault() {
    let scratch = Scratch::new();
    scratch.save("a.ebs", &sample_scene());
    scratch.save("a.3d2", &sample_scene());
    let lines = scratch.run("explain a.ebs --record bracket --json").json();
    assert!(
        lines
            .as_array()
            .unwrap()
            .iter()
            .all(|line| line["record"].as_str().unwrap().contains("Bracket"))
    );
    assert_eq!(scratch.run("explain a.3d2 --range 2+2 --json").json().as_array().unwrap().len(), 1);
    scratch.run("explain a.ebs --record nothing").fails("that range or record");
    scratch.write("a.3d2", &scratch.read("a.3d2")[..280]);
    scratch.run("explain a.3d2").fails("offset").says("0x000002");
}

#[test]
fn json_gives_the_same_bytes_back() {
    for name in BINARY {
        let scratch = Scratch::new();
        scratch.save(name, &sample_scene());
        scratch.run(&format!("convert {name} a.json")).ok();
        let format = scratch.run(&format!("info {name} --json")).json()["format"].take();
        let report = scratch
            .run(&format!("convert a.json back/{name} --to {} --json", format.as_str().unwrap()))
            .json();
        for file in report["files"].as_array().unwrap().iter().map(|file| file.as_str().unwrap()) {
            assert!(scratch.read(file) == scratch.read(&file["back/".len()..]), "{file}");
        }
        assert_eq!(scratch.run(&format!("diff a.json back/{name}")).ok().stdout, "");
    }
}

#[test]
fn json_of_a_later_version_or_with_a_slip_is_refused() {
    let scratch = Scratch::new();
    scratch.save("a.bdy", &sample_scene());
    scratch.run("convert a.bdy a.json").ok();
    let text = scratch.text("a.json");
    let mut later: Value = serde_json::from_str(&text).unwrap();
    later["sceneferry"] = 2.into();
    for (edited, words) in [
        (later.to_string(), "version 2"),
        (text.replacen("1,", "1,5,", 1), "decimal comma"),
        (text.replacen('{', "{\"colur\": 1,", 1), "$.colur"),
    ] {
        scratch.write("a.json", edited);
        scratch.run("convert a.json b.bdy").fails(words);
    }
    scratch.save("a.obj", &sample_scene());
    scratch.run("convert a.obj b.json").fails("convert it to one of ebs");
}

#[test]
fn a_fault_in_a_long_list_of_json_has_its_place() {
    let scratch = Scratch::new();
    scratch.write("a.obj", wavy_grid(9));
    scratch.run("convert a.obj a.3d2").ok();
    scratch.run("convert a.3d2 a.json").ok();
    let text = scratch.text("a.json");
    let sound: Value = serde_json::from_str(&text).unwrap();
    for (path, value, words) in [
        ("/objects/0/vertices/70/x", "1e999", "objects[0].vertices[70].x: the JSON is damaged"),
        ("/objects/0/vertices/70/x", "1,", "objects[0].vertices[70]: the JSON is damaged"),
        ("/objects/0/vertices/70/x", "0.5", "$.objects[0].vertices[70].x: expected a whole"),
        ("/objects/0/faces", "{}", "$.objects[0].faces: expected a list, found an object"),
        ("/objects/0", "7", "$.objects[0]: expected an object, found 7"),
        ("/objects/0", r#"{"z": 1, "a": 1}"#, "$.objects[0].z: expected one of name"),
        ("/objects/0", "{}", "$.objects[0].name: this key is missing"),
    ] {
        let mut edited = sound.clone();
        *edited.pointer_mut(path).unwrap() = "HERE".into();
        scratch.write("a.json", edited.to_string().replace("\"HERE\"", value));
        scratch.run("convert a.json b.3d2").fails(words);
    }
    // Damage is told before a wrong key, though that comes first.
    scratch.write("a.json", &text.replacen("lights", "lamps", 1)[..text.len() - 40]);
    scratch.run("convert a.json b.3d2").fails("stops in the middle");
}

/// `diff` passes over the runs of a list that are the same on both sides.
#[test]
fn a_difference_is_found_and_numbered_anywhere_in_a_long_list() {
    let scratch = Scratch::new();
    let project = |points: &[String]| {
        let points = points.join(" /* ) */\n");
        format!("header {{ }} object {{ \"a\" mesh {{ points {{ {points} }} }} }}")
    };
    let points: Vec<_> = (0..2048).map(|number| format!("({number} 0 0)")).collect();
    scratch.write("a.an8", project(&points));
    let differences = |points: &[String]| {
        scratch.write("b.an8", project(points));
        scratch.run("diff a.an8 b.an8").stdout.replace("object 0 'a', mesh, points, ", "")
    };
    for number in [0, 511, 512, 1500, 2047] {
        let mut moved = points.clone();
        moved[number] = "(1 2 3)".into();
        assert_eq!(differences(&moved), format!("point {number}: ({number} 0 0) -> (1 2 3)\n"));
    }
    let longer = [&points[..], &["(1 2 3)".into()]].concat();
    assert_eq!(differences(&longer), "point 2048: added ((1 2 3))\n");
    // Runs that have only changed places are not the same.
    let mut turned = points;
    turned.rotate_left(512);
    assert_eq!(differences(&turned).lines().count(), 2048);
}

#[test]
fn formats_without_a_shared_document_are_compared_as_scenes() {
    let scratch = Scratch::new();
    let mut scene = sample_scene();
    scratch.save("a.obj", &scene);
    scene.meshes[1].positions[1].x = 2.5;
    scene.materials[0].colour.y = 0.5;
    scene.materials[1].refraction = Some(1.5);
    scratch.save("b.obj", &scene);
    scratch.run("diff a.obj a.obj").ok();
    let run = scratch
        .run("diff a.obj b.obj")
        .says("'Bracket', point 1: [3.0, 0.0, 0.0] -> [2.5, 0.0, 0.0]");
    assert_eq!(run.says("material 'Red', colour").says("'Blue', refraction").status, Some(1));
}

#[test]
fn the_strength_of_a_bump_picture_is_compared() {
    let scratch = Scratch::new();
    for (name, strength) in [("a", "1"), ("b", "0.5")] {
        let triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl Rough\nf 1/1 2/1 3/1\n";
        scratch.write(format!("{name}.obj"), format!("mtllib {name}.mtl\no Tile\n{triangle}"));
        scratch
            .write(format!("{name}.mtl"), format!("newmtl Rough\nbump -bm {strength} bumps.png\n"));
    }
    scratch.run("render a.obj bumps.png --size 8").ok();
    scratch.run("diff a.obj b.obj").says("material 'Rough', bump strength: 1.0 -> 0.5");
}
