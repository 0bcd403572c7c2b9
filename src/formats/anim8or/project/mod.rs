//! What the chunks of a file mean, as typed values.
//!
//! Numbers are as the file stores them: angles in degrees, faces clockwise. A chunk that is left
//! out gives its default, or `None`. Chunks that are not known stay in the [`Document`](super::Document).

mod component;
mod figure;
mod material;
mod mesh;
mod scene;
mod settings;
mod shapes;
mod track;
mod whole;

pub use component::{Component, Frame, Layers, Modifier, NamedObject, Object, Shape, Weights};
pub(super) use component::{descendants, unit};
pub use figure::{Axis, Bone, Capsule, CapsuleEnd, Figure, Freedom, JointAngle, Sequence};
pub(super) use material::DEFAULT_MATERIAL;
pub use material::{Map, Material, Shade, Surface, Texture, TextureUse};
pub use mesh::{Corner, Edge, Face, FaceFlags, Mesh, Mirror, MorphOffsets, TexGen};
pub use scene::{Aim, Controller, Element, Fog, Light, LightKind, Role, Scene};
pub use settings::{Environment, Grid, Header, Lighting};
pub use shapes::{Bezier, Cube, Cylinder, Image, Knot, Path, Sphere, Subdivision, Text};
pub use track::{Key, Track};
pub use whole::Project;
pub(super) use whole::TOP_LEVEL;
