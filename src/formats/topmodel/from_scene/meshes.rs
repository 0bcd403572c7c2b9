//! Triangles and quads, with their use counts, normals and texture coordinates.

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;
use zerocopy::{FromZeros, IntoBytes};

use super::builder::{Builder, Owner};
use crate::Result;
use crate::formats::topmodel::assumptions::{UV_REACH, pack_uv, to_guest};
use crate::formats::topmodel::document::{Corner, write_polygon};
use crate::formats::topmodel::layout::{
    Header, Normal, Point, PointControl, PointKind, PrimitiveControl, PrimitiveKind, SLOT_SIZE, Uv,
};
use crate::formats::topmodel::range::position;
use crate::scene::{Face, Mesh};

/// Unit normals whose dot product is above this, under a degree apart, count as one.
const SAME_DIRECTION: f32 = 0.9999;
/// Below this, about eight degrees, they make a crease that shows.
const CREASE: f32 = 0.99;

/// What the faces round a point make of it.
#[derive(Clone, Copy, Default)]
struct Shading {
    sum: Vec3,
    uses: u16,
    is_smooth: bool,
    is_creased: bool,
}

impl Shading {
    /// Flat faces take no notice of a point's normal, so they have a say only until a smooth one does.
    #[inline]
    fn add(&mut self, normal: Vec3, is_smooth: bool) {
        if is_smooth && !self.is_smooth {
            (self.sum, self.is_smooth) = (Vec3::ZERO, true);
        }
        if is_smooth {
            let along = self.sum.dot(normal);
            self.is_creased |= along * along.abs() < CREASE * CREASE * self.sum.length_squared();
        }
        if is_smooth == self.is_smooth {
            self.sum += normal;
        }
    }
}

/// A mesh's points, then copies of those whose use count is full.
struct Points {
    shading: Vec<Shading>,
    /// Each copy's original and uses.
    copies: Vec<(u32, u16)>,
    latest_copy: FxHashMap<u32, usize>,
}

impl Points {
    const FULL: u16 = PointControl::MOST_USES as u16;

    /// Counts a use of `point`, and gives the index of the point or copy that took it.
    #[inline]
    fn take(&mut self, point: u32) -> u32 {
        let uses = &mut self.shading[point as usize].uses;
        if *uses == Self::FULL {
            return self.take_copy(point);
        }
        *uses += 1;
        point
    }

    #[cold]
    fn take_copy(&mut self, point: u32) -> u32 {
        let latest = self.latest_copy.entry(point).or_insert(usize::MAX);
        if self.copies.get(*latest).is_none_or(|&(_, uses)| uses == Self::FULL) {
            *latest = self.copies.len();
            self.copies.push((point, 0));
        }
        self.copies[*latest].1 += 1;
        (self.shading.len() + *latest) as u32
    }
}

impl Builder {
    /// Adds a mesh that is in the scene's space and has no face of more than four sides.
    pub(super) fn mesh(&mut self, mesh: &Mesh, owner: Owner) -> Result<()> {
        let shading = vec![Shading::default(); mesh.positions.len()];
        let mut points = Points { shading, copies: Vec::new(), latest_copy: FxHashMap::default() };
        self.primitives
            .reserve(size_of::<Header>() * mesh.faces().len() + 8 * mesh.corners().len() + 4);
        for face in mesh.faces() {
            match *face.points {
                [a, b, c] => self.polygon(mesh, face, [a, b, c], &mut points, owner),
                [a, b, c, d] => self.polygon(mesh, face, [a, b, c, d], &mut points, owner),
                _ => {}
            }
        }
        // The slots to spare save a large area from being moved for its group and terminator.
        self.points.reserve(SLOT_SIZE * (points.shading.len() + points.copies.len() + 3));
        let originals = (0..).zip(points.shading.iter().map(|shading| shading.uses));
        for (index, uses) in originals.chain(points.copies.iter().copied()) {
            let control = owner.control(PointKind::VERTEX, uses.into());
            let mut point = Point::new(position(mesh.positions[index as usize])?, control);
            point.normal = packed(points.shading[index as usize].sum.normalize_or_zero());
            self.points.extend_from_slice(point.as_bytes());
        }
        self.losses.copied_points += points.copies.len();
        self.losses.creased_points +=
            points.shading.iter().filter(|shading| shading.is_creased).count();
        Ok(())
    }

