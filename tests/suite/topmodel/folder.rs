//! The image folder: its names, its base, relocation and compaction.

use std::fs;

use sceneferry::scene::Vec3;
use serde_json::json;

use super::areas::*;
use crate::support::*;

fn without_suffixes(areas: &Areas) -> Scratch {
    let (scratch, (points, primi)) = (Scratch::new(), areas.to_bytes());
    scratch.write("image/Points", points);
    scratch.write("image/PRIMI,ffd", primi);
    scratch
}

#[test]
fn info_counts_neither_reserved_points_holes_lights_nor_groups() {
    let info = menagerie(BASE, true).saved().run("info image --json").json();
    assert_eq!(
        [&info["format"], &info["points"], &info["faces"]],
        [&json!("topmodel"), &json!(29), &json!(2)]
    );
    assert_eq!(
        (info["bounds"]["min"][0].as_f64(), info["bounds"]["max"][1].as_f64()),
        (Some(-5.5), Some(2.0))
    );
    let plain = triangle().saved().run("info image --json").json();
    assert_eq!(plain["bounds"], json!({"min": [1.0, 3.0, -2.0], "max": [5.0, 6.0, -2.0]}));
}

#[test]
fn all_four_files_are_rebuilt_with_their_names() {
    let scratch = menagerie(BASE, true).saved();
    scratch.write("image/colours", b"NColours 1\r\n200 : Caf\xe9,1,2,3\r\n\x1a");
    scratch
        .write("image/tables,20000-8000", (0..40_960).map(|n| (n % 251) as u8).collect::<Vec<_>>());
    assert_eq!(scratch.run("verify image").ok().says("byte for byte").stderr, "");
    scratch.run("convert image copy --to topmodel").ok();
    assert_same_files(&scratch, "image", "copy");
    scratch.run("convert image image.json").ok();
    scratch.run("convert image.json back --to topmodel").ok();
    assert_same_files(&scratch, "image", "back");
}

#[test]
fn another_scenes_colours_and_tables_do_not_outlive_it() {
    let scratch = triangle().saved();
    scratch.save("old", &sample_scene());
    scratch.write("old/tables,20000-20000", [0; 40_960]);
    scratch.run("convert image old --to topmodel --force").ok();
    assert_same_files(&scratch, "image", "old");
}

#[test]
fn colours_come_from_the_list_and_then_from_the_tables() {
    let mut areas = triangle();
    let first = BASE + 58 * 32;
    for colour in [200, 7, 8] {
        let at = areas.primitive(0, &[first, first + 32, first + 64]) as usize / 4;
        areas.primi[at + 1] = colour << 22;
    }
    let (scratch, mut tables) = (areas.saved(), vec![0; 40_960]);
    tables[7 * 16..8 * 16].copy_from_slice(b"Sky\0\0\0\0\0\0\0\0\0\0\0\0\xff");
    tables[200 * 16..201 * 16].copy_from_slice(b"Old\0\0\0\0\0\0\0\0\0\0\0\xff\0");
    scratch.write("image/tables,20000-20000", tables);
    scratch.write("image/colours", "NColours 1\n200: Brick, 255, 0, 0\n");
    let materials = read_scene(scratch.path("image")).materials;
    let found: Vec<_> =
        materials.iter().map(|material| (&*material.name, material.colour)).collect();
    assert_eq!(
        found,
        [
            ("Black", Vec3::ZERO),
            ("Brick", Vec3::X),
            ("Sky", Vec3::Z),
            ("Colour 8", Vec3::splat(0.8))
        ]
    );
    scratch.run("convert image out.glb").ok().warns("1 colour: not defined").warns("a guess");
}

#[test]
fn areas_padded_to_a_sector_read_like_clean_ones() {
    for filler in [0, 0x1a] {
        let areas = menagerie(BASE, true);
        let (scratch, (points, primi)) = (areas.saved(), areas.to_bytes());
        for (name, mut bytes) in [(areas.points_name(), points), (PRIMI.to_owned(), primi)] {
            bytes.resize(bytes.len().next_multiple_of(1024), filler);
            scratch.write(format!("padded/{name}"), bytes);
        }
        assert_eq!(scratch.run("verify padded").ok().stderr, "");
        assert_eq!(read_scene(scratch.path("padded")), read_scene(scratch.path("image")));
        scratch.run("convert padded copy --to topmodel").ok();
        assert_same_files(&scratch, "padded", "copy");
    }
}

