//! Groups, from the names of objects.

use glam::Vec3;
use zerocopy::FromZeros;

use crate::formats::topmodel::colours::LONGEST_NAME;
use crate::formats::topmodel::document::Element;
use crate::formats::topmodel::layout::{Group, Point, PointControl, PointKind};
use crate::formats::topmodel::resize::position;
use crate::record::{Charset, FixedText, Latin1};
use crate::scene::{Bounds, Content, Node, Placed, Scene};
use crate::text::UniqueNames;
use crate::{Result, WarningKind, Warnings};

/// Gemini's table has 2,048 entries, and number 0 is no group.
const MOST_GROUPS: usize = 2047;

#[derive(Default)]
pub(super) struct Groups<'a> {
    /// From number 1.
    list: Vec<NewGroup<'a>>,
    ungrouped: usize,
}

struct NewGroup<'a> {
    name: &'a str,
    /// Where its first node stands.
    origin: Vec3,
    bounds: Option<Bounds>,
}

impl NewGroup<'_> {
    /// An object that was never moved has no origin worth keeping, and turns best about its middle.
    fn centre(&self) -> Vec3 {
        if self.origin != Vec3::ZERO && position(self.origin).is_ok() {
            return self.origin;
        }
        self.bounds.map_or(Vec3::ZERO, Bounds::centre)
    }
}

pub(super) fn union(a: Option<Bounds>, b: Option<Bounds>) -> Option<Bounds> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.union(b)),
        _ => a.or(b),
    }
}

impl<'a> Groups<'a> {
    /// The group for a node. Curved pieces stay with what came before them under the same name.
    pub(super) fn join(&mut self, scene: &'a Scene, placed: &Placed<'a>) -> u16 {
        let Some(name) = name_of(scene, placed.node) else { return 0 };
        let is_piece = !matches!(placed.node.content, Content::Mesh(_));
        if is_piece && self.list.last().is_some_and(|last| last.name == name) {
            return self.list.len() as u16;
        }
        if self.list.len() == MOST_GROUPS {
            self.ungrouped += 1;
            return 0;
        }
        self.list.push(NewGroup { name, origin: placed.world.w_axis.truncate(), bounds: None });
        self.list.len() as u16
    }

    pub(super) fn grow(&mut self, number: u16, bounds: Option<Bounds>) {
        if number > 0 {
            let group = &mut self.list[usize::from(number) - 1];
            group.bounds = union(group.bounds, bounds);
        }
    }

    pub(super) fn write(self, points: &mut Vec<u8>, warnings: &mut Warnings) -> Result<()> {
        let (mut names, mut renamed) = (UniqueNames::default(), 0);
        for (number, group) in (1..).zip(self.list) {
            let wanted = group.name;
            let name =
                names.claim_within(&Latin1::decode(&Latin1::encode_lossy(wanted)), LONGEST_NAME);
            renamed += usize::from(name != wanted);
            let control = PointControl::new(PointKind::GROUP, number) | PointControl::EDITABLE;
            let centre = Point::new(position(group.centre())?, control);
            let group = Group { centre, name: FixedText::new(&name), ..Group::new_zeroed() };
            Element::Group(Box::new(group)).write(points);
        }
        let fate = "renamed, since each group has its own name of up to 11 Latin-1 characters";
        warnings.warn_of(WarningKind::Name, renamed, "object", fate);
        let fate = "in no group and so nameless, since Gemini has 2047 groups";
        warnings.warn_of(WarningKind::Name, self.ungrouped, "object", fate);
        Ok(())
    }
}

/// Its own name, its mesh's, or its nearest named ancestor's.
fn name_of<'a>(scene: &'a Scene, node: &'a Node) -> Option<&'a str> {
    let of_mesh = match node.content {
        Content::Mesh(mesh) => &*scene.meshes[mesh].name,
        _ => "",
    };
    for name in [&*node.name, of_mesh] {
        if !name.is_empty() {
            return Some(name);
        }
    }
    let mut ancestor = &scene.nodes[node.parent?];
    while ancestor.name.is_empty() {
        ancestor = &scene.nodes[ancestor.parent?];
    }
    Some(&ancestor.name)
}
