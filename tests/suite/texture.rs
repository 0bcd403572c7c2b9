//! Giving a picture to a model that names none, and noticing one that lies beside it.

use std::io::Cursor;

use sceneferry::scene::{Scene, Vec3};
use sceneferry::{Input, Options, Remedy, Warnings};

use crate::support::{Scratch, read_scene};

/// Three triangles from left to right: on the picture's top half, on its bottom half, and unmapped.
const MODEL: &str = "mtllib m.mtl\nusemtl paint\n\
    v 0 0 0\nv 40 0 0\nv 0 40 0\nv 50 0 0\nv 90 0 0\nv 50 40 0\nv 100 0 0\nv 140 0 0\nv 100 40 0\n\
    vt .2 .7\nvt .8 .7\nvt .2 .8\nvt .2 .2\nvt .8 .2\nvt .2 .3\n\
    f 1/1 2/2 3/3\nf 4/4 5/5 6/6\nf 7 8 9\n";
const GREEN: &str = "newmtl paint\nKd 0 1 0\n";

/// Red above, and blue below.
fn flag(width: u32, height: u32) -> Vec<u8> {
    let pixel = |_, y| image::Rgb(if y < height / 2 { [255_u8, 0, 0] } else { [0, 0, 255] });
    let mut file = Cursor::new(Vec::new());
    image::RgbImage::from_fn(width, height, pixel)
        .write_to(&mut file, image::ImageFormat::Png)
        .unwrap();
    file.into_inner()
}

fn with_model() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in/m.obj", MODEL);
    scratch.write("in/m.mtl", GREEN);
    scratch
}

fn colours_from_left(scene: &Scene) -> Vec<Vec3> {
    let mut faces = Vec::new();
    for (_, mesh) in scene.visible_meshes() {
        for face in mesh.faces() {
            let x = mesh.positions[face.points[0] as usize].x;
            faces.push((x as i32, scene.materials[face.material.unwrap()].colour));
        }
    }
    faces.sort_by_key(|&(x, _)| x);
    faces.into_iter().map(|(_, colour)| colour).collect()
}

#[test]
fn the_picture_is_upright_and_untinted_and_faces_without_uvs_keep_their_colour() {
    let scratch = with_model();
    scratch.write("elsewhere/flag.png", flag(16, 16));
    scratch.run("convert in/m.obj m.glb").ok();
    scratch.run("inject m.glb --disk m.zip --raw").ok();
    for input in ["in/m.obj", "m.glb", "m.zip"] {
        scratch.run(&format!("convert {input} m.3d2 --texture elsewhere/flag.png --force")).ok();
        let colours = colours_from_left(&read_scene(scratch.path("m.3d2")));
        assert_eq!(colours[..2], [Vec3::X, Vec3::Z], "{input}");
        // A GLB gives UVs to all the faces of a material.
        assert!(colours[2] == Vec3::Y || input != "in/m.obj");
    }
    // These would otherwise be rewritten, or copied.
    scratch.run("convert m.glb n.glb --texture elsewhere/flag.png").ok();
    scratch.run("inject in/m.obj --rpcemu fs --to obj --texture elsewhere/flag.png").ok();
    for name in ["n.glb", "fs/m.obj"] {
        assert_eq!(*read_scene(scratch.path(name)).textures[0].bytes, flag(16, 16));
    }
}

#[test]
fn the_library_is_told_of_a_picture_in_memory_and_can_give_it() {
    let files = [("m.obj", MODEL.into()), ("m.mtl", GREEN.into()), ("m.png", flag(2, 2))];
    let input = Input::from_memory("m.obj", files, None).unwrap();
    let (mut options, mut warnings) = (Options::default(), Warnings::new());
    assert!(input.scene(&options, &mut warnings).unwrap().textures.is_empty());
    let remedies = crate::support::warned::only(&warnings).remedies();
    assert_eq!(remedies, [Remedy::GivePicture("m.png".into())]);

    options.texture = Some("m.png".into());
    let mut warnings = Warnings::new();
    assert_eq!(input.scene(&options, &mut warnings).unwrap().textures.len(), 1);
    assert!(warnings.is_empty());
}

#[test]
fn a_picture_that_cannot_be_used_is_refused_and_none_is_overwritten() {
    let scratch = with_model();
    scratch.write("a.png", flag(2, 2));
    scratch.write("plain.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    scratch.run("convert in/m.obj has.obj --texture a.png").ok();
    for (line, words) in [
        ("convert in/m.obj o.glb --texture gone.png", "gone.png"),
        ("convert in/m.obj o.glb --texture in/m.mtl", "in/m.mtl: it is no kind of picture"),
        ("convert plain.obj o.glb --texture a.png", "no UVs"),
        ("convert has.obj o.glb --texture a.png", "a picture already"),
        ("render in/m.obj a.png --size 8 --texture a.png --force", "this is the input"),
    ] {
        scratch.run(line).fails(words);
    }
    assert_eq!(scratch.run("convert in/m.obj o.stl --texture a.png").status, Some(2));
}

#[test]
fn only_an_evident_picture_is_offered() {
    for (files, wanted) in [
        ("m.png other.png other.glb", Some("m.png")),
        ("m.png m_Diffuse.png m_Normal.png", Some("m_Diffuse.png")),
        ("wood.png", Some("wood.png")),
        ("Textures/colormap.png other.glb", Some("Textures/colormap.png")),
        ("wood.png stone.png", None),
        ("wood.png other.glb", None),
        ("mx.png mx.glb", None),
        ("preview.png m_normal.png", None),
        ("", None),
    ] {
        let scratch = with_model();
        for name in files.split_whitespace() {
            scratch.write(format!("in/{name}"), flag(4, 4));
        }
        for line in ["convert in/m.obj m.ebs", "info in/m.obj"] {
            let run = scratch.run(line).ok();
            assert_eq!(run.stderr.contains("--texture"), wanted.is_some(), "{files}: {run:?}");
            if let Some(name) = wanted {
                run.warns(&format!("--texture in/{name}"));
            }
        }
    }
}

#[test]
fn versions_of_one_model_are_offered_the_picture_that_they_share() {
    let scratch = Scratch::new();
    let bare = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n";
    for name in ["cow_low.obj", "cow_high.obj", "cart.obj"] {
        scratch.write(name, bare);
    }
    scratch.write("cow_texture.png", flag(4, 4));
    scratch.run("info cow_low.obj").ok().warns("--texture cow_texture.png");
    assert_eq!(scratch.run("info cart.obj").ok().stderr, "");
}

#[test]
fn none_is_offered_that_is_a_render_or_that_the_model_has_no_use_for() {
    let scratch = with_model();
    let offers = |line: &str| scratch.run(line).ok().stderr.contains("--texture");
    assert!(!offers("render in/m.obj in/m.png --size 40x30"));
    assert!(!offers("render in/m.obj in/m.png --size 32 --force"));
    assert!(offers("render in/m.obj in/m.png --size 16 --force"));
    assert!(!offers("convert in/m.obj m.stl"));
    for more in ["newmtl other\nKd 1 0 0\n", "map_Kd gone.png\n"] {
        scratch.write("in/m.obj", format!("{MODEL}usemtl other\nf 1 2 3\n"));
        scratch.write("in/m.mtl", format!("{GREEN}{more}"));
        assert!(!offers("info in/m.obj"), "{more}");
    }
}