#[test]
fn base_relocates_every_pointer() {
    let scratch = menagerie(BASE, true).saved();
    scratch.run("convert image moved --to topmodel --base &3A00004").ok();
    menagerie(0x3a0_0004, true).save(&scratch, "expected");
    assert_same_files(&scratch, "moved", "expected");
}

#[test]
fn primitives_make_way_for_relocated_points() {
    let scratch = triangle().saved();
    scratch.run("convert image moved --to topmodel --base 0x1800000").ok();
    assert_eq!(scratch.list("moved"), ["points,1800000-1800000", "primi,18007c0-18007c0"]);
}

#[test]
fn a_base_that_the_guest_cannot_use_is_refused() {
    let scratch = triangle().saved();
    scratch.run("convert image out --to topmodel --base 0x8002").fails("multiple of 4");
    scratch.run("convert image out --to topmodel --base 0xffefff00").fails("give --base 0x8000");
    scratch
        .run("convert image out --to topmodel --base 0xfffffff0 --scale 2")
        .fails("give --base 0x8000");
}

#[test]
fn compact_closes_holes_corrects_bezier_offsets_and_keeps_the_reserved_points() {
    let scratch = menagerie(BASE, true).saved();
    scratch.run("convert image tight --to topmodel --compact --base 0x8000").ok();
    menagerie(0x8000, false).save(&scratch, "expected");
    assert_same_files(&scratch, "tight", "expected");
}

#[test]
fn a_lost_base_is_worked_out() {
    let scratch = without_suffixes(&menagerie(BASE, true));
    scratch.run("verify image").ok().warns("&90040 fits");
    scratch.run("convert image named --to topmodel").ok();
    assert_eq!(member(&scratch, "named", "points,90040-90040"), scratch.read("image/Points"));
}

/// Two points that nothing uses, then a triangle.
fn triangle_after_loose_points() -> Areas {
    let mut areas = Areas::new(BASE);
    let points = [0.0, 1.0, 2.0, 3.0, 4.0].map(|x| areas.point([x, x * x, 0.0], EDITABLE));
    areas.primitive(0, &points[2..]);
    areas
}

#[test]
fn use_counts_tell_used_points_from_loose_ones() {
    let mut areas = triangle_after_loose_points();
    without_suffixes(&areas).run("info image").ok().says("&90040");
    *areas.word(BASE + 58 * 32, 12) += 5 << 6;
    without_suffixes(&areas).run("info image").ok().says("&90040");
}

#[test]
fn a_base_in_doubt_must_be_given() {
    let mut areas = triangle_after_loose_points();
    for slot in 60..63 {
        *areas.word(BASE + slot * 32, 12) = EDITABLE;
    }
    let scratch = without_suffixes(&areas);
    scratch.run("convert image out --to topmodel").fails("several addresses").warns("--base");
    scratch.run("explain image").ok().says("the pointers do not show one");
    scratch.run("convert image out --to topmodel --base 0x90040").ok();
    assert_eq!(member(&scratch, "out", "primi"), areas.to_bytes().1);
    assert_eq!(member(&scratch, "out", "points,90040-90040"), areas.to_bytes().0);
}

#[test]
fn a_base_that_the_pointers_do_not_fit_relocates_a_nameless_area() {
    let scratch = without_suffixes(&menagerie(BASE, true));
    scratch.run("convert image out --to topmodel --base 0x8000").ok();
    assert_eq!(member(&scratch, "out", "primi"), menagerie(0x8000, true).to_bytes().1);
}

#[test]
fn a_wrong_suffix_is_named_with_the_right_one() {
    let scratch = triangle().saved();
    fs::rename(scratch.path("image/points,90040-90040"), scratch.path("image/points,8000-8000"))
        .unwrap();
    for command in ["verify image", "info image", "convert image out --to topmodel --base 0x90040"]
    {
        scratch.run(command).fails("rename it 'points,90040-90040'");
    }
}

#[test]
fn an_empty_scene_is_an_image() {
    let scratch = without_suffixes(&Areas::new(BASE));
    scratch.run("verify image").ok();
    let info = scratch.run("info image --json").json();
    assert_eq!([&info["points"], &info["faces"]], [0, 0]);
}
