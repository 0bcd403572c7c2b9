//! Real files.

use crate::support::{Scratch, corpus, corpus_table, read_scene};

#[test]
#[ignore = "needs the corpus"]
fn real_files_have_their_counts_and_rebuild_exactly() {
    for row in corpus_table("sdm/expected.tsv") {
        let (scratch, path) = (Scratch::new(), corpus("sdm").join(&row["file"]));
        let original = std::fs::read(&path).unwrap();
        scratch.write("real.bdd", &original);
        let info = scratch.run("info real.bdd --json").json();
        assert_eq!(info["points"].to_string(), row["points"]);
        assert_eq!(info["faces"].to_string(), row["faces"]);
        assert_eq!(read_scene(&path).meshes.len().to_string(), row["objects"]);

        scratch.run("verify real.bdd").ok();
        scratch.run("convert real.bdd english.bdd --keywords english").ok();
        assert!(!scratch.text("english.bdd").contains("<SOMMET>"));
        scratch.run("convert english.bdd french.bdd --keywords french").ok();
        assert!(scratch.read("french.bdd") == original);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_helicopter_stands_upright_and_faces_outwards() {
    let scene = read_scene(corpus("sdm/puma_grp2.bdd"));
    let size = scene.bounds().unwrap().size();
    assert!(size.z > size.x && size.x > size.y, "{size}");
    assert!(scene.meshes.iter().map(|mesh| mesh.signed_volume()).sum::<f64>() > 0.0);
}
