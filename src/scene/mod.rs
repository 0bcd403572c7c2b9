//! The neutral scene that every format maps to and from.
//!
//! It follows glTF: right-handed, Y up, faces counter-clockwise seen from outside, cameras and
//! lights pointing along their node's -Z. Texture coordinates start at the bottom left.

mod animation;
mod bounds;
mod check;
mod clothe;
pub(crate) mod colour;
mod curved;
mod deform;
mod edit;
pub(crate) mod framing;
mod graph;
mod material;
mod mesh;
mod normals;
mod optics;
pub(crate) mod picture;
pub(crate) mod picture_files;
mod pose;
mod select;
mod split;
mod sweep;
mod texels;
mod transform;
mod triangulate;

pub use animation::{Animation, Channel, Interpolation, Keys, Skin};
pub use bounds::Bounds;
pub(crate) use bounds::distant_centre;
pub use curved::{Curve, Patch, Sphere};
pub use glam::{Mat4, Quat, Vec2, Vec3, Vec4};
pub use graph::{Content, Node, Placed, Scene};
pub(crate) use material::Sides;
pub use material::{Alpha, Material, Texture, Wrap};
pub use mesh::{Attribute, Face, Influence, Mesh, Morph};
pub use optics::{Camera, Fog, Light, LightKind, look_at};
pub use pose::{Clip, Pose};
pub(crate) use select::find_name;
pub(crate) use texels::{Texels, decode_pictures};
pub(crate) use transform::Transform;
pub(crate) use triangulate::Cutter;
