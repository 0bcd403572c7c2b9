//! The records of a `.3D2` file, all big-endian.
//!
//! After the [`Header`], each object is a [`Name`], a count and that many [`Vertex`] records, and
//! a count and that many [`Face`] records. The name's nine bytes put every other object at an odd
//! offset.

use std::mem::offset_of;

use serde_json::Value;
use zerocopy::big_endian::{I16, U16};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Result;
use crate::record::{
    AtariSt, BitField, Bits, Described, FixedText, Packed, Reserved, Scalar, describe, json,
};

/// The first word of the file.
pub const MAGIC: u16 = 0x3d02;
/// The most objects that CAD-3D loads.
pub const MOST_OBJECTS: usize = 40;
/// The most vertices that it takes in one object.
pub const MOST_VERTICES: usize = 15_000;
/// The most faces that it takes in one object.
pub const MOST_FACES: usize = 30_000;
/// The highest brightness of a light, and of one part of a colour.
pub const FULL: u8 = 7;

/// An object's name, of up to eight characters.
pub type Name = FixedText<9, AtariSt>;

/// The start of the file.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Header {
    /// [`MAGIC`].
    pub magic: U16,
    /// From 1 to [`MOST_OBJECTS`].
    pub object_count: U16,
    /// How the objects are lit.
    pub lights: Lights,
    /// How they are coloured.
    pub palette: Palette,
    /// Unused.
    pub filler: Reserved<150>,
}
describe!(Header: magic, object_count, lights, palette, filler);

/// Lights A, B and C. Their places are in whole units, nominally from -50 to 50.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Lights {
    /// 1 for on, 0 for off.
    pub on: [U16; 3],
    /// From 0 to [`FULL`].
    pub brightness: [U16; 3],
    /// The brightness of the light that is everywhere.
    pub ambient: U16,
    /// How high they are.
    pub z: [I16; 3],
    /// How far away they are.
    pub y: [I16; 3],
    /// How far to the right they are.
    pub x: [I16; 3],
}
describe!(Lights: on, brightness, ambient, z, y, x);

/// The colours of the screen.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Palette {
    /// The first is the background.
    pub colours: [Bits<Colour, U16>; 16],
    /// For each colour, the first of the run of shades that it belongs to.
    pub group_starts: [U16; 16],
    /// How the runs were made.
    pub kind: PaletteKind,
    /// The colour of wireframes.
    pub wireframe_colour: U16,
    /// The colour of outlines.
    pub outline_colour: U16,
}
describe!(Palette: colours, group_starts, kind, wireframe_colour, outline_colour);

/// A point, in hundredths of a unit.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Vertex {
    /// To the right.
    pub x: I16,
    /// Away from the viewer.
    pub y: I16,
    /// Up.
    pub z: I16,
}
describe!(Vertex: x, y, z);

/// A triangle.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Face {
    /// A, B and C, counter-clockwise from outside, as indexes from 0.
    pub vertices: [U16; 3],
    /// The sides that are drawn in the edges-only view.
    pub edges: Bits<Edges, u8>,
    /// An index into the palette, from 1 to 15.
    pub colour: u8,
}
describe!(Face: vertices, edges, colour);

/// How a palette divides into runs of shades. Other codes are kept.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(transparent)]
pub struct PaletteKind(pub U16);

impl PaletteKind {
    /// Two runs of seven shades.
    pub const SEVEN_SHADES: Self = Self(U16::new(0));
    /// One run of fourteen.
    pub const FOURTEEN_SHADES: Self = Self(U16::new(1));
    /// Any other runs.
    pub const CUSTOM: Self = Self(U16::new(2));

    const NAMES: [&str; 3] = ["seven_shades", "fourteen_shades", "custom"];
}

impl Scalar for PaletteKind {
    fn to_json(&self) -> Value {
        Self::NAMES.get(usize::from(self.0)).map_or(self.0.to_json(), |&name| name.into())
    }

    fn from_json(value: &Value) -> Result<Self> {
        let Some(name) = value.as_str() else { return U16::from_json(value).map(Self) };
        match Self::NAMES.iter().position(|&known| known == name) {
            Some(code) => Ok(Self(U16::new(code as u16))),
            None => Err(json::not_one_of(name, Self::NAMES)),
        }
    }
}

bitflags::bitflags! {
    /// The sides of a [`Face`] that are true edges, not cuts across a flat surface.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Edges: u8 {
        /// From A to B.
        const AB = 1 << 2;
        /// From B to C.
        const BC = 1 << 1;
        /// From C to A.
        const CA = 1;
    }

    /// An ST colour word, `0x0RGB`. Its other bits are kept.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Colour: u16 {}
}

impl Packed for Edges {}

impl Packed for Colour {
    const FIELDS: &'static [BitField] =
        &[BitField::new("red", 10, 8), BitField::new("green", 6, 4), BitField::new("blue", 2, 0)];
}

impl Colour {
    /// The colour of these red, green and blue levels, each from 0 to [`FULL`].
    pub fn new(levels: [u8; 3]) -> Self {
        let mut word = 0;
        for (field, level) in Self::FIELDS.iter().zip(levels) {
            word = field.with(word, level.into());
        }
        Self::from_bits_retain(word as u16)
    }

    /// Its red, green and blue levels.
    pub fn levels(self) -> [u8; 3] {
        std::array::from_fn(|part| Self::FIELDS[part].get(self.bits().into()) as u8)
    }
}

impl Vertex {
    /// The vertex at these hundredths of X, Y and Z.
    pub fn new(hundredths: [i16; 3]) -> Self {
        let [x, y, z] = hundredths.map(I16::new);
        Self { x, y, z }
    }
}

const _: () = {
    assert!(size_of::<Header>() == 256 && size_of::<Vertex>() == 6 && size_of::<Face>() == 8);
    assert!(offset_of!(Header, lights.z) == 18 && offset_of!(Header, palette) == 36);
    assert!(offset_of!(Header, palette.kind) == 100 && offset_of!(Header, filler) == 106);
    assert!(Header::SHAPE.suits_the_68000());
    assert!(Vertex::SHAPE.suits_the_68000() && Face::SHAPE.suits_the_68000());
};
