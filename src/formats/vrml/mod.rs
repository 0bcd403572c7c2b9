//! VRML. Version 1.0, which is how work goes into and comes out of a stock TopModel, is read and
//! written. VRML97 is read.
//!
//! The two are different languages, each with its own parser and its own walk. What they share
//! is in the files here: words, numbers and fields, the basic solids, and what a surface has by
//! default.

mod assumptions;
mod codec;
mod fields;
mod from_scene;
mod gzip;
mod lexer;
mod likeness;
mod numbers;
mod pixels;
mod placement;
mod solids;
mod surface;
mod v1;
mod v97;
mod version;

pub(crate) use codec::Vrml;
