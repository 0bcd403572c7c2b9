//! The table of formats, telling one from another, and the one road from an input to an output.

mod companions;
mod foreign;
mod input;
mod json;
mod picture;
mod recognise;
mod road;
pub(crate) mod search;
mod table;
mod write;

pub use input::Input;
pub(crate) use road::{Filled, Order, Purpose, Subject};
pub use write::encode;
