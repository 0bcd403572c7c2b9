//! Making the mesh of one component.

use std::borrow::Cow;
use std::rc::Rc;

use glam::{Mat4, Vec2, Vec3};
use rustc_hash::FxHashSet;

use super::budget::Budget;
use super::losses::Losses;
use super::materials::{Materials, Sides};
use super::selection::Id;
use super::site::{Site, Taper};
use super::weights::Binding;
use super::{geodesic, primitives, subdivide};
use crate::Result;
use crate::formats::anim8or::project::{self, Component, Corner, FaceFlags, Shape};
use crate::formats::anim8or::topology::{Creases, edge, sides};
use crate::scene::{Attribute, Mesh, Morph};

/// How large a component's mesh will be, at most.
#[derive(Clone, Copy)]
pub(super) struct Size {
    generated_faces: usize,
    points: usize,
    pub(super) points_and_corners: usize,
}

impl Size {
    pub(super) fn of(shape: &Shape) -> Self {
        /// A generated face is a quad, and brings about one point with it.
        const POINTS_AND_CORNERS_A_FACE: usize = 5;
        let generated = |faces: usize| Self {
            generated_faces: faces,
            points: faces,
            points_and_corners: faces.saturating_mul(POINTS_AND_CORNERS_A_FACE),
        };
        let stored = |mesh: &project::Mesh| Self {
            generated_faces: 0,
            points: mesh.points.len(),
            points_and_corners: mesh.points.len() + mesh.corners.len() + mesh.edges.len() * 2,
        };
        match shape {
            Shape::Mesh(mesh) => stored(mesh),
            Shape::Subdivision(surface) if surface.working == 0 => stored(&surface.cage),
            Shape::Subdivision(surface) => {
                // The first step makes a quad of each corner, and each later one four of each quad.
                let growth = 4_usize.saturating_pow(surface.working - 1);
                let faces = surface.cage.corners.len().saturating_mul(growth);
                let points = faces.saturating_add(surface.cage.points.len());
                let all = faces
                    .saturating_mul(POINTS_AND_CORNERS_A_FACE)
                    .saturating_add(stored(&surface.cage).points_and_corners);
                Self { generated_faces: faces, points, points_and_corners: all }
            }
            _ => generated(primitives::most_faces(shape)),
        }
    }
}

/// All that a mesh is made from.
pub(super) struct Recipe<'a> {
    pub(super) component: &'a Component,
    scope: Id,
    to_owner: Mat4,
    tapers: Rc<Vec<Taper>>,
    binding: Option<Rc<Binding<'a>>>,
    /// Whether it is a copy for one element, whose morph targets show at frame 0.
    is_copy: bool,
    /// Empty, or how much of each morph target shows at frame 0.
    pub(super) morph_weights: Vec<f32>,
}

impl<'a> Recipe<'a> {
    pub(super) fn new(component: &'a Component, site: &Site<'a>, is_copy: bool) -> Self {
        Self {
            component,
            scope: site.scope,
            to_owner: site.to_owner,
            tapers: site.tapers.clone(),
            binding: site.binding.clone(),
            is_copy,
            morph_weights: Vec::new(),
        }
    }

