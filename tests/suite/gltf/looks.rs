//! Colours, maps, cameras and surroundings, by the values that the specification gives them.

use std::io::Cursor;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use image::{Rgba, RgbaImage};
use sceneferry::WarningKind;
use sceneferry::scene::{
    Alpha, Attribute, Camera, Content, Fog, Light, LightKind, Node, Scene, Texture, Vec3, Wrap,
};
use serde_json::{Value, json};

use super::fixtures::{converted, document, floats, info, read, square, through, view};
use crate::support::rich_scenes::{picture, picture_as, rigged, textured};
use crate::support::{Scratch, read_scene, warned};

/// The display colour (128, 64, 32) in linear light.
const BROWN: [f32; 3] = [0.215_861, 0.051_269, 0.014_444];

fn png(pixels: &RgbaImage) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    pixels.write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

fn data_uri(bytes: &[u8]) -> String {
    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(bytes))
}

/// The changes that give the square `material`, and one texture for it to use.
fn painted(material: Value, picture: &[u8]) -> Vec<(&'static str, Value)> {
    vec![
        ("/images", json!([{"uri": data_uri(picture)}])),
        ("/textures", json!([{"source": 0, "sampler": 0}])),
        ("/samplers", json!([{"wrapS": 33071, "wrapT": 33648}])),
        ("/materials", json!([material])),
        ("/meshes/0/primitives/0/material", 0.into()),
    ]
}

/// The pixels of the picture that `map` refers to.
fn pixels(document: &Value, map: &Value) -> RgbaImage {
    let texture = &document["textures"][map["index"].as_u64().unwrap() as usize];
    let image = &document["images"][texture["source"].as_u64().unwrap() as usize];
    image::load_from_memory(&view(document, &image["bufferView"])).unwrap().into_rgba8()
}

#[test]
fn factors_and_lights_are_linear_and_keep_their_values() {
    let [red, green, blue] = BROWN;
    let material = json!({
        "pbrMetallicRoughness": {"baseColorFactor": [red, green, blue, 1]},
        "emissiveFactor": [0.8, 0.5, 0.001],
    });
    let mut changes = painted(material, &picture());
    changes.extend([
        (
            "/extensions",
            json!({"KHR_lights_punctual": {"lights": [{"type": "point", "color": BROWN}]}}),
        ),
        ("/nodes/0/extensions", json!({"KHR_lights_punctual": {"light": 0}})),
    ]);
    let scene = read(&changes);
    let Content::Light(light) = scene.nodes[1].content else { panic!("{:?}", scene.nodes) };
    for colour in [scene.materials[0].colour, light.colour] {
        assert_eq!((colour * 255.0).round(), Vec3::new(128.0, 64.0, 32.0));
    }
    let back = converted(&square(&changes));
    let written = &back["materials"][0];
    let factor = json!([0.215_861, 0.051_269, 0.014_444, 1.0]);
    assert_eq!(written["pbrMetallicRoughness"]["baseColorFactor"], factor);
    assert_eq!(written["emissiveFactor"], json!([0.8, 0.5, 0.001]));
    assert_eq!(back["extensions"]["KHR_lights_punctual"]["lights"][0]["color"][0], factor[0]);
}

#[test]
fn vertex_colours_are_linear_but_their_opacity_is_not_changed() {
    let mut scene = textured();
    let brown = (Vec3::new(128.0, 64.0, 32.0) / 255.0).extend(0.5);
    scene.meshes[0].colours = Attribute::PerPoint(vec![brown; 3]);
    let written = document(&scene);
    let stored = floats(&written, &written["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"]);
    assert!(Vec3::from_slice(&stored).abs_diff_eq(BROWN.into(), 1e-6), "{stored:?}");
    assert_eq!(stored[3], 0.5);
    assert!(through("a.glb", &scene).meshes[0].colours.values()[0].abs_diff_eq(brown, 1e-6));
}

