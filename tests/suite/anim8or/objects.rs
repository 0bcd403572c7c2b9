//! Components and materials.

use std::f32::consts::PI;

use sceneferry::WarningKind::{Colour, Geometry, Metadata, MissingPicture, Structure};
use sceneferry::scene::{Content, Mesh, Scene, Vec3};
use serde_json::json;

use super::{EVERYTHING, assert_close, input, node, read, scene_of};
use crate::support::warned::counts;
use crate::support::{Measures, Scratch, problems, read_scene};

/// A cube with edges of 2, its faces clockwise.
const CAGE: &str = "
    points { (-1 -1 -1) (-1 -1 1) (-1 1 -1) (-1 1 1) (1 -1 -1) (1 -1 1) (1 1 -1) (1 1 1) }
    faces {
      4 0 0 -1 ((0)(2)(3)(1)) 4 0 0 -1 ((5)(7)(6)(4)) 4 0 0 -1 ((1)(5)(4)(0))
      4 0 0 -1 ((6)(7)(3)(2)) 4 0 0 -1 ((4)(6)(2)(0)) 4 0 0 -1 ((3)(7)(5)(1))
    }";

fn only_mesh(component: &str) -> Mesh {
    read(&format!(r#"object {{ "o" {component} }}"#)).meshes.remove(0)
}

fn mesh<'a>(scene: &'a Scene, name: &str) -> &'a Mesh {
    scene.meshes.iter().find(|mesh| mesh.name == name).unwrap()
}

fn all_edges(sharpness: i32) -> String {
    let edges = (0..8).flat_map(|a| [1, 2, 4].map(|bit| (a, a | bit))).filter(|(a, b)| a != b);
    format!(
        "edges {{ {} }}",
        edges.map(|(a, b)| format!("({a} {b} {sharpness})")).collect::<String>()
    )
}

#[test]
fn a_mesh_is_turned_outwards_with_its_uvs_morphs_and_loose_edges() {
    let (scene, _) = scene_of(&input(EVERYTHING), Some("lamp"));
    let shade = mesh(&scene, "shade");
    assert!((shade.signed_volume() - 1.0 / 6.0).abs() < 1e-9);
    let faces: Vec<_> = shade.faces().collect();
    assert_eq!((faces[0].points, faces[4].points), (&[0, 2, 1][..], &[0, 4][..]));
    assert_eq!((shade.uvs.at(1, 2), shade.uvs.at(3, 0)), (Some([0.0, 1.0].into()), None));
    assert_eq!((&*shade.morphs[0].name, shade.morphs[0].offsets[2]), ("tall", Vec3::Y * 3.0));
    assert_eq!(scene.bounds().unwrap().max, Vec3::new(1.0, 11.0, 1.0));
}

#[test]
fn materials_go_by_face_and_weigh_their_colours() {
    let (scene, warnings) = scene_of(&input(EVERYTHING), Some("lamp"));
    let faces = mesh(&scene, "shade").faces().take(3);
    let [wood, back, glass] =
        faces.map(|f| &scene.materials[f.material.unwrap()]).collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    assert_close(wood.colour, [0.5, 0.251, 0.0], 1e-3);
    assert_close(wood.ambient, [0.2, 0.1, 0.0], 1e-3);
    assert_eq!((wood.specular, wood.emissive.z), (Vec3::splat(0.25), 0.2));
    assert_eq!((wood.opacity, wood.shininess, wood.double_sided), (0.2, 16.0, true));
    assert_eq!((glass.colour, glass.double_sided, back.double_sided), (Vec3::Y, false, true));
    for (kind, name) in [(MissingPicture, "GRAIN.PNG"), (Metadata, "brilliance")] {
        assert!(problems(&warnings, kind).contains(name), "{warnings:?}");
    }
    assert!(counts(&warnings).contains(&(Colour, 1)), "{warnings:?}");
}

