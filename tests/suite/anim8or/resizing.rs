//! `--scale` and `--fit` from Anim8or to Anim8or.

use sceneferry::scene::Vec3;

use super::{EVERYTHING, assert_close, read};
use crate::support::{Run, Scratch};

fn resized(text: &str, option: &str) -> (String, Run) {
    let scratch = Scratch::new();
    scratch.write("in.an8", text);
    let run = scratch.run(&format!("convert in.an8 out.an8 {option}")).ok();
    (scratch.text("out.an8"), run)
}

#[test]
fn scaling_the_text_is_scaling_the_scene() {
    let (text, run) = resized(EVERYTHING, "--scale 2");
    assert!(!run.stderr.contains("anew"), "{run:?}");
    let mut expected = read(EVERYTHING);
    expected.scale(2.0);
    assert_eq!(read(&text), expected);
}

#[test]
fn lengths_that_no_scene_has_are_scaled_and_all_else_stays() {
    let text = resized(EVERYTHING, "--scale 2").0;
    for part in [
        "grid { 0 20 100 }",
        "film { size { 400 200 }",
        "/* a comment with a } and a \" in it */",
        "pivot { origin { (2 2 2) } orientation { (0 0 0 -1) } }",
        "fromthefuture { 1 \"two\" three { (4) } }",
        "knot { (0 0 0) (2 0 0) (-2 0 0) 4 }",
        "size { 133 200 }",
        "length { 20 } diameter { 1 }",
        "influence { 0 2 4 1 2 4}",
        "name { \"held\" } scale { 2 }",
        "inradius { 20 } outradius { 200 } inangle { 15 }",
        "softsize { 4 }",
    ] {
        assert!(text.contains(part), "{part}");
    }
    assert_eq!(resized(EVERYTHING, "--scale 1").0, EVERYTHING);
}

#[test]
fn a_size_that_was_left_to_its_default_is_written_out() {
    let text = resized(r#"object { "o" sphere { } cube { } cylinder { } }"#, "--scale 0.1").0;
    let bounds = read(&text).bounds().unwrap();
    assert_eq!((bounds.min, bounds.max), (Vec3::splat(-0.5), Vec3::new(0.5, 1.0, 0.5)));
}

#[test]
fn fitting_centres_what_would_be_out_of_reach() {
    let far = r#"object { "a" cube { base { origin { (100 0 0) } } } }
        object { "b" cube { } }
        scene { "s" objectelement { "e" "b" controller { "position" track {
          pointkey { 0 (110 0 0) (1 0 0) (0 0 0) "S" } } } } }"#;
    let (text, run) = resized(far, "--fit 2");
    let bounds = read(&text).bounds().unwrap();
    assert_close(bounds.max, [1.0, 0.5, 0.5], 1e-6);
    assert_close(bounds.min, -bounds.max, 1e-6);
    assert!(text.contains("(0.5 0 0) (0.1 0 0)") && !run.stderr.contains("warning"), "{text}");

    let figure = r#"figure { "f" bone { "b" cube { base { origin { (100 0 0) } } } } }"#;
    let (text, run) = resized(figure, "--fit 2");
    run.warns("scaled but not centred").warns("--object");
    assert_close(read(&text).bounds().unwrap().size(), [2.0; 3], 1e-5);
}

#[test]
fn what_cannot_be_scaled_is_named() {
    resized(r#"object { "o" spring { name { "s" } length { 3 } } }"#, "--scale 2")
        .1
        .warns("plug-in");
    let scratch = Scratch::new();
    scratch.write("in.an8", EVERYTHING);
    scratch.run("convert in.an8 out.an8 --scale 1e38").fails("--scale");
}
