//! The two areas, borrowed. Nothing here allocates.

mod areas;
mod patch;
mod walk;

pub use areas::View;
pub use patch::ViewMut;
pub(crate) use walk::Stop;
pub use walk::{Element, Elements, Entries, Entry, Primitive};
