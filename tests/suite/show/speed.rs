//! The viewer's speed, and the marks on hidden sides that it owes some of it to. Emulated time does
//! not depend on the host, so the figures are the same on every run.

use std::f32::consts::{PI, TAU};

use sceneferry::formats::eb_model::EboView;
use sceneferry::scene::{Material, Mesh, Scene, Vec3};

use super::atari::*;
use super::picture::{Picture, add_box};
use crate::support::{Scratch, example};

fn pictures_a_second(atari: &mut Atari) -> f32 {
    let line = atari.wait_for(&["turned"]);
    let numbers: Vec<f32> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
    let [pictures, frames] = numbers[..] else { panic!("{line}") };
    pictures / (frames / 50.0)
}

/// A ball of 480 triangles that is open underneath, as many models are.
fn bell() -> Scene {
    let (around, down) = (20, 12);
    let mut points = Vec::new();
    for row in 0..=down {
        let (radius, height) = (row as f32 / 14.0 * PI).sin_cos();
        for column in 0..around {
            let (x, z) = (column as f32 / around as f32 * TAU).sin_cos();
            points.push(Vec3::new(0.6 * radius * x, height, 0.6 * radius * z));
        }
    }
    let mut scene = Scene::default();
    let material = Some(scene.add_material(Material::new("", Vec3::new(1.0, 0.8, 0.1))));
    let mut mesh = Mesh::new("Bell", points);
    for first in 0..down * around {
        let next = first / around * around + (first + 1) % around;
        mesh.push_face([first, first + around, next + around], material);
        mesh.push_face([first, next + around, next], material);
    }
    scene.add_object(mesh);
    scene
}

/// The fourth slots of the triangles, record by record.
fn marks(scratch: &Scratch, ebo: &str) -> Vec<Vec<i16>> {
    let bytes = scratch.read(ebo);
    let mut marks = Vec::new();
    for record in EboView::parse(&bytes).unwrap().records() {
        marks.push(record.faces.iter().map(|face| face.points[3].get()).collect());
        assert!(
            record.faces.iter().all(|face| (face.points[3].get() as usize) < record.points.len())
        );
    }
    marks
}

#[test]
fn only_with_a_number_of_faces_are_hidden_sides_marked() {
    let scratch = Scratch::new();
    let mut scene = bell();
    add_box(&mut scene, [1.0, 0.0, 0.0], [0.3; 3], [0.0, 0.5, 0.0]);
    scratch.save("bell.glb", &scene);
    scratch.run("convert bell.glb PLAIN.EBS").ok();
    assert!(marks(&scratch, "PLAIN.EBO").concat().iter().all(|&mark| mark == 0));

    scratch.run("convert bell.glb MARKED.EBS --faces 500").ok();
    scratch.run("verify MARKED.EBS").ok();
    let [bell, clapper] = &marks(&scratch, "MARKED.EBO")[..] else { panic!("not two records") };
    // The bell's inside shows only from below, and so does all of the box in it.
    assert!(bell[80..400].iter().all(|&mark| mark & 0b1011 == 0b0001), "{bell:?}");
    assert!(bell[40..80].contains(&0b0001), "{bell:?}");
    assert!(clapper.iter().all(|&mark| mark == 0b0111), "{clapper:?}");
}

#[test]
#[ignore = "needs hatari"]
fn marks_hide_nothing_that_shows_and_an_edit_voids_them() {
    let scratch = drive();
    let mut scene = bell();
    add_box(&mut scene, [1.0, 0.0, 0.0], [0.3; 3], [0.0, 0.5, 0.0]);
    scratch.save("bell.glb", &scene);
    scratch.run("inject bell.glb --hatari st --faces 500 --view 0,-70 --name A").ok();
    scratch.run("inject bell.glb --hatari st --faces 500 --name B").ok();
    // The bell is switched off, which lays the box bare.
    let mut ebs = scratch.read("st/B.EBS");
    let flags = ebs.len() - 808 - 2 * 380 + 76;
    ebs[flags] = 0;
    scratch.write("st/C.EBS", ebs);
    scratch.write("st/C.EBO", scratch.read("st/B.EBO"));

    let mut atari = Atari::start(&scratch, &[]);
    atari.outcome();
    for _ in 0..3 {
        let name = atari.next_scene().replace("shown ", "st/");
        let overlap = atari.after(CAMERA).overlap(&Picture::rendered(&scratch, &name));
        assert!(overlap > 0.9, "{name}: {overlap}");
    }
}

#[test]
#[ignore = "needs hatari"]
fn a_stock_st_turns_an_open_model_of_500_faces_at_three_and_a_half_pictures_a_second() {
    let scratch = drive();
    scratch.save("bell.glb", &bell());
    scratch.run("inject bell.glb --hatari st --faces 500").ok();
    let speed = pictures_a_second(&mut Atari::start(&scratch, &["--machine", "st"]));
    assert!(speed >= 3.5, "{speed}");
}

#[test]
#[ignore = "needs hatari"]
fn a_stock_st_turns_the_ferry_at_eight_pictures_a_second() {
    let scratch = drive();
    let ferry = example("ferry.obj");
    scratch.run_with(["inject", "--hatari", "st", ferry.to_str().unwrap()]).ok();
    let mut atari = Atari::start(&scratch, &["--machine", "st", "--cpuclock", "8"]);
    for _ in 0..2 {
        let speed = pictures_a_second(&mut atari);
        assert!(speed >= 8.0, "{speed}");
    }
}

#[test]
#[ignore = "needs hatari"]
fn a_stock_st_loads_500_faces_within_three_seconds() {
    let scratch = drive();
    scratch.save("bell.glb", &bell());
    scratch.run("inject bell.glb --hatari st --faces 500").ok();
    let atari = Atari::start(&scratch, &["--machine", "st", "--run-vbls", "150"]);
    atari.exit_status();
    assert_eq!(scratch.text("st/VIEW.LOG"), "shown BELL.EBS\r\n");
}

#[test]
#[ignore = "needs hatari"]
fn a_hurried_machine_turns_by_the_hosts_clock_and_not_by_its_own() {
    let scratch = drive_with_yard();
    scratch.write("st/VIEW.INF", "quickdraw");
    scratch.write("st/VIEW.CLK", [0; 4]);
    let mut atari = Atari::start(&scratch, &["--natfeats", "on"]);
    atari.outcome();
    let mut time = 0_u32;
    // Eight seconds pass in steps of a quarter, whatever the emulated machine does meanwhile.
    crate::support::wait_until(|| {
        time += 250;
        scratch.write("tick", time.to_be_bytes());
        std::fs::rename(scratch.path("tick"), scratch.path("st/VIEW.CLK")).unwrap();
        scratch.text("st/VIEW.LOG").contains("turned")
    });
    assert!(time >= 8000, "{time}");
}
