//! The records of a BDY file: a header, then all points, all polygons and all materials.

mod flags;
mod material;

use std::mem::offset_of;

use zerocopy::{
    BigEndian, ByteOrder, F32, FromBytes, FromZeros, I16, Immutable, IntoBytes, KnownLayout, U16,
    Unaligned,
};

pub use self::flags::*;
pub use self::material::*;
use crate::record::{AtariSt, Bits, Described, FixedText, Reserved, describe};

/// What every file starts with, before a NUL.
pub const MAGIC: &str = "RIP OBJ.:";
/// The only version that NeoN loads.
pub const VERSION: u8 = 6;
/// The fewest and the most points of a polygon.
pub const SIDES: std::ops::RangeInclusive<u8> = 3..=8;

/// The start of the file.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Header<O: ByteOrder = BigEndian> {
    /// [`MAGIC`].
    pub magic: FixedText<10, AtariSt>,
    /// [`VERSION`].
    pub version: u8,
    /// For the program's own use.
    pub reserved: Reserved<1>,
    /// 1, in the file's byte order.
    pub byte_order_mark: U16<O>,
    /// Points, of all morph phases together.
    pub point_count: U16<O>,
    /// Polygons, which all phases share.
    pub polygon_count: U16<O>,
    /// Materials, of all morph phases together.
    pub material_count: U16<O>,
    /// How many shapes the body has; 0 if it does not morph.
    pub morph_phases: U16<O>,
    /// The phase that was being edited.
    pub current_phase: U16<O>,
}
describe!(<O: ByteOrder> Header<O>:
    magic, version, reserved, byte_order_mark, point_count, polygon_count, material_count,
    morph_phases, current_phase
);

/// A point.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Point<O: ByteOrder = BigEndian> {
    /// Its state in the editor.
    #[doc(alias = "Sel")]
    pub selection: Bits<PointSelection, u8>,
    /// For the program's own use.
    pub reserved: Reserved<1>,
    /// Its X coordinate.
    pub x: F32<O>,
    /// Its Y coordinate.
    pub y: F32<O>,
    /// Its Z coordinate.
    pub z: F32<O>,
}
describe!(<O: ByteOrder> Point<O>: selection, reserved, x, y, z);

/// A polygon.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Polygon<O: ByteOrder = BigEndian> {
    /// How many of `points` it uses: one of [`SIDES`].
    pub sides: u8,
    /// How it is drawn.
    pub status: Bits<Status, u8>,
    /// Its state in the editor.
    #[doc(alias = "Sel")]
    pub selection: Bits<PolygonSelection, u8>,
    /// For the program's own use.
    pub reserved_1: Reserved<1>,
    /// The part of the body that it belongs to.
    #[doc(alias = "Body")]
    pub sub_body: U16<O>,
    /// An index into the materials.
    #[doc(alias = "Matter")]
    pub material: I16<O>,
    /// For the program's own use.
    pub reserved_2: Reserved<4>,
    /// Indexes into the points, from 0.
    pub points: [U16<O>; 8],
}
describe!(<O: ByteOrder> Polygon<O>:
    sides, status, selection, reserved_1, sub_body, material, reserved_2, points
);

impl<O: ByteOrder> Point<O> {
    /// An unselected point.
    pub fn new(position: [f32; 3]) -> Self {
        let [x, y, z] = position.map(F32::new);
        Self { x, y, z, ..Self::new_zeroed() }
    }

    /// Its X, Y and Z.
    pub fn position(&self) -> [f32; 3] {
        [self.x, self.y, self.z].map(F32::get)
    }
}

impl<O: ByteOrder> Polygon<O> {
    /// The indexes that it uses.
    pub fn corners(&self) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + Clone {
        self.points.iter().take(self.sides.into()).map(|point| point.get())
    }
}

const _: () = {
    assert!(size_of::<Header>() == 24 && offset_of!(Header, byte_order_mark) == 12);
    assert!(size_of::<Point>() == 14);
    assert!(size_of::<Polygon>() == 28 && offset_of!(Polygon, points) == 12);
    assert!(size_of::<Material>() == 256 && offset_of!(Material, smoothing_angle) == 88);
    assert!(offset_of!(Material, texture) == 128 && offset_of!(Material, structure) == 162);
    assert!(offset_of!(Material, pixmap) == 198 && offset_of!(Material, centred) == 252);
    assert!(<Header>::SHAPE.suits_the_68000() && <Point>::SHAPE.suits_the_68000());
    assert!(<Polygon>::SHAPE.suits_the_68000() && <Material>::SHAPE.suits_the_68000());
};
