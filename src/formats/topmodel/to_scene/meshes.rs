//! The polygons of one group as a mesh.

use glam::{Vec2, Vec3};
use zerocopy::FromZeros;

use super::Points;
use super::palette::Palette;
use crate::formats::topmodel::assumptions::{from_guest, place_of, unpack_uv};
use crate::formats::topmodel::layout::{PrimitiveControl, Uv};
use crate::formats::topmodel::view::Primitive;
use crate::scene::{Attribute, Face, Mesh};

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Object<'a> {
    pub(super) polygons: Vec<Primitive<'a>>,
    /// The numbers of its points that no primitive uses.
    pub(super) loose: Vec<usize>,
}

pub(super) struct Mesher<'a> {
    points: &'a Points<'a>,
    /// Each point's index in the mesh being made. Between meshes, all are `NONE`.
    indexes: Vec<u32>,
}

impl<'a> Mesher<'a> {
    pub(super) fn new(points: &'a Points<'a>) -> Self {
        Self { points, indexes: vec![NONE; points.list.len()] }
    }

    pub(super) fn mesh(
        &mut self,
        name: String,
        object: &Object<'_>,
        palette: &mut Palette,
    ) -> Mesh {
        let Self { points, indexes } = self;
        let used = object.polygons.iter().flat_map(|&polygon| points.of(polygon));
        let mut own = object.loose.clone();
        own.extend(used.filter(|&point| std::mem::replace(&mut indexes[point], 0) == NONE));
        own.sort_unstable();
        own.iter().zip(0..).for_each(|(&point, index)| indexes[point] = index);

        let positions = own.iter().map(|&point| place_of(&points.list[point].position));
        let mut mesh = Mesh::new(name, positions.collect());
        for &polygon in &object.polygons {
            let corners = points.of(polygon).map(|point| indexes[point]);
            mesh.push_face(corners, Some(palette.material(polygon.header)));
        }
        let normal =
            |&point: &usize| from_guest(points.list[point].normal.get().into()).normalize_or_zero();
        mesh.normals = normals(&mesh, &object.polygons, own.iter().map(normal).collect());
        let uvs = || object.polygons.iter().flat_map(|polygon| polygon.uvs).copied();
        if uvs().any(|uv| uv != Uv::new_zeroed()) {
            mesh.uvs = shared_uvs(&mesh, uvs());
        }
        own.into_iter().for_each(|point| indexes[point] = NONE);
        mesh
    }
}

/// A polygon has the normals of its points, unless it is flat or one of them has none.
fn normals(mesh: &Mesh, polygons: &[Primitive<'_>], values: Vec<Vec3>) -> Attribute<Vec3> {
    let is_smooth = |(face, polygon): (Face<'_>, &Primitive<'_>)| {
        !polygon.header.control.get().contains(PrimitiveControl::FLAT)
            && face.points.iter().all(|&point| values[point as usize] != Vec3::ZERO)
    };
    let smooth: Vec<bool> = mesh.faces().zip(polygons).map(is_smooth).collect();
    if !smooth.contains(&true) {
        return Attribute::Absent;
    }
    if !smooth.contains(&false) && !values.contains(&Vec3::ZERO) {
        return Attribute::PerPoint(values);
    }
    let indexes = mesh.faces().zip(smooth).flat_map(|(face, is_smooth)| {
        face.points.iter().map(move |&point| if is_smooth { point } else { NONE })
    });
    Attribute::PerCorner { indexes: indexes.collect(), values }
}

/// A corner shares the value of its point's last corner where it can, as most do.
fn shared_uvs(mesh: &Mesh, uvs: impl Iterator<Item = Uv>) -> Attribute<Vec2> {
    let (mut values, mut last) = (Vec::new(), vec![NONE; mesh.positions.len()]);
    let index = |(&point, uv): (&u32, Uv)| {
        let (last, uv) = (&mut last[point as usize], unpack_uv(uv));
        if values.get(*last as usize) != Some(&uv) {
            *last = values.len() as u32;
            values.push(uv);
        }
        *last
    };
    let indexes = mesh.corners().iter().zip(uvs).map(index).collect();
    Attribute::PerCorner { values, indexes }
}
