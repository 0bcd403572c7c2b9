//! `explain`, `diff` and the JSON form.

use std::ops::ControlFlow;

use sceneferry::Input;
use sceneferry::inspect::{Selection, explain};
use serde_json::{Value, json};

use super::areas::*;
use crate::support::*;

#[test]
fn explain_covers_every_byte_once_with_its_guest_address() {
    let scratch = menagerie(BASE, true).saved();
    scratch.write("image/colours", b"\xef\xbb\xbfNColours 1\r\n200: Caf\xc3\xa9, 1, 2, 3\r\n\x1a");
    scratch.write("image/tables,20000-20000", [7; 41_000]);
    let mut seen = std::collections::BTreeMap::<_, Vec<u8>>::new();
    explain(&Input::open(scratch.path("image")).unwrap(), &Selection::default(), |line| {
        let bytes = seen.entry(line.file.to_owned()).or_default();
        assert_eq!(line.offset, bytes.len(), "{line:?}");
        bytes.extend(line.bytes);
        ControlFlow::Continue(())
    })
    .unwrap();
    assert_eq!(seen.len(), 4);
    for (path, bytes) in &seen {
        assert!(scratch.read(path) == *bytes, "{path:?}");
    }

    let run = scratch.run("explain image").ok();
    let line = |words| run.stdout.lines().find(|line| line.contains(words)).unwrap();
    assert!(line("point 1, control").contains("&0009090C"), "{}", line("point 1, control"));
    assert!(
        line("point 1, control").ends_with("kind vertex, uses 1, group 1, flags [in_operation]")
    );
    assert!(line("primitive 0, pointer 1").ends_with("&90900 (point 1)"));
    assert!(line("primitive hole 0").contains("&01800000"));
    assert!(line("point 20, origin").ends_with("(offset 0x68 in primi)"));
}

#[test]
fn diff_says_when_only_the_base_or_the_holes_differ() {
    let scratch = menagerie(BASE, true).saved();
    menagerie(0x8000, true).save(&scratch, "moved");
    menagerie(BASE, false).save(&scratch, "tight");
    let diff = |pair| {
        let run = scratch.run(&format!("diff {pair}"));
        (run.status, run.stdout)
    };
    assert_eq!(diff("image image").0, Some(0));
    assert_eq!(
        diff("image moved"),
        (Some(1), "they differ only in base address (&90040 -> &8000)\n".into())
    );
    assert_eq!(diff("image tight"), (Some(1), "they differ only in holes\n".into()));
    assert_eq!(
        diff("moved tight").1,
        "they differ only in base address (&8000 -> &90040), and in holes\n"
    );
}

#[test]
fn diff_finds_a_field_through_another_base_and_other_holes() {
    let scratch = menagerie(BASE, true).saved();
    let mut edited = menagerie(0x8000, false);
    *edited.word(0x8000 + 69 * 32, 0) = fixed(2.5);
    edited.save(&scratch, "edited");
    scratch.write("image/colours", "NColours 1\n200: Brick, 1, 2, 3\n");
    scratch.write("edited/colours", "NColours 1\n200: Brick, 1, 2, 4\n");
    let run = scratch.run("diff image edited").says("point 1, position.x: 2 -> 2.5").says("blue 4");
    assert_eq!(run.says("they also differ in base").stdout.lines().count(), 3);
}

/// The first version of the JSON form, which every later release must read.
const PINNED: &str = include_str!("sail.json");

#[test]
fn the_pinned_json_gives_known_bytes_and_is_what_we_write() {
    let scratch = Scratch::new();
    scratch.write("sail.json", PINNED);
    scratch.run("convert sail.json image --to topmodel").ok();
    let mut expected = menagerie(BASE, true);
    expected.points[..58 * 8].fill(0);
    expected.save(&scratch, "expected");
    scratch.write("expected/colours", "NColours 1\n200: Canvas, 240, 230, 200\n");
    assert_same_files(&scratch, "image", "expected");
    scratch.run("convert image again.json").ok();
    let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parse(&scratch.text("again.json")), parse(PINNED));
}

fn edited(edit: impl FnOnce(&mut Value)) -> (Scratch, Run) {
    let (scratch, mut value) = (Scratch::new(), serde_json::from_str(PINNED).unwrap());
    edit(&mut value);
    scratch.write("sail.json", PINNED);
    scratch.write("edited.json", value.to_string());
    let run = scratch.run("convert edited.json image --to topmodel");
    (scratch, run)
}

#[test]
fn an_edit_changes_only_its_field() {
    let (scratch, run) = edited(|value| value["points"][5]["point"]["position"]["y"] = json!(0.25));
    run.ok();
    assert_eq!(scratch.run("diff sail.json image").stdout, "point 0, position.y: 0 -> 0.25\n");
}

#[test]
fn pointers_and_bezier_offsets_follow_their_records() {
    let (scratch, run) = edited(|value| {
        value["base"] = json!(0x8000);
        for list in ["points", "primitives"] {
            value[list].as_array_mut().unwrap().retain(|record| record.get("hole").is_none());
        }
    });
    run.ok();
    let (points, primi) = menagerie(0x8000, false).to_bytes();
    assert!(member(&scratch, "image", "points,8000-8000")[1856..] == points[1856..]);
    assert_eq!(member(&scratch, "image", "primi"), primi);
}

#[test]
fn a_wrong_edit_is_refused_with_its_path() {
    for (pointer, wrong, message) in [
        (
            "/points/5/point/position/x",
            json!(16384),
            "$.points[5].point.position.x: expected a number from -16384",
        ),
        ("/points/5/point/control/kind", json!("beam"), "$.points[5].point: its control word"),
        ("/points/6/id", json!(0), "$.points[6].id: an earlier record"),
        ("/points/5", json!({"piont": 1}), "$.points[5].piont: expected one of"),
        ("/primitives/1/points/2", json!(99), "$.primitives[1].points[2]: no record"),
        ("/primitives/1/uvs", json!([]), "$.primitives[1].uvs: expected 4 items"),
        ("/primitives/3/points", json!([1]), "$.primitives[3]: expected 16 points"),
        ("/primitives/3/id", json!(77), ".net_point.origin.surface: no record"),
        (
            "/primitives/0/hole",
            json!(4_000_000_000_u32),
            "$.primitives[0]: this needs more than the limit",
        ),
        ("/colours/0/name", json!("a,b"), "$.colours[0].name"),
    ] {
        edited(|value| *value.pointer_mut(pointer).unwrap() = wrong).1.fails(message);
    }
}

#[test]
fn explain_places_each_colour_in_a_list_of_mixed_encodings() {
    let scratch = menagerie(BASE, true).saved();
    let list =
        b"NColours 3\n200: Caf\xc3\xa9, 1, 2, 3\n201: \xe9\xe9\xe9, 1, 2, 3\n202: b, 1, 2, 3\n";
    scratch.write("image/colours", list);
    let run = scratch.run("explain image").ok();
    let last = run.stdout.lines().find(|line| line.contains("colour 202:")).unwrap();
    assert!(last.starts_with("0x000031  3230323a"), "{last}");
}
