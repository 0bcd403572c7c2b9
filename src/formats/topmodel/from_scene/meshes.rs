//! Triangles and quads, with their use counts, normals and texture coordinates.

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;
use zerocopy::little_endian::{F32, U16};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes, KnownLayout, Unaligned, transmute};

use super::builder::{Builder, Owner};
use crate::formats::topmodel::assumptions::{UV_REACH, pack_uv, to_guest};
use crate::formats::topmodel::layout::{
    Header, Normal, Point, PointControl, PointKind, Pointer, Polygon, PrimitiveControl,
    PrimitiveKind, SLOT_SIZE, Uv,
};
use crate::formats::topmodel::resize::position;
use crate::scene::{Face, Mesh};
use crate::{Error, Result};

/// Unit normals whose dot product is above this, under a degree apart, count as one.
const SAME_DIRECTION: f32 = 0.9999;
/// Below this, about eight degrees, they make a crease that shows.
const CREASE: f32 = 0.99;

/// What the faces round a point make of it. It is gathered in the point's own slot, so that a
/// large mesh needs no memory besides its areas.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct Shading {
    /// The sum of the normals that count.
    sum: [F32; 3],
    uses: U16,
    is_smooth: u8,
    _rest_of_slot: [u8; 17],
}

impl Shading {
    #[inline(always)]
    fn sum(&self) -> Vec3 {
        Vec3::new(self.sum[0].get(), self.sum[1].get(), self.sum[2].get())
    }

    #[inline(always)]
    fn set_sum(&mut self, sum: Vec3) {
        self.sum = [sum.x.into(), sum.y.into(), sum.z.into()];
    }

    /// Flat faces take no notice of a point's normal, so they have a say only until a smooth one does.
    #[inline(always)]
    fn add_flat(&mut self, normal: Vec3) {
        if self.is_smooth == 0 {
            self.set_sum(self.sum() + normal);
        }
    }

    /// Adds `normal`, unless it makes a crease with those so far. Returns whether it did.
    fn add_smooth(&mut self, normal: Vec3) -> bool {
        let sum = if self.is_smooth == 0 { Vec3::ZERO } else { self.sum() };
        let along = sum.dot(normal);
        if along * along.abs() < CREASE * CREASE * sum.length_squared() {
            return false;
        }
        self.is_smooth = 1;
        self.set_sum(sum + normal);
        true
    }

    #[inline(always)]
    fn point_at(&self, place: Vec3, uses: u16, owner: Owner) -> Result<Point> {
        let mut point = Point::new(position(place)?, owner.control(PointKind::VERTEX, uses.into()));
        point.normal = packed(self.sum().normalize_or_zero());
        Ok(point)
    }
}

/// A further slot for a point whose use count is full, or that lies on a crease.
struct PointCopy {
    original: u32,
    /// For the other side of a crease.
    normal: Option<Vec3>,
    uses: u16,
}

/// A mesh's points, then the copies.
struct Points<'a> {
    first_address: u32,
    shading: &'a mut [Shading],
    copies: Vec<PointCopy>,
    /// By the original, and the bits of the normal.
    latest_copy: FxHashMap<(u32, Option<[u32; 3]>), usize>,
}

impl Points<'_> {
    const FULL: u16 = PointControl::MOST_USES as u16;

    /// Counts a use of `point`, and gives the address of the point or copy that took it.
    #[inline(always)]
    fn take(&mut self, point: u32) -> Pointer {
        let uses = &mut self.shading[point as usize].uses;
        let index = if uses.get() == Self::FULL {
            self.take_copy(point, None)
        } else {
            uses.set(uses.get() + 1);
            point
        };
        self.address(index)
    }

    /// The same for a corner that is shaded by `normal`. A point has only one.
    fn take_smooth(&mut self, point: u32, normal: Vec3) -> Pointer {
        if self.shading[point as usize].add_smooth(normal) {
            return self.take(point);
        }
        let copy = self.take_copy(point, Some(normal));
        self.address(copy)
    }

    #[inline(always)]
    fn address(&self, index: u32) -> Pointer {
        self.first_address.wrapping_add(index.wrapping_mul(SLOT_SIZE as u32)).into()
    }

    #[cold]
    fn take_copy(&mut self, point: u32, normal: Option<Vec3>) -> u32 {
        let bits = normal.map(|normal| normal.to_array().map(f32::to_bits));
        let latest = self.latest_copy.entry((point, bits)).or_insert(usize::MAX);
        if self.copies.get(*latest).is_none_or(|copy| copy.uses == Self::FULL) {
            *latest = self.copies.len();
            self.copies.push(PointCopy { original: point, normal, uses: 0 });
        }
        self.copies[*latest].uses += 1;
        (self.shading.len() + *latest) as u32
    }
}

