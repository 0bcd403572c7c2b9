//! The two areas as they grow.

use super::palette::Palette;
use crate::files::Spool;
use crate::formats::topmodel::assumptions::RESERVED_FILL;
use crate::formats::topmodel::layout::{
    Finish, Header, PointControl, PointKind, Pointer, PrimitiveControl, PrimitiveKind,
    RESERVED_SIZE, SLOT_SIZE,
};
use crate::scene::Placed;
use crate::{Error, WarningKind, Warnings};

pub(super) struct Builder {
    base: u32,
    pub(super) points: Vec<u8>,
    pub(super) primitives: Spool,
    pub(super) palette: Palette,
    pub(super) losses: Losses,
}

/// What all the points and primitives of one node have in common.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub(super) group: u16,
    pub(super) is_hidden: bool,
}

#[derive(Default)]
pub(super) struct Losses {
    pub(super) copied_points: usize,
    pub(super) clamped_uvs: usize,
    pub(super) stretched_spheres: usize,
}

impl Builder {
    pub(super) fn new(base: u32, palette: Palette, primitives: Spool) -> Self {
        let points = vec![RESERVED_FILL; RESERVED_SIZE];
        Self { base, points, primitives, palette, losses: Losses::default() }
    }

    /// The address of the point that will be `index` after the next one written. An area that
    /// wraps round the end of memory is refused once its size is known.
    #[inline]
    pub(super) fn pointer(&self, index: u32) -> Pointer {
        let offset = (self.points.len() as u32).wrapping_add(index.wrapping_mul(SLOT_SIZE as u32));
        self.base.wrapping_add(offset).into()
    }

    #[inline]
    pub(super) fn header(
        &self,
        kind: PrimitiveKind,
        sides: u8,
        material: Option<usize>,
        owner: Owner,
    ) -> Header {
        let paint = self.palette.of_material(material);
        let mut control = PrimitiveControl::new(kind, sides);
        control.set(PrimitiveControl::HIDDEN, owner.is_hidden);
        control.set(PrimitiveControl::LUMINOUS, paint.is_luminous);
        Header::new(control, Finish::new(paint.colour, 0))
    }
}

impl Owner {
    /// A group's points are edited through the group.
    #[inline]
    pub(super) fn control(self, kind: PointKind, uses: u32) -> PointControl {
        let mut control = PointControl::new(kind, self.group).with_uses(uses);
        control.set(PointControl::EDITABLE, self.group == 0);
        control
    }
}

impl Losses {
    pub(super) fn report(&self, warnings: &mut Warnings) {
        let fate = "added as copies, since a use count stops at 1023";
        warnings.warn_of(WarningKind::Structure, self.copied_points, "point", fate);
        let fate = "the texture repeats too often for TopModel, so UVs are cut short";
        warnings.warn_of(WarningKind::Finish, self.clamped_uvs, "face", fate);
        let fate = "tessellated";
        warnings.warn_of(WarningKind::Geometry, self.stretched_spheres, "stretched sphere", fate);
    }
}

/// Adds the node's name, if it has one, to an error in writing it.
pub(super) fn naming_node(error: Error, placed: &Placed<'_>) -> Error {
    match &*placed.node.name {
        "" => error,
        name => error.field(format_args!("'{name}'")),
    }
}
