//! Files that are cut short, or whose numbers make no sense.

use sceneferry::formats::eb_model::{EboView, View};

use super::fixture::*;

#[test]
fn a_cut_scene_is_refused_unless_it_has_the_size_of_a_whole_one() {
    let bytes = ebs_with(&[object(3, "Roue"), object(4, "Axe")], &trailer());
    for length in 0..bytes.len() {
        let body = length.saturating_sub(header().len());
        let could_be_whole = body >= 780 && [20, 28, 48].contains(&(body % 380));
        assert_eq!(View::parse(&bytes[..length]).is_ok(), could_be_whole, "{length}");
    }
}

#[test]
fn a_cut_ebo_is_refused() {
    let bytes = every_kind().read("S.EBO");
    assert!((0..bytes.len()).all(|length| EboView::parse(&bytes[..length]).is_err()));
}

#[test]
fn a_cut_scene_is_explained_up_to_its_fault() {
    let scratch = scene_of(&[object(3, "Roue")], &[]);
    scratch.write("S.EBS", &scratch.read("S.EBS")[..header().len() + 380 + 700]);
    let fault = format!("offset {}", header().len() + 380);
    scratch.run("explain S.EBS").fails(&fault).warns("700 remain").says("object 0 'Roue'");
}

#[test]
fn a_point_that_is_not_there_is_named_with_its_offset() {
    let scratch = scene_of(&[object(15, "Coin")], &[Block(mesh_record()).at(70, words(&[4])).0]);
    let fault = "S.EBO: offset 74 (0x4a): record 0, face 1, points[1]: expected 0 to 3, found 4";
    scratch.run("verify S.EBS").fails(fault);
    scratch.run("convert S.EBS s.pov").fails(fault);
    scratch.run("convert S.EBS s.json").ok();
}

#[test]
fn another_scenes_ebo_is_noticed() {
    let scratch = scene_of(&[object(16, "Coin")], &[mesh_record()]);
    scratch.run("verify S.EBS").fails("object 0 'Coin', number: expected 0 to 15, found 16");
}

#[test]
fn nan_survives_json_but_reaches_no_other_format() {
    let scratch =
        scene_of(&[object(15, "Coin").at(6, [0x7f, 0xc0, 0, 1]).at(50, "junk")], &[mesh_record()]);
    assert_lossless(&scratch);
    scratch.run("convert S.EBS s.pov").fails("object 0 'Coin', position: expected finite");
}
