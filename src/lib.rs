//! Carries 3D scenes between today's machines and emulated Atari ST and RISC OS ones.

mod error;
pub mod formats;
pub mod image;
pub mod inspect;
mod limits;
pub mod scene;
pub mod transfer;
mod warning;

pub use error::{Error, ErrorKind, Place, Result};
pub use formats::{Format, Input, Options};
pub use hostfs;
pub use warning::Warnings;
