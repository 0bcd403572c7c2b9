//! What each node means.

use std::f64::consts::PI;
use std::io::Write;

use sceneferry::scene::{Content, LightKind, Scene, Vec2, Vec3};
use sceneferry::{Warning, WarningKind};

use super::{HEADER, SQUARE, assert_bounds, assert_near, read, try_read};
use crate::support::{Measures, Scratch, read_scene, warned};

const TRIANGLES: &str = "coordIndex [0, 1, 2, -1, 0, 2, 3]";
const RGB: &str = "Material { diffuseColor [1 0 0, 0 1 0, 0 0 1] }";

fn face_colours(scene: &Scene) -> Vec<Vec3> {
    let faces = scene.meshes.iter().flat_map(|mesh| mesh.faces());
    faces.map(|face| scene.materials[face.material.unwrap()].colour).collect()
}

#[test]
fn each_kind_of_group_keeps_in_what_it_should() {
    let inside = "Translation { translation 5 0 0 } Material { diffuseColor 1 0 0 }";
    for (group, shift, has_material) in [
        ("Separator", 0.0, false),
        ("WWWAnchor", 0.0, false),
        ("TransformSeparator", 0.0, true),
        ("Group", 5.0, true),
        ("DEF Named Group", 5.0, true),
    ] {
        let scene = read(&format!("Separator {{ {group} {{ {inside} }} Cube {{ }} }}"));
        assert_bounds(&scene, [shift - 1.0, -1.0, -1.0], [shift + 1.0, 1.0, 1.0]);
        assert_eq!(!scene.materials.is_empty(), has_material, "{group}");
    }
}

#[test]
fn transforms_apply_from_the_last_to_the_first() {
    let dot = |nodes: &str| {
        let scene =
            read(&format!("Separator {{ {nodes} Coordinate3 {{ point 1 0 0 }} PointSet {{}} }}"));
        scene.bounds().unwrap().min
    };
    let turn = "rotation 0 0 1 1.5707963";
    let three = format!(
        "Translation {{ translation 0 0 3 }} Rotation {{ {turn} }} Scale {{ scaleFactor 2 1 1 }}"
    );
    assert_near(dot(&three), [0.0, 2.0, 3.0]);
    assert_near(
        dot(&format!("Transform {{ {turn} center 2 0 0 translation 0 0 1 }}")),
        [2.0, -1.0, 1.0],
    );
    assert_near(
        dot("Transform { scaleFactor 3 1 1 scaleOrientation 0 0 1 0.7853982 }"),
        [2.0, 1.0, 0.0],
    );
    assert_near(
        dot("MatrixTransform { matrix 0 1 0 0  -1 0 0 0  0 0 1 0  7 8 9 1 }"),
        [7.0, 9.0, 9.0],
    );
    assert_near(dot("Rotation { rotation 0 0 0 1 }"), [1.0, 0.0, 0.0]);
}

#[test]
fn a_transform_leaves_earlier_shapes_alone() {
    let step = "Translation { translation 10 0 0 }";
    let scene = read(&format!("DEF Row Separator {{ {step} Cube {{}} {step} Cube {{}} {step} }}"));
    assert_bounds(&scene, [9.0, -1.0, -1.0], [21.0, 1.0, 1.0]);
}

#[test]
fn a_use_shares_the_mesh_unless_its_properties_differ() {
    let scene = read(&format!(
        "DEF Car Separator {{
            DEF Wheel Separator {{ {SQUARE} IndexedFaceSet {{ {TRIANGLES} }} }}
            Translation {{ translation 3 0 0 }} USE Wheel
            Material {{ diffuseColor 1 0 0 }} USE Wheel }}"
    ));
    let nodes: Vec<_> =
        scene.nodes.iter().map(|n| (&*n.name, n.parent, n.content.clone())).collect();
    let wheel = |mesh| ("Wheel", Some(0), Content::Mesh(mesh));
    assert_eq!(nodes, [("Car", None, Content::Empty), wheel(0), wheel(0), wheel(1)]);
    assert_bounds(&scene, [0.0; 3], [4.0, 1.0, 0.0]);
}

#[test]
fn a_switch_hides_the_rest_and_a_lod_gives_its_finest() {
    let two = "Cube {} Cube { width 8 }";
    let widths = |which: &str| {
        let scene = read(&format!("Switch {{ {which} {two} }}"));
        scene.visible_meshes().map(|(_, mesh)| mesh.positions[7].x * 2.0).collect::<Vec<_>>()
    };
    assert_eq!(widths(""), [0.0; 0]);
    assert_eq!(widths("whichChild 1"), [8.0]);
    assert_eq!(widths("whichChild -3"), [2.0, 8.0]);
    let (scene, warnings) = try_read(format!("{HEADER}LOD {{ range [9] {two} }}")).unwrap();
    assert_bounds(&scene, [-1.0; 3], [1.0; 3]);
    assert_eq!(warned::counts(&warnings), [(WarningKind::Structure, 1)]);
}

