//! Dividing the scene's geometry into objects.
//!
//! An object is moved, hidden and given shadows only as a whole. So a node stays in its parent's
//! object unless it differs from it in one of those.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::skeleton::{BoneId, Skeletons};
use super::skin::Binding;
use super::tree::{Rigid, Tree, is_geometry};
use crate::scene::{Content, Mesh};
use crate::text::{UniqueNames, name_or};
use crate::{WarningKind, Warnings};

pub(super) struct Parts {
    pub(super) objects: Vec<Object>,
    /// For each node, the children that lead to geometry in the same object.
    pub(super) children: Vec<Vec<usize>>,
    /// For each figure, what its objects have in common.
    pub(super) bodies: Vec<Body>,
    /// The names of the morph targets of each node that has controllers for them.
    pub(super) driven_morphs: FxHashMap<usize, Vec<String>>,
}

pub(super) struct Object {
    pub(super) name: String,
    /// Its outermost node.
    pub(super) top: usize,
    pub(super) holder: Holder,
    /// Where its own space is in the scene, at rest.
    pub(super) place: Rigid,
    pub(super) hidden: bool,
    pub(super) casts_shadow: bool,
    /// For a skinned mesh, which is an object by itself.
    pub(super) binding: Option<Binding>,
    /// Its nodes that are in [`Parts::driven_morphs`].
    pub(super) morphing_nodes: Vec<usize>,
}

/// What puts an object in its place.
#[derive(Clone, Copy)]
pub(super) enum Holder {
    /// An element of the scene, which stands still or follows this node.
    Element(Option<usize>),
    /// A bone, which carries it unbent.
    Bone(BoneId),
    /// The bones of this figure, which bend it.
    Skin(usize),
}

pub(super) struct Body {
    pub(super) hidden: bool,
    pub(super) casts_shadow: bool,
    /// Indexes into [`Parts::objects`].
    pub(super) objects: Vec<usize>,
    /// For each bone, whether it carries or bends anything.
    pub(super) moves_geometry: Vec<bool>,
}

/// A mesh whose morph targets need controllers.
struct DrivenMesh {
    object: usize,
    node: usize,
    mesh: usize,
}

impl Holder {
    fn figure(self) -> Option<usize> {
        match self {
            Self::Element(_) => None,
            Self::Bone(bone) => Some(bone.figure),
            Self::Skin(figure) => Some(figure),
        }
    }
}

impl Parts {
    pub(super) fn divide(
        tree: &Tree<'_>,
        skeletons: &Skeletons,
        stem: &str,
        warnings: &mut Warnings,
    ) -> Self {
        let mut parts = Self {
            objects: Vec::new(),
            children: vec![Vec::new(); tree.len()],
            bodies: Vec::new(),
            driven_morphs: FxHashMap::default(),
        };
        let mut names = UniqueNames::default();
        for (top, casts_shadow) in parts.find_tops(tree, skeletons) {
            let name = names.claim(name_or(&tree.scene.nodes[top].name, name_or(stem, "object")));
            parts.objects.push(Object::new(name, top, casts_shadow, tree, skeletons));
        }
        parts.gather_bodies(tree, skeletons, warnings);
        parts.name_driven_morphs(tree);
        parts
    }

    /// Fills `children`, and returns the top of each object with whether that casts a shadow.
    fn find_tops(&mut self, tree: &Tree<'_>, skeletons: &Skeletons) -> Vec<(usize, bool)> {
        // `None` until some geometry in or under the node has settled it.
        let mut casts_shadow: Vec<Option<bool>> = vec![None; tree.len()];
        for (index, node) in tree.scene.nodes.iter().enumerate() {
            if is_geometry(node) {
                casts_shadow[index] = Some(!node.shadowless);
            }
        }
        let is_skinned = |node| skinning_figure(node, tree, skeletons).is_some();
        let mut tops = Vec::new();
        for node in (0..tree.len()).rev() {
            // Its children were added from the last to the first.
            self.children[node].reverse();
            let Some(casts) = casts_shadow[node] else { continue };
            if let Some(parent) = tree.parent(node)
                && !moves_itself(node, tree, skeletons)
                && !is_skinned(node)
                && !is_skinned(parent)
                && tree.placed[parent].hidden == tree.placed[node].hidden
                && *casts_shadow[parent].get_or_insert(casts) == casts
            {
                self.children[parent].push(node);
            } else {
                tops.push((node, casts));
            }
        }
        tops.reverse();
        tops
    }

