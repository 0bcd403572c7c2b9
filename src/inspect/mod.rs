//! Looking into files: proving a round trip, explaining every byte, and comparing by field.

mod diff;
mod differences;
mod explain;
mod scene_diff;
mod survey;
mod twins;
mod verify;

pub use diff::diff;
pub use differences::Differences;
pub use explain::{Line, LineKind, Selection, explain};
pub use survey::{Survey, survey};
pub use verify::{Verdict, verify};
