//! A small document to vary, and ways to look into what we write.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use sceneferry::scene::Scene;
use serde_json::{Value, json};

use crate::support::{Run, Scratch, read_scene};

/// Four vertices, each a position and then a UV of two bytes; then indexes; then three times.
pub fn buffer() -> Vec<u8> {
    let mut bytes = Vec::new();
    for [x, y] in [[0, 0], [1, 0], [0, 1], [1, 1]] {
        bytes.extend([x, y, 0].into_iter().map(f32::from).flat_map(f32::to_le_bytes));
        bytes.extend([x * 255, y * 255_u8, 0, 0]);
    }
    bytes.extend([0, 1, 2, 3]);
    bytes.extend([-1.0, 2.0, 2.0].into_iter().flat_map(f32::to_le_bytes));
    bytes
}

/// A square drawn as a strip, with `changes` made at their JSON pointers.
pub fn square(changes: &[(&str, Value)]) -> Value {
    let uri = format!("data:application/gltf-buffer;base64,{}", BASE64_STANDARD.encode(buffer()));
    let mut document = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "indices": 2, "mode": 5}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 12, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC2"},
            {"bufferView": 1, "componentType": 5121, "count": 4, "type": "SCALAR"},
            {"bufferView": 2, "componentType": 5126, "count": 3, "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": 64, "byteStride": 16},
            {"buffer": 0, "byteOffset": 64, "byteLength": 4},
            {"buffer": 0, "byteOffset": 68, "byteLength": 12},
        ],
        "buffers": [{"byteLength": 80, "uri": uri}],
    });
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        document.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    document
}

pub fn read(changes: &[(&str, Value)]) -> Scene {
    read_scene(Scratch::new().write("a.gltf", square(changes).to_string()))
}

pub fn info(bytes: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::new();
    scratch.write("a.gltf", bytes);
    scratch.run("info a.gltf")
}

pub fn document(scene: &Scene) -> Value {
    let scratch = Scratch::new();
    scratch.save("a.gltf", scene);
    assert_eq!(scratch.list(""), ["a.gltf"]);
    serde_json::from_slice(&scratch.read("a.gltf")).unwrap()
}

pub fn through(name: &str, scene: &Scene) -> Scene {
    let scratch = Scratch::new();
    scratch.save(name, scene);
    std::fs::rename(scratch.path(name), scratch.path("no extension")).unwrap();
    read_scene(scratch.path("no extension"))
}

/// What `convert` makes of a document, from glTF to glTF.
pub fn converted(document: &Value) -> Value {
    let scratch = Scratch::new();
    scratch.write("in.gltf", document.to_string());
    scratch.run("convert in.gltf out.gltf").ok();
    serde_json::from_slice(&scratch.read("out.gltf")).unwrap()
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// The bytes of a buffer view of a `.gltf` that we wrote.
pub fn view(document: &Value, index: &Value) -> Vec<u8> {
    let (_, data) = document["buffers"][0]["uri"].as_str().unwrap().split_once(',').unwrap();
    let view = &document["bufferViews"][number(index)];
    let buffer = BASE64_STANDARD.decode(data).unwrap();
    buffer[number(&view["byteOffset"])..][..number(&view["byteLength"])].to_vec()
}

/// The numbers of one of its floating-point accessors.
pub fn floats(document: &Value, index: &Value) -> Vec<f32> {
    let bytes = view(document, &document["accessors"][number(index)]["bufferView"]);
    bytes.as_chunks().0.iter().map(|&word| f32::from_le_bytes(word)).collect()
}
