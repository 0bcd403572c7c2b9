//! Writing a scene, in the plainest VRML 1.0 that holds it.

mod geometry;
mod materials;
mod nodes;
mod optics;
mod text;

pub(super) use nodes::write;
