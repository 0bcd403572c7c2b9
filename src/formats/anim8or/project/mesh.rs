//! Meshes: most of the bytes of most files.

use std::ops::Range;

use glam::{Vec2, Vec3};

use crate::Result;
use crate::formats::anim8or::syntax::{Chunk, FromChunk, Values};

/// The specification's default for `smoothangle`.
const SMOOTH_ANGLE: f32 = 45.0;

/// `mesh`, or the cage of a `subdivision`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// Edges whose faces meet at more degrees than this are drawn sharp.
    pub smooth_angle: f32,
    /// The names of the materials that faces number.
    #[doc(alias = "materiallist")]
    pub materials: Vec<String>,
    /// Positions.
    pub points: Vec<Vec3>,
    /// Normals, which Anim8or writes on request and never reads.
    pub normals: Vec<Vec3>,
    /// Edges that have a sharpness or no face.
    pub edges: Vec<Edge>,
    /// Texture coordinates.
    pub texcoords: Vec<Vec2>,
    /// Polygons.
    pub faces: Vec<Face>,
    /// The corners of all faces, in order.
    pub corners: Vec<Corner>,
    /// How morph targets move its points.
    pub morph_offsets: Vec<MorphOffsets>,
    /// Which halves the editor keeps alike. Both are stored in full.
    pub mirror: Option<Mirror>,
    /// How the editor made the texture coordinates.
    pub texgen: Option<TexGen>,
}

/// One entry of `faces`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// What it has.
    pub flags: FaceFlags,
    /// An index into [`Mesh::materials`], which may be too short for it.
    pub material: i32,
    /// An index into [`Mesh::normals`], or -1.
    pub flat_normal: i32,
    /// Its part of [`Mesh::corners`], clockwise seen from outside.
    pub corners: Range<u32>,
}

bitflags::bitflags! {
    /// The flags of a [`Face`].
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FaceFlags: u32 {
        /// Its back is drawn too.
        const SHOW_BACK = 1;
        /// Its corners have normals.
        const HAS_NORMALS = 2;
        /// Its corners have texture coordinates.
        const HAS_TEXTURE = 4;
    }
}

/// One corner of a [`Face`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corner {
    /// An index into [`Mesh::points`].
    pub point: u32,
    /// An index into [`Mesh::normals`], if the face has normals.
    pub normal: u32,
    /// An index into [`Mesh::texcoords`], if the face has them.
    pub texcoord: u32,
}

/// One entry of `edges`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Indexes into [`Mesh::points`].
    pub ends: [u32; 2],
    /// How many subdivisions it stays sharp for; -1 is a crease for ever.
    pub sharpness: Option<i32>,
}

/// `morphoffsets`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MorphOffsets {
    /// The morph target's name.
    pub target: String,
    /// Indexes into [`Mesh::points`], with what is added to each.
    pub offsets: Vec<(u32, Vec3)>,
}

/// `mirrored`, with `mirrorpoints`, `mirrorfaces` and `axispoints`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mirror {
    /// Points that mirror each other.
    pub points: Vec<[i32; 2]>,
    /// Faces that mirror each other.
    pub faces: Vec<[i32; 2]>,
    /// Points in the mirror's plane.
    pub axis_points: Vec<i32>,
}

/// `texgen`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TexGen {
    /// The projection, such as `planar`.
    pub mode: String,
    /// The size of the picture along U and V.
    pub scale: Option<[f32; 2]>,
    /// The middle of the projection.
    #[doc(alias = "center")]
    pub centre: Option<Vec3>,
    /// The picture's up.
    pub up: Option<Vec3>,
    /// The direction of the projection.
    pub forward: Option<Vec3>,
}

impl Default for Mesh {
    fn default() -> Self {
        Self {
            smooth_angle: SMOOTH_ANGLE,
            materials: Vec::new(),
            points: Vec::new(),
            normals: Vec::new(),
            edges: Vec::new(),
            texcoords: Vec::new(),
            faces: Vec::new(),
            corners: Vec::new(),
            morph_offsets: Vec::new(),
            mirror: None,
            texgen: None,
        }
    }
}

impl Mesh {
    /// The corners of one of its faces.
    pub fn corners_of(&self, face: &Face) -> &[Corner] {
        let Range { start, end } = face.corners;
        self.corners.get(start as usize..end as usize).unwrap_or_default()
    }

