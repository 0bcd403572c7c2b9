//! The primitives area: a header, pointers to points, and for a polygon texture coordinates.

use std::mem::offset_of;

use zerocopy::little_endian::{I16, U32};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::numbers::Normal;
use crate::record::{BitField, Bits, Packed, describe};

/// The guest address of a point.
pub type Pointer = U32;

/// What a primitive is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimitiveKind(pub u8);

impl PrimitiveKind {
    /// A polygon.
    pub const POLYGON: Self = Self(0);
    /// A polygon of the net that a Bezier surface generated.
    pub const NET_POLYGON: Self = Self(1);
    /// A cubic Bezier curve, of four points.
    pub const CURVE: Self = Self(3);
    /// A bicubic Bezier surface, of sixteen points.
    pub const SURFACE: Self = Self(4);
    /// A sphere, of two points.
    pub const SPHERE: Self = Self(5);

    const NAMES: &[&str] = &["polygon", "net_polygon", "", "curve", "surface", "sphere"];

    /// Whether it has sides and texture coordinates.
    pub const fn is_polygon(self) -> bool {
        matches!(self, Self::POLYGON | Self::NET_POLYGON)
    }
}

bitflags::bitflags! {
    /// The control word of a primitive.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PrimitiveControl: u32 {
        /// It takes part in the present operation.
        const IN_OPERATION = 1 << 8;
        /// It is not drawn.
        const HIDDEN = 1 << 9;
        /// The user has selected it.
        const SELECTED = 1 << 10;
        /// It is shaded by its own normal, not by those of its points.
        const FLAT = 1 << 16;
        /// It glows.
        const LUMINOUS = 1 << 17;
        /// Its texture is a reflection.
        const CHROME = 1 << 18;
        /// It has a bump map.
        const BUMP = 1 << 19;
        /// Only its edges are drawn.
        const WIREFRAME = 1 << 20;
        /// Only its edges are drawn, shaded.
        const SHADED_WIREFRAME = 1 << 21;
    }

    /// The numbers of a primitive's colour and material.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Finish: u32 {}

    /// The numbers of a primitive's textures.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Texturing: u32 {}
}

const KIND: BitField = BitField::new("kind", 15, 11).named(PrimitiveKind::NAMES);
const SIDES: BitField = BitField::new("sides", 7, 0);
const COLOUR: BitField = BitField::new("colour", 31, 22);
const MATERIAL: BitField = BitField::new("material", 21, 12);
const TEXTURE: BitField = BitField::new("texture", 8, 0);
const BUMP_TEXTURE: BitField = BitField::new("bump_texture", 17, 9);
const BUMP_HEIGHT: BitField = BitField::new("bump_height", 22, 18);

/// The bits in use in these two words. All above them are reserved.
const CONTROL_BITS: u32 = 22;
const TEXTURING_BITS: u32 = 23;

impl Packed for PrimitiveControl {
    const FIELDS: &[BitField] = &[KIND, SIDES];
}

impl Packed for Finish {
    const FIELDS: &[BitField] = &[COLOUR, MATERIAL];
}

impl Packed for Texturing {
    const FIELDS: &[BitField] = &[TEXTURE, BUMP_TEXTURE, BUMP_HEIGHT];
}

impl PrimitiveControl {
    /// A word with no flags.
    pub const fn new(kind: PrimitiveKind, sides: u8) -> Self {
        Self::from_bits_retain(KIND.with(sides as u32, kind.0 as u32))
    }

    /// What the primitive is.
    pub const fn kind(self) -> PrimitiveKind {
        PrimitiveKind(KIND.get(self.bits()) as u8)
    }

    /// A polygon's sides. Other kinds take no notice of it.
    pub const fn sides(self) -> u8 {
        SIDES.get(self.bits()) as u8
    }

    /// This word with another number of sides.
    pub const fn with_sides(self, sides: u8) -> Self {
        Self::from_bits_retain(SIDES.with(self.bits(), sides as u32))
    }

    /// How many pointers and how many texture coordinates follow the header, if the kind is known.
    #[inline]
    pub const fn counts(self) -> Option<(usize, usize)> {
        let sides = self.sides() as usize;
        match self.kind() {
            kind if kind.is_polygon() => Some((sides, sides)),
            PrimitiveKind::CURVE => Some((4, 0)),
            PrimitiveKind::SURFACE => Some((16, 0)),
            PrimitiveKind::SPHERE => Some((2, 0)),
            _ => None,
        }
    }

    /// Whether its kind is known, it has points, and its reserved bits are clear.
    pub const fn is_well_formed(self) -> bool {
        self.bits() >> CONTROL_BITS == 0 && matches!(self.counts(), Some((1.., _)))
    }
}

impl Finish {
    /// The low ten bits of each number.
    pub const fn new(colour: u16, material: u16) -> Self {
        Self::from_bits_retain(MATERIAL.with(COLOUR.with(0, colour as u32), material as u32))
    }

    /// The colour's number; 0 is black.
    pub const fn colour(self) -> u16 {
        COLOUR.get(self.bits()) as u16
    }

    /// The material's number; 0 is plastic.
    pub const fn material(self) -> u16 {
        MATERIAL.get(self.bits()) as u16
    }
}

impl Texturing {
    /// The number of the plain or chrome texture.
    pub const fn texture(self) -> u16 {
        TEXTURE.get(self.bits()) as u16
    }

    /// The number of the bump map.
    pub const fn bump_texture(self) -> u16 {
        BUMP_TEXTURE.get(self.bits()) as u16
    }

    /// The height of the bumps.
    pub const fn bump_height(self) -> u8 {
        BUMP_HEIGHT.get(self.bits()) as u8
    }
}

/// The four words that start every primitive.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Header {
    /// What it is.
    pub control: Bits<PrimitiveControl, U32>,
    /// Its colour and material.
    pub finish: Bits<Finish, U32>,
    /// The way that it faces.
    pub normal: Normal,
    /// Its textures.
    pub texturing: Bits<Texturing, U32>,
}
describe!(Header: control, finish, normal, texturing);

impl Header {
    /// A header with no normal and no textures.
    pub fn new(control: PrimitiveControl, finish: Finish) -> Self {
        Self { control: Bits::new(control), finish: Bits::new(finish), ..Self::new_zeroed() }
    }

    /// Whether any of its words has a reserved bit set.
    #[inline]
    pub fn has_reserved_bits(&self) -> bool {
        let control = self.control.get().bits() >> CONTROL_BITS;
        let finish = self.finish.get().bits() & !(COLOUR.mask() | MATERIAL.mask());
        let texturing = self.texturing.get().bits() >> TEXTURING_BITS;
        (control | finish | texturing) != 0
    }
}

/// The texture coordinates at a corner of a polygon. Their scale is not documented.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Uv {
    /// Across the texture.
    pub x: I16,
    /// Up the texture.
    pub y: I16,
}
describe!(Uv: x, y);

const _: () = {
    assert!(size_of::<Header>() == 16 && offset_of!(Header, normal) == 8);
    assert!(size_of::<Pointer>() == 4 && size_of::<Uv>() == 4);
};

/// A whole triangle or quad, which can be added to an area in one go.
#[derive(IntoBytes, Immutable)]
#[repr(C, packed)]
pub(crate) struct Polygon<const SIDES: usize> {
    pub(crate) header: Header,
    pub(crate) pointers: [Pointer; SIDES],
    pub(crate) uvs: [Uv; SIDES],
}
