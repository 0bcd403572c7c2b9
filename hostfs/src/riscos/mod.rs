//! The HostFS of RPCEmu, Arculator and ArcEm.

mod list;
mod name;
mod stamp;
mod suffix;

pub(crate) use list::list;
pub(crate) use name::{fold, readings, spellings};
pub use name::{guest_name, usable_name};
pub use stamp::Catalogue;
pub use suffix::{Suffix, split_suffix};
