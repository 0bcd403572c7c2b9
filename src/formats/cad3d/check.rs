//! What a file must keep to besides its counts.

use zerocopy::big_endian::U16;

use super::layout::{Face, Header, MOST_FACES, MOST_OBJECTS, MOST_VERTICES, Name};
use super::{Document, Object};
use crate::{Error, Result, WarningKind, Warnings};

/// A corner of a face that names a vertex which is not there.
pub(super) struct Fault {
    pub(super) face: usize,
    pub(super) corner: usize,
    pub(super) error: Error,
}

impl Object {
    pub(super) fn first_fault(&self) -> Option<Fault> {
        let count = self.vertices.len();
        for (number, face) in self.faces.iter().enumerate() {
            for (corner, &index) in face.vertices.iter().enumerate() {
                if usize::from(index) >= count {
                    let message =
                        format!("expected one of the {count} vertices, found index {index}");
                    return Some(Fault { face: number, corner, error: Error::invalid(message) });
                }
            }
        }
        None
    }
}

impl Document {
    /// Fails if a face cannot be drawn, and warns of what is only odd.
    pub(super) fn check(&self, warnings: &mut Warnings) -> Result<()> {
        let mut offset = size_of::<Header>();
        for (number, object) in self.objects.iter().enumerate() {
            offset += size_of::<Name>() + 2 * size_of::<U16>() + size_of_val(&*object.vertices);
            if let Some(Fault { face, corner, error }) = object.first_fault() {
                let name = object.name.text();
                return Err(error
                    .field(format_args!(
                        "object {number} '{name}', face {face}, vertices[{corner}]"
                    ))
                    .at_offset(offset + face * size_of::<Face>() + corner * size_of::<U16>())
                    .hint("convert it to JSON to mend it"));
            }
            offset += size_of_val(&*object.faces);
        }
        if self.objects.len() > MOST_OBJECTS {
            let fate = "more than the 40 that CAD-3D loads";
            warnings.warn_of(WarningKind::TooLarge, self.objects.len(), "object", fate);
        }
        let is_large = |o: &&Object| o.vertices.len() > MOST_VERTICES || o.faces.len() > MOST_FACES;
        let large = self.objects.iter().filter(is_large).count();
        let fate = "past CAD-3D's 15,000 vertices or 30,000 faces";
        warnings.warn_of(WarningKind::TooLarge, large, "object", fate);
        let faces = self.objects.iter().flat_map(|object| &object.faces);
        let uncoloured =
            faces.filter(|face| usize::from(face.colour) >= self.palette.colours.len());
        let fate = "the colour is not in the palette";
        warnings.warn_of(WarningKind::Blemish, uncoloured.count(), "face", fate);
        // Old transfer programs pad a file with NULs or with Ctrl-Z.
        if self.trailing.iter().any(|byte| ![0, 0x1a].contains(byte)) {
            let fate = "found after the last object";
            warnings.warn_of(WarningKind::Blemish, self.trailing.len(), "byte", fate);
        }
        Ok(())
    }
}
