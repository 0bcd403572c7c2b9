//! Damaged files, and files that ask for too much.

use sceneferry::WarningKind::Blemish;
use sceneferry::{ErrorKind, Options, Warnings};

use super::{EVERYTHING, input, read, scene_of};
use crate::support::{Scratch, problems};

#[test]
fn a_fault_is_named_with_its_place() {
    let scratch = Scratch::new();
    for (sound, damaged, message) in [
        (
            "(0) (3) (1)",
            "(0) (5) (1)",
            "line 39, column 23: object 'lamp', mesh 'shade', faces, face 1: expected a point number below 5, found \"5\"",
        ),
        ("(1 1) (2 2)", "(1 1) (2 3)", "expected a texcoord number below 3"),
        ("3 1 1 -1", "4000000000 1 1 -1", "expected 4000000000 corners, found \")\""),
        (
            "factor { 0.50000 }",
            "factor { 0,5 }",
            "diffuse, factor: the number \"0,5\" has a decimal comma",
        ),
        ("(0 3 0) }", "(0 1.#QNAN 0) }", "expected a number, found \"1.#QNAN\""),
        ("(0 3 0) }", "(0 1e99 0) }", "expected a finite number"),
        ("(1 0.750)", "(2 0.750)", "weights: expected a bone number below 2"),
        ("\"upper\" \"Z\"", "\"upper\" \"W\"", "expected the axis X, Y or Z"),
        ("(0 0 9) } } }", "(0 0 9) } }", "chunk \"scene\" is never closed"),
        ("(0 0 9) } } }", "(0 0 9) } } } }", "closes no chunk"),
        ("(0 0 9) } } }", "(0 0 9) } } } /* ", "comment is never closed"),
        ("\"parts\" loc", "\"parts loc", "string is never closed"),
        ("znear {", "znear\u{a0}{", r"expected a chunk's name before '{', found '\u{a0}'"),
        ("scene { \"yard\"", "7 scene { \"yard\"", "expected a chunk"),
    ] {
        assert!(EVERYTHING.contains(sound), "{sound}");
        scratch.write("a.an8", EVERYTHING.replace(sound, damaged));
        scratch.run("verify a.an8").fails(message);
    }
    scratch.write("a.an8", "");
    scratch.run("convert a.an8 b.an8 --from an8").fails("expected a header");
}

#[test]
fn a_name_that_is_not_defined_is_a_warning() {
    let scratch = Scratch::new();
    scratch.write("a.an8", EVERYTHING.replace("object { \"lamp\"\n", "object { \"torch\"\n"));
    scratch.run("verify a.an8").ok().warns("object 'lamp' is used but not defined");
    scratch.run("info a.an8").ok().warns("object 'lamp' is used but not defined");
}

fn nested(open: &str, depth: usize) -> String {
    open.repeat(depth) + &"}".repeat(depth)
}

