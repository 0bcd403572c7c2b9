//! PLY.

use proptest::prelude::*;
use sceneferry::WarningKind::{Blemish, Geometry, Metadata};
use sceneferry::scene::{Material, Scene, Vec2, Vec3, Vec4};
use sceneferry::{Format, Input, Options, Result, Warnings};

use crate::support::assimp::{self, Exception};
use crate::support::rich_scenes::picture;
use crate::support::warned::{counts, only};
use crate::support::{Measures, Scratch, damage, read_scene, seeded};

const TENT: &str = include_str!("tent.ply");
const XYZ: &str = "property float x\nproperty float y\nproperty float z";
const INDEXES: &str = "property list uchar int vertex_indices";
const RGB: &str = "property uchar red\nproperty uchar green\nproperty uchar blue";

fn try_read(file: impl Into<Vec<u8>>) -> Result<(Scene, Warnings)> {
    let mut warnings = Warnings::new();
    let input = Input::from_memory("a.ply", [("a.ply", file)], None)?;
    Ok((input.scene(&Options::default(), &mut warnings)?, warnings))
}

/// The scene of a file that must give no warning.
#[track_caller]
fn read(file: impl Into<Vec<u8>>) -> Scene {
    let (scene, warnings) = try_read(file).unwrap();
    assert_eq!(counts(&warnings), []);
    scene
}

/// A text file of a unit square's points, with more `header` lines and `rows` after them.
fn square(header: &str, rows: &str) -> String {
    format!(
        "ply\nformat ascii 1.0\nelement vertex 4\n{XYZ}\n{header}\nend_header\n\
         0 0 0\n1 0 0\n1 1 0\n0 1 0\n{rows}\n"
    )
}

/// The tent in binary, each number stored as its header says.
fn binary_tent(is_big_endian: bool, line_end: &str) -> Vec<u8> {
    let (header, rows) = TENT.split_once("end_header").unwrap();
    let form = if is_big_endian { "binary_big_endian" } else { "binary_little_endian" };
    let header: Vec<&str> = header.lines().chain(["end_header", ""]).collect();
    let mut file = header.join(line_end).replace("ascii", form).into_bytes();
    for (row, line) in rows.trim().lines().enumerate() {
        for (column, word) in line.split(' ').enumerate() {
            let mut bytes = match (row, column) {
                (0..5, 0..6) => word.parse::<f32>().unwrap().to_le_bytes().to_vec(),
                (0..5, _) | (5..10, 0) => vec![word.parse().unwrap()],
                _ => word.parse::<i32>().unwrap().to_le_bytes().to_vec(),
            };
            if is_big_endian {
                bytes.reverse();
            }
            file.extend(bytes);
        }
    }
    file
}

#[test]
fn text_gives_points_faces_edges_normals_and_colours() {
    let scene = read(TENT);
    let mesh = &scene.meshes[0];
    assert_eq!(Measures::of(&scene).volume, 6.0);
    assert_eq!(mesh.faces().last().unwrap().points, [0, 4]);
    assert_eq!(mesh.normals.values()[4], Vec3::Y);
    assert_eq!(mesh.colours.values()[3], Vec4::new(0.2, 0.4, 0.8, 1.0));
    assert_eq!(scene.materials[0].colour, Vec3::ONE);
}

#[test]
fn every_stored_form_reads_alike() {
    let (header, rows) = TENT.split_once("end_header").unwrap();
    let mut forms = vec![
        TENT.replace('\n', "\r").into_bytes(),
        format!("\u{feff}\n{}\x1a", TENT.replace('\n', " \n\n").replace(' ', "\t")).into_bytes(),
        format!("\u{feff}{TENT}")
            .to_uppercase()
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        format!("{header}end_header{}", rows.replace(' ', "\n")).into_bytes(),
        format!("{header}end_header\n{}", rows.replace('\n', " ")).into_bytes(),
    ];
    for line_end in ["\n", "\r\n", "\r"] {
        forms.extend([binary_tent(false, line_end), binary_tent(true, line_end)]);
    }
    for form in forms {
        assert_eq!(read(form), read(TENT));
    }
}

