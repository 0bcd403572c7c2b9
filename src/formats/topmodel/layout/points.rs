//! The points area: points, lights and groups, in slots of 32 bytes.

use std::mem::offset_of;

use serde_json::Value;
use zerocopy::little_endian::{I16, I32, U32};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::numbers::{Coordinate, Fixed, Normal, Position};
use super::{CONTROL_OFFSET, HOLE, SLOT_SIZE};
use crate::Result;
use crate::record::{BitField, Bits, FixedText, Latin1, Packed, Reserved, Scalar, describe};

/// A slot whose bytes mean nothing to us.
pub type Slot = Reserved<SLOT_SIZE>;

/// What a record of the points area is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointKind(pub u8);

impl PointKind {
    /// A corner of polygons.
    pub const VERTEX: Self = Self(0);
    /// A control point of a Bezier curve or surface.
    pub const CONTROL: Self = Self(1);
    /// Reserved in the specification, but probably the centre of a sphere.
    pub const CENTRE: Self = Self(2);
    /// A light that shines in a cone.
    pub const BEAM: Self = Self(3);
    /// A light that shines every way.
    pub const POINT_LIGHT: Self = Self(4);
    /// A light of parallel rays.
    pub const SUN: Self = Self(5);
    /// The centre of a group.
    pub const GROUP: Self = Self(7);

    const NAMES: &[&str] =
        &["vertex", "control", "centre", "beam", "point_light", "sun", "", "group"];
}

bitflags::bitflags! {
    /// The control word of a point or a group.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PointControl: u32 {
        /// The user has selected it.
        const SELECTED = 1;
        /// It is part of the net of polygons that a Bezier surface generated.
        const IN_NET = 1 << 1;
        /// It can be selected and edited; clear for a member of a group.
        const EDITABLE = 1 << 2;
        /// It takes part in the present operation.
        const IN_OPERATION = 1 << 29;
    }

    /// The control word of a light, which has a number where a point has its use count.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct LightControl: u32 {
        /// The user has selected it.
        const SELECTED = 1;
        /// It can be selected and edited; clear for a member of a group.
        const EDITABLE = 1 << 2;
        /// It takes part in the present operation.
        const IN_OPERATION = 1 << 29;
    }

    /// The light that radiosity gave a point.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Radiosity: u32 {}

    /// A light's colour, and the width of a beam.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct LightColour: u32 {}

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct SurfaceLink: u32 {}

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    struct FlareBits: u32 {}
}

const KIND: BitField = BitField::new("kind", 5, 3).named(PointKind::NAMES);
const USES: BitField = BitField::new("uses", 15, 6);
const NUMBER: BitField = BitField::new("number", 15, 6);
const GROUP: BitField = BitField::new("group", 28, 16);
const SURFACE: BitField = BitField::new("surface_word", 31, 10);
const COLOUR: BitField = BitField::new("number", 9, 0);
const ANGLE: BitField = BitField::new("beam_angle", 31, 10);

impl Packed for PointControl {
    const FIELDS: &[BitField] = &[KIND, USES, GROUP];
}

impl Packed for LightControl {
    const FIELDS: &[BitField] = &[KIND, NUMBER, GROUP];
}

impl Packed for Radiosity {
    const FIELDS: &[BitField] = &[
        BitField::new("red", 17, 10),
        BitField::new("green", 24, 18),
        BitField::new("blue", 31, 25),
    ];
}

impl Packed for SurfaceLink {
    const FIELDS: &[BitField] = &[SURFACE];
}

impl Packed for LightColour {
    const FIELDS: &[BitField] = &[COLOUR, ANGLE];
}

impl Packed for FlareBits {
    const FIELDS: &[BitField] = &[
        BitField::new("radius", 31, 24),
        BitField::new("vertical_type", 23, 23),
        BitField::new("vertical_size", 22, 18),
        BitField::new("horizontal_type", 17, 17),
        BitField::new("horizontal_size", 16, 12),
    ];
}

impl PointControl {
    /// The highest use count that fits.
    pub const MOST_USES: u32 = USES.max();

    /// No flags, no uses, and the low 13 bits of `group`.
    pub const fn new(kind: PointKind, group: u16) -> Self {
        Self::from_bits_retain(GROUP.with(KIND.with(0, kind.0 as u32), group as u32))
    }

