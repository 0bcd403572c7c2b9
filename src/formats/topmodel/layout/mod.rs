//! The records of the two areas, as the ARM stores them: little-endian words.

mod numbers;
mod points;
mod primitives;

pub use numbers::{Coordinate, Fixed, Normal, Position};
pub(super) use points::NetPoint;
pub use points::{
    Aim, AimedLight, Flare, Group, LightColour, LightControl, LightHead, LightSettings, Point,
    PointControl, PointKind, PointLight, Radiosity, Screen, Slot,
};
pub(super) use primitives::Polygon;
pub use primitives::{Finish, Header, Pointer, PrimitiveControl, PrimitiveKind, Texturing, Uv};

/// The bytes in a slot of the points area. A point takes one slot, a light or a group more.
pub const SLOT_SIZE: usize = 32;
/// The slots at the start of the points area that TopModel keeps for itself.
pub const RESERVED_POINTS: usize = 58;
/// The offset of the user's first slot.
pub const RESERVED_SIZE: usize = RESERVED_POINTS * SLOT_SIZE;
/// The offset of the control word in a slot.
pub const CONTROL_OFFSET: usize = 12;
/// The bytes in Gemini's colour, texture, material and group tables together.
pub const TABLES_SIZE: usize = 40_960;
/// The bytes in a control word, a pointer, a pair of texture coordinates or a terminator.
pub(crate) const WORD: usize = 4;
/// How many group numbers the 13 bits of a control word can tell apart.
pub(crate) const GROUP_NUMBERS: usize = 1 << 13;
/// The control word of something deleted. Only the whole word counts, and only a control word.
pub const HOLE: u32 = 1 << 29;
/// The control word that ends an area.
pub const TERMINATOR: u32 = 1 << 30;
