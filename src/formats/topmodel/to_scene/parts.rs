//! Sorting the primitives by group, with every pointer checked.

use std::collections::{BTreeMap, BTreeSet};

use crate::formats::topmodel::assumptions::NETS_ARE_GENERATED;
use crate::formats::topmodel::layout::{Point, PrimitiveControl, PrimitiveKind};
use crate::formats::topmodel::slots::{Corner, PointNumbers, primitives, slot_of};
use crate::formats::topmodel::view::{Primitive, View};
use crate::{Result, WarningKind, Warnings};

/// The flags by which only the edges of a primitive are drawn.
pub(super) const ANY_WIREFRAME: PrimitiveControl =
    PrimitiveControl::WIREFRAME.union(PrimitiveControl::SHADED_WIREFRAME);

/// The user's points, and the way to them from pointers.
pub(super) struct Points<'a> {
    pub(super) list: Vec<&'a Point>,
    numbers: PointNumbers,
    base: u32,
}

impl<'a> Points<'a> {
    pub(super) fn of(view: &View<'a>) -> Self {
        let numbers = PointNumbers::new(view.elements());
        Self { list: view.points().collect(), numbers, base: view.base() }
    }

    /// The number of each point of `primitive`, as far as its pointers lead to points.
    pub(super) fn numbers(&self, primitive: Primitive<'_>) -> impl Iterator<Item = usize> {
        let number = |&pointer| self.numbers.of_slot(slot_of(pointer, self.base));
        primitive.pointers.iter().map_while(number).map(|number| number as usize)
    }

    pub(super) fn used_by(&self, primitive: Primitive<'_>) -> impl Iterator<Item = &'a Point> {
        self.numbers(primitive).map(|number| self.list[number])
    }
}

/// What the polygons of one mesh have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Owner {
    pub(super) group: u16,
    pub(super) is_hidden: bool,
}

/// What is to become one mesh.
#[derive(Default)]
pub(super) struct Object<'a> {
    pub(super) polygons: Vec<Primitive<'a>>,
    /// Polygons of which only the edges are drawn.
    pub(super) wireframes: Vec<Primitive<'a>>,
    /// The numbers of its points that no primitive uses.
    pub(super) loose: Vec<usize>,
}

/// A curve, a surface or a sphere.
pub(super) struct Piece<'a> {
    pub(super) group: u16,
    pub(super) primitive: Primitive<'a>,
}

/// What is to become nodes.
#[derive(Default)]
pub(super) struct Parts<'a> {
    pub(super) objects: BTreeMap<Owner, Object<'a>>,
    pub(super) curved: Vec<Piece<'a>>,
}

impl<'a> Parts<'a> {
    /// A primitive belongs to the group of its first point.
    pub(super) fn of(
        view: &View<'a>,
        points: &Points<'a>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let surfaces = surface_offsets(view);
        let is_generated = |point: &Point| {
            NETS_ARE_GENERATED
                && point.surface().is_some_and(|at| surfaces.binary_search(&at).is_ok())
        };
        let mut parts = Self::default();
        let mut is_used = vec![false; points.list.len()];
        let (mut empty, mut mapped_nets) = (0, 0);
        for (number, (offset, primitive)) in primitives(view).enumerate() {
            let mut good_pointers = 0;
            for point in points.numbers(primitive) {
                is_used[point] = true;
                good_pointers += 1;
            }
            if let Some(&pointer) = primitive.pointers.get(good_pointers) {
                let corner = Corner { primitive: number, offset, corner: good_pointers };
                return Err(corner.bad_pointer(pointer, view.base(), view.elements()));
            }
            let is_in_net = primitive.kind() == PrimitiveKind::NET_POLYGON;
            if is_in_net && points.used_by(primitive).any(is_generated) {
                mapped_nets += usize::from(has_uvs(primitive));
                continue;
            }
            match points.used_by(primitive).next() {
                Some(first) => parts.add(primitive, first.control.get().group()),
                None => empty += 1,
            }
        }
        let mut loose = 0;
        for (number, point) in points.list.iter().enumerate() {
            if !is_used[number] {
                let owner = Owner { group: point.control.get().group(), is_hidden: false };
                parts.objects.entry(owner).or_default().loose.push(number);
                loose += 1;
            }
        }
        warnings.warn_of(WarningKind::Blemish, empty, "polygon", "left out for having no sides");
        let fate = "in no primitive, so some formats will leave them out";
        warnings.warn_of(WarningKind::Structure, loose, "point", fate);
        let fate = "read as its surface, without its own UVs";
        warnings.warn_of(WarningKind::Finish, mapped_nets, "net polygon", fate);
        Ok(parts)
    }

    fn add(&mut self, primitive: Primitive<'a>, group: u16) {
        if !primitive.kind().is_polygon() {
            self.curved.push(Piece { group, primitive });
            return;
        }
        let control = primitive.header.control.get();
        let owner = Owner { group, is_hidden: control.contains(PrimitiveControl::HIDDEN) };
        let object = self.objects.entry(owner).or_default();
        if control.intersects(ANY_WIREFRAME) && primitive.pointers.len() > 2 {
            object.wireframes.push(primitive);
        } else {
            object.polygons.push(primitive);
        }
    }

    pub(super) fn groups_in_use(&self) -> BTreeSet<u16> {
        let of_meshes = self.objects.keys().map(|owner| owner.group);
        of_meshes.chain(self.curved.iter().map(|piece| piece.group)).collect()
    }
}

pub(super) fn has_uvs(polygon: Primitive<'_>) -> bool {
    polygon.uvs.iter().any(|uv| uv.x.get() != 0 || uv.y.get() != 0)
}

fn surface_offsets(view: &View<'_>) -> Vec<usize> {
    let surfaces = primitives(view).filter(|(_, found)| found.kind() == PrimitiveKind::SURFACE);
    surfaces.map(|(offset, _)| offset).collect()
}
