//! The project's own rules: the manual works, and imports run one way.

mod imports;
mod manual;
