//! The fixed parts of an EBO file's records.

use zerocopy::big_endian::{I16, U16};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::is_sound;
use crate::record::{Reserved, describe};

/// A face of up to four corners.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Face {
    /// The number of corners, less one.
    #[doc(alias = "Nombre de points de la face-1")]
    pub last_corner: I16,
    /// Indexes of points, from 0. Slots past the last corner mean nothing.
    pub points: [I16; 4],
}
describe!(Face: last_corner, points);

impl Face {
    /// The face with these corners, if there are one to four.
    pub fn new(corners: &[I16]) -> Option<Self> {
        let mut points = [I16::ZERO; 4];
        points.get_mut(..corners.len())?.copy_from_slice(corners);
        Some(Self { last_corner: (corners.len().checked_sub(1)? as i16).into(), points })
    }

    /// The points that it uses, unless its count is impossible.
    pub fn corners(&self) -> Option<&[I16]> {
        self.points.get(..=usize::try_from(self.last_corner.get()).ok()?)
    }
}

/// How POV-Ray is to draw a bicubic patch. It takes the place of one point.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct PatchParameters {
    /// POV-Ray's `type`: 0 or 1.
    pub kind: I16,
    /// Tenths of POV-Ray's `flatness`.
    pub flatness: I16,
    /// POV-Ray's `u_steps` and `v_steps`, from 1 to 8.
    pub steps: I16,
    /// Three empty words.
    pub spare: Reserved<6>,
}
describe!(PatchParameters: kind, flatness, steps, spare);

/// What stands before a CSG's members, and again after them.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct CsgCount {
    /// Always zero.
    pub zero: I16,
    /// The number of members.
    pub count: U16,
}
describe!(CsgCount: zero, count);

const _: () =
    assert!(is_sound::<Face>(10) && is_sound::<PatchParameters>(12) && is_sound::<CsgCount>(4));