    fn read_face(&mut self, values: &mut Values<'_>) -> Result<()> {
        let sides: u32 = values.read()?;
        let flags = FaceFlags::from_bits_retain(values.read()?);
        let (material, flat_normal) = (values.read()?, values.read()?);
        let start = self.corners.len() as u32;
        values.expect(b'(')?;
        for _ in 0..sides.max(1) {
            if !values.take(b'(') {
                return Err(values.unexpected(&format!("{} corners", sides.max(1))));
            }
            let point = values.index(self.points.len(), "point")?;
            let mut corner = Corner { point, ..Corner::default() };
            if flags.contains(FaceFlags::HAS_NORMALS) {
                corner.normal = values.read()?;
            }
            if flags.contains(FaceFlags::HAS_TEXTURE) {
                corner.texcoord = values.index(self.texcoords.len(), "texcoord")?;
            }
            values.expect(b')')?;
            self.corners.push(corner);
        }
        values.expect(b')')?;
        let corners = start..self.corners.len() as u32;
        self.faces.push(Face { flags, material, flat_normal, corners });
        Ok(())
    }

    fn read_faces(&mut self, chunk: Chunk<'_>) -> Result<()> {
        let mut values = chunk.reader();
        // A triangle opens four parentheses: one for its list, and one for each corner.
        let openings = values.openings();
        self.corners.reserve(openings);
        self.faces.reserve(openings / 4);
        while !values.is_empty() {
            let number = self.faces.len();
            self.read_face(&mut values).map_err(|e| e.field(format_args!("face {number}")))?;
        }
        Ok(())
    }

    fn read_edges(&mut self, chunk: Chunk<'_>) -> Result<()> {
        let (mut values, points) = (chunk.reader(), self.points.len());
        while !values.is_empty() {
            values.expect(b'(')?;
            let ends = [values.index(points, "point")?, values.index(points, "point")?];
            let sharpness = values.optional_number()?;
            values.expect(b')')?;
            self.edges.push(Edge { ends, sharpness });
        }
        Ok(())
    }

    fn read_offsets(&mut self, chunk: Chunk<'_>) -> Result<()> {
        let mut values = chunk.reader();
        let mut morph = MorphOffsets { target: values.read()?, offsets: Vec::new() };
        while !values.is_empty() {
            morph.offsets.push((values.index(self.points.len(), "point")?, values.read()?));
        }
        self.morph_offsets.push(morph);
        Ok(())
    }
}

impl FromChunk for Mesh {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let list = chunk.child("materiallist");
        let mut mesh = Self {
            smooth_angle: chunk.get_or("smoothangle", SMOOTH_ANGLE)?,
            materials: list.map_or(Ok(Vec::new()), |list| list.all("materialname"))?,
            points: chunk.get_or_default("points")?,
            normals: chunk.get_or_default("normals")?,
            texcoords: chunk.get_or_default("texcoords")?,
            mirror: Mirror::inside(chunk)?,
            texgen: chunk.get("texgen")?,
            ..Self::default()
        };
        for child in chunk.children() {
            match &*child.keyword() {
                "faces" => child.within(|child| mesh.read_faces(child))?,
                "edges" => child.within(|child| mesh.read_edges(child))?,
                "morphoffsets" => child.within(|child| mesh.read_offsets(child))?,
                _ => {}
            }
        }
        Ok(mesh)
    }
}

impl Mirror {
    fn inside(mesh: Chunk<'_>) -> Result<Option<Self>> {
        if !mesh.has("mirrored") {
            return Ok(None);
        }
        Ok(Some(Self {
            points: pairs(mesh, "mirrorpoints")?,
            faces: pairs(mesh, "mirrorfaces")?,
            axis_points: mesh.get_or_default("axispoints")?,
        }))
    }
}

/// The pairs of numbers in the child of `mesh` that is called `name`.
fn pairs(mesh: Chunk<'_>, name: &str) -> Result<Vec<[i32; 2]>> {
    let Some(list) = mesh.child(name) else { return Ok(Vec::new()) };
    list.within(|list| {
        let mut values = list.reader();
        let mut pairs = Vec::new();
        while !values.is_empty() {
            pairs.push(values.enclosed()?);
        }
        Ok(pairs)
    })
}

impl FromChunk for TexGen {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            mode: chunk.get_or_default("mode")?,
            scale: chunk.get("scale")?,
            centre: chunk.get("center")?,
            up: chunk.get("up")?,
            forward: chunk.get("forward")?,
        })
    }
}
