//! How the files find and name each other.

use sceneferry::WarningKind::{Blemish, MissingFile};

use super::{PICTURE, TRIANGLE, YARD, names, read_at, yard};
use crate::support::warned::counts;
use crate::support::{Run, Scratch, problems, read_scene};

#[test]
fn the_search_paths_lead_to_every_kind_of_file() {
    let scratch = Scratch::new();
    for ((name, text), folder) in YARD.into_iter().zip(["here", "a", "b", "b", "objects"]) {
        scratch.write(format!("{folder}/{name}"), text);
    }
    scratch.write("pictures/brick.tga", PICTURE);
    let list = if cfg!(windows) { "none;a;b" } else { "none:a:b" };
    let paths = [("SDMPATH", list), ("SDMPATHMOT", "pictures"), ("SDMPATHABO", "objects")];
    let lacking = ["material file './yard.mat'", "picture 'M:/maps", "database 'post.bdd'"];
    for (left_out, lack) in lacking.into_iter().enumerate() {
        let others = paths.into_iter().filter(|path| *path != paths[left_out]);
        let run = Run::of(scratch.sceneferry().args(["verify", "here/yard.bdd"]).envs(others));
        run.ok().warns(lack).warns(paths[left_out].0);
    }
    let run =
        Run::of(scratch.sceneferry().args(["convert", "here/yard.bdd", "yard.bdd"]).envs(paths));
    assert_eq!(run.ok().stderr.matches("warning").count(), 0);
    let info = scratch.run("info yard.bdd --json").json();
    assert_eq!(info["warnings"].as_array().unwrap().len(), 0, "{info}");
}

#[test]
fn the_environment_sets_written_paths_but_not_where_files_go() {
    let scratch = yard();
    scratch.write("out/.keep", "");
    let folders =
        ["mat", "cbo", "cmt", "mot", "abo"].map(|k| (format!("SDMPATHECR{k}"), format!("../{k}")));
    let run =
        |line: &str| Run::of(scratch.sceneferry().args(line.split(' ')).envs(folders.clone())).ok();
    run("verify yard.bdd");
    run("convert yard.bdd out/yard.bdd");
    run("convert yard.bdd out/big.bdd --scale 2");
    for (file, path) in [
        ("yard.bdd", "  ../mat/yard.mat\n"),
        ("yard.bdd", "  ../cbo/yard.cbo\n"),
        ("yard.mat", "  ../cmt/yard.mtf\n"),
        ("yard.mtf", "\t../mot/BRICK.TGA\n"),
        ("yard.cbo", "\t../abo/post.bdd\n\t<NOM_OBJET_SIMPLE>\tNOMFIC_OBJET_SIMPLE\n"),
        ("big.bdd", "  ../mat/big.mat\n"),
        ("big.mat", "  ../cmt/big.mtf\n"),
        ("big.mtf", "\t../mot/BRICK."),
    ] {
        assert!(scratch.text(format!("out/{file}")).contains(path), "{path} in {file}");
    }
    assert_eq!(scratch.list(".").len(), YARD.len() + 2);
}

#[test]
fn faces_of_missing_materials_still_keep_apart() {
    let (scene, warnings) = read_at(None, &YARD[..1]);
    assert!(scene.materials.iter().any(|material| material.name == "material_20"));
    assert!(problems(&warnings, MissingFile).contains("'./yard.mat'"), "{warnings:?}");
    // Two materials are defined nowhere, and one instance is left empty.
    assert!(counts(&warnings).contains(&(Blemish, 2)), "{warnings:?}");
    assert!(counts(&warnings).contains(&(MissingFile, 1)), "{warnings:?}");
}

#[test]
fn only_files_of_the_promised_kind_are_carried_and_only_into_the_output_folder() {
    let scratch = Scratch::new();
    scratch.write("in/a.bdd", format!("<NOM_BO> ../diary\n<NOM_MATER> ../m.mat\n{TRIANGLE}"));
    scratch.write("diary", "private");
    scratch.write("m.mat", "<MATERIAU> 0\n");
    scratch.write("out/deep/.keep", "");
    scratch.run("convert in/a.bdd out/deep/a.bdd").ok().warns("it is no SDM object library");
    assert_eq!(scratch.list("out"), ["deep"]);
    assert_eq!(scratch.list("out/deep"), [".keep", "a.bdd", "m.mat"]);
}

