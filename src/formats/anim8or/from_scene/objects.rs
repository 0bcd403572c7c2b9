//! Writing trees of nodes as objects.
//!
//! A `base` can only turn and move, so any scale, shear or mirror is passed down into the points.

use std::borrow::Cow;

use glam::{Mat3, Mat4, Quat, Vec3};
use rustc_hash::FxHashSet;

use super::materials::MaterialNames;
use super::mesh;
use super::parts::{Holder, Object, Parts, morph_names};
use super::printer::Printer;
use super::tree::{Tree, size_of_axes};
use crate::limits::{self, Limit};
use crate::scene::{Content, Curve, Mesh, Node, Scene, Sphere};
use crate::text::{UniqueNames, name_or};
use crate::{Result, WarningKind, Warnings};

/// Groups stop here, which leaves room within the limit for the chunks of a component.
const DEEPEST_GROUP: usize = limits::NESTING.most as usize - 8;
/// In a figure, the bones above an object take up most of that room.
const DEEPEST_GROUP_ON_A_BONE: usize = 32;

/// A component cannot refer to another, so every instance of a mesh is written in full.
const COPIED_TEXT: Limit = Limit::new(256 << 20, "bytes of text for copied instances");

/// Refuses a scene whose instances would make far more text than the scene itself.
pub(super) fn check_copies(scene: &Scene) -> Result<()> {
    let mut instances = vec![0_usize; scene.meshes.len()];
    for node in &scene.nodes {
        if let Content::Mesh(mesh) = node.content {
            instances[mesh] += 1;
        }
    }
    let mut bytes = 0_usize;
    for (mesh, &count) in scene.meshes.iter().zip(&instances) {
        if count > 1 {
            bytes = bytes.saturating_add(text_size(mesh, scene).saturating_mul(count - 1));
        }
    }
    COPIED_TEXT.check(bytes)
}

/// Roughly how many bytes `mesh` takes in the file.
fn text_size(mesh: &Mesh, scene: &Scene) -> usize {
    const AROUND_A_NAME: usize = 40;
    const VECTOR: usize = 20;
    const CORNER: usize = 10;
    let named = |name: &str| name_or(name, "").len() + AROUND_A_NAME;
    let materials: FxHashSet<usize> = mesh.faces().filter_map(|face| face.material).collect();
    let materials: usize = materials.into_iter().map(|m| named(&scene.materials[m].name)).sum();
    // A morph target is named by its offsets, its object and its controller.
    let morphs: usize = mesh.morphs.iter().map(|morph| 3 * named(&morph.name)).sum();
    let points = mesh.positions.len() * (1 + mesh.morphs.len()) + mesh.influences.len();
    let vectors = points + mesh.normals.values().len() + mesh.uvs.values().len();
    vectors * VECTOR + mesh.corners().len() * CORNER + materials + morphs
}

pub(super) fn write(
    tree: &Tree<'_>,
    parts: &Parts,
    materials: &MaterialNames,
    out: &mut Printer,
    warnings: &mut Warnings,
) {
    let mut writer = ObjectWriter {
        tree,
        parts,
        materials,
        deepest_group: DEEPEST_GROUP,
        morph_targets: Vec::new(),
        dots: 0,
        ellipsoids: 0,
    };
    for object in &parts.objects {
        out.chunk("object", |out| writer.write_object(object, out));
    }
    let fate = "written as a point that no face uses";
    warnings.warn_of(WarningKind::Lines, writer.dots, "dot", fate);
    let fate = "written as a mesh, since an Anim8or sphere cannot be stretched";
    warnings.warn_of(WarningKind::Structure, writer.ellipsoids, "sphere", fate);
}

/// What the component for the mesh of `node` is called.
pub(super) fn mesh_name<'a>(node: &'a Node, mesh: &'a Mesh) -> &'a str {
    name_or(&node.name, name_or(&mesh.name, "mesh"))
}

struct ObjectWriter<'a> {
    tree: &'a Tree<'a>,
    parts: &'a Parts,
    materials: &'a MaterialNames,
    deepest_group: usize,
    /// Those of the object being written.
    morph_targets: Vec<String>,
    dots: usize,
    ellipsoids: usize,
}

