//! The summary of an image, from one pass over each area.

use glam::IVec3;

use super::assumptions::place_of;
use super::folder::Folder;
use super::layout::{
    Fixed, GROUP_NUMBERS, Position, PrimitiveControl, PrimitiveKind, RESERVED_SIZE, SLOT_SIZE,
};
use super::slots::slot_of;
use super::to_scene::{self, Groups};
use super::view::{Element, Elements, Entries, Entry};
use crate::formats::{Options, Summary};
use crate::scene::Bounds;
use crate::{Result, Warnings, parallel};

#[derive(Default)]
struct PointCensus {
    points: usize,
    lights: usize,
    holes: usize,
    /// The offset of the terminator's slot.
    end: usize,
    bounds: Option<Bounds>,
    groups: Groups,
    /// The numbers of the groups that have points.
    joined: Vec<u16>,
}

#[derive(Default)]
struct PrimitiveCensus {
    by_kind: [usize; 32],
    holes: usize,
    any_hidden: bool,
    /// One more than the highest user's slot that a pointer leads to.
    reach: usize,
}

pub(super) fn summarise(
    folder: &Folder,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Summary> {
    let base = folder.base(options.base, warnings)?;
    let count_points = || PointCensus::of(folder.points.bytes()).map_err(|e| folder.in_points(e));
    let count_primitives = || {
        PrimitiveCensus::of(folder.primitives.bytes(), base).map_err(|e| folder.in_primitives(e))
    };
    let size = folder.primitives.bytes().len();
    let (points, primitives) = parallel::join(size, count_points, count_primitives);
    let (points, primitives) = (points?, primitives?);
    let count = |kind: PrimitiveKind| primitives.by_kind[usize::from(kind.0)];
    let mut summary = Summary {
        points: points.points,
        faces: count(PrimitiveKind::POLYGON) + count(PrimitiveKind::NET_POLYGON),
        bounds: points.bounds,
        objects: points.groups.distinct_names(&points.joined),
        ..Summary::default()
    };
    // The points give the bounds only of visible polygons. The scene also names a stray pointer.
    let is_plain = primitives.by_kind.iter().sum::<usize>() == count(PrimitiveKind::POLYGON);
    if !is_plain
        || primitives.any_hidden
        || primitives.reach > (points.end - RESERVED_SIZE) / SLOT_SIZE
    {
        let scene = to_scene::read(folder, base, &mut Warnings::new())?;
        scene.check()?;
        (summary.bounds, summary.objects) = (scene.bounds(), scene.object_names());
    }
    summary.detail("base", format_args!("&{base:X}"));
    summary.count("patches", count(PrimitiveKind::SURFACE));
    summary.count("spheres", count(PrimitiveKind::SPHERE));
    summary.count("curves", count(PrimitiveKind::CURVE));
    summary.count("lights", points.lights);
    summary.count("groups", points.groups.len());
    summary.count("colours", folder.colour_list()?.map_or(0, |list| list.colours().count()));
    summary.count("holes", points.holes + primitives.holes);
    Ok(summary)
}

impl PointCensus {
    fn of(area: &[u8]) -> Result<Self> {
        let mut census = Self::default();
        let (mut least, mut most, mut points) = (IVec3::MAX, IVec3::MIN, 0);
        let mut is_joined = [false; GROUP_NUMBERS];
        let mut elements = Elements::new(area);
        elements.visit(
            #[inline(always)]
            |_, element| match element {
                Element::Point(point) => {
                    let Position { x, y, z } = point.position;
                    let steps = IVec3::new(x.0.get(), y.0.get(), z.0.get());
                    least = least.min(steps);
                    most = most.max(steps);
                    points += 1;
                    is_joined[usize::from(point.control.get().group())] = true;
                }
                Element::Group(group) => census.groups.add(group),
                Element::PointLight(_) | Element::AimedLight(_) => census.lights += 1,
                Element::Hole(_) => census.holes += 1,
            },
        );
        let place = |steps: IVec3| {
            let [x, y, z] = steps.to_array().map(|steps| Fixed(steps.into()));
            place_of(&Position { x, y, z })
        };
        Ok(Self {
            points,
            end: elements.finish()?,
            bounds: if points > 0 { Bounds::of([least, most].map(place)) } else { None },
            joined: (1..GROUP_NUMBERS as u16)
                .filter(|&group| is_joined[usize::from(group)])
                .collect(),
            ..census
        })
    }
}

impl PrimitiveCensus {
    fn of(area: &[u8], base: u32) -> Result<Self> {
        let first = base.wrapping_add(RESERVED_SIZE as u32);
        let (mut census, mut polygons, mut reach) = (Self::default(), 0, 0);
        let mut flags = PrimitiveControl::empty();
        let mut entries = Entries::new(area);
        entries.visit(
            #[inline(always)]
            |_, entry| {
                let Entry::Primitive(primitive) = entry else {
                    census.holes += 1;
                    return;
                };
                flags |= primitive.header.control.get();
                match primitive.kind() {
                    PrimitiveKind::POLYGON => polygons += 1,
                    PrimitiveKind(kind) => census.by_kind[usize::from(kind)] += 1,
                }
                for &pointer in primitive.pointers {
                    reach = reach.max(slot_of(pointer, first).saturating_add(1));
                }
            },
        );
        entries.finish()?;
        census.by_kind[usize::from(PrimitiveKind::POLYGON.0)] = polygons;
        Ok(Self { any_hidden: flags.contains(PrimitiveControl::HIDDEN), reach, ..census })
    }
}