impl Builder {
    /// Adds a mesh that is in the scene's space and has no face of more than four sides.
    pub(super) fn mesh(&mut self, mesh: &Mesh, owner: Owner) -> Result<()> {
        let first_address = self.pointer(0).get();
        let mut area = std::mem::take(&mut self.points);
        let start = area.len();
        // The slots to spare save a large area from being moved for its group and terminator.
        area.reserve(SLOT_SIZE * (mesh.positions.len() + 3));
        area.resize(start + SLOT_SIZE * mesh.positions.len(), 0);
        let shading = <[Shading]>::mut_from_bytes(&mut area[start..])
            .map_err(|_| Error::invalid("the points do not fill whole slots"))?;
        let mut points = Points {
            first_address,
            shading,
            copies: Vec::new(),
            latest_copy: FxHashMap::default(),
        };

        self.primitives
            .reserve(size_of::<Header>() * mesh.faces().len() + 8 * mesh.corners().len() + 4);
        for face in mesh.faces() {
            match *face.points {
                [a, b, c] => self.polygon(mesh, face, [a, b, c], &mut points, owner),
                [a, b, c, d] => self.polygon(mesh, face, [a, b, c, d], &mut points, owner),
                _ => {}
            }
        }

        let mut copies = Vec::with_capacity(points.copies.len());
        for copy in &points.copies {
            let original = copy.original as usize;
            let mut shading = points.shading[original];
            match copy.normal {
                Some(normal) => shading.set_sum(normal),
                None => self.losses.copied_points += 1,
            }
            copies.push(shading.point_at(mesh.positions[original], copy.uses, owner)?);
        }
        for (slot, &place) in points.shading.iter_mut().zip(&mesh.positions) {
            *slot = transmute!(slot.point_at(place, slot.uses.get(), owner)?);
        }
        area.extend_from_slice(copies.as_bytes());
        self.points = area;
        Ok(())
    }

    #[inline(always)]
    fn polygon<const SIDES: usize>(
        &mut self,
        mesh: &Mesh,
        face: Face<'_>,
        own: [u32; SIDES],
        points: &mut Points<'_>,
        owner: Owner,
    ) {
        let facing = facing(&mesh.positions, own);
        let mut header = self.header(PrimitiveKind::POLYGON, SIDES as u8, face.material, owner);
        header.normal = packed(facing);
        let mut pointers = [Pointer::ZERO; SIDES];
        if !mesh.normals.is_absent()
            && let Some(normals) = smooth_normals(mesh, face, own, facing)
        {
            for corner in 0..SIDES {
                pointers[corner] = points.take_smooth(own[corner], normals[corner]);
            }
        } else {
            header.control.set(header.control.get() | PrimitiveControl::FLAT);
            for (pointer, &point) in pointers.iter_mut().zip(&own) {
                points.shading[point as usize].add_flat(facing);
                *pointer = points.take(point);
            }
        }
        let uvs = if mesh.uvs.is_absent() {
            [Uv::new_zeroed(); SIDES]
        } else {
            self.uvs(mesh, face, own)
        };
        self.primitives.tail().extend_from_slice(Polygon { header, pointers, uvs }.as_bytes());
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
#[inline(always)]
fn facing<const SIDES: usize>(positions: &[Vec3], own: [u32; SIDES]) -> Vec3 {
    let corner = |n: usize| positions[own[n % SIDES] as usize];
    (corner(2) - corner(0)).cross(corner(3) - corner(1)).normalize_or_zero()
}

#[inline(always)]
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
    let given = |n: usize| mesh.normals.at(face.first_corner + n, own[n])?.try_normalize();
    let normals = std::array::from_fn(|n| given(n).unwrap_or(facing));
    let bends = |&normal: &Vec3| normal != facing && normal.dot(facing) < SAME_DIRECTION;
    if normals.iter().any(bends) { Some(normals) } else { None }
}
