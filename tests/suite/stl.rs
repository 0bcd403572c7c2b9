//! STL, binary and text.

use sceneferry::scene::{Bounds, Scene, Vec3};
use sceneferry::{Remedy, WarningKind};

use crate::support::assimp;
use crate::support::warned::counts;
use crate::support::{Measures, Run, Scratch, assert_valid_gltf, read_scene, sample_scene};

const TEXT: &str = "solid left sail\n facet normal 0 0 1\n  outer loop\n   vertex 0 0 0\n   \
                    vertex 2 0 0\n   vertex 0 3 0\n  endloop\n endfacet\nendsolid left sail\n";

/// A square of two facets, with these attribute words.
fn binary(comment: &[u8], attributes: [u16; 2]) -> Vec<u8> {
    let mut bytes = comment.to_vec();
    bytes.resize(80, b' ');
    bytes.extend(2_u32.to_le_bytes());
    let facets: [[f32; 12]; 2] = [
        [0., 0., 1., 0., 0., 0., 1., 0., 0., 1., 1., 0.],
        [0., 0., 1., -0., 0., 0., 1., 1., 0., 0., 1., 0.],
    ];
    for (numbers, attribute) in facets.into_iter().zip(attributes) {
        bytes.extend(numbers.into_iter().flat_map(f32::to_le_bytes).chain(attribute.to_le_bytes()));
    }
    bytes
}

fn read(bytes: impl AsRef<[u8]>) -> Scene {
    read_scene(Scratch::new().write("no extension", bytes))
}

fn info(bytes: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::new();
    scratch.write("a.stl", bytes);
    scratch.run("info a.stl --json")
}

#[test]
fn points_are_shared_but_counted_as_stored() {
    assert_eq!(read(binary(b"", [0; 2])).meshes[0].corners(), [0, 1, 2, 0, 2, 3]);
    let info = info(binary(b"", [0; 2])).json();
    assert_eq!((&info["points"], &info["faces"]), (&6.into(), &2.into()));
}

#[test]
fn a_binary_file_may_start_with_solid_and_be_padded() {
    let clean = read(binary(b"", [0; 2]));
    for (length, padding) in [(184, 0), (256, 0x1a), (512, 0)] {
        let mut bytes = binary(b"solid part\n facet normal", [0; 2]);
        bytes.resize(length, padding);
        assert_eq!(read(bytes), clean);
    }
}

#[test]
fn a_wrong_count_is_mended_or_named() {
    let mut bytes = binary(b"solid part", [0; 2]);
    info(&bytes[..150])
        .fails("offset 80 (0x50): count of facets: it is 2, but the file has room for 1");
    bytes[80] = 0;
    assert_eq!(info(&bytes).json()["faces"], 2);
    bytes[80] = 1;
    assert_eq!(info(&bytes).json()["warnings"][0], "50 bytes: left out after the last facet");
    bytes[80..84].fill(0xff);
    info(&bytes).fails("it is 4294967295");
    bytes = binary(b"", [0; 2]);
    bytes[146..150].copy_from_slice(&f32::NAN.to_le_bytes());
    info(&bytes).fails("offset 134 (0x86): facet 1: a point is NaN");
}

#[test]
fn both_conventions_for_colours_are_read() {
    let colours = |scene: Scene| -> Vec<_> {
        scene.meshes[0].faces().map(|face| Some(scene.materials[face.material?].colour)).collect()
    };
    assert_eq!(colours(read(binary(b"", [0x801f, 0x001f]))), [Some(Vec3::Z), None]);
    let materialise = binary(b"COLOR=\0\xff\0\xff", [0x801f, 0x001f]);
    assert_eq!(colours(read(materialise)), [Some(Vec3::Y), Some(Vec3::X)]);
}

