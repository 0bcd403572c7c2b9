//! The tree of nodes, as separators.

use glam::Mat4;

use super::geometry::{self, MeshWriter};
use super::materials::Materials;
use super::optics;
use super::text::{Names, Text};
use crate::files::Output;
use crate::formats::vrml::assumptions::BACKGROUND;
use crate::scene::{Content, Node, Scene};
use crate::text::number;
use crate::{Result, WarningKind, Warnings};

pub(crate) fn write(scene: &Scene, output: &mut Output, warnings: &mut Warnings) -> Result<()> {
    let mut writer = Writer::new(scene, output);
    writer.text.open("", "Separator");
    if let Some(colour) = scene.background {
        let mut words = String::new();
        number::push_all(&mut words, &colour.to_array(), " ");
        writer.text.line(&["DEF ", BACKGROUND, " Info { string \"", &words, "\" }"]);
    }
    optics::write(scene, &writer.node_names, &mut writer.text, warnings);
    for (index, node) in scene.nodes.iter().enumerate() {
        if node.parent.is_none() {
            writer.node(index);
        }
    }
    writer.text.close();

    writer.materials.warn_of_losses(warnings);
    let fate = "respelled, since VRML takes only plain words and needs them to differ";
    warnings.warn_of(WarningKind::Name, writer.names.respelled, "name", fate);
    let text = writer.text.finish()?;
    output.set_main(text);
    Ok(())
}

struct Writer<'a> {
    scene: &'a Scene,
    text: Text,
    names: Names,
    node_names: Vec<String>,
    children: Vec<Vec<usize>>,
    materials: Materials<'a>,
    meshes: Vec<MeshUse>,
}

#[derive(Clone, Default)]
struct MeshUse {
    /// How many nodes show the mesh.
    nodes: usize,
    /// Its `DEF` name, once it has been written for several.
    name: Option<String>,
}

impl<'a> Writer<'a> {
    fn new(scene: &'a Scene, output: &'a mut Output) -> Self {
        let mut names = Names::default();
        let node_names = scene.nodes.iter().map(|node| names.of(&node.name)).collect();
        let mut spool = output.spool();
        spool.reserve(scene.meshes.iter().map(geometry::likely_bytes).sum());
        let materials = Materials::new(scene, &mut names, output);
        let mut children = vec![Vec::new(); scene.nodes.len()];
        let mut meshes = vec![MeshUse::default(); scene.meshes.len()];
        for (index, node) in scene.nodes.iter().enumerate() {
            if let Some(parent) = node.parent {
                children[parent].push(index);
            }
            if let Content::Mesh(mesh) = node.content {
                meshes[mesh].nodes += 1;
            }
        }
        let text = Text::new(spool);
        Self { scene, text, names, node_names, children, materials, meshes }
    }

    fn node(&mut self, index: usize) {
        let node = &self.scene.nodes[index];
        let children = std::mem::take(&mut self.children[index]);
        // Lights and cameras are written already, under their names.
        let is_optic = matches!(node.content, Content::Light(_) | Content::Camera(_));
        if is_optic && children.is_empty() {
            return;
        }
        if node.hidden {
            self.text.open("", "Switch");
            self.text.field("whichChild", &[-1.0]);
        }
        self.text.open(if is_optic { "" } else { &self.node_names[index] }, "Separator");
        self.transform(node.transform);
        match node.content {
            Content::Empty | Content::Light(_) | Content::Camera(_) => {}
            Content::Mesh(mesh) if self.meshes[mesh].nodes > 1 => self.shared_mesh(mesh, node),
            _ if children.is_empty() => self.content(node),
            // Its properties must not reach the children.
            _ => self.separate_content("", node),
        }
        for child in children {
            self.node(child);
        }
        self.text.close();
        if node.hidden {
            self.text.close();
        }
    }

    fn transform(&mut self, matrix: Mat4) {
        let shift = matrix.w_axis.truncate();
        if matrix != Mat4::from_translation(shift) {
            // VRML multiplies row vectors, so its rows are our columns.
            self.text.open("", "MatrixTransform");
            self.text.field("matrix", &matrix.to_cols_array());
            self.text.close();
        } else if matrix != Mat4::IDENTITY {
            self.text.open("", "Translation");
            self.text.field("translation", &shift.to_array());
            self.text.close();
        }
    }

    fn shared_mesh(&mut self, mesh: usize, node: &Node) {
        if let Some(name) = &self.meshes[mesh].name {
            self.text.line(&["USE ", name]);
            return;
        }
        let own = &self.scene.meshes[mesh].name;
        let name = self.names.invent(if own.is_empty() { "Mesh" } else { own });
        self.separate_content(&name, node);
        self.meshes[mesh].name = Some(name);
    }

    fn separate_content(&mut self, name: &str, node: &Node) {
        self.text.open(name, "Separator");
        self.content(node);
        self.text.close();
    }

    fn content(&mut self, node: &Node) {
        if let Content::Sphere(sphere) = node.content {
            self.materials.write(sphere.material, &mut self.text);
            self.materials.write_texture(sphere.material, &mut self.text);
            self.text.open("", "Sphere");
            self.text.field("radius", &[sphere.radius.abs()]);
            self.text.close();
        } else if let Some(mesh) = self.scene.mesh_of(node) {
            // Without a hint to the contrary, readers draw every polygon as a fan.
            let mesh = mesh.with_sides_at_most(usize::MAX);
            let mesh = geometry::without_unused_points(&mesh);
            MeshWriter::new(&mesh, &mut self.materials, &mut self.text).write();
        }
    }
}
