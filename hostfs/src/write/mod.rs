//! Writing several files whole or not at all.

mod batch;
mod journal;

pub use batch::{Batch, Outcome};
pub use journal::check_settled;
