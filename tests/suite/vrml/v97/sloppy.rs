//! What exporters and people get wrong: read where the meaning is clear, and named where not.

use proptest::prelude::*;
use sceneferry::{Format, Input, Options, WarningKind, Warnings};

use super::{BOX, HARBOUR, SQUARE, fault, read, read_warned};
use crate::support::{damage, seeded, warned};
use crate::vrml::{assert_bounds, try_read};

#[test]
fn harmless_slips_need_no_warning() {
    for nodes in [
        format!("DEF 3rd part.1 {BOX} Group {{ children [ USE 3rd part.1 ] }}"),
        format!("DEF wheel[2] {BOX} Group {{ children [USE wheel[2]]}}"),
        format!("DEF {BOX}"),
        format!("DEF Gone DEF Here {BOX}"),
        format!("PROTO P [field MFNode parts[{BOX}]] {{ Group {{ children IS parts }} }} P{{}}"),
        "Shape { geometry PointSet { coord Coordinate { point [-1,-1,-1 1,1,1] } } }".to_owned(),
        "Shape { geometry Extrusion { crossSection [1,1 1,-1 -1,1] spine [0 -1 0, 0 1 0] } }"
            .to_owned(),
        format!("Group {{ children Group {{}} {BOX} }}"),
        format!("Group {{ children {BOX} children [ NULL ] }}"),
        format!("Switch {{ whichChoice 00 children [ {BOX} ] }}"),
        format!("Switch {{ whichChoice 0 children {BOX} children Group {{}} }}"),
        "Shape { Appearance {} Box { size [2, 2, 2] } }".to_owned(),
        "Shape { appearance NULL geometry Cylinder { top true bottom 1 } }".to_owned(),
    ] {
        assert_bounds(&read(&nodes), [-1.0; 3], [1.0; 3]);
    }
    let face = |indexes: &str| {
        let nodes =
            format!("Shape {{ geometry IndexedFaceSet {{ {SQUARE} coordIndex {indexes} }} }}");
        read(&nodes).meshes[0].corners().to_vec()
    };
    for indexes in ["0 1 2", "[-1 0,1,2,-1,-1,]", "[0 1 2 0 -1]", "[0.0 1.0 2.0 -1.0]"] {
        assert_eq!(face(indexes), [0, 1, 2], "{indexes}");
    }
}

#[test]
fn other_slips_are_read_with_a_warning() {
    let set =
        |fields: &str| format!("{BOX} Shape {{ geometry IndexedFaceSet {{ {SQUARE} {fields} }} }}");
    for (nodes, kind, words) in [
        (format!("{BOX} }}"), WarningKind::Blemish, "1 closing bracket"),
        (format!("{BOX} USE Nobody"), WarningKind::Blemish, "\"Nobody\""),
        (format!("Layer {{ depth 3 children {BOX} }}"), WarningKind::Blemish, "\"Layer\""),
        (format!("Group {{ colour 1 0 0 children {BOX} }}"), WarningKind::Blemish, "\"colour\""),
        (
            format!("{BOX} Shape {{ geometry Text {{ string \"a\" }} }}"),
            WarningKind::Geometry,
            "needs a font",
        ),
        (format!("{BOX} Material {{ diffuseColor 1 0 0 1 }}"), WarningKind::Blemish, "too long"),
        (
            format!("LOD {{ children {BOX} Group {{}} }}"),
            WarningKind::Structure,
            "1 coarser LOD level",
        ),
        (set("coordIndex [0 1 2 -1 0 1]"), WarningKind::Blemish, "fewer than 3"),
        (
            set("coordIndex [0 1 2] normal Normal { vector 0 0 1 }"),
            WarningKind::Blemish,
            "past the end",
        ),
        (
            set("normal Normal { vector [1.#QNAN -1.#IND nan, 0 0 1] }"),
            WarningKind::Blemish,
            "3 numbers: NaN",
        ),
    ] {
        let (scene, warnings) = read_warned(&nodes);
        assert_bounds(&scene, [-1.0; 3], [1.0; 3]);
        let warning = warned::only(&warnings);
        assert!(warning.kind() == kind && warning.problem().contains(words), "{warning:?}");
    }
    let (scene, warnings) = try_read(BOX).unwrap();
    assert!(
        scene.meshes.len() == 1 && warned::only(&warnings).problem().contains("#VRML V2.0 utf8")
    );
}

