//! VRML 1.0, which is how work goes into and comes out of a stock TopModel.

mod assumptions;
mod codec;
mod from_scene;
mod gzip;
mod syntax;
mod to_scene;

pub(super) use codec::Vrml;
