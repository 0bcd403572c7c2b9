//! Reading glTF as other programs write it.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use sceneferry::scene::{Content, Keys, Vec2, Vec3};
use sceneferry::{Format, Input, Options, Warnings};
use serde_json::json;

use super::fixtures::{buffer, info, read, square};
use crate::support::assimp::{self, Exception};
use crate::support::rich_scenes::{picture, rigged};
use crate::support::{Scratch, assert_valid_gltf, read_scene};

#[test]
fn every_mode_gives_its_faces() {
    let expected: [&[u32]; 7] = [
        &[0, 1, 2, 3],
        &[0, 1, 2, 3],
        &[0, 1, 1, 2, 2, 3, 3, 0],
        &[0, 1, 1, 2, 2, 3],
        &[0, 1, 2],
        &[0, 1, 2, 1, 3, 2],
        &[0, 1, 2, 0, 2, 3],
    ];
    for (mode, (corners, faces)) in expected.into_iter().zip([4, 2, 4, 3, 1, 2, 2]).enumerate() {
        let mesh = &read(&[("/meshes/0/primitives/0/mode", mode.into())]).meshes[0];
        assert_eq!((mesh.corners(), mesh.faces().len()), (corners, faces), "mode {mode}");
    }
}

#[test]
fn interleaved_and_sparse_accessors_are_read() {
    let sparse = json!({
        "count": 1,
        "indices": {"bufferView": 1, "byteOffset": 2, "componentType": 5121},
        "values": {"bufferView": 2},
    });
    let mesh = &read(&[("/accessors/0/sparse", sparse)]).meshes[0];
    assert_eq!(mesh.positions, [Vec3::ZERO, Vec3::X, Vec3::new(-1.0, 2.0, 2.0), Vec3::X + Vec3::Y]);
    assert_eq!(mesh.uvs.values(), [Vec2::Y, Vec2::ONE, Vec2::ZERO, Vec2::X]);
}

