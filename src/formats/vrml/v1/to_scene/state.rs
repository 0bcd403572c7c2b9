//! The properties that are current where a shape stands.

use glam::Affine2;

use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::v1::tree::{Id, Node, Tree};

/// The latest node of each kind of property.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) coordinates: Option<Id>,
    pub(super) normals: Option<Id>,
    pub(super) uvs: Option<Id>,
    pub(super) material: Option<Id>,
    pub(super) texture: Option<Id>,
    pub(super) hints: Option<Id>,
    pub(super) material_binding: Option<Binding>,
    pub(super) normal_binding: Option<Binding>,
    /// As bits, so that states can be compared.
    uv_transform: Option<[u32; 6]>,
}

/// A shape node under one state. Equal shapes have equal geometry.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) node: Id,
    pub(super) state: State,
}

/// How a list of materials or normals is shared out over a shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Binding {
    pub(super) per: Per,
    pub(super) is_indexed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Per {
    Shape,
    /// A polygon, a segment of a line, or a side of a basic shape.
    Part,
    /// A polygon, or a whole line.
    Face,
    Vertex,
}

/// What `ShapeHints` says.
pub(super) struct Hints {
    pub(super) is_clockwise: bool,
    pub(super) shows_backs: bool,
    pub(super) crease_angle: f32,
}

impl Binding {
    pub(super) const OVERALL: Self = Self { per: Per::Shape, is_indexed: false };
    pub(super) const PER_VERTEX_INDEXED: Self = Self { per: Per::Vertex, is_indexed: true };

    /// `None` for the default, which depends on what is bound.
    pub(super) fn of(node: &Node<'_>) -> Option<Self> {
        let word = node.word("value");
        let per = match word.trim_end_matches("_INDEXED") {
            "OVERALL" => Per::Shape,
            "PER_PART" => Per::Part,
            "PER_FACE" => Per::Face,
            "PER_VERTEX" => Per::Vertex,
            _ => return None,
        };
        Some(Self { per, is_indexed: word.ends_with("_INDEXED") })
    }
}

impl State {
    pub(super) fn uv_transform(&self) -> Option<Affine2> {
        self.uv_transform.map(|bits| Affine2::from_cols_array(&bits.map(f32::from_bits)))
    }

    pub(super) fn transform_uvs(&mut self, by: Affine2) {
        let whole = self.uv_transform().unwrap_or_default() * by;
        self.uv_transform = Some(whole.to_cols_array().map(f32::to_bits));
    }

    pub(super) fn hints(&self, tree: &Tree<'_>) -> Hints {
        let node = self.hints.map(|id| &tree.nodes[id]);
        let word = |field| node.map_or("", |node| node.word(field));
        let is_ordered = word("vertexOrdering").ends_with("CLOCKWISE");
        Hints {
            is_clockwise: word("vertexOrdering") == "CLOCKWISE",
            shows_backs: !(is_ordered && word("shapeType") == "SOLID"),
            crease_angle: node.and_then(|node| node.number("creaseAngle")).unwrap_or(0.5),
        }
    }
}
