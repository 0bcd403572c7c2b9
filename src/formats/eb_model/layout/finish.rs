//! How a texture takes light.

use std::mem::offset_of;

use zerocopy::big_endian::I16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::is_sound;
use crate::record::{Bits, Packed, describe};

/// A POV-Ray finish. A value counts only while its flag is set.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Finish {
    /// The number of a finish in the user's include file, or 0.
    pub predefined: I16,
    /// Which values count.
    #[doc(alias = "Motifs")]
    pub flags: Bits<FinishFlags, u8>,
    /// Refraction and metal.
    pub effects: Bits<FinishEffects, u8>,
    /// The index of refraction in hundredths: 0 for none, 100, 133, 150, 240, or else
    /// [`Finish::free_ior`].
    pub ior: u8,
    /// Any other index of refraction, in hundredths.
    #[doc(alias = "IOR libre")]
    pub free_ior: u8,
    /// The share of light that it scatters.
    pub diffuse: u8,
    /// The share that it mirrors.
    pub reflection: u8,
    /// How sharply scattered light falls off.
    pub brilliance: u8,
    /// Its graininess, as a share.
    pub crand: u8,
    /// The share of its colour that shows unlit.
    pub ambient: u8,
    /// The strength of specular highlights, as a share.
    pub specular: u8,
    /// Their size, as a share.
    pub roughness: u8,
    /// The strength of Phong highlights, as a share.
    pub phong: u8,
    /// Their exponent.
    pub phong_size: u8,
    /// How the whole texture is used.
    #[doc(alias = "Octet de parité")]
    pub role: Bits<TextureRole, u8>,
}
describe!(Finish: predefined, flags, effects, ior, free_ior, diffuse, reflection, brilliance,
    crand, ambient, specular, roughness, phong, phong_size, role);
const _: () = assert!(is_sound::<Finish>(16) && offset_of!(Finish, ambient) == 10);

bitflags::bitflags! {
    /// Which of a [`Finish`]'s values count.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FinishFlags: u8 {
        /// [`Finish::diffuse`]
        const DIFFUSE = 1;
        /// [`Finish::reflection`]
        const REFLECTION = 1 << 1;
        /// [`Finish::brilliance`]
        const BRILLIANCE = 1 << 2;
        /// [`Finish::crand`]
        const CRAND = 1 << 3;
        /// [`Finish::ambient`]
        const AMBIENT = 1 << 4;
        /// [`Finish::specular`] and [`Finish::roughness`]
        const SPECULAR = 1 << 5;
        /// [`Finish::phong`] and [`Finish::phong_size`]
        const PHONG = 1 << 7;
    }

    /// A [`Finish`]'s refraction and metal.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FinishEffects: u8 {
        /// [`Finish::ior`]
        const REFRACTION = 1;
        /// Highlights take the surface's colour.
        #[doc(alias = "metalique")]
        const METALLIC = 1 << 1;
    }

    /// How a [`Texture`](super::Texture) is used.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct TextureRole: u8 {
        /// The default texture is switched on.
        const DEFAULT = 1;
        /// It has several layers.
        const MULTIPLE = 1 << 1;
        /// It is tiled with another.
        #[doc(alias = "carrelage")]
        const TILES = 1 << 7;
    }
}

impl Packed for FinishFlags {}
impl Packed for FinishEffects {}
impl Packed for TextureRole {}
