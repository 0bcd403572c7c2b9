//! Reading OBJ files as programs really write them.

use std::fmt::Write;

use sceneferry::scene::{Attribute, Mesh, Scene, Vec2, Vec3, Vec4};

use crate::support::assimp::{self, Exception};
use crate::support::{Run, Scratch, assert_valid_gltf, read_scene, test_model};

const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

fn read(text: impl AsRef<[u8]>) -> Scene {
    read_scene(Scratch::new().write("model.obj", text))
}

fn info(text: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::new();
    scratch.write("model.obj", text);
    scratch.run("info model.obj")
}

fn faces(mesh: &Mesh) -> Vec<&[u32]> {
    mesh.faces().map(|face| face.points).collect()
}

#[test]
fn every_form_of_corner_is_read() {
    let scene = read(format!(
        "{SQUARE}vt 0.25\nvt 0.5 0.75 0\nvn 0 0 1\n\
         f 1 2 3\nf 1/1 2/2 3/1\nf 1//1 2//1 3//1\nf -4/-1/-1 +3/0/1 -1// # last\n"
    ));
    let mesh = &scene.meshes[0];
    assert_eq!(mesh.corners(), [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 2, 3]);
    let [a, b] = [Some(Vec2::new(0.25, 0.0)), Some(Vec2::new(0.5, 0.75))];
    let uvs: Vec<_> = (0..12).map(|corner| mesh.uvs.at(corner, 0)).collect();
    assert_eq!(uvs, [None, None, None, a, b, a, None, None, None, b, None, None]);
    let with_normals = (0..12).filter(|&corner| mesh.normals.at(corner, 0) == Some(Vec3::Z));
    assert_eq!(with_normals.collect::<Vec<_>>(), [6, 7, 8, 9, 10]);
}

