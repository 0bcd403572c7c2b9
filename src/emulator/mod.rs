//! Shows a scene on an Atari in Hatari, in a window, as a screenshot or as an animation.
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

mod clock;
mod command;
mod locate;
mod log;
mod recording;
mod session;
mod settings;
mod viewer;

pub use settings::{Machine, Settings};
pub use viewer::{Viewer, Window};
