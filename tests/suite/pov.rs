//! pov
