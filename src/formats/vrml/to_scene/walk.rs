//! The traversal that VRML defines: properties act on what follows, until their separator ends.

use std::collections::BTreeMap;

use glam::Vec3;

use super::hierarchy::Hierarchy;
use super::state::{Binding, Shape, State};
use super::{optics, transforms};
use crate::formats::vrml::assumptions::BACKGROUND;
use crate::formats::vrml::syntax::{Id, Kind, Node, Tree};
use crate::scene::Scene;
use crate::text::number;
use crate::{Result, Warnings};

/// The `whichChild` that chooses every child.
const ALL_CHILDREN: i32 = -3;

/// The scene's nodes, with the shapes that are to make each one's content.
pub(super) fn walk(tree: &Tree<'_>, warnings: &mut Warnings) -> Result<(Scene, Vec<Vec<Shape>>)> {
    let mut walker = Walker {
        tree,
        state: State::default(),
        hierarchy: Hierarchy::default(),
        losses: BTreeMap::new(),
    };
    walker.visit_all(&tree.roots)?;
    for ((noun, fate), count) in walker.losses {
        warnings.tally(count, noun, fate);
    }
    let Hierarchy { mut scene, shapes, .. } = walker.hierarchy;
    scene.background = tree.nodes.iter().find_map(background);
    Ok((scene, shapes))
}

fn background(node: &Node<'_>) -> Option<Vec3> {
    let text = (node.kind == Kind::Info && node.name == BACKGROUND).then(|| node.text("string"))?;
    let numbers = text.split_whitespace().map(|word| number::parse(word.trim_matches(',')).ok());
    <[f32; 3]>::try_from(numbers.collect::<Option<Vec<_>>>()?).ok().map(Vec3::from)
}

struct Walker<'a> {
    tree: &'a Tree<'a>,
    state: State,
    hierarchy: Hierarchy<'a>,
    losses: BTreeMap<(&'static str, &'static str), usize>,
}

impl<'a> Walker<'a> {
    fn lose(&mut self, count: usize, noun: &'static str, fate: &'static str) {
        *self.losses.entry((noun, fate)).or_default() += count;
    }

    fn visit_all(&mut self, nodes: &[Id]) -> Result<()> {
        nodes.iter().try_for_each(|&id| self.visit(id))
    }

    fn visit(&mut self, id: Id) -> Result<()> {
        use Kind::*;
        let node = &self.tree.nodes[id];
        let state = &mut self.state;
        match node.kind {
            Separator | WWWAnchor | TransformSeparator | Group | Switch | LOD => {
                self.group(node)?
            }
            Transform | Translation | Rotation | Scale | MatrixTransform => {
                let (matrix, had_perspective) = transforms::affine(transforms::matrix(node));
                self.hierarchy.transform(matrix);
                self.lose(had_perspective.into(), "transform", "read without its perspective");
            }
            Coordinate3 => state.coordinates = Some(id),
            Normal => state.normals = Some(id),
            TextureCoordinate2 => state.uvs = Some(id),
            Material => state.material = Some(id),
            Texture2 => state.texture = Some(id),
            ShapeHints => state.hints = Some(id),
            MaterialBinding => state.material_binding = Binding::of(node),
            NormalBinding => state.normal_binding = Binding::of(node),
            Texture2Transform => state.transform_uvs(transforms::of_texture(node)),
            IndexedFaceSet | IndexedLineSet | PointSet => {
                self.hierarchy.add_shape(node.name, Shape { node: id, state: *state }, true)?;
            }
            Cube | Sphere | Cone | Cylinder => {
                self.hierarchy.add_shape(node.name, Shape { node: id, state: *state }, false)?;
            }
            PointLight | DirectionalLight | SpotLight => {
                self.hierarchy.add(optics::light(node))?;
            }
            PerspectiveCamera | OrthographicCamera => {
                self.hierarchy.add(optics::camera(node))?;
            }
            AsciiText => self.lose(1, "AsciiText node", "left out, since text needs a font"),
            WWWInline => self.lose(1, "WWWInline node", "left out: convert the file that it names"),
            FontStyle | Info | Unknown => {}
        }
        Ok(())
    }

    fn group(&mut self, node: &'a Node<'a>) -> Result<()> {
        let (state, local) = (self.state, self.hierarchy.local);
        self.hierarchy.enter(node.name);
        match node.kind {
            Kind::Switch => self.switch(node)?,
            Kind::LOD => {
                let (finest, coarser) = node.children.split_at(node.children.len().min(1));
                self.visit_all(finest)?;
                self.lose(coarser.len(), "coarser LOD level", "left out for the finest");
            }
            _ => self.visit_all(&node.children)?,
        }
        self.hierarchy.leave()?;
        match node.kind {
            Kind::Separator | Kind::WWWAnchor => {
                (self.state, self.hierarchy.local) = (state, local)
            }
            Kind::TransformSeparator => self.hierarchy.local = local,
            _ => {}
        }
        Ok(())
    }

    /// Children that are not chosen are kept hidden, and act on nothing else.
    fn switch(&mut self, node: &Node<'_>) -> Result<()> {
        let chosen = node.integer("whichChild").unwrap_or(-1);
        for (number, &child) in (0..).zip(&node.children) {
            if chosen == number || chosen == ALL_CHILDREN {
                self.visit(child)?;
                continue;
            }
            let before = (self.state, self.hierarchy.local, self.hierarchy.is_hidden);
            self.hierarchy.is_hidden = true;
            self.hierarchy.enter("");
            self.visit(child)?;
            self.hierarchy.leave()?;
            (self.state, self.hierarchy.local, self.hierarchy.is_hidden) = before;
        }
        Ok(())
    }
}
