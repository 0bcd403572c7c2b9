//! What `verify` takes for an error, and what for a warning.

use super::areas::*;
use crate::support::*;

const FIRST: u32 = BASE + 58 * 32;

#[test]
fn a_pointer_that_leads_astray_is_an_error_for_every_reader() {
    for (pointer, found) in [
        (BASE + 63 * 32, "which is a hole"),
        (BASE + 59 * 32, "which is part of a light"),
        (BASE + 68 * 32, "which is part of a group"),
        (BASE + 69 * 32 + 4, "which is not the start of a slot"),
        (BASE + 57 * 32, "which is reserved point 57"),
        (BASE + 100 * 32, "which is outside"),
        (BASE - 32, "which is outside"),
    ] {
        let mut areas = menagerie(BASE, true);
        areas.primi[7 + 5] = pointer;
        let scratch = areas.saved();
        for command in ["verify image", "info image", "convert image out --to topmodel --scale 2"] {
            scratch
                .run(command)
                .fails(found)
                .warns("primi,1800000-1800000: offset 48 (0x30): primitive 0, pointer 1");
        }
        scratch.run("explain image").ok().says("no point is there");
    }
}

#[test]
fn a_pointer_to_a_hole_stops_compaction() {
    let mut areas = triangle();
    *areas.word(FIRST, 12) = HOLE;
    areas.saved().run("convert image out --to topmodel --compact").fails("which is a hole");
}

#[test]
fn an_area_without_its_terminator_is_an_error() {
    let areas = menagerie(BASE, false);
    let (points, primi) = areas.to_bytes();
    for (name, bytes, words) in [
        (areas.points_name(), &points[..points.len() - 32], "terminator"),
        (areas.points_name(), &points[..61 * 32], "offset 1920"),
        (areas.points_name(), &points[..100], "58 reserved points"),
        (PRIMI.to_owned(), &primi[..primi.len() - 4], "terminator"),
        (PRIMI.to_owned(), &primi[..50], "offset 48"),
        (PRIMI.to_owned(), &[], "terminator"),
    ] {
        let scratch = areas.saved();
        scratch.write(format!("image/{name}"), bytes);
        for command in ["verify image", "info image", "explain image", "convert image out.json"] {
            scratch.run(command).fails(words).warns(&name);
        }
    }
}

#[test]
fn a_primitive_of_unknown_length_is_explained_up_to_the_fault() {
    let mut areas = triangle();
    areas.primi.extend([2 << 11, 0, 0, 0]);
    let scratch = areas.saved();
    scratch.run("verify image").fails("offset 40 (0x28)").warns("found type 2");
    scratch.run("explain image").fails("found type 2").says("primitive 0, uv 2, y");
}

#[test]
fn half_an_image_and_a_bad_colour_list_are_named() {
    let scratch = triangle().saved();
    scratch.write("image/colours", "NColours 1\n200: Brick, 0.5, 0, 0\n");
    scratch.run("verify image").fails("colours: line 2, column 13");
    scratch.write("half/points", triangle().to_bytes().0);
    scratch.run("verify half").fails("no file called 'primi'");
}

#[test]
fn a_file_called_points_does_not_make_its_folder_an_image() {
    let scratch = triangle().saved();
    scratch.write("game/points", "Ann 12\nBob 9\n");
    scratch.write("game/sail.obj", "v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n");
    scratch.write("other/points,8000-8000", [7; 4096]);
    scratch.run("verify game other").ok().says("1 scene checked: 1 sound");
    scratch.run("info game").fails("no TopModel image");
}

#[test]
fn what_leaves_the_geometry_sure_only_warns() {
    type Damage = fn(&mut Areas);
    let cases: [(Damage, &str); 11] = [
        (|areas| *areas.word(FIRST + 32, 12) += 1 << 6, "1 point: the use count is not"),
        (
            |areas| *areas.word(FIRST, 12) |= 1 << 31,
            "reserved bits or a reserved type in 'points' (first at offset 0x740)",
        ),
        (|areas| *areas.word(FIRST, 12) |= 6 << 3, "a reserved type"),
        (|areas| *areas.word(FIRST, 28) |= 1, "reserved bits"),
        (|areas| *areas.word(FIRST, 12) |= 9 << 16, "1 group: named by points, but with no record"),
        (|areas| areas.primi[0] |= HOLE, "1 primitive: reserved bits"),
        (|areas| areas.primi[1] |= 1, "1 primitive: reserved bits"),
        (|areas| areas.primi[3] |= 1 << 23, "1 primitive: reserved bits"),
        (|areas| areas.primi[1] = 512 << 22, "beyond Gemini's tables"),
        (|areas| areas.primi.extend([END, 3]), "8 bytes: after the terminator of 'primi'"),
        (
            |areas| _ = areas.primitive(0, &[FIRST; 5]),
            "1 polygon: Gemini draws only triangles and quads",
        ),
    ];
    for (damage, warning) in cases {
        let mut areas = triangle();
        damage(&mut areas);
        let run = areas.saved().run("verify image").ok().says("byte for byte").warns(warning);
        assert_eq!(run.stderr.lines().count(), 1, "{run:?}");
    }
}

#[test]
fn a_control_word_written_four_bytes_late_is_noticed_and_kept() {
    let mut areas = triangle();
    *areas.word(FIRST + 64, 12) -= EDITABLE;
    *areas.word(FIRST + 64, 16) = EDITABLE;
    areas.saved().run("verify image").ok().warns("1 point: neither editable nor in a group");
}

#[test]
fn a_point_used_twice_by_one_polygon_may_count_once() {
    let mut areas = triangle();
    areas.primitive(0, &[FIRST, FIRST, FIRST + 32]);
    assert_eq!(areas.saved().run("verify image").ok().stderr, "");
    *areas.word(FIRST, 12) -= 1 << 6;
    assert_eq!(areas.saved().run("verify image").ok().stderr, "");
}

#[test]
fn more_uses_than_the_count_holds_are_told_from_a_wrong_count() {
    let mut areas = triangle();
    areas.primi = areas.primi.repeat(1024);
    let run: Run = areas.saved().run("verify image").ok();
    run.warns("3 points: more uses than the use count's 1023");
}