#[test]
fn colours_of_faces_become_materials_until_they_are_many() {
    let coloured = |count: usize| {
        let rows: String =
            (0..count).map(|n| format!("3 0 1 2 {} {} 0\n", n % 256, n / 256)).collect();
        read(square(&format!("element face {count}\n{INDEXES}\n{RGB}"), &rows))
    };
    let few = coloured(256);
    assert_eq!(
        few.materials[few.meshes[0].faces().last().unwrap().material.unwrap()].colour,
        Vec3::X
    );
    let many = coloured(257);
    assert_eq!(many.materials.len(), 1);
    assert_eq!(many.meshes[0].colours.at(255 * 3, 0), Some(Vec4::X + Vec4::W));
}

#[test]
fn a_cloud_is_dots_whose_colours_may_be_of_any_type() {
    for (scalar, numbers, expected) in [
        ("uchar", "1 0 0 0", [1.0 / 255.0, 0.0, 0.0, 1.0]),
        ("float", "1 0.5 0 0.25", [1.0, 0.5, 0.0, 0.25]),
        ("double", "255 51 0 1", [1.0, 0.2, 0.0, 1.0]),
        ("ushort", "65535 13107 0 65535", [1.0, 0.2, 0.0, 1.0]),
    ] {
        let channels =
            ["red", "green", "blue", "alpha"].map(|name| format!("property {scalar} {name}"));
        let channels = channels.join("\n");
        let scene = read(format!(
            "ply\nformat ascii 1.0\nelement vertex 1\n{XYZ}\n{channels}\nend_header\n1 2 3 {numbers}"
        ));
        assert_eq!(scene.meshes[0].corners(), [0]);
        assert_eq!(scene.meshes[0].colours.values(), [Vec4::from(expected)], "{scalar}");
    }
}

#[test]
fn strips_keep_their_triangles_facing_one_way() {
    let header = "element tristrips 1\nproperty list int int vertex_indices";
    let scene = read(square(header, "9 0 1 3 2 -1 0 0 1 3"));
    assert_eq!(scene.meshes[0].corners(), [0, 1, 3, 3, 1, 2, 1, 0, 3]);
}

#[test]
fn faces_choose_their_pictures_and_a_missing_one_costs_nothing_else() {
    let scratch = Scratch::new();
    let header = format!(
        "comment TextureFile gone.png\ncomment TextureFile old wood.png\nelement face 2\n{INDEXES}\n\
         property list uchar float texcoord\nproperty int texnumber"
    );
    let rows = "3 0 1 2 6 0 0 1 0 1 1 0\n3 0 2 3 6 0 0 1 1 0.25 0.75 1";
    let path = scratch.write("a.ply", square(&header, rows));
    scratch.write("old wood.png", picture());
    scratch.run("convert a.ply a.glb").ok().warns("'gone.png' left out");
    let scene = read_scene(path);
    let materials: Vec<_> = scene.meshes[0].faces().map(|face| face.material).collect();
    assert_eq!((materials, scene.materials[0].texture), (vec![None, Some(0)], Some(0)));
    assert_eq!(scene.meshes[0].uvs.at(5, 3), Some(Vec2::new(0.25, 0.75)));
}

#[test]
fn a_face_whose_picture_or_material_is_minus_one_has_none() {
    let scratch = Scratch::new();
    let header = format!(
        "comment TextureFile wood.png\nelement face 2\n{INDEXES}\n\
         property list uchar float texcoord\nproperty int texnumber"
    );
    let rows = "3 0 1 2 6 0 0 0 0 0 0 -1\n3 0 2 3 6 0 0 1 1 0 1 0";
    scratch.write("wood.png", picture());
    let scene = read_scene(scratch.write("a.ply", square(&header, rows)));
    let materials: Vec<_> = scene.meshes[0].faces().map(|face| face.material).collect();
    assert_eq!(materials, [None, Some(0)]);

    let header = format!(
        "element face 2\n{INDEXES}\nproperty int material_index\nelement material 1\n{RGB}"
    );
    let scene = read(square(&header, "3 0 1 2 -1\n3 0 2 3 0\n255 0 0"));
    let faces = scene.meshes[0].faces();
    let colours: Vec<_> =
        faces.map(|face| scene.materials[face.material.unwrap()].colour).collect();
    assert_eq!(colours, [Material::default().colour, Vec3::X]);
}

