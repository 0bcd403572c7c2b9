//! RISC OS names and types, and the HostFS of RPCEmu, Arculator and ArcEm.

pub(crate) mod list;
mod name;
mod stamp;
mod suffix;

pub use name::guest_name;
pub(crate) use name::{
    guest_spelling, host_spelling, identity, listed_name, readings, storable_name, usable_name,
    with_suffix,
};
pub use stamp::Catalogue;
pub use suffix::{Suffix, split_suffix};
