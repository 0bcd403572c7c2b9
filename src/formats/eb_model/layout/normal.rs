//! The relief of a texture.

use std::mem::offset_of;

use zerocopy::big_endian::I16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::number::Vector;
use super::{PICTURE_KIND, PROJECTION, SIDE, is_sound};
use crate::record::{AtariSt, BitField, Bits, FixedText, Packed, describe};

/// A POV-Ray normal. A value counts only while its flag is set.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Normal {
    /// The number of a normal in the user's include file, or 0.
    pub predefined: I16,
    /// Its pattern, and what changes it.
    #[doc(alias = "Motifs")]
    pub pattern: Bits<NormalPattern, u8>,
    /// Its transforms and its bump map.
    #[doc(alias = "Modification")]
    pub flags: Bits<NormalFlags, u8>,
    /// How the bump map is laid on.
    #[doc(alias = "Type de projection")]
    pub mapping: Bits<BumpMapping, u8>,
    /// The depth of bumps, as a share.
    pub bumps: u8,
    /// The depth of dents, as a share.
    pub dents: u8,
    /// The depth of ripples, as a share.
    pub ripples: u8,
    /// The depth of waves, as a share.
    pub waves: u8,
    /// The depth of wrinkles, as a share.
    pub wrinkles: u8,
    /// Shares of turbulence on each axis.
    pub turbulence: Vector<u8>,
    /// How close ripples and waves are.
    pub frequency: u8,
    /// The share by which they are shifted.
    pub phase: u8,
    /// The depth of the bump map, as a share.
    pub bump_size: u8,
    /// Degrees by which it is turned.
    pub rotate: Vector,
    /// How far it is moved.
    pub translate: Vector,
    /// How it is scaled.
    pub scale: Vector,
    /// The picture of a bump map, without its extension.
    pub bump_map: FixedText<8, AtariSt>,
}
describe!(Normal: predefined, pattern, flags, mapping, bumps, dents, ripples, waves, wrinkles,
    turbulence, frequency, phase, bump_size, rotate, translate, scale, bump_map);

const _: () = {
    assert!(is_sound::<Normal>(60) && offset_of!(Normal, turbulence) == 10);
    assert!(offset_of!(Normal, rotate) == 16 && offset_of!(Normal, bump_map) == 52);
};

bitflags::bitflags! {
    /// Which of a [`Normal`]'s patterns and values count.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct NormalPattern: u8 {
        /// [`Normal::bumps`]
        const BUMPS = 1;
        /// [`Normal::dents`]
        const DENTS = 1 << 1;
        /// [`Normal::ripples`]
        const RIPPLES = 1 << 2;
        /// [`Normal::waves`]
        const WAVES = 1 << 3;
        /// [`Normal::wrinkles`]
        const WRINKLES = 1 << 4;
        /// [`Normal::turbulence`]
        const TURBULENCE = 1 << 5;
        /// [`Normal::frequency`]
        const FREQUENCY = 1 << 6;
        /// [`Normal::phase`]
        const PHASE = 1 << 7;
    }

    /// A [`Normal`]'s transforms and bump map. Bits 7 and 6 are the picture's kind, as in
    /// [`PigmentSource`](super::PigmentSource).
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct NormalFlags: u8 {
        /// [`Normal::translate`]
        const TRANSLATE = 1;
        /// [`Normal::rotate`]
        const ROTATE = 1 << 1;
        /// [`Normal::scale`]
        const SCALE = 1 << 2;
        /// The picture does not repeat.
        const ONCE = 1 << 3;
        /// Interpolation is of POV-Ray's type 4, not 2.
        const INTERPOLATE_4 = 1 << 4;
        /// [`Normal::bump_map`]
        const BUMP_MAP = 1 << 5;
    }

    /// How a bump map is laid on. Bits 7 to 3 are its projection and side, as in
    /// [`PigmentMapping`](super::PigmentMapping).
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct BumpMapping: u8 {
        /// Heights are the picture's palette numbers, not its colours.
        const USE_INDEX = 1;
        /// The picture is interpolated.
        const INTERPOLATE = 1 << 1;
    }
}

impl Packed for NormalPattern {}
impl Packed for NormalFlags {
    const FIELDS: &'static [BitField] = &[PICTURE_KIND];
}
impl Packed for BumpMapping {
    const FIELDS: &'static [BitField] = &[SIDE, PROJECTION];
}