#[test]
fn the_first_version_in_the_header_is_the_languages() {
    for (header, nodes) in [
        ("#VRML V2.0 utf8 CosmoWorlds V1.0", BOX),
        ("#VRML Draft #2 V2.0 utf8", BOX),
        ("#VRML V1.0 ascii Modeller V2.1", "Cube {}"),
    ] {
        let (scene, warnings) = try_read(format!("{header}\n{nodes}")).unwrap();
        assert!(warnings.is_empty(), "{header}: {warnings:?}");
        assert_bounds(&scene, [-1.0; 3], [1.0; 3]);
    }
}

#[test]
fn a_fault_has_its_place_and_cause() {
    for (nodes, words) in [
        (
            "Shape { geometry Sphere {\n radius x } }",
            "line 3, column 9: Sphere, radius: expected a number",
        ),
        ("Group { children [ Shape {", "but the file ends"),
        ("Coordinate { point [1 2 3, 4] }", "the rest of a vector of 3"),
        ("Coordinate { point [1 2 1.#QNAN] }", "1.#QNAN"),
        ("Sphere { radius 1,5 }", "decimal comma"),
        ("Coordinate { point [0,5 1,5 2,5, 3,5 4,5 5,5] }", "decimal comma"),
        ("Shape { geometry ElevationGrid { xDimension 9 zDimension 9 height 0 } }", "9 x 9"),
        (
            &format!("Shape {{ geometry\nIndexedFaceSet {{ {SQUARE} coordIndex [0 1 4] }} }}"),
            "line 3, column 1: IndexedFaceSet, coordIndex: it uses point 4",
        ),
        (
            &format!("Shape {{ geometry DEF A\nIndexedFaceSet\n{{ {SQUARE} coordIndex 4 1 2 }} }}"),
            "line 3, column 1: IndexedFaceSet, coordIndex: it uses point 4",
        ),
    ] {
        let message = fault(nodes).to_string();
        assert!(message.contains(words), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damage_gives_a_scene_or_an_error_that_names_the_file(damage in damage()) {
        let mut file = HARBOUR.as_bytes().to_vec();
        damage.apply(&mut file);
        let input = Input::from_memory("a.wrl", [("a.wrl", file)], Some(Format::Vrml)).unwrap();
        if let Err(error) = input.convert(Format::Glb, "a", &Options::default(), &mut Warnings::new()) {
            prop_assert!(error.file().is_some(), "{error}");
        }
    }
}

#[test]
fn a_node_with_no_field_to_go_in_is_named_and_costs_nothing_else() {
    for nodes in [
        "Shape { Material {} Box {} }".to_owned(),
        "Shape { Box {} Sphere { radius 9 } }".to_owned(),
        "Shape { geometry Box {} Sphere { radius 9 } }".to_owned(),
        format!("Group {{ Material {{}} {BOX} }}"),
        format!(
            "PROTO P [field MFNode a [{BOX}]] {{ Group {{ children IS a Group {{}} }} }} P {{}}"
        ),
    ] {
        let (scene, warnings) = read_warned(&nodes);
        assert_bounds(&scene, [-1.0; 3], [1.0; 3]);
        assert!(warned::only(&warnings).problem().contains("no free field"), "{warnings:?}");
    }
    let (_, warnings) = read_warned(&format!("{BOX} Shape {{ geometry Material {{}} }}"));
    assert_eq!(warned::counts(&warnings), [(WarningKind::Blemish, 1)]);
    assert!(warned::only(&warnings).problem().contains("Material"), "{warnings:?}");
}
