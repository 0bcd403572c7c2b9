//! Builds a spiral staircase, and injects it for EB_MODEL and for TopModel.
//!
//! `cargo run --example inject_scene -- st-drive hostfs`

use std::error::Error;

use sceneferry::Warnings;
use sceneferry::hostfs::SharedFolder;
use sceneferry::scene::{Mat4, Material, Mesh, Scene, Vec3};
use sceneferry::transfer::{Injector, Request};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, hatari, rpcemu] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: inject_scene HATARI-FOLDER RPCEMU-FOLDER".into());
    };

    let mut scene = Scene::default();
    let oak = scene.add_material(Material::new("Oak", Vec3::new(0.7, 0.5, 0.3)));
    for step in (0..8_u8).map(f32::from) {
        let node = scene.add_object(Mesh::cuboid(Vec3::new(80.0, 5.0, 30.0), Some(oak)));
        scene.nodes[node].name = format!("Step {step}");
        scene.nodes[node].transform = Mat4::from_rotation_y(step * 0.5)
            * Mat4::from_translation(Vec3::new(45.0, step * 18.0, 0.0));
    }

    let mut warnings = Warnings::new();
    for folder in [SharedFolder::hatari(hatari)?, SharedFolder::rpcemu(rpcemu)?] {
        let delivery = Injector::new(folder, Request::default()).inject_scene(
            &scene,
            "Stairs",
            &mut warnings,
        )?;
        println!("{}", delivery.guest_path.unwrap_or_default());
    }
    warnings.messages().iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}
