//! glTF and GLB.

mod compression;
mod fixtures;
mod looks;
mod reading;
mod skins;
mod validity;
mod writing;
