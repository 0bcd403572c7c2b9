//! Writing a scene, in the plainest VRML 1.0 that holds it.

mod geometry;
mod groups;
mod materials;
mod names;
mod nodes;
mod optics;
mod text;

pub(super) use nodes::write;
