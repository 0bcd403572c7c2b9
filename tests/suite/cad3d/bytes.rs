//! Views, the document, JSON, `explain` and `diff`.

use proptest::prelude::*;
use sceneferry::Format;
use sceneferry::formats::cad3d::{Document, View, ViewMut};
use serde_json::{Value, json};

use super::{convert, flag};
use crate::support::{Scratch, seeded};

const FLAG: &str = include_str!("flag.json");

/// Two objects, the second at an odd offset.
fn two_flags() -> Vec<u8> {
    let mut bytes = [&flag(), &flag()[256..]].concat();
    bytes[3] = 2;
    bytes
}

#[test]
fn the_json_form_is_pinned() {
    assert_eq!(convert(FLAG.as_bytes(), Format::Cad3d), flag());
    let exported: Value = serde_json::from_slice(&convert(&flag(), Format::Json)).unwrap();
    assert_eq!(exported, serde_json::from_str::<Value>(FLAG).unwrap());
}

#[test]
fn a_wrong_edit_gives_its_path() {
    let scratch = Scratch::new();
    for (pointer, value, path) in [
        ("/objects/0/vertices/1/x", json!(1.5), "$.objects[0].vertices[1].x"),
        ("/objects/0/faces/0/vertices/2", json!(3), "$.objects[0].faces[0].vertices[2]"),
        ("/objects/0/name", json!("Far too long"), "$.objects[0].name"),
        ("/palette/colours/3/red", json!(8), "$.palette.colours[3].red"),
        ("/palette/kind", json!("rainbow"), "$.palette.kind"),
    ] {
        let mut form: Value = serde_json::from_str(FLAG).unwrap();
        *form.pointer_mut(pointer).unwrap() = value;
        scratch.write("a.json", form.to_string());
        scratch.run("convert a.json a.3d2").fails(path);
    }
}

#[test]
fn a_mutable_view_changes_one_field_and_diff_names_it() {
    let (scratch, mut bytes) = (Scratch::new(), two_flags());
    ViewMut::parse(&mut bytes).unwrap().objects().nth(1).unwrap().vertices[2].z.set(-1);
    scratch.write("a.3d2", two_flags());
    scratch.write("b.3d2", bytes);
    assert_eq!(scratch.run("diff a.3d2 b.3d2").stdout, "object 1 'Flag', vertex 2, z: 300 -> -1\n");
    scratch.run("explain b.3d2").ok().says("-0.01");
}

#[test]
fn damage_is_explained_up_to_the_fault() {
    let (scratch, mut bytes) = (Scratch::new(), two_flags());
    scratch.write("cut.3d2", &bytes[..282]);
    scratch.run("explain cut.3d2").fails("offset 279 (0x117): object 0, vertex 2").says("vertex 1");
    scratch.run("info cut.3d2").fails("object 0, vertices: expected 18 bytes");
    bytes[329] = 3;
    scratch.write("bad.3d2", bytes);
    scratch.run("verify bad.3d2").fails("offset 328 (0x148): object 1 'Flag', face 0, vertices[1]");
}

#[test]
fn other_kinds_are_refused_by_name() {
    let scratch = Scratch::new();
    for (bytes, name) in [(b"\x3d\x05\0\x03", "3D05"), (b"\x3d\x3d\0\x01", "CAD-3D 1")] {
        scratch.write("model", bytes);
        for command in ["info model", "verify model", "explain model", "convert model a.json"] {
            scratch.run(command).fails(name);
        }
    }
}

#[test]
fn padding_is_kept_without_a_word() {
    let scratch = Scratch::new();
    scratch.write("padded", [flag(), vec![0; 217]].concat());
    assert_eq!(scratch.run("verify padded").ok().stderr, "");
    assert_eq!(scratch.run("info --json padded").json()["faces"], 1);
}

#[test]
fn walking_a_view_allocates_nothing() {
    let (bytes, mut height) = (two_flags(), 0);
    let counted = allocation_counter::measure(|| {
        for object in View::parse(&bytes).unwrap().objects() {
            let corners = object.faces.iter().flat_map(|face| face.vertices);
            height += corners.map(|n| object.vertices[usize::from(n)].z.get()).sum::<i16>();
        }
    });
    assert_eq!((counted.count_total, height), (0, 600));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_records_survive_the_document_and_json(
        mut bytes in proptest::collection::vec(any::<u8>(), 295..340),
    ) {
        for counts_and_indexes in [0..4, 265..267, 285..293] {
            bytes[counts_and_indexes.clone()].copy_from_slice(&flag()[counts_and_indexes]);
        }
        prop_assert_eq!(&Document::parse(&bytes).unwrap().to_bytes().unwrap(), &bytes);
        prop_assert_eq!(convert(&convert(&bytes, Format::Json), Format::Cad3d), bytes);
    }
}