#[test]
fn a_windows_path_is_found_beside_the_file_and_the_picture_inverted() {
    let scratch = Scratch::new();
    scratch.write("maps/grain.png", "");
    let picture = image::GrayImage::from_raw(1, 2, vec![0, 255]).unwrap();
    picture.save(scratch.path("maps/grain.png")).unwrap();
    let scene = read_scene(scratch.write("a.an8", EVERYTHING));
    let texture = &scene.textures[scene.materials[0].texture.unwrap()];
    assert_eq!(image::load_from_memory(&texture.bytes).unwrap().to_luma8().into_raw(), [255, 0]);
}

#[test]
fn the_smooth_angle_and_creases_decide_the_normals() {
    let normals = |extra: &str| only_mesh(&format!("mesh {{ {extra} {CAGE} }}")).normals;
    assert_eq!(normals("smoothangle { 89 }").values().len(), 24);
    assert_eq!(normals("smoothangle { 89 }").at(0, 0), Some(Vec3::NEG_X));
    assert_close(normals("smoothangle { 90 }").at(0, 0).unwrap(), Vec3::NEG_ONE.normalize(), 1e-6);
    assert_eq!(normals("smoothangle { 90 }").values().len(), 8);
    assert_eq!(normals(&format!("smoothangle {{ 90 }} {}", all_edges(-1))).values().len(), 24);
}

#[test]
fn primitives_are_closed_and_near_their_true_volumes() {
    for (component, points, faces, volume) in [
        ("cube { scale { 1 2 3 } divisions { 2 3 4 } }", 54, 52, 6.0),
        ("sphere { diameter { 2 } longlat { 48 24 } }", 1106, 1152, PI * 4.0 / 3.0),
        ("sphere { diameter { 2 } geodesic { 16 } }", 1026, 2048, PI * 4.0 / 3.0),
        (
            "cylinder { length { 3 } diameter { 2 } longlat { 48 2 } capstart { } capend { } }",
            144,
            98,
            PI * 3.0,
        ),
        (
            "cylinder { length { 3 } diameter { 0 } topdiameter { 2 } longlat { 48 1 } capstart { } capend { } }",
            96,
            49,
            PI,
        ),
    ] {
        let mesh = only_mesh(component);
        assert_eq!((mesh.positions.len(), mesh.faces().len()), (points, faces), "{component}");
        assert!((mesh.signed_volume() as f32 / volume - 1.0).abs() < 0.01, "{component}");
    }
}

#[test]
fn a_base_turns_then_moves_up_through_groups() {
    let scene = read(
        r#"object { "o" group { base { origin { (10 0 0) } orientation { (0 0 0.70711 0.70711) } }
             mesh { base { origin { (1 0 0) } } pivot { origin { (9 9 9) } } points { (1 0 3) } } } }"#,
    );
    assert_close(scene.bounds().unwrap().min, [10.0, 2.0, 3.0], 1e-5);
}

#[test]
fn subdivision_follows_catmull_and_clark() {
    let morph = r#"morphoffsets { "m" 7 (9 0 0) }"#;
    let mesh = only_mesh(&format!("subdivision {{ working {{ 1 }} {CAGE} {morph} }}"));
    assert_eq!((mesh.positions.len(), mesh.faces().len()), (26, 24));
    assert_close(mesh.positions[7], Vec3::splat(5.0 / 9.0), 1e-6);
    assert_close(mesh.positions[8], Vec3::NEG_X, 1e-6);
    assert_close(mesh.positions[14], [-0.75, -0.75, 0.0], 1e-6);
    assert_close(mesh.morphs[0].offsets[7], [3.75, 0.0, 0.0], 1e-6);
    assert!(mesh.signed_volume() > 3.0);
}

#[test]
fn a_crease_stays_sharp_for_as_many_steps_as_it_says() {
    let volume = |sharpness| {
        let edges = all_edges(sharpness);
        only_mesh(&format!("subdivision {{ working {{ 3 }} {CAGE} {edges} }}")).signed_volume()
    };
    let volumes = [0, 1, 2, 3, -1].map(volume);
    assert!(volumes[..4].is_sorted_by(|a, b| a + 0.1 < *b), "{volumes:?}");
    assert_eq!(volumes[3..], [8.0, 8.0]);
}

