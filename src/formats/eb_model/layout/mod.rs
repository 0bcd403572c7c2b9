//! The records of EBS and EBO files and of the `EBPO` cookie, as they lie in memory.
//!
//! All are big-endian and may sit at any offset, since lines of text come before them. A value
//! that POV-Ray takes from 0 to 1 is a byte from 0 to 255, called a *share* here.

mod codes;
mod cookie;
mod finish;
mod geometry;
mod normal;
mod number;
mod object;
mod pigment;
mod stage;

pub use codes::{FIRST_RECORD, LIGHTS, MAGIC};
pub(super) use codes::{GRADIENT_AXIS, LIGHT_COLOUR, PICTURE_KIND, PROJECTION, SIDE};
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
pub use stage::{Atmosphere, AtmosphereFlags, Camera, Light, LightFlags};
