//! Writing several files whole or not at all.

mod batch;
mod changes;
mod item;
mod journal;
mod listings;
mod lock;
mod mark;
mod pending;
mod plan;
mod rights;

pub(crate) use batch::replace_file;
pub use batch::{Batch, Outcome};
pub use journal::check_settled;
pub(crate) use listings::Listings;
