//! Writing a scene, in the plainest VRML 1.0 that holds it.

mod geometry;
mod materials;
mod names;
mod optics;
mod text;

use glam::Mat4;

use self::materials::Materials;
use self::names::Names;
use self::text::Text;
use super::assumptions::BACKGROUND;
use crate::Warnings;
use crate::files::Output;
use crate::scene::{Content, Material, Node, Scene};
use crate::text::number;

pub(super) fn write(scene: &Scene, output: &mut Output, warnings: &mut Warnings) {
    let mut writer = Writer::new(scene, output);
    writer.text.open("", "Separator");
    if let Some(colour) = scene.background {
        let mut words = String::new();
        number::push_all(&mut words, &colour.to_array(), " ");
        writer.text.line(&["DEF ", BACKGROUND, " Info { string \"", &words, "\" }"]);
    }
    optics::write(scene, &writer.node_names, &mut writer.text, warnings);
    let roots = (0..scene.nodes.len()).filter(|&index| scene.nodes[index].parent.is_none());
    roots.for_each(|root| writer.node(root));
    writer.text.close();

    let bends_light = |m: &&Material| m.reflection > 0.0 || m.refraction.is_some();
    let count = scene.materials.iter().filter(bends_light).count();
    warnings.tally(count, "material", "written without reflection or refraction, as VRML has none");
    let fate = "respelled, since VRML takes only plain words and needs them to differ";
    warnings.tally(writer.names.respelled, "name", fate);
    output.set_main(writer.text.finish());
}

struct Writer<'a> {
    scene: &'a Scene,
    text: Text,
    names: Names,
    node_names: Vec<String>,
    children: Vec<Vec<usize>>,
    materials: Materials,
    /// For each mesh, how many nodes show it, and its name once it has been written for several.
    meshes: Vec<(usize, Option<String>)>,
}

impl<'a> Writer<'a> {
    fn new(scene: &'a Scene, output: &mut Output) -> Self {
        let mut names = Names::default();
        let node_names = scene.nodes.iter().map(|node| names.of(&node.name)).collect();
        let materials = Materials::new(scene, &mut names, output);
        let mut children = vec![Vec::new(); scene.nodes.len()];
        let mut meshes = vec![(0, None); scene.meshes.len()];
        for (index, node) in scene.nodes.iter().enumerate() {
            if let Some(parent) = node.parent {
                children[parent].push(index);
            }
            if let Content::Mesh(mesh) = node.content {
                meshes[mesh].0 += 1;
            }
        }
        Self { scene, text: Text::new(), names, node_names, children, materials, meshes }
    }

    fn node(&mut self, index: usize) {
        let node = &self.scene.nodes[index];
        let children = std::mem::take(&mut self.children[index]);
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
            Content::Mesh(mesh) if self.meshes[mesh].0 > 1 => self.shared_mesh(mesh, node),
            _ if children.is_empty() => self.content(node),
            // Its properties must not reach the children.
            _ => self.separate("", |this| this.content(node)),
        }
        children.into_iter().for_each(|child| self.node(child));
        self.text.close();
        if node.hidden {
            self.text.close();
        }
    }

    fn separate(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        self.text.open(name, "Separator");
        fill(self);
        self.text.close();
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
        if let Some(name) = &self.meshes[mesh].1 {
            return self.text.line(&["USE ", name]);
        }
        let own = &self.scene.meshes[mesh].name;
        let name = self.names.invent(if own.is_empty() { "Mesh" } else { own });
        self.separate(&name, |this| this.content(node));
        self.meshes[mesh].1 = Some(name);
    }

    fn content(&mut self, node: &Node) {
        if let Content::Sphere(sphere) = node.content {
            self.material(sphere.material, true);
            self.text.open("", "Sphere");
            self.text.field("radius", &[sphere.radius.abs()]);
            self.text.close();
        } else if let Some(mesh) = self.scene.mesh_of(node) {
            self.mesh(&mesh.with_sides_at_most(usize::MAX));
        }
    }
}
