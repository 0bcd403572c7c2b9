//! The colours of a texture.

use std::mem::offset_of;

use zerocopy::big_endian::I16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::number::Vector;
use super::{GRADIENT_AXIS, PICTURE_KIND, PROJECTION, SIDE, is_sound};
use crate::record::{AtariSt, BitField, Bits, FixedText, Packed, describe};

/// A POV-Ray pigment. A value counts only while its flag is set.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Pigment {
    /// The number of a pigment in the user's include file, or 0.
    pub predefined: I16,
    /// Its pattern.
    #[doc(alias = "Motifs")]
    pub pattern: Bits<PigmentPattern, u8>,
    /// What changes the pattern.
    #[doc(alias = "Aspect")]
    pub modifiers: Bits<PigmentModifiers, u8>,
    /// Where its colours come from.
    #[doc(alias = "Divers")]
    pub source: Bits<PigmentSource, u8>,
    /// How it is laid on.
    pub mapping: Bits<PigmentMapping, u8>,
    /// Further patterns and switches.
    pub extras: Bits<PigmentExtras, u8>,
    /// Shares of turbulence on each axis.
    pub turbulence: Vector<u8>,
    /// Degrees by which it is turned.
    pub rotate: Vector,
    /// How far it is moved.
    pub translate: Vector,
    /// How it is scaled.
    pub scale: Vector,
    /// Steps of turbulence.
    pub octaves: u8,
    /// How the direction of each step differs from the last.
    pub lambda: u8,
    /// Each step's share of the last.
    pub omega: u8,
    /// How often the colour map repeats.
    pub frequency: u8,
    /// The share by which the colour map is shifted.
    pub phase: u8,
    /// The share of turbulence in agate.
    #[doc(alias = "Agate_Trub")]
    pub agate_turbulence: u8,
    /// Its plain colour.
    pub colour: Colour,
    /// The colours of its pattern.
    pub colour_map: ColourMap,
    /// The colours of a checker.
    pub checker: [Colour; 2],
    /// The colours of hexagons.
    pub hexagon: [Colour; 3],
    /// The picture of an image map, without its extension.
    pub image_map: FixedText<8, AtariSt>,
}
describe!(Pigment: predefined, pattern, modifiers, source, mapping, extras, turbulence, rotate,
    translate, scale, octaves, lambda, omega, frequency, phase, agate_turbulence, colour,
    colour_map, checker, hexagon, image_map);

/// Hue, lightness and saturation, each a share.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Hls {
    /// Round the colour wheel from red, through green at 85 and blue at 170.
    #[doc(alias = "Teinte")]
    pub hue: u8,
    /// From black to white.
    #[doc(alias = "Luminosité")]
    pub lightness: u8,
    /// From grey to pure.
    pub saturation: u8,
}
describe!(Hls: hue, lightness, saturation);

/// A colour of a pigment.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Colour {
    /// The number of a colour in the user's include file, or 0.
    pub predefined: I16,
    /// The colour.
    pub hls: Hls,
    /// The share of light that it lets through.
    #[doc(alias = "Transparence")]
    pub transparency: u8,
}
describe!(Colour: predefined, hls, transparency);

/// Six spans of a pattern's values, each blending two colours.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct ColourMap {
    /// The colour at the start of each span.
    #[doc(alias = "Première partie")]
    pub start_colours: [Colour; 6],
    /// The colour at the end of each span.
    #[doc(alias = "Deuxième partie")]
    pub end_colours: [Colour; 6],
    /// The share at which each span starts.
    #[doc(alias = "Pourcentage N1")]
    pub starts: [u8; 6],
    /// The share at which each span ends.
    #[doc(alias = "Pourcentage N2")]
    pub ends: [u8; 6],
}
describe!(ColourMap: start_colours, end_colours, starts, ends);