#[test]
fn a_glow_comes_with_its_map_or_not_at_all() {
    let glowing = json!({"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0}});
    let kept = &read(&painted(glowing.clone(), &picture())).materials[0];
    assert_eq!((kept.emissive, kept.emissive_texture), (Vec3::ONE, Some(0)));
    let back = converted(&square(&painted(glowing.clone(), &picture())));
    assert_eq!(pixels(&back, &back["materials"][0]["emissiveTexture"])[(0, 0)][0], 200);

    let damaged = &read(&painted(glowing.clone(), &picture()[..20])).materials[0];
    assert_eq!((damaged.emissive, damaged.emissive_texture), (Vec3::ZERO, None));

    let mut stray = glowing;
    stray["pbrMetallicRoughness"] = json!({"baseColorTexture": {"index": 0}});
    stray["emissiveTexture"]["texCoord"] = 1.into();
    let changes = painted(stray, &picture());
    assert_eq!(read(&changes).materials[0].emissive, Vec3::ZERO);
    info(square(&changes).to_string()).ok().warns("1 emissive map: left out with its glow");
}

#[test]
fn alpha_modes_wrapping_and_unlit_go_both_ways() {
    let clear = png(&RgbaImage::from_pixel(1, 1, Rgba([9, 9, 9, 0])));
    for (mode, alpha) in
        [("OPAQUE", Alpha::Ignored), ("BLEND", Alpha::Blend), ("MASK", Alpha::Cut(0.5))]
    {
        let material = json!({
            "alphaMode": mode,
            "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}},
            "extensions": {"KHR_materials_unlit": {}},
        });
        let changes = painted(material, &clear);
        let read = &read(&changes).materials[0];
        assert_eq!((read.alpha, read.wrap, read.unlit), (alpha, [Wrap::Clamp, Wrap::Mirror], true));
        let back = converted(&square(&changes));
        assert_eq!(back["materials"][0]["alphaMode"], mode);
        assert_eq!(back["materials"][0]["extensions"], json!({"KHR_materials_unlit": {}}));
        assert_eq!(back["samplers"], json!([{"wrapS": 33071, "wrapT": 33648}]));
    }
}

#[test]
fn a_mask_takes_the_factor_into_account() {
    let masked = |opacity: f32| {
        let base = json!({"baseColorFactor": [1, 1, 1, opacity]});
        let material =
            json!({"alphaMode": "MASK", "alphaCutoff": 0.25, "pbrMetallicRoughness": base});
        let material = &read(&painted(material, &picture())).materials[0];
        (material.opacity, material.alpha)
    };
    assert_eq!([masked(0.5), masked(0.1)], [(1.0, Alpha::Cut(0.5)), (0.0, Alpha::Ignored)]);
}

#[test]
fn an_ignored_alpha_channel_does_not_show_in_a_blended_material() {
    let mut scene = textured();
    scene.textures[0] = Texture::new("", png(&RgbaImage::from_pixel(1, 1, Rgba([9, 8, 7, 0]))));
    let written = document(&scene);
    let base = &written["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"];
    assert_eq!(pixels(&written, base)[(0, 0)], Rgba([9, 8, 7, 255]));
}

#[test]
fn a_bump_map_becomes_normals_that_lean_downhill() {
    // In its middle it steps up, both to the right and to the bottom.
    let slope = RgbaImage::from_fn(50, 50, |x, y| Rgba([(100 * (x / 25 + y / 25)) as u8; 4]));
    let mut scene = textured();
    scene.textures[0] = Texture::new("", png(&slope));
    let material = &mut scene.materials[0];
    (material.texture, material.bump_texture, material.bump_strength) = (None, Some(0), -2.0);
    let written = document(&scene);
    let map = &written["materials"][0]["normalTexture"];
    assert_eq!((&map["scale"], written["images"].as_array().unwrap().len()), (&json!(-2.0), 1));
    let Rgba([right, up, out, _]) = pixels(&written, map)[(25, 25)];
    assert!(right < 110 && up > 145 && out > 240, "{right} {up} {out}");
}

#[test]
fn a_webp_picture_is_read_and_written_as_png() {
    let material = json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}});
    let mut changes = painted(material, &picture_as(image::ImageFormat::WebP));
    changes.extend([
        ("/textures", json!([{"extensions": {"EXT_texture_webp": {"source": 0}}}])),
        ("/extensionsUsed", json!(["EXT_texture_webp"])),
        ("/extensionsRequired", json!(["EXT_texture_webp"])),
    ]);
    assert_eq!(info(square(&changes).to_string()).ok().stderr, "");
    let back = converted(&square(&changes));
    assert_eq!(back["images"][0]["mimeType"], "image/png");
    let base = &back["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"];
    assert_eq!(pixels(&back, base)[(1, 1)], Rgba([200, 80, 40, 255]));
}

#[test]
fn the_active_camera_comes_first_with_its_clipping_planes() {
    let mut scene = rigged();
    let mut camera = Camera::new(0.5);
    (camera.near, camera.far, camera.active) = (Some(0.5), Some(50.0), true);
    scene.add_node(Node::new("chosen", Content::Camera(camera)));
    let first = &document(&scene)["cameras"][0];
    assert_eq!(first["name"], "chosen");
    assert_eq!(first["perspective"], json!({"yfov": 0.5, "znear": 0.5, "zfar": 50.0}));
    assert_eq!(through("a.glb", &scene).nodes, scene.nodes);
}

#[test]
fn a_morph_keeps_its_weight() {
    let mut scene = rigged();
    scene.meshes[0].morphs[0].weight = 0.25;
    assert_eq!(document(&scene)["meshes"][0]["weights"], json!([0.25]));
    assert_eq!(through("a.glb", &scene).meshes[0].morphs, scene.meshes[0].morphs);
}

#[test]
fn surroundings_and_shadows_travel_in_extras() {
    let mut scene = Scene::default();
    let mut fog = Fog::new(Vec3::ONE, 30.0);
    (fog.start, fog.strength) = (20.0, 0.1);
    (scene.fog, scene.background) = (Some(fog), Some(Vec3::new(0.4, 0.4, 0.6)));
    let lamp = scene.add_node(Node::new("lamp", Content::Light(Light::new(LightKind::Point))));
    scene.nodes[lamp].shadowless = true;
    let scratch = Scratch::new();
    let warnings = scratch.save("a.glb", &scene);
    assert_eq!(warned::counts(&warnings), [(WarningKind::Lighting, 0)]);
    assert_eq!(read_scene(scratch.path("a.glb")), scene);
}
