//! Groups, names, prototypes, lights and viewpoints.

use sceneferry::scene::{Content, LightKind, Scene, Vec3};
use sceneferry::{ErrorKind, WarningKind};

use super::{BOX, HARBOUR, fault, read, read_warned};
use crate::support::{Scratch, warned};
use crate::vrml::{assert_bounds, assert_near, try_read};

fn names(scene: &Scene) -> Vec<(&str, Option<usize>)> {
    scene.nodes.iter().map(|node| (node.name.as_str(), node.parent)).collect()
}

#[test]
fn the_command_reads_a_red_box() {
    let scratch = Scratch::new();
    let path = scratch.write(
        "box.wrl",
        "#VRML V2.0 utf8\nShape { appearance Appearance { material Material { diffuseColor 1 0 0 } }
         geometry Box { size 2 1 1 } }",
    );
    let info = scratch.run("info box.wrl --json").json();
    assert_eq!(info["bounds"]["min"], serde_json::json!([-1.0, -0.5, -0.5]));
    assert_eq!((info["points"].as_u64(), info["faces"].as_u64()), (Some(8), Some(6)));
    scratch.run("info box.wrl").ok().says("VRML97");
    assert_eq!(crate::support::read_scene(path).materials[0].colour, Vec3::X);
}

#[test]
fn a_transform_scales_turns_and_moves_about_its_centre() {
    let dot = |fields: &str| {
        let dot = "Shape { geometry PointSet { coord Coordinate { point 1 0 0 } } }";
        read(&format!("Transform {{ {fields} children {dot} }}")).bounds().unwrap().min
    };
    assert_near(dot("translation 0 0 3 rotation 0 0 1 1.5707963 scale 2 1 1"), [0.0, 2.0, 3.0]);
    assert_near(dot("rotation 0 0 1 1.5707963 center 2 0 0"), [2.0, -1.0, 0.0]);
    assert_near(dot("scale 3 1 1 scaleOrientation 0 0 1 0.7853982"), [2.0, 1.0, 0.0]);
}

#[test]
fn groups_with_nothing_to_say_make_no_node() {
    let scene = read(&format!(
        "Anchor {{ url \"a.html\" children Billboard {{ children Collision {{
            proxy Shape {{ geometry Box {{ size 9 9 9 }} }}
            children DEF Car Group {{ children [
                DEF Wheel Transform {{ translation 1 0 0 children {BOX} }}
                Transform {{ translation 4 0 0 children USE Wheel }} {BOX} ] }} }} }} }}"
    ));
    let expected =
        [("Car", None), ("Wheel", Some(0)), ("", Some(0)), ("Wheel", Some(2)), ("Car", Some(0))];
    assert_eq!(names(&scene), expected);
    assert_eq!(scene.nodes[1].content, scene.nodes[3].content);
    assert_bounds(&scene, [-1.0; 3], [6.0, 1.0, 1.0]);
}

#[test]
fn a_use_means_the_latest_def() {
    let scene = read(&format!(
        "DEF A Transform {{ translation 10 0 0 children DEF A {BOX} }} Group {{ children [USE A]}}"
    ));
    assert_bounds(&scene, [-1.0; 3], [11.0, 1.0, 1.0]);
}

#[test]
fn a_switch_hides_the_rest_and_a_lod_gives_its_finest() {
    let two = format!("[ {BOX} Shape {{ geometry Box {{ size 8 2 2 }} }} ]");
    let widths = |which: &str| {
        let scene = read(&format!("Switch {{ {which} choice {two} }}"));
        scene.visible_meshes().map(|(_, mesh)| mesh.positions[7].x * 2.0).collect::<Vec<_>>()
    };
    assert_eq!(widths(""), [0.0; 0]);
    assert_eq!(widths("whichChoice 1"), [8.0]);
    let (scene, warnings) = read_warned(&format!("LOD {{ range [9] level {two} }}"));
    assert_bounds(&scene, [-1.0; 3], [1.0; 3]);
    assert_eq!(warned::counts(&warnings), [(WarningKind::Structure, 1)]);
}

