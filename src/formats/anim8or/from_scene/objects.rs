//! Writing trees of nodes as objects.
//!
//! A `base` can only turn and move, so any scale, shear or mirror is passed down into the points.

use glam::{Mat3, Mat4, Quat, Vec3};
use rustc_hash::FxHashSet;

use super::materials::Names;
use super::mesh;
use super::printer::Printer;
use crate::scene::{Content, Curve, Node, Scene};
use crate::text::UniqueNames;
use crate::{Warnings, limits};

/// Groups stop here, which leaves room within the limit for the chunks of a component.
const DEEPEST_GROUP: usize = limits::NESTING.most as usize - 8;

/// An object that has been written.
pub(super) struct Written {
    pub(super) name: String,
    pub(super) hidden: bool,
}

pub(super) struct Objects<'a> {
    scene: &'a Scene,
    materials: &'a Names,
    /// For each node, the children that lead to geometry in the same object.
    children: Vec<Vec<usize>>,
    /// Those of the object being written.
    morph_targets: Vec<String>,
    dots: usize,
}

fn is_geometry(node: &Node) -> bool {
    !matches!(node.content, Content::Empty | Content::Light(_) | Content::Camera(_))
}

impl<'a> Objects<'a> {
    pub(super) fn new(scene: &'a Scene, materials: &'a Names) -> Self {
        let children = vec![Vec::new(); scene.nodes.len()];
        Self { scene, materials, children, morph_targets: Vec::new(), dots: 0 }
    }

    pub(super) fn write(
        mut self,
        stem: &str,
        out: &mut Printer,
        warnings: &mut Warnings,
    ) -> Vec<Written> {
        let placed = self.scene.placed();
        let mut tops = Vec::new();
        for (index, node) in self.scene.nodes.iter().enumerate().rev() {
            self.children[index].reverse();
            if is_geometry(node) || !self.children[index].is_empty() {
                // Only a whole object can be hidden.
                match node.parent.filter(|&parent| placed[parent].hidden == placed[index].hidden) {
                    Some(parent) => self.children[parent].push(index),
                    None => tops.push(index),
                }
            }
        }
        let mut unique = UniqueNames::default();
        let mut written = Vec::new();
        for &top in tops.iter().rev() {
            let node = placed[top].node;
            let name = [&node.name, stem].into_iter().find(|name| !name.is_empty());
            let name = unique.claim(name.unwrap_or("object"));
            let above = node.parent.map_or(Mat4::IDENTITY, |parent| placed[parent].world);
            out.chunk("object", |out| {
                out.put(&*name);
                self.write_object(top, above, out);
            });
            written.push(Written { name, hidden: placed[top].hidden });
        }
        warnings.tally(self.dots, "dot", "written as a point that no face uses");
        written
    }

    fn write_object(&mut self, top: usize, above: Mat4, out: &mut Printer) {
        let node = &self.scene.nodes[top];
        if above * node.transform == Mat4::IDENTITY {
            self.write_members(top, Mat4::IDENTITY, out);
        } else {
            self.write_node(top, above, out);
        }
        let mut seen = FxHashSet::default();
        for name in self.morph_targets.iter().filter(|&name| seen.insert(name)) {
            out.chunk("morphtarget", |out| out.leaf("name", &**name));
        }
        self.morph_targets.clear();
    }

    /// `owed` is what the bases above could not hold.
    fn write_node(&mut self, index: usize, owed: Mat4, out: &mut Printer) {
        let node = &self.scene.nodes[index];
        let transform = owed * node.transform;
        if self.children[index].is_empty() {
            self.write_content(node, transform, out);
        } else if out.depth() < DEEPEST_GROUP {
            out.chunk("group", |out| {
                let owed = write_heading(&node.name, "group", transform, out);
                self.write_members(index, owed, out);
            });
        } else {
            self.write_members(index, transform, out);
        }
    }

    fn write_members(&mut self, index: usize, owed: Mat4, out: &mut Printer) {
        self.write_content(&self.scene.nodes[index], owed, out);
        for child in std::mem::take(&mut self.children[index]) {
            self.write_node(child, owed, out);
        }
    }

    fn write_content(&mut self, node: &Node, transform: Mat4, out: &mut Printer) {
        if let Content::Curve(curve) = &node.content {
            return out.chunk("pathcom", |out| {
                let owed = write_heading(&node.name, "path", transform, out);
                out.chunk("bezier", |out| write_knots(curve, owed, out));
            });
        }
        let Some(mut mesh) = self.scene.mesh_of(node) else { return };
        let mut unique = UniqueNames::default();
        let names = mesh
            .morphs
            .iter()
            .map(|morph| if morph.name.is_empty() { "morph" } else { &morph.name });
        let morphs: Vec<String> = names.map(|name| unique.claim(name)).collect();
        self.dots += mesh.faces().filter(|face| face.points.len() == 1).count();
        out.chunk("mesh", |out| {
            let name = if node.name.is_empty() { &mesh.name } else { &node.name };
            let owed = write_heading(name, "mesh", transform, out);
            if owed != Mat4::IDENTITY {
                mesh.to_mut().transform(owed);
            }
            mesh::write(&mesh, &morphs, self.scene, self.materials, out);
        });
        self.morph_targets.extend(morphs);
    }
}

/// Writes a component's name and base, and returns the part of `transform` that is left over.
fn write_heading(name: &str, kind: &str, transform: Mat4, out: &mut Printer) -> Mat4 {
    out.leaf("name", if name.is_empty() { kind } else { name });
    let (linear, origin) = (Mat3::from_mat4(transform), transform.w_axis.truncate());
    let is_turn = (linear.transpose() * linear).abs_diff_eq(Mat3::IDENTITY, 1e-6);
    let (orientation, owed) = if is_turn && linear.determinant() > 0.0 {
        (Quat::from_mat3(&linear).normalize(), Mat4::IDENTITY)
    } else {
        (Quat::IDENTITY, Mat4::from_mat3(linear))
    };
    if (origin, orientation) != (Vec3::ZERO, Quat::IDENTITY) {
        out.chunk("base", |out| {
            out.leaf("origin", origin);
            out.leaf("orientation", orientation);
        });
    }
    owed
}

fn write_knots(curve: &Curve, transform: Mat4, out: &mut Printer) {
    let controls: Vec<Vec3> =
        curve.controls.iter().map(|&at| transform.transform_point3(at)).collect();
    for (index, &position) in controls.iter().enumerate().step_by(3) {
        let handle = |index: usize| controls.get(index).map_or(Vec3::ZERO, |&to| to - position);
        out.chunk("knot", |out| {
            out.put([position, handle(index + 1), handle(index.wrapping_sub(1))]);
            out.flag("corner");
        });
    }
}