#[test]
fn spelling_does_not_change_the_scene() {
    let clean = format!("o caf\u{e9}\n{SQUARE}f 1 2 3 4\n");
    let latin1 = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
    let variants = [
        clean.replace('\n', "\r").into_bytes(),
        clean.replace('\n', " \r\n").replace(' ', "\t ").into_bytes(),
        format!("\u{feff}\n\n{}\u{1a}", clean.trim_end()).into_bytes(),
        clean.replace("2 3", "2 \\\r\n 3\\\n").into_bytes(),
        clean.replace("v 1 1 0", "v 1e+000 +1. .0 1.0#weighted").into_bytes(),
        latin1(&clean),
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for variant in variants {
        assert_eq!(read(&variant), read(&clean), "{}", variant.escape_ascii());
    }
}

#[test]
fn lines_dots_and_clouds_become_short_faces() {
    let scene = read(format!("{SQUARE}l 1 2 -2\np 4 1\n"));
    assert_eq!(faces(&scene.meshes[0]), [&[0, 1][..], &[1, 2], &[3], &[0]]);
    assert_eq!(faces(&read(SQUARE).meshes[0]), [[0], [1], [2], [3]]);
}

#[test]
fn info_counts_the_statements_of_the_file() {
    let scratch = Scratch::new();
    scratch.write("a", format!("{SQUARE}v 9 9 9\ng a\nf 1 2 3\ng b\nf 1 2 3 4\nl 1 2 3\n"));
    let info = scratch.run("info a --json").json();
    assert_eq!(
        (&info["format"], &info["points"], &info["faces"]),
        (&"obj".into(), &5.into(), &2.into())
    );
    assert_eq!(info["bounds"]["max"], serde_json::json!([1.0, 1.0, 0.0]));
    assert_eq!(info["warnings"][0], "1 point: left out as unused by any face");
}

#[test]
fn groups_stand_under_their_object_and_may_be_reopened() {
    let scene = read(format!(
        "{SQUARE}o car\ng body\nf 1 2 3\ng left wheel\nf 2 3 4\ng body\nf 1 3 4\no road #2\nf 1 2 4\n"
    ));
    let nodes: Vec<_> = scene.nodes.iter().map(|node| (&*node.name, node.parent)).collect();
    assert_eq!(
        nodes,
        [("car", None), ("body", Some(0)), ("left wheel", Some(0)), ("road #2", None)]
    );
    let sizes: Vec<_> = scene.meshes.iter().map(|m| (m.positions.len(), m.faces().len())).collect();
    assert_eq!(sizes, [(4, 2), (3, 1), (3, 1)]);
}

#[test]
fn smoothing_groups_give_normals() {
    let roof = |second: &str| {
        let text =
            format!("v 0 1 0\nv 0 1 1\nv 1 0 0\nv -1 0 0\ns 1\nf 1 2 3\ns {second}\nf 2 1 4\n");
        read(text).meshes[0].normals.at(3, 1)
    };
    assert_eq!(roof("1"), Some(Vec3::Y));
    assert!(roof("2").unwrap().abs_diff_eq(Vec3::new(-1.0, 1.0, 0.0).normalize(), 1e-6));
    assert_eq!(roof("off"), None);
}

#[test]
fn vertex_colours_are_shares_or_bytes() {
    let expected = Attribute::PerPoint(vec![Vec4::ONE, Vec4::new(1.0, 0.0, 0.2, 1.0), Vec4::ONE]);
    for colour in ["1 0 0.2", "255 0 51"] {
        let scene = read(format!("v 0 0 0\nv 1 0 0 {colour}\nv 0 1 0\nf 1 2 3\n"));
        assert_eq!(scene.meshes[0].colours, expected);
    }
}

#[test]
fn libraries_and_pictures_are_found_by_windows_paths() {
    let scratch = Scratch::new();
    scratch.write("Maps/OLD WOOD.PNG", crate::support::rich_scenes::picture());
    scratch.write(
        "MY MODEL.MTL",
        "newmtl Material #1\r\nKa 0.1\r\nKs 1 0.5 0\r\nNs 20\r\nTr 0.25\r\nNi 1.5\r\ndisp b.png\r\n\
         map_Kd -s 2 2 -clamp on C:\\art\\maps\\old wood.png\r\n\
         newmtl matt\r\nKd 0 1 0\r\nKs 1 1 1\r\nillum 1\r\nd -halo 0.5\r\nTr 1\r\n",
    );
    let uses = "usemtl Material #1\nf 1 2 3\nusemtl MATT\nf 1 2 4\nusemtl lost\nf 1 3 4\n";
    let scene = read_scene(scratch.write("a.obj", format!("mtllib my model.mtl\n{SQUARE}{uses}")));
    let [wood, matt, lost] = &scene.materials[..] else { panic!("{:?}", scene.materials) };
    assert_eq!(
        (&*wood.name, wood.colour, wood.ambient),
        ("Material #1", Vec3::ONE, Vec3::splat(0.1))
    );
    assert_eq!((wood.opacity, wood.shininess, wood.refraction), (0.75, 20.0, Some(1.5)));
    assert_eq!(
        *scene.textures[wood.texture.unwrap()].bytes,
        crate::support::rich_scenes::picture()
    );
    assert_eq!(
        (matt.colour, matt.specular, matt.opacity, &*lost.name),
        (Vec3::Y, Vec3::ZERO, 0.5, "lost")
    );
    assert!(scene.meshes[0].faces().map(|face| face.material).eq([0, 1, 2].map(Some)));
    let run = scratch.run("info a.obj").ok().warns("1 material: in no library");
    run.warns("1 texture map: left out");
}

#[test]
fn faults_are_placed_and_named() {
    for (last, message) in [
        ("f 1 2 5", "line 5, column 7: the corner \"5\" uses point 5, but there are only 4"),
        ("f 1 2 -5", "line 5, column 7: the corner \"-5\" counts back past the first point"),
        ("f 0 1 2", "line 5, column 3: corner: expected indexes from 1"),
        ("f 1 2 99999999999999999999", "column 7: corner: expected indexes"),
        ("f 1 2 3/x", "found \"3/x\""),
        ("v 1,5,2 1 1", "line 5, column 3: point: expected a number, found \"1,5,2\""),
        ("v 0.5 1,234 1", "line 5, column 7: point: the number \"1,234\" has a decimal comma"),
        ("v 1 1", "expected a number, found nothing"),
        ("v 1 1 -1.#IND", "found \"-1.#IND\""),
    ] {
        info(format!("{SQUARE}{last}\n")).fails(message);
    }
    info("Dear Sir,\n").fails("expected OBJ statements");
}

#[test]
fn decimal_commas_are_read_with_a_warning() {
    let text = "v 0,000 0 0\nv 2,500 0 -1,5e1\nv 0 1 0\nvt 0,25 0,5\nf 1/1 2/1 3/1\n";
    info(text).ok().warns("5 numbers: read with a decimal comma");
    assert_eq!(read(text), read(text.replace(',', ".")));
}

#[test]
fn a_bad_normal_uv_or_colour_does_not_cost_the_shape() {
    let text = "v 0 0 0 1 0 0\nv 1 0 0 nan nan -1.#IND\nv 0 1 0 1 0 0\nvn 0 0 1\nvt 0 0\n\
                f 1/1/1 2/-2/2 3/7/-9\n";
    let run = info(text).ok().warns("1 vertex colour: NaN");
    run.warns("2 corners: left without a UV").warns("2 corners: left without a normal");
    let mesh = &read(text).meshes[0];
    assert_eq!([0, 1, 2].map(|corner| mesh.normals.at(corner, 0)), [Some(Vec3::Z), None, None]);
    assert_eq!([0, 1, 2].map(|corner| mesh.uvs.at(corner, 0)), [Some(Vec2::ZERO), None, None]);
    assert_eq!((mesh.area(), mesh.colours.values()[1]), (0.5, Vec4::ONE));
}

#[test]
fn what_exporters_get_wrong_is_a_warning() {
    let with = |rest: &str| info(format!("{SQUARE}f 1 2 3 4\n{rest}\n")).ok();
    with("vn nan -1.#IND00 1\nf 1//1 2//1 3//1").warns("2 numbers: NaN or infinite");
    with("f 1/1 2/2 3/3").warns("but the file has none");
    with("cstype bezier\ncurv 0 1 1 2 \\\n 3 4").warns("2 statements: left out");
    with("mtllib gone.mtl").warns("'gone.mtl' was not found");
}

/// Several megabytes, so that it is parsed in pieces. Each face counts back to its own points.
fn long_strip(triangles: u32) -> String {
    (0..triangles).fold(String::new(), |mut text, n| {
        let points = format!("v {n} 0 0\nv {n} 1 0\nv {n} 0 1\nvt {n} 0\n");
        write!(text, "{points}g part{}\nf -3/-1 \\\n -2/-1 \\\n -1/1\n", n / 25_000).unwrap();
        text
    })
}

#[test]
fn a_large_file_reads_alike_on_any_number_of_threads() {
    let scratch = Scratch::new();
    let scene = read_scene(scratch.write("long.obj", long_strip(50_000)));
    assert_eq!(scene.meshes.len(), 2);
    let faces = scene.meshes.iter().flat_map(|mesh| mesh.faces().map(move |face| (mesh, face)));
    for (n, (mesh, face)) in faces.enumerate() {
        assert!(face.points.iter().all(|&point| mesh.positions[point as usize].x == n as f32));
        assert_eq!(mesh.uvs.at(face.first_corner, face.points[0]).unwrap().x, n as f32);
    }
    for threads in ["1", "3"] {
        let arguments = ["convert", "long.obj", &format!("{threads}.glb")];
        Run::of(scratch.sceneferry().env("RAYON_NUM_THREADS", threads).args(arguments)).ok();
    }
    assert!(scratch.read("1.glb") == scratch.read("3.glb"));
}

#[test]
fn a_fault_late_in_a_large_file_has_its_line() {
    let text = long_strip(50_000);
    info(format!("{text}v 1 x 1\n")).fails("line 400001, column 5");
    info(format!("{text}f 1 2 150001\n")).fails("line 400001, column 7");
}

#[test]
#[ignore = "needs assimp and the glTF validator"]
fn assimps_models_have_its_bounds() {
    let exceptions = [
        ("number_formats.obj", Exception::Refused("found \"3.1+e2\"")),
        ("box_UTF16BE.obj", Exception::Spans([-0.5; 3], [0.5; 3])),
        (
            "point_cloud.obj",
            Exception::Spans([-0.275607, -0.965401, 2.54153], [-0.207717, -0.953997, 2.55411]),
        ),
    ];
    let scratch = Scratch::new();
    assert_valid_gltf(&assimp::convert_all(
        &scratch,
        &assimp::models("OBJ", &["obj"]),
        &exceptions,
    ));
    assert_eq!(read_scene(test_model("OBJ/spider.obj")).textures.len(), 5);
}

#[test]
fn an_index_of_any_length_is_read_whole_or_refused() {
    let clean = read(format!("{SQUARE}f 1 2 3"));
    for zeros in [1, 7, 8, 9, 15, 16, 17, 40] {
        assert_eq!(read(format!("{SQUARE}f 1 2 {}3", "0".repeat(zeros))), clean, "{zeros}");
    }
    for index in ["4294967299", "18446744073709551619", "-4294967297", "1/4294967297"] {
        info(format!("{SQUARE}f 1 2 {index}\n")).fails(index);
    }
}