#[test]
fn prototypes_take_defaults_arguments_and_each_other() {
    let scene = read(
        "PROTO Slab [ field SFVec3f size 2 2 2 field SFNode look NULL eventIn SFVec3f move ] {
            Shape { appearance IS look geometry Box { size IS size } }
            Shape { geometry Sphere { radius 99 } } }
         PROTO Shelf [ exposedField SFVec3f size 4 2 2 field SFVec3f at 0 0 0 field MFNode on [] ] {
            Transform { translation IS at children [ Slab { size IS size } Group { children IS on } ] } }
         DEF Low Shelf { }
         DEF High Shelf { at 0 10 0 size 6 2 2 on Slab { size 2 2 8 } }",
    );
    assert_bounds(&scene, [-3.0, -1.0, -4.0], [3.0, 11.0, 4.0]);
    let widths: Vec<f32> = scene.meshes.iter().map(|mesh| mesh.positions[7].x * 2.0).collect();
    assert_eq!(widths, [4.0, 6.0, 2.0]);
    assert_eq!(scene.nodes[0].name, "Low");
}

#[test]
fn instances_of_a_prototype_share_its_fixed_geometry() {
    let scene = read(&format!(
        "PROTO Post [ field SFVec3f at 0 0 0 ] {{ Transform {{ translation IS at children {BOX} }} }}
         Post {{ at 5 0 0 }} Post {{ at -5 0 0 }}"
    ));
    assert_eq!((scene.nodes.len(), scene.meshes.len()), (2, 1));
}

#[test]
fn all_behaviour_shares_one_warning() {
    let (scene, warnings) = read_warned(&format!(
        "DEF Door Transform {{ children [ DEF Touch TouchSensor {{}}
            DEF Brain Script {{
                eventIn SFTime touched eventOut SFRotation turn field SFNode door USE Door
                field SFNode spare DEF Spare {BOX} field MFString words [\"}}\"]
                url \"javascript: function touched() {{ print('\\\"]'); }}\" }}
            ROUTE Touch.touchTime TO Brain . touched ] }}
         Sound {{ source AudioClip {{ url \"creak.wav\" }} }} USE Spare"
    ));
    assert_bounds(&scene, [-1.0; 3], [1.0; 3]);
    assert_eq!(warned::counts(&warnings), [(WarningKind::Animation, 5)]);
}

#[test]
fn the_surroundings_are_read() {
    let (scene, warnings) = try_read(HARBOUR).unwrap();
    assert_eq!(warned::only(&warnings).kind(), WarningKind::Animation);
    assert_eq!(scene.background, Some(Vec3::new(0.25, 0.5, 1.0)));
    assert_eq!(scene.fog.map(|fog| fog.distance), Some(60.0));
    let [eye, sun, spot, ..] = scene.placed()[..] else { panic!("{scene:?}") };
    assert!(matches!(eye.node.content, Content::Camera(c) if c.active && c.field_of_view == 0.75));
    assert_near(eye.world.transform_point3(Vec3::NEG_Z), [0.0, 3.7526, 13.0311]);
    assert_near(sun.world.transform_vector3(Vec3::NEG_Z), [-0.40825, -0.8165, -0.40825]);
    let cone = LightKind::Spot { inner: 0.25, outer: 0.5 };
    assert!(matches!(spot.node.content, Content::Light(light) if light.kind == cone));
    assert_near(spot.world.transform_point3(Vec3::NEG_Z), [4.0, 4.0, 0.0]);
}

#[test]
fn growth_is_refused_by_a_stated_limit() {
    let doubled = |level: &dyn Fn(usize) -> String| (0..40).map(level).collect::<String>();
    let uses = doubled(&|n| format!("DEF N{} Group {{ children [USE N{n} USE N{n}] }}", n + 1));
    let prototypes = doubled(&|n| {
        let twice = format!("P{n} {{ s IS s }} ").repeat(2);
        format!("PROTO P{} [field SFVec3f s 1 1 1] {{ Group {{ children [{twice}] }} }}", n + 1)
    });
    let line = "0 0 0 0 1 0 ".repeat(1500);
    for (nodes, limit) in [
        ("Group { children ".repeat(100_000), "nesting"),
        ("PROTO A [] { ".repeat(100_000), "nesting"),
        (format!("DEF N0 {BOX} {uses}"), "nodes"),
        (
            format!(
                "PROTO P0 [field SFVec3f s 1 1 1] {{ Transform {{ scale IS s }} }} {prototypes}"
            ),
            "limit",
        ),
        (
            format!("Shape {{ geometry Extrusion {{ spine [{line}] crossSection [{line}] }} }}"),
            "generated faces",
        ),
    ] {
        let error = fault(&nodes);
        assert_eq!(error.kind(), ErrorKind::Refused, "{error}");
        assert!(error.to_string().contains(limit), "{error}");
    }
}
