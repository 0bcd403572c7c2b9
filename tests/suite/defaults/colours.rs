//! Colours and pictures as exporters and model sites leave them.

use std::io::Write;

use sceneferry::scene::Vec3;

use super::{BLUE, RED, SQUARE, assert_colour, halves};
use crate::support::{Scratch, read_scene};

/// A folder with `m.obj`, whose library is `mtl`.
fn with_library(mtl: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("m.obj", SQUARE);
    scratch.write("m.mtl", mtl);
    scratch.write("halves.png", halves());
    scratch
}

#[track_caller]
fn assert_arrives_as(scratch: &Scratch, expected: [u8; 3]) {
    let run = scratch.run("convert m.obj out.ebs --force").ok();
    assert!(!run.stderr.contains("texture '") && !run.stderr.contains(" map"), "{run:?}");
    assert_colour(scratch, "out.ebs", expected);
}

#[test]
fn blenders_colours_are_linear_and_its_pictures_replace_them() {
    let brown = "newmtl a\nKd 0.215861 0.051269 0.014444\n";
    for heading in ["# Blender 4.1.0 MTL File: 'a.blend'", "\u{feff}# Blender MTL File: 'None'\r"] {
        assert_arrives_as(&with_library(&format!("{heading}\n{brown}")), [128, 64, 32]);
        assert_arrives_as(&with_library(&format!("{heading}\n{brown}map_Kd halves.png")), RED);
    }
    for heading in ["# Blender3D MTL File: a.blend", "# Not for Blender"] {
        assert_arrives_as(&with_library(&format!("{heading}\n{brown}")), [55, 13, 4]);
    }
}

#[test]
fn a_map_is_scaled_and_then_shifted_for_its_own_material_only() {
    for (options, colour) in
        [("-o 0.5 0 0", BLUE), ("-s -1", BLUE), ("-s 0.5 1 -o 0.75", BLUE), ("-o 0 0.5", RED)]
    {
        assert_arrives_as(&with_library(&format!("newmtl a\nmap_Kd {options} halves.png")), colour);
    }
    let scratch = with_library("newmtl a\nmap_Kd halves.png\nnewmtl b\nmap_Kd -o 0.5 halves.png");
    scratch.write("m.obj", format!("{SQUARE}usemtl b\nf 1/1 2/2 3/3\n"));
    let mesh = &read_scene(scratch.path("m.obj")).meshes[0];
    assert_eq!([0, 4].map(|corner| mesh.uvs.at(corner, 0).unwrap().x), [0.1, 0.6]);
}

#[test]
fn d_0_is_opaque_only_if_every_material_has_it() {
    let opacity = |mtl| read_scene(with_library(mtl).path("m.obj")).materials[0].opacity;
    assert_eq!(opacity("newmtl a\nd 0\nnewmtl b\nd 0.0000"), 1.0);
    assert_eq!(opacity("newmtl a\nd 0\nnewmtl b\nd 1"), 0.0);
}

#[test]
fn plain_and_compressed_dds_pictures_are_read() {
    let plain = include_bytes!("data/red.dds");
    let mut dxt1 = plain[..128].to_vec();
    // The pixel format's flags say that a code follows. Each block then has one 5:6:5 colour.
    dxt1[80..108].fill(0);
    dxt1[80] = 4;
    dxt1[84..88].copy_from_slice(b"DXT1");
    dxt1.extend([0xe4, 0xc0, 0, 0, 0, 0, 0, 0].repeat(4));
    for picture in [plain, &dxt1[..]] {
        let scratch = with_library("newmtl a\nmap_Kd paint.dds");
        scratch.write("paint.dds", picture);
        assert_arrives_as(&scratch, RED);
        scratch.run("convert m.obj m.glb").ok();
        assert!(read_scene(scratch.path("m.glb")).textures[0].bytes.starts_with(b"\x89PNG"));
    }
}

