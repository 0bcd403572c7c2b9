//! `sceneferry catalogue`

use std::fs::{self, File};
use std::time::{Duration, UNIX_EPOCH};

use serde_json::{Value, json};

use crate::support::{Run, Scratch};

const SAIL: &str = "v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n";
const SAIL_SHA256: &str = "32dfb0a798728f3cb486b0ca5743a437e28c7594f8a63c630fa23b47407d7278";
const FLAG: &str = "mtllib flag.mtl\nusemtl cloth\nv 0 0 0\nv 4 0 0\nv 4 3 0\nv 0 3 0\nf 1 2 3 4\n";

fn index(scratch: &Scratch) -> Value {
    serde_json::from_slice(&scratch.read("out/index.json")).unwrap()
}

/// One key of each element of `list`, with `/` in paths on any host.
fn each(list: &Value, key: &str) -> Vec<String> {
    let elements = list.as_array().unwrap().iter();
    elements.map(|element| element[key].as_str().unwrap().replace('\\', "/")).collect()
}

/// Catalogues `pile`, and returns how many scenes there are and how many were converted.
#[track_caller]
fn run(scratch: &Scratch) -> [u64; 2] {
    let report = scratch.run("catalogue pile --into out --json").json();
    ["scenes", "converted"].map(|key| report[key].as_u64().unwrap())
}

fn pile() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("pile/sail.obj", SAIL);
    scratch.write("pile/flag.obj", FLAG);
    scratch.write("pile/flag.mtl", "newmtl cloth\nKd 1 0 0\n");
    scratch
}

#[test]
fn equal_scenes_appear_once_with_all_their_places_and_facts() {
    let scratch = Scratch::new();
    let sail = File::options().write(true).open(scratch.write("pile/a/sail.obj", SAIL)).unwrap();
    sail.set_modified(UNIX_EPOCH + Duration::from_secs(795_744_000)).unwrap();
    drop(sail);
    scratch.write("pile/b/copy.obj", SAIL);
    scratch.run("inject pile/a/sail.obj --disk pile/c.st").ok();
    scratch.run("inject pile/c.st --raw --disk pile/d.zip").ok();
    scratch.run("inject pile/a/sail.obj --rpcemu pile/e").ok();
    scratch.run("catalogue pile pile/a --into out").ok().says("4 scenes in 6 places");

    let scenes = &index(&scratch)["scenes"];
    assert_eq!(each(scenes, "format"), ["obj", "ebs", "topmodel", "vrml"]);
    let (obj, ebs) = (&scenes[0], &scenes[1]);
    assert_eq!(each(&obj["places"], "path"), ["pile/a/sail.obj", "pile/b/copy.obj"]);
    assert_eq!(obj["places"][0]["date"], "1995-03-21T00:00:00+00:00");
    assert_eq!(obj["places"][0]["files"][0]["sha256"], SAIL_SHA256);
    let facts = ["size", "points", "faces", "byte_exact"].map(|key| &obj[key]);
    assert_eq!(json!(facts), json!([32, 3, 1, false]));
    assert_eq!(ebs["byte_exact"], true);
    assert_eq!(
        each(&ebs["places"][0]["files"], "path"),
        ["pile/c.st/SAIL.EBS", "pile/c.st/SAIL.EBO"]
    );

    let page = scratch.text("out/index.html");
    for scene in scenes.as_array().unwrap() {
        let [glb, picture] = ["glb", "picture"].map(|key| scene[key]["path"].as_str().unwrap());
        assert!(page.contains(glb) && page.contains(picture));
        assert_eq!(scratch.run(&format!("info out/{glb} --json")).json()["faces"], 1);
        assert_eq!(image::open(scratch.path("out").join(picture)).unwrap().width(), 480);
    }
}

#[test]
fn finds_are_listed_and_a_bad_file_stops_nothing() {
    let scratch = pile();
    scratch.write("pile/Castle,b5c", "\0\x01");
    scratch.write("pile/Tower,139", "\0\x02");
    scratch.write("pile/game.stx", "RSY\0");
    scratch.write("pile/broken.obj", "v 0 0 0\nf 1 2 3\n");
    scratch.write("pile/ReadMe", "TopModel made these.\n");
    scratch.write("pile/PICTURE.IMG", "\0\x01\0\x08");
    scratch.run("catalogue pile --into out").fails("broken.obj").says("2 scenes");
    let unread = &index(&scratch)["unread"];
    let paths = ["pile/Castle,b5c", "pile/Tower,139", "pile/broken.obj", "pile/game.stx"];
    assert_eq!(each(unread, "path"), paths);
    assert_eq!(each(unread, "kind"), ["unsupported", "unsupported", "failed", "closed"]);
    assert!(each(unread, "sha256").iter().all(|sum| sum.len() == 64));
    assert!(scratch.text("out/index.html").contains("own &amp;B5C file"));

    fs::remove_file(scratch.path("pile/broken.obj")).unwrap();
    scratch.run("catalogue pile --into out").ok().says("3 other finds");
}

