//! The file formats: a module for each, and [`Input`] to open any of them.
//!
//! Data takes one road, and the same road back:
//!
//! | Stage | What it is |
//! |---|---|
//! | `layout` | Records that read like the specification's tables |
//! | `view` | Borrows a file's bytes, and allocates nothing per record |
//! | `document` | Owned, editable and lossless |
//! | [`Scene`](crate::scene::Scene) | What formats have in common |

pub mod anim8or;
pub mod bdy;
pub mod cad3d;
pub(crate) mod codec;
pub mod eb_model;
pub(crate) mod gltf;
pub(crate) mod obj;
mod options;
pub(crate) mod ply;
pub(crate) mod pov;
mod pov_text;
pub mod sdm;
pub(crate) mod stl;
#[path = "3ds/mod.rs"]
pub(crate) mod three_ds;
pub mod topmodel;
pub(crate) mod vrml;

pub use codec::Summary;
pub use options::{ByteOrder, Keywords, Options, Shape};

pub use crate::convert::{Input, encode};
pub use crate::files::Output;
pub use crate::prepare::{Resize, Up};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An EB_MODEL scene: `NAME.EBS` with `NAME.EBO`.
    Ebs,
    /// A lone EB_MODEL `.EBO`, which is read only.
    Ebo,
    /// A TopModel memory image: a folder.
    TopModel,
    /// A NeoN body.
    Bdy,
    /// A CAD-3D `.3d2` file.
    Cad3d,
    /// Binary glTF.
    Glb,
    /// The lossless, editable text of a binary format's document.
    Json,
    /// glTF as JSON.
    Gltf,
    /// VRML: 1.0 is read and written, and VRML97 is read.
    Vrml,
    /// An Anim8or project.
    An8,
    /// An OKTAL SDM database.
    Sdm,
    /// STL, binary or text.
    Stl,
    /// Wavefront OBJ with its MTL.
    Obj,
    /// A POV-Ray scene, which is written only.
    Pov,
    /// Stanford PLY, which is read only.
    Ply,
    /// A 3D Studio `.3ds` file, which is read only.
    #[doc(alias = "3ds")]
    Studio,
}