#[test]
fn a_name_that_dos_cut_finds_the_one_picture_that_fits() {
    let scratch = Scratch::new();
    scratch.write("m.3ds", include_bytes!("data/cut-name.3ds"));
    scratch.write("textures/red_brick_wall.png", halves());
    assert_eq!(read_scene(scratch.path("m.3ds")).textures.len(), 1);
    scratch.write("textures/red_brick_roof.png", halves());
    scratch.run("info m.3ds").ok().warns("red_brick_roof.png and ");

    // Outside 3DS, only capitals show that a name has been cut.
    for (name, count) in [("MATERIAL.PNG", 1), ("material.png", 0)] {
        let scratch = with_library(&format!("newmtl a\nmap_Kd {name}"));
        scratch.write("material_normal.png", halves());
        assert_eq!(read_scene(scratch.path("m.obj")).textures.len(), count, "{name}");
    }
}

#[test]
fn what_stands_behind_glass_is_seen() {
    let scratch = Scratch::new();
    let materials =
        read_scene(scratch.write("m.gltf", include_bytes!("data/glass.gltf"))).materials;
    assert!(materials[0].opacity == 1.0 && (0.1..0.6).contains(&materials[1].opacity));
    assert_eq!(scratch.run("render m.gltf m.png --view front").ok().stderr, "");
    let [red, green, _] = image::open(scratch.path("m.png")).unwrap().into_rgb8()[(400, 300)].0;
    assert!(red > green + 60, "{red} {green}");
}

#[test]
fn splats_have_the_colour_of_their_first_harmonic() {
    let scene = read_scene(Scratch::new().write("m.ply", include_bytes!("data/splats.ply")));
    let colours = scene.meshes[0].colours.values();
    assert_eq!(colours.len(), 42);
    assert!(colours.iter().all(|c| c.truncate().abs_diff_eq(Vec3::new(0.9, 0.2, 0.1), 1e-4)));
}

#[test]
fn vrml97_has_signed_hex_and_lets_a_pictures_alpha_replace_transparency() {
    let read = |shape: &str| {
        read_scene(Scratch::new().write("m.wrl", format!("#VRML V2.0 utf8\nShape{{{shape}}}")))
    };
    let faces = "geometry IndexedFaceSet{coord Coordinate{point[0 0 0,1 0 0,0 1 0]} \
                 coordIndex[0x0 +0X1 2 -0x1 2 1 0]}";
    assert_eq!(read(faces).meshes[0].faces().len(), 2);
    for (image, opacity) in [("4 0xFF0000FF", 1.0), ("3 0xFF0000", 0.5)] {
        let look = format!(
            "material Material{{transparency .5}} texture PixelTexture{{image 1 1 {image}}}"
        );
        let scene = read(&format!("appearance Appearance{{{look}}} geometry Box{{}}"));
        assert_eq!(scene.materials[0].opacity, opacity);
    }
}

#[test]
#[ignore = "needs prlimit"]
fn a_picture_of_8192_pixels_a_side_is_baked_in_512_mib() {
    const SIDE: u32 = 8192;
    let scratch = with_library("newmtl a\nmap_Kd large.png");
    let file = std::fs::File::create(scratch.path("large.png")).unwrap();
    let mut encoder = png::Encoder::new(file, SIDE, SIDE);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fastest);
    let mut rows = encoder.write_header().unwrap().into_stream_writer().unwrap();
    let row = [RED.repeat(SIDE as usize / 2), BLUE.repeat(SIDE as usize / 2)].concat();
    for _ in 0..SIDE {
        rows.write_all(&row).unwrap();
    }
    rows.finish().unwrap();
    let mut capped = scratch.command("prlimit");
    capped.args([
        "--as=536870912",
        env!("CARGO_BIN_EXE_sceneferry"),
        "convert",
        "m.obj",
        "out.ebs",
    ]);
    crate::support::Run::of(&mut capped).ok();
    assert_colour(&scratch, "out.ebs", RED);
}

#[test]
fn a_picture_too_large_to_decode_is_an_error_and_not_a_white_model() {
    let scratch = with_library("newmtl a\nmap_Kd large.tga");
    // A run-length TGA of 20,000 pixels a side.
    scratch
        .write("large.tga", [0, 0, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x20, 0x4e, 0x20, 0x4e, 24, 0]);
    scratch.run("convert m.obj out.ebs").fails("large.tga").warns("8,192 pixels a side");
}
