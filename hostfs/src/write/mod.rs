//! Writing several files whole or not at all.

mod batch;
mod changes;
mod item;
mod journal;
mod listings;
mod lock;
mod mark;
mod nameless;
mod plan;
mod rights;
mod stage;
mod staging;

pub(crate) use batch::replace_file;
pub use batch::{Batch, Outcome};
pub use journal::check_settled;
pub(crate) use listings::Listings;
