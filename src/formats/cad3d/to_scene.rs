//! A file as a scene: its objects, a material for each colour in use, and its lights.

use glam::{Mat4, Vec3};
use zerocopy::big_endian::{I16, U16};

use super::layout::{Edges, FULL, Lights};
use super::{Document, assumptions};
use crate::scene::{Content, Light, LightKind, Material, Mesh, Node, Scene};
use crate::{Result, WarningKind, Warnings};

pub(super) fn read(document: &Document, warnings: &mut Warnings) -> Result<Scene> {
    document.check(warnings)?;
    let mut scene = Scene::default();
    let colours = assumptions::colours(&document.palette);
    // For each entry of the palette, its material, once a face has used it.
    let mut materials = [None; 16];
    for object in &document.objects {
        let points = object.vertices.iter().map(|at| place([at.x, at.y, at.z]) / 100.0);
        let mut mesh = Mesh::new(object.name.text(), points.collect());
        for face in &object.faces {
            let number = usize::from(face.colour);
            if let Some(slot) = materials.get_mut(number)
                && slot.is_none()
            {
                let colour = colours.map_or(Material::default().colour, |all| all[number]);
                let mut material = Material::new(format!("colour{number}"), colour);
                material.ambient = colour * share(document.lights.ambient);
                *slot = Some(scene.add_material(material));
            }
            mesh.push_face(face.vertices.map(u32::from), materials.get(number).copied().flatten());
        }
        scene.add_object(mesh);
    }
    scene.background = colours.map(|all| all[0]).filter(|&colour| colour != Vec3::ZERO);
    add_lights(&document.lights, &mut scene);
    Ok(scene)
}

/// Warns of what a scene does not carry, when it is read to be converted.
pub(super) fn warn_of_losses(document: &Document, warnings: &mut Warnings) {
    let faces = document.objects.iter().flat_map(|object| &object.faces);
    let flagged = faces.filter(|face| !face.edges.get().contains(Edges::all())).count();
    let fate = "read without the flags that hide edges in CAD-3D's outlines";
    warnings.warn_of(WarningKind::Lines, flagged, "face", fate);
    if assumptions::colours(&document.palette).is_none() {
        let problem = "the palette is all black: its colours are read as light grey";
        warnings.warn(WarningKind::Guess, problem);
    }
}

fn place(parts: [I16; 3]) -> Vec3 {
    assumptions::to_scene(parts.map(|part| f32::from(part.get())).into())
}

fn share(brightness: U16) -> f32 {
    (f32::from(brightness.get()) / f32::from(FULL)).min(1.0)
}

/// A light that is off is hidden, unless it is dark too, and so was never set.
fn add_lights(lights: &Lights, scene: &mut Scene) {
    for (n, name) in ["Light A", "Light B", "Light C"].into_iter().enumerate() {
        let mut light = Light::new(LightKind::Point);
        light.intensity = share(lights.brightness[n]);
        let at = Mat4::from_translation(place([lights.x[n], lights.y[n], lights.z[n]]));
        let mut node = Node::new(name, Content::Light(light)).at(at);
        node.hidden = lights.on[n].get() == 0;
        if !node.hidden || light.intensity > 0.0 {
            scene.add_node(node);
        }
    }
}
