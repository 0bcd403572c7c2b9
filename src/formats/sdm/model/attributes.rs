//! The attributes of faces and vertices.

use super::unused::Use;
use super::values::{Fault, Numbering, Read};
use crate::formats::sdm::assumptions;
use crate::formats::sdm::codes::{aspect, element, projection, shading};
use crate::formats::sdm::document::Field;
use crate::formats::sdm::keyword::Keyword;
use crate::formats::sdm::syntax::Words;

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
    /// Whether it is a light, which glows whatever its shading.
    pub(crate) is_light: bool,
    pub(crate) is_shaded: bool,
    pub(crate) is_smooth: bool,
    pub(crate) is_ground_mapped: bool,
    /// 255 is invisible.
    pub(crate) transparency: u8,
    pub(crate) material: MaterialChoice,
    pub(crate) group: Option<i32>,
    /// An index into the object's texture matrices.
    pub(crate) matrix: Option<u32>,
}

impl Default for Attributes {
    fn default() -> Self {
        Self {
            element: Element::default(),
            aspect: Aspect::default(),
            is_light: false,
            is_shaded: true,
            group: None,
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
            Keyword::Type => return self.set_type(words),
            Keyword::Shading => {
                let code = words.code(shading::LAST)?;
                self.is_shaded = code != shading::NONE;
                self.is_smooth = matches!(code, shading::GOURAUD | shading::PHONG);
            }
            Keyword::Aspect => {
                self.aspect = match words.code(aspect::LAST)? {
                    aspect::COLOUR => Aspect::Colour,
                    aspect::COLOUR_AND_TEXTURE => Aspect::ColourAndTexture,
                    aspect::VERTEX_COLOURS => Aspect::VertexColours,
                    aspect::VERTEX_COLOURS_AND_TEXTURE | aspect::INTERPOLATED_TEXTURE => {
                        Aspect::VertexColoursAndTexture
                    }
                    _ => Aspect::Texture,
                };
            }
            Keyword::Projection => {
                self.is_ground_mapped = words.code(projection::LAST)? == projection::GROUND;
            }
            Keyword::Transparency => {
                let ([level], used) = words.levels()?;
                self.transparency = level.round() as u8;
                return Ok(used);
            }
            Keyword::FaceMatrix => {
                self.matrix = None;
                if let Some(number) = words.optional()? {
                    let missing =
                        || Fault::new(field.head.values, format!("there is no matrix {number}"));
                    self.matrix = Some(matrices.find(number).ok_or_else(missing)? as u32);
                }
            }
            Keyword::FaceMaterial | Keyword::InternalMaterial => {
                return self.material.set(keyword, field);
            }
            Keyword::Group => self.group = words.optional()?,
            Keyword::User => return Ok(Use::only_if(words.optional()?.is_none())),
            // The default is 2, for present.
            Keyword::FaceAntialiased => return Ok(Use::only_if(words.last() == Some("2"))),
            // The effect and the view mode, whose defaults are 1.
            _ => return Ok(Use::only_if(words.integer()? == 1)),
        }
        Ok(Use::Kept)
    }

    fn set_type<'a>(&mut self, words: &mut Words<'a>) -> Read<'a, Use> {
        const ORIENTATION: &str = "orientation of a line or point";
        const THICKNESS: &str = "thickness of a line or point";
        let code = words.code(element::LAST)?;
        self.element = match code {
            element::POLYGON => Element::Polygon,
            element::TWO_SIDED_POLYGON => Element::TwoSidedPolygon,
            element::LINE | element::ORIENTED_LINE => Element::Line,
            _ => Element::Points,
        };
        self.is_light = matches!(code, element::LIGHT | element::ORIENTED_LIGHT);
        let is_oriented = matches!(
            code,
            element::ORIENTED_LINE | element::ORIENTED_POINT | element::ORIENTED_LIGHT
        );
        let thickness = if words.is_at_line_end() { 1.0 } else { words.number()? };
        let is_thick = thickness != 1.0 && matches!(self.element, Element::Line | Element::Points);
        Ok(Use::KeptWithout(match (is_oriented, is_thick) {
            (true, true) => &[ORIENTATION, THICKNESS],
            (true, false) => &[ORIENTATION],
            (false, true) => &[THICKNESS],
            (false, false) => &[],
        }))
    }
}
