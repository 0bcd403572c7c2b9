//! Wavefront OBJ and MTL.

mod copying;
mod materials;
mod reading;
mod writing;