    /// What the record is.
    pub const fn kind(self) -> PointKind {
        PointKind(KIND.get(self.bits()) as u8)
    }

    /// How many primitives use the point.
    pub const fn uses(self) -> u32 {
        USES.get(self.bits())
    }

    /// This word with the low ten bits of `uses`.
    pub const fn with_uses(self, uses: u32) -> Self {
        Self::from_bits_retain(USES.with(self.bits(), uses))
    }

    /// The number of its group; 0 is none.
    pub const fn group(self) -> u16 {
        GROUP.get(self.bits()) as u16
    }

    /// Whether its kind is known and its reserved bits are clear. A terminator's are not.
    pub const fn is_well_formed(self) -> bool {
        const FIRST_RESERVED_BIT: u32 = 30;
        const UNKNOWN_KIND: u8 = 6;
        self.bits() >> FIRST_RESERVED_BIT == 0 && self.kind().0 != UNKNOWN_KIND
    }
}

impl LightControl {
    /// No flags, no group, and the low ten bits of `number`.
    pub const fn new(kind: PointKind, number: u16) -> Self {
        Self::from_bits_retain(NUMBER.with(KIND.with(0, kind.0 as u32), number as u32))
    }

    /// What kind of light it is.
    pub const fn kind(self) -> PointKind {
        PointKind(KIND.get(self.bits()) as u8)
    }

    /// The light's number.
    pub const fn number(self) -> u16 {
        NUMBER.get(self.bits()) as u16
    }

    /// The number of its group; 0 is none.
    pub const fn group(self) -> u16 {
        GROUP.get(self.bits()) as u16
    }
}

impl Radiosity {
    /// Red in eight bits, and green and blue in seven.
    pub fn channels(self) -> [u8; 3] {
        [0, 1, 2].map(|channel| Self::FIELDS[channel].get(self.bits()) as u8)
    }
}

impl LightColour {
    /// The low ten bits of `number`, and the low 22 of `beam_angle`.
    pub const fn new(number: u16, beam_angle: u32) -> Self {
        Self::from_bits_retain(ANGLE.with(COLOUR.with(0, number as u32), beam_angle))
    }

    /// The colour's number.
    pub const fn number(self) -> u16 {
        COLOUR.get(self.bits()) as u16
    }

    /// A beam's width: probably a cosine times 2^15.
    pub const fn beam_angle(self) -> u32 {
        ANGLE.get(self.bits())
    }
}

/// Where Gemini last projected a point.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Screen {
    /// Across the screen.
    pub x: I16,
    /// Up the screen.
    pub y: I16,
    /// Depth.
    pub z: I32,
}
describe!(Screen: x, y, z);

/// A vertex, a control point or a centre.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Point {
    /// Where it is.
    pub position: Position,
    /// What it is.
    pub control: Bits<PointControl, U32>,
    /// Filled in by Gemini.
    pub screen: Screen,
    /// For shading.
    pub normal: Normal,
    /// In a net, this word holds [`Point::surface`] instead.
    pub radiosity: Bits<Radiosity, U32>,
}
describe!(Point: position, control, screen, normal, radiosity);

impl Point {
    /// A point whose other words are zero.
    pub fn new(position: Position, control: PointControl) -> Self {
        Self { position, control: Bits::new(control), ..Self::new_zeroed() }
    }

    /// For a point of a net, the offset in the primitives area of the surface that generated it.
    pub fn surface(&self) -> Option<usize> {
        if !self.control.get().contains(PointControl::IN_NET) {
            return None;
        }
        Some(SURFACE.get(self.radiosity.get().bits()) as usize * 4)
    }

    /// This point with another [`Point::surface`], if that is a word's offset below 16 MiB.
    pub fn with_surface(mut self, offset: usize) -> Option<Self> {
        let words = u32::try_from(offset / 4).ok()?;
        if words > SURFACE.max() || !offset.is_multiple_of(4) {
            return None;
        }
        let word = SURFACE.with(self.radiosity.get().bits(), words);
        self.radiosity.set(Radiosity::from_bits_retain(word));
        Some(self)
    }
}

