//! A 68000 program in the real Hatari reads what we inject.

use super::fixture::{Block, words};
use crate::support::*;

fn injected() -> Scratch {
    let scratch = Scratch::new();
    scratch.save("model.glb", &sample_scene());
    scratch.assemble("tests/guest/walk_scene.s", "drive/WALK.TOS");
    scratch.run("inject model.glb --hatari drive --name SCENE").ok();
    scratch
}

#[test]
#[ignore = "needs hatari"]
fn the_guest_walks_an_injected_scene_and_its_copy_extracts_unchanged() {
    let scratch = injected();
    let run = scratch.run_in_hatari("drive/WALK.TOS");
    assert_eq!(run.status, Some(GUEST_SUCCESS), "{run:?}");
    scratch.run("extract COPY.EBS BACK.EBS --hatari drive").ok();
    assert!(scratch.read("BACK.EBS") == scratch.read("drive/SCENE.EBS"));
    assert!(scratch.read("BACK.EBO") == scratch.read("drive/SCENE.EBO"));
}

#[test]
#[ignore = "needs hatari"]
fn the_guest_refuses_a_damaged_scene() {
    let scratch = injected();
    let (ebs, ebo) =
        (Block(scratch.read("drive/SCENE.EBS")), Block(scratch.read("drive/SCENE.EBO")));
    let second_object = 25 + 380;
    for (name, damaged, status) in [
        ("EBS", ebs.clone().at(3, "O").0, 3),
        ("EBS", ebs.0[..ebs.0.len() - 1].to_vec(), 4),
        ("EBS", ebs.clone().at(second_object, words(&[17])).0, 5),
        ("EBS", ebs.clone().at(second_object + 14, [0x7f, 0xc0]).0, 5),
        ("EBS", ebs.clone().at(second_object + 380 + 28, words(&[0])).0, 6),
        ("EBO", ebo.clone().at(ebo.0.len() - 8, words(&[999])).0, 7),
    ] {
        scratch.write(format!("drive/SCENE.{name}"), damaged);
        assert_eq!(scratch.run_in_hatari("drive/WALK.TOS").status, Some(status));
    }
}
