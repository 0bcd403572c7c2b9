//! The material record and its parts.

use zerocopy::{
    BigEndian, ByteOrder, F32, FromBytes, I16, Immutable, IntoBytes, KnownLayout, U16, Unaligned,
};

use super::flags::{Centred, MaterialFlags, PixmapFlags, Stamp, TextureFlags};
use crate::record::{AtariSt, Bits, FixedText, Reserved, describe};

/// A surface. Shares run from 0 to 1, and count only if their flag is set.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Material<O: ByteOrder = BigEndian> {
    /// Its name.
    pub name: FixedText<22, AtariSt>,
    /// Which of its parts are in use.
    pub flags: Bits<MaterialFlags, U16<O>>,
    /// For the program's own use.
    pub reserved_1: Reserved<4>,
    /// Its main colour.
    pub foreground: Colour<O>,
    /// The colours from `foreground` to `background`.
    pub in_between: [Colour<O>; 3],
    /// The colour at the other end of a texture.
    pub background: Colour<O>,
    /// How far normals bend, from 0 to pi.
    #[doc(alias = "NVBend")]
    pub smoothing_angle: F32<O>,
    /// The share of ambient light.
    #[doc(alias = "Amb")]
    pub ambient: F32<O>,
    /// The share of diffuse light.
    #[doc(alias = "Diff")]
    pub diffuse: F32<O>,
    /// The strength of highlights.
    #[doc(alias = "Spec")]
    pub specular: F32<O>,
    /// Their exponent, from 0 to 2048.
    #[doc(alias = "SpecPow")]
    pub specular_power: F32<O>,
    /// The share that is mirrored.
    #[doc(alias = "Mirr")]
    pub mirror: F32<O>,
    /// How far its colour tints highlights and reflections.
    #[doc(alias = "SpecMirrFilt")]
    pub mirror_filter: F32<O>,
    /// The share that is let through.
    #[doc(alias = "Trans")]
    pub transparency: F32<O>,
    /// How far its colour tints what is let through.
    #[doc(alias = "TransFilt")]
    pub transparency_filter: F32<O>,
    /// The index of refraction, from 0.001.
    #[doc(alias = "TransIdx")]
    pub refraction: F32<O>,
    /// Its pattern of colours.
    pub texture: Texture<O>,
    /// Its pattern of bumps.
    pub structure: Structure<O>,
    /// Its picture.
    pub pixmap: Pixmap<O>,
    /// The X, Y and Z shift of all three.
    #[doc(alias = "XOffset")]
    pub offset: [F32<O>; 3],
    /// The texture's threshold, from 0 to 1.
    #[doc(alias = "TexThreshld")]
    pub texture_threshold: F32<O>,
    /// The texture's floor, from 0 to 1.
    #[doc(alias = "TexFloor")]
    pub texture_floor: F32<O>,
    /// Which of the three are centred.
    #[doc(alias = "Center")]
    pub centred: Bits<Centred, u8>,
    /// Whether the structure is a stamp.
    #[doc(alias = "StructStamp")]
    pub structure_stamp: Bits<Stamp, u8>,
    /// For the program's own use.
    pub reserved_2: Reserved<2>,
}
describe!(<O: ByteOrder> Material<O>:
    name, flags, reserved_1, foreground, in_between, background, smoothing_angle, ambient,
    diffuse, specular, specular_power, mirror, mirror_filter, transparency, transparency_filter,
    refraction, texture, structure, pixmap, offset, texture_threshold, texture_floor, centred,
    structure_stamp, reserved_2
);

/// A colour, each part from 0 to 1.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Colour<O: ByteOrder = BigEndian> {
    /// Red.
    pub red: F32<O>,
    /// Green.
    pub green: F32<O>,
    /// Blue.
    pub blue: F32<O>,
}
describe!(<O: ByteOrder> Colour<O>: red, green, blue);

/// A pattern of colours.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Texture<O: ByteOrder = BigEndian> {
    /// The file of its map.
    #[doc(alias = "TextMapName")]
    pub map_name: FixedText<14, AtariSt>,
    /// For the program's own use.
    pub reserved: Reserved<10>,
    /// Its scale.
    #[doc(alias = "TexZoom")]
    pub zoom: F32<O>,
    /// Which pattern, from 0 to 9.
    #[doc(alias = "TexFunc")]
    pub function: U16<O>,
    /// How it is applied.
    #[doc(alias = "TexFlags")]
    pub flags: Bits<TextureFlags, U16<O>>,
    /// The function's parameter.
    #[doc(alias = "TexPar")]
    pub parameter: I16<O>,
}
describe!(<O: ByteOrder> Texture<O>: map_name, reserved, zoom, function, flags, parameter);

/// A pattern of bumps.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Structure<O: ByteOrder = BigEndian> {
    /// The file of its map.
    #[doc(alias = "StructMapName")]
    pub map_name: FixedText<14, AtariSt>,
    /// For the program's own use.
    pub reserved_1: Reserved<4>,
    /// Which pattern, 0 or 1.
    #[doc(alias = "StructFunc")]
    pub function: U16<O>,
    /// For the program's own use.
    pub reserved_2: Reserved<6>,
    /// Its scale, from 0 to 1.
    #[doc(alias = "StructZoom")]
    pub zoom: F32<O>,
    /// Its depth, from 0 to 1.
    #[doc(alias = "StructDepth")]
    pub depth: F32<O>,
    /// The function's parameter.
    #[doc(alias = "StructPar")]
    pub parameter: U16<O>,
}
describe!(<O: ByteOrder> Structure<O>:
    map_name, reserved_1, function, reserved_2, zoom, depth, parameter
);

/// A projected picture.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Pixmap<O: ByteOrder = BigEndian> {
    /// Its file.
    #[doc(alias = "PixmapName")]
    pub name: FixedText<14, AtariSt>,
    /// For the program's own use.
    pub reserved_1: Reserved<4>,
    /// How it is projected.
    #[doc(alias = "PixType")]
    pub flags: Bits<PixmapFlags, U16<O>>,
    /// For the program's own use.
    pub reserved_2: Reserved<6>,
    /// Its scale, from 0 to 1.
    #[doc(alias = "PixmapZoom")]
    pub zoom: F32<O>,
    /// How far it fades, from 0 to 1.
    #[doc(alias = "PixmapFade")]
    pub fade: F32<O>,
}
describe!(<O: ByteOrder> Pixmap<O>: name, reserved_1, flags, reserved_2, zoom, fade);
