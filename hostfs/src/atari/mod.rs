//! Atari names, and Hatari's GEMDOS drive as Hatari 2.4.1 presents it.

mod config;
pub(crate) mod drives;
mod finder;
pub(crate) mod floppies;
pub(crate) mod list;
mod name;

pub(crate) use config::Config;
pub(crate) use finder::Finder;
pub(crate) use name::{decode, short_name};
pub use name::{decode_byte, encode_char, listed_name, usable_name};
