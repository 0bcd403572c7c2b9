//! POV-Ray 3.7 scenes, which are written only. EB_MODEL has a way of its own to them, which keeps
//! what the scene cannot carry.

mod codec;
mod from_scene;

pub(crate) use codec::Pov;
