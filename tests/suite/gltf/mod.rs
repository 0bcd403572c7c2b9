//! glTF and GLB.

mod reading;
mod validity;
mod writing;
