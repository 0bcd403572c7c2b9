//! glTF and GLB.

mod reading;
pub mod scenes;
mod validity;
mod writing;
