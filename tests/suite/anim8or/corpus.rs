//! Files that Anim8or saved, against what Anim8or made of them.

use std::path::Path;

use sceneferry::Input;
use sceneferry::formats::anim8or::Document;
use sceneferry::formats::anim8or::project::{Project, Shape};
use sceneferry::scene::{Bounds, Mesh, Scene, Vec3};

use super::{assert_close, assert_same_points, bent_points, posed, read, scene_of};
use crate::support::{Scratch, assert_valid_gltf, corpus, corpus_table, read_scene};

fn files() -> Vec<String> {
    corpus_table("anim8or/expected.tsv").into_iter().map(|row| row["file"].clone()).collect()
}

fn path(file: &str) -> std::path::PathBuf {
    corpus(Path::new("anim8or").join(file))
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_rebuilds_and_has_its_counts() {
    for row in corpus_table("anim8or/expected.tsv") {
        let (scratch, bytes) = (Scratch::new(), std::fs::read(path(&row["file"])).unwrap());
        scratch.write("in.an8", &bytes);
        scratch.run("verify in.an8").ok().says("byte for byte");
        scratch.run("convert in.an8 out.an8").ok();
        assert!(scratch.read("out.an8") == bytes, "{row:?}");

        let info = scratch.run("info in.an8 --json").json();
        let project = Project::read(&Document::parse(&bytes).unwrap()).unwrap();
        let components = project.objects.iter().flat_map(|object| &object.components);
        let subdivisions =
            components.filter(|one| matches!(one.shape, Shape::Subdivision(_))).count();
        for (column, count) in [
            ("objects", project.objects.len()),
            ("figures", project.figures.len()),
            ("sequences", project.sequences.len()),
            ("scenes", project.scenes.len()),
            ("meshes", project.meshes().len() - subdivisions),
            ("subdivisions", subdivisions),
            ("points", info["points"].as_u64().unwrap() as usize),
            ("faces", info["faces"].as_u64().unwrap() as usize),
            ("corners", project.meshes().iter().map(|mesh| mesh.corners.len()).sum()),
        ] {
            assert_eq!(count.to_string(), row[column], "{column} of {row:?}");
        }
    }
}

/// How many corners have another texture coordinate than their point's first.
fn seams(mesh: &Mesh) -> usize {
    let mut first = vec![None; mesh.positions.len()];
    let differs = |&(corner, &point): &(usize, &u32)| {
        let uv = mesh.uvs.index(corner, point);
        *first[point as usize].get_or_insert(uv) != uv
    };
    mesh.corners().iter().enumerate().filter(differs).count()
}

/// The meshes that a row of the table measured.
fn measured(scene: &Scene, parameters: &str) -> Vec<Mesh> {
    if !parameters.contains("mesh-local") {
        return scene.visible_meshes().map(|(_, mesh)| mesh.into_owned()).collect();
    }
    let mut mesh = scene.meshes[0].clone();
    for morph in scene.meshes[0].morphs.iter().filter(|morph| parameters.contains(&morph.name)) {
        for (point, offset) in mesh.positions.iter_mut().zip(&morph.offsets) {
            *point += *offset;
        }
    }
    vec![mesh]
}

#[test]
#[ignore = "needs the corpus"]
fn every_object_has_the_geometry_of_its_export() {
    for row in corpus_table("anim8or/expected-geometry.tsv") {
        let number = |column: &str| row[column].parse::<f32>().unwrap();
        let name = row["item"].split('/').next();
        let (scene, _) = scene_of(&Input::open(path(&row["file"])).unwrap(), name);
        let meshes = measured(&scene, &row["parameters"]);
        let sum = |count: fn(&Mesh) -> usize| meshes.iter().map(count).sum::<usize>() as f32;
        assert_eq!(
            sum(|m| m.corners().len() - 2 * m.faces().len()),
            number("triangles"),
            "{row:?}"
        );
        let (points, vertices) = (sum(|mesh| mesh.positions.len()), number("vertices"));
        if row["parameters"].contains("triangulated") {
            // A 3DS file repeats a point where texture coordinates part.
            assert!((points..=points + sum(seams)).contains(&vertices), "{row:?}");
        } else {
            assert_eq!(points, vertices, "{row:?}");
            assert_eq!(sum(|mesh| mesh.faces().len()), number("faces"), "{row:?}");
            assert_eq!(sum(|mesh| mesh.corners().len()), number("corners"), "{row:?}");
        }
        let bounds = Bounds::of(meshes.iter().flat_map(|mesh| mesh.positions.clone())).unwrap();
        let slack = bounds.size().max_element() * 2e-4;
        assert_close(bounds.min, ["min_x", "min_y", "min_z"].map(number), slack);
        assert_close(bounds.max, ["max_x", "max_y", "max_z"].map(number), slack);
        // Anim8or's own meshes are clockwise, and its exports are not.
        let sign = if row["produced_by"].contains("Convert to Mesh") { -1.0 } else { 1.0 };
        let expected = sign * number("signed_volume_in_source_order");
        let volume = meshes.iter().map(Mesh::signed_volume).sum::<f64>() as f32;
        assert!((volume - expected).abs() <= expected.abs() * 3e-4, "{volume} for {row:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_primitive_equals_its_converted_twin() {
    let twins: Vec<_> = files().into_iter().filter(|file| file.ends_with("_Mesh.an8")).collect();
    assert_eq!(twins.len(), 21);
    for twin in twins {
        let [ours, theirs] =
            [twin.replace("_Mesh", ""), twin.clone()].map(|file| read_scene(path(&file)));
        assert_eq!(ours.materials, theirs.materials, "{twin}");
        let (ours, theirs) = (&ours.meshes[0], &theirs.meshes[0]);
        assert!(ours.faces().eq(theirs.faces()), "{twin}");
        assert_eq!(ours.positions.len(), theirs.positions.len(), "{twin}");
        for (&a, &b) in ours.positions.iter().zip(&theirs.positions) {
            assert_close(a, b, 1e-4);
        }
        assert_eq!(ours.uvs.values().len(), theirs.uvs.values().len(), "{twin}");
        for (a, b) in ours.uvs.values().iter().zip(theirs.uvs.values()) {
            assert!(a.abs_diff_eq(*b, 1e-4), "{twin}: {a} is not {b}");
        }
        for (corner, &point) in ours.corners().iter().enumerate() {
            assert_eq!(ours.uvs.index(corner, point), theirs.uvs.index(corner, point), "{twin}");
        }
    }
}

/// The file as stored, and as worked out once its chunks called `name` are unknown.
fn with_and_without(file: &str, name: &str) -> [Scene; 2] {
    let text = std::fs::read_to_string(path(file)).unwrap();
    let chunk = format!(" {name} {{");
    assert!(text.contains(&chunk));
    [read(&text), read(&text.replace(&chunk, " ignored {"))]
}

#[test]
#[ignore = "needs the corpus"]
fn computed_normals_are_anim8ors() {
    for kind in ["Fully", "Not", "Partially"] {
        let scenes = with_and_without(&format!("transl8or/Normals_{kind}_Smooth.an8"), "normals");
        let [stored, computed] = scenes.each_ref().map(|scene| &scene.meshes[0]);
        assert!(computed.normals.values().len() < stored.normals.values().len());
        for (corner, &point) in stored.corners().iter().enumerate() {
            let [a, b]: [Vec3; 2] =
                [stored, computed].map(|m| m.normals.at(corner, point).unwrap());
            assert_close(a, b, 1e-4);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn computed_weights_are_anim8ors() {
    for kind in ["Simple", "Complex"] {
        let scenes = with_and_without(&format!("transl8or/Weights_{kind}.an8"), "weights");
        let [stored, computed] = scenes.map(|scene| {
            let influences = scene.meshes.into_iter().flat_map(|mesh| mesh.influences);
            let by_joint = influences.map(|influence| {
                let mut weights = [0.0; 5];
                for (joint, weight) in influence.joints.into_iter().zip(influence.weights) {
                    weights[usize::from(joint)] += weight;
                }
                weights
            });
            by_joint.collect::<Vec<_>>()
        });
        assert!(!stored.is_empty() && stored.len() == computed.len());
        for (point, (a, b)) in stored.iter().zip(&computed).enumerate() {
            assert!(
                a.iter().zip(b).all(|(a, b)| (a - b).abs() < 2e-3),
                "{kind} {point}: {a:?} {b:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus and the glTF validator"]
fn every_file_makes_valid_gltf() {
    let scratch = Scratch::new();
    let convert = |(number, file): (usize, &String)| {
        let out = scratch.path(format!("{number}.glb"));
        scratch.run_with([Path::new("convert"), &path(file), &out]).ok();
        out
    };
    assert_valid_gltf(&files().iter().enumerate().map(convert).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs the corpus"]
fn the_cat_walks_as_before_by_way_of_glb() {
    let scratch = Scratch::new();
    scratch.write("cat.an8", std::fs::read(path("transl8or/Cat.an8")).unwrap());
    scratch.run("convert cat.an8 cat.glb").ok();
    let run = scratch.run("convert cat.glb back.an8").ok();
    assert!(!run.stderr.contains("warning"), "{run:?}");
    assert!(!scratch.text("back.an8").contains("_link"));
    let [before, after] = ["cat.an8", "back.an8"].map(|name| read_scene(scratch.path(name)));
    assert_eq!(after.meshes[0].positions.len(), before.meshes[0].positions.len());
    let at_rest = bent_points(&before);
    for frame in [0_u8, 4, 9, 15, 22, 30] {
        let [old, new] =
            [&before, &after].map(|s| bent_points(&posed(s, "Walk", f32::from(frame) / 30.0)));
        assert!(old.iter().zip(&at_rest).any(|(a, b)| a.distance(*b) > 1.0), "{frame}");
        assert_same_points(&old, &new, 0.005);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_is_scaled_in_its_own_text_and_has_only_known_chunks() {
    for file in files() {
        let scratch = Scratch::new();
        scratch.write("in.an8", std::fs::read(path(&file)).unwrap());
        assert!(!scratch.run("verify in.an8").ok().stderr.contains("chunk"), "{file}");
        scratch.run("convert in.an8 out.an8 --scale 4").ok();
        let [old, new] = ["in.an8", "out.an8"].map(|name| read_scene(scratch.path(name)));
        assert_eq!(scratch.text("in.an8").lines().count(), scratch.text("out.an8").lines().count());
        let mut expected = old;
        expected.scale(4.0);
        for (a, b) in expected.meshes.iter().zip(&new.meshes) {
            assert_eq!((&a.positions, &a.influences), (&b.positions, &b.influences), "{file}");
        }
        assert_eq!(expected.nodes, new.nodes, "{file}");
    }
}