    /// Gives each figure its objects. A figure is hidden only as a whole, so a hidden object of a
    /// visible figure leaves it.
    fn gather_bodies(&mut self, tree: &Tree<'_>, skeletons: &Skeletons, warnings: &mut Warnings) {
        for figure in &skeletons.figures {
            let moves_geometry = vec![false; figure.bones.len()];
            self.bodies.push(Body {
                hidden: true,
                casts_shadow: false,
                objects: vec![],
                moves_geometry,
            });
        }
        for object in &self.objects {
            if let Some(figure) = object.holder.figure() {
                self.bodies[figure].hidden &= object.hidden;
            }
        }
        let (mut unbound, mut rebound) = (0, 0);
        for (index, object) in self.objects.iter_mut().enumerate() {
            let Some(figure) = object.holder.figure() else { continue };
            let body = &mut self.bodies[figure];
            if object.hidden != body.hidden {
                if let Holder::Bone(bone) = object.holder {
                    let node = skeletons.bone(bone).node;
                    object.holder = Holder::Element(Some(node));
                    object.place = Rigid::of(tree.placed[node].world);
                } else {
                    object.holder = Holder::Element(None);
                    unbound += 1;
                }
                continue;
            }
            body.objects.push(index);
            body.casts_shadow |= object.casts_shadow;
            if let Holder::Bone(bone) = object.holder {
                body.moves_geometry[bone.bone] = true;
            }
            if let Some(binding) = &object.binding {
                rebound += usize::from(!binding.is_in_bind_pose());
                for &bone in &binding.bones {
                    body.moves_geometry[bone] = true;
                }
            }
        }
        let fate = "written without bones, since a figure can be hidden only as a whole";
        warnings.warn_of(WarningKind::Animation, unbound, "hidden mesh", fate);
        let fate = "bound anew in the pose that it stands in, so it bends a little differently";
        warnings.warn_of(WarningKind::Animation, rebound, "skinned mesh", fate);
        let fate = "made to cast a shadow, since a figure casts one only as a whole";
        warnings.warn_of(WarningKind::Lighting, self.objects_that_gain_a_shadow(), "object", fate);
    }

    fn objects_that_gain_a_shadow(&self) -> usize {
        let mut count = 0;
        for body in &self.bodies {
            for &object in &body.objects {
                if body.casts_shadow && !self.objects[object].casts_shadow {
                    count += 1;
                }
            }
        }
        count
    }

    /// A controller drives every morph target of its name in an element. So those that are driven
    /// get names that no other has.
    fn name_driven_morphs(&mut self, tree: &Tree<'_>) {
        let mut driven = Vec::new();
        let mut undriven_meshes = FxHashSet::default();
        for (index, object) in self.objects.iter().enumerate() {
            let mut waiting = vec![object.top];
            while let Some(node) = waiting.pop() {
                waiting.extend(self.children[node].iter().rev());
                let Content::Mesh(mesh) = tree.scene.nodes[node].content else { continue };
                let morphs = &tree.scene.meshes[mesh].morphs;
                if tree.animated[node].morphs || morphs.iter().any(|morph| morph.weight != 0.0) {
                    driven.push(DrivenMesh { object: index, node, mesh });
                } else {
                    undriven_meshes.insert(mesh);
                }
            }
        }
        if driven.is_empty() {
            return;
        }
        let mut taken = BTreeSet::new();
        for mesh in undriven_meshes {
            taken.extend(morph_names(&tree.scene.meshes[mesh], &mut UniqueNames::default()));
        }
        let mut names = UniqueNames::default();
        for name in taken {
            names.claim(&name);
        }
        for DrivenMesh { object, node, mesh } in driven {
            self.objects[object].morphing_nodes.push(node);
            self.driven_morphs.insert(node, morph_names(&tree.scene.meshes[mesh], &mut names));
        }
    }
}

impl Object {
    fn new(
        name: String,
        top: usize,
        casts_shadow: bool,
        tree: &Tree<'_>,
        skeletons: &Skeletons,
    ) -> Self {
        let mut object = Self {
            name,
            top,
            holder: Holder::Element(None),
            place: Rigid::default(),
            hidden: tree.placed[top].hidden,
            casts_shadow,
            binding: None,
            morphing_nodes: Vec::new(),
        };
        let node = &tree.scene.nodes[top];
        if let Some(figure) = skinning_figure(top, tree, skeletons)
            && let (&Content::Mesh(mesh), Some(skin)) = (&node.content, node.skin)
        {
            object.holder = Holder::Skin(figure);
            object.place = skeletons.figures[figure].place;
            object.binding = Some(Binding::new(mesh, &tree.scene.skins[skin], tree, skeletons));
        } else if let Some(mover) = tree.ancestry(top).find(|&n| moves_itself(n, tree, skeletons)) {
            if let Some(bone) = skeletons.bone_of[mover] {
                object.holder = Holder::Bone(bone);
                object.place = skeletons.bone(bone).rest;
            } else {
                object.holder = Holder::Element(Some(mover));
                object.place = Rigid::of(tree.placed[mover].world);
            }
        }
        object
    }
}

fn moves_itself(node: usize, tree: &Tree<'_>, skeletons: &Skeletons) -> bool {
    skeletons.bone_of[node].is_some() || tree.animated[node].changes_place()
}

fn skinning_figure(node: usize, tree: &Tree<'_>, skeletons: &Skeletons) -> Option<usize> {
    skeletons.figure_of_skin[tree.skin_of(node)?]
}

pub(super) fn morph_names(mesh: &Mesh, names: &mut UniqueNames) -> Vec<String> {
    mesh.morphs.iter().map(|morph| names.claim(name_or(&morph.name, "morph"))).collect()
}