#[test]
fn work_past_a_limit_is_refused() {
    let object = |body: &str| format!(r#"object {{ "o" {body} }}"#);
    let figure = |body: &str| format!(r#"figure {{ "f" bone {{ "b" {body} }} }}"#);
    let scene = |element: &str, count| format!(r#"scene {{ "s" {} }}"#, element.repeat(count));
    let triangle = "points { (0 0 0) (0 1 0) (1 0 0) } faces { 3 0 0 -1 ((0)(1)(2)) }";
    let long = r#"track { floatkey { 0 0 "S" } floatkey { 2000000000 1 "S" } }"#;
    let crowd = "(0 0 0)".repeat(20_000);
    for (text, limit) in [
        (object(&nested("group {", 100_000)), "levels of nesting"),
        (object("sphere { longlat { 4294967295 4294967295 } }"), "generated faces"),
        (object("sphere { geodesic { 100000 } }"), "generated faces"),
        (object("cylinder { longlat { 0 2000000000 } }"), "generated faces"),
        (object(&"cube { divisions { 100 100 100 } }".repeat(100)), "generated faces"),
        (
            object(&format!("subdivision {{ working {{ 4000000000 }} {triangle} }}")),
            "generated faces",
        ),
        (
            object(&"group { }".repeat(100))
                + &figure(&r#"namedobject { "o" }"#.repeat(100))
                + &scene(r#"figureelement { "e" "f" }"#, 100),
            "nodes",
        ),
        (
            object("sphere { geodesic { 400 } }") + &scene(r#"objectelement { "e" "o" }"#, 100),
            "instanced",
        ),
        (
            object(&format!(
                "mesh {{ points {{ {crowd} }} {} }}",
                r#"morphoffsets { "m" }"#.repeat(9000)
            )),
            "bytes",
        ),
        (
            object(&format!(r#"group {{ name {{ "{}" }} }}"#, "n".repeat(200_000)))
                + &scene(r#"objectelement { "e" "o" }"#, 20_000),
            "names of instances",
        ),
        (
            figure(&format!(r#"bone {{ "{}" }}"#, "n".repeat(200_000)))
                + &r#"sequence { "q" figure { "f" } }"#.repeat(20_000),
            "names of instances",
        ),
        (
            figure("")
                + &format!(
                    r#"sequence {{ "q" figure {{ "f" }} jointangle {{ "b" "X" {long} }} }}"#
                ),
            "keys",
        ),
    ] {
        let error = input(&text).scene(&Options::default(), &mut Warnings::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Refused);
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack() {
    for (owner, part) in
        [("object", "group {"), ("object", "modifier {"), ("figure", "bone {"), ("scene", "null {")]
    {
        let scene = read(&format!(r#"{owner} {{ "deep" {} }}"#, nested(part, 255)));
        assert_eq!(scene.nodes.len(), 256);
    }
}

#[test]
fn elements_that_aim_at_each_other_do_not_hang() {
    let aimed = |own, other, x| {
        format!(
            r#"null {{ "{own}" loc {{ ({x} 0 0) }} facestarget {{ }} boundtarget {{ "{other}" }} }}"#
        )
    };
    let scene = read(&format!(r#"scene {{ "s" {} {} }}"#, aimed("a", "b", 1), aimed("b", "a", -1)));
    assert!(scene.nodes[1].transform.z_axis.x < -0.99 && scene.nodes[2].transform.z_axis.x > 0.99);
}

#[test]
fn a_number_that_is_not_finite_is_read_past_unless_it_shapes_geometry() {
    let sound = read(EVERYTHING);
    for (old, new) in [
        ("texcoords { (0 0)", "texcoords { (1.#QNAN -1.#IND00)"),
        ("normals { (0 0 1) }", "normals { (-nan(ind) 1.#INF nan) }"),
        ("shadowbias { 0.00100 }", "shadowbias { 1.#QNAN0 }"),
        ("origin { (1 1 1) }", "origin { (1 1.#QNAN 1) }"),
        ("floatkey { 5 1 0 0", "floatkey { 5 1 1.#QNAN -1.#J"),
        ("rgb { 0 0 51 } factor { 1 }", "rgb { 0 0 51 } factor { 1e99 }"),
    ] {
        assert!(EVERYTHING.contains(old), "{old}");
        let text = EVERYTHING.replace(old, new);
        let (scene, warnings) = scene_of(&input(&text), None);
        assert_eq!(scene, sound, "{new}");
        assert!(problems(&warnings, Blemish).contains("not finite"), "{warnings:?}");
        let scratch = Scratch::new();
        scratch.write("a.an8", &text);
        scratch.run("verify a.an8").ok().says("byte for byte").warns("not finite");
    }
    let both =
        EVERYTHING.replace("{ 0.00100 }", "{ 1.#QNAN }").replace("(0 0 50)", "(0 0 1.#QNAN)");
    let error = input(&both).scene(&Options::default(), &mut Warnings::new()).unwrap_err();
    assert!(
        error.to_string().contains("line 93, column 29: scene 'room', camera 'eye', loc"),
        "{error}"
    );
}

#[test]
fn chunks_and_words_are_read_in_any_letter_case() {
    let sound = read(EVERYTHING);
    for name in ["faces", "points", "object", "mesh", "header", "diffuse", "floatkey", "camera"] {
        let text =
            EVERYTHING.replace(&format!("{name} {{"), &format!("{} {{", name.to_uppercase()));
        let scratch = Scratch::new();
        assert_eq!(crate::support::read_scene(scratch.write("a.txt", &text)), sound, "{name}");
        scratch.run("verify a.txt").ok().says("byte for byte").warns("as if in lower case");
    }
    assert_eq!(read(&EVERYTHING.replace("darken", "Darken").replace("\"Z\"", "\"z\"")), sound);
}

#[test]
fn a_misspelled_chunk_is_named() {
    let text = r#"object { "o" mesh { points { (0 0 0) } facse { 1 0 0 -1 ((0)) } } }"#;
    let warnings = scene_of(&input(text), None).1;
    assert!(
        problems(&warnings, Blemish).contains(r#"(first "facse" at line 1, column 40)"#),
        "{warnings:?}"
    );
}