const _: () = {
    assert!(is_sound::<Pigment>(180) && is_sound::<Colour>(6) && is_sound::<ColourMap>(84));
    assert!(offset_of!(Pigment, rotate) == 10 && offset_of!(Pigment, octaves) == 46);
    assert!(offset_of!(Pigment, colour) == 52 && offset_of!(Pigment, colour_map.starts) == 130);
    assert!(offset_of!(Pigment, checker) == 142 && offset_of!(Pigment, image_map) == 172);
};

bitflags::bitflags! {
    /// A [`Pigment`]'s pattern, by its name in POV-Ray.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PigmentPattern: u8 {
        /// Parallel bands.
        const MARBLE = 1;
        /// Rings about Z.
        const WOOD = 1 << 1;
        /// Nested spheres.
        const ONION = 1 << 2;
        /// Regular spots.
        const LEOPARD = 1 << 3;
        /// Fractal grain.
        const GRANITE = 1 << 4;
        /// Smooth noise.
        const BOZO = 1 << 5;
        /// Smooth noise that turbulence leaves alone.
        const SPOTTED = 1 << 6;
        /// Swirling bands.
        const AGATE = 1 << 7;
    }

    /// Which of a [`Pigment`]'s values count.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PigmentModifiers: u8 {
        /// The pattern is a gradient.
        const GRADIENT = 1;
        /// [`Pigment::turbulence`]
        const TURBULENCE = 1 << 1;
        /// [`Pigment::octaves`]
        const OCTAVES = 1 << 2;
        /// [`Pigment::lambda`]
        const LAMBDA = 1 << 3;
        /// [`Pigment::omega`]
        const OMEGA = 1 << 4;
        /// [`Pigment::frequency`]
        const FREQUENCY = 1 << 5;
        /// [`Pigment::phase`]
        const PHASE = 1 << 6;
        /// [`Pigment::colour_map`]
        const COLOUR_MAP = 1 << 7;
    }

    /// Where a [`Pigment`]'s colours come from. Bits 7 and 6 are the picture's kind: GIF, TGA,
    /// IFF or DIS.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PigmentSource: u8 {
        /// [`Pigment::image_map`]
        const IMAGE_MAP = 1;
        /// [`Pigment::checker`]
        const CHECKER = 1 << 1;
        /// [`Pigment::hexagon`]
        const HEXAGON = 1 << 2;
        /// [`Pigment::colour`]
        const COLOUR = 1 << 3;
        /// The picture does not repeat.
        const ONCE = 1 << 4;
        /// Interpolation is of POV-Ray's type 4, not 2.
        const INTERPOLATE_4 = 1 << 5;
    }

    /// How a [`Pigment`] is laid on. Bits 5 to 3 are the side: below, above, left, right, front
    /// or back. Bits 7 and 6 are the projection: plane, sphere, cylinder or torus.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PigmentMapping: u8 {
        /// [`Pigment::translate`]
        const TRANSLATE = 1;
        /// [`Pigment::rotate`]
        const ROTATE = 1 << 1;
        /// [`Pigment::scale`]
        const SCALE = 1 << 2;
    }

    /// A [`Pigment`]'s further patterns and switches. Bits 7 and 6 are a gradient's axis.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PigmentExtras: u8 {
        /// The picture is interpolated.
        const INTERPOLATE = 1;
        /// The pattern is the Mandelbrot set.
        const MANDEL = 1 << 1;
        /// The pattern is spokes about Y.
        const RADIAL = 1 << 2;
        /// The texture has several layers.
        const MULTIPLE = 1 << 4;
        /// The picture has transparent colours.
        #[doc(alias = "Filtres")]
        const FILTERS = 1 << 5;
    }
}

impl Packed for PigmentPattern {}
impl Packed for PigmentModifiers {}
impl Packed for PigmentSource {
    const FIELDS: &'static [BitField] = &[PICTURE_KIND];
}
impl Packed for PigmentMapping {
    const FIELDS: &'static [BitField] = &[SIDE, PROJECTION];
}
impl Packed for PigmentExtras {
    const FIELDS: &'static [BitField] = &[GRADIENT_AXIS];
}