#[test]
fn spelling_does_not_change_a_text_file() {
    let clean = read(TEXT);
    assert_eq!((&*clean.nodes[0].name, clean.meshes[0].area()), ("left sail", 3.0));
    let variants = [
        TEXT.replace('\n', "\r").into_bytes(),
        TEXT.replace('\n', " ").into_bytes(),
        format!("\u{feff}\r\n{}\u{1a}\0\0", TEXT.trim_end()).into_bytes(),
        TEXT.replace("vertex 2", "VERTEX\t2.0E+000").replace("0 0 1", "nan -1.#IND 0").into_bytes(),
        format!("\u{feff}{TEXT}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for variant in variants {
        assert_eq!(read(&variant), clean, "{}", variant.escape_ascii());
    }
    assert_eq!(read(format!("{TEXT}solid\nendsolid\n{TEXT}")).nodes.len(), 2);
}

#[test]
fn blemishes_are_read_with_a_warning() {
    for (text, warning) in [
        (TEXT.replace("end", "end "), "2 keywords: read with a space"),
        (TEXT.replace("2 0", "2,0 0"), "1 number: read with a decimal comma"),
        (format!("# facet\n{}// done", TEXT.replace("3 0\n", "3 0 ; top\n")), "3 comments"),
    ] {
        assert_eq!(read(&text), read(TEXT), "{text}");
        info(text).ok().says(warning);
    }
    assert_eq!(read(TEXT.replace("left sail", "#2")).nodes[0].name, "#2");
}

#[test]
fn faults_in_text_are_placed_and_named() {
    info(TEXT.replace("2 0", "2,5,1 0")).fails("line 5, column 11: vertex: expected a number");
    info(TEXT.replace("   vertex 0 3 0\n", "")).fails("line 7, column 2: expected \"vertex\"");
    info(&TEXT[..TEXT.find("endloop").unwrap()]).fails("the file is cut short");
    info(&TEXT[..TEXT.find("endsolid").unwrap()]).ok().says("may be cut short");
}

#[test]
fn both_forms_are_written_as_the_format_defines_them() {
    let scratch = Scratch::new();
    scratch.write("in.stl", TEXT);
    scratch.run("convert in.stl binary.stl").ok();
    let bytes = scratch.read("binary.stl");
    let numbers: Vec<f32> =
        bytes[84..132].as_chunks().0.iter().map(|&n| f32::from_le_bytes(n)).collect();
    assert_eq!((bytes.len(), &bytes[80..84]), (134, &[1, 0, 0, 0][..]));
    assert_eq!(numbers, [0., 0., 1., 0., 0., 0., 2., 0., 0., 0., 3., 0.]);
    assert!(!bytes.starts_with(b"solid"));
    scratch.run("convert in.stl text.stl --ascii").ok();
    let expected = TEXT.replace("left sail", "left_sail");
    assert!(scratch.text("text.stl").split_whitespace().eq(expected.split_whitespace()));
}

#[test]
fn an_object_of_lines_is_not_said_to_be_joined() {
    let scratch = Scratch::new();
    scratch.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\no sail\nf 1 2 3\no rope\nl 1 2\n");
    let run = scratch.run("convert a.obj a.stl").ok().warns("1 line or dot face");
    assert!(!run.stderr.contains("joined"), "{run:?}");
}

/// The sample scene as `binary.stl` and `text.stl`.
fn sample_in_both_forms() -> Scratch {
    let (scratch, mut scene) = (Scratch::new(), sample_scene());
    scene.nodes[0].name = "caf\u{e9}\nendsolid".into();
    let warnings = scratch.save("binary.stl", &scene);
    assert_eq!(counts(&warnings)[0], (WarningKind::Structure, 2));
    assert_eq!(warnings.iter().next().unwrap().remedies(), [Remedy::WriteText]);
    scratch.save("a.glb", &scene);
    scratch.run("convert a.glb text.stl --ascii").ok();
    scratch
}

#[test]
fn a_scene_keeps_its_shape_in_both_forms() {
    let scratch = sample_in_both_forms();
    for name in ["binary.stl", "text.stl"] {
        let back = read_scene(scratch.path(name));
        Measures::of(&sample_scene()).assert_near(Measures::of(&back), 1e-6);
    }
    assert!(scratch.text("text.stl").starts_with("solid caf__endsolid\n"));
    scratch.save("empty.stl", &Scene::default());
    assert_eq!(read_scene(scratch.path("empty.stl")), Scene::default());
}

#[test]
#[ignore = "needs assimp"]
fn assimp_reads_what_we_write() {
    let scratch = sample_in_both_forms();
    for name in ["binary.stl", "text.stl"] {
        let z_up = Bounds { min: Vec3::new(0.0, -1.5, 0.0), max: Vec3::new(11.0, 8.0, 5.0) };
        assimp::assert_bounds(&scratch.path(name), Some(z_up));
    }
}

#[test]
#[ignore = "needs assimp and the glTF validator"]
fn assimps_models_have_its_bounds() {
    let scratch = Scratch::new();
    assert_valid_gltf(&assimp::convert_all(&scratch, &assimp::models("STL", &["stl", ""]), &[]));
}
