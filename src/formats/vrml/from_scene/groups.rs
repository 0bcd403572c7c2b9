//! The faces of a mesh, sorted into the shapes that VRML needs: one for each material and kind.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::scene::{Face, Mesh};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Dots,
    Lines,
    Polygons,
}

pub(super) struct Group {
    pub(super) kind: Kind,
    pub(super) material: Option<usize>,
    /// The numbers of its first faces, for as long as they follow each other. In most meshes that
    /// is all of them, which saves a list as long as the mesh.
    first: Range<usize>,
    later: Vec<u32>,
}

/// The groups, in order of first use.
pub(super) fn of(mesh: &Mesh) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut places = FxHashMap::default();
    for run in mesh.runs() {
        let material = run.material;
        let kind = match run.sides {
            1 => Kind::Dots,
            2 => Kind::Lines,
            _ => Kind::Polygons,
        };
        let place = *places.entry((kind, material)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Group { kind, material, first: run.faces, later: Vec::new() });
        } else if groups[place].first.end == run.faces.start {
            groups[place].first.end = run.faces.end;
        } else {
            groups[place].later.extend(run.faces.map(|number| number as u32));
        }
    }
    groups
}

impl Group {
    pub(super) fn len(&self) -> usize {
        self.first.len() + self.later.len()
    }

    /// Its face at `place`, counted from 0.
    #[inline]
    pub(super) fn face<'a>(&self, place: usize, mesh: &'a Mesh) -> Face<'a> {
        mesh.face(match place.checked_sub(self.first.len()) {
            None => self.first.start + place,
            Some(later) => self.later[later] as usize,
        })
    }

    pub(super) fn faces<'a>(&self, mesh: &'a Mesh) -> impl Iterator<Item = Face<'a>> {
        (0..self.len()).map(|place| self.face(place, mesh))
    }
}
