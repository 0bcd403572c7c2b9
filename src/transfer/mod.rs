//! Where formats meet folders: saving, injecting, extracting and watching.
//!
//! Every write here appears whole or not at all, replaces nothing without [`Request::force`], and
//! never changes a file that was read to make it.

mod boot;
mod deliver;
mod extract;
mod history;
mod inject;
mod install;
mod many;
mod naming;
mod save;
mod size;
mod watch;

pub use boot::{boot_floppy, boot_floppy_of, inject_to_boot};
pub use deliver::{Delivery, Request};
pub use extract::{extract, extract_raw};
pub use inject::{Injector, injected_files, scene_name};
pub use install::install_helpers;
pub use many::convert_all;
pub use save::{convert, save, save_bytes};
pub use size::{most_faces_to_view, stock_faces};
