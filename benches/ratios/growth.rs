//! How cost grows with inputs of awkward shapes: each at its full count, and at a tenth.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use serde_json::json;

use crate::run::{Job, Result, medians};

struct Shape {
    title: &'static str,
    count: usize,
    make: fn(&Path, usize) -> Result<()>,
    line: &'static str,
}

const SHAPES: &[Shape] = &[
    Shape { title: "verify named scenes", count: 2000, make: many_scenes, line: "verify st/*.EBS" },
    Shape {
        title: "inject named models",
        count: 2000,
        make: many_models,
        line: "inject many/*.obj --hatari out",
    },
    Shape {
        title: "scenes to catalogue",
        count: 2000,
        make: different_models,
        line: "catalogue pile --into out",
    },
    Shape {
        title: "pictures, to OBJ",
        count: 1000,
        make: many_pictures,
        line: "convert in.obj out/a.obj",
    },
    Shape {
        title: "small objects, to GLB",
        count: 240_000,
        make: small_objects,
        line: "convert in.obj out/a.glb",
    },
    Shape {
        title: "instances with a 200 kB material name, to OBJ",
        count: 20_000,
        make: long_material_name,
        line: "convert in.gltf out/a.obj",
    },
    Shape {
        title: "instances with as many morph targets, to GLB",
        count: 10_000,
        make: instances_and_morphs,
        line: "convert in.gltf out/a.glb",
    },
    Shape {
        title: "spellings of one MTL, to GLB",
        count: 1000,
        make: many_spellings,
        line: "convert in.obj out/a.glb",
    },
    Shape {
        title: "long names in pairs, to VRML",
        count: 10_000,
        make: long_names,
        line: "convert in.obj out/a.wrl",
    },
    Shape {
        title: "names that are cut alike, to 3D2",
        count: 20_000,
        make: numbered_names,
        line: "convert in.obj out/a.3d2",
    },
    Shape {
        title: "sides on ten self-crossing faces, to STL",
        count: 16_000,
        make: crossing_faces,
        line: "convert in.obj out/a.stl",
    },
];

const POINTS: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

/// Prints the rows whose titles contain `wanted`.
pub fn print(wanted: &str) -> Result<()> {
    let shapes: Vec<_> = SHAPES.iter().filter(|shape| shape.title.contains(wanted)).collect();
    if shapes.is_empty() {
        return Ok(());
    }
    println!("| Count | Of what | Time | Memory | Time beside a tenth of the count |");
    println!("|--:|---|--:|--:|--:|");
    for Shape { title, count, make, line } in shapes {
        let (full, tenth) = (tempfile::tempdir()?, tempfile::tempdir()?);
        make(full.path(), *count)?;
        make(tenth.path(), count / 10)?;
        let line = format!("sceneferry {line}");
        let full = Job::new(full.path(), &line)?.or_refusal();
        let tenth = Job::new(tenth.path(), &line)?.or_refusal();
        let memory = full.peak_mebibytes()?;
        let [time, less] = medians([&full, &tenth], 3)?;
        let growth = if full.run()?.was_refused {
            "refused".to_owned()
        } else {
            format!("{:.1}", time / less)
        };
        println!("| {count} | {title} | {time:.0} ms | {memory:.0} MiB | {growth} |");
    }
    println!();
    Ok(())
}

fn numbered_names(folder: &Path, count: usize) -> Result<()> {
    let mut text = POINTS.to_owned();
    for number in 0..count {
        writeln!(text, "o hull{number:05}\nf 1 2 3")?;
    }
    Ok(fs::write(folder.join("in.obj"), text)?)
}

fn many_models(folder: &Path, count: usize) -> Result<()> {
    fs::create_dir(folder.join("many"))?;
    for number in 0..count {
        fs::write(folder.join(format!("many/m{number}.obj")), format!("{POINTS}f 1 2 3\n"))?;
    }
    Ok(())
}

fn many_scenes(folder: &Path, count: usize) -> Result<()> {
    many_models(folder, count)?;
    Job::new(folder, "sceneferry inject many/*.obj --hatari st")?.run()?;
    Ok(())
}

