//! Where in the scene components are being added, and what acts on them there.

use std::rc::Rc;

use glam::{Mat4, Vec3};

use super::selection::Id;
use super::weights::{Binding, Rig};
use crate::formats::anim8or::assumptions;

#[derive(Clone)]
pub(super) struct Site<'a> {
    pub(super) parent: usize,
    /// From the parent's space to that of the object or bone.
    pub(super) to_owner: Mat4,
    /// The object or figure whose materials are seen.
    pub(super) scope: Id,
    /// The modifiers around, outermost first.
    pub(super) tapers: Rc<Vec<Taper>>,
    /// The bone, by its number in the rig, unless the site is in an object.
    pub(super) bone: Option<(Rig<'a>, usize)>,
    /// The bones that bend the object.
    pub(super) binding: Option<Rc<Binding<'a>>>,
}

impl Site<'_> {
    pub(super) fn new(parent: usize, scope: Id) -> Self {
        let to_owner = Mat4::IDENTITY;
        Self { parent, to_owner, scope, tapers: Rc::default(), bone: None, binding: None }
    }
}

/// A taper, which is the one modifier that is applied.
#[derive(Clone, Copy)]
pub(super) struct Taper {
    /// From the space of the object or bone to the modifier's.
    pub(super) from_owner: Mat4,
    pub(super) length: f32,
    pub(super) strength: f32,
}

impl Taper {
    pub(super) fn apply_all(tapers: &[Self], to_owner: Mat4, points: &mut [Vec3]) {
        for taper in tapers.iter().rev() {
            let there = taper.from_owner * to_owner;
            let back = there.inverse();
            for point in &mut *points {
                let inside = there.transform_point3(*point);
                *point =
                    back.transform_point3(assumptions::taper(inside, taper.length, taper.strength));
            }
        }
    }
}