#[test]
fn materials_are_bound_by_face_and_by_vertex() {
    let bound = |binding: &str, indexes: &str| {
        read(&format!(
            "{SQUARE} {RGB} MaterialBinding {{ value {binding} }}
             IndexedFaceSet {{ {TRIANGLES} materialIndex [{indexes}] }}"
        ))
    };
    assert_eq!(face_colours(&bound("OVERALL", "2, 1")), [Vec3::X, Vec3::X]);
    assert_eq!(face_colours(&bound("PER_FACE", "2, 1")), [Vec3::X, Vec3::Y]);
    assert_eq!(face_colours(&bound("PER_PART_INDEXED", "2, 4")), [Vec3::Z, Vec3::Y]);
    for (binding, indexes, channels) in [
        ("PER_VERTEX", "", [0, 1, 2, 0, 1, 2]),
        ("PER_VERTEX_INDEXED", "-1", [0, 1, 2, 0, 2, 0]),
        ("PER_VERTEX_INDEXED", "2, 2, 1, -1, 0, 0, 1", [2, 2, 1, 0, 0, 1]),
    ] {
        let scene = bound(binding, indexes);
        let mesh = &scene.meshes[0];
        let colour = |n| mesh.colours.at(n, mesh.corners()[n]).unwrap().truncate();
        assert_eq!(std::array::from_fn(colour), channels.map(|n| Vec3::AXES[n]), "{binding}");
        assert_eq!(face_colours(&scene), [Vec3::ONE; 2]);
    }
}

#[test]
fn normals_are_bound_by_face_and_by_vertex() {
    for (binding, indexes, axes) in [
        ("DEFAULT", "-1", [0, 1, 2, 0, 2, 2]),
        ("OVERALL", "-1", [0; 6]),
        ("PER_FACE", "-1", [0, 0, 0, 1, 1, 1]),
        ("PER_FACE_INDEXED", "[2, 0]", [2, 2, 2, 0, 0, 0]),
        ("PER_VERTEX_INDEXED", "[1, 1, 0, -1, 2, 0, 1]", [1, 1, 0, 2, 0, 1]),
    ] {
        let mesh = &read(&format!(
            "{SQUARE} Normal {{ vector [2 0 0, 0 1 0, 0 0 1, 0 0 1] }}
             NormalBinding {{ value {binding} }}
             IndexedFaceSet {{ {TRIANGLES} normalIndex {indexes} }}"
        ))
        .meshes[0];
        let normal = |n| mesh.normals.at(n, mesh.corners()[n]).unwrap();
        assert_eq!(std::array::from_fn(normal), axes.map(|n| Vec3::AXES[n]), "{binding}");
    }
}

#[test]
fn shape_hints_set_winding_sides_and_smoothing() {
    let roof = |hints: &str| {
        read(&format!(
            "ShapeHints {{ {hints} }} Material {{}}
             Coordinate3 {{ point [0 0 0, 1 0 0, 1 1 0, 0 1 0.5] }} IndexedFaceSet {{ {TRIANGLES} }}"
        ))
    };
    let solid = roof("vertexOrdering CLOCKWISE shapeType SOLID creaseAngle 0.1");
    assert_eq!(solid.meshes[0].corners(), [2, 1, 0, 3, 2, 0]);
    assert!(!solid.materials[0].double_sided && solid.meshes[0].normals.is_absent());
    let open = roof("creaseAngle 1");
    assert!(open.materials[0].double_sided);
    assert_eq!(open.meshes[0].normals.values().len(), 4);
}

#[test]
fn lines_and_dots_take_only_the_points_that_they_use() {
    let scene = read(&format!(
        "{SQUARE} {RGB} MaterialBinding {{ value PER_PART }}
         DEF Wire IndexedLineSet {{ coordIndex [1, 2, 3, -1] }}
         DEF Dots PointSet {{ startIndex 2 numPoints 1 }}"
    ));
    assert_eq!(scene.meshes[0].corners(), [0, 1, 1, 2]);
    assert_eq!(face_colours(&scene), [Vec3::X, Vec3::Y, Vec3::X]);
    assert_eq!(scene.meshes[1].positions, [Vec3::new(1.0, 1.0, 0.0)]);
}

#[test]
fn basic_shapes_are_closed_and_of_their_size() {
    for (shape, reach, volume) in [
        ("Cube { width 2 height 4 depth 6 }", [1.0, 2.0, 3.0], 48.0),
        ("Sphere { radius 2 }", [2.0; 3], PI * 32.0 / 3.0),
        ("Cylinder { radius 2 height 6 }", [2.0, 3.0, 2.0], PI * 24.0),
        ("Cone { bottomRadius 3 }", [3.0, 1.0, 3.0], PI * 6.0),
    ] {
        let scene = read(shape);
        assert_bounds(&scene, reach.map(|part| -part), reach);
        assert!((0.96..=1.0).contains(&(Measures::of(&scene).volume / volume)), "{shape}");
    }
    let cup = read(&format!(
        "{RGB} MaterialBinding {{ value PER_PART }} Cylinder {{ parts (SIDES | BOTTOM) }}"
    ));
    assert_eq!(face_colours(&cup), [[Vec3::X; 24].as_slice(), &[Vec3::Z]].concat());
}

