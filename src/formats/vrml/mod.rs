//! VRML. Version 1.0, which is how work goes into and comes out of a stock TopModel, is read and
//! written. VRML97 is read.
//!
//! The two are different languages, each with its own parser and its own walk. What they share
//! is in the files here: words, numbers and fields, the basic solids, and what a surface has by
//! default.

mod appearance;
mod assumptions;
mod codec;
mod fields;
mod file;
mod from_scene;
mod lexer;
mod shapes;
mod v1;
mod v97;

pub(crate) use codec::Vrml;
