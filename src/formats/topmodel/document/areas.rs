//! The document itself, and its writer.

use zerocopy::{FromZeros, IntoBytes};

use super::records::{Element, Entry};
use crate::Result;
use crate::formats::topmodel::layout::{
    CONTROL_OFFSET, RESERVED_POINTS, SLOT_SIZE, Slot, TERMINATOR, WORD,
};
use crate::formats::topmodel::view::View;

/// A points area and a primitives area.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The guest address that pointers take the points area to have. See [`Document::relocate`].
    pub base: u32,
    /// The slots that TopModel keeps for itself.
    pub reserved: Box<[Slot; RESERVED_POINTS]>,
    /// The rest of the points area.
    pub elements: Vec<Element>,
    /// What surrounds the terminator of the points area.
    pub points_end: PointsEnd,
    /// The primitives area.
    pub entries: Vec<Entry>,
    /// What follows the terminator of the primitives area.
    pub after_primitives: Vec<u8>,
}

/// The bytes round the control word that ends the points area.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointsEnd {
    /// Where a point would have its position.
    pub before: [u8; CONTROL_OFFSET],
    /// The rest of the slot, and anything saved beyond it.
    pub after: Vec<u8>,
}

/// A slot that is otherwise zero.
impl Default for PointsEnd {
    fn default() -> Self {
        Self { before: [0; CONTROL_OFFSET], after: vec![0; SLOT_SIZE - CONTROL_OFFSET - WORD] }
    }
}

impl PointsEnd {
    pub(crate) fn read(tail: &[u8]) -> Self {
        let before = tail.first_chunk().copied().unwrap_or_default();
        Self { before, after: tail.get(CONTROL_OFFSET + WORD..).unwrap_or_default().to_vec() }
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.before);
        write_terminator(&self.after, out);
    }
}

pub(crate) fn write_terminator(after: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(&TERMINATOR.to_le_bytes());
    out.extend_from_slice(after);
}

impl Document {
    /// An empty scene whose points area is at `base`.
    pub fn new(base: u32) -> Self {
        Self {
            base,
            reserved: Box::new(FromZeros::new_zeroed()),
            elements: Vec::new(),
            points_end: PointsEnd::default(),
            entries: Vec::new(),
            after_primitives: Vec::new(),
        }
    }

    /// The points area and the primitives area.
    ///
    /// Fails if a record's control word describes another kind or length of record.
    pub fn to_bytes(&self) -> Result<(Vec<u8>, Vec<u8>)> {
        let mut points = self.reserved.as_bytes().to_vec();
        points.reserve(self.elements.iter().map(Element::size).sum::<usize>() + SLOT_SIZE);
        for (index, element) in self.elements.iter().enumerate() {
            element.check().map_err(|error| error.field(format_args!("element {index}")))?;
            element.write(&mut points);
        }
        self.points_end.write(&mut points);

        let mut primitives =
            Vec::with_capacity(self.entries.iter().map(Entry::size).sum::<usize>() + WORD);
        for (index, entry) in self.entries.iter().enumerate() {
            entry.check().map_err(|error| error.field(format_args!("entry {index}")))?;
            entry.write(&mut primitives);
        }
        write_terminator(&self.after_primitives, &mut primitives);
        Ok((points, primitives))
    }
}

impl From<View<'_>> for Document {
    fn from(view: View<'_>) -> Self {
        let mut document = Self::new(view.base());
        document.reserved.copy_from_slice(view.reserved());
        document.elements = view.elements().map(|(_, element)| element.into()).collect();
        document.points_end = PointsEnd::read(view.points_tail());
        document.entries = view.entries().map(|(_, entry)| entry.into()).collect();
        document.after_primitives = view.primitives_tail()[WORD..].to_vec();
        document
    }
}
