//! The JSON form. Pointers and Bezier offsets are written as the `id` of what they lead to, so
//! records can be added, removed and reordered, and the base changed, without touching them.

mod export;
mod import;

pub(super) use export::export;
pub(super) use import::import;
