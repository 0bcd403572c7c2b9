//! The nodes of VRML97, and the type of each field.

/// How the numbers of a field are written. Strings, flags and nodes are told by their look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    /// One vector of so many numbers.
    One(usize),
    /// A list of such vectors.
    Many(usize),
    Integers,
    Other,
}

use Type::{Integers, Many, One, Other};

impl Type {
    /// The type that a prototype or a script declares by `name`.
    pub(super) fn declared(name: &str) -> Self {
        let width = match name.get(2..) {
            Some("Float") => 1,
            Some("Vec2f") => 2,
            Some("Vec3f" | "Color") => 3,
            Some("Rotation") => 4,
            Some("Int32" | "Image") => return Integers,
            _ => return Other,
        };
        if name.starts_with("MF") { Many(width) } else { One(width) }
    }
}

macro_rules! nodes {
    ($($($kind:ident)|+ { $($($field:ident)|+: $type:expr),* })+) => {
        /// A node's type, spelled as in the file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::upper_case_acronyms)]
        pub(super) enum Kind {
            $($($kind,)+)+
        }

        impl Kind {
            fn spelled(name: &str) -> Option<Self> {
                match name {
                    $($(stringify!($kind) => Some(Self::$kind),)+)+
                    _ => None,
                }
            }

            /// The field called `name`, with its type.
            pub(super) fn field(self, name: &str) -> Option<(&'static str, Type)> {
                match self {
                    $($(Self::$kind)|+ => match name {
                        $($(stringify!($field) => Some((stringify!($field), $type)),)+)*
                        _ => None,
                    },)+
                }
            }
        }
    };
}

nodes! {
    Group | Anchor | Billboard | Collision | Inline {
        children | proxy | collide | url | description | parameter: Other,
        bboxCenter | bboxSize | axisOfRotation: One(3)
    }
    Transform {
        children: Other,
        translation | center | scale | bboxCenter | bboxSize: One(3),
        rotation | scaleOrientation: One(4)
    }
    // X3D renamed `choice` and `level` to `children`, and some exporters write that here too.
    Switch { choice | children: Other, whichChoice: Integers }
    LOD { level | children: Other, center: One(3), range: Many(1) }

    Shape { appearance | geometry: Other }
    Appearance { material | texture | textureTransform: Other }
    Material {
        diffuseColor | emissiveColor | specularColor: One(3),
        ambientIntensity | shininess | transparency: One(1)
    }
    ImageTexture | PixelTexture { url | repeatS | repeatT: Other, image: Integers }
    TextureTransform { center | scale | translation: One(2), rotation: One(1) }

    Box { size: One(3), solid: Other }
    Sphere | Cone | Cylinder {
        radius | bottomRadius | height: One(1), side | top | bottom | solid: Other
    }
    IndexedFaceSet | IndexedLineSet | PointSet {
        coord | color | normal | texCoord: Other,
        ccw | convex | solid | colorPerVertex | normalPerVertex: Other,
        coordIndex | colorIndex | normalIndex | texCoordIndex: Integers,
        creaseAngle: One(1)
    }
    ElevationGrid {
        color | normal | texCoord | ccw | solid | colorPerVertex | normalPerVertex: Other,
        xDimension | zDimension: Integers, xSpacing | zSpacing | creaseAngle: One(1),
        height: Many(1)
    }
    Extrusion {
        beginCap | endCap | ccw | convex | solid: Other, creaseAngle: One(1),
        crossSection | scale: Many(2), spine: Many(3), orientation: Many(4)
    }
    Coordinate { point: Many(3) }
    TextureCoordinate { point: Many(2) }
    Color { color: Many(3) }
    Normal { vector: Many(3) }

    DirectionalLight | PointLight | SpotLight {
        on | global: Other, color | direction | location | attenuation: One(3),
        intensity | ambientIntensity | radius | beamWidth | cutOffAngle: One(1)
    }
    Viewpoint {
        description | jump: Other, position: One(3), orientation: One(4), fieldOfView: One(1)
    }
    Background {
        skyColor | groundColor: Many(3), skyAngle | groundAngle: Many(1),
        backUrl | bottomUrl | frontUrl | leftUrl | rightUrl | topUrl: Other
    }
    Fog { color: One(3), fogType: Other, visibilityRange: One(1) }

    // No field of these is read.
    Text | FontStyle | MovieTexture | WorldInfo | NavigationInfo | Behaviour {}
    // An extension is most often a kind of group, so what it holds is shown.
    Unknown { children: Other }
}

impl Kind {
    pub(super) fn named(name: &str) -> Self {
        let is_behaviour = matches!(name, "Script" | "Sound" | "AudioClip")
            || name.ends_with("Sensor")
            || name.ends_with("Interpolator");
        Self::spelled(name).unwrap_or(if is_behaviour { Self::Behaviour } else { Self::Unknown })
    }

    /// Whether [`Self::field`] knows all its fields, so that any other deserves a warning.
    pub(super) fn lists_its_fields(self) -> bool {
        use Kind::{Behaviour, FontStyle, MovieTexture, NavigationInfo, Text, Unknown, WorldInfo};
        !matches!(
            self,
            Text | FontStyle | MovieTexture | WorldInfo | NavigationInfo | Behaviour | Unknown
        )
    }

    /// The field that a `child` belongs in, where a file has left the field's name out. `None` if
    /// this node has no field for it.
    pub(super) fn field_for(self, child: Self) -> Option<&'static str> {
        let name = match (self, child) {
            (_, Self::Appearance) => "appearance",
            (_, Self::Material) => "material",
            (_, Self::ImageTexture | Self::PixelTexture | Self::MovieTexture) => "texture",
            (_, Self::TextureTransform) => "textureTransform",
            (_, Self::Coordinate) => "coord",
            (_, Self::Color) => "color",
            (_, Self::Normal) => "normal",
            (_, Self::TextureCoordinate) => "texCoord",
            (Self::Shape, _) if child.is_geometry() || child == Self::Text => "geometry",
            (Self::Switch, _) => "choice",
            (Self::LOD, _) => "level",
            _ => "children",
        };
        let (name, _) = self.field(name)?;
        Some(name)
    }

    /// Whether nodes of this kind are geometry that is read.
    pub(super) fn is_geometry(self) -> bool {
        matches!(self, Self::Box | Self::Sphere | Self::Cone | Self::Cylinder)
            || matches!(self, Self::IndexedFaceSet | Self::IndexedLineSet | Self::PointSet)
            || matches!(self, Self::ElevationGrid | Self::Extrusion)
    }
}

/// Whether the field called `name` holds a list of nodes, rather than one.
pub(super) fn holds_many_nodes(name: &str) -> bool {
    matches!(name, "children" | "choice" | "level")
}
