//! The file formats: a module for each, and [`Input`] to open any of them.
//!
//! Data takes one road, and the same road back:
//!
//! | Step | What it is |
//! |---|---|
//! | layout | Records that read like the specification's tables |
//! | view | Borrows a file's bytes, and allocates nothing per record |
//! | document | Editable and lossless |
//! | [`Scene`](crate::scene::Scene) | What formats have in common |
//!
//! # Views
//!
//! | Format | Its records | To read in place | To patch in place | To edit |
//! |---|---|---|---|---|
//! | EBS | [`eb_model::layout`] | [`eb_model::View`] | [`eb_model::ViewMut`] | [`eb_model::Document`] |
//! | EBO | [`eb_model::layout`] | [`eb_model::EboView`] | | [`eb_model::EboDocument`] |
//! | TopModel | [`topmodel::layout`] | [`topmodel::View`] | [`topmodel::ViewMut`] | [`topmodel::Document`] |
//! | BDY | [`bdy::layout`] | [`bdy::AnyView`], [`bdy::View`] | [`bdy::ViewMut`] | [`bdy::Document`] |
//! | CAD-3D | [`cad3d::layout`] | [`cad3d::View`] | [`cad3d::ViewMut`] | [`cad3d::Document`] |
//!
//! Anim8or and SDM are text, and have only [`anim8or::Document`] and [`sdm::Document`]. The other
//! formats are reached through the scene.
//!
//! A view takes any bytes, such as those of a mapped [`Image`](crate::image::Image):
//!
//! ```
//! use sceneferry::formats::{cad3d::View, encode};
//! use sceneferry::scene::{Mesh, Scene, Vec3};
//! use sceneferry::{Format, Options, Warnings};
//!
//! let mut scene = Scene::default();
//! scene.add_object(Mesh::cuboid(Vec3::splat(2.0), None));
//! let mut warnings = Warnings::new();
//! let output = encode(&scene, Format::Cad3d, "BOX.3D2", &Options::default(), &mut warnings)?;
//! let (_, bytes) = output.files().next().unwrap();
//!
//! let cube = View::parse(bytes)?.objects().next().unwrap();
//! assert_eq!((cube.vertices.len(), cube.faces.len()), (8, 12));
//! // The vertices are the file's own bytes, not a copy.
//! assert!(bytes.as_ptr_range().contains(&cube.vertices.as_ptr().cast()));
//! # Ok::<(), sceneferry::Error>(())
//! ```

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
pub(crate) mod source_code;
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
    /// A mesh as Devpac-style 68000 source, which is written only.
    Asm,
    /// A mesh as a C header, which is written only.
    C,
}
