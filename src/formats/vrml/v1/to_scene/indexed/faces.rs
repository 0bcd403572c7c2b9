//! The faces of an indexed shape, and what a binding gives to each corner.

use std::ops::Range;

use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::v1::schema::Kind;
use crate::formats::vrml::v1::to_scene::state::{Binding, Per, Shape};
use crate::formats::vrml::v1::tree::Tree;

/// One use of a point, counted in each of the ways that bindings count.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) point: usize,
    /// Its place in `coordIndex`, where the ends of runs count too.
    slot: usize,
    /// The number of its point, part or face among the shape's; see [`Per`].
    vertex: usize,
    part: usize,
    face: usize,
}

impl Corner {
    /// The number of this corner's value, unless `indexes` gives it none.
    pub(super) fn choose(&self, binding: Binding, indexes: &[i32]) -> Option<usize> {
        let place = match binding.per {
            Per::Shape => return Some(0),
            Per::Part => self.part,
            Per::Face => self.face,
            Per::Vertex if binding.is_indexed => self.slot,
            Per::Vertex => self.vertex,
        };
        if !binding.is_indexed {
            return Some(place);
        }
        // A list of -1 alone is the field's default, and so means that there is none.
        if matches!(indexes, [] | [-1]) {
            return Some(if binding.per == Per::Vertex { self.point } else { place });
        }
        usize::try_from(*indexes.get(place)?).ok()
    }
}

pub(super) fn points<'a>(tree: &'a Tree<'_>, shape: &Shape) -> &'a [[f32; 3]] {
    shape.state.coordinates.map_or(&[], |id| tree.nodes[id].list("point"))
}

/// The points that a `PointSet` shows.
pub(crate) fn dots(tree: &Tree<'_>, shape: &Shape) -> Range<usize> {
    let (node, all) = (&tree.nodes[shape.node], points(tree, shape).len());
    let count = |field| node.integer(field).and_then(|number| usize::try_from(number).ok());
    let start = count("startIndex").unwrap_or(0).min(all);
    start..start + count("numPoints").unwrap_or(all).min(all - start)
}

/// Calls `visit` with the corners of each polygon, segment of a line, or dot.
pub(super) fn visit_all(tree: &Tree<'_>, shape: &Shape, mut visit: impl FnMut(&mut [Corner])) {
    let node = &tree.nodes[shape.node];
    if node.kind == Kind::PointSet {
        for (n, point) in dots(tree, shape).enumerate() {
            visit(&mut [Corner { point, slot: n, vertex: n, part: n, face: n }]);
        }
        return;
    }
    let (mut slot, mut vertex, mut part, mut face) = (0, 0, 0, 0);
    let mut corners = Vec::new();
    for run in node.integers("coordIndex").split(|&index| index < 0) {
        let sides = if node.kind == Kind::IndexedLineSet { run.len().min(2) } else { run.len() };
        // A polygon is one window, and a line has one for each segment.
        for (first, points) in run.windows(sides.max(1)).enumerate() {
            corners.clear();
            for (n, &point) in (first..).zip(points) {
                let point = point as usize;
                corners.push(Corner { point, slot: slot + n, vertex: vertex + n, part, face });
            }
            visit(&mut corners);
            part += 1;
        }
        slot += run.len() + 1;
        vertex += run.len();
        if !run.is_empty() {
            face += 1;
        }
    }
}