#[test]
fn primitives_share_points_and_may_lack_attributes() {
    let with_uvs = json!({"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5});
    let primitives = json!([with_uvs, {"attributes": {"POSITION": 0}, "mode": 0}, with_uvs]);
    let changes = [("/meshes/0/primitives", primitives)];
    let mesh = &read(&changes).meshes[0];
    assert_eq!(
        (mesh.positions.len(), mesh.uvs.at(11, 2), mesh.uvs.at(12, 4)),
        (8, Some(Vec2::ZERO), None)
    );
    let scratch = Scratch::new();
    scratch.write("a.gltf", square(&changes).to_string());
    assert_eq!(scratch.run("info a.gltf --json").json()["points"], 4);
}

#[test]
fn files_beside_it_are_found_and_a_texture_transform_is_applied() {
    let transform =
        json!({"offset": [0.5, 0], "scale": [2, 2], "rotation": std::f32::consts::FRAC_PI_2});
    let map = json!({"index": 0, "extensions": {"KHR_texture_transform": transform}});
    let document = square(&[
        ("/buffers/0/uri", "my%20data.bin".into()),
        ("/images", json!([{"uri": "maps/caf%C3%A9.png"}])),
        ("/textures", json!([{"source": 0}])),
        ("/materials", json!([{"pbrMetallicRoughness": {"baseColorTexture": map}}])),
        ("/meshes/0/primitives/0/material", 0.into()),
    ]);
    let scratch = Scratch::new();
    scratch.write("MY DATA.BIN", buffer());
    scratch.write("a.gltf", format!("\u{feff}{document}"));
    scratch.run("info a.gltf").ok().warns("texture 'maps/caf\u{e9}.png' left out");
    scratch.write("maps/caf\u{e9}.png", picture());
    let scene = read_scene(scratch.path("a.gltf"));
    assert_eq!((scene.materials[0].texture, scene.materials[0].specular), (Some(0), Vec3::ZERO));
    // A quarter turn takes U up the picture.
    assert!(scene.meshes[0].uvs.values()[1].abs_diff_eq(Vec2::new(0.5, 3.0), 1e-6));
}

#[test]
fn a_map_of_glossiness_is_left_out_with_a_warning() {
    let glossy = json!({"specularGlossinessTexture": {"index": 0}});
    let material = json!({"extensions": {"KHR_materials_pbrSpecularGlossiness": glossy}});
    let document = square(&[("/materials", json!([material]))]);
    info(document.to_string()).ok().warns("1 texture map: left out");
}

#[test]
fn parents_come_first_and_other_scenes_are_hidden() {
    let scene = read(&[
        (
            "/cameras",
            json!([{"type": "orthographic", "orthographic": {"xmag": 4, "ymag": 2, "znear": 0, "zfar": 9}}]),
        ),
        (
            "/nodes",
            json!([{"name": "a", "mesh": 0, "camera": 0}, {"name": "b", "children": [0]}, {"name": "c"}]),
        ),
        ("/scenes", json!([{"nodes": [2]}, {"nodes": [1]}, {"name": "no nodes"}])),
        ("/scene", 1.into()),
    ]);
    let nodes: Vec<_> = scene.nodes.iter().map(|n| (&*n.name, n.parent, n.hidden)).collect();
    assert_eq!(
        nodes,
        [("b", None, false), ("a", Some(0), false), ("c", None, true), ("a", Some(1), false)]
    );
    let Content::Camera(camera) = scene.nodes[3].content else { panic!("{:?}", scene.nodes[3]) };
    assert_eq!((camera.aspect, camera.orthographic_height), (Some(2.0), Some(4.0)));
}

#[test]
fn key_times_are_made_to_rise_from_zero() {
    let channels = json!([
        {"sampler": 0, "target": {"node": 0, "path": "translation"}},
        {"sampler": 0, "target": {"path": "pointer"}},
    ]);
    let animations = json!([{"channels": channels, "samplers": [{"input": 3, "output": 0}]}]);
    let scene = read(&[
        ("/animations", animations),
        ("/accessors/0/count", 3.into()),
        ("/accessors/2/count", 3.into()),
    ]);
    let [channel] = &scene.animations[0].channels[..] else { panic!("{:?}", scene.animations) };
    assert_eq!(channel.times, [0.0, 2.0, 2.0_f32.next_up()]);
    assert_eq!(channel.keys, Keys::Translation(vec![Vec3::ZERO, Vec3::X, Vec3::Y]));
}

#[test]
fn faults_are_placed_and_named() {
    let chain: Vec<_> = (1..300).map(|n| json!({"children": [n]})).chain([json!({})]).collect();
    for (pointer, value, message) in [
        (
            "/accessors/0/count",
            json!(5),
            "$.meshes[0].primitives[0]: POSITION, accessor 0: its 5 elements need 76 bytes",
        ),
        ("/accessors/0/count", json!(3), "primitives[0].indices: index 3 is out of range"),
        ("/accessors/0/byteOffset", json!(u64::MAX), "but its view has 64"),
        ("/accessors/0/type", json!("VEC2"), "expected elements of 3 numbers, found 2"),
        ("/accessors/1/count", json!(2), "TEXCOORD: expected 4 values"),
        ("/accessors/2/componentType", json!(1), "\"componentType\" is none that glTF defines"),
        ("/bufferViews/0/byteLength", json!(81), "buffer view 0: it ends at byte 81"),
        ("/buffers/0/uri", json!("data:;base64,*"), "$.buffers[0].uri: its base64 data is damaged"),
        ("/buffers/0/uri", json!("gone.bin"), "the file \"gone.bin\" is missing"),
        ("/meshes/0/primitives/0/material", json!(0), "there is no material 0"),
        ("/nodes/0/mesh", json!(1), "$.nodes[0]: there is no mesh 1"),
        ("/nodes/0/children", json!([0]), "cycle"),
        ("/nodes", json!([{"children": [2]}, {"children": [2]}, {}]), "already a child of node 0"),
        ("/nodes", chain.into(), "levels of nesting"),
        ("/nodes/0/name", json!(7), "nodes[0].name: invalid type: integer `7`, expected a string"),
        (
            "/nodes/0/scale",
            json!([1, 2]),
            "nodes[0].scale: invalid length 2, expected an array of length 3",
        ),
        ("/nodes/0/scale", json!([1, 2, 3, 4]), "nodes[0].scale: invalid length 4, expected fewer"),
        (
            "/nodes/0/mesh",
            json!(-1),
            "nodes[0].mesh: invalid type: integer `-1`, expected an index of 0 or more",
        ),
        (
            "/accessors/2/count",
            json!("4"),
            "accessors[2].count: invalid type: string \"4\", expected a whole number of 0 or more",
        ),
        (
            "/meshes/0/primitives",
            json!({"a": 1}),
            "meshes[0].primitives: invalid type: map, expected a list",
        ),
        (
            "/meshes/0/primitives",
            json!([{}]),
            "meshes[0].primitives[0]: missing field `attributes`",
        ),
        ("/asset/version", json!("1.0"), "only glTF 2 is read"),
        ("/extensionsRequired", json!(["EXT_unheard_of"]), "it needs EXT_unheard_of"),
    ] {
        info(square(&[(pointer, value)]).to_string()).fails(message);
    }
}

#[test]
fn a_small_file_cannot_ask_for_much_memory() {
    let free = |count: u64| json!([{"componentType": 5126, "count": count, "type": "VEC3"}]);
    let primitive = json!({"attributes": {"POSITION": 0}});
    for (count, uses) in [(u64::MAX, 1), (100_000, 1000)] {
        let primitives = vec![primitive.clone(); uses].into();
        let document = square(&[("/accessors", free(count)), ("/meshes/0/primitives", primitives)]);
        info(document.to_string()).fails("decoded bytes");
    }
}

#[test]
fn a_buffer_comes_only_from_the_scenes_own_folder_unless_another_is_allowed() {
    let scratch = Scratch::new();
    let private = scratch.write("private/data.bin", buffer());
    for uri in ["../private/data.bin", "%2E%2E/private/data.bin", private.to_str().unwrap()] {
        scratch.write("scene/a.gltf", square(&[("/buffers/0/uri", uri.into())]).to_string());
        scratch.run("convert scene/a.gltf a.obj").fails("--allow-folder");
        assert_eq!(scratch.list(""), ["private", "scene"]);
    }
    scratch.run("convert scene/a.gltf a.obj --allow-folder private").ok();
    assert!(scratch.text("a.obj").contains("v 1 1 0\n"));
}

#[test]
fn embedded_pictures_of_two_models_do_not_share_a_file() {
    let uri = format!("data:;base64,{}", BASE64_STANDARD.encode(picture()));
    let document = square(&[
        ("/images", json!([{"uri": uri, "name": "Image"}])),
        ("/textures", json!([{"source": 0}])),
        ("/materials", json!([{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}])),
        ("/meshes/0/primitives/0/material", 0.into()),
    ]);
    let scratch = Scratch::new();
    for name in ["duck", "fox"] {
        scratch.write(format!("{name}.gltf"), document.to_string());
        scratch.run(&format!("convert {name}.gltf {name}.obj")).ok();
        assert_eq!(scratch.read(format!("{name}_Image.png")), picture());
    }
}

#[test]
fn instances_stand_where_their_attributes_put_them() {
    let instanced = |attributes| {
        let extensions = json!({"EXT_mesh_gpu_instancing": {"attributes": attributes}});
        [("/nodes/0/extensions", extensions), ("/nodes/0/scale", json!([2, 2, 2]))]
    };
    let scene = read(&instanced(json!({"TRANSLATION": 0})));
    assert_eq!((scene.visible_meshes().count(), scene.meshes.len()), (4, 1));
    assert_eq!(scene.bounds().unwrap().max, Vec3::new(4.0, 4.0, 0.0));

    let wrong = square(&instanced(json!({"ROTATION": 0})));
    info(wrong.to_string()).fails("$.nodes[0]: ROTATION, accessor 0: expected elements of 4");
    let mut crowd = square(&instanced(json!({"SCALE": 3})));
    crowd["accessors"][3] = json!({"componentType": 5126, "count": 1_u64 << 40, "type": "VEC3"});
    info(crowd.to_string()).fails("limit of 500000 nodes");
}

#[test]
fn morph_targets_are_not_copied_for_each_instance() {
    let document = square(&[
        ("/meshes/0/primitives/0/targets", vec![json!({"POSITION": 0}); 1000].into()),
        ("/nodes", vec![json!({"mesh": 0, "translation": [1, 0, 0]}); 1000].into()),
        ("/scenes", json!([])),
    ]);
    let input = Input::from_memory("a.gltf", [("a.gltf", document.to_string())], None).unwrap();
    let allocations = allocation_counter::measure(|| {
        input.convert(Format::Obj, "a.obj", &Options::default(), &mut Warnings::new()).unwrap();
    });
    assert!(allocations.count_total < 100_000, "{allocations:?}");
}

#[test]
fn a_node_may_set_the_weights_of_its_morphs() {
    let scene = read(&[
        ("/meshes/0/primitives/0/targets", json!([{"POSITION": 0}])),
        ("/meshes/0/weights", json!([0.25])),
        ("/nodes/0/weights", json!([0.5])),
    ]);
    assert_eq!(scene.meshes[0].morphs[0].weight, 0.5);
}

#[test]
fn a_glb_may_be_padded_but_not_cut_short() {
    let scratch = Scratch::new();
    scratch.save("a.glb", &rigged());
    let mut bytes = scratch.read("a.glb");
    info(&bytes[..bytes.len() - 1]).fails("the file is cut short");
    bytes.resize(bytes.len().next_multiple_of(512), 0x1a);
    assert_eq!(read_scene(scratch.write("padded.glb", bytes)), rigged());
}

#[test]
#[ignore = "needs assimp and the glTF validator"]
fn assimps_models_have_its_bounds() {
    use Exception::{Empty, Refused, Spans};
    let exceptions = [
        ("BoxWithInfinites.glb", Refused("NaN or infinite")),
        ("AllIndicesOutOfRange.gltf", Refused("index 65535 is out of range")),
        ("IndexOutOfRange.gltf", Refused("index 255 is out of range")),
        ("MissingBin/BoxTextured.gltf", Refused("\"BoxTextured0.bin\" is missing")),
        ("RecursiveNodes.gltf", Refused("cycle")),
        (
            "sceneWrongType.gltf",
            Refused("line 6, column 20: scene: invalid type: string \"hello\", expected an index"),
        ),
        ("badArray.gltf", Refused(", expected ")),
        ("badExtension.gltf", Refused(", expected ")),
        ("badNumber.gltf", Refused(", expected ")),
        ("badObject.gltf", Refused(", expected ")),
        ("badString.gltf", Refused(", expected ")),
        ("badUint.gltf", Refused(", expected ")),
        ("NoScene.gltf", Empty),
        ("SceneWithoutNodes.gltf", Empty),
        // `assimp export` leaves out the pose, in which the joints move this half a unit.
        ("simple_skin.gltf", Spans([-0.5, 0.0, 0.0], [0.5, 2.0, 0.0])),
        ("texcoord_crash.gltf", Spans([-1.2, -1.2, -0.052591], [1.2, 1.2, 0.0])),
    ];
    let (scratch, mut models) = (Scratch::new(), assimp::models("glTF2", &["gltf", "glb"]));
    // That one is compared with its uncompressed twin.
    models.retain(|model| !model.ends_with("draco/2CylinderEngine.gltf"));
    assert_valid_gltf(&assimp::convert_all(&scratch, &models, &exceptions));
    for model in assimp::models("glTF", &["gltf", "glb"]) {
        scratch.run_with(["info".as_ref(), model.as_os_str()]).fails("this is glTF 1");
    }
}

#[test]
fn a_node_that_the_scene_lists_is_shown_once_though_it_has_a_parent() {
    let shown = |listed: serde_json::Value| {
        let nodes = json!([
            {"children": [1, 3], "translation": [0, 0, 8]},
            {"children": [2], "translation": [5, 0, 0]},
            {"mesh": 0},
            {"mesh": 0},
        ]);
        let scene = read(&[("/nodes", nodes), ("/scenes/0/nodes", listed)]);
        scene.visible_meshes().map(|(_, mesh)| mesh.positions[0].to_array()).collect::<Vec<_>>()
    };
    assert_eq!(shown(json!([1])), [[5.0, 0.0, 0.0]]);
    assert_eq!(shown(json!([2, 1])), [[5.0, 0.0, 0.0]]);
    assert_eq!(shown(json!([2, 0])), [[5.0, 0.0, 8.0], [0.0, 0.0, 8.0]]);
    assert_eq!(shown(json!([])), shown(json!([0])));

    let under = |parent| square(&[("/nodes", json!([{"mesh": 0}, parent]))]).to_string();
    assert_eq!(info(under(json!({"children": [0]}))).ok().stderr, "");
    info(under(json!({"children": [0], "scale": [2, 2, 2]}))).ok().warns("listed as a root");
}
