//! Hatari's GEMDOS drive, as Hatari 2.4.1 presents it.

mod charset;
mod config;
mod drives;
mod list;
mod name;

pub use charset::{decode_byte, encode_char};
pub(crate) use config::Config;
pub(crate) use drives::{check_mapping, split_path};
pub(crate) use list::{LONGEST_PATH, list};
pub(crate) use name::{Finder, spellings};
pub use name::{listed_name, usable_name};
