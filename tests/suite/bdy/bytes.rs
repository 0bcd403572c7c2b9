//! Views, the document, JSON, `explain` and `diff`.

use proptest::prelude::*;
use sceneferry::formats::ByteOrder::{Big, Little};
use sceneferry::formats::bdy::{AnyView, Document, View, ViewMut};
use sceneferry::{Format, Input, Options, Warnings};
use serde_json::{Value, json};
use zerocopy::{BigEndian, LittleEndian};

use super::sail;
use crate::support::{Scratch, corpus, seeded};

const SAIL: &str = include_str!("sail.json");

fn convert(bytes: &[u8], to: Format) -> Vec<u8> {
    let input = Input::from_memory("a", [("a", bytes)], None).unwrap();
    let output = input.convert(to, "b", &Options::default(), &mut Warnings::new()).unwrap();
    output.files().next().unwrap().1.to_vec()
}

#[test]
fn the_json_form_is_pinned() {
    assert_eq!(convert(SAIL.as_bytes(), Format::Bdy), sail(Big));
    assert_eq!(
        convert(SAIL.replace("\"big\"", "\"little\"").as_bytes(), Format::Bdy),
        sail(Little)
    );
    let exported: Value = serde_json::from_slice(&convert(&sail(Big), Format::Json)).unwrap();
    assert_eq!(exported, serde_json::from_str::<Value>(SAIL).unwrap());
}

#[test]
fn a_wrong_edit_gives_its_path() {
    let scratch = Scratch::new();
    for (pointer, value, path) in [
        ("/polygons/0/sides", json!(9), "$.polygons[0].sides"),
        ("/polygons/0/points/2", json!(3), "$.polygons[0].points[2]"),
        ("/materials/0/flags/1", json!("shiny"), "$.materials[0].flags[1]"),
        ("/points/1", json!({"w": 1}), "$.points[1].w"),
        ("/byte_order", json!("middle"), "$.byte_order"),
    ] {
        let mut form: Value = serde_json::from_str(SAIL).unwrap();
        *form.pointer_mut(pointer).unwrap() = value;
        scratch.write("a.json", form.to_string());
        scratch.run("convert a.json a.bdy").fails(path);
    }
}

#[test]
fn the_byte_order_is_kept_unless_one_is_asked_for() {
    let scratch = Scratch::new();
    scratch.write("little.bdy", sail(Little));
    scratch.run("convert little.bdy same.bdy").ok();
    scratch.run("convert little.bdy big.bdy --byte-order big").ok();
    scratch.run("convert big.bdy back.bdy --byte-order little").ok();
    let files = ["same.bdy", "big.bdy", "back.bdy"].map(|name| scratch.read(name));
    assert_eq!(files, [Little, Big, Little].map(sail));
    let run =
        scratch.run("diff big.bdy little.bdy").says("differ only in byte order: big -> little");
    assert_eq!(run.status, Some(1));
}

#[test]
fn a_mutable_view_changes_one_field_and_diff_names_it() {
    let (scratch, mut bytes) = (Scratch::new(), sail(Little));
    assert!(ViewMut::<BigEndian>::parse(&mut bytes).is_err());
    ViewMut::<LittleEndian>::parse(&mut bytes).unwrap().materials[0].foreground.red.set(2.5);
    scratch.write("a.bdy", sail(Little));
    scratch.write("b.bdy", bytes);
    let said = scratch.run("diff a.bdy b.bdy").stdout;
    assert_eq!(said, "material 0 'Toil\u{e9}e', foreground.red: 0.015625 -> 2.5\n");
}

#[test]
fn damage_is_explained_up_to_the_fault() {
    let scratch = Scratch::new();
    scratch.write("cut.bdy", &sail(Big)[..60]);
    scratch.run("explain cut.bdy").fails("offset 52 (0x34): point 2").says("point 1");
    for (at, byte, words) in [
        (10, 5, "version: expected 6, found 5"),
        (13, 2, "byte_order_mark"),
        (14, 0xff, "points: expected"),
        (66, 2, "offset 66 (0x42): polygon 0, sides"),
        (83, 3, "offset 82 (0x52): polygon 0, points[2]"),
    ] {
        let mut bytes = sail(Big);
        bytes[at] = byte;
        scratch.write("bad.bdy", bytes);
        scratch.run("verify bad.bdy").fails(words);
        scratch.run("explain bad.bdy").fails(&words[..5]).says("header");
    }
}

#[test]
fn padding_is_kept_without_a_word() {
    let scratch = Scratch::new();
    scratch.write("padded", [sail(Big), vec![0x1a; 162]].concat());
    assert_eq!(scratch.run("verify padded").ok().stderr, "");
    scratch.run("explain padded").ok().says("trailing bytes");
}

#[test]
fn walking_a_view_allocates_nothing() {
    let (bytes, mut sum) = (sail(Little), 0.0);
    let counted = allocation_counter::measure(|| {
        let Ok(AnyView::Little(View { points, polygons, .. })) = AnyView::parse(&bytes) else {
            return;
        };
        let corners = polygons.iter().flat_map(|polygon| polygon.corners());
        sum = corners.flat_map(|n| points[usize::from(n)].position()).sum();
    });
    assert_eq!((counted.count_total, sum), (0, 4.5));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_records_survive_both_orders_and_json(
        noise in proptest::collection::vec(any::<u8>(), 326..400),
        is_little: bool,
    ) {
        let (order, other) = if is_little { (Little, Big) } else { (Big, Little) };
        let sound = sail(order);
        let mut bytes = [&sound[..24], &noise].concat();
        bytes[66] = 3;
        bytes[78..84].copy_from_slice(&sound[78..84]);
        bytes[26..30].copy_from_slice(&[0x7f, 0xa0, 0xa0, 0x7f]);
        prop_assert_eq!(&convert(&convert(&bytes, Format::Json), Format::Bdy), &bytes);

        let mut document = Document::parse(&bytes).unwrap();
        document.byte_order = other;
        let mut turned = Document::parse(&document.to_bytes().unwrap()).unwrap();
        turned.byte_order = order;
        prop_assert_eq!(turned.to_bytes().unwrap(), bytes);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_rebuilds_in_both_orders() {
    let scratch = Scratch::new();
    let [big, little] =
        ["BE", "LE"].map(|o| std::fs::read(corpus(format!("neon-bdy/BOX_{o}.BDY"))).unwrap());
    for (bytes, order, turned) in [(&big, "little", &little), (&little, "big", &big)] {
        scratch.write("a.bdy", bytes);
        scratch.run("verify a.bdy").ok();
        assert_eq!(&convert(&convert(bytes, Format::Json), Format::Bdy), bytes);
        scratch.run(&format!("convert a.bdy b.bdy --force --byte-order {order}")).ok();
        assert_eq!(&scratch.read("b.bdy"), turned);
        let info = scratch.run("info --json a.bdy").json();
        assert_eq!([&info["points"], &info["faces"]], [8, 6]);
        let scene = crate::support::read_scene(scratch.path("a.bdy"));
        assert_eq!(scene.meshes[0].signed_volume(), 48.0);
    }
}
