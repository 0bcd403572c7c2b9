//! Carries 3D scenes between today's machines and emulated Atari ST and RISC OS ones.
//!
//! | To | Use |
//! |---|---|
//! | open any file, and summarise, read or convert it | [`Input`], [`Format`], [`Options`] |
//! | walk or patch a guest's file without copying it | [`image::Image`], and one of the [views](formats#views) |
//! | build or change geometry | [`scene`] |
//! | save, inject, extract or watch | [`transfer`], [`hostfs`] |
//! | verify a round trip, explain bytes, compare by field | [`inspect`] |
//! | dump TopModel, or read and install the EBPO cookie | [`memory`] |
//! | draw a picture | [`render`] |
//! | turn a pile of disks into a page of scenes | [`catalogue`] |
//!
//! Nothing here prints. What is lost or guessed comes back in [`Warnings`], and an [`Error`] says
//! which file, where, and what to try. The `cli` feature, on by default, builds the command; turn
//! it off to use the library alone.
//!
//! ```
//! use sceneferry::inspect::{Verdict, verify};
//! use sceneferry::{Format, Input, Options, Warnings};
//!
//! let obj = "v 0 0 0\nv 100 0 0\nv 0 100 0\nf 1 2 3\n";
//! let input = Input::from_memory("sail.obj", [("sail.obj", obj)], None)?;
//! let mut warnings = Warnings::new();
//! let output = input.convert(Format::Ebs, "SAIL.EBS", &Options::default(), &mut warnings)?;
//!
//! let converted = Input::from_memory("SAIL.EBS", output.files(), None)?;
//! assert_eq!(verify(&converted, &mut warnings)?, Verdict::ByteExact);
//! # Ok::<(), sceneferry::Error>(())
//! ```

pub mod catalogue;
mod convert;
pub mod emulator;
mod error;
mod files;
pub mod formats;
mod guest;
pub mod image;
pub mod inspect;
mod limits;
pub mod memory;
mod parallel;
mod prepare;
mod record;
mod remedy;
pub mod render;
pub mod scene;
mod text;
pub mod transfer;
mod warning;

pub use error::{Error, ErrorKind, Place, Result};
pub use formats::{Format, Input, Options};
pub use hostfs;
pub use remedy::{Converter, Remedy, Task};
pub use warning::{Warning, WarningKind, Warnings};
