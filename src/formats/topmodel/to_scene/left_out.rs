//! Warnings for what the specification defines and a scene has no place for.

use crate::formats::topmodel::layout::{PointControl, PrimitiveControl, PrimitiveKind};
use crate::formats::topmodel::view::{Element, View};
use crate::{WarningKind, Warnings};

pub(super) fn warn(view: &View<'_>, warnings: &mut Warnings) {
    let (mut selected, mut faceted, mut shaded) = (0, 0, 0);
    for (_, element) in view.elements() {
        // Lights keep these two flags in the same bits as points do.
        let bits = match element {
            Element::Point(point) => point.control.get().bits(),
            Element::Group(group) => group.centre.control.get().bits(),
            Element::PointLight(light) => light.head.control.get().bits(),
            Element::AimedLight(light) => light.head.control.get().bits(),
            Element::Hole(_) => continue,
        };
        let control = PointControl::from_bits_retain(bits);
        selected +=
            usize::from(control.intersects(PointControl::SELECTED | PointControl::IN_OPERATION));
    }
    for primitive in view.primitives() {
        use PrimitiveControl as C;
        let control = primitive.header.control.get();
        let is_round = matches!(control.kind(), PrimitiveKind::SURFACE | PrimitiveKind::SPHERE);
        selected += usize::from(control.intersects(C::SELECTED | C::IN_OPERATION));
        faceted += usize::from(is_round && control.contains(C::FLAT));
        shaded += usize::from(control.contains(C::SHADED_WIREFRAME));
    }
    let fate = "read like any other, since a scene has no selection";
    warnings.warn_of(WarningKind::Metadata, selected, "selected record", fate);
    let fate = "read as smooth";
    warnings.warn_of(WarningKind::Finish, faceted, "flat-shaded curved primitive", fate);
    warnings.warn_of(WarningKind::Lines, shaded, "shaded wireframe", "read as plain lines");
}