/// A [`Point`] of a net, with its last word described as what it is there.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub(crate) struct NetPoint {
    position: Position,
    control: Bits<PointControl, U32>,
    screen: Screen,
    normal: Normal,
    origin: Bits<SurfaceLink, U32>,
}
describe!(NetPoint: position, control, screen, normal, origin);

/// A light's lens flare.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(transparent)]
pub struct Flare(pub U32);

impl Flare {
    /// No flare: the same word as a hole, which it is not.
    pub const NONE: Self = Self(U32::new(HOLE));

    /// The radius of the effect, if there is one.
    pub fn radius(self) -> Option<u8> {
        self.field(0)
    }

    /// The vertical streak's type and size, if there is a flare.
    pub fn vertical(self) -> Option<(u8, u8)> {
        self.field(1).zip(self.field(2))
    }

    /// The horizontal streak's type and size, if there is a flare.
    pub fn horizontal(self) -> Option<(u8, u8)> {
        self.field(3).zip(self.field(4))
    }

    fn field(self, index: usize) -> Option<u8> {
        if self == Self::NONE {
            return None;
        }
        Some(FlareBits::FIELDS[index].get(self.0.get()) as u8)
    }
}

impl Scalar for Flare {
    fn to_json(&self) -> Value {
        let bits = Bits::<_, U32>::new(FlareBits::from_bits_retain(self.0.get()));
        if *self == Self::NONE { "none".into() } else { bits.to_json() }
    }

    fn from_json(value: &Value) -> Result<Self> {
        if value == "none" {
            return Ok(Self::NONE);
        }
        Ok(Self(Bits::<FlareBits, U32>::from_json(value)?.get().bits().into()))
    }
}

/// The first slot of a light.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct LightHead {
    /// Where it is.
    pub position: Position,
    /// What it is.
    pub control: Bits<LightControl, U32>,
    /// Filled in by Gemini.
    pub screen: Screen,
    /// The way that a beam or a sun shines, as TopModel worked it out.
    pub direction: Normal,
    /// Its lens flare.
    pub flare: Flare,
}
describe!(LightHead: position, control, screen, direction, flare);

/// The second slot of a beam or a sun.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Aim {
    /// What it shines at.
    pub target: Position,
    /// Zero.
    pub reserved: Reserved<20>,
}
describe!(Aim: target, reserved);

/// The last slot of a light.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct LightSettings {
    /// Its colour, and the width of a beam.
    pub colour: Bits<LightColour, U32>,
    /// 1 is full.
    pub intensity: Fixed<16>,
    /// The distance over which it fades.
    pub dropoff: Coordinate,
    /// Zero.
    pub reserved: Reserved<20>,
}
describe!(LightSettings: colour, intensity, dropoff, reserved);

/// A light of two slots, which shines every way.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct PointLight {
    /// The first slot.
    pub head: LightHead,
    /// The second, which has no control word.
    pub settings: LightSettings,
}
describe!(PointLight: head, settings);

/// A light of three slots: a beam or a sun.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct AimedLight {
    /// The first slot.
    pub head: LightHead,
    /// The second, which has no control word.
    pub aim: Aim,
    /// The third, which has none either.
    pub settings: LightSettings,
}
describe!(AimedLight: head, aim, settings);

/// A group, in two slots.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Group {
    /// Its centre, whose control word holds its number.
    pub centre: Point,
    /// Up to 11 characters.
    pub name: FixedText<12, Latin1>,
    /// The rest of the second slot.
    pub unused: Reserved<20>,
}
describe!(Group: centre, name, unused);

const _: () = {
    assert!(size_of::<Point>() == SLOT_SIZE && size_of::<NetPoint>() == SLOT_SIZE);
    assert!(offset_of!(Point, control) == CONTROL_OFFSET && offset_of!(Point, normal) == 24);
    assert!(offset_of!(LightHead, control) == CONTROL_OFFSET && offset_of!(LightHead, flare) == 28);
    assert!(size_of::<PointLight>() == 2 * SLOT_SIZE && size_of::<AimedLight>() == 3 * SLOT_SIZE);
    assert!(offset_of!(AimedLight, settings) == 2 * SLOT_SIZE);
    assert!(size_of::<Group>() == 2 * SLOT_SIZE && offset_of!(Group, name) == SLOT_SIZE);
};
