//! Worlds of several files.

use std::io::Write;

use base64::Engine;
use sceneferry::scene::{Alpha, Vec3};

use super::{BOX, HEADER, read};
use crate::support::rich_scenes::picture;
use crate::support::{Scratch, read_scene};
use crate::vrml::assert_bounds;

fn save(scratch: &Scratch, name: &str, nodes: &str) -> std::path::PathBuf {
    scratch.write(name, format!("{HEADER}{nodes}"))
}

fn textured(urls: &str) -> String {
    format!(
        "Shape {{ appearance Appearance {{ texture ImageTexture {{ url {urls} }} }} geometry Box {{}} }}"
    )
}

#[test]
fn inlined_files_come_with_their_own_pictures_and_prototypes() {
    let scratch = Scratch::new();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let crate_nodes = textured(r#"["http://example.org/gone.png" "old%20wood.png"]"#);
    write!(gzip, "{HEADER}Background {{ skyColor 1 0 0 }} {crate_nodes}").unwrap();
    scratch.write("parts/CRATE.WRL", gzip.finish().unwrap());
    scratch.write("parts/old wood.png", picture());
    save(
        &scratch,
        "kit/kit.wrl",
        r#"PROTO Other [] { Group {} }
           PROTO Crate [ field SFVec3f at 0 0 7 ] {
               Transform { translation IS at children Inline { url "../parts/crate.wrl" } } }"#,
    );
    let main = save(
        &scratch,
        "main.wrl",
        r#"EXTERNPROTO Cargo [ field SFVec3f at ] [ "urn:none" "kit/kit.wrl#Crate" ]
           Inline { url "parts/crate.wrl" } Cargo { at 5 0 0 } Cargo { }"#,
    );
    assert_eq!(scratch.run("convert main.wrl out.glb").ok().stderr.matches("warning").count(), 0);
    let scene = read_scene(main);
    assert_bounds(&scene, [-1.0; 3], [6.0, 1.0, 8.0]);
    assert_eq!((scene.meshes.len(), scene.textures.len(), scene.background), (1, 1, None));
}

#[test]
fn a_broken_companion_costs_only_itself() {
    let scratch = Scratch::new();
    save(&scratch, "private.wrl", "Shape { geometry Box { size 9 9 9 } }");
    save(&scratch, "m/cut.wrl", "Shape { geometry");
    save(&scratch, "m/loop.wrl", r#"Inline { url "./main.wrl" }"#);
    save(&scratch, "m/self.wrl", r#"EXTERNPROTO A [] "self.wrl" PROTO B [] { A {} } B {}"#);
    save(
        &scratch,
        "m/index.wrl",
        "Shape { geometry IndexedFaceSet { coord Coordinate { point 0 0 0 } coordIndex [0 1 2] } }",
    );
    for (url, words) in [
        ("gone.wrl", "not found"),
        ("cut.wrl", "the file ends"),
        ("loop.wrl", "include itself"),
        ("self.wrl", "includes itself"),
        ("index.wrl", "uses point 2"),
        ("http://example.org/cut.wrl", "nothing is fetched"),
        ("../private.wrl", "outside the scene's folder"),
    ] {
        let main = save(&scratch, "m/main.wrl", &format!("{BOX} Inline {{ url \"{url}\" }}"));
        scratch.run("convert m/main.wrl out.glb --force").ok().warns(words);
        assert_bounds(&read_scene(main), [-1.0; 3], [1.0; 3]);
    }
    scratch.run("convert m/main.wrl allowed.glb --allow-folder .").ok();
    assert_bounds(&read_scene(scratch.path("allowed.glb")), [-4.5; 3], [4.5; 3]);
}

#[test]
fn files_that_double_each_other_are_refused() {
    let scratch = Scratch::new();
    save(&scratch, "40.wrl", BOX);
    for n in 0..40 {
        save(
            &scratch,
            &format!("{n}.wrl"),
            &format!("Inline {{ url \"{}.wrl\" }}", n + 1).repeat(2),
        );
    }
    scratch.run("info 0.wrl").fails("limit of 500000 nodes");
}

#[test]
fn a_picture_may_be_in_its_url() {
    let letters = base64::engine::general_purpose::STANDARD.encode(picture());
    let scene = read(&textured(&format!("\"data:image/png;base64,{letters}\"")));
    assert_eq!(*scene.textures[0].bytes, *picture());
}

#[test]
fn the_channels_of_sgi_and_tga_pictures_count_like_those_of_any_other() {
    let scratch = Scratch::new();
    // One pixel of grey and alpha, after a header of 512 bytes.
    let mut sgi = b"\x01\xda\0\x01\0\x03\0\x01\0\x01\0\x02\0\0\0\0\0\0\0\xff".to_vec();
    sgi.resize(512, 0);
    sgi.extend([0x80, 0x80]);
    scratch.write("leaf.rgb", sgi);
    let pixel = image::GrayAlphaImage::from_pixel(1, 1, image::LumaA([0x80, 0x80]));
    pixel.save(scratch.path("leaf.tga")).unwrap();

    for name in ["leaf.rgb", "leaf.tga"] {
        let appearance = format!(
            "material Material {{ diffuseColor 1 0 0 }} texture ImageTexture {{ url \"{name}\" }}"
        );
        let shape =
            format!("Shape {{ appearance Appearance {{ {appearance} }} geometry Box {{}} }}");
        let material = &read_scene(save(&scratch, "a.wrl", &shape)).materials[0];
        assert_eq!((material.colour, material.alpha), (Vec3::X, Alpha::Blend), "{name}");
    }
}
