//! Which nodes become the bones of figures, and where those bones lie.
//!
//! A node may stand anywhere in its parent, but a bone starts at the end of its parent, which
//! points along its own Y. So each bone is turned to point at a child. `figures` adds a link
//! bone for each child that starts somewhere else.

use glam::{Quat, Vec3};

use super::tree::{Rigid, Tree, is_optic};
use crate::text::{UniqueNames, name_or};
use crate::{WarningKind, Warnings};

/// With its link, each bone may take two levels of the nesting that a file is allowed.
const DEEPEST_JOINT: usize = 100;

pub(super) struct Skeletons {
    pub(super) figures: Vec<Figure>,
    /// For each node, the bone that it has become.
    pub(super) bone_of: Vec<Option<BoneId>>,
    /// For each skin, the figure that has its joints.
    pub(super) figure_of_skin: Vec<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BoneId {
    pub(super) figure: usize,
    pub(super) bone: usize,
}

pub(super) struct Figure {
    pub(super) name: String,
    /// The node that holds its topmost bones.
    pub(super) anchor: Option<usize>,
    /// Where it stands in the scene, at rest.
    pub(super) place: Rigid,
    /// Each after its parent. Anim8or's root bone, which holds those without one, is not listed.
    pub(super) bones: Vec<Bone>,
    /// The names that its bones have taken.
    pub(super) bone_names: UniqueNames,
    /// The distance from its origin to its farthest joint.
    pub(super) size: f32,
}

pub(super) struct Bone {
    pub(super) name: String,
    pub(super) node: usize,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    /// The bone's turn within its node.
    pub(super) alignment: Quat,
    /// Where it is in the scene, at rest.
    pub(super) rest: Rigid,
    pub(super) length: f32,
}

/// The nodes that will be bones.
struct Marks {
    is_bone: Vec<bool>,
    /// For a node without a parent: whether one skin joins it to another such node.
    shares_a_figure: Vec<bool>,
    is_skin_kept: Vec<bool>,
}

impl Skeletons {
    pub(super) fn find(tree: &Tree<'_>, warnings: &mut Warnings) -> Self {
        let mut marks = mark_skins(tree, warnings);
        mark_turning_chains(tree, &mut marks.is_bone);
        let (above, below) = (tree.marked_above(&marks.is_bone), tree.marked_below(&marks.is_bone));

        let mut figures: Vec<Figure> = Vec::new();
        let mut bone_of: Vec<Option<BoneId>> = vec![None; tree.len()];
        let mut names = UniqueNames::default();
        let mut shared_figure = None;
        for node in 0..tree.len() {
            let is_between_bones = above[node] && below[node];
            if !marks.is_bone[node] && !is_between_bones {
                continue;
            }
            let parent = tree.parent(node).and_then(|parent| bone_of[parent]);
            let figure = match parent {
                Some(parent) => parent.figure,
                None if marks.shares_a_figure[node] => *shared_figure.get_or_insert(figures.len()),
                None => figures.len(),
            };
            if figure == figures.len() {
                figures.push(Figure::around(node, tree, &mut names));
            }
            let bone = figures[figure].add_bone(node, parent.map(|parent| parent.bone), tree);
            bone_of[node] = Some(BoneId { figure, bone });
        }
        for figure in &mut figures {
            figure.point_bones_at_children();
        }

        let mut figure_of_skin = vec![None; tree.scene.skins.len()];
        for (index, skin) in tree.scene.skins.iter().enumerate() {
            if marks.is_skin_kept[index] {
                figure_of_skin[index] = bone_of[skin.joints[0]].map(|bone| bone.figure);
            }
        }
        Self { figures, bone_of, figure_of_skin }
    }

