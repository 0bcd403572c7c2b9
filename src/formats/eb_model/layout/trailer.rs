//! The records of the trailer: camera, lights, fog and background.

use std::mem::offset_of;

use zerocopy::big_endian::{F32, F64, I16};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::number::{GfaFloat, Vector};
use super::pigment::Hls;
use super::{LIGHT_COLOUR, is_sound};
use crate::record::{AtariSt, BitField, Bits, Described, FixedText, Packed, Reserved, describe};

/// The camera, its numbers stored as `N`.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Camera<N = F32> {
    /// Where it stands.
    pub position: Vector<N>,
    /// What it looks at.
    #[doc(alias = "Vers")]
    pub target: Vector<N>,
    /// Degrees by which the horizon is tilted.
    #[doc(alias = "RotationZ")]
    pub roll: N,
    /// The focal length in eighths of a millimetre.
    #[doc(alias = "Objectif")]
    pub lens: I16,
}
describe!(<N: Number> Camera<N>: position, target, roll, lens);

/// What a camera may be stored in.
trait Number: Described + Unaligned {}
impl Number for F32 {}
impl Number for F64 {}
impl Number for GfaFloat {}

impl<N> Camera<N> {
    pub(crate) fn map<M>(self, change: impl Fn(N) -> M) -> Camera<M> {
        let Self { position, target, roll, lens } = self;
        let (position, target) = (position.map(&change), target.map(&change));
        Camera { position, target, roll: change(roll), lens }
    }
}

/// A light. It stands at whole numbers.
#[doc(alias = "SOURCE")]
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Light {
    /// Its colour and its kind.
    pub flags: Bits<LightFlags, u8>,
    /// Its colour, unless the flags name one.
    pub hls: Hls,
    /// Where it stands.
    pub position: Vector<I16>,
    /// What a spotlight points at.
    #[doc(alias = "Svers")]
    pub target: Vector<I16>,
    /// The object that it is tied to, or -1.
    #[doc(alias = "Objet_lie")]
    pub linked_object: I16,
    /// Degrees from a spotlight's axis within which it is full.
    pub radius: I16,
    /// Degrees from a spotlight's axis beyond which it is dark.
    pub falloff: I16,
    /// How fast a spotlight dims away from its axis.
    pub tightness: I16,
    /// What the user calls it.
    pub name: FixedText<20, AtariSt>,
}
describe!(Light: flags, hls, position, target, linked_object, radius, falloff, tightness, name);

/// Fog and background.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Atmosphere {
    /// Which of the two there are.
    #[doc(alias = "Brouillard_Fond")]
    pub flags: Bits<AtmosphereFlags, u8>,
    /// Keeps the next word at an even address.
    pub pad_1: Reserved<1>,
    /// The fog's number in the user's include file of colours, or 0.
    #[doc(alias = "Numero_couleur_b")]
    pub fog_predefined: I16,
    /// The fog's colour.
    pub fog: Hls,
    /// Keeps the next word at an even address.
    pub pad_2: Reserved<1>,
    /// The distance at which fog hides about two thirds of a surface.
    #[doc(alias = "Distance_b")]
    pub fog_distance: I16,
    /// The background's number in the user's include file of colours, or 0.
    #[doc(alias = "Numero_couleur_f")]
    pub background_predefined: I16,
    /// The background's colour.
    pub background: Hls,
    /// Keeps the size even.
    pub pad_3: Reserved<1>,
}
describe!(Atmosphere: flags, pad_1, fog_predefined, fog, pad_2, fog_distance,
    background_predefined, background, pad_3);

const _: () = {
    assert!(is_sound::<Camera>(30) && offset_of!(Camera, lens) == 28);
    assert!(is_sound::<Camera<F64>>(58) && is_sound::<Camera<GfaFloat>>(58));
    assert!(is_sound::<Light>(44) && offset_of!(Light, name) == 24);
    assert!(is_sound::<Atmosphere>(16) && offset_of!(Atmosphere, fog_distance) == 8);
};

bitflags::bitflags! {
    /// A [`Light`]'s kind. Bits 3 to 0 are its colour: white, red, green, blue, or from 4 on
    /// [`Light::hls`].
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct LightFlags: u8 {
        /// It shines.
        #[doc(alias = "allumée")]
        const ON = 1 << 4;
        /// It is a spotlight.
        const SPOT = 1 << 5;
    }

    /// Which parts of an [`Atmosphere`] there are.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct AtmosphereFlags: u8 {
        /// There is fog.
        #[doc(alias = "Brouillard")]
        const FOG = 1;
        /// There is a background colour.
        #[doc(alias = "Fond")]
        const BACKGROUND = 1 << 1;
    }
}

impl Packed for LightFlags {
    const FIELDS: &'static [BitField] = &[LIGHT_COLOUR];
}
impl Packed for AtmosphereFlags {}
