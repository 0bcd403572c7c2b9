//! Files that are refused, and what the message says.

use std::io::{Read, Write};

use sceneferry::ErrorKind;

use super::{HEADER, SQUARE, try_read};
use crate::support::Scratch;

fn fault(nodes: &str) -> sceneferry::Error {
    try_read(format!("{HEADER}{nodes}")).unwrap_err()
}

#[test]
fn a_fault_has_its_place_and_cause() {
    for (nodes, words) in [
        ("Cube {\n width x }", "line 3, column 8: Cube, width: expected a number"),
        ("Separator { Cube {", "but the file ends"),
        ("Info { string \"open }", "line 2, column 15: Info, string: this string has no closing"),
        ("DEF Loop Separator { USE Loop }", "no complete node before this USE is called \"Loop\""),
        ("Coordinate3 { point [1 2 3, 4] }", "the rest of a vector of 3"),
        ("NormalBinding { value SOME }", "expected one of DEFAULT"),
        ("Sphere { radius 1e99 }", "finite"),
        ("Cube { Cube {} }", "expected a field of Cube"),
        ("}", "expected a node"),
        (&format!("{SQUARE}\nIndexedFaceSet {{ coordIndex [0, 1, 4] }}"), "line 3, column 1"),
        ("IndexedLineSet { coordIndex [0, 1] }", "point 0, but the current Coordinate3 has 0"),
    ] {
        let message = fault(nodes).to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_decimal_comma_is_named() {
    for nodes in [
        "Sphere { radius 1,5 }",
        "Translation { translation 0 0 -2,5 }",
        "Coordinate3 { point [0,5 1,5 2,5, 3,5 4,5 5,5] }",
        "Coordinate3 { point [0 0 0,5, 1 0 0,5, 1 1 0,5] }",
        "Material { transparency [0,5] }",
    ] {
        assert!(fault(nodes).to_string().contains("decimal comma"), "{nodes}");
    }
}

#[test]
fn other_languages_are_refused_by_name() {
    let scratch = Scratch::new();
    scratch.write("new.wrl", "#X3D V3.0 utf8\nShape { geometry Box {} }");
    scratch.run("info new.wrl").fails("X3D");
    scratch.write("prose.wrl", "dear { reader }");
    scratch.run("info prose.wrl").fails("#VRML V1.0 ascii");
}

#[test]
fn growth_is_refused_before_the_work() {
    let levels = |first: &str, count: usize, uses: usize| {
        let level = |n| format!("DEF N{} Group {{ {} }}", n + 1, format!("USE N{n} ").repeat(uses));
        format!("DEF N0 {first} {}", (0..count).map(level).collect::<String>())
    };
    let faces = format!("IndexedFaceSet {{ coordIndex [{}] }}", "0,1,2,-1,".repeat(10_000));
    let many =
        levels(&format!("Separator {{ {SQUARE} Scale {{ scaleFactor 2 2 2 }} {faces} }}"), 4, 10);
    for (nodes, limit) in [
        ("Separator {".repeat(100_000), "nesting"),
        (levels("Cube {}", 300, 1), "nesting"),
        (levels("Cube {}", 100, 2), "nodes"),
        (levels("Scale {}", 100, 2), "nodes"),
        (many, "instanced"),
        (format!("{SQUARE} DEF F {faces} {}", "Material {} USE F ".repeat(500)), "generated faces"),
    ] {
        let error = fault(&nodes);
        assert_eq!(error.kind(), ErrorKind::Refused);
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn every_member_of_a_gzip_file_is_read() {
    let mut file = Vec::new();
    for part in [HEADER, "Separator { Cube { } ", "Cube { } }"] {
        let mut gzip = flate2::write::GzEncoder::new(&mut file, flate2::Compression::fast());
        gzip.write_all(part.as_bytes()).unwrap();
        gzip.finish().unwrap();
    }
    file.extend([0; 7]);
    let input = sceneferry::Input::from_memory("a.wrl", [("a.wrl", file)], None).unwrap();
    let summary = input.summary(&Default::default(), &mut sceneferry::Warnings::new()).unwrap();
    assert_eq!(summary.faces, 12);
}

#[test]
fn gzip_is_held_to_its_limit_and_its_checksum() {
    let packed = |spaces: u64| {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(HEADER.as_bytes()).unwrap();
        std::io::copy(&mut std::io::repeat(b' ').take(spaces), &mut gzip).unwrap();
        gzip.finish().unwrap()
    };
    assert!(try_read(packed(385 << 20)).unwrap_err().to_string().contains("decoded bytes"));
    let mut cut = packed(100_000);
    cut.truncate(cut.len() - 10);
    assert!(try_read(cut).unwrap_err().to_string().contains("gzip stream is damaged"));
}
