//! Making the mesh of one component.

use std::borrow::Cow;
use std::rc::Rc;

use glam::{Mat4, Vec3};
use rustc_hash::FxHashSet;

use super::budget::Budget;
use super::components::Site;
use super::materials::Materials;
use super::topology::{Creases, edge};
use super::weights::Binding;
use super::{Losses, geodesic, normals, primitives, subdivide};
use crate::Result;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{self, Component, Corner, FaceFlags, Shape};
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
        let generated = |faces: usize| Self {
            generated_faces: faces,
            points: faces,
            points_and_corners: faces.saturating_mul(5),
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
                let growth = 4_usize.saturating_pow(surface.working - 1);
                let faces = surface.cage.corners.len().saturating_mul(growth);
                let points = faces.saturating_add(surface.cage.points.len());
                let all = faces
                    .saturating_mul(5)
                    .saturating_add(stored(&surface.cage).points_and_corners);
                Self { generated_faces: faces, points, points_and_corners: all }
            }
            _ => generated(primitives::most_faces(shape)),
        }
    }
}

/// A taper modifier.
#[derive(Clone, Copy)]
pub(super) struct Taper {
    /// From the space of the object or bone to the modifier's.
    pub(super) from_owner: Mat4,
    pub(super) length: f32,
    pub(super) strength: f32,
}

impl Taper {
    pub(super) fn apply_all(tapers: &[Self], to_owner: Mat4, points: &mut [Vec3]) {
        for taper in tapers.iter().rev() {
            let there = taper.from_owner * to_owner;
            let back = there.inverse();
            for point in &mut *points {
                let inside = there.transform_point3(*point);
                *point =
                    back.transform_point3(assumptions::taper(inside, taper.length, taper.strength));
            }
        }
    }
}

/// All that a mesh is made from.
pub(super) struct Recipe<'a> {
    pub(super) component: &'a Component,
    scope: usize,
    to_owner: Mat4,
    tapers: Rc<Vec<Taper>>,
    binding: Option<Rc<Binding<'a>>>,
}

impl<'a> Recipe<'a> {
    pub(super) fn new(component: &'a Component, site: &Site<'a>) -> Self {
        let (tapers, binding) = (site.tapers.clone(), site.binding.clone());
        Self { component, scope: site.scope, to_owner: site.to_owner, tapers, binding }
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
        let Some(binding) = &self.binding else { return Ok(()) };
        // Each binding has its own copy, and measures each point against each bone.
        let others = self.component.mesh().map_or(0, |mesh| {
            mesh.texcoords.len() + mesh.normals.len() + mesh.materials.len() + morphs * 4
        });
        budget.spend_bytes(size.points_and_corners.saturating_add(others), BYTES_A_CORNER)?;
        budget.spend_corners(size.points.saturating_mul(binding.joint_count()))
    }

    pub(super) fn make(&self, materials: &mut Materials<'a>, losses: &mut Losses) -> Mesh {
        let (stored, levels) = match &self.component.shape {
            Shape::Mesh(mesh) => (Cow::Borrowed(&**mesh), 0),
            Shape::Subdivision(surface) => (Cow::Borrowed(&surface.cage), surface.working),
            Shape::Sphere(sphere) => match sphere.geodesic {
                Some(steps) => (Cow::Owned(geodesic::sphere(sphere.diameter, steps)), 0),
                None => (Cow::Owned(primitives::globe(sphere)), 0),
            },
            Shape::Cylinder(cylinder) => (Cow::Owned(primitives::cylinder(cylinder)), 0),
            Shape::Cube(cube) => (Cow::Owned(primitives::cube(cube)), 0),
            _ => (Cow::default(), 0),
        };
        let mut mesh = self.polygons(&stored, materials, losses);
        self.deform(&mut mesh);
        if let Some(binding) = &self.binding {
            mesh.influences = binding.influences(&mesh, self.to_owner, losses);
        }
        let sharp = |e: &project::Edge| Some((edge(e.ends), e.sharpness.filter(|&s| s != 0)?));
        let mut creases: Creases = stored.edges.iter().filter_map(sharp).collect();
        let levels = if mesh.faces().any(|face| face.is_polygon()) { levels } else { 0 };
        for _ in 0..levels {
            mesh = subdivide::once(&mesh, &mut creases);
        }
        let is_as_stored = levels == 0 && self.tapers.is_empty();
        let normals = is_as_stored.then(|| stored_normals(&stored)).flatten();
        mesh.normals =
            normals.unwrap_or_else(|| normals::smooth(&mesh, stored.smooth_angle, &creases));
        add_loose_edges(&stored, &mut mesh);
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
        let mut known = vec![[None; 2]; stored.materials.len() + 1];
        for face in &stored.faces {
            // A number beyond the list, and so any in a primitive, means the component's own.
            let number = (face.material as usize).min(stored.materials.len());
            let name = stored.materials.get(number).or(self.component.material.as_ref());
            let two_sided = face.flags.contains(FaceFlags::SHOW_BACK);
            let material = *known[number][usize::from(two_sided)]
                .get_or_insert_with(|| materials.number(self.scope, name, two_sided, losses));
            mesh.push_face(turned(stored.corners_of(face)).map(|c| c.point), material);
        }
        mesh.uvs = attribute(stored, &stored.texcoords, FaceFlags::HAS_TEXTURE, |c| c.texcoord);
        for morph in &stored.morph_offsets {
            let mut offsets = vec![Vec3::ZERO; stored.points.len()];
            morph.offsets.iter().for_each(|&(point, offset)| offsets[point as usize] = offset);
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
            offsets.iter_mut().zip(&before).for_each(|(offset, point)| *offset += *point);
            Taper::apply_all(&self.tapers, self.to_owner, offsets);
            offsets.iter_mut().zip(&mesh.positions).for_each(|(offset, point)| *offset -= *point);
        }
    }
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
    let is_sound = stored.corners.iter().all(|c| (c.normal as usize) < stored.normals.len());
    let normals = attribute(stored, &stored.normals, FaceFlags::HAS_NORMALS, |c| c.normal);
    Some(normals).filter(|normals| is_sound && !normals.is_absent())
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
    for listed in stored.edges.iter().filter(|listed| loose.remove(&edge(listed.ends))) {
        mesh.push_face(listed.ends, None);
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