impl ObjectWriter<'_> {
    fn write_object(&mut self, object: &Object, out: &mut Printer) {
        out.put(&*object.name);
        let is_on_bone = matches!(object.holder, Holder::Bone(_));
        self.deepest_group = if is_on_bone { DEEPEST_GROUP_ON_A_BONE } else { DEEPEST_GROUP };
        let from_scene = object.place.inverse_matrix();
        let transform = from_scene * self.tree.placed[object.top].world;
        if let Some(binding) = &object.binding {
            let (mesh, to_scene) = binding.posed(&self.tree.scene.meshes[binding.mesh]);
            self.write_mesh(object.top, mesh, from_scene * to_scene, out);
        } else if transform == Mat4::IDENTITY {
            self.write_members(object.top, Mat4::IDENTITY, out);
        } else {
            self.write_node(object.top, transform, out);
        }
        let mut seen = FxHashSet::default();
        for name in &self.morph_targets {
            if seen.insert(name) {
                out.chunk("morphtarget", |out| out.leaf("name", &**name));
            }
        }
        self.morph_targets.clear();
    }

    /// `transform` is the node's own, after what the bases above it could not hold.
    fn write_node(&mut self, index: usize, transform: Mat4, out: &mut Printer) {
        if self.parts.children[index].is_empty() {
            self.write_content(index, transform, out);
        } else if out.depth() < self.deepest_group {
            out.chunk("group", |out| {
                let name = name_or(&self.tree.scene.nodes[index].name, "group");
                let left_over = write_heading(name, transform, out);
                self.write_members(index, left_over, out);
            });
        } else {
            self.write_members(index, transform, out);
        }
    }

    fn write_members(&mut self, index: usize, left_over: Mat4, out: &mut Printer) {
        self.write_content(index, left_over, out);
        for &child in &self.parts.children[index] {
            self.write_node(child, left_over * self.tree.scene.nodes[child].transform, out);
        }
    }

    fn write_content(&mut self, index: usize, transform: Mat4, out: &mut Printer) {
        let node = &self.tree.scene.nodes[index];
        match &node.content {
            Content::Curve(curve) => out.chunk("pathcom", |out| {
                let left_over = write_heading(name_or(&node.name, "path"), transform, out);
                out.leaf("material", self.materials.of(curve.material));
                out.chunk("bezier", |out| write_knots(curve, left_over, out));
            }),
            Content::Sphere(sphere) if keeps_shape(transform) => {
                out.chunk("sphere", |out| self.write_sphere(node, sphere, transform, out));
            }
            content => {
                if let Content::Sphere(_) = content {
                    self.ellipsoids += 1;
                }
                if let Some(mesh) = self.tree.scene.mesh_of(node) {
                    self.write_mesh(index, mesh, transform, out);
                }
            }
        }
    }

    fn write_sphere(&self, node: &Node, sphere: &Sphere, transform: Mat4, out: &mut Printer) {
        /// The steps into which the scene cuts a sphere, round it and from pole to pole.
        const LONG_LAT: [u32; 2] = [24, 12];
        let left_over = write_heading(name_or(&node.name, "sphere"), transform, out);
        out.leaf("material", self.materials.of(sphere.material));
        out.leaf("diameter", 2.0 * sphere.radius.abs() * size_of_axes(left_over));
        out.leaf("longlat", LONG_LAT);
    }

    fn write_mesh(
        &mut self,
        index: usize,
        mut mesh: Cow<'_, Mesh>,
        transform: Mat4,
        out: &mut Printer,
    ) {
        let morphs = match self.parts.driven_morphs.get(&index) {
            Some(names) => names.clone(),
            None => morph_names(&mesh, &mut UniqueNames::default()),
        };
        self.dots += mesh.faces().filter(|face| face.points.len() == 1).count();
        out.chunk("mesh", |out| {
            let name = mesh_name(&self.tree.scene.nodes[index], &mesh);
            let left_over = write_heading(name, transform, out);
            if left_over != Mat4::IDENTITY {
                mesh.to_mut().transform(left_over);
            }
            mesh::write(&mesh, &morphs, self.tree.scene, self.materials, out);
        });
        self.morph_targets.extend(morphs);
    }
}

/// Whether `transform` enlarges alike in every direction.
fn keeps_shape(transform: Mat4) -> bool {
    let linear = Mat3::from_mat4(transform) / size_of_axes(transform);
    (linear.transpose() * linear).abs_diff_eq(Mat3::IDENTITY, 1e-5)
}

/// Writes a component's name and base, and returns the part of `transform` that is left over.
fn write_heading(name: &str, transform: Mat4, out: &mut Printer) -> Mat4 {
    out.leaf("name", name);
    let (linear, origin) = (Mat3::from_mat4(transform), transform.w_axis.truncate());
    let is_turn = (linear.transpose() * linear).abs_diff_eq(Mat3::IDENTITY, 1e-6);
    let (orientation, left_over) = if is_turn && linear.determinant() > 0.0 {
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
    left_over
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
