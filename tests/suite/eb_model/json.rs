//! The JSON form.

use serde_json::{Value, json};

use super::fixture::*;
use crate::support::*;

/// Users keep their JSON, so this file must always give these bytes.
#[test]
fn the_form_is_pinned() {
    let scratch = Scratch::new();
    scratch.write("pinned.json", include_str!("pinned.json"));
    scratch.run("convert pinned.json S.EBS").ok();
    let records = [mesh_record(), quadric_record(), csg_record(&[0], 1)];
    assert!(scratch.read("S.EBS") == ebs_with(&[object(15, "Coin").of_hue(85)], &trailer()));
    assert!(scratch.read("S.EBO") == ebo(&records));
}

fn edited(scratch: &Scratch, pointer: &str, value: Value) -> Run {
    scratch.run("convert S.EBS s.json --force").ok();
    let mut document: Value = serde_json::from_slice(&scratch.read("s.json")).unwrap();
    *document.pointer_mut(pointer).unwrap() = value;
    scratch.write("s.json", document.to_string());
    scratch.run("convert s.json T.EBS --force")
}

#[test]
fn an_edit_changes_only_its_field() {
    let scratch = every_kind();
    edited(&scratch, "/objects/1/position/y", json!(2.5)).ok();
    let expected = Block(scratch.read("S.EBS")).at(header().len() + 380 + 6, floats(&[2.5]));
    assert!(scratch.read("T.EBS") == expected.0 && scratch.read("T.EBO") == scratch.read("S.EBO"));
}

#[test]
fn counts_and_sizes_follow_an_edit() {
    let scratch = every_kind();
    edited(&scratch, "/ebo/records/0/faces", json!([[0, 1, 2]])).ok();
    assert!(scratch.read("T.EBO").starts_with(b"20\r\n62\r\n"));
    edited(&scratch, "/ebo/records/4/faces", json!([])).ok();
    scratch.run("verify T.EBS").ok();
    edited(&scratch, "/header/comments/0", json!("Été")).ok();
    assert!(scratch.read("T.EBS").starts_with(b"EBPo3\r\n\x90t\x828\r\n"));
}

#[test]
fn a_wrong_edit_gives_its_path() {
    let scratch = every_kind();
    for (pointer, value, path) in [
        ("/objects/2/flags", json!(["shiny"]), "$.objects[2].flags[0]"),
        ("/trailer/form", json!("wide"), "$.trailer.form"),
        ("/trailer/lights/3/radius", json!(40_000), "$.trailer.lights[3].radius"),
        ("/ebo/records/0/faces/1", json!([0, 1, 2, 3, 0]), "$.ebo.records[0].faces[1]"),
        ("/ebo/records/1/points", json!([]), "$.ebo.records[1]"),
        ("/ebo/records/2/kind", json!("mesh"), "$.ebo.records[2].coefficients"),
    ] {
        edited(&scratch, pointer, value).fails(path);
    }
}
