//! What the files that we write hold.

use sceneferry::scene::{Attribute, Content, Influence, Mat4, Mesh, Node, Scene, Vec3};
use serde_json::{Value, json};

use super::fixtures::{document, number, through};
use crate::support::assimp;
use crate::support::rich_scenes::{rigged, textured, triangle};
use crate::support::{Measures, Scratch, sample_scene};

#[test]
fn a_rigged_scene_comes_back_whole() {
    for name in ["a.gltf", "a.glb"] {
        assert_eq!(through(name, &rigged()), rigged());
    }
}

#[test]
fn a_glb_is_laid_out_as_the_format_defines() {
    let scratch = Scratch::new();
    scratch.save("a.glb", &textured());
    let bytes = scratch.read("a.glb");
    let word = |at: usize| u32::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize;
    assert_eq!(
        (&bytes[..4], word(4), word(8), &bytes[16..20]),
        (&b"glTF"[..], 2, bytes.len(), &b"JSON"[..])
    );
    let binary = 20 + word(12) + 8;
    assert_eq!(
        (&bytes[binary - 4..binary], binary + word(binary - 8)),
        (&b"BIN\0"[..], bytes.len())
    );
    let document: Value = serde_json::from_slice(&bytes[20..binary - 8]).unwrap();
    let uvs = &document["accessors"]
        [number(&document["meshes"][0]["primitives"][0]["attributes"]["TEXCOORD_0"])];
    let start = binary + number(&document["bufferViews"][number(&uvs["bufferView"])]["byteOffset"]);
    let uvs = [0, 1, 2, 3, 4, 5].map(|n| f32::from_bits(word(start + 4 * n) as u32));
    assert_eq!(uvs, [0.0, 1.0, 1.0, 1.0, 0.0, 0.75], "V runs down from the top");
}

#[test]
fn corners_share_a_vertex_only_where_their_normals_agree() {
    for (crease, vertices) in [(0.1, 24), (3.0, 8)] {
        let (mut scene, mut mesh) = (Scene::default(), Mesh::cuboid(Vec3::ONE, None));
        mesh.compute_normals(crease);
        scene.add_object(mesh);
        assert_eq!(document(&scene)["accessors"][0]["count"], vertices);
    }
}

#[test]
fn a_corner_without_a_normal_takes_its_faces() {
    let (mut scene, mut mesh) = (Scene::default(), triangle(None));
    mesh.normals = Attribute::PerCorner {
        values: vec![Vec3::X * 5.0, Vec3::ZERO],
        indexes: vec![0, 1, u32::MAX],
    };
    scene.add_object(mesh);
    assert_eq!(through("a.glb", &scene).meshes[0].normals.values(), [Vec3::X, Vec3::Z, Vec3::Z]);
}

#[test]
fn shear_mirrors_and_instances_keep_their_shape() {
    let mut scene = sample_scene();
    let shear = Mat4::from_scale(Vec3::new(-1.0, 3.0, 0.5)) * Mat4::from_rotation_z(0.7);
    scene.nodes[0].transform *= shear;
    scene.add_node(Node::new("child", Content::Mesh(1)).at(shear).under(0));
    let back = through("a.glb", &scene);
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
    assert_eq!(back.meshes.len(), 2);
}

#[test]
fn hidden_nodes_are_kept_but_not_shown() {
    let mut scene = sample_scene();
    scene.nodes[0].hidden = true;
    let child = scene.add_node(Node::new("child", Content::Mesh(0)).under(1));
    scene.nodes[child].hidden = true;
    let written = document(&scene);
    assert_eq!(written["scenes"], json!([{"nodes": [1]}, {"name": "Hidden", "nodes": [0]}]));
    assert_eq!(
        written["nodes"][2]["extensions"],
        json!({"KHR_node_visibility": {"visible": false}})
    );
    assert_eq!(through("a.glb", &scene).nodes, scene.nodes);
}

#[test]
fn weights_are_merged_and_loose_points_stay_with_their_mesh() {
    let mut scene = rigged();
    scene.meshes[0].influences = vec![
        Influence { joints: [1, 0, 1, 9], weights: [1.0, 1.0, 2.0, 5.0] },
        Influence { joints: [0, 1, 0, 0], weights: [-1.0, 0.5, 0.0, 0.0] },
        Influence::default(),
    ];
    let back = through("a.glb", &scene);
    let shares: Vec<_> =
        back.meshes[0].influences.iter().map(|i| (i.joints[0], i.weights[0])).collect();
    assert_eq!(shares, [(1, 0.75), (1, 1.0), (2, 1.0)]);
    let anchor = &back.nodes[back.skins[0].joints[2]];
    assert_eq!(back.nodes[anchor.parent.unwrap()].name, "Sail");
}

#[test]
#[ignore = "needs assimp"]
fn assimp_reads_what_we_write() {
    let scratch = Scratch::new();
    let mut scene = sample_scene();
    scene.nodes[1].transform =
        Mat4::from_scale(Vec3::new(1.0, 9.0, 1.0)) * Mat4::from_rotation_z(0.7);
    for name in ["a.gltf", "a.glb"] {
        scratch.save(name, &scene);
        assimp::assert_bounds(&scratch.path(name), scene.bounds());
    }
    scratch.save("rigged.glb", &rigged());
    let report = assimp::report(&scratch.path("rigged.glb")).stdout;
    let words = report.split_whitespace().collect::<Vec<_>>().join(" ");
    for count in ["Bones: 2", "Animations: 1", "Textures (embed.): 1", "Cameras: 1", "Lights: 1"] {
        assert!(words.contains(count), "no {count} in {report}");
    }
}
