//! An object together with its place in the file, by which CSGs and messages refer to it.

use std::fmt;

use super::layout::Object;

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot<'a> {
    pub(super) index: usize,
    pub(super) object: &'a Object,
}

impl<'a> Slot<'a> {
    /// Those of `objects` that are in use.
    pub(super) fn used(objects: &'a [Object]) -> impl Iterator<Item = Self> {
        let slots = objects.iter().enumerate().map(|(index, object)| Self { index, object });
        slots.filter(|slot| slot.object.is_used())
    }

    /// The object's name, or one made from its place if it has none.
    pub(super) fn name(self) -> String {
        let name = self.object.name.text();
        if name.is_empty() { format!("object {}", self.index) } else { name }
    }
}

/// `object 3 'Roue'`, for a message.
impl fmt::Display for Slot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "object {}", self.index)?;
        let name = self.object.name.text();
        if name.is_empty() { Ok(()) } else { write!(f, " '{name}'") }
    }
}