#[test]
fn a_second_run_redoes_only_what_changed() {
    let scratch = pile();
    assert_eq!(run(&scratch), [2, 2]);
    let written = || scratch.path("out/index.html").metadata().unwrap().modified().unwrap();
    let first = written();
    assert_eq!(run(&scratch), [2, 0]);
    assert_eq!(written(), first);

    scratch.write("pile/flag.mtl", "newmtl cloth\nKd 0 1 0\n");
    assert_eq!(run(&scratch), [2, 1]);
    fs::remove_file(scratch.path("pile/flag.mtl")).unwrap();
    assert_eq!(run(&scratch), [2, 1]);
    scratch.write("pile/flag.mtl", "newmtl cloth\nKd 0 0 1\n");
    assert_eq!(run(&scratch), [2, 1]);
    fs::rename(scratch.path("pile/sail.obj"), scratch.path("pile/moved.obj")).unwrap();
    assert_eq!(run(&scratch), [2, 0]);
    fs::remove_file(scratch.path("out/scenes").join(&scratch.list("out/scenes")[0])).unwrap();
    assert_eq!(run(&scratch), [2, 1]);
    assert_eq!(scratch.list("out/scenes").len(), 4);
}

#[test]
fn a_companion_that_was_not_missed_is_noticed_when_it_comes() {
    let scratch = pile();
    scratch.run("convert pile/sail.obj pile/image --to topmodel").ok();
    let colours = scratch.list("pile/image").into_iter().find(|name| name.starts_with("colours"));
    if let Some(name) = colours {
        fs::remove_file(scratch.path("pile/image").join(name)).unwrap();
    }
    assert_eq!(run(&scratch), [3, 3]);
    scratch.write("pile/image/colours", "NColours 0\n");
    assert_eq!(run(&scratch), [3, 1]);
}

#[test]
fn only_its_own_files_are_replaced_or_removed() {
    let scratch = pile();
    scratch.write("out/index.html", "mine");
    scratch.write("out/scenes/mine.glb", "mine");
    scratch.run("catalogue pile --into out").fails("index.html").warns("--force");
    assert_eq!(scratch.text("out/index.html"), "mine");
    scratch.run("catalogue pile --into out --force").ok();

    let edited =
        format!("out/{}", index(&scratch)["scenes"][0]["picture"]["path"].as_str().unwrap());
    scratch.write(&edited, "retouched");
    assert_eq!(run(&scratch), [2, 1]);
    assert_ne!(
        format!("out/{}", index(&scratch)["scenes"][0]["picture"]["path"].as_str().unwrap()),
        edited
    );
    scratch.run("catalogue unplugged --into out").fails("no such file");
    assert_eq!(scratch.list("out/scenes").len(), 6);

    // Not even the list of what was written can reach outside.
    let list = scratch.text("out/.sceneferry-written");
    scratch.write("sail.obj", SAIL);
    scratch.write("out/.sceneferry-written", format!("{list}{SAIL_SHA256}  ../sail.obj\n"));
    fs::remove_dir_all(scratch.path("pile")).unwrap();
    fs::create_dir(scratch.path("pile")).unwrap();
    assert_eq!(run(&scratch), [0, 0]);
    assert_eq!(scratch.list("out/scenes").len(), 2);
    assert_eq!([scratch.text(edited), scratch.text("sail.obj")], ["retouched", SAIL]);

    scratch.write("out/index.json", "{}");
    scratch.run("catalogue pile --into out").fails("index.json");
}

#[test]
fn it_does_not_catalogue_itself() {
    for into in ["pile/out", "./pile"] {
        let scratch = pile();
        for converted in [2, 0] {
            let report = scratch.run(&format!("catalogue pile --into {into} --json")).json();
            assert_eq!([&report["places"], &report["converted"]], [2, converted]);
        }
    }
}

#[test]
#[cfg(unix)]
fn names_stay_text_and_files_outside_stay_private() {
    let scratch = Scratch::new();
    let name = "-<img src=x onerror=\"a()\"> #?%41&amp;'.obj";
    scratch.write("secret", SAIL);
    scratch.write(format!("pile/{name}"), format!("mtllib <b>.mtl\nmtllib ../secret\n{SAIL}"));
    scratch.write("pile/<i>,b5c", "\0");
    run(&scratch);
    let page = scratch.text("out/index.html");
    assert!(page.contains("&lt;img src=x onerror=&quot;a()&quot;&gt; #?%41&amp;amp;"));
    assert!(page.contains("&lt;b&gt;.mtl") && page.contains("&lt;i&gt;"));
    assert!(!["<img src=x", "<b>.", "<i>"].iter().any(|markup| page.contains(markup)));
    assert_eq!(index(&scratch)["scenes"][0]["name"], name);
    assert!(!scratch.text("out/index.json").contains(SAIL_SHA256));
    for file in scratch.list("out/scenes") {
        assert!(file.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)), "{file}");
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let scratch = pile();
    for number in 0..12 {
        scratch.write(format!("pile/copy{number}.obj"), format!("# {}\n{SAIL}", number % 3));
    }
    for threads in ["1", "7"] {
        let mut command = scratch.sceneferry();
        command.env("RAYON_NUM_THREADS", threads).args(["catalogue", "pile", "--into", threads]);
        Run::of(&mut command).ok();
    }
    assert_eq!(scratch.text("1/index.json"), scratch.text("7/index.json"));
    assert_eq!(scratch.list("1/scenes"), scratch.list("7/scenes"));
}
