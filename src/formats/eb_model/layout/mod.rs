//! The records of EBS and EBO files and of the `EBPO` cookie, as they lie in memory.
//!
//! All are big-endian and may sit at any offset, since lines of text come before them. A value
//! that POV-Ray takes from 0 to 1 is a byte from 0 to 255, called a *share* here.

mod cookie;
mod finish;
mod geometry;
mod normal;
mod number;
mod object;
mod pigment;
mod trailer;

use crate::record::{BitField, Described};

pub use cookie::CookieBlock;
pub use finish::{Finish, FinishEffects, FinishFlags, TextureRole};
pub use geometry::{CsgCount, Face, PatchParameters};
pub use normal::{BumpMapping, Normal, NormalFlags, NormalPattern};
pub use number::{GfaFloat, Vector};
pub use object::{Blob, Object, ObjectFlags, Texture};
pub use pigment::{
    Colour, ColourMap, Hls, Pigment, PigmentExtras, PigmentMapping, PigmentModifiers,
    PigmentPattern, PigmentSource,
};
pub use trailer::{Atmosphere, AtmosphereFlags, Camera, Light, LightFlags};

/// The first bytes of an EBS file.
pub const MAGIC: &[u8; 4] = b"EBPo";
/// How many lights every scene has, lit or not.
pub const LIGHTS: usize = 10;
/// The [`Object::number`] of an EBO file's first record. Lower numbers are built-in shapes.
pub const FIRST_RECORD: u16 = 15;

// Image maps and bump maps code these three alike.
pub(crate) const PICTURE_KIND: BitField =
    BitField::new("picture_kind", 7, 6).named(&["gif", "tga", "iff", "dis"]);
pub(crate) const SIDE: BitField =
    BitField::new("side", 5, 3).named(&["below", "above", "left", "right", "front", "back"]);
pub(crate) const PROJECTION: BitField =
    BitField::new("projection", 7, 6).named(&["plane", "sphere", "cylinder", "torus"]);
pub(crate) const GRADIENT_AXIS: BitField =
    BitField::new("gradient_axis", 7, 6).named(&["x", "y", "z"]);
pub(crate) const LIGHT_COLOUR: BitField =
    BitField::new("colour", 3, 0).named(&["white", "red", "green", "blue", "own"]);

/// Whether `T` has `size` bytes, with every word and long at an even offset.
const fn is_sound<T: Described>(size: usize) -> bool {
    size_of::<T>() == size && T::SHAPE.suits_the_68000()
}
