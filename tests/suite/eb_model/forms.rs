//! Every header and trailer form, with and without padding.

use sceneferry::formats::eb_model::{Document, LineForm, TrailerForm, View};
use sceneferry::scene::Vec3;

use super::fixture::*;

fn headers() -> Vec<(Vec<u8>, (bool, LineForm))> {
    let lines = [
        (0, "", LineForm::Bare),
        (0, "\r\n", LineForm::Ended),
        (2, "\r\n", LineForm::EndedCounted),
        (2, "", LineForm::BareCounted),
    ];
    let after = |magic: &'static str| {
        lines
            .map(|(excess, end, form)| (header_with(magic, excess, end), (!magic.is_empty(), form)))
    };
    [after(""), after("\r\n")].concat()
}

pub fn trailers() -> [(Vec<u8>, TrailerForm); 6] {
    let doubles = CAMERA.map(|number| f64::from(number).to_be_bytes()).concat();
    let gfa: [u64; 7] =
        [0xc0 << 56 | 0x400, 0x80 << 56 | 0x401, 0xa0 << 56 | 0xfbfd, 0, 0x80 << 56 | 0x3ff, 0, 0];
    let singles = floats(&CAMERA);
    [
        (trailer_with(&singles, 0, 0, 0), TrailerForm::Listed),
        (trailer_with(&singles, 8, 0, 0), TrailerForm::BlobWords),
        (trailer_with(&singles, 0, 0, 28), TrailerForm::Padded),
        (trailer_with(&doubles, 0, 0, 0), TrailerForm::DoubleCamera),
        (trailer_with(&gfa.map(u64::to_be_bytes).concat(), 0, 0, 0), TrailerForm::GfaCamera),
        (trailer_with(&singles, 8, 2, 0), TrailerForm::WideLights),
    ]
}

#[track_caller]
fn assert_read(bytes: &[u8], objects: usize) -> View<'_> {
    let view = View::parse(bytes).unwrap();
    let stage = view.stage().unwrap();
    assert_eq!((view.texts(), view.objects().len()), (TEXTS, objects));
    assert_eq!(stage.camera().position.get(), Vec3::new(3.0, 4.0, -20.0));
    assert_eq!(stage.lights().last().unwrap().name.text(), "Lampe 9");
    assert_eq!(stage.atmosphere().background.hue, 170);
    assert!(Document::from(view).to_bytes() == bytes);
    view
}

#[test]
fn every_pair_of_forms_is_told_apart_and_rebuilt() {
    for (header, header_form) in headers() {
        for ((trailer, trailer_form), count) in trailers().into_iter().zip([0, 1, 2].repeat(2)) {
            let bytes = [header.clone(), object(3, "Roue").0.repeat(count), trailer].concat();
            let view = assert_read(&bytes, count);
            let found = view.header_form();
            assert_eq!((found.line_end_after_magic, found.lines), header_form);
            assert_eq!(view.stage().unwrap().form(), trailer_form);
        }
    }
}

/// Among so many counts, some padding is just the size of an object or of another trailer.
#[test]
fn padding_to_a_block_is_never_taken_for_objects() {
    for (trailer, _) in trailers() {
        for count in 0..64 {
            for (block, fill) in [(128, 0x1a), (512, 0), (1024, 0), (1024, 0x1a)] {
                let mut bytes = [header(), object(3, "").0.repeat(count), trailer.clone()].concat();
                bytes.resize(bytes.len().next_multiple_of(block), fill);
                assert_read(&bytes, count);
            }
        }
    }
}

#[test]
fn forms_are_told_apart_when_no_light_has_a_name() {
    for (mut trailer, form) in trailers() {
        while let Some(at) = trailer.windows(5).position(|bytes| bytes == b"Lampe") {
            trailer[at..at + 7].fill(0);
        }
        let bytes = [header(), trailer].concat();
        assert_eq!(View::parse(&bytes).unwrap().stage().unwrap().form(), form);
    }
}

#[test]
fn every_form_survives_json_and_is_named_by_explain() {
    let scratch = scene_of(&[], &[mesh_record()]);
    for ((trailer, form), (header, _)) in trailers().into_iter().zip(headers()) {
        scratch.write("S.EBS", [header, object(15, "Roue").0, trailer].concat());
        assert_lossless(&scratch);
        let explained = scratch.run("explain S.EBS").ok().says("header form: ");
        explained.says(&format!("trailer form: {form}, because"));
    }
}

#[test]
fn a_trailer_of_no_known_form_is_kept_and_the_objects_are_read() {
    let scratch = scene_of(&[], &[mesh_record()]);
    let noise = Block((0..808).map(|n| (n * 89 + 200) as u8).collect());
    scratch.write("S.EBS", ebs_with(&[object(15, "Roue")], &noise));
    assert_lossless(&scratch);
    scratch.run("verify S.EBS").ok().warns("no known form");
    scratch.run("explain S.EBS").ok().says("trailer form: unknown").says("not wide lights");
    assert_eq!(scratch.run("info S.EBS --json").json()["bounds"]["max"][1], 2.0);
}

#[test]
fn odd_spellings_and_padded_files_are_kept() {
    let scratch = scene_of(&[], &[]);
    let ebs = ebs_with(&[object(15, "Roue")], &trailer());
    let mut ebs = [b"EBPo +05 \n", &ebs[7..]].concat();
    let mut ebo = [b"017\r\x0c100\r\n", &mesh_record()[4..], b"0\r\n"].concat();
    ebs.resize(1536, 0);
    ebo.resize(128, 0x1a);
    scratch.write("S.EBS", ebs);
    scratch.write("S.EBO", ebo);
    assert_lossless(&scratch);
    scratch.run("verify S.EBS").ok().warns("1 EBO record: of another size");
}
