//! Where in the scene components are being added, and what acts on them there.

use std::rc::Rc;

use glam::Mat4;

use super::identity::Id;
use super::rig::Rig;
use super::taper::Taper;
use super::weights::Binding;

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