    pub(super) fn morphs(&self) -> &'a [project::MorphOffsets] {
        self.component.mesh().map_or(&[], |mesh| &mesh.morph_offsets)
    }

    pub(super) fn charge(&self, size: Size, budget: &mut Budget) -> Result<()> {
        const BYTES_A_CORNER: usize = 24;
        let morphs = self.morphs().len();
        budget.spend_faces(size.generated_faces)?;
        budget.spend_bytes(size.points.saturating_mul(morphs), size_of::<Vec3>())?;
        budget.spend_corners(size.points.saturating_mul(self.tapers.len() * (1 + morphs)))?;
        if self.binding.is_none() && !self.is_copy {
            return Ok(());
        }
        // What follows is paid for by the file's size only the first time that a mesh is made.
        budget.spend_names(&self.component.material)?;
        if let Some(mesh) = self.component.mesh() {
            budget.spend_names(&mesh.materials)?;
            budget.spend_names(mesh.morph_offsets.iter().map(|morph| &morph.target))?;
        }
        let others = self.component.mesh().map_or(0, |mesh| {
            mesh.texcoords.len() + mesh.normals.len() + mesh.materials.len() + morphs * 4
        });
        budget.spend_bytes(size.points_and_corners.saturating_add(others), BYTES_A_CORNER)?;
        // Each point is measured against each bone.
        let bones = self.binding.as_ref().map_or(0, |binding| binding.joint_count());
        budget.spend_corners(size.points.saturating_mul(bones))
    }

    pub(super) fn make(&self, materials: &mut Materials<'a>, losses: &mut Losses) -> Mesh {
        let stored = stored_mesh(&self.component.shape);
        let mut mesh = self.polygons(&stored, materials, losses);
        self.deform(&mut mesh);
        if let Some(binding) = &self.binding {
            mesh.influences = binding.influences(&mesh, self.to_owner, losses);
        }
        let mut creases = creases_of(&stored);
        let levels = match &self.component.shape {
            Shape::Subdivision(surface) if mesh.faces().any(|face| face.is_polygon()) => {
                surface.working
            }
            _ => 0,
        };
        for _ in 0..levels {
            mesh = subdivide::once(&mesh, &mut creases);
        }
        let is_as_stored = levels == 0 && self.tapers.is_empty();
        let normals = if is_as_stored { stored_normals(&stored) } else { None };
        mesh.normals =
            normals.unwrap_or_else(|| smooth_normals(&mesh, stored.smooth_angle, &creases));
        add_loose_edges(&stored, &mut mesh);
        for (morph, &weight) in mesh.morphs.iter_mut().zip(&self.morph_weights) {
            morph.weight = weight;
        }
        mesh
    }

    fn polygons(
        &self,
        stored: &project::Mesh,
        materials: &mut Materials<'a>,
        losses: &mut Losses,
    ) -> Mesh {
        let mut mesh = Mesh::new(&self.component.name, stored.points.clone());
        mesh.reserve(stored.faces.len(), stored.corners.len());
        // For each listed material, the scene's number with one side and with two, once it is known.
        let mut known = vec![[None; 2]; stored.materials.len() + 1];
        for face in &stored.faces {
            // A number beyond the list, and so any in a primitive, means the component's own.
            let number = (face.material as usize).min(stored.materials.len());
            let name = stored.materials.get(number).or(self.component.material.as_ref());
            let shows_back = face.flags.contains(FaceFlags::SHOW_BACK);
            let sides = if shows_back { Sides::Both } else { Sides::Front };
            let material = *known[number][sides as usize]
                .get_or_insert_with(|| materials.number(self.scope, name, sides, losses));
            mesh.push_face(turned(stored.corners_of(face)).map(|c| c.point), material);
        }
        mesh.uvs = attribute(stored, &stored.texcoords, FaceFlags::HAS_TEXTURE, |c| c.texcoord);
        for morph in &stored.morph_offsets {
            let mut offsets = vec![Vec3::ZERO; stored.points.len()];
            for &(point, offset) in &morph.offsets {
                offsets[point as usize] = offset;
            }
            mesh.morphs.push(Morph::new(&morph.target, offsets));
        }
        mesh
    }

    fn deform(&self, mesh: &mut Mesh) {
        if self.tapers.is_empty() {
            return;
        }
        let before = mesh.positions.clone();
        Taper::apply_all(&self.tapers, self.to_owner, &mut mesh.positions);
        for Morph { offsets, .. } in &mut mesh.morphs {
            // A taper bends the morphed shape, not the offsets, so they are made into points and back.
            for (offset, point) in offsets.iter_mut().zip(&before) {
                *offset += *point;
            }
            Taper::apply_all(&self.tapers, self.to_owner, offsets);
            for (offset, point) in offsets.iter_mut().zip(&mesh.positions) {
                *offset -= *point;
            }
        }
    }
}

/// The mesh or the cage that `shape` stores, or the mesh that Anim8or would convert it to.
fn stored_mesh(shape: &Shape) -> Cow<'_, project::Mesh> {
    match shape {
        Shape::Mesh(mesh) => Cow::Borrowed(&**mesh),
        Shape::Subdivision(surface) => Cow::Borrowed(&surface.cage),
        Shape::Sphere(sphere) => Cow::Owned(match sphere.geodesic {
            Some(steps) => geodesic::sphere(sphere.diameter, steps),
            None => primitives::globe(sphere),
        }),
        Shape::Cylinder(cylinder) => Cow::Owned(primitives::cylinder(cylinder)),
        Shape::Cube(cube) => Cow::Owned(primitives::cube(cube)),
        _ => Cow::default(),
    }
}

fn creases_of(stored: &project::Mesh) -> Creases {
    let mut creases = Creases::default();
    for listed in &stored.edges {
        if let Some(sharpness) = listed.sharpness
            && sharpness != 0
        {
            creases.insert(edge(listed.ends), sharpness);
        }
    }
    creases
}

/// `values` at the corners of the faces that have `flag`, with each face turned over.
fn attribute<T: Clone>(
    stored: &project::Mesh,
    values: &[T],
    flag: FaceFlags,
    index: impl Fn(&Corner) -> u32,
) -> Attribute<T> {
    if !stored.faces.iter().any(|face| face.flags.contains(flag)) {
        return Attribute::Absent;
    }
    let mut indexes = Vec::with_capacity(stored.corners.len());
    for face in &stored.faces {
        let index = |corner| if face.flags.contains(flag) { index(corner) } else { u32::MAX };
        indexes.extend(turned(stored.corners_of(face)).map(index));
    }
    Attribute::PerCorner { values: values.to_vec(), indexes }
}

