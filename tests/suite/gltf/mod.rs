//! glTF and GLB.

mod fixtures;
mod looks;
mod reading;
mod validity;
mod writing;
