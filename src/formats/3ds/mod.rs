//! 3D Studio's `.3ds` files. They are read only.

mod assumptions;
mod chunk;
mod codec;
mod editor;
mod keyframer;
mod layout;
mod material;
mod mesh;
mod smoothing;
mod to_scene;

pub(crate) use codec::ThreeDs;
