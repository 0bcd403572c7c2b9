//! Draco and meshopt.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use proptest::prelude::*;
use sceneferry::scene::{Scene, Vec3};
use sceneferry::{Input, Options, Warnings};
use serde_json::{Value, json};

use super::fixtures::{info, square};
use crate::support::rich_scenes::{rigged, textured};
use crate::support::{
    Measures, Run, Scratch, assert_valid_gltf, damage, read_scene, seeded, test_model,
};

/// A red box of 2 x 1 x 1, packed by Google's encoder.
const DRACO_BOX: &[u8] = include_bytes!("data/draco-box.glb");
/// The scene `rigged`, as `gltfpack -cc` packs it.
const MESHOPT_RIG: &[u8] = include_bytes!("data/meshopt-rig.glb");

fn open(bytes: Vec<u8>) -> sceneferry::Result<Scene> {
    let input = Input::from_memory("a.glb", [("a.glb", bytes)], None)?;
    input.scene(&Options::default(), &mut Warnings::new())
}

/// A GLB's JSON, with its binary chunk as a data URI.
fn as_text(glb: &[u8]) -> Value {
    let length = u32::from_le_bytes(*glb[12..].first_chunk().unwrap()) as usize;
    let mut document: Value = serde_json::from_slice(&glb[20..20 + length]).unwrap();
    let data = BASE64_STANDARD.encode(&glb[28 + length..]);
    document["buffers"][0]["uri"] = format!("data:;base64,{data}").into();
    document
}

#[test]
fn a_draco_box_is_read() {
    let scene = open(DRACO_BOX.to_vec()).unwrap();
    let Measures { bounds, volume, .. } = Measures::of(&scene);
    assert!(bounds.min.abs_diff_eq(Vec3::ZERO, 1e-3), "{bounds:?}");
    assert!(bounds.max.abs_diff_eq(Vec3::new(2.0, 1.0, 1.0), 1e-3), "{bounds:?}");
    assert!((volume - 2.0).abs() < 0.01, "{volume}");
    let mesh = &scene.meshes[0];
    assert_eq!((mesh.positions.len(), mesh.faces().len()), (8, 12));
    assert_eq!(info(DRACO_BOX).ok().stderr, "");
}

#[test]
fn meshopt_is_read_under_both_names() {
    let packed = as_text(MESHOPT_RIG).to_string();
    for text in [packed.clone(), packed.replace("EXT_meshopt", "KHR_meshopt")] {
        assert_eq!(info(&text).ok().stderr, "");
        let (scene, source) = (open(text.into_bytes()).unwrap(), rigged());
        let (_, mesh) = scene.visible_meshes().next().unwrap();
        assert_eq!(mesh.corners().len(), 3);
        for (point, &position) in mesh.positions.iter().enumerate() {
            let original = &source.meshes[0];
            let same =
                original.positions.iter().position(|p| p.abs_diff_eq(position, 1e-3)).unwrap();
            assert!(mesh.uvs.values()[point].abs_diff_eq(original.uvs.values()[same], 1e-3));
            assert!(mesh.normals.values()[point].abs_diff_eq(Vec3::Z, 1e-2));
        }
    }
}

#[test]
fn what_meshopt_would_unpack_is_checked_first() {
    let with = |key: &str, value: Value| {
        let mut packed = json!({"buffer": 0, "byteLength": 64, "byteStride": 16, "count": 4, "mode": "ATTRIBUTES"});
        packed[key] = value;
        let extensions = json!({"EXT_meshopt_compression": packed});
        info(square(&[("/bufferViews/0/extensions", extensions)]).to_string())
    };
    with("count", json!(1 << 30)).fails("decoded bytes");
    with("count", json!(4)).fails("$.bufferViews[0]: its meshopt data is damaged");
    with("count", json!(true)).fails(
        "EXT_meshopt_compression.count: invalid type: boolean `true`, expected a whole number",
    );
    with("byteStride", json!(0)).fails("byteStride: expected a multiple of 4");
    with("byteLength", json!(999)).fails("it ends at byte 999");
    with("mode", json!("TRIANGLES")).fails("byteStride: expected 2 or 4");
}

#[test]
fn what_draco_would_unpack_is_checked_first() {
    // The header of an edgebreaker mesh of version 2.2, with 2^26 points and 2^27 faces.
    let mut stream =
        b"DRACO\x02\x02\x01\x01\0\0\0\x80\x80\x80\x20\x80\x80\x80\x40\0\x80\x80\x80\x40".to_vec();
    stream.resize(64, 0);
    let mut document = as_text(DRACO_BOX);
    document["bufferViews"][0] = json!({"buffer": 0, "byteLength": 64});
    document["buffers"][0]["uri"] =
        format!("data:;base64,{}", BASE64_STANDARD.encode(stream)).into();
    info(document.to_string()).fails("$.meshes[0].primitives[0]: this needs more than the limit");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn damaged_streams_give_a_scene_or_an_error(damage in damage(), is_draco in any::<bool>()) {
        let mut glb = if is_draco { DRACO_BOX } else { MESHOPT_RIG }.to_vec();
        let start = 28 + u32::from_le_bytes(*glb[12..].first_chunk().unwrap()) as usize;
        let mut chunk = glb.split_off(start);
        let length = chunk.len();
        damage.apply(&mut chunk);
        chunk.resize(length, 0);
        glb.append(&mut chunk);
        if let Err(error) = open(glb) {
            prop_assert!(error.to_string().starts_with("a.glb: "), "{error}");
        }
    }
}

#[test]
#[ignore = "needs assimp-testmodels and the glTF validator"]
fn assimps_draco_model_is_like_its_uncompressed_twin() {
    let packed = read_scene(test_model("glTF2/draco/2CylinderEngine.gltf"));
    let twin = read_scene(test_model("glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb"));
    Measures::of(&twin).assert_near(Measures::of(&packed), 0.01);
    let scratch = Scratch::new();
    scratch.save("a.glb", &packed);
    assert_valid_gltf(&[scratch.path("a.glb")]);
}

#[test]
#[ignore = "needs gltfpack and assimp-testmodels"]
fn what_gltfpack_writes_is_like_what_it_was_given() {
    let scratch = Scratch::new();
    let mut crowd = textured();
    for step in 1..20_u8 {
        let turn = sceneferry::scene::Mat4::from_rotation_y(f32::from(step));
        crowd.add_node(crowd.nodes[0].clone().at(turn));
    }
    scratch.save("crowd.glb", &crowd);
    let engine = test_model("glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb");
    for (model, options) in
        [(&engine, "-c"), (&engine, "-cc -mi"), (&scratch.path("crowd.glb"), "-cc -mi")]
    {
        let mut gltfpack = scratch.outside("gltfpack");
        Run::of(gltfpack.arg("-i").arg(model).args(["-o", "packed.glb"]).args(options.split(' ')))
            .ok();
        let [before, after] =
            [model, &scratch.path("packed.glb")].map(|it| Measures::of(&read_scene(it)));
        assert!((before.area / after.area - 1.0).abs() < 0.01, "{before:?} {after:?}");
        let slack = before.bounds.size().max_element() / 500.0;
        assert!(before.bounds.min.abs_diff_eq(after.bounds.min, slack), "{before:?} {after:?}");
        assert!(before.bounds.max.abs_diff_eq(after.bounds.max, slack), "{before:?} {after:?}");
    }
}
