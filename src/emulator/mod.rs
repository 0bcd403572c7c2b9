//! Shows a scene on an Atari in Hatari, in a window or as a screenshot.
//!
//! ```no_run
//! use sceneferry::Warnings;
//! use sceneferry::emulator::{Settings, Viewer};
//! use sceneferry::transfer::Request;
//!
//! let viewer = Viewer::new(Settings::default())?;
//! viewer.injector(Request::default())?.inject("teapot.obj", &mut Warnings::new())?;
//! let png = viewer.screenshot()?;
//! # Ok::<(), sceneferry::Error>(())
//! ```

mod command;
mod locate;
mod log;
mod session;
mod settings;
mod viewer;

pub use settings::{Machine, Settings};
pub use viewer::{Viewer, Window};
