//! `inject` and `extract` from OBJ to OBJ, which copy the files instead of converting them.

use crate::support::rich_scenes::{picture, picture_as};
use crate::support::{Run, Scratch, read_scene};

const BODY: &str = "# caf\u{e9}\r\nv 0 0 0\r\nv  1.000 0 0\r\nv 0 1 0\r\nusemtl m\r\nf 1 2 3\r\n";

/// Injects `in/car.obj`, which starts with `head`, into the Atari's folder `st`.
fn inject(scratch: &Scratch, head: &str) -> Run {
    scratch.write("in/car.obj", format!("{head}\r\n{BODY}"));
    std::fs::create_dir_all(scratch.path("st")).unwrap();
    scratch.run("inject in/car.obj --to obj --hatari st").ok()
}

#[test]
fn names_that_still_work_leave_every_byte_as_it_was() {
    let scratch = Scratch::new();
    let library = b"newmtl m # \xe9\r\n map_Kd  -s 2 2 wood.png \r\ndisp ./wood.png\r\n\x1a";
    scratch.write("in/paint.mtl", library);
    scratch.write("in/wood.png", picture());
    assert!(!inject(&scratch, "mtllib paint.mtl").stderr.contains("warning"));
    assert_eq!(scratch.list("st"), ["CAR.OBJ", "PAINT.MTL", "WOOD.PNG"]);
    assert_eq!(scratch.read("st/CAR.OBJ"), scratch.read("in/car.obj"));
    assert_eq!(scratch.read("st/PAINT.MTL"), library);

    std::fs::create_dir(scratch.path("back")).unwrap();
    scratch.run("extract car.obj back/car.obj --hatari st").ok();
    assert_eq!(scratch.list("back"), scratch.list("in"));
    for name in scratch.list("in") {
        assert_eq!(scratch.read(format!("back/{name}")), scratch.read(format!("in/{name}")));
    }
}

#[test]
fn names_that_suit_the_host_are_kept_on_extraction() {
    let scratch = Scratch::new();
    scratch.write("st/CAR.OBJ", format!("mtllib my paint.mtl\n{BODY}"));
    scratch.write("st/my paint.mtl", "newmtl m\nmap_Kd old.wood.jpeg\n");
    scratch.write("st/old.wood.jpeg", picture_as(image::ImageFormat::Jpeg));
    scratch.run("extract car.obj car.obj --hatari st").ok();
    assert_eq!(scratch.read("car.obj"), scratch.read("st/CAR.OBJ"));
    for name in ["my paint.mtl", "old.wood.jpeg"] {
        assert_eq!(scratch.read(name), scratch.read(format!("st/{name}")));
    }
}

#[test]
fn pictures_from_elsewhere_and_with_like_names_all_arrive() {
    let scratch = Scratch::new();
    let bitmap = picture_as(image::ImageFormat::Bmp);
    scratch.write("tex/wood.png", picture());
    scratch.write("in/bodywork_left.png", picture());
    scratch.write("in/bodywork_right.png", [picture(), vec![0]].concat());
    scratch.write("in/really.prg", &bitmap);
    let library = |[a, b, c, d]: [&str; 4]| {
        format!("newmtl m\nmap_Kd -clamp on {a}\nnewmtl n\nmap_Kd {b}\nmap_Ks {c}\nbump {d}\n")
    };
    let names = ["../tex/wood.png", "bodywork_left.png", "bodywork_right.png", "really.prg"];
    scratch.write("in/my materials.mtl", library(names));
    inject(&scratch, "mtllib my materials.mtl");

    assert_eq!(scratch.text("st/CAR.OBJ"), format!("mtllib MY_MATER.MTL\r\n{BODY}"));
    let copies = ["WOOD.PNG", "BODYWORK.PNG", "BODYWO_2.PNG", "REALLY.BMP"];
    assert_eq!(scratch.text("st/MY_MATER.MTL"), library(copies));
    for (name, copy) in names.into_iter().zip(copies) {
        assert_eq!(scratch.read(format!("st/{copy}")), scratch.read(format!("in/{name}")));
    }
    assert!(read_scene(scratch.path("st/CAR.OBJ")).materials.iter().all(|m| m.texture.is_some()));
}

#[test]
fn only_libraries_and_pictures_are_copied_and_never_into_a_folder() {
    let scratch = Scratch::new();
    scratch.write("in/AUTO/X.PRG", b"\x60\x1a\0\0 a program\nnewmtl m\n");
    scratch.write("in/AUTO/Y.PRG", "newmtl m\nmap_Kd ../../notes.txt\nmap_Ka ../../cars.bmp\n");
    scratch.write("notes.txt", "P1 is the code of the door");
    scratch.write("cars.bmp", "BMW, and what I paid for it");
    scratch.write("settings", "# the password is written here\n");
    let run = inject(&scratch, "mtllib AUTO/X.PRG AUTO/Y.PRG ../settings");
    run.warns("\"AUTO/X.PRG\" was left out").warns("notes.txt' left out").warns("cars.bmp' left");
    assert_eq!(scratch.list("st"), ["CAR.OBJ", "Y.MTL"]);
    assert!(scratch.text("st/CAR.OBJ").starts_with("mtllib AUTO/X.PRG Y.MTL ../settings\r\n"));
}

#[test]
fn a_missing_library_or_picture_is_a_warning() {
    let scratch = Scratch::new();
    scratch.write("in/a.mtl", "newmtl m\nmap_Kd gone.png\n");
    let run = inject(&scratch, "mtllib a.mtl\nmtllib b.mtl");
    run.warns("'b.mtl' was not found").warns("texture 'gone.png' left out");
    assert_eq!(scratch.list("st"), ["A.MTL", "CAR.OBJ"]);
}

#[test]
fn pictures_of_materials_in_the_model_itself_come_along() {
    let scratch = Scratch::new();
    scratch.write("in/maps/wood.png", picture());
    inject(&scratch, "newmtl m\nmap_Kd maps\\wood.png");
    assert_eq!(scratch.text("st/CAR.OBJ"), format!("newmtl m\nmap_Kd WOOD.PNG\r\n{BODY}"));
    assert_eq!(scratch.read("st/WOOD.PNG"), picture());
}
