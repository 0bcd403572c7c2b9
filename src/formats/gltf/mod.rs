//! glTF.

mod codec;

pub(super) use codec::{Glb, Gltf};
