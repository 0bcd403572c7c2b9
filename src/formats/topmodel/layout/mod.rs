//! The records of the two areas, as the ARM stores them: little-endian words.

mod numbers;
mod points;
mod primitives;
mod sizes;

pub use numbers::{Coordinate, Fixed, Normal, Position};
pub(super) use points::NetPoint;
pub use points::{
    Aim, AimedLight, Flare, Group, LightColour, LightControl, LightHead, LightSettings, Point,
    PointControl, PointKind, PointLight, Radiosity, Screen, Slot,
};
pub(super) use primitives::Polygon;
pub use primitives::{Finish, Header, Pointer, PrimitiveControl, PrimitiveKind, Texturing, Uv};
pub use sizes::{
    CONTROL_OFFSET, HOLE, RESERVED_POINTS, RESERVED_SIZE, SLOT_SIZE, TABLES_SIZE, TERMINATOR,
};
pub(super) use sizes::{GROUP_NUMBERS, WORD};
