//! Finds TopModel's scene in a RISC OS machine's memory, and saves it in any format.
//!
//! `cargo run --example dump_memory -- suspend.state scene.glb`

use std::error::Error;

use sceneferry::Warnings;
use sceneferry::memory::Memory;
use sceneferry::transfer::{self, Request};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [source, out] = &arguments[..] else { return Err("usage: dump_memory SOURCE OUT".into()) };
    let mut warnings = Warnings::new();

    // The source may be a snapshot, a raw dump, a folder of dumps, or RPCEmu's debug socket.
    let scenes = Memory::open(source)?.topmodel_scenes(&mut warnings)?;
    for scene in &scenes {
        println!("found {scene}");
    }

    // Finding none is an error, but several tasks may hold one each.
    let [scene] = &scenes[..] else { return Err("there are several scenes".into()) };

    // As an input, it converts like any file.
    let input = scene.input(&mut warnings)?;
    let delivery = transfer::convert(&input, out, &Request::default(), &mut warnings)?;
    println!("wrote {}", delivery.path.display());
    for warning in warnings.messages() {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
