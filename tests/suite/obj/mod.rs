//! Wavefront OBJ and MTL.

mod reading;
mod writing;
