//! 3D Studio.
