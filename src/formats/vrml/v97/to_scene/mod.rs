//! From the graph of nodes to a scene.

mod appearance;
mod extrusion;
mod face_set;
mod geometry;
mod optics;
mod textures;
mod walk;

pub(super) use walk::build;