#[test]
fn lights_and_cameras_stand_where_transforms_put_them() {
    let scene = read(
        "Translation { translation 0 10 0 }
         SpotLight { location 1 2 3 direction 1 0 0 cutOffAngle 0.5 color 1 0 0 intensity 0.5 }
         PointLight { on FALSE }
         Switch { PerspectiveCamera { orientation 0 1 0 1.5707963 heightAngle 0.6 } }",
    );
    let [spot, off, .., eye] = scene.placed()[..] else { panic!("{scene:?}") };
    let (Content::Light(light), Content::Camera(camera)) = (&spot.node.content, &eye.node.content)
    else {
        panic!("{scene:?}")
    };
    assert_eq!(light.kind, LightKind::Spot { inner: 0.5, outer: 0.5 });
    assert_eq!((light.colour, light.intensity, camera.field_of_view), (Vec3::X, 0.5, 0.6));
    assert_near(spot.world.transform_point3(Vec3::NEG_Z), [2.0, 12.0, 3.0]);
    assert_near(eye.world.transform_point3(Vec3::NEG_Z), [-1.0, 10.0, 1.0]);
    assert_eq!([spot.hidden, off.hidden, eye.hidden], [false, true, false]);
}

#[test]
fn the_camera_that_a_switch_chooses_is_active() {
    let scene = read("Switch { whichChild 1 PerspectiveCamera {} PerspectiveCamera {} }");
    let is_active = |n: usize| matches!(scene.nodes[n].content, Content::Camera(c) if c.active);
    assert_eq!([is_active(0), is_active(1)], [false, true]);
}

#[test]
fn an_inline_texture_is_a_picture_with_its_first_row_at_the_bottom() {
    let scene = read(
        "Texture2 { image 1 2 3 0xFF0000 0x0000FF } Texture2Transform { translation 10 0 }
         Coordinate3 { point [0 0 0, 0 0 4, 0 2 4] } IndexedFaceSet { coordIndex [0, 1, 2] }
         Sphere {}",
    );
    let picture = image::load_from_memory(&scene.textures[0].bytes).unwrap().into_rgb8();
    assert_eq!(picture.into_raw(), [0, 0, 255, 255, 0, 0]);
    assert_eq!(scene.meshes[0].uvs.at(2, 2), Some(Vec2::new(11.0, 0.5)));
    let globe = &scene.meshes[1];
    let front =
        globe.corners().iter().position(|&n| globe.positions[n as usize].z > 0.999).unwrap();
    assert!(globe.uvs.at(front, 0).unwrap().abs_diff_eq(Vec2::new(10.5, 0.5), 1e-4));
}

#[test]
fn what_is_not_understood_is_skipped_and_named() {
    let nodes = r#"Separator {
        DEF Odd Spinner { fields [SFString note] note "} # \" {" DEF Inner Cube { width 50 } }
        USE Odd USE Inner
        Cube { fields [SFFloat width] glow 1 2 3 tag word width 4 }
        AsciiText { string ["a", "b"] } WWWInline { name "other.wrl" }
        Texture2 { filename "gone.gif" } Cube {} }"#;
    let (scene, warnings) = try_read(format!("{HEADER}{nodes}")).unwrap();
    assert_bounds(&scene, [-2.0, -1.0, -1.0], [2.0, 1.0, 1.0]);
    for (word, kind) in [
        ("Spinner", WarningKind::Blemish),
        ("glow", WarningKind::Blemish),
        ("tag", WarningKind::Blemish),
        ("AsciiText", WarningKind::Geometry),
        ("WWWInline", WarningKind::Geometry),
        ("gone.gif", WarningKind::MissingPicture),
    ] {
        let warning = warnings.iter().find(|warning| warning.problem().contains(word));
        assert_eq!(warning.map(Warning::kind), Some(kind), "{word}: {warnings:?}");
    }
    assert_eq!(warnings.iter().count(), 6);
}

#[test]
fn every_stored_form_reads_alike() {
    let text = format!("{HEADER}# a note\nDEF Caf\u{e9}.1 Cube {{\n\twidth 1e+001 }}");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let scratch = Scratch::new();
    for bytes in [
        text.replace('\n', "\r").into_bytes(),
        format!("\u{feff}\r\n\r\n{text}\x1a\0\0").into_bytes(),
        text.replace('\t', "\u{a0}").into_bytes(),
        text.chars().map(|c| c as u8).collect(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [gzip.finish().unwrap(), vec![0; 100]].concat(),
    ] {
        let scene = read_scene(scratch.write("nameless", bytes));
        assert_eq!(scene.nodes[0].name, "Caf\u{e9}.1");
        assert_bounds(&scene, [-5.0, -1.0, -1.0], [5.0, 1.0, 1.0]);
    }
}

#[test]
fn commas_between_values_need_no_spaces() {
    for points in ["0 0 0,1 2 3,", "0.0,0,0, 1,2,3", "0, 0, 0, 1, 2, 3", "0,0,0 1,2,3"] {
        let scene = read(&format!("Coordinate3 {{ point [{points}] }} PointSet {{}}"));
        assert_bounds(&scene, [0.0; 3], [1.0, 2.0, 3.0]);
    }
}
