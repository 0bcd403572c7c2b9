//! A scene from a stranger gets none of the user's other files.

use super::{RED, SQUARE, assert_colour, halves};
use crate::support::{Scratch, read_scene};

/// `Downloads/boat/m.obj` with the library `mtl`, and a private picture two levels up.
fn download(mtl: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("Pictures/passport.png", halves());
    scratch.write("Downloads/boat/m.obj", SQUARE);
    scratch.write("Downloads/boat/m.mtl", mtl);
    scratch
}

const PASSPORT: &str = "../../Pictures/passport.png";

#[test]
fn a_needed_picture_from_outside_is_refused_until_its_folder_is_allowed() {
    let commands = [
        "convert Downloads/boat/m.obj out/a.glb",
        "convert Downloads/boat/m.obj out/b.obj",
        "convert Downloads/boat/m.obj out/C.EBS",
        "render Downloads/boat/m.obj out/d.png",
        "inject Downloads/boat/m.obj --hatari out --to obj",
    ];
    for map in ["map_Kd", "map_d", "map_Ke"] {
        let scratch = download(&format!("newmtl a\n{map} {PASSPORT}"));
        for command in commands {
            scratch.run(command).fails("--allow-folder ").warns("Pictures");
        }
        assert_eq!(scratch.list("out"), [""; 0]);
    }
    let scratch = download("");
    let absolute = scratch.path("Pictures/passport.png");
    scratch.write("Downloads/boat/m.mtl", format!("newmtl a\nmap_Kd {}", absolute.display()));
    for command in commands {
        scratch.run(command).fails("--allow-folder ");
        scratch.run(&format!("{command} --allow-folder Pictures")).ok();
    }
    assert_colour(&scratch, "out/C.EBS", RED);
}

#[test]
fn one_that_nothing_needs_is_left_behind() {
    let scratch = download(&format!("newmtl a\nKd 1 0 0\nnewmtl unused\nmap_Kd {PASSPORT}"));
    scratch.run("convert Downloads/boat/m.obj out/a.glb").ok().warns("lies outside");
    assert!(read_scene(scratch.path("out/a.glb")).textures.is_empty());
    scratch.run("convert Downloads/boat/m.obj out/b.obj").ok();
    scratch.run("inject Downloads/boat/m.obj --hatari out --to obj").ok();
    assert_eq!(scratch.list("out"), ["M.MTL", "M.OBJ", "a.glb", "b.mtl", "b.obj"]);

    let scratch = download(&format!("newmtl a\nmap_Kd {PASSPORT}"));
    for command in
        ["convert Downloads/boat/m.obj a.stl", "info Downloads/boat/m.obj", "verify Downloads"]
    {
        scratch.run(command).ok();
    }
    let scratch = download(&format!("newmtl a\nbump {PASSPORT}"));
    scratch.run("convert Downloads/boat/m.obj A.EBS").ok();
}

#[test]
fn one_level_up_only_a_folder_for_textures_supplies_pictures() {
    for (folder, is_allowed) in
        [("Textures", true), ("maps/wood", true), ("images", false), ("", false)]
    {
        let scratch = download(&format!("newmtl a\nmap_Kd ../{folder}/a.png"));
        scratch.write(format!("Downloads/{folder}/a.png"), halves());
        let run = scratch.run("convert Downloads/boat/m.obj OUT.EBS");
        assert_eq!(run.status, Some(if is_allowed { 0 } else { 1 }), "{folder}: {run:?}");
    }
    let scratch = download("newmtl a\nmap_Kd C:\\art\\A.JPG");
    scratch.write("Downloads/tex/a.jpeg", halves());
    let mut inside = scratch.sceneferry();
    inside.current_dir(scratch.path("Downloads/boat")).args(["convert", "m.obj", "../../OUT.EBS"]);
    crate::support::Run::of(&mut inside).ok();
    assert_colour(&scratch, "OUT.EBS", RED);
}

#[test]
#[cfg(unix)]
fn no_format_follows_a_link_out_of_its_folder() {
    use std::fs;
    use std::os::unix::fs::symlink;

    use crate::support::rich_scenes::textured;

    for extension in ["obj", "wrl", "an8", "bdd"] {
        let scratch = Scratch::new();
        scratch.save(&format!("boat/m.{extension}"), &textured());
        let picture = scratch.list("boat").into_iter().find(|name| name.ends_with(".png")).unwrap();
        let private = scratch.write("private/a.png", scratch.read(format!("boat/{picture}")));
        fs::remove_file(scratch.path("boat").join(&picture)).unwrap();
        symlink(private, scratch.path("boat").join(picture)).unwrap();
        for out in ["glb", "pov", extension] {
            let command = format!("convert boat/m.{extension} out/m.{out}");
            scratch.run(&command).fails("--allow-folder ");
            scratch.run(&format!("{command} --allow-folder private --force")).ok();
        }
    }

    let scratch = download("newmtl a\nmap_Kd ../textures/passport.png");
    symlink(scratch.path("Pictures"), scratch.path("Downloads/textures")).unwrap();
    scratch.run("convert Downloads/boat/m.obj a.glb").fails("Pictures");

    scratch.save("image", &textured());
    symlink(scratch.path("Pictures/passport.png"), scratch.path("image/Model,b29")).unwrap();
    scratch.run("convert image copy --to topmodel").fails("--allow-folder ");
}
