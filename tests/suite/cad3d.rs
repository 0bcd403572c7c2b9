//! cad3d
