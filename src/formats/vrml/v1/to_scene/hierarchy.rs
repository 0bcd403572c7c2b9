//! From VRML's running transform to a tree of nodes.
//!
//! A group becomes a node only if it has a name or moves what is in it. Transforms that open a
//! group are that node's; later ones go to the things that follow them.

use glam::Mat4;

use super::state::Shape;
use crate::Result;
use crate::formats::vrml::v1::schema::Kind;
use crate::limits::NODES;
use crate::scene::{Content, Node, Scene};

#[derive(Default)]
pub(super) struct Hierarchy<'a> {
    pub(super) scene: Scene,
    /// For each node, the shapes that are to make its content.
    pub(super) shapes: Vec<Vec<Shape>>,
    /// From the present space to that of the innermost group.
    pub(super) local: Mat4,
    /// Whether a `Switch` hides what comes now.
    pub(super) is_hidden: bool,
    groups: Vec<Group<'a>>,
    /// How many of `groups` have had something put in them, and so cannot move any more.
    settled: usize,
    open_mesh: Option<OpenMesh>,
}

/// The node of the latest indexed shape, which the next may join, and where it stands.
#[derive(Clone, Copy)]
struct OpenMesh {
    node: usize,
    owner: Owner,
    local: Mat4,
}

struct Group<'a> {
    name: &'a str,
    transform: Mat4,
    is_hidden: bool,
    /// Once it is settled.
    owner: Owner,
}

/// The node that things are put under, if any, and whether they are hidden there.
#[derive(Clone, Copy, Default, PartialEq)]
struct Owner {
    node: Option<usize>,
    is_hidden: bool,
}

impl<'a> Hierarchy<'a> {
    pub(super) fn enter(&mut self, name: &'a str) {
        let transform = std::mem::take(&mut self.local);
        let (is_hidden, owner) = (self.is_hidden, Owner::default());
        self.groups.push(Group { name, transform, is_hidden, owner });
    }

    /// Leaves the group with its transforms in force. A separator then restores `local`.
    pub(super) fn leave(&mut self) -> Result<()> {
        if self.groups.last().is_some_and(|group| !group.name.is_empty()) {
            self.settle()?;
        }
        if let Some(group) = self.groups.pop() {
            self.local = group.transform * self.local;
        }
        self.settled = self.settled.min(self.groups.len());
        Ok(())
    }

    pub(super) fn transform(&mut self, by: Mat4) {
        match self.groups[self.settled..].last_mut() {
            Some(group) => {
                group.transform = group.transform * std::mem::take(&mut self.local) * by;
            }
            None => self.local *= by,
        }
    }

    /// Makes the nodes of the open groups, and returns the innermost.
    fn settle(&mut self) -> Result<Owner> {
        let outer = self.groups[..self.settled].last();
        let mut owner = outer.map(|group| group.owner).unwrap_or_default();
        for at in self.settled..self.groups.len() {
            let Group { name, transform, is_hidden, .. } = self.groups[at];
            if !name.is_empty() || transform != Mat4::IDENTITY {
                let mut node = Node::new(name, Content::Empty).at(transform).under(owner.node);
                // A nameless group leaves the hiding to what is in it, which may be a camera.
                node.hidden = is_hidden && !owner.is_hidden && !name.is_empty();
                owner.is_hidden |= node.hidden;
                owner.node = Some(self.push(node)?);
            }
            self.groups[at].owner = owner;
        }
        self.settled = self.groups.len();
        Ok(owner)
    }

    fn push(&mut self, node: Node) -> Result<usize> {
        NODES.check(self.scene.nodes.len() + 1)?;
        self.shapes.push(Vec::new());
        Ok(self.scene.add_node(node))
    }

    /// Adds `node` in the present space.
    pub(super) fn add(&mut self, mut node: Node) -> Result<usize> {
        let owner = self.settle()?;
        // A Switch of cameras offers viewpoints: those not chosen are not gone.
        let can_hide = !matches!(node.content, Content::Camera(_));
        node.hidden |= can_hide && self.is_hidden && !owner.is_hidden;
        node.transform = self.local * node.transform;
        self.push(node.under(owner.node))
    }

    /// Unnamed indexed shapes that follow each other in one space become one mesh: all of them
    /// within a group's node, and elsewhere those that share their points.
    pub(super) fn add_shape(&mut self, name: &str, kind: Kind, shape: Shape) -> Result<()> {
        let owner = self.settle()?;
        let here = Owner { is_hidden: self.is_hidden, ..owner };
        let can_join = name.is_empty() && kind.is_indexed();
        let mut existing = None;
        if can_join {
            existing = self.mesh_to_join(&shape, here);
        }
        if name.is_empty() && existing.is_none() && here == owner && self.local == Mat4::IDENTITY {
            // The group's own node can show the shape, if it shows nothing yet.
            existing = owner.node.filter(|&node| self.shapes[node].is_empty());
        }
        let node = match existing {
            Some(node) => node,
            None => {
                let inherited = owner.node.map_or("", |node| &self.scene.nodes[node].name);
                let name = if name.is_empty() { inherited } else { name };
                self.add(Node::new(name, Content::Empty))?
            }
        };
        self.shapes[node].push(shape);
        self.open_mesh = None;
        if can_join {
            self.open_mesh = Some(OpenMesh { node, owner: here, local: self.local });
        }
        Ok(())
    }

    fn mesh_to_join(&self, shape: &Shape, here: Owner) -> Option<usize> {
        let open = self.open_mesh?;
        if open.owner != here || open.local != self.local {
            return None;
        }
        let shares_points =
            self.shapes[open.node].last()?.state.coordinates == shape.state.coordinates;
        if here.node == Some(open.node) || shares_points { Some(open.node) } else { None }
    }
}
