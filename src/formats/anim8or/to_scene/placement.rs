//! Where the elements of a scene are at any frame.

use glam::{Quat, Vec3};
use rustc_hash::FxHashMap;

use super::tracks;
use crate::formats::anim8or::project::{Aim, Element, Key, Scene, Track, unit};
use crate::scene::look_at;

/// The direction of a path is measured between this many frames before and after.
const HEADING_STEP: f32 = 0.25;

/// The elements of a scene in one list, each after its parent.
pub(super) struct Hierarchy<'a> {
    pub(super) members: Vec<Member<'a>>,
}

pub(super) struct Member<'a> {
    pub(super) element: &'a Element,
    pub(super) parent: Option<usize>,
    /// The member that aims it.
    pub(super) target: Option<usize>,
    pub(super) depth: usize,
    pub(super) path: &'a [Key<Vec3>],
    pub(super) turns: &'a [Key<Quat>],
}

/// A turn, and then a move.
#[derive(Clone, Copy)]
struct Pose {
    turn: Quat,
    position: Vec3,
}

impl Pose {
    const ORIGIN: Self = Self { turn: Quat::IDENTITY, position: Vec3::ZERO };

    /// Where `inner` is, if it is given relative to this pose.
    fn compose(self, inner: Self) -> Self {
        Self { turn: self.turn * inner.turn, position: self.position + self.turn * inner.position }
    }
}

/// The upright turn that points +Z along `direction`.
fn facing(direction: Vec3) -> Quat {
    Quat::from_mat4(&look_at(direction, Vec3::ZERO))
}

impl Member<'_> {
    pub(super) fn position(&self, frame: f32) -> Vec3 {
        tracks::curve(self.path, frame).unwrap_or(self.element.frame.origin)
    }

    /// Its place in its parent, before it is aimed at any target.
    fn unaimed(&self, frame: f32) -> Pose {
        let mut turn =
            tracks::turn(self.turns, frame).unwrap_or(unit(self.element.frame.orientation));
        if let (Aim::FacesPath, [first, .., last]) = (self.element.aim, self.path) {
            let frame = frame.clamp(first.frame as f32, last.frame as f32);
            let heading = self.position(frame + HEADING_STEP) - self.position(frame - HEADING_STEP);
            turn = facing(heading) * turn;
        }
        Pose { turn, position: self.position(frame) }
    }

    /// The frame of its last key of place or orientation.
    pub(super) fn end(&self) -> Option<i32> {
        self.path.last().map(|key| key.frame).max(self.turns.last().map(|key| key.frame))
    }
}

impl<'a> Hierarchy<'a> {
    pub(super) fn of(scene: &'a Scene) -> Self {
        let mut members: Vec<Member<'a>> = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut waiting: Vec<_> = scene.elements.iter().rev().map(|top| (top, None)).collect();
        while let Some((element, parent)) = waiting.pop() {
            let number = members.len();
            for child in element.children.iter().rev() {
                waiting.push((child, Some(number)));
            }
            let depth = parent.map_or(0, |parent: usize| members[parent].depth) + 1;
            numbers.entry(&element.name).or_insert(number);
            let mut member = Member { element, parent, target: None, depth, path: &[], turns: &[] };
            for controller in &element.controllers {
                match (&*controller.name, &controller.track) {
                    ("position", Track::Point(keys)) => member.path = keys,
                    ("orientation", Track::Quaternion(keys)) => member.turns = keys,
                    _ => {}
                }
            }
            members.push(member);
        }
        for Member { element, target, .. } in &mut members {
            if matches!(element.aim, Aim::FacesTarget | Aim::OrientTarget) {
                *target = element.bound_target.as_ref().and_then(|name| numbers.get(name)).copied();
            }
        }
        Self { members }
    }

    /// A member and its ancestors.
    fn ancestry(&self, member: Option<usize>) -> impl Iterator<Item = &Member<'a>> {
        let at = |number: Option<usize>| number.map(|number| &self.members[number]);
        std::iter::successors(at(member), move |member| at(member.parent))
    }

    /// How many members the orientation of this one is worked out from.
    pub(super) fn cost(&self, number: usize) -> usize {
        if self.members[number].target.is_none() {
            return 1;
        }
        let mut cost = 0;
        for link in self.ancestry(Some(number)) {
            cost += 1 + link.target.map_or(0, |target| self.members[target].depth);
        }
        cost
    }

    /// The frame after which its orientation is still, if that ever changes.
    pub(super) fn end_of_turning(&self, number: usize) -> Option<i32> {
        let member = &self.members[number];
        if member.target.is_some() {
            let targets = self.ancestry(Some(number)).flat_map(|link| self.ancestry(link.target));
            self.ancestry(Some(number)).chain(targets).filter_map(Member::end).max()
        } else if member.element.aim == Aim::FacesPath {
            member.end()
        } else {
            member.turns.last().map(|key| key.frame)
        }
    }

    /// Its orientation in its parent.
    pub(super) fn orientation(&self, number: usize, frame: f32) -> Quat {
        let member = &self.members[number];
        if member.target.is_none() {
            return member.unaimed(frame).turn;
        }
        self.aimed(member, self.in_world(member.parent, frame), frame).turn
    }

    fn in_world(&self, member: Option<usize>, frame: f32) -> Pose {
        let Some(number) = member else { return Pose::ORIGIN };
        let member = &self.members[number];
        let above = self.in_world(member.parent, frame);
        above.compose(self.aimed(member, above, frame))
    }

    /// A target is taken as it is before its own aiming, so that no two can wait on each other.
    fn aimed(&self, member: &Member<'_>, above: Pose, frame: f32) -> Pose {
        let own = member.unaimed(frame);
        if member.target.is_none() {
            return own;
        }
        let mut target = Pose::ORIGIN;
        for link in self.ancestry(member.target) {
            target = link.unaimed(frame).compose(target);
        }
        let aim = match member.element.aim {
            Aim::FacesTarget => facing(target.position - above.compose(own).position),
            _ => target.turn,
        };
        Pose { turn: unit(above.turn.conjugate() * aim * own.turn), position: own.position }
    }
}
