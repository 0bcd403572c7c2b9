//! EB_MODEL's EBS and EBO files.

mod damaged;
pub mod fixture;
mod forms;
mod hatari;
mod json;
mod library;
mod reading;
mod shapes;
mod writing;
