//! VRML 1.0, which is how work goes into and comes out of a stock TopModel.

mod assumptions;
mod codec;
mod from_scene;

pub(super) use codec::Vrml;
