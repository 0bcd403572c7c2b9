//! The text of a project: nested chunks, and the values between them.
//!
//! The tree has a node for each chunk and none for values, which are read from the text when they
//! are asked for. A mesh of a million numbers is therefore a dozen nodes.

mod chunk;
pub(super) mod string;
mod tree;
mod typed;
mod values;

pub use chunk::Chunk;
pub(super) use chunk::FromChunk;
pub(super) use tree::{Node, comment_end, parse};
pub(super) use typed::FilePath;
pub(super) use values::{FromValues, Values};
pub use values::{Value, ValueKind};
