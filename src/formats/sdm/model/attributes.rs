//! The attributes of faces and vertices.

use super::unused::Use;
use super::values::{Fault, Numbering, Read};
use crate::formats::sdm::assumptions;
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
                // The codes are none, flat, Gouraud and Phong.
                let code = words.code(4)?;
                self.is_shaded = code != 1;
                self.is_smooth = code >= 3;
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
            Keyword::Transparency => {
                let mut level = [0.0];
                let used = words.levels(&mut level)?;
                self.transparency = level[0].round() as u8;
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
            Keyword::FaceAntialiased => return Ok(Use::only_if(words.last() == Some("2"))),
            // The effect and the view mode, whose defaults are 1.
            _ => return Ok(Use::only_if(words.integer()? == 1)),
        }
        Ok(Use::Kept)
    }

    fn set_type<'a>(&mut self, words: &mut Words<'a>) -> Read<'a, Use> {
        const ORIENTATION: &str = "orientation of a line or point";
        const THICKNESS: &str = "thickness of a line or point";
        // After the two polygons come a line, a point and a light, and then those with a direction.
        let code = words.code(8)?;
        self.element = match code {
            1 => Element::Polygon,
            2 => Element::TwoSidedPolygon,
            3 | 6 => Element::Line,
            _ => Element::Points,
        };
        self.is_light = matches!(code, 5 | 8);
        let is_oriented = code >= 6;
        let is_thick = !words.is_at_line_end() && words.number()? != 1.0 && code >= 3;
        Ok(Use::KeptWithout(match (is_oriented, is_thick) {
            (true, true) => &[ORIENTATION, THICKNESS],
            (true, false) => &[ORIENTATION],
            (false, true) => &[THICKNESS],
            (false, false) => &[],
        }))
    }
}
