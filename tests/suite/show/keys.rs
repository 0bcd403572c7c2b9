//! The viewer's keys, and its other monitor.

use sceneferry::scene::Scene;

use super::atari::*;
use super::picture::{Picture, add_box};

#[test]
#[ignore = "needs hatari"]
fn keys_turn_zoom_switch_to_wireframe_and_quit() {
    let scratch = drive_with_yard();
    let mut atari = Atari::start(&scratch, &[]);
    assert_eq!(atari.outcome(), "shown YARD.EBS");
    let start = atari.after(CAMERA);
    assert!(start.overlap(&Picture::rendered(&scratch, "st/YARD.EBS")) > 0.95);

    for (there, back) in [(LEFT, RIGHT), (UP, DOWN), (HELP, HELP)] {
        assert!(atari.after(there).overlap(&start) < 0.97, "key {there:#x}");
        assert!(atari.after(back) == start, "key {back:#x}");
    }
    assert!(atari.after(MINUS).area() < start.area() * 85 / 100);
    assert!(atari.after(PLUS).overlap(&start) > 0.97);
    let wireframe = atari.after(WIREFRAME);
    assert!((1000..start.area() / 2).contains(&wireframe.area()), "{}", wireframe.area());
    atari.after(WIREFRAME);

    // Wherever a turn is stopped, all of the model is on the screen.
    atari.remote.press(SPACE);
    atari.wait_for(&["turned"]);
    let turned = atari.after(SPACE);
    assert!(turned != start && turned.area() > 6000 && !turned.touches_an_edge());

    atari.remote.press(QUIT);
    assert_eq!(atari.exit_status(), Some(0));
}

#[test]
#[ignore = "needs hatari"]
fn zooming_far_in_never_draws_outside_the_screen() {
    let scratch = drive_with_yard();
    let mut atari = Atari::start(&scratch, &[]);
    atari.outcome();
    let start = atari.after(CAMERA);
    for key in [PLUS, LEFT, WIREFRAME, PLUS, UP].repeat(12) {
        atari.remote.press(key);
        atari.wait_for(&["stopped"]);
    }
    // The model lies right after the screens in memory, and the program right before them.
    assert!(atari.after(CAMERA) == start);
}

#[test]
#[ignore = "needs hatari"]
fn a_monochrome_monitor_shows_the_same_outline() {
    let scratch = drive_with_yard();
    let mut atari = Atari::start(&scratch, &["--monitor", "mono"]);
    atari.outcome();
    let overlap = atari.after(CAMERA).overlap(&Picture::rendered(&scratch, "st/YARD.EBS"));
    assert!(overlap > 0.9, "{overlap}");
}

#[test]
#[ignore = "needs hatari"]
fn after_going_back_to_the_camera_the_arrows_keep_the_model_on_the_screen() {
    let scratch = drive();
    let mut scene = Scene::default();
    add_box(&mut scene, [1.0, 0.5, 0.1], [1.0, 1.0, 12.0], [0.0; 3]);
    scratch.save("pole.glb", &scene);
    scratch.run("inject pole.glb --hatari st --view 5,5").ok();
    let mut atari = Atari::start(&scratch, &[]);
    atari.outcome();
    for key in [LEFT, DOWN] {
        atari.after(CAMERA);
        for step in 0..18 {
            let picture = atari.after(key);
            assert!(!picture.touches_an_edge(), "step {step} of {key:#x}");
            assert!(picture.span() > 0.4, "step {step} of {key:#x}: {}", picture.span());
        }
    }
}
