//! A mesh as 68000 source and as a C header, judged by the bytes that outside tools make of them.

use std::collections::BTreeSet;

use sceneferry::scene::{Bounds, Mat4, Material, Mesh, Scene, Vec3};

use crate::support::rich_scenes::textured;
use crate::support::{Run, Scratch, sample_scene, wavy_grid};

/// The tables, as a program finds them by their labels and counts.
#[derive(Debug, PartialEq)]
struct Tables {
    colours: i16,
    radius: i16,
    palette: Vec<i16>,
    points: Vec<[i16; 3]>,
    faces: Vec<[i16; 7]>,
}

impl Tables {
    /// `words` are the four constants, and then the three tables.
    fn new(words: &[i16]) -> Self {
        let (&[points, faces, colours, radius], rest) = words.split_first_chunk().unwrap();
        let (palette, rest) = rest.split_at(16);
        let (points, rest) = rest.split_at(3 * points as usize);
        assert_eq!(rest.len(), 7 * faces as usize);
        let (points, faces) = (points.as_chunks().0.to_vec(), rest.as_chunks().0.to_vec());
        Self { colours, radius, palette: palette.to_vec(), points, faces }
    }

    fn point(&self, number: i16) -> Vec3 {
        self.points[number as usize].map(f32::from).into()
    }

    fn bounds(&self) -> [[f32; 3]; 2] {
        let bounds = Bounds::of((0..self.points.len()).map(|n| self.point(n as i16))).unwrap();
        [bounds.min.into(), bounds.max.into()]
    }
}

/// Includes the file at an odd address, as a program might.
fn assembled(scratch: &Scratch, file: &str, m: &str) -> Tables {
    scratch.write("mesh.i", scratch.read(file));
    let constants = format!("{m}_point_count,{m}_face_count,{m}_colour_count,{m}_radius");
    let places = format!("{m}_palette-start,{m}_points-{m}_palette,({m}_faces-{m}_points)/6");
    let text = format!("start:\tdc.b\t1\n\tinclude\tmesh.i\n\tdc.w\t{constants},{places}\n");
    scratch.write("main.s", text);
    let run = Run::of(scratch.outside("m68k-linux-gnu-as").args(["--mri", "-m68000", "main.s"]));
    assert_eq!(run.ok().stderr, "");
    Run::of(scratch.outside("m68k-linux-gnu-objcopy").args(["-O", "binary", "a.out", "a.bin"]))
        .ok();
    let bytes = scratch.read("a.bin");
    let words: Vec<i16> =
        bytes[2..].as_chunks().0.iter().map(|&two| i16::from_be_bytes(two)).collect();
    let (tables, tail) = words.split_at(words.len() - 7);
    assert_eq!(tail[4..], [2, 32, tail[0]]);
    Tables::new(&[&tail[..4], tables].concat())
}

fn compiled(scratch: &Scratch, file: &str, m: &str) -> Tables {
    scratch.write("mesh.h", scratch.read(file));
    let big = m.to_uppercase();
    let text = format!(
        r#"#include <stdio.h>
#include "mesh.h"
#include "mesh.h"
int main(void) {{
    short counts[] = {{{big}_POINT_COUNT, {big}_FACE_COUNT, {big}_COLOUR_COUNT, {big}_RADIUS}};
    FILE *out = fopen("a.bin", "wb");
    fwrite(counts, sizeof counts, 1, out);
    fwrite({m}_palette, sizeof {m}_palette, 1, out);
    fwrite({m}_points, sizeof {m}_points, 1, out);
    fwrite({m}_faces, sizeof {m}_faces, 1, out);
    return fclose(out);
}}
"#
    );
    scratch.write("main.c", text);
    let strict = "-std=c89 -pedantic -Wall -Wextra -Werror main.c";
    Run::of(scratch.outside("gcc").args(strict.split(' '))).ok();
    Run::of(&mut scratch.outside("./a.out")).ok();
    let bytes = scratch.read("a.bin");
    Tables::new(&bytes.as_chunks().0.iter().map(|&two| i16::from_ne_bytes(two)).collect::<Vec<_>>())
}

/// The tables, which must be the same in both languages, and the warnings.
fn converted(scene: &Scene, options: &str) -> (Tables, String) {
    let scratch = Scratch::new();
    scratch.save("m.glb", scene);
    scratch.run(&format!("convert m.glb m.h {options}")).ok();
    let run = scratch.run(&format!("convert m.glb m.s {options}")).ok();
    let tables = assembled(&scratch, "m.s", "m");
    assert_eq!(tables, compiled(&scratch, "m.h", "m"));
    (tables, run.stderr)
}

