//! A file that is owned, can be edited, and keeps every byte.

use zerocopy::big_endian::U16;
use zerocopy::{FromZeros, IntoBytes};

use super::layout::{Face, Header, Lights, MAGIC, Name, Palette, Vertex};
use super::view::{ObjectView, View};
use crate::record::Reserved;
use crate::{Error, Result};

/// A whole file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// How the objects are lit.
    pub lights: Lights,
    /// How they are coloured.
    pub palette: Palette,
    /// The unused end of the header.
    pub filler: Reserved<150>,
    /// The objects.
    pub objects: Vec<Object>,
    /// Whatever follows them.
    pub trailing: Vec<u8>,
}

/// A named mesh of triangles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// Its name.
    pub name: Name,
    /// Its points.
    pub vertices: Vec<Vertex>,
    /// Its triangles.
    pub faces: Vec<Face>,
}

impl Object {
    /// An empty object, called as much of `name` as fits.
    pub fn new(name: &str) -> Self {
        Self { name: Name::new(name), vertices: Vec::new(), faces: Vec::new() }
    }
}

/// No objects, no light, and a black palette.
impl Default for Document {
    fn default() -> Self {
        let Header { lights, palette, filler, .. } = Header::new_zeroed();
        Self { lights, palette, filler, objects: Vec::new(), trailing: Vec::new() }
    }
}

impl From<ObjectView<'_>> for Object {
    fn from(view: ObjectView<'_>) -> Self {
        Self { name: *view.name, vertices: view.vertices.to_vec(), faces: view.faces.to_vec() }
    }
}

impl From<View<'_>> for Document {
    fn from(view: View<'_>) -> Self {
        let Header { lights, palette, filler, .. } = *view.header;
        let objects = view.objects().map(Object::from).collect();
        Self { lights, palette, filler, objects, trailing: view.trailing.to_vec() }
    }
}

impl Document {
    /// Reads a file.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        View::parse(bytes).map(Self::from)
    }

    /// The file. It fails if a count does not fit in its word.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let Self { lights, palette, filler, .. } = *self;
        let object_count = count(&self.objects, "objects")?;
        let header = Header { magic: MAGIC.into(), object_count, lights, palette, filler };
        let mut bytes = header.as_bytes().to_vec();
        for Object { name, vertices, faces } in &self.objects {
            bytes.extend_from_slice(name.as_bytes());
            bytes.extend_from_slice(count(vertices, "vertices")?.as_bytes());
            bytes.extend_from_slice(vertices.as_bytes());
            bytes.extend_from_slice(count(faces, "faces")?.as_bytes());
            bytes.extend_from_slice(faces.as_bytes());
        }
        bytes.extend_from_slice(&self.trailing);
        Ok(bytes)
    }
}

/// The word that counts `items`.
pub(super) fn count<T>(items: &[T], what: &str) -> Result<U16> {
    let too_many =
        |_| Error::invalid(format!("expected at most 65,535 {what}, found {}", items.len()));
    u16::try_from(items.len()).map(U16::new).map_err(too_many)
}
