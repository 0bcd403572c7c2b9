//! The inputs on which we run beside other programs.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::desktop::{Kernel, Plan};
use crate::run::{Job, Result};

const DUMP_BASE: usize = 0x8000;

pub fn make(folder: &Path) -> Result<()> {
    let run = |line: &str| Job::new(folder, &format!("sceneferry {line}"))?.run();
    fs::write(folder.join("ferry.obj"), include_str!("../../examples/ferry.obj"))?;
    fs::write(folder.join("ferry.mtl"), include_str!("../../examples/ferry.mtl"))?;

    fs::write(folder.join("grid.obj"), grid(1_000_000, Surface::Plain)?)?;
    run("convert grid.obj image --to topmodel")?;
    let image = [area(folder, "image", "points")?.1, area(folder, "image", "primi")?.1].concat();
    fs::write(folder.join("image.bin"), &image)?;
    fs::write(folder.join("copy.bin"), &image)?;

    fs::write(folder.join("small.obj"), grid(50_000, Surface::Plain)?)?;
    run("convert small.obj small --to topmodel")?;
    run("convert small small.json")?;
    run("convert small.obj small.ebs")?;

    fs::write(folder.join("lesser.obj"), grid(40_000, Surface::Plain)?)?;
    let half = grid(500_000, Surface::Plain)?;
    fs::write(folder.join("moved.obj"), half.replacen("v 1.000000 ", "v 1.050000 ", 1))?;
    fs::write(folder.join("half.obj"), half)?;
    for extension in ["an8", "bdd", "ebs"] {
        run(&format!("convert half.obj grid.{extension}"))?;
        run(&format!("convert moved.obj moved.{extension}"))?;
    }

    fs::write(folder.join("painted.obj"), grid(100_000, Surface::Painted)?)?;
    fs::write(folder.join("painted.mtl"), "newmtl paint\nKd 1 1 1\nmap_Kd paint.png\n")?;
    let paint = |x: u32, y: u32| image::Rgb([(x / 4) as u8, (y / 4) as u8, (x ^ y) as u8]);
    image::RgbImage::from_fn(1024, 1024, paint).save(folder.join("paint.png"))?;

    run("inject ferry.obj --disk disks/0.st")?;
    for number in 1..1000 {
        fs::copy(folder.join("disks/0.st"), folder.join(format!("disks/{number}.st")))?;
    }

    fs::create_dir(folder.join("pile"))?;
    for number in 1..=200 {
        fs::write(
            folder.join(format!("pile/{number}.obj")),
            format!("o grid{number}\n{}", grid(100 * number, Surface::Plain)?),
        )?;
    }
    let script =
        r#"for file in pile/*; do assimp export "$file" "out/${file#*/}.glb" || exit; done"#;
    fs::write(folder.join("assimp-loop"), script)?;

    fs::write(folder.join("noise.bin"), hidden_ferry(folder, 256 << 20)?)?;

    let mut slots = vec![noise(4 << 20); 24];
    slots[0] = hidden_ferry(folder, 4 << 20)?;
    let plan = Plan { bank_size: 64 << 20, paged_in: Some(2), ..Plan::new(Kernel::Pool, slots) };
    Ok(fs::write(folder.join("desktop.state"), plan.build().snapshot())?)
}

/// Noise from `DUMP_BASE` on, with the ferry's two areas in it.
fn hidden_ferry(folder: &Path, length: usize) -> Result<Vec<u8>> {
    let mut memory = noise(length);
    let (image, base) = (format!("hidden{length}"), DUMP_BASE + length / 4 * 3);
    let line = format!("sceneferry convert ferry.obj {image} --to topmodel --base {base}");
    Job::new(folder, &line)?.run()?;
    for name in ["points", "primi"] {
        let (address, bytes) = area(folder, &image, name)?;
        memory[address - DUMP_BASE..][..bytes.len()].copy_from_slice(&bytes);
    }
    Ok(memory)
}

#[derive(PartialEq)]
enum Surface {
    Plain,
    Painted,
}

/// A wavy square of about this many triangles, as OBJ.
fn grid(triangles: u32, surface: Surface) -> Result<String> {
    let is_painted = surface == Surface::Painted;
    let side = f64::from(triangles / 2).sqrt().ceil() as u32 + 1;
    let mut text = String::new();
    if is_painted {
        text += "mtllib painted.mtl\nusemtl paint\n";
    }
    for point in 0..side * side {
        let (column, row) = (f64::from(point % side), f64::from(point / side));
        let (x, z) = (column / 7.0, row / 7.0);
        writeln!(text, "v {x:.6} {:.6} {z:.6}", x.sin() * z.cos())?;
        if is_painted {
            writeln!(text, "vt {:.6} {:.6}", column / f64::from(side), row / f64::from(side))?;
        }
    }
    for point in (1..=side * (side - 1)).filter(|point| point % side != 0) {
        let (right, below) = (point + 1, point + side);
        for [a, b, c] in [[point, below, right], [right, below, below + 1]] {
            if is_painted {
                writeln!(text, "f {a}/{a} {b}/{b} {c}/{c}")?;
            } else {
                writeln!(text, "f {a} {b} {c}")?;
            }
        }
    }
    Ok(text)
}

/// The same bytes on every run, from Knuth's linear congruential generator.
fn noise(length: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(length);
    let mut state = 1_u64;
    while bytes.len() < length {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        bytes.extend(((state >> 32) as u32).to_le_bytes());
    }
    bytes
}

/// The address and the bytes of one area of an image.
fn area(folder: &Path, image: &str, name: &str) -> Result<(usize, Vec<u8>)> {
    for entry in fs::read_dir(folder.join(image))? {
        let entry = entry?;
        let leaf = entry.file_name().to_string_lossy().into_owned();
        if let Some((_, address)) =
            leaf.strip_prefix(name).and_then(|suffix| suffix.split_once('-'))
        {
            return Ok((usize::from_str_radix(address, 16)?, fs::read(entry.path())?));
        }
    }
    Err(format!("{image} has no {name}").into())
}