fn different_models(folder: &Path, count: usize) -> Result<()> {
    fs::create_dir(folder.join("pile"))?;
    for number in 1..=count {
        let model = format!("v 0 0 0\nv {count} 0 0\nv {number} {count} 0\nf 1 2 3\n");
        fs::write(folder.join(format!("pile/{number}.obj")), model)?;
    }
    Ok(())
}

fn many_pictures(folder: &Path, count: usize) -> Result<()> {
    let (mut model, mut library) = (format!("mtllib in.mtl\n{POINTS}"), String::new());
    for number in 0..count {
        image::RgbImage::new(2, 2).save(folder.join(format!("p{number}.png")))?;
        writeln!(library, "newmtl m{number}\nmap_Kd p{number}.png")?;
        writeln!(model, "usemtl m{number}\nf 1 2 3")?;
    }
    fs::write(folder.join("in.mtl"), library)?;
    Ok(fs::write(folder.join("in.obj"), model)?)
}

/// An OBJ with one triangle in each of the named objects.
fn objects(folder: &Path, names: impl Iterator<Item = String>) -> Result<()> {
    let mut model = POINTS.to_owned();
    for name in names {
        writeln!(model, "o {name}\nf 1 2 3")?;
    }
    Ok(fs::write(folder.join("in.obj"), model)?)
}

fn small_objects(folder: &Path, count: usize) -> Result<()> {
    objects(folder, (0..count).map(|number| number.to_string()))
}

/// The names of a pair differ only in a character that VRML cannot spell.
fn long_names(folder: &Path, count: usize) -> Result<()> {
    let stem = "n".repeat(150);
    objects(
        folder,
        (0..count).map(|number| format!("{stem}{}{}", number / 2, [".", "+"][number % 2])),
    )
}

/// A glTF in which `count` nodes show one triangle.
fn instances(folder: &Path, count: usize, morphs: usize, material: &str) -> Result<()> {
    let points = [0.0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
    fs::write(folder.join("in.bin"), points.map(f32::to_le_bytes).concat())?;
    let mut primitive = json!({"attributes": {"POSITION": 0}, "material": 0});
    if morphs > 0 {
        primitive["targets"] = vec![json!({"POSITION": 0}); morphs].into();
    }
    let document = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": (0..count).collect::<Vec<_>>()}],
        "nodes": vec![json!({"mesh": 0}); count],
        "meshes": [{"primitives": [primitive]}],
        "materials": [{"name": material}],
        "accessors": [{
            "bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
            "min": [0, 0, 0], "max": [1, 1, 0],
        }],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "in.bin", "byteLength": 36}],
    });
    Ok(fs::write(folder.join("in.gltf"), document.to_string())?)
}

fn long_material_name(folder: &Path, count: usize) -> Result<()> {
    instances(folder, count, 0, &"m".repeat(200_000))
}

fn instances_and_morphs(folder: &Path, count: usize) -> Result<()> {
    instances(folder, count, count, "m")
}

fn many_spellings(folder: &Path, count: usize) -> Result<()> {
    let (mut model, mut library) = (String::new(), String::new());
    for number in 0..count {
        fs::create_dir(folder.join(format!("a{number}")))?;
        writeln!(model, "mtllib a{number}/../m.mtl")?;
    }
    for number in 0..40_000 {
        writeln!(library, "newmtl m{number}\nKd 1 0 0")?;
    }
    fs::write(folder.join("m.mtl"), library)?;
    Ok(fs::write(folder.join("in.obj"), format!("{model}{POINTS}usemtl m0\nf 1 2 3\n"))?)
}

/// Each side of such a star crosses a great many others.
fn crossing_faces(folder: &Path, count: usize) -> Result<()> {
    let mut model = String::new();
    let mut face = String::from("f");
    for number in 1..=count {
        let (y, x) = (number as f64 * 2.4).sin_cos();
        writeln!(model, "v {x:.5} {y:.5} 0")?;
        write!(face, " {number}")?;
    }
    model += &format!("{face}\n").repeat(10);
    Ok(fs::write(folder.join("in.obj"), model)?)
}
