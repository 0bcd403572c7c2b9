//! The formats by name. The table says what each one is.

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
    Studio,
}
