//! vrml
