//! Both areas, owned and editable, with every byte kept.

mod areas;
mod edit;
mod records;
mod stream;

pub(super) use areas::write_terminator;
pub use areas::{Document, PointsEnd};
pub use records::{Corner, Corners, Element, Entry, Primitive};
pub(super) use stream::{points_rebuild_exactly, primitives_rebuild_exactly};
