//! From the scene to POV-Ray. Each mesh is declared once, however many nodes show it.

mod material;
mod mesh;
mod optics;
mod paint;

use crate::files::Output;
use crate::formats::pov_text::{PovText, mirror};
use crate::scene::{Content, Mat4, Placed, Scene};
use crate::{Result, Warnings, limits};

/// The text of the POV-Ray file. Its pictures are added to `output`.
pub(super) fn text(scene: &Scene, output: &mut Output, warnings: &mut Warnings) -> Result<String> {
    let mut pov = PovText::new();
    let mut shown = scene.placed();
    shown.retain(|placed| !placed.hidden);
    optics::write(&mut pov, scene, &shown, warnings);
    material::declare_all(&mut pov, scene, output, warnings);
    write_objects(&mut pov, scene, &shown)?;
    pov.finish()
}

/// The kind of patch that POV-Ray cuts into triangles beforehand, which renders faster.
const PATCH_TYPE: i16 = 1;
/// No part of a patch is flat enough to be left uncut.
const PATCH_FLATNESS: f32 = 0.0;
/// Each step halves the patch both ways.
const PATCH_STEPS: i16 = 3;

fn write_objects(pov: &mut PovText, scene: &Scene, shown: &[Placed<'_>]) -> Result<()> {
    // `None` for a mesh that no node has shown yet.
    let mut has_polygons: Vec<Option<bool>> = vec![None; scene.meshes.len()];
    let mut flattened_faces = 0;
    for (number, placed) in shown.iter().enumerate() {
        let content = &placed.node.content;
        if !matches!(content, Content::Mesh(_) | Content::Patch(_) | Content::Sphere(_)) {
            continue;
        }
        pov.gap();
        pov.name(&placed.node.name);
        match content {
            Content::Mesh(index) if is_invertible(placed.world) => {
                let name = format!("Mesh_{index}");
                if has_polygons[*index].is_none() {
                    has_polygons[*index] = Some(mesh::declare(pov, &scene.meshes[*index], &name));
                }
                if has_polygons[*index] == Some(true) {
                    object(pov, "object", placed, |pov| {
                        pov.line(name);
                        place(pov, placed.world);
                    });
                }
            }
            Content::Sphere(sphere) if is_invertible(placed.world) => {
                object(pov, "sphere", placed, |pov| {
                    pov.item("<0, 0, 0>, %", &[&[sphere.radius.abs()]]);
                    material::refer(pov, sphere.material);
                    place(pov, placed.world);
                });
            }
            Content::Patch(patch) => object(pov, "bicubic_patch", placed, |pov| {
                let controls = patch.controls.map(|at| mirror(placed.world.transform_point3(at)));
                pov.patch(PATCH_TYPE, PATCH_FLATNESS, PATCH_STEPS, controls);
                material::refer(pov, patch.material);
            }),
            // POV-Ray refuses a matrix that flattens, so such geometry is moved beforehand.
            _ => {
                let Some(flat) = scene.world_mesh(placed) else { continue };
                // Each of these is a copy of its own in the text.
                flattened_faces += flat.corners().len() / 3;
                limits::GENERATED_FACES.check(flattened_faces)?;
                let name = format!("Flattened_{number}");
                if mesh::declare(pov, &flat, &name) {
                    object(pov, "object", placed, |pov| pov.line(name));
                }
            }
        }
    }
    Ok(())
}

fn object(pov: &mut PovText, keyword: &str, placed: &Placed<'_>, fill: impl FnOnce(&mut PovText)) {
    pov.block(keyword, |pov| {
        fill(pov);
        if placed.node.shadowless {
            pov.line("no_shadow");
        }
    });
}

fn is_invertible(matrix: Mat4) -> bool {
    matrix.as_dmat4().determinant().abs() > 1e-30
}

fn place(pov: &mut PovText, world: Mat4) {
    if world != Mat4::IDENTITY {
        let Mat4 { x_axis, y_axis, z_axis, w_axis } = world;
        // The points are mirrored too, so the Z axis is turned round before all four are.
        let rows = [x_axis, y_axis, -z_axis, w_axis].map(|axis| mirror(axis.truncate()).to_array());
        pov.item("matrix %", &[rows.as_flattened()]);
    }
}
