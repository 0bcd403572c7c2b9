//! The attributes of faces and vertices.

use super::reader::Use;
use super::values::{Fault, Numbering, Read};
use crate::formats::sdm::assumptions;
use crate::formats::sdm::document::Field;
use crate::formats::sdm::keyword::Keyword;

/// What the vertices of a face make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Element {
    #[default]
    Polygon,
    TwoSidedPolygon,
    Line,
    Points,
}

/// Where the colour of a face comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Aspect {
    Colour,
    #[default]
    ColourAndTexture,
    VertexColours,
    VertexColoursAndTexture,
    Texture,
}

/// The numbers of a material in the material file, and of one in the object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MaterialChoice {
    pub(crate) external: Option<i32>,
    pub(crate) internal: Option<i32>,
}

/// How a face looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attributes {
    pub(crate) element: Element,
    pub(crate) aspect: Aspect,
    pub(crate) is_smooth: bool,
    pub(crate) is_ground_mapped: bool,
    /// 255 is invisible.
    pub(crate) transparency: u8,
    pub(crate) material: MaterialChoice,
    /// An index into the object's texture matrices.
    pub(crate) matrix: Option<u32>,
}

impl Default for Attributes {
    fn default() -> Self {
        Self {
            element: Element::default(),
            aspect: Aspect::default(),
            is_smooth: assumptions::IS_SMOOTH_BY_DEFAULT,
            is_ground_mapped: true,
            transparency: 0,
            material: MaterialChoice::default(),
            matrix: None,
        }
    }
}

impl Aspect {
    pub(crate) fn has_texture(self) -> bool {
        !matches!(self, Self::Colour | Self::VertexColours)
    }

    pub(crate) fn has_vertex_colours(self) -> bool {
        matches!(self, Self::VertexColours | Self::VertexColoursAndTexture)
    }

    pub(crate) fn has_material_colour(self) -> bool {
        matches!(self, Self::Colour | Self::ColourAndTexture)
    }
}

impl MaterialChoice {
    pub(super) fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use> {
        match keyword {
            Keyword::InternalMaterial => self.internal = field.words.optional()?,
            _ => self.external = field.words.optional()?,
        }
        Ok(Use::Kept)
    }
}

impl Attributes {
    pub(super) fn set<'a>(
        &mut self,
        keyword: Keyword,
        field: &mut Field<'a>,
        matrices: &Numbering,
    ) -> Read<'a, Use> {
        let words = &mut field.words;
        match keyword {
            Keyword::Type => {
                let code = words.code(8)?;
                self.element = match code {
                    1 => Element::Polygon,
                    2 => Element::TwoSidedPolygon,
                    3 | 6 => Element::Line,
                    _ => Element::Points,
                };
                // Lights, oriented lines and points, and thickness become plain lines and points.
                let is_thin = words.is_at_line_end() || words.number()? == 1.0;
                return Ok(Use::only_if(code <= 4 && is_thin));
            }
            Keyword::Shading => {
                let code = words.code(4)?;
                self.is_smooth = code >= 3;
                return Ok(Use::only_if(code != 1));
            }
            Keyword::Aspect => {
                self.aspect = match words.code(6)? {
                    1 => Aspect::Colour,
                    2 => Aspect::ColourAndTexture,
                    3 => Aspect::VertexColours,
                    4 | 5 => Aspect::VertexColoursAndTexture,
                    _ => Aspect::Texture,
                };
            }
            Keyword::Projection => self.is_ground_mapped = words.code(15)? == 2,
            Keyword::Transparency => self.transparency = words.number()?.round() as u8,
            Keyword::FaceMatrix => {
                let missing = |n| Fault::new(field.head.values, format!("there is no matrix {n}"));
                let find = |number| matrices.find(number).ok_or_else(|| missing(number));
                self.matrix = words.optional()?.map(find).transpose()?.map(|index| index as u32);
            }
            Keyword::FaceMaterial | Keyword::InternalMaterial => {
                return self.material.set(keyword, field);
            }
            Keyword::Group | Keyword::User => return Ok(Use::only_if(words.optional()?.is_none())),
            Keyword::FaceAntialiased => return Ok(Use::only_if(words.last() == Some("2"))),
            _ => return Ok(Use::only_if(words.integer()? == 1)),
        }
        Ok(Use::Kept)
    }
}
