//! Telling equal materials, since exporters repeat a material for every shape.

use glam::Vec3;

use crate::scene::{Material, Wrap};

/// All that VRML can set in a material, in a form that can be hashed.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Likeness {
    name: String,
    numbers: [[u32; 3]; 5],
    texture: Option<usize>,
    wrap: [Wrap; 2],
    double_sided: bool,
    unlit: bool,
}

impl Likeness {
    pub(super) fn of(material: &Material) -> Self {
        let Material { colour, ambient, specular, emissive, opacity, shininess, .. } = *material;
        let numbers = [colour, ambient, specular, emissive, Vec3::new(opacity, shininess, 0.0)];
        Self {
            name: material.name.clone(),
            numbers: numbers.map(|vector| vector.to_array().map(f32::to_bits)),
            texture: material.texture,
            wrap: material.wrap,
            double_sided: material.double_sided,
            unlit: material.unlit,
        }
    }
}
