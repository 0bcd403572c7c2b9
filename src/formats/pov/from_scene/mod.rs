//! From the scene to POV-Ray, whose Z points the other way.

mod material;
mod mesh;
mod stage;

use crate::files::Output;
use crate::formats::pov_text::PovText;
use crate::scene::{Content, Mat4, Placed, Scene, Vec3};
use crate::{Result, Warnings};

pub(super) fn text(scene: &Scene, output: &mut Output, warnings: &mut Warnings) -> Result<String> {
    let mut pov = PovText::new();
    let mut shown = scene.placed();
    shown.retain(|placed| !placed.hidden);
    stage::write(&mut pov, scene, &shown, warnings);
    material::declare_all(&mut pov, scene, output, warnings);

    // The names declared for each mesh: one for each of its materials.
    let mut declared: Vec<Option<Vec<String>>> = vec![None; scene.meshes.len()];
    for (index, placed) in shown.iter().enumerate() {
        if matches!(placed.node.content, Content::Mesh(_) | Content::Patch(_) | Content::Sphere(_))
        {
            pov.gap();
            pov.comment(format_args!("'{}'", placed.node.name));
        }
        match &placed.node.content {
            Content::Mesh(mesh) if is_invertible(placed.world) => {
                let declare = || mesh::declare(&mut pov, &scene.meshes[*mesh], index);
                for name in declared[*mesh].get_or_insert_with(declare) {
                    pov.block("object", |pov| {
                        pov.line(&name);
                        place(pov, placed);
                    });
                }
            }
            Content::Sphere(sphere) if is_invertible(placed.world) => pov.block("sphere", |pov| {
                pov.item("<0, 0, 0>, %", &[&[sphere.radius.abs()]]);
                material::refer(pov, sphere.material);
                place(pov, placed);
            }),
            Content::Patch(patch) => pov.block("bicubic_patch", |pov| {
                pov.patch(
                    1,
                    0.0,
                    3,
                    patch.controls.map(|c| mirror(placed.world.transform_point3(c))),
                );
                material::refer(pov, patch.material);
            }),
            // POV-Ray refuses a matrix that flattens, so such geometry is moved beforehand.
            Content::Mesh(_) | Content::Sphere(_) => {
                let names =
                    scene.world_mesh(placed).map(|flat| mesh::declare(&mut pov, &flat, index));
                names
                    .iter()
                    .flatten()
                    .for_each(|name| pov.line(format_args!("object {{ {name} }}")));
            }
            _ => {}
        }
    }
    pov.finish()
}

fn mirror(point: Vec3) -> Vec3 {
    point * Vec3::new(1.0, 1.0, -1.0)
}

fn is_invertible(matrix: Mat4) -> bool {
    matrix.as_dmat4().determinant().abs() > 1e-30
}

fn place(pov: &mut PovText, placed: &Placed<'_>) {
    if placed.world != Mat4::IDENTITY {
        let Mat4 { x_axis, y_axis, z_axis, w_axis } = placed.world;
        let rows = [x_axis, y_axis, -z_axis, w_axis].map(|axis| mirror(axis.truncate()).to_array());
        pov.item("matrix %", &[rows.as_flattened()]);
    }
}
