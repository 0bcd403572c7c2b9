//! What a target gets of what it lacks, and what is said about it.

use sceneferry::scene::{Content, Morph, Node, Vec3};

use super::converted;
use super::measure::Shown;
use super::models::{flat, painted_ring, scene_of, sheet};
use crate::support::{Scratch, read_scene};

#[test]
fn an_ordinary_textured_model_gets_one_warning() {
    let mut scene = painted_ring();
    scene.meshes[0].compute_normals(1.0);
    scene.nodes.insert(0, Node::new("Root", Content::Empty));
    scene.nodes[1].parent = Some(0);
    let (_, printed) = converted(&scene, "out.ebs");
    let warnings: Vec<&str> = printed.lines().filter(|line| line.starts_with("warning")).collect();
    assert_eq!(warnings.len(), 1, "{printed}");
    assert!(["UVs", "normals", "hierarchy"].iter().all(|word| warnings[0].contains(word)));
    assert!(!warnings[0].contains("picture"), "{printed}");
}

#[test]
fn a_target_without_colours_says_that_they_are_lost() {
    let (_, warnings) = converted(&painted_ring(), "out.stl");
    assert!(warnings.contains("without pictures and UVs, which STL cannot hold"), "{warnings}");
    // Some programs keep a colour in each facet, so STL is not said to lack them.
    assert!(warnings.contains("also without colours"), "{warnings}");
}

#[test]
fn a_target_without_morphs_gets_the_present_shape() {
    let mut scene = scene_of(sheet(1, 1, flat), None);
    let mut morph = Morph::new("Lift", vec![Vec3::Z * 4.0; 4]);
    morph.weight = 0.5;
    scene.meshes[0].morphs.push(morph);
    let (result, warnings) = converted(&scene, "out.obj");
    assert_eq!(result.bounds().unwrap().min.z, 2.0);
    assert!(warnings.contains("1 morph target: left out"), "{warnings}");
}

#[test]
fn a_warped_quad_keeps_both_its_triangles() {
    let scratch = Scratch::new();
    scratch.write("in.obj", "v 0 0 0\nv 4 0 0.5\nv 1 2 0\nv 2 2 1\nf 1 2 3 4\n");
    scratch.run("convert in.obj out.stl").ok();
    let shown = Shown::of(&read_scene(scratch.path("out.stl")));
    assert_eq!(shown.triangles.len(), 2);
    assert!(shown.edge_uses().contains(&[1, 1]));
}
