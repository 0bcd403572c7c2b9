//! A model goes into a shared folder, is proved byte-exact, and comes back out.

use std::path::Path;

use crate::support::{Measures, Scratch, example, read_scene, test_model};

/// Carries `model` through both emulators' folders, and compares what comes back.
fn there_and_back(model: &Path) {
    let scratch = Scratch::new();
    let expected = Measures::of(&read_scene(model));
    for (folder, name) in [("--hatari", "m.ebs"), ("--rpcemu", "M"), ("--rpcemu", "m.model")] {
        let drive = &folder[2..];
        scratch.run_with(["inject", model.to_str().unwrap(), folder, drive, "--name", "m"]).ok();
        scratch.run(&format!("verify {drive}")).ok().says("rebuilt byte for byte").says("0 failed");
        scratch.run(&format!("extract {name} back.glb {folder} {drive} --force")).ok();
        let back = Measures::of(&read_scene(scratch.path("back.glb")));
        // An open mesh has no volume to speak of, and the pairs of formats test a closed one.
        Measures { volume: expected.volume, ..back }.assert_near(expected, 1e-3);
    }
}

#[test]
fn the_example_goes_there_and_back() {
    there_and_back(&example("ferry.obj"));
}

#[test]
#[ignore = "needs assimp-testmodels"]
fn real_models_go_there_and_back() {
    let engine = "glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb";
    for name in
        ["OBJ/spider.obj", "OBJ/regr01.obj", engine, "STL/Spider_binary.stl", "STL/Wuson.stl"]
    {
        there_and_back(&test_model(name));
    }
}

#[test]
fn each_guest_gets_its_own_files_and_directions() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --hatari st").ok().says(r"C:\FERRY.EBS").says("--like");
    assert_eq!(scratch.list("st"), ["FERRY.EBO", "FERRY.EBS"]);

    scratch
        .run("inject ferry.obj --rpcemu hostfs --base &20000")
        .ok()
        .says("HostFS::HostFS.$.ferry");
    let names = scratch.list("hostfs/ferry");
    assert_eq!(names[..3], ["Model,b29", "colours", "points,20000-20000"]);
    assert!(names[3].starts_with("primi,") && names.len() == 4, "{names:?}");
}

#[test]
fn a_scene_in_the_wanted_format_is_carried_unchanged() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj ferry.ebs").ok();
    let padded = [scratch.read("ferry.ebo"), vec![0x1a; 37]].concat();
    scratch.write("ferry.ebo", &padded);
    scratch.run("inject ferry.ebs --hatari st").ok();
    scratch.run("extract ferry.ebs out/BACK.EBS --hatari st").ok();
    assert_eq!(scratch.read("out/BACK.EBS"), scratch.read("ferry.ebs"));
    assert_eq!(scratch.read("out/BACK.EBO"), padded);

    scratch.run("inject ferry.obj --rpcemu hostfs --to obj").ok();
    scratch.run("extract ferry/obj out/ferry.obj --rpcemu hostfs").ok();
    assert_eq!(scratch.read("out/ferry.obj"), scratch.read("ferry.obj"));
    assert_eq!(scratch.read("out/ferry.mtl"), scratch.read("ferry.mtl"));
}

#[test]
fn work_saved_from_topmodel_is_what_extract_takes() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --rpcemu hostfs").ok();
    assert!(!scratch.run("extract ferry a.obj --rpcemu hostfs").ok().stderr.contains("newer"));
    scratch.run("convert ferry.obj hostfs/ferry/Model,b29 --to vrml --scale 3 --force").ok();
    let model = std::fs::File::options().append(true).open(scratch.path("hostfs/ferry/Model,b29"));
    model
        .unwrap()
        .set_modified(std::time::SystemTime::now() + std::time::Duration::from_secs(60))
        .unwrap();
    scratch.run("extract ferry b.obj --rpcemu hostfs").ok().warns("ferry.Model was taken");
    scratch.run("extract ferry c.obj --rpcemu hostfs --from topmodel").ok().warns("ferry.Model");
    let length = |name| crate::support::read_scene(scratch.path(name)).bounds().unwrap().size().x;
    assert_eq!(["b.obj", "c.obj"].map(|name| (length(name) / length("a.obj")).round()), [3.0, 1.0]);
    scratch
        .run("convert ferry.obj hostfs/ferry --to topmodel --scale 2 --force")
        .ok()
        .warns("no longer matches");
}

#[test]
fn a_scene_cannot_carry_off_a_file_from_elsewhere() {
    let scratch = Scratch::new();
    scratch.write("diary.txt", "private");
    scratch.write("downloads/a.obj", "mtllib ../diary.txt\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    scratch.run("inject downloads/a.obj --hatari st --to obj").ok().warns("diary.txt");
    assert_eq!(scratch.list("st"), ["A.OBJ"]);
}

#[test]
fn a_text_that_starts_like_a_picture_is_not_copied() {
    let scratch = Scratch::new();
    scratch.write("m/a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n");
    for (number, text) in
        ["BMW service record, 1996", "P1 is the first priority", "GIF89a, they said"]
            .iter()
            .enumerate()
    {
        for name in ["../notes.bmp", "notes.tga"] {
            scratch.write(format!("m/{name}"), text.repeat(20));
            scratch.write("m/a.mtl", format!("newmtl a\nmap_Kd {name}\n"));
            scratch.run(&format!("convert m/a.obj out{number}/b.obj")).ok().warns("notes");
            assert_eq!(scratch.list(format!("out{number}")), ["b.mtl", "b.obj"]);
        }
    }
}

#[test]
fn a_scene_puts_nothing_where_the_atari_runs_it() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj m/a.gltf").ok();
    let mut document: serde_json::Value = serde_json::from_str(&scratch.text("m/a.gltf")).unwrap();
    let length = document["buffers"][0]["byteLength"].as_u64().unwrap();
    scratch.write("m/AUTO/X.PRG", vec![0; length as usize]);
    document["buffers"][0]["uri"] = "AUTO/X.PRG".into();
    scratch.write("m/a.gltf", document.to_string());
    scratch.run("inject m/a.gltf --hatari st --to gltf").ok().warns("written anew");
    assert!(!scratch.path("st/AUTO").exists());
}

#[test]
fn a_model_that_lost_its_suffix_is_injected_as_vrml() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --rpcemu first").ok();
    for name in scratch.list("first/ferry") {
        let bare = name.split(',').next().unwrap();
        scratch.write(format!("bare/ferry/{bare}"), scratch.read(format!("first/ferry/{name}")));
    }
    scratch.run("inject bare/ferry --rpcemu second").ok();
    assert_eq!(scratch.list("second/ferry"), scratch.list("first/ferry"));
}
