//! The nodes of VRML 1.0, and the type of each field.

/// How a field's value is written.
#[derive(Clone, Copy, Debug)]
pub(super) enum Type {
    /// One vector of so many numbers.
    One(usize),
    /// A list of such vectors.
    Many(usize),
    Integer,
    Integers,
    /// Width, height, channels, and an integer for each pixel.
    Image,
    /// One of these words or, in brackets, several.
    Choice(&'static [&'static str]),
    Text,
}

use Type::{Choice, Image, Integer, Integers, Many, One, Text};

const BOOLEAN: Type = Choice(&["TRUE", "FALSE", "1", "0"]);
const WRAP: Type = Choice(&["REPEAT", "CLAMP"]);
const BINDING: Type = Choice(&[
    "DEFAULT",
    "OVERALL",
    "PER_PART",
    "PER_PART_INDEXED",
    "PER_FACE",
    "PER_FACE_INDEXED",
    "PER_VERTEX",
    "PER_VERTEX_INDEXED",
]);

macro_rules! nodes {
    ($($($kind:ident)|+ { $($field:ident: $type:expr),* })+) => {
        /// A node's type, spelled as in the file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::upper_case_acronyms)]
        pub(super) enum Kind {
            $($($kind,)+)+
            Unknown,
        }

        impl Kind {
            pub(super) fn named(name: &str) -> Self {
                match name {
                    $($(stringify!($kind) => Self::$kind,)+)+
                    _ => Self::Unknown,
                }
            }

            pub(super) fn field(self, name: &str) -> Option<(&'static str, Type)> {
                let fields: &[_] = match self {
                    $($(Self::$kind)|+ => &[$((stringify!($field), $type)),*],)+
                    Self::Unknown => &[],
                };
                fields.iter().copied().find(|(field, _)| *field == name)
            }
        }
    };
}

nodes! {
    Separator { renderCulling: Choice(&["ON", "OFF", "AUTO"]) }
    Group | TransformSeparator {}
    Switch { whichChild: Integer }
    LOD { range: Many(1), center: One(3) }
    WWWAnchor { name: Text, description: Text, map: Choice(&["NONE", "POINT"]) }
    WWWInline { name: Text, bboxSize: One(3), bboxCenter: One(3) }

    Transform {
        translation: One(3), rotation: One(4), scaleFactor: One(3), scaleOrientation: One(4),
        center: One(3)
    }
    Translation { translation: One(3) }
    Rotation { rotation: One(4) }
    Scale { scaleFactor: One(3) }
    MatrixTransform { matrix: One(16) }

    Coordinate3 { point: Many(3) }
    Normal { vector: Many(3) }
    TextureCoordinate2 { point: Many(2) }
    MaterialBinding | NormalBinding { value: BINDING }
    Material {
        ambientColor: Many(3), diffuseColor: Many(3), specularColor: Many(3),
        emissiveColor: Many(3), shininess: Many(1), transparency: Many(1)
    }
    Texture2 { filename: Text, image: Image, wrapS: WRAP, wrapT: WRAP }
    Texture2Transform { translation: One(2), rotation: One(1), scaleFactor: One(2), center: One(2) }
    ShapeHints {
        vertexOrdering: Choice(&["UNKNOWN_ORDERING", "CLOCKWISE", "COUNTERCLOCKWISE"]),
        shapeType: Choice(&["UNKNOWN_SHAPE_TYPE", "SOLID"]),
        faceType: Choice(&["UNKNOWN_FACE_TYPE", "CONVEX"]),
        creaseAngle: One(1)
    }
    FontStyle {
        size: One(1),
        family: Choice(&["SERIF", "SANS", "TYPEWRITER"]),
        style: Choice(&["NONE", "BOLD", "ITALIC"])
    }
    Info { string: Text }

    IndexedFaceSet | IndexedLineSet {
        coordIndex: Integers, materialIndex: Integers, normalIndex: Integers,
        textureCoordIndex: Integers
    }
    PointSet { startIndex: Integer, numPoints: Integer }
    Cube { width: One(1), height: One(1), depth: One(1) }
    Sphere { radius: One(1) }
    Cone { parts: Choice(&["SIDES", "BOTTOM", "ALL"]), bottomRadius: One(1), height: One(1) }
    Cylinder { parts: Choice(&["SIDES", "TOP", "BOTTOM", "ALL"]), radius: One(1), height: One(1) }
    AsciiText {
        string: Text, spacing: One(1), justification: Choice(&["LEFT", "CENTER", "RIGHT"]),
        width: Many(1)
    }

    PointLight | DirectionalLight | SpotLight {
        on: BOOLEAN, intensity: One(1), color: One(3), location: One(3), direction: One(3),
        dropOffRate: One(1), cutOffAngle: One(1)
    }
    PerspectiveCamera | OrthographicCamera {
        position: One(3), orientation: One(4), focalDistance: One(1), heightAngle: One(1),
        height: One(1), nearDistance: One(1), farDistance: One(1)
    }
}

impl Kind {
    /// Whether it may have children.
    pub(super) fn is_group(self) -> bool {
        use Kind::{Group, LOD, Separator, Switch, TransformSeparator, WWWAnchor};
        matches!(self, Separator | Group | TransformSeparator | Switch | LOD | WWWAnchor)
    }

    /// Whether it is a shape made of the current `Coordinate3`'s points.
    pub(super) fn is_indexed(self) -> bool {
        matches!(self, Self::IndexedFaceSet | Self::IndexedLineSet | Self::PointSet)
    }

    /// Whether it puts something in the scene.
    pub(super) fn is_object(self) -> bool {
        use Kind::*;
        self.is_indexed()
            || matches!(self, Cube | Sphere | Cone | Cylinder)
            || matches!(self, PointLight | DirectionalLight | SpotLight)
            || matches!(self, PerspectiveCamera | OrthographicCamera)
    }
}
