//! Files that CAD-3D and its kin saved.

use std::collections::HashSet;

use sceneferry::Format;
use sceneferry::formats::cad3d::View;
use sceneferry::scene::{Mesh, Vec3};

use super::convert;
use crate::support::{Scratch, corpus, corpus_table, read_scene};

#[test]
#[ignore = "needs the corpus"]
fn every_file_rebuilds_survives_json_and_has_its_counts() {
    let scratch = Scratch::new();
    for row in corpus_table("3d2/expected.tsv") {
        let bytes = std::fs::read(corpus("3d2").join(&row["file"])).unwrap();
        scratch.write("a.3d2", &bytes);
        if row["objects"] == "-" {
            scratch.run("verify a.3d2").fails("3D05");
            continue;
        }
        assert_eq!(scratch.run("verify a.3d2").ok().stderr, "", "{row:?}");
        assert!(convert(&convert(&bytes, Format::Json), Format::Cad3d) == bytes, "{row:?}");
        let info = scratch.run("info --json a.3d2").json();
        let objects = View::parse(&bytes).unwrap().objects().count();
        let found = [objects.to_string(), info["points"].to_string(), info["faces"].to_string()];
        assert_eq!(found, ["objects", "points", "faces"].map(|column| row[column].clone()));
    }
}

fn is_closed(mesh: &Mesh) -> bool {
    let sides = |points: &[u32]| [0, 1, 2].map(|n| (points[n], points[(n + 1) % 3]));
    let edges: HashSet<_> = mesh.faces().flat_map(|face| sides(face.points)).collect();
    edges.len() == mesh.corners().len() && edges.iter().all(|&(a, b)| edges.contains(&(b, a)))
}

#[test]
#[ignore = "needs the corpus"]
fn closed_models_face_outwards() {
    let rows = corpus_table("3d2/expected.tsv").into_iter().filter(|row| row["objects"] != "-");
    let meshes = rows.flat_map(|row| read_scene(corpus("3d2").join(&row["file"])).meshes);
    let volumes: Vec<_> = meshes.filter(is_closed).map(|mesh| mesh.signed_volume()).collect();
    // A few are stored inside out, such as rooms that are seen from within.
    let outwards = volumes.iter().filter(|&&volume| volume > 0.0).count();
    assert!(outwards * 5 > volumes.len() * 4, "{outwards} of {}", volumes.len());
    let cube = read_scene(corpus("3d2/BASIC_SPLITCU3.3D2"));
    assert_eq!(cube.meshes[0].signed_volume().round(), 1000.0);
}

#[test]
#[ignore = "needs the corpus"]
fn models_stand_upright_and_face_the_viewer() {
    let points = |name: &str| read_scene(corpus("3d2").join(name)).meshes.remove(0).positions;
    let farthest = |points: &[Vec3], reach: fn(&Vec3) -> f32| {
        *points.iter().max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap()
    };
    let pawn = points("ENVMAP_PAWN.3D2");
    let (rim, top) = (farthest(&pawn, |at| at.x), farthest(&pawn, |at| at.y));
    assert!(rim.y < 0.0 && top.y > rim.x && top.x.abs() < rim.x / 4.0, "{rim} {top}");
    let head = points("HEAD_NEWH_8.3D2");
    let (nose, back) = (farthest(&head, |at| at.z), farthest(&head, |at| -at.z));
    // The tip of the nose is below the middle of the head, and the bulge of the skull above it.
    assert!(nose.y < 0.0 && back.y > 0.0, "{nose} {back}");
}
