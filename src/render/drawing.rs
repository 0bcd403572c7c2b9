//! A scene flattened into the triangles and strokes that are drawn.

use std::borrow::Cow;

use glam::Vec3;

use super::settings::Settings;
use crate::scene::{Face, Material, Mesh, Scene, Texels, decode_pictures};
use crate::{Result, Warnings};

/// A triangle, or a stroke from one corner of a face to the next.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) mesh: u32,
    face: u32,
    /// For a stroke, its first corner in the face.
    pub(super) stroke_from: Option<u32>,
}

/// The visible geometry, in the scene's space.
pub(super) struct Drawing<'a> {
    pub(super) scene: Cow<'a, Scene>,
    pub(super) meshes: Vec<Cow<'a, Mesh>>,
    pub(super) shapes: Vec<Shape>,
    pictures: Vec<Option<Texels>>,
    /// For a face without a material.
    plain: Material,
    /// For one that has vertex colours instead, which should show as they are.
    white: Material,
}

impl<'a> Drawing<'a> {
    pub(super) fn new(
        scene: &'a Scene,
        settings: &Settings,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut meshes = Vec::new();
        for (_, mut mesh) in scene.visible_meshes() {
            if !settings.wireframe
                && let Cow::Owned(triangles) = mesh.with_sides_at_most(3)
            {
                mesh = Cow::Owned(triangles);
            }
            if let Cow::Owned(copy) = &mut mesh {
                // Thousands of instances would each hold a long name again.
                copy.name = String::new();
            }
            meshes.push(mesh);
        }
        let mut shapes = Vec::new();
        for (mesh, geometry) in (0..).zip(&meshes) {
            for (face, polygon) in (0..).zip(geometry.faces()) {
                if polygon.is_polygon() && !settings.wireframe {
                    shapes.push(Shape { mesh, face, stroke_from: None });
                    continue;
                }
                let strokes = if polygon.is_polygon() { polygon.points.len() as u32 } else { 1 };
                for from in 0..strokes {
                    shapes.push(Shape { mesh, face, stroke_from: Some(from) });
                }
            }
        }
        let mut wanted = Vec::new();
        if !settings.wireframe {
            wanted = scene.materials.iter().flat_map(Material::pictures).flatten().collect();
        }
        let pictures = decode_pictures(scene, wanted, "not drawn", warnings)?;
        Ok(Self {
            scene: Cow::Borrowed(scene),
            meshes,
            shapes,
            pictures,
            plain: Material::default(),
            white: Material::new("", Vec3::ONE),
        })
    }

    /// The same shapes and materials, without the scene's lights, fog and background.
    pub(super) fn detached(self) -> Drawing<'static> {
        let scene = Scene { materials: self.scene.materials.clone(), ..Scene::default() };
        let meshes = self.meshes.into_iter().map(|mesh| Cow::Owned(mesh.into_owned())).collect();
        let Self { shapes, pictures, plain, white, .. } = self;
        Drawing { scene: Cow::Owned(scene), meshes, shapes, pictures, plain, white }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// The points that faces use.
    pub(super) fn points(&self) -> impl Iterator<Item = Vec3> {
        self.meshes
            .iter()
            .flat_map(|mesh| mesh.corners().iter().map(|&point| mesh.positions[point as usize]))
    }

    pub(super) fn face(&self, shape: u32) -> (&Mesh, Face<'_>) {
        let Shape { mesh, face, .. } = self.shapes[shape as usize];
        let mesh = &self.meshes[mesh as usize];
        (mesh, mesh.face(face as usize))
    }

    pub(super) fn material(&self, shape: u32) -> &Material {
        let (mesh, face) = self.face(shape);
        match face.material {
            Some(index) => &self.scene.materials[index],
            None if mesh.colours.at(face.first_corner, face.points[0]).is_some() => &self.white,
            None => &self.plain,
        }
    }

    pub(super) fn picture(&self, index: Option<usize>) -> Option<&Texels> {
        self.pictures[index?].as_ref()
    }
}
