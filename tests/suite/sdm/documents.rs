//! Rebuilding, translating and comparing.

use proptest::prelude::*;
use sceneferry::formats::Keywords;
use sceneferry::formats::sdm::{Document, Kind};

use super::{TRIANGLE, YARD, read, read_at, yard};
use crate::support::{Run, Scratch, seeded};

fn translated(text: &str, language: Keywords) -> String {
    let mut document = Document::parse(text).unwrap();
    document.translate(language);
    document.to_string()
}

#[test]
fn each_of_the_four_files_is_recognised_and_verifies_alone() {
    let kinds = YARD.map(|(_, text)| Document::parse(text).unwrap().kind());
    assert_eq!(kinds[..4], [Kind::Database, Kind::Materials, Kind::Patterns, Kind::Library]);
    let scratch = yard();
    for (name, text) in YARD {
        scratch.run(&format!("verify {name}")).ok();
        scratch.write("headless.obj", text.split_once('\n').unwrap().1);
        assert_eq!(scratch.run("info headless.obj --json").json()["format"], "sdm");
    }
}

#[test]
fn a_database_is_rebuilt_with_its_companions() {
    let scratch = yard();
    scratch.write("out/.keep", "");
    scratch.run("convert yard.bdd out/yard.bdd").ok();
    for name in YARD.map(|file| file.0).into_iter().chain(["brick.tga"]) {
        assert_eq!(scratch.read(format!("out/{name}")), scratch.read(name), "{name}");
    }
    scratch.run("convert yard.bdd beside.bdd").ok();
    assert_eq!(scratch.read("beside.bdd"), scratch.read("yard.bdd"));
}

#[test]
fn english_reads_as_french_does_and_translates_back() {
    let english = YARD.map(|(name, text)| (name, translated(text, Keywords::English)));
    let all: String = english.iter().map(|file| &*file.1).collect();
    let expected = "#Oktal File :|<BO_NAM>|<SUB_OBJECT>|<LOD>|<POLYGON>\t4|<VERT_NORMAL>|<ATTR_FLAG>|\
        <POLY_REF_ATTR>|<PLACEMENT_SCALE>|<SCALE>|<INSTANCE>|<END_DATA>|<ATTRIBUTE>|<MOTIF_NAM>|\
        <MODETEX_T>|<OBJECTS>|<OBJET> 99 is only text|@RAIN@ 2 <FACE> 9|<PRICE>\t12 francs";
    for part in expected.split('|') {
        assert!(all.contains(part), "{part}");
    }
    let files = english.each_ref().map(|(name, text)| (*name, &**text));
    assert_eq!(read_at(None, &files).0, read_at(None, &YARD).0);
    for ((_, english), (_, french)) in files.iter().zip(YARD) {
        assert_eq!(translated(english, Keywords::French), french);
    }
}

#[test]
fn translating_beside_the_input_leaves_its_companions_alone() {
    let scratch = yard();
    scratch.run("convert yard.bdd en.bdd --keywords english").ok();
    assert!(scratch.text("en.bdd").contains("<MATER_NAM>  en.mat\n"));
    assert!(scratch.text("en.cbo").contains("<OBJECT_NAM>\ten_post.bdd\n"));
    assert!(scratch.text("en_post.bdd").contains("<BO_NAM>  en.cbo\n"));
    assert_eq!(scratch.text("yard.mat"), YARD[1].1);
    let [old, new] = ["yard.bdd", "en.bdd"].map(|n| crate::support::read_scene(scratch.path(n)));
    assert_eq!(old, new);
}

#[test]
fn files_as_people_save_them_read_alike_and_rebuild() {
    let clean = format!("<OBJET> 1 d\u{e9}rive\n{TRIANGLE}");
    let utf16 = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [Vec<u8>; 5] = [
        clean.replace('\n', "\r").into(),
        format!("\u{feff}\r\n \r\n{}\x1a", clean.replace('\n', " \r\n")).into(),
        clean.trim_end().to_lowercase().chars().map(|c| c as u8).collect(),
        clean.replace("1 3 1 2 3", "1. 3 1 2\n\t3 # wrapped").into(),
        utf16,
    ];
    for bytes in forms {
        let scratch = Scratch::new();
        assert_eq!(crate::support::read_scene(scratch.write("a.bdd", &bytes)), read(&clean).0);
        scratch.run("convert a.bdd b.bdd").ok();
        assert_eq!(scratch.read("b.bdd"), bytes);
    }
}

#[test]
fn differences_are_told_by_section() {
    let (old, new) = (yard(), yard());
    let database = YARD[0].1.replace("5\t0\t0\t3", "5\t0\t0\t3.5").replace("4.000000e+000", "4");
    new.write("yard.bdd", database.replace("<GROUPE>\t6", "<GROUP>\t8").replace("RAIN", "SNOW"));
    new.write("yard.mat", YARD[1].1.replace("255\t0\t0", "250\t0\t0"));
    let run = Run::of(old.sceneferry().args(["diff", "yard.bdd"]).arg(new.path("yard.bdd")));
    assert_eq!(run.status, Some(1));
    let expected = [
        "object 7 'walled yard', vertex 5: 0 0 3 -> 0 0 3.5",
        "object 7 'walled yard', attributes of face 2, group: 6 -> 8",
        "object 7 'walled yard', comment: @1 @RAIN@ 2 <FACE> 9 -> @1 @SNOW@ 2 <FACE> 9",
        "material file, material 10 'red paint', colour: 255 0 0 -> 250 0 0",
    ];
    assert_eq!(run.stdout.lines().collect::<Vec<_>>(), expected);
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn any_text_comes_back_from_its_document(pieces in prop::collection::vec(piece(), 0..60)) {
        let text = format!("<OBJET>{}\n<END_DATA>", pieces.concat());
        prop_assert_eq!(Document::parse(&text).unwrap().to_string(), text);
    }
}

fn piece() -> impl Strategy<Value = &'static str> {
    let pieces = "<FACE>|<POLY_ATTR>|<TEXTURE>|<MATERIAU>|<NOM>|<OBJECT>|<DONNEES>|<MINE>|<|>|#|@|\
        1|2.|-0.5e+001|\u{e9}| |\t|\n|\r\n|\r|\0";
    prop::sample::select(pieces.split('|').collect::<Vec<_>>())
}