#[test]
fn what_is_lost_of_a_faces_colour_or_uvs_is_a_warning() {
    let uvs = "property list uchar float texcoord";
    for (properties, rows, what) in [
        (RGB, "3 0 1 2 nan 0 0\n3 0 2 3 9 9 9", "not a number"),
        (uvs, "3 0 1 2 0\n3 0 2 3 6 0 0 nan 1 0 1", "not a number"),
        (uvs, "3 0 1 2 0\n3 0 2 3 4 0 0 1 1", "face"),
    ] {
        let header = format!("element face 2\n{INDEXES}\n{properties}");
        let (_, warnings) = try_read(square(&header, rows)).unwrap();
        assert_eq!(counts(&warnings), [(Blemish, 1)]);
        assert!(only(&warnings).problem().contains(what), "{warnings:?}");
    }
}

#[test]
fn blemishes_are_read_with_a_warning() {
    for (from, to, kind, count) in [
        ("1.5", "1,5", Blemish, 8),
        ("comment A", "Made by", Blemish, 1),
        ("3 0 3 4", "3 0 3 4 9 9", Blemish, 1),
        ("property uchar blue", "property uchar blue\nproperty float quality", Metadata, 0),
        ("51 102", "1.#QNAN 102", Blemish, 1),
        ("element edge 1", "element edge 0", Blemish, 4),
    ] {
        let (scene, warnings) = try_read(TENT.replace(from, to)).unwrap();
        assert_eq!(Measures::of(&scene).volume, 6.0);
        assert_eq!(counts(&warnings), [(kind, count)], "{to}");
        assert!(kind != Metadata || only(&warnings).problem().contains("\"quality\""));
    }
    let (scene, warnings) = try_read(TENT.replace("0 2 0 0", "nan nan nan 0")).unwrap();
    assert_eq!((scene.meshes[0].positions.len(), scene.meshes[0].faces().len()), (4, 1));
    assert_eq!(counts(&warnings)[0], (Geometry, 1));
}

#[test]
fn a_fault_has_its_place_and_cause() {
    for (from, to, words) in [
        ("3 0 3 4", "3 0 3 5", "line 29, column 8: face 4: it uses point 5, but there are 5"),
        ("0 2 0 0", "0 two 0 0", "line 24, column 3: vertex 4, y: expected a number"),
        ("float nx", "real nx", "line 8, column 1: property: expected a type"),
        ("element vertex 5", "element vertex 4000000000", "4000000000 rows need at least"),
        (
            "element vertex 5",
            "element vertex 6",
            "vertex 5, nz: expected a number, but the line ends",
        ),
        ("vertex1", "start", "edge: expected vertex1 and vertex2"),
        ("end_header", "", "no \"end_header\""),
    ] {
        let message = try_read(TENT.replace(from, to)).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let whole = binary_tent(false, "\n");
    let message = try_read(&whole[..whole.len() - 10]).unwrap_err().to_string();
    assert!(
        message.contains("face 4, vertex_indices") && message.contains("cut short"),
        "{message}"
    );
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn damage_gives_a_scene_or_an_error_that_names_the_file(form in 0..3, damage in damage()) {
        let mut file = if form == 0 { TENT.into() } else { binary_tent(form == 1, "\n") };
        damage.apply(&mut file);
        let input = Input::from_memory("a.ply", [("a.ply", file)], Some(Format::Ply)).unwrap();
        if let Err(error) = input.convert(Format::Glb, "a", &Options::default(), &mut Warnings::new()) {
            prop_assert!(error.file().is_some(), "{error}");
        }
    }
}

#[test]
#[ignore = "needs assimp and assimp-testmodels"]
fn real_files_agree_with_assimp() {
    let models = assimp::models("PLY", &["ply"]);
    let cloud = Exception::Spans([4.188113, -2.321275, -0.927566], [7.941798, 1.43241, 2.826117]);
    let exceptions = [
        // This one was once copied as text, which took 69 bytes out of its rows.
        ("pond.0.ply", Exception::Refused("copied as text")),
        // `assimp` exports nothing of a cloud of points.
        ("points.ply", Exception::Spans([0.0; 3], [0.0, 1.0, 1.0])),
        ("issue623.ply", cloud),
    ];
    assert_eq!(assimp::convert_all(&Scratch::new(), &models, &exceptions).len(), models.len() - 1);
}
