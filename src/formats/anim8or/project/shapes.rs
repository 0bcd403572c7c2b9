//! The components that are described by a few numbers.

use glam::Vec3;

use super::mesh::Mesh;
use crate::Result;
use crate::formats::anim8or::assumptions::{LONG_LAT, SIZE};
use crate::formats::anim8or::syntax::{Chunk, FilePath, FromChunk};

/// `subdivision`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subdivision {
    /// The mesh that is smoothed.
    pub cage: Mesh,
    /// How many times it is subdivided.
    pub working: u32,
    /// A second count, meant for rendering, which Anim8or does not use.
    pub divisions: Option<u32>,
}

/// `sphere`, about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sphere {
    /// Its diameter.
    pub diameter: f32,
    /// Steps round Y, and from pole to pole.
    pub long_lat: [u32; 2],
    /// If it is an octahedron blown up instead, the steps along each edge.
    pub geodesic: Option<u32>,
}

/// `cylinder`, along Y from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cylinder {
    /// Its height.
    pub length: f32,
    /// The diameter at 0.
    pub diameter: f32,
    /// The diameter at `length`.
    pub top_diameter: f32,
    /// Steps round Y, and along it.
    pub long_lat: [u32; 2],
    /// Whether it is closed at 0.
    pub cap_start: bool,
    /// Whether it is closed at `length`.
    pub cap_end: bool,
}

/// `cube`, about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cube {
    /// The lengths of its edges.
    pub scale: Vec3,
    /// Steps along X, Y and Z.
    pub divisions: [u32; 3],
}

/// `path` or `pathcom`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Whether the editor may add knots.
    pub extendable: bool,
    /// Its splines.
    pub beziers: Vec<Bezier>,
}

/// `bezier`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bezier {
    /// Whether the last knot joins the first.
    pub closed: bool,
    /// The points that it passes through.
    pub knots: Vec<Knot>,
}

/// `knot`
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Knot {
    /// Where it is.
    pub position: Vec3,
    /// The handle towards the next knot.
    pub forward: Vec3,
    /// The handle towards the one before.
    pub reverse: Vec3,
    /// How many lines the editor draws to the next knot.
    pub segments: Option<i32>,
    /// Whether the handles are free of each other.
    pub corner: bool,
}

/// `textcom`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Text {
    /// What it says.
    pub string: String,
    /// The name of a TrueType font.
    pub typeface: String,
    /// The font's size.
    pub size: Option<f32>,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether it is italic.
    pub italic: bool,
}

/// `image`: a picture to model from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Image {
    /// Its path, which may be empty.
    pub file: String,
    /// Its width and height.
    pub size: Option<[f32; 2]>,
}

impl FromChunk for Subdivision {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let divisions = chunk.get("divisions")?;
        let working = chunk.get("working")?.or(divisions).unwrap_or(1);
        Ok(Self { cage: Mesh::from_chunk(chunk)?, working, divisions })
    }
}

impl FromChunk for Sphere {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        // `longlat` wins where a sphere has both.
        let geodesic = if chunk.has("longlat") { None } else { chunk.get("geodesic")? };
        Ok(Self {
            diameter: chunk.get_or("diameter", SIZE)?,
            long_lat: chunk.get_or("longlat", LONG_LAT)?,
            geodesic,
        })
    }
}

impl FromChunk for Cylinder {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let diameter = chunk.get_or("diameter", SIZE)?;
        Ok(Self {
            length: chunk.get_or("length", SIZE)?,
            diameter,
            top_diameter: chunk.get_or("topdiameter", diameter)?,
            long_lat: chunk.get_or("longlat", LONG_LAT)?,
            cap_start: chunk.has("capstart"),
            cap_end: chunk.has("capend"),
        })
    }
}

impl FromChunk for Cube {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let scale = Vec3::from_array(chunk.get_or("scale", [SIZE; 3])?);
        Ok(Self { scale, divisions: chunk.get_or("divisions", [1; 3])? })
    }
}

impl FromChunk for Path {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self { extendable: chunk.has("extendable"), beziers: chunk.all("bezier")? })
    }
}

impl FromChunk for Bezier {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self { closed: chunk.has("closed"), knots: chunk.all("knot")? })
    }
}

impl FromChunk for Knot {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let mut values = chunk.reader();
        let [position, forward, reverse] = values.read()?;
        let segments = values.optional_number()?;
        Ok(Self { position, forward, reverse, segments, corner: chunk.has("corner") })
    }
}

impl FromChunk for Text {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            string: chunk.get_or_default("string")?,
            typeface: chunk.get_or_default("typeface")?,
            size: chunk.get("size")?,
            bold: chunk.has("bold"),
            italic: chunk.has("italic"),
        })
    }
}

impl FromChunk for Image {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let file = chunk.child("file").unwrap_or(chunk).reader().optional()?;
        let file = file.map_or_else(String::new, |FilePath(path)| path);
        Ok(Self { file, size: chunk.get("size")? })
    }
}
