//! Pictures, and how they join a material's colours.

use std::io::Cursor;

use image::{ImageFormat, RgbaImage};
use sceneferry::Input;
use sceneferry::WarningKind::{Colour, Metadata, MissingPicture};
use sceneferry::Warnings;
use sceneferry::scene::{Alpha, Scene, Texture, Vec3};

use super::{input, scene_of, written};
use crate::support::rich_scenes::{picture_as, textured};
use crate::support::warned::counts;
use crate::support::{Scratch, problems};

/// A solid red pixel and a clear green one.
const RED_AND_CLEAR: [u8; 8] = [255, 0, 0, 255, 0, 255, 0, 0];
const BLACK_AND_WHITE: [u8; 8] = [0, 0, 0, 255, 255, 255, 255, 255];

fn png(pixels: [u8; 8]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let picture = RgbaImage::from_raw(2, 1, pixels.into()).unwrap();
    picture.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

/// A triangle of one `surface`, which may name the textures `t`, `grey` and `other`.
fn with_surface(surface: &str, other: &str) -> (Scene, Warnings) {
    let text = format!(
        r#"texture {{ "t" file {{ "t.png" }} }} texture {{ "grey" file {{ "grey.png" }} }}
           texture {{ "other" file {{ "{other}" }} }}
           material {{ "m" surface {{ {surface} }} }}
           object {{ "o" mesh {{ material {{ "m" }}
             points {{ (0 0 0) (0 1 0) (1 0 0) }} faces {{ 3 0 0 -1 ((0)(1)(2)) }} }} }}"#
    );
    let files = [
        ("a.an8", text.into_bytes()),
        ("t.png", png(RED_AND_CLEAR)),
        ("grey.png", png(BLACK_AND_WHITE)),
        ("new/table.png", png(BLACK_AND_WHITE)),
        ("2003/001.png", png(BLACK_AND_WHITE)),
        ("cut.png", png(RED_AND_CLEAR)[..45].to_vec()),
    ];
    scene_of(&Input::from_memory("a.an8", files, None).unwrap(), Some("o"))
}

fn blue_under(parameters: &str) -> String {
    format!(
        r#"diffuse {{ rgb {{ 0 0 200 }} factor {{ 1 }} texturename {{ "t" }}
             textureparams {{ {parameters} }} }}"#
    )
}

fn pixels(scene: &Scene, texture: Option<usize>) -> Vec<u8> {
    image::load_from_memory(&scene.textures[texture.unwrap()].bytes).unwrap().to_rgba8().into_raw()
}

#[test]
fn each_blend_and_alpha_mode_follows_the_specification() {
    for (parameters, alpha, expected) in [
        ("alphamode { none }", Alpha::Ignored, RED_AND_CLEAR),
        ("alphamode { final }", Alpha::Blend, RED_AND_CLEAR),
        ("alphamode { layer }", Alpha::Ignored, [255, 0, 0, 255, 0, 0, 200, 255]),
        ("blendmode { lighten }", Alpha::Ignored, [255, 0, 200, 255, 0, 255, 200, 0]),
        ("percent { 20 }", Alpha::Ignored, [51, 0, 160, 255, 0, 51, 160, 0]),
    ] {
        let (scene, warnings) = with_surface(&blue_under(parameters), "");
        let material = &scene.materials[0];
        assert_eq!(
            (material.alpha, material.colour, counts(&warnings)),
            (alpha, Vec3::ONE, vec![])
        );
        assert_eq!(pixels(&scene, material.texture), expected, "{parameters}");
        assert_eq!(scene.textures.len(), 1);
    }
}

