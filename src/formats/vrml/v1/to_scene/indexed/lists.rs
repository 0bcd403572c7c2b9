//! Lists of values that shapes share, put end to end.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::formats::vrml::v1::tree::Id;
use crate::scene::Attribute;

/// The values of every list node in use, each node's once, and which of them each corner has.
#[derive(Default)]
pub(super) struct Lists<T> {
    pub(super) values: Vec<T>,
    places: FxHashMap<Id, Range<usize>>,
    /// Ends at the last corner that has a value.
    indexes: Vec<u32>,
}

impl<T> Lists<T> {
    /// Where the values of `node` are.
    pub(super) fn include(&mut self, node: Id, values: impl Iterator<Item = T>) -> Range<usize> {
        let place = self.places.entry(node).or_insert_with(|| {
            let start = self.values.len();
            self.values.extend(values);
            start..self.values.len()
        });
        place.clone()
    }

    /// Gives `corner`, which is later than any before, the value at `index`.
    pub(super) fn give(&mut self, corner: usize, index: usize) {
        self.indexes.resize(corner, u32::MAX);
        self.indexes.push(index as u32);
    }

    pub(super) fn give_new(&mut self, corner: usize, value: T) {
        self.give(corner, self.values.len());
        self.values.push(value);
    }

    pub(super) fn into_attribute(mut self, corners: usize) -> Attribute<T> {
        if self.indexes.is_empty() {
            return Attribute::Absent;
        }
        self.indexes.resize(corners, u32::MAX);
        Attribute::PerCorner { values: self.values, indexes: self.indexes }
    }
}
