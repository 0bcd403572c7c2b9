//! Material libraries: their maps, exporters' habits, and damage.

use std::io::Cursor;

use image::{Rgba, RgbaImage};
use sceneferry::scene::{Alpha, Scene, Texture, Vec3, Wrap};

use crate::support::rich_scenes::{picture, textured};
use crate::support::{Scratch, read_scene};

const MODEL: &str = "usemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";

fn png(colour: [u8; 4]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    RgbaImage::from_pixel(4, 4, Rgba(colour)).write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

/// The scene and the warnings of a triangle whose material has these statements.
fn with_material(statements: &str) -> (Scene, String) {
    let scratch = Scratch::new();
    scratch.write("brick.png", picture());
    scratch.write("grey.png", png([64, 64, 64, 255]));
    scratch.write("normals.png", png([128, 128, 255, 255]));
    scratch.write("a.mtl", format!("newmtl m\n{statements}\n"));
    let scene = read_scene(scratch.write("a.obj", format!("mtllib a.mtl\n{MODEL}")));
    (scene, scratch.run("info a.obj").ok().stderr)
}

#[test]
fn black_beside_a_picture_does_not_hide_it() {
    let colour = |statements| with_material(statements).0.materials[0].colour;
    assert_eq!(colour("Kd 0 0 0\nmap_Kd brick.png"), Vec3::ONE);
    assert_eq!(colour("Kd 0 0 0\nmap_Kd gone.png"), Vec3::splat(0.8));
    assert_eq!(colour("Kd 0 0.5 0\nmap_Kd brick.png"), Vec3::Y * 0.5);
    assert_eq!(colour("Kd 0 0 0"), Vec3::ZERO);
}

#[test]
fn tr_1_is_opaque_unless_d_says_otherwise() {
    let (scene, warnings) = with_material("Tr 1.000000");
    assert_eq!(scene.materials[0].opacity, 1.0);
    assert!(warnings.contains("1 material: read as opaque"), "{warnings}");
    let (scene, warnings) = with_material("Tr 1\nd 0\nnewmtl other");
    assert_eq!((scene.materials[0].opacity, &*warnings), (0.0, ""));
}

#[test]
fn a_glow_comes_with_its_map_or_not_at_all() {
    let glow = |statements| {
        let material = &with_material(statements).0.materials[0];
        (material.emissive, material.emissive_texture)
    };
    assert_eq!(glow("map_Ke brick.png"), (Vec3::ONE, Some(0)));
    assert_eq!(glow("Ke 1 1 1\nmap_Ke gone.png"), (Vec3::ZERO, None));
}

#[test]
fn a_map_of_opacity_becomes_the_pictures_alpha() {
    let (scene, _) = with_material("map_Kd brick.png\nmap_d grey.png");
    let [only] = &scene.textures[..] else { panic!("{} pictures", scene.textures.len()) };
    let pixels = image::load_from_memory(&only.bytes).unwrap().into_rgba8();
    assert_eq!((pixels[(3, 3)], scene.materials[0].alpha), (Rgba([200, 80, 40, 64]), Alpha::Blend));
}

#[test]
fn a_bump_map_is_taken_only_if_it_shows_heights() {
    let material = &with_material("bump -bm 0.5 grey.png").0.materials[0];
    assert_eq!((material.bump_texture, material.bump_strength), (Some(0), 0.5));
    let (scene, warnings) = with_material("map_Bump -bm 1.000000 normals.png");
    assert_eq!((scene.materials[0].bump_texture, scene.textures.len()), (None, 0));
    assert!(warnings.contains("1 texture map: left out"), "{warnings}");
}

#[test]
fn illum_0_is_unlit_unless_the_material_has_a_highlight() {
    assert!(with_material("illum 0").0.materials[0].unlit);
    assert!(!with_material("illum 0\nKs 0.5 0.5 0.5").0.materials[0].unlit);
}

#[test]
fn maps_are_written_as_the_format_defines_them_and_come_back() {
    let mut scene = textured();
    scene.textures.push(Texture::new("heights", png([64, 64, 64, 255])));
    let material = &mut scene.materials[0];
    (material.emissive_texture, material.bump_texture) = (Some(0), Some(1));
    (material.alpha, material.wrap, material.bump_strength) = (Alpha::Blend, [Wrap::Clamp; 2], 2.0);
    (material.unlit, material.specular) = (true, Vec3::ZERO);
    let scratch = Scratch::new();
    assert!(scratch.save("a.obj", &scene).is_empty());
    let ending = "illum 0\nmap_Kd -clamp on bricks.png\nmap_d -clamp on bricks.png\n\
                  map_Ke -clamp on bricks.png\nbump -clamp on -bm 2 heights.png\n";
    assert!(scratch.text("a.mtl").ends_with(ending), "{}", scratch.text("a.mtl"));
    assert_eq!(read_scene(scratch.path("a.obj")).materials, scene.materials);
}

#[test]
fn a_black_map_of_glow_is_written_as_no_glow() {
    let mut scene = textured();
    scene.textures.push(Texture::new("dark", png([0, 0, 0, 255])));
    scene.materials[0].emissive_texture = Some(1);
    let scratch = Scratch::new();
    scratch.save("a.obj", &scene);
    assert!(scratch.text("a.mtl").contains("\nKe 0 0 0\n"));
    assert_eq!(scratch.list(""), ["a.mtl", "a.obj", "bricks.png"]);
}

#[test]
fn a_damaged_library_costs_only_what_is_damaged() {
    let (scene, warnings) = with_material("Kd 0,5 0,25 1\nNs high\nKs 1 x 1\nd 0.5");
    let material = &scene.materials[0];
    assert_eq!((material.colour, material.opacity), (Vec3::new(0.5, 0.25, 1.0), 0.5));
    assert!(warnings.contains("2 numbers: read with a decimal comma in a.mtl"), "{warnings}");
    let first = "2 statements: left out of a.mtl, the first at line 3, column 4: Ns: expected a";
    assert!(warnings.contains(first), "{warnings}");

    let scratch = Scratch::new();
    scratch.write("a.obj", format!("mtllib a.mtl\n{MODEL}"));
    for bytes in [&b"<html>Not found</html>"[..], b"\xff\xfe\0\xd8a\0"] {
        scratch.write("a.mtl", bytes);
        scratch.run("info a.obj").ok().warns("the material library \"a.mtl\" was left out");
    }
}

#[test]
fn materials_may_be_defined_in_the_model_itself() {
    let scratch = Scratch::new();
    let scene = read_scene(scratch.write("a.obj", format!("newmtl m\nKd 1 0 0\n\n{MODEL}")));
    assert_eq!((scene.materials[0].colour, scene.meshes[0].area()), (Vec3::X, 0.5));
    let warnings = scratch.run("info a.obj").ok().warns("defined in the OBJ itself").stderr;
    assert_eq!(warnings.lines().count(), 1, "{warnings}");
}

#[test]
fn a_library_is_read_once_under_any_number_of_spellings() {
    let scratch = Scratch::new();
    scratch.write("m.mtl", "newmtl m\n");
    scratch.write("a/empty", "");
    let spellings: String =
        (0..20).map(|n| format!("mtllib {}m.mtl\n", "a/../".repeat(n))).collect();
    assert_eq!(read_scene(scratch.write("a.obj", spellings + MODEL)).materials.len(), 1);
}