    pub(super) fn bone(&self, id: BoneId) -> &Bone {
        &self.figures[id.figure].bones[id.bone]
    }
}

/// Marks the joints of each skin that is used, and the nodes that join them into one tree.
fn mark_skins(tree: &Tree<'_>, warnings: &mut Warnings) -> Marks {
    let mut marks = Marks {
        is_bone: vec![false; tree.len()],
        shares_a_figure: vec![false; tree.len()],
        is_skin_kept: vec![false; tree.scene.skins.len()],
    };
    for skin in (0..tree.len()).filter_map(|node| tree.skin_of(node)) {
        marks.is_skin_kept[skin] = true;
    }
    let mut too_deep = 0;
    for (skin, is_kept) in tree.scene.skins.iter().zip(&mut marks.is_skin_kept) {
        if *is_kept && skin.joints.iter().any(|&joint| tree.depths[joint] > DEEPEST_JOINT) {
            *is_kept = false;
            too_deep += 1;
        }
        if !*is_kept {
            continue;
        }
        // `None` if the joints lie in different trees.
        let mut top = Some(skin.joints[0]);
        for &joint in &skin.joints {
            top = top.and_then(|top| tree.common_ancestor(top, joint));
        }
        for &joint in &skin.joints {
            for node in tree.ancestry(joint) {
                marks.is_bone[node] = true;
                marks.shares_a_figure[node] |= top.is_none();
                if Some(node) == top {
                    break;
                }
            }
        }
    }
    let fate =
        format_args!("written without bones, which lie more than {DEEPEST_JOINT} nodes deep");
    warnings.warn_of(WarningKind::Animation, too_deep, "skin", fate);
    marks
}

/// Marks nodes that only turn, one within another, as the limbs of a robot do. As bones, their
/// animations become sequences.
fn mark_turning_chains(tree: &Tree<'_>, is_bone: &mut [bool]) {
    // A bone cannot slide, nor can it carry a camera or a light.
    let needs_element: Vec<bool> = (0..tree.len())
        .map(|node| tree.animated[node].moves_or_scales || is_optic(&tree.scene.nodes[node]))
        .collect();
    let holds_element = tree.marked_below(&needs_element);
    let mut may_be_bone = is_bone.to_vec();
    for node in 0..tree.len() {
        may_be_bone[node] |= tree.animated[node].turns
            && !needs_element[node]
            && !holds_element[node]
            && tree.depths[node] <= DEEPEST_JOINT;
    }
    let (above, below) = (tree.marked_above(&may_be_bone), tree.marked_below(&may_be_bone));
    for node in 0..tree.len() {
        is_bone[node] |= may_be_bone[node] && (above[node] || below[node]);
    }
}

impl Figure {
    /// A figure without bones, whose first will be `top`. It is named after the outermost node.
    fn around(top: usize, tree: &Tree<'_>, names: &mut UniqueNames) -> Self {
        let ancestor_names = tree.ancestry(top).map(|node| &*tree.scene.nodes[node].name);
        let name = ancestor_names.filter(|name| !name.is_empty()).last().unwrap_or_default();
        let anchor = tree.parent(top);
        Self {
            name: names.claim(name_or(name, "figure")),
            anchor,
            place: anchor.map_or(Rigid::default(), |anchor| Rigid::of(tree.placed[anchor].world)),
            bones: Vec::new(),
            bone_names: UniqueNames::default(),
            size: 0.0,
        }
    }

    fn add_bone(&mut self, node: usize, parent: Option<usize>, tree: &Tree<'_>) -> usize {
        let number = self.bones.len();
        if let Some(parent) = parent {
            self.bones[parent].children.push(number);
        }
        let rest = Rigid::of(tree.placed[node].world);
        self.size = self.size.max(rest.position.distance(self.place.position));
        self.bones.push(Bone {
            name: self.bone_names.claim(name_or(&tree.scene.nodes[node].name, "bone")),
            node,
            parent,
            children: Vec::new(),
            alignment: Quat::IDENTITY,
            rest,
            length: 0.0,
        });
        number
    }

    /// Two places nearer than this differ only by rounding.
    pub(super) fn slack(&self) -> f32 {
        self.size * 1e-5 + self.place.position.length() * 1e-6
    }

    /// A length for a bone that has no child to reach.
    pub(super) fn usual_length(&self) -> f32 {
        if self.size > 0.0 { self.size / 10.0 } else { 1.0 }
    }

    fn point_bones_at_children(&mut self) {
        let slack = self.slack();
        for number in 0..self.bones.len() {
            let bone = &self.bones[number];
            if bone.children.is_empty() {
                let of_parent = bone.parent.map_or(0.0, |parent| self.bones[parent].length);
                self.bones[number].length =
                    if of_parent > 0.0 { of_parent } else { self.usual_length() };
                continue;
            }
            let offsets: Vec<Vec3> = bone
                .children
                .iter()
                .map(|&child| bone.rest.local_point(self.bones[child].rest.position))
                .filter(|offset| offset.length() > slack)
                .collect();
            let is_along_y = |offset: &&Vec3| offset.distance(Vec3::Y * offset.length()) <= slack;
            let bone = &mut self.bones[number];
            if let Some(offset) = offsets.iter().find(is_along_y) {
                bone.length = offset.y;
            } else if let Some(&offset) = offsets.first() {
                bone.length = offset.length();
                bone.alignment = pointing(offset);
                bone.rest.rotation *= bone.alignment;
            }
        }
    }
}

/// A turn that points Y along `direction`.
pub(super) fn pointing(direction: Vec3) -> Quat {
    // In 32 bits, glam takes a small turn for none, which would leave a joint out of place.
    let direction = direction.as_dvec3().normalize_or(glam::DVec3::Y);
    glam::DQuat::from_rotation_arc(glam::DVec3::Y, direction).as_quat().normalize()
}
