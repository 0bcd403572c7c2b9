//! The benchmark's inputs.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::{Result, SCENEFERRY, milliseconds};

const DUMP_BASE: usize = 0x8000;

/// Fills `folder` with inputs of `share` times the full size.
pub fn make(folder: &Path, share: f64) -> Result<()> {
    let convert = |args: &str| {
        milliseconds(
            folder,
            &[&[SCENEFERRY, "convert"], &args.split(' ').collect::<Vec<_>>()[..]].concat(),
        )
    };
    fs::write(folder.join("ferry.obj"), include_str!("../../examples/ferry.obj"))?;
    fs::write(folder.join("ferry.mtl"), include_str!("../../examples/ferry.mtl"))?;
    convert("ferry.obj ferry.ebs")?;

    fs::write(folder.join("grid.obj"), grid(1e6 * share)?)?;
    convert("grid.obj image --to topmodel")?;
    let image = [area(folder, "image", "points")?.1, area(folder, "image", "primi")?.1].concat();
    fs::write(folder.join("image.bin"), &image)?;
    fs::write(folder.join("copy.bin"), &image)?;

    fs::write(folder.join("half.obj"), grid(0.5e6 * share)?)?;
    convert("half.obj grid.an8")?;

    let mut memory = noise((share * f64::from(256 << 20)) as usize);
    convert(&format!(
        "ferry.obj hidden --to topmodel --base {}",
        DUMP_BASE + memory.len() / 4096 * 3072
    ))?;
    for name in ["points", "primi"] {
        let (address, bytes) = area(folder, "hidden", name)?;
        memory[address - DUMP_BASE..][..bytes.len()].copy_from_slice(&bytes);
    }
    Ok(fs::write(folder.join("noise.bin"), memory)?)
}

/// A wavy square of about this many triangles, as OBJ.
fn grid(triangles: f64) -> Result<String> {
    let side = (triangles / 2.0).sqrt().ceil() as usize + 1;
    let mut text = String::new();
    for n in 0..side * side {
        let (x, z) = ((n % side) as f64 / 7.0, (n / side) as f64 / 7.0);
        writeln!(text, "v {x:.6} {:.6} {z:.6}", x.sin() * z.cos())?;
    }
    for n in (1..=side * (side - 1)).filter(|n| n % side != 0) {
        writeln!(text, "f {n} {} {}\nf {} {} {}", n + side, n + 1, n + 1, n + side, n + side + 1)?;
    }
    Ok(text)
}

fn noise(length: usize) -> Vec<u8> {
    let mut state = 1_u64;
    let next = |_| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 32) as u32).to_le_bytes()
    };
    (0..length / 4).flat_map(next).collect()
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
