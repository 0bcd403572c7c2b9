//! The node hierarchy: the scene's own nodes, then those that glTF's rules call for.

use glam::{Quat, Vec3};
use gltf::json::scene::UnitQuaternion;
use gltf::json::{self, Extras, Index};
use serde_json::json;

use super::document::{Document, index, name};
use crate::formats::gltf::extras::{self, NodeExtras, VISIBILITY};
use crate::scene::Transform;
use crate::scene::{Keys, Scene};
use crate::{WarningKind, Warnings};

#[derive(Default)]
pub(super) struct Tree {
    pub(super) nodes: Vec<json::Node>,
    links: Vec<Link>,
    /// The root that was added for joints that had none in common.
    added_root: Option<usize>,
}

/// How a node hangs in the tree.
#[derive(Clone, Copy, Default)]
struct Link {
    parent: Option<usize>,
    hidden: bool,
    /// Whether the parent was added to hold this node's transform.
    is_split: bool,
    /// Whether a skin ties this root to another, so that both must be in one glTF scene.
    is_tied: bool,
}

impl Tree {
    pub(super) fn new(scene: &Scene, warnings: &mut Warnings) -> Self {
        let mut is_turned = vec![false; scene.nodes.len()];
        for channel in scene.animations.iter().flat_map(|animation| &animation.channels) {
            is_turned[channel.node] |= matches!(channel.keys, Keys::Rotation(_) | Keys::Scale(_));
        }
        let mut tree = Self::default();
        for node in &scene.nodes {
            let number = tree.add(&node.name, node.parent);
            tree.links[number].hidden = node.hidden;
            if node.shadowless {
                tree.nodes[number].extras = extras::write(&NodeExtras { shadowless: true });
            }
        }
        let mut straightened = 0;
        for (number, node) in scene.nodes.iter().enumerate() {
            match Transform::split(node.transform) {
                Some((outer, rotation)) if !is_turned[number] => {
                    tree.split(number, outer, rotation)
                }
                Some(_) => {
                    straightened += 1;
                    tree.place(number, Transform::near(node.transform));
                }
                None => tree.place(number, Transform::near(node.transform)),
            }
        }
        let fate = "written without shear, which glTF cannot animate";
        warnings.warn_of(WarningKind::Geometry, straightened, "node", fate);
        tree
    }

    /// Adds a node that stands where its parent does, and returns its number.
    pub(super) fn add(&mut self, called: &str, parent: Option<usize>) -> usize {
        self.nodes.push(json::Node { name: name(called), ..json::Node::default() });
        self.links.push(Link { parent, ..Link::default() });
        self.nodes.len() - 1
    }

    /// Gives a sheared node a parent, so that their two transforms make up its one.
    fn split(&mut self, number: usize, outer: Transform, rotation: Quat) {
        let parent = self.add("", None);
        self.place(parent, outer);
        self.place(number, Transform { translation: Vec3::ZERO, rotation, scale: Vec3::ONE });
        let inner = Link { parent: Some(parent), is_split: true, ..Link::default() };
        self.links[parent] = std::mem::replace(&mut self.links[number], inner);
    }

    fn place(&mut self, number: usize, Transform { translation, rotation, scale }: Transform) {
        let node = &mut self.nodes[number];
        if translation != Vec3::ZERO {
            node.translation = Some(translation.into());
        }
        if rotation != Quat::IDENTITY {
            node.rotation = Some(UnitQuaternion(rotation.into()));
        }
        if !scale.abs_diff_eq(Vec3::ONE, 2.0 * f32::EPSILON) {
            node.scale = Some(scale.into());
        }
    }

    /// The node that holds the translation of the scene's node `number`.
    pub(super) fn carrier(&self, number: usize) -> usize {
        match self.links[number] {
            Link { parent: Some(parent), is_split: true, .. } => parent,
            _ => number,
        }
    }

    fn root_of(&self, mut node: usize) -> usize {
        while let Some(parent) = self.links[node].parent {
            node = parent;
        }
        node
    }

    /// Gives `joints` the common root that glTF demands, and keeps `users` in their scene.
    /// All skins share one added root, so that the tree grows by one level at most.
    pub(super) fn tie(&mut self, joints: &[usize], users: &[usize]) {
        let roots: Vec<usize> = joints.iter().map(|&joint| self.root_of(joint)).collect();
        let Some(mut common) = roots.first().copied() else { return };
        if roots.iter().any(|&root| root != common) {
            common = match self.added_root {
                Some(root) => root,
                None => self.add("", None),
            };
            self.added_root = Some(common);
            for root in roots.into_iter().filter(|&root| root != common) {
                self.links[root].parent = Some(common);
            }
        }
        for &user in users {
            let root = self.root_of(user);
            if root != common {
                self.links[root].is_tied = true;
                self.links[common].is_tied = true;
            }
        }
    }

    /// Hidden roots go into a second glTF scene, so that no viewer shows them at first.
    pub(super) fn add_to(
        mut self,
        document: &mut Document,
        surroundings: Extras,
        warnings: &mut Warnings,
    ) {
        let (mut shown, mut set_aside, mut flagged) = (Vec::new(), Vec::new(), 0);
        for (number, link) in self.links.iter().enumerate() {
            match link.parent {
                None if link.hidden && !link.is_tied => {
                    set_aside.push(index(number));
                    continue;
                }
                None => shown.push(index(number)),
                Some(parent) => {
                    self.nodes[parent].children.get_or_insert_default().push(index(number))
                }
            }
            if link.hidden {
                let extensions = self.nodes[number].extensions.get_or_insert_default();
                extensions.others.insert(VISIBILITY.to_owned(), json!({ "visible": false }));
                document.use_extension(VISIBILITY);
                flagged += 1;
            }
        }
        let how = format_args!("marked with {VISIBILITY}, and shown by viewers that lack it");
        warnings.warn_of(WarningKind::Structure, flagged, "hidden node", how);
        for node in self.nodes {
            document.nodes.push(&node);
        }
        let root = &mut document.root;
        root.scene = Some(root.push(json::Scene { extras: surroundings, ..scene("", shown) }));
        if !set_aside.is_empty() {
            root.push(scene("Hidden", set_aside));
        }
    }
}

fn scene(called: &str, nodes: Vec<Index<json::Node>>) -> json::Scene {
    json::Scene { extensions: None, extras: None, name: name(called), nodes }
}
