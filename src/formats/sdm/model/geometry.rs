//! The vertices and faces of one object, with all that is attached to them.

use std::ops::Range;

use glam::{DVec4, Vec3};

use super::attributes::{Attributes, MaterialChoice};
use super::reader::{Need, Reader};
use super::values::{Fault, Numbering};
use crate::Result;
use crate::formats::sdm::document::Section;
use crate::formats::sdm::keyword::Keyword;
use crate::formats::sdm::syntax::Words;

#[derive(Debug, Default)]
pub(crate) struct Geometry {
    pub(crate) vertices: Vec<Vec3>,
    /// Empty, or one for each vertex.
    pub(crate) vertex_materials: Vec<MaterialChoice>,
    /// The normals that smooth shading chooses from.
    pub(crate) vectors: Vec<Vec3>,
    /// Each takes a point to U and to V.
    pub(crate) matrices: Vec<[DVec4; 2]>,
    pub(crate) faces: Vec<Face>,
    /// The vertex of every corner of every face.
    pub(crate) corners: Vec<u32>,
    /// Empty, or the vector of every corner; `u32::MAX` where it has none.
    pub(crate) corner_vectors: Vec<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Face {
    pub(crate) corners: Range<usize>,
    /// Zero if the file gives none.
    pub(crate) normal: Vec3,
    pub(crate) attributes: Attributes,
}

/// How the rows that other rows refer to are numbered.
struct Numberings {
    vertices: Numbering,
    vectors: Numbering,
    matrices: Numbering,
    faces: Numbering,
}

impl Geometry {
    /// Reads an object's sections, which may refer to later ones: faces come before vertices.
    pub(super) fn read(sections: &[&Section<'_>], reader: &mut Reader<'_>) -> Result<Self> {
        let mut geometry = Self::default();
        let numberings = geometry.read_tables(sections, reader)?;
        for section in sections {
            geometry.attach(section, &numberings, reader)?;
        }
        Ok(geometry)
    }

    fn read_tables(
        &mut self,
        sections: &[&Section<'_>],
        reader: &mut Reader<'_>,
    ) -> Result<Numberings> {
        let section = only(sections, Keyword::Vertices, reader)?;
        let (positions, vertices) =
            reader.numbered_rows(section, Need::Essential, Words::vector)?;
        self.vertices = positions;

        let section = only(sections, Keyword::Faces, reader)?;
        let (rows, faces) = reader.numbered_rows(section, Need::Essential, |words| {
            let start = self.corners.len();
            for _ in 0..words.length()? {
                self.corners.push(words.index(&vertices, "vertex")? as u32);
            }
            Ok(Face { corners: start..self.corners.len(), ..Face::default() })
        })?;
        self.faces = rows;

        let section = only(sections, Keyword::Vectors, reader)?;
        let (normals, vectors) = reader.numbered_rows(section, Need::Optional, Words::vector)?;
        self.vectors = normals;

        let section = only(sections, Keyword::Matrices, reader)?;
        let (rows, matrices) = reader.numbered_rows(section, Need::Essential, |words| {
            let _users = words.integer()?;
            Ok([words.doubles()?.into(), words.doubles()?.into()])
        })?;
        self.matrices = rows;
        Ok(Numberings { vertices, vectors, matrices, faces })
    }

    fn attach(
        &mut self,
        section: &Section<'_>,
        rows: &Numberings,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        match section.head.keyword {
            Some(Keyword::Normals) => reader.rows(section, Need::Optional, |words| {
                let face = words.index(&rows.faces, "face")?;
                self.faces[face].normal = words.vector()?;
                Ok(())
            }),
            Some(Keyword::Luminance) => self.attach_vectors(section, rows, reader),
            Some(Keyword::Priorities) => {
                let mut raised = 0;
                reader.rows(section, Need::Optional, |words| {
                    words.index(&rows.faces, "face")?;
                    if words.integer()? != 0 {
                        raised += 1;
                    }
                    Ok(())
                })?;
                reader.unused.count(section.head.tag, raised);
                Ok(())
            }
            Some(Keyword::FaceAttributes) => {
                reader.entries(section, Need::Optional, |entry, reader| {
                    let face = &mut self.faces[entry.number().index(&rows.faces, "face")?];
                    reader.fields(entry, |keyword, field| {
                        face.attributes.set(keyword, field, &rows.matrices)
                    })
                })
            }
            Some(Keyword::VertexAttributes) => {
                self.vertex_materials.resize(self.vertices.len(), MaterialChoice::default());
                reader.entries(section, Need::Optional, |entry, reader| {
                    let vertex = entry.number().index(&rows.vertices, "vertex")?;
                    reader.fields(entry, |keyword, field| {
                        self.vertex_materials[vertex].set(keyword, field)
                    })
                })
            }
            _ => Ok(()),
        }
    }

    fn attach_vectors(
        &mut self,
        section: &Section<'_>,
        rows: &Numberings,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        self.corner_vectors.resize(self.corners.len(), u32::MAX);
        let mut row = Vec::new();
        reader.rows(section, Need::Optional, |words| {
            let start = words.line;
            let corners = self.faces[words.index(&rows.faces, "face")?].corners.clone();
            row.clear();
            for _ in 0..words.length()? {
                row.push(words.index(&rows.vectors, "vertex normal")? as u32);
            }
            let (given, needed) = (row.len(), corners.len());
            if given == needed {
                self.corner_vectors[corners].copy_from_slice(&row);
            } else if given > 0 {
                return Err(Fault::new(start, format!("expected {needed} normals, found {given}")));
            }
            Ok(())
        })
    }
}

/// The section of `keyword`, of which an object may have one.
fn only<'a>(
    sections: &[&'a Section<'a>],
    keyword: Keyword,
    reader: &Reader<'_>,
) -> Result<Option<&'a Section<'a>>> {
    let mut found =
        sections.iter().copied().filter(|section| section.head.keyword == Some(keyword));
    match (found.next(), found.next()) {
        (first, None) => Ok(first),
        (_, Some(Section { head, .. })) => {
            let fault = Fault::new(head.tag, "the object has this section already").field(head.tag);
            Err(reader.error(fault).hint("an <OBJET> line may be missing before it"))
        }
    }
}