#[test]
fn an_open_edge_is_a_spline_and_uvs_are_divided_evenly() {
    let mesh = only_mesh(
        "subdivision { working { 1 } points { (0 0 0) (0 8 0) (8 8 0) (8 0 0) }
           texcoords { (0 0) (0 1) (1 1) (1 0) } faces { 4 4 0 -1 ((0 0)(1 1)(2 2)(3 3)) } }",
    );
    assert_eq!(mesh.positions[0], Vec3::new(1.0, 1.0, 0.0));
    for (corner, point) in mesh.faces().flat_map(|face| face.corners().skip(1).collect::<Vec<_>>())
    {
        assert_eq!(
            mesh.uvs.at(corner, point),
            Some(mesh.positions[point as usize].truncate() / 8.0)
        );
    }
}

#[test]
fn paths_and_tapers_are_made_and_the_rest_reported() {
    let (scene, warnings) = scene_of(&input(EVERYTHING), Some("parts"));
    let Content::Curve(wire) = &scene.nodes[node(&scene, "wire")].content else { panic!() };
    let controls: Vec<_> = wire.controls.iter().map(|at| [at.x, at.y]).collect();
    assert_eq!(controls, [[0., 0.], [1., 0.], [2., 3.], [0., 3.], [-1., 3.], [-1., 0.], [0., 0.]]);
    let post = &mesh(&scene, "post").positions;
    assert_eq!((post[0], post[7]), (Vec3::NEG_ONE, Vec3::new(0.5, 1.0, 0.5)));
    for (kind, what) in
        [(Geometry, "1 text"), (Metadata, "1 reference image"), (Geometry, "1 modifier: applied")]
    {
        assert!(problems(&warnings, kind).contains(what), "{warnings:?}");
    }
    let odd =
        EVERYTHING.replace("modifier \"taper", "modifier \"warp").replace("textcom", "spring");
    let (scene, warnings) = scene_of(&input(&odd), Some("parts"));
    assert_eq!(mesh(&scene, "post").positions[7], Vec3::ONE);
    let lost = problems(&warnings, Geometry);
    assert!(lost.contains("'warp'") && lost.contains("'spring'"), "{lost}");
}

#[test]
fn info_lists_what_object_picks() {
    let scratch = Scratch::new();
    scratch.write("a.an8", EVERYTHING.replace("\"yard\"", "\"lamp\""));
    let info = scratch.run("info a.an8 --json").json();
    assert_eq!(info["objects"], json!(["lamp", "parts", "arm", "room", "scene:lamp"]));
    assert_eq!((&info["points"], &info["faces"]), (&json!(8), &json!(5)));
    let top = |name| {
        scratch.run(&format!("info a.an8 --json --object {name}")).json()["bounds"]["max"].clone()
    };
    assert_eq!(top("LAMP"), json!([1.0, 11.0, 1.0]));
    assert_eq!(top("figure:arm"), json!([2.0, 22.0, 2.0]));
    assert_eq!(top("scene:lamp"), json!([6.0, 3.0, 10.0]));
    assert_eq!(top("globe"), json!([6.0, 1.0, 1.0]));
    scratch.run("convert a.an8 b.an8 --object chair").fails("one of: lamp, parts, arm, room");
}

#[test]
fn the_whole_file_shows_each_model_once_and_hides_further_scenes() {
    let (scene, warnings) = scene_of(&input(EVERYTHING), None);
    let roots = scene.nodes.iter().filter(|node| node.parent.is_none());
    let roots: Vec<_> = roots.map(|node| (&*node.name, node.hidden)).collect();
    assert_eq!(roots, [("room", false), ("parts", false), ("yard", true)]);
    assert!(counts(&warnings).contains(&(Structure, 1)), "{warnings:?}");
    let area = |name| Measures::of(&scene_of(&input(EVERYTHING), Some(name)).0).area;
    assert!((Measures::of(&scene).area - area("room") - area("parts")).abs() < 1e-3);
}