#[test]
#[ignore = "needs binutils-m68k-linux-gnu and gcc"]
fn the_words_are_the_model_with_its_axes_winding_normals_and_colours() {
    let mut scene = sample_scene();
    // Flat shading makes a GLB repeat each point for each face.
    for mesh in &mut scene.meshes {
        mesh.compute_normals(0.1);
    }
    let (tables, _) = converted(&scene, "--scale 10");
    assert_eq!((tables.points.len(), tables.faces.len()), (8 + 12, 12 + 20));
    assert_eq!(tables.bounds(), [[0.0, 0.0, -80.0], [110.0, 50.0, 15.0]]);
    assert_eq!((tables.colours, tables.radius), (3, 145));
    assert_eq!(tables.palette[..4], [0, 0x700, 0x007, 0]);
    let mut volumes = [0.0; 3];
    for &[a, b, c, x, y, z, colour] in &tables.faces {
        let [a, b, c] = [a, b, c].map(|number| tables.point(number));
        volumes[colour as usize] += a.dot(b.cross(c));
        let normal = Vec3::from([x, y, z].map(f32::from));
        assert_eq!(normal, ((b - a).cross(c - a).normalize() * 16384.0).round());
    }
    assert_eq!(volumes.map(|volume| volume / 6.0), [0.0, 48_000.0, 6000.0]);
}

#[test]
#[ignore = "needs binutils-m68k-linux-gnu and gcc"]
fn a_size_is_kept_if_words_suit_it() {
    let fitted = [[-500.0, -250.0, -1000.0], [500.0, 250.0, 1000.0]];
    let kept = [[300.0, -50.0, -200.0], [500.0, 50.0, 200.0]];
    for (scale, wanted) in [(0.001, fitted), (100.0, kept), (10_000.0, fitted)] {
        let mut scene = Scene::default();
        scene.add_object(Mesh::cuboid(Vec3::new(2.0, 1.0, 4.0), None));
        scene.nodes[0].transform = Mat4::from_translation(Vec3::X * 4.0);
        scene.scale(scale);
        let (tables, warnings) = converted(&scene, "");
        assert_eq!((tables.bounds(), warnings.contains("centred")), (wanted, wanted == fitted));
    }
}

#[test]
#[ignore = "needs binutils-m68k-linux-gnu and gcc"]
fn pictures_are_baked_and_many_colours_share_fifteen() {
    let mut scene = textured();
    scene.materials[0].colour = Vec3::ONE;
    scene.background = Some(Vec3::Y);
    // The picture is (200, 80, 40).
    assert_eq!(converted(&scene, "").0.palette[..3], [0x070, 0x521, 0]);

    let mut scene = Scene::default();
    for n in 0..27_u8 {
        let colour = Vec3::from([n % 3, n / 3 % 3, n / 9].map(f32::from)) / 2.0;
        let material = scene.add_material(Material::new("", colour));
        scene.add_object(Mesh::cuboid(Vec3::ONE, Some(material)));
    }
    for (options, most) in [("", 15), ("--colours 16", 15), ("--colours 4", 4)] {
        let (tables, warnings) = converted(&scene, options);
        let used: BTreeSet<i16> = tables.faces.iter().map(|face| face[6]).collect();
        assert_eq!((used, tables.colours), ((1..=most).collect(), most + 1));
        assert!(warnings.contains("15 colours"), "{warnings}");
    }
}

#[test]
#[ignore = "needs binutils-m68k-linux-gnu and gcc"]
fn names_stay_text() {
    let plain = converted(&sample_scene(), "").0;
    let mut scene = sample_scene();
    scene.nodes[0].name = "*/ int x; /* ??/\r\n\tdc.w 1 '\"".into();
    scene.nodes[1].name = "Caf\u{e9} \u{43a}\0\\".into();
    let scratch = Scratch::new();
    scratch.save("m.glb", &scene);
    for (stem, prefix) in [
        ("3 Old ships; (v2)", "mesh_3_old_ships_v"),
        ("Ch\u{e2}teau", "chateau"),
        ("\u{43a}\u{43e}\u{442}", "mesh"),
        ("d0", "d0"),
    ] {
        let [source, header] = ["s", "h"].map(|extension| format!("{stem}.{extension}"));
        for name in [&source, &header] {
            scratch.run_with(["convert", "m.glb", name]).ok();
            assert!(scratch.text(name).is_ascii() && scratch.text(name).contains(": Cafe "));
        }
        assert_eq!(assembled(&scratch, &source, prefix), plain);
        assert_eq!(compiled(&scratch, &header, prefix), plain);
    }
    scratch.run("inject m.glb --hatari st --to asm").ok();
    assert!(scratch.text("st/M.S").contains("m_points:\r\n"));
    assert_eq!(assembled(&scratch, "st/M.S", "m"), plain);
}

#[test]
fn what_words_cannot_hold_is_refused_or_reported() {
    let scratch = Scratch::with_ferry();
    scratch.write("large.obj", wavy_grid(130));
    scratch.write("line.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n");
    scratch.run("convert large.obj m.s").fails("--faces 10000");
    scratch.run("convert ferry.obj m.s --fit 70000").fails("--fit 2000");
    scratch.run("convert line.obj m.h").fails("no visible polygon");
    assert!(!scratch.path("m.s").exists() && !scratch.path("m.h").exists());
    scratch.run("convert ferry.obj m.s --fit 8").ok().warns("too thin").warns("--fit 2000");
}

#[test]
fn source_files_are_no_scenes_to_a_search() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj ferry.s").ok();
    scratch.write("empty.h", "");
    scratch.run("verify .").ok().says("1 scene checked");
    scratch.run("info ferry.s").fails("written only");
}
