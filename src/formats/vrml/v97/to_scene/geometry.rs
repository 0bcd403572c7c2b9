//! The content of a `Shape`. Shapes of one geometry node and one look share a mesh.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::appearance::{Appearances, Look, Needs};
use super::extrusion;
use super::face_set::{self, FaceSet};
use crate::files::Source;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::shapes::{self, Drum, Solid};
use crate::formats::vrml::v97::node::{Node, Notes, address};
use crate::formats::vrml::v97::schema::Kind;
use crate::limits::GENERATED_FACES;
use crate::scene::{Content, Mesh, Scene, Sphere};
use crate::{Error, Result, Warning, WarningKind};

pub(super) struct Shapes<'a> {
    main_file: &'a Source,
    appearances: Appearances<'a>,
    made: FxHashMap<Key, Option<Content>>,
    /// The corners of all the meshes made.
    corners: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// The node's address.
    geometry: usize,
    material: Option<usize>,
    uv_transform: [u32; 6],
}

impl<'a> Shapes<'a> {
    pub(super) fn new(main_file: &'a Source) -> Self {
        let appearances = Appearances::new(main_file);
        Self { main_file, appearances, made: FxHashMap::default(), corners: 0 }
    }

    /// `None` for a shape that shows nothing. A new mesh is called `name`.
    pub(super) fn content(
        &mut self,
        shape: &Node,
        name: &str,
        scene: &mut Scene,
        notes: &mut Notes,
    ) -> Result<Option<Content>> {
        let Some(geometry) = shape.node("geometry") else { return Ok(None) };
        if !geometry.kind.is_geometry() {
            match geometry.kind {
                Kind::Text => notes.tally.add(
                    WarningKind::Geometry,
                    1,
                    "Text node",
                    "left out, since text needs a font",
                ),
                // The parser has warned of these.
                Kind::Unknown | Kind::Behaviour => {}
                other => notes.tally.add(
                    WarningKind::Blemish,
                    1,
                    "shape",
                    format!("left out, since {other:?} is no geometry"),
                ),
            }
            return Ok(None);
        }
        let look = self.appearances.look(shape.node("appearance"), needs(geometry), scene, notes);
        if geometry.kind == Kind::Sphere && !look.has_picture {
            return Ok(Some(Content::Sphere(sphere(geometry, look))));
        }
        let key = Key {
            geometry: address(geometry),
            material: look.material,
            uv_transform: look.uv_transform.to_cols_array().map(f32::to_bits),
        };
        if let Some(known) = self.made.get(&key) {
            return Ok(known.clone());
        }
        // A stored index takes two bytes or more, so only what is made beyond the text counts.
        self.corners = self.corners.saturating_add(corners(geometry));
        let generated_corners = self.corners.saturating_sub(notes.bytes / 2);
        GENERATED_FACES.check(generated_corners / 2)?;

        let mut content = None;
        match mesh(geometry, look, notes) {
            Ok(mesh) if mesh.corners().is_empty() => {}
            Ok(mut mesh) => {
                name.clone_into(&mut mesh.name);
                content = Some(Content::Mesh(scene.meshes.len()));
                scene.meshes.push(mesh);
            }
            Err(error) => self.refuse(geometry, error, notes)?,
        }
        self.made.insert(key, content.clone());
        Ok(content)
    }

    /// A fault in the main file is an error. One in another file costs only the shape.
    fn refuse(&self, geometry: &Node, error: Error, notes: &mut Notes) -> Result<()> {
        let file = geometry.location.file.path();
        if file == self.main_file.path() {
            return Err(geometry.location.blame(error.field(format_args!("{:?}", geometry.kind))));
        }
        let why = error.in_file(file);
        notes.warnings.add(Warning::because(WarningKind::Geometry, "a shape is left out", &why));
        Ok(())
    }
}

fn needs(geometry: &Node) -> Needs {
    let is_open = ["side", "top", "bottom"].iter().any(|part| !geometry.is_on(part));
    Needs {
        is_surface: !matches!(geometry.kind, Kind::IndexedLineSet | Kind::PointSet),
        has_colours: !geometry.inner_list::<3>("color", "color").is_empty(),
        shows_backs: is_open || !geometry.is_on("solid"),
    }
}

/// About how many corners the mesh will have. A dot counts as two, since it is a face too.
fn corners(geometry: &Node) -> usize {
    match geometry.kind {
        Kind::Box => shapes::CUBOID_CORNERS,
        Kind::Sphere => shapes::GLOBE_CORNERS,
        Kind::Cone | Kind::Cylinder => shapes::DRUM_CORNERS,
        Kind::PointSet => geometry.inner_list::<3>("coord", "point").len() * 2,
        Kind::ElevationGrid => geometry.numbers("height").len().saturating_mul(4),
        Kind::Extrusion => extrusion::points(geometry).saturating_mul(4),
        _ => geometry.integers("coordIndex").len(),
    }
}

fn sphere(geometry: &Node, look: Look) -> Sphere {
    Sphere::new(geometry.length("radius").unwrap_or(1.0), look.material)
}

fn mesh(geometry: &Node, look: Look, notes: &mut Notes) -> Result<Mesh> {
    let solid = match geometry.kind {
        Kind::Box => {
            Solid::cuboid(geometry.vector("size").unwrap_or(Vec3::splat(2.0)), |_| look.material)
        }
        Kind::Sphere => Solid::globe(sphere(geometry, look)),
        Kind::Cone | Kind::Cylinder => {
            let is_cone = geometry.kind == Kind::Cone;
            let radius_field = if is_cone { "bottomRadius" } else { "radius" };
            let drum = Drum {
                is_cone,
                radius: geometry.length(radius_field).unwrap_or(1.0),
                height: geometry.length("height").unwrap_or(2.0),
                has_sides: geometry.is_on("side"),
                has_top: geometry.is_on("top"),
                has_bottom: geometry.is_on("bottom"),
            };
            Solid::drum(&drum, |_| look.material)
        }
        Kind::ElevationGrid => {
            return face_set::elevation_grid(geometry)?.mesh(geometry, look, notes);
        }
        Kind::Extrusion => return extrusion::face_set(geometry).mesh(geometry, look, notes),
        _ => return FaceSet::stored(geometry).mesh(geometry, look, notes),
    };
    Ok(solid.finish(if look.has_picture { Some(look.uv_transform) } else { None }))
}
