//! Bad files: what is refused, and what is read with a warning.

use sceneferry::WarningKind::{Blemish, Metadata};

use super::{TRIANGLE, YARD, read, yard};
use crate::support::{Run, Scratch, problems, read_scene};

fn verify(text: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("a.bdd", text);
    scratch.run("verify a.bdd")
}

#[test]
fn faults_in_the_shape_are_errors_that_say_where() {
    let good = format!("<OBJET> 1 fin\n{TRIANGLE}");
    for (old, new, message) in [
        ("1 2 3", "1 2 4", "line 3, column 9: object 1 'fin', face 1: there is no vertex 4"),
        ("1 2 3", "0 1 2", "there is no vertex 0"),
        ("1 3 1", "1 4000000000 1", "face 1: expected a whole number, found nothing"),
        ("0 2 0", "0 2,5 0", "vertex 3: the number \"2,5\" has a decimal comma"),
        ("0 2 0", "0 nan 0", "expected a finite number"),
        ("2 1 0 0", "2 1 0", "line 6, column 6"),
        ("<SOMMET> 3", "<SOMMET> 4000000000", "expected 4000000000 rows, found 3"),
        ("<FACE> 1", "<FACE> -1", "<FACE>: expected a count"),
        ("<FACE>", "<SOMMET> 0\n<FACE>", "has this section already"),
        ("<FACE>", "<DATA> x\n<FACE>", "expected <FIN_DONNEES> or <END_DATA>"),
        ("<FACE>", "<POSITION> 1\n1 <SCALE> 2\n<FACE>", "placement 1, <SCALE>: expected a number"),
        ("0 2 0\n", "0 2 0\n<NORMALE> 2\n1 0 0 1", "cut short"),
    ] {
        verify(&good.replace(old, new)).fails(message);
    }
    verify("plain words").fails("expected an SDM keyword");
}

#[test]
fn a_file_that_ends_inside_an_object_is_an_error() {
    let whole = format!("<OBJET> 1 fin\n{TRIANGLE}");
    for rest in [
        "<OBJ",
        "<OBJET> 2 ke",
        "<OBJET> 2 keel\n\n",
        "<OBJET> 2 keel\n<FAC",
        "<OBJET> 2 keel\n<SOMMET> 1\n1 0 0 0\n",
        "<OBJET> 2 keel\n<POSITION> 1\n1 <ECHELLE> 2 2 2\n",
        "<NORMALE> 1\n1 0 0 ",
        "<ASPECT_FACE> 1\n1 <GROUPE>",
    ] {
        verify(&format!("{whole}{rest}")).fails("cut short");
    }
    verify(&format!("{whole}<OBJET> 2 empty\n<FACE> 0\n")).ok();
    verify(&format!("<OBJET> 2 empty\n{whole}")).ok();
}

#[test]
fn faults_in_the_shading_are_warnings() {
    for (section, message) in [
        ("<NORMALE> 1\n1 -1.#IND00 0 0", "line 8, column 3: face normal 1: expected a number"),
        ("<LUMINANCE> 1\n1 3 1 2 3", "there is no vertex normal 1"),
        ("<LUMINANCE> 1\n1 1 1\n<VECTEUR> 1\n1 0 0 1", "expected 3 normals, found 1"),
        ("<LUMINANCE> 1\n<VECTEUR> 0", "expected 1 row, found 0"),
        ("<ASPECT_FACE> 1\n2 <GROUPE> 1", "there is no face 2"),
        ("<ASPECT_FACE> 1\n1 <MATRICETEX> 3", "there is no matrix 3"),
        ("<ARTICULATION> 1\n1 8 0", "contains object 8, which is missing"),
    ] {
        let (scene, warnings) = read(&format!("{TRIANGLE}{section}"));
        assert_eq!(scene, read(TRIANGLE).0);
        assert!(problems(&warnings, Blemish).contains(message), "{warnings:?}");
    }
    let (scene, warnings) = read(&format!("{TRIANGLE}<NOVEL> 1\n1 <FACE> 2"));
    assert_eq!(scene, read(TRIANGLE).0);
    assert!(problems(&warnings, Metadata).contains("1 <NOVEL>"), "{warnings:?}");
}

#[test]
fn a_fault_in_a_companion_names_that_file() {
    let scratch = yard();
    scratch.write("yard.mat", YARD[1].1.replace("12.5", "high"));
    scratch
        .run("verify yard.bdd")
        .fails("yard.mat: line 9, column 19: material 10, <TAUX_REFLEXION>");
}

#[test]
fn a_broken_companion_does_not_cost_the_model() {
    let cut_short = &YARD[1].1.as_bytes()[..110];
    let bad_vertex = YARD[4].1.replace("0 0 5", "0 0 five");
    for (file, bytes, meshes, words) in [
        ("yard.mat", YARD[1].1.replace("12.5", "high").as_bytes(), 3, "the default was used"),
        ("yard.mat", cut_short, 3, "expected 3 rows, found 1"),
        ("yard.mat", b"<MATERIAU> many", 3, "this material file was left out"),
        ("yard.mtf", b"\xff\xfe\x00\xd8a\0", 3, "this pattern file was left out"),
        ("brick.tga", b"no picture", 3, "BRICK.TGA' left out"),
        ("post.bdd", bad_vertex.as_bytes(), 2, "this database was left out"),
        ("post.bdd", b"<OBJET> 1\n<DONNEES> never closed", 2, "this database was left out"),
    ] {
        let scratch = yard();
        scratch.write(file, bytes);
        scratch.run("convert yard.bdd yard.glb").ok().warns(words);
        assert_eq!(read_scene(scratch.path("yard.bdd")).meshes.len(), meshes, "{words}");
        scratch.run("convert yard.bdd out/yard.bdd").ok();
        assert_eq!(scratch.text("out/yard.bdd"), YARD[0].1);
    }
    let scratch = yard();
    scratch.write("yard.mat", YARD[1].1.replace("12.5", "high"));
    let scene = read_scene(scratch.path("yard.bdd"));
    let paint = scene.materials.iter().find(|material| material.name == "red paint").unwrap();
    assert_eq!((paint.colour.x, paint.colour.y, paint.opacity), (1.0, 0.0, 0.6));
}

#[test]
fn cycles_are_errors() {
    verify("<OBJET> 1 a\n<SUB_OBJECT> 1\n1 2 0\n<OBJET> 2 b\n<LOD> 1\n1 1 0 9\n")
        .fails("line 1, column 1: object 1 'a': it contains itself, which makes a cycle");
    verify("<NOM_MATER> a.bdd\n").fails("cycle");
    let scratch = yard();
    scratch.write("yard.cbo", YARD[3].1.replace("post.bdd", "./yard.bdd"));
    for line in ["verify yard.cbo", "info yard.bdd", "convert yard.bdd copy.bdd"] {
        scratch.run(line).fails("cycle");
    }
}

#[test]
fn nesting_and_multiplying_are_bounded() {
    let chain = |length: usize, copies: usize| -> Vec<String> {
        let link = |n| {
            format!(
                "<OBJET> {n}\n<SUB_OBJECT> {copies}\n{}",
                format!("1 {} 0\n", n + 1).repeat(copies)
            )
        };
        (0..length).map(link).chain([format!("<OBJET> {length}\n{TRIANGLE}")]).collect()
    };
    verify(&chain(250, 1).concat()).ok();
    let mut deep = chain(20_000, 1);
    verify(&deep.concat()).fails("levels of nesting");
    deep.reverse();
    verify(&deep.concat()).fails("levels of nesting");
    verify(&chain(100, 2).concat()).fails("limit of 500000 nodes");
}