#[test]
fn a_transparency_map_becomes_the_alpha_of_the_colour_picture() {
    let map = |name| format!(r#"map {{ kind {{ "transparency" }} texturename {{ "{name}" }} }}"#);
    let scene = with_surface(&(blue_under("alphamode { final }") + &map("grey")), "").0;
    assert_eq!(pixels(&scene, scene.materials[0].texture), [255, 0, 0, 0, 0, 255, 0, 255]);

    let scene =
        with_surface(&format!("diffuse {{ rgb {{ 255 0 0 }} factor {{ 1 }} }} {}", map("t")), "").0;
    let material = &scene.materials[0];
    assert_eq!((material.colour, material.alpha), (Vec3::X, Alpha::Blend));
    assert_eq!(pixels(&scene, material.texture), [255, 255, 255, 255, 255, 255, 255, 0]);
}

#[test]
fn glow_and_bumps_are_carried_and_other_maps_named() {
    let (scene, warnings) = with_surface(
        r#"emissive { rgb { 0 0 0 } factor { 0.5 } texturename { "t" } }
           specular { texturename { "t" } } map { kind { "environment" } texturename { "t" } }
           map { kind { "bumpmap" } texturename { "grey" } textureparams { percent { -40 } } }"#,
        "",
    );
    let material = &scene.materials[0];
    assert_eq!((material.emissive, material.bump_strength), (Vec3::splat(0.5), -0.4));
    assert_eq!(pixels(&scene, material.emissive_texture), RED_AND_CLEAR);
    assert_eq!(pixels(&scene, material.bump_texture), BLACK_AND_WHITE);
    assert!(
        problems(&warnings, Metadata).ends_with("1 environment map, 1 specular map"),
        "{warnings:?}"
    );
}

#[test]
fn a_material_on_one_sided_and_two_sided_faces_is_counted_once() {
    let text = r#"material { "m" surface { brilliance { 2 } } }
        object { "o" mesh { material { "m" } points { (0 0 0) (0 1 0) (1 0 0) }
          faces { 3 0 0 -1 ((0)(1)(2)) 3 1 0 -1 ((0)(1)(2)) } } }"#;
    let (scene, warnings) = scene_of(&input(text), None);
    assert_eq!(scene.materials.len(), 2);
    assert!(problems(&warnings, Metadata).ends_with(": 1 brilliance setting"), "{warnings:?}");
}

#[test]
fn a_path_with_single_backslashes_leads_to_its_picture() {
    for path in [r"C:\new\table.png", r"C:\\new\\table.png", r"C:\2003\001.png", r"2003\001.png"] {
        let (scene, warnings) = with_surface(r#"diffuse { texturename { "other" } }"#, path);
        assert_eq!((scene.textures.len(), counts(&warnings)), (1, vec![]), "{path}");
    }
}

#[test]
fn every_picture_that_a_project_names_goes_along_with_it() {
    let scratch = Scratch::new();
    let names = ["back", "front", "guide", "sky", "unused"].map(|stem| format!("{stem}.png"));
    for name in &names {
        scratch.write(format!("in/{name}"), png(BLACK_AND_WHITE));
    }
    scratch.write(
        "in/a.an8",
        r#"environment { image { size { 400 300 } } }
           texture { "cube" cubemap { } file { "front.png" } file { "back.png" } }
           texture { "damaged" file { 7 } }
           texture { "spare" file { "unused.png" } } texture { "lost" file { "gone.png" } }
           material { "m" surface { diffuse { texturename { "cube" } } } }
           object { "o" sphere { material { "m" } diameter { 1 } }
             group { image { file { "C:\\guides\\guide.png" } } } }
           scene { "s" image { "sky.png" panorama { 0 1 0 1 } } }"#,
    );
    let run = scratch.run("convert in/a.an8 out/a.an8").ok().warns("'gone.png' left out");
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    assert_eq!(scratch.list("out")[1..], names);
}

#[test]
fn a_broken_picture_does_not_cost_the_model() {
    let surface = r#"map { kind { "transparency" } texturename { "other" } }"#;
    for (file, kind) in
        [("cut.png", Colour), ("a.an8", MissingPicture), ("missing.png", MissingPicture)]
    {
        let (scene, warnings) = with_surface(surface, file);
        assert_eq!((scene.meshes.len(), scene.textures.len()), (1, 0), "{file}");
        assert!(counts(&warnings).contains(&(kind, 0)), "{warnings:?}");
    }
}

#[test]
fn alpha_glow_and_bumps_are_written_and_unused_pictures_are_not() {
    let mut scene = textured();
    scene.textures.push(Texture::new("spare.png", png(RED_AND_CLEAR)));
    scene.textures.push(Texture::new("dents.tga", picture_as(ImageFormat::Tga)));
    let material = &mut scene.materials[0];
    (material.alpha, material.emissive_texture) = (Alpha::Blend, Some(0));
    (material.bump_texture, material.bump_strength) = (Some(2), 0.5);
    let (text, back, _) = written(&scene);
    assert!(text.contains("alphamode { final }") && !text.contains("spare"), "{text}");
    let material = &back.materials[0];
    assert_eq!((material.alpha, material.emissive), (Alpha::Blend, Vec3::Z));
    assert_eq!((material.emissive_texture, material.bump_strength), (material.texture, 0.5));
    assert_eq!(back.textures[material.bump_texture.unwrap()].name, "dents.png");
}
