//! Records and built-in shapes as POV-Ray's own.

use zerocopy::big_endian::F32;

use crate::formats::Shape;
use crate::formats::eb_model::assumptions::TORUS_TUBE;
use crate::formats::eb_model::layout::Face;
use crate::formats::eb_model::model::Ends;
use crate::formats::eb_model::{Kind, Record};
use crate::formats::pov_text::PovText;
use crate::scene::Mesh;

/// Declares `name` as the record's shape; for a CSG, as its stored mesh. False if it has none.
pub(super) fn declare(pov: &mut PovText, name: &str, record: &Record) -> bool {
    let head = |keyword| format!("#declare {name} = {keyword}");
    match &record.kind {
        Kind::Patch(patch) => pov.block(head("bicubic_patch"), |pov| {
            let own = patch.parameters;
            let flatness = f32::from(own.flatness.get().max(0)) / 10.0;
            let controls = patch.controls.map(|control| control.get());
            pov.patch(own.kind.get().clamp(0, 1), flatness, own.steps.get().clamp(1, 8), controls);
        }),
        Kind::Quadric(coefficients) => pov.block(head("quadric"), |pov| {
            let all = coefficients.map(F32::get);
            pov.item("%, %, %, %", &[&all[..3], &all[3..6], &all[6..9], &all[9..]]);
        }),
        Kind::Quartic(coefficients) => pov.block(head("quartic"), |pov| {
            pov.item("%", &[&coefficients.map(F32::get)]);
            pov.line("sturm");
        }),
        Kind::Empty | Kind::Mesh | Kind::Csg(_) => {
            let mesh = polygons(record);
            if mesh.corners().is_empty() {
                return false;
            }
            pov.block(head("mesh2"), |pov| {
                pov.vectors("vertex_vectors", mesh.positions.iter().map(|point| point.to_array()));
                pov.triangles("face_indices", mesh.with_sides_at_most(3).corners().as_chunks().0);
            });
        }
    }
    true
}

/// The faces that have an area, on POV-Ray's axes.
fn polygons(record: &Record) -> Mesh {
    let mut mesh = Mesh::new("", record.points.iter().map(|point| point.get()).collect());
    for corners in record.faces.iter().filter_map(Face::corners).filter(|c| c.len() >= 3) {
        mesh.push_face(corners.iter().map(|corner| corner.get() as u32), None);
    }
    mesh
}

/// A built-in shape, filling a cube of side 1 about the origin.
pub(super) fn built_in(shape: Shape, ends: Ends) -> String {
    let open = if ends == Ends::Open { " open" } else { "" };
    match shape {
        Shape::Box => "box { -0.5, 0.5 }".to_owned(),
        Shape::Sphere => "sphere { 0, 0.5 }".to_owned(),
        Shape::Cylinder => format!("cylinder {{ -0.5 * y, 0.5 * y, 0.5{open} }}"),
        Shape::Cone => format!("cone {{ -0.5 * y, 0.5, 0.5 * y, 0{open} }}"),
        Shape::Torus => {
            let (major, minor) = ((1.0 - TORUS_TUBE) / 2.0, TORUS_TUBE / 2.0);
            format!("torus {{ {major}, {minor} scale <1, {}, 1> }}", 1.0 / TORUS_TUBE)
        }
        Shape::Plane => "box { <-0.5, -1e-5, -0.5>, <0.5, 0, 0.5> }".to_owned(),
        Shape::Disc => "disc { 0, y, 0.5 }".to_owned(),
    }
}
