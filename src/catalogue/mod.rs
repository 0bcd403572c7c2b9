//! A pile of folders, disks and archives as a folder of GLBs and pictures, with a page that shows
//! them and an index for programs.
//!
//! ```no_run
//! use sceneferry::catalogue::{self, Settings};
//!
//! let report = catalogue::make(&["old-disks"], "catalogue", &Settings::default(), &|_| {})?;
//! println!("{} scenes are on {}", report.scenes, report.page.display());
//! # Ok::<(), sceneferry::Error>(())
//! ```

mod collection;
mod index;
mod make;
mod page;
mod scene;

pub use make::{Progress, Report, Settings, make};
