//! What an emulator does to find TopModel's scene or the cookie jar in its live RAM, with no copy.
//!
//! `cargo run --example lend_ram`

use std::error::Error;
use std::ops::Range;

use sceneferry::formats::{self, topmodel};
use sceneferry::memory::Ram;
use sceneferry::scene::{Mesh, Scene, Vec3};
use sceneferry::{Format, Options, Warnings};

/// Where RISC OS maps the running task's memory.
const SLOT: u32 = 0x8000;

fn main() -> Result<(), Box<dyn Error>> {
    let mut warnings = Warnings::new();

    // Lend each bank or page with the address at which the guest's programs see it.
    let slot = slot_with_a_cube()?;
    let ram = Ram::new([(SLOT, &slot[..])])?;
    for found in ram.topmodel_scenes(&mut warnings)? {
        println!("found {found}");

        // The result is addresses, so the records can be read where they lie.
        let area = |at: &Range<u32>| &slot[(at.start - SLOT) as usize..][..at.len()];
        let (points, primitives) = (area(&found.points), area(&found.primitives));
        let view = topmodel::View::parse(points, primitives, found.points.start)?;
        println!("{} points, {} primitives", view.points().count(), view.primitives().count());
    }

    let st_ram = st_ram_with_a_jar();
    let jar = Ram::new([(0, &st_ram[..])])?.cookie_jar()?.ok_or("there is no cookie jar")?;
    for cookie in &jar.cookies {
        println!("{}  {}", cookie.id(), cookie.meaning().unwrap_or_default());
    }

    for warning in warnings.iter() {
        eprintln!("warning: {warning}");
    }
    Ok(())
}

/// Stands in for TopModel's memory: the two areas of a cube, with other things after each.
fn slot_with_a_cube() -> sceneferry::Result<Vec<u8>> {
    let mut cube = Scene::default();
    cube.add_object(Mesh::cuboid(Vec3::ONE, None));
    let options = Options::default();
    let image = formats::encode(&cube, Format::TopModel, "cube", &options, &mut Warnings::new())?;
    let mut slot = Vec::new();
    for name in ["points", "primi"] {
        for (path, area) in image.files() {
            if path.to_string_lossy().contains(name) {
                slot.extend(area);
                slot.extend([0xff; 4096]);
            }
        }
    }
    Ok(slot)
}

/// Stands in for an Atari's memory: a jar at $1000, with one cookie and eight slots.
fn st_ram_with_a_jar() -> Vec<u8> {
    let mut ram = vec![0; 512 << 10];
    ram[0x5a0..][..4].copy_from_slice(&0x1000_u32.to_be_bytes());
    ram[0x1000..][..16].copy_from_slice(b"_CPU\0\0\0\x1e\0\0\0\0\0\0\0\x08");
    ram
}