/// The file's own normals, if it has any and they are sound.
fn stored_normals(stored: &project::Mesh) -> Option<Attribute<Vec3>> {
    /// Half of what a normal's length should be.
    const SHORTEST: f32 = 0.5;
    let exist = stored.corners.iter().all(|corner| (corner.normal as usize) < stored.normals.len());
    let have_length =
        stored.normals.iter().all(|normal| normal.length_squared() > SHORTEST * SHORTEST);
    if !exist || !have_length {
        return None;
    }
    let normals = attribute(stored, &stored.normals, FaceFlags::HAS_NORMALS, |c| c.normal);
    if normals.is_absent() { None } else { Some(normals) }
}

/// Edges that no face has become lines.
fn add_loose_edges(stored: &project::Mesh, mesh: &mut Mesh) {
    if stored.edges.is_empty() {
        return;
    }
    let mut loose: FxHashSet<_> = stored.edges.iter().map(|listed| edge(listed.ends)).collect();
    for corners in stored.faces.iter().map(|face| stored.corners_of(face)) {
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            loose.remove(&edge([from.point, to.point]));
        }
    }
    for listed in &stored.edges {
        if loose.remove(&edge(listed.ends)) {
            mesh.push_face(listed.ends, None);
        }
    }
    let corners = mesh.corners().len();
    if let Attribute::PerCorner { indexes, .. } = &mut mesh.uvs {
        indexes.resize(corners, u32::MAX);
    }
    if let Attribute::PerCorner { indexes, .. } = &mut mesh.normals {
        indexes.resize(corners, u32::MAX);
    }
}

/// A face's corners the other way round. The first stays first, so that a warped quad folds along
/// the diagonal that Anim8or cuts it on.
fn turned(corners: &[Corner]) -> impl Iterator<Item = &Corner> {
    corners.iter().take(1).chain(corners.iter().skip(1).rev())
}

/// Disjoint sets of corners, each named by its lowest.
struct Groups(Vec<u32>);

impl Groups {
    fn find(&mut self, mut corner: u32) -> u32 {
        while self.0[corner as usize] != corner {
            let above = self.0[self.0[corner as usize] as usize];
            // Pointing past the parent halves the path for the next search.
            self.0[corner as usize] = above;
            corner = above;
        }
        corner
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

/// Normals from the smooth angle. Round each point, faces that share a smooth edge join one group,
/// and a group's normal is the plain mean of its faces'. Unlike [`Mesh::compute_normals`],
/// smoothness carries on from face to face.
fn smooth_normals(mesh: &Mesh, degrees: f32, creases: &Creases) -> Attribute<Vec3> {
    if degrees <= 0.0 || mesh.corners().is_empty() {
        return Attribute::Absent;
    }
    let flat: Vec<Vec3> = mesh.faces().map(|face| mesh.face_normal(face.points)).collect();
    let mut groups = smooth_groups(mesh, &flat, degrees, creases);
    let mut values = Vec::new();
    let mut indexes = vec![u32::MAX; mesh.corners().len()];
    for (face, &normal) in mesh.faces().zip(&flat).filter(|(face, _)| face.is_polygon()) {
        for (corner, _) in face.corners() {
            let first = groups.find(corner as u32) as usize;
            if first == corner {
                indexes[corner] = values.len() as u32;
                values.push(normal);
            } else {
                indexes[corner] = indexes[first];
                values[indexes[first] as usize] += normal;
            }
        }
    }
    for sum in &mut values {
        *sum = sum.normalize_or(Vec3::Y);
    }
    Attribute::PerCorner { values, indexes }
}

fn smooth_groups(mesh: &Mesh, flat: &[Vec3], degrees: f32, creases: &Creases) -> Groups {
    // An angle of exactly `degrees` is smooth, whatever rounding does to it.
    let least_cosine = Vec2::from_angle(degrees.min(180.0).to_radians()).x - 1e-6;
    let mut groups = Groups((0..mesh.corners().len() as u32).collect());
    for [a, b] in sides(mesh).array_windows().filter(|[a, b]| a.edge == b.edge) {
        let is_crease = creases.get(&a.edge).is_some_and(|&sharpness| sharpness < 0);
        if !is_crease && flat[a.face as usize].dot(flat[b.face as usize]) >= least_cosine {
            let (of_a, of_b) = (a.corners_by_point(mesh), b.corners_by_point(mesh));
            groups.join(of_a[0], of_b[0]);
            groups.join(of_a[1], of_b[1]);
        }
    }
    groups
}
