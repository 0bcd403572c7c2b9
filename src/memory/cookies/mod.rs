//! TOS's cookie jar, and EB_MODEL's cookie in it.

mod install;
mod jar;
mod known;
mod saved;

pub(super) use install::{confirm, plan};
pub(super) use jar::read_jar;
pub use jar::{Cookie, Ebpo, Jar};
pub(super) use saved::{is_saved_jar, read_saved_jar};
