//! Where a guest's files lie: in a folder of the host, or in an image.

mod disk;
mod host_folder;
mod shared;

pub use shared::SharedFolder;
