//! Wavefront OBJ and MTL.

pub mod assimp;
mod reading;
mod writing;