    #[inline]
    fn polygon<const SIDES: usize>(
        &mut self,
        mesh: &Mesh,
        face: Face<'_>,
        own: [u32; SIDES],
        points: &mut Points,
        owner: Owner,
    ) {
        let facing = facing(own.map(|point| mesh.positions[point as usize]));
        let smooth = smooth_normals(mesh, face, own, facing);
        for (corner, &point) in own.iter().enumerate() {
            let normal = smooth.map_or(facing, |normals| normals[corner]);
            points.shading[point as usize].add(normal, smooth.is_some());
        }
        let mut header = self.header(PrimitiveKind::POLYGON, SIDES as u8, face.material, owner);
        header.normal = packed(facing);
        if smooth.is_none() {
            header.control.set(header.control.get() | PrimitiveControl::FLAT);
        }
        let uvs = if mesh.uvs.is_absent() {
            [Uv::new_zeroed(); SIDES]
        } else {
            self.uvs(mesh, face, own)
        };
        let corner = |n: usize| Corner { pointer: self.pointer(points.take(own[n])), uv: uvs[n] };
        let corners: [Corner; SIDES] = std::array::from_fn(corner);
        write_polygon(&header, corners, &mut self.primitives);
    }

    /// A face that lies out of reach is moved by whole repeats of its texture, which does not show.
    fn uvs<const SIDES: usize>(
        &mut self,
        mesh: &Mesh,
        face: Face<'_>,
        own: [u32; SIDES],
    ) -> [Uv; SIDES] {
        let mut uvs: [Vec2; SIDES] =
            std::array::from_fn(|n| mesh.uvs.at(face.first_corner + n, own[n]).unwrap_or_default());
        let fits = |uvs: &[Vec2]| uvs.iter().all(|uv| uv.abs().max_element() <= UV_REACH);
        if !fits(&uvs) {
            let least = uvs.into_iter().fold(Vec2::MAX, Vec2::min);
            let most = uvs.into_iter().fold(Vec2::MIN, Vec2::max);
            let repeats = (least / 2.0 + most / 2.0).round();
            uvs = uvs.map(|uv| uv - repeats);
            self.losses.clamped_uvs += usize::from(!fits(&uvs));
        }
        uvs.map(pack_uv)
    }
}

/// The normal of a triangle or a quad: across its diagonals, which for a triangle are two sides.
#[inline]
fn facing<const SIDES: usize>(corners: [Vec3; SIDES]) -> Vec3 {
    (corners[2] - corners[0]).cross(corners[3 % SIDES] - corners[1]).normalize_or_zero()
}

#[inline]
fn packed(normal: Vec3) -> Normal {
    Normal::new(to_guest(normal).into())
}

/// The unit normal at each corner, unless they leave the face looking flat.
#[inline]
fn smooth_normals<const SIDES: usize>(
    mesh: &Mesh,
    face: Face<'_>,
    own: [u32; SIDES],
    facing: Vec3,
) -> Option<[Vec3; SIDES]> {
    if mesh.normals.is_absent() {
        return None;
    }
    let given = |n: usize| mesh.normals.at(face.first_corner + n, own[n])?.try_normalize();
    let normals = std::array::from_fn(|n| given(n).unwrap_or(facing));
    let bends = |&normal: &Vec3| normal != facing && normal.dot(facing) < SAME_DIRECTION;
    if normals.iter().any(bends) { Some(normals) } else { None }
}