#[test]
fn instances_share_a_mesh_and_coarser_levels_use_the_simple_form() {
    let [full, simple] = ["full", "simple"].map(|name| format!("<OBJET> 1 {name}\n{TRIANGLE}"));
    let files = [
        ("a.bdd", "<BO_NAM> lib\n<INSTANCE> 1 left\n<ID> 5\n<INSTANCE> 2 right\n<ID> 5\n"),
        ("lib", "<OBJECTS> 2\n5 <OBJECT_NAM> f <SIMPLE_OBJECT_NAM> s\n6 <OBJECT_NAM> unused\n"),
        ("f", &full),
        ("s", &simple),
    ];
    for (detail, form) in [(None, "full"), (Some(2), "simple")] {
        let (scene, warnings) = read_at(detail, &files);
        assert_eq!(names(&scene), ["left", form, "right", form]);
        assert_eq!((scene.meshes.len(), counts(&warnings)), (1, vec![]));
    }
}

#[test]
fn a_library_or_material_file_converts_alone() {
    assert_eq!(names(&read_at(None, &[YARD[3], YARD[4]]).0), ["lamp post", "pole"]);
    let scene = read_at(None, &YARD[1..3]).0;
    let materials: Vec<_> = scene.materials.iter().map(|m| (&*m.name, m.texture)).collect();
    assert_eq!(materials, [("red paint", None), ("material_15", None), ("brick", Some(0))]);
}

#[test]
fn a_file_from_outside_is_not_carried_for_having_a_keyword_in_it() {
    for private in ["<html><attribute>secret</attribute>", "<MATERIAU> 1\n1 <COULEUR> secret\n"] {
        let scratch = Scratch::new();
        scratch.write("in/a.bdd", format!("<NOM_MATER> ../private\n{TRIANGLE}"));
        scratch.write("private", private);
        scratch.run("convert in/a.bdd out/a.bdd").ok().warns("left out");
        assert_eq!(scratch.list("out"), ["a.bdd"]);
    }
}

#[test]
fn one_file_under_many_spellings_is_read_once() {
    let (scratch, count) = (Scratch::new(), 200);
    let mut database = "<NOM_BO> lib\n".to_owned();
    let mut library = format!("<OBJETS> {count}\n");
    for number in 0..count {
        database += &format!("<APPELBO> {number}\n<ID> {number}\n");
        library += &format!("{number} <NOM_OBJET> {}part\n", "d/../".repeat(number));
    }
    scratch.write("d/.keep", "");
    scratch.write("lib", library);
    scratch.write("part", TRIANGLE);
    let scene = read_scene(scratch.write("a.bdd", database));
    assert_eq!((scene.meshes.len(), scene.visible_meshes().count()), (1, count));
}

#[test]
fn sgi_pictures_become_textures_plain_or_run_length() {
    // Two grey pixels. The header gives the storage, a byte a sample, two dimensions and the size.
    let header = |storage: u8| {
        let mut header =
            vec![1, 0xda, storage, 1, 0, 2, 0, 2, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 255];
        header.resize(512, 0);
        header
    };
    let plain = [header(0), vec![90, 90]].concat();
    let run_length = [header(1), vec![0, 0, 2, 8, 0, 0, 0, 3], vec![2, 90, 0]].concat();
    for picture in [plain, run_length] {
        let scratch = yard();
        scratch.write("yard.mtf", YARD[2].1.replace("BRICK.TGA", "brick.rgb"));
        scratch.write("brick.rgb", &picture);
        scratch.run("convert yard.bdd yard.glb").ok();
        let png = read_scene(scratch.path("yard.glb")).textures.remove(0).bytes;
        assert_eq!(image::load_from_memory(&png).unwrap().to_luma8().into_raw(), [90, 90]);
        scratch.run("convert yard.bdd out/yard.bdd").ok();
        assert_eq!(scratch.read("out/brick.rgb"), picture);
    }
}

#[test]
fn a_picture_with_clear_pixels_is_named_when_it_is_converted() {
    for (alpha, is_named) in [(0, true), (255, false)] {
        let scratch = yard();
        let picture = image::RgbaImage::from_pixel(1, 1, image::Rgba([9, 9, 9, alpha]));
        picture.save(scratch.path("brick.tga")).unwrap();
        let run = scratch.run("convert yard.bdd yard.glb").ok();
        assert_eq!(run.stderr.contains("1 picture: read as opaque"), is_named, "{run:?}");
        assert_eq!(scratch.run("convert yard.bdd out/yard.bdd").ok().stderr, "");
    }
}
