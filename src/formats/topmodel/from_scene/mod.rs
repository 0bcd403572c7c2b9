//! A scene as areas that Gemini can draw.
//!
//! The geometry's points come first, then the lights, then the groups.

mod curved;
mod groups;
mod lights;
mod meshes;
mod palette;

use glam::Vec3;

use super::assumptions::{DEFAULT_BASE, RESERVED_FILL, to_guest};
use super::document::{PointsEnd, write_terminator};
use super::layout::{
    Finish, Header, PointControl, PointKind, Pointer, Position, PrimitiveControl, PrimitiveKind,
    RESERVED_SIZE, SLOT_SIZE,
};
use super::saved::Saved;
use crate::files::Output;
use crate::formats::Options;
use crate::scene::{Bounds, Content, Placed, Scene};
use crate::{Error, Result, Warnings};
use groups::Groups;
use palette::Palette;

/// A model shorter than this has under 1,024 steps of fixed point along its longest side.
const SMALLEST_FINE_MODEL: f32 = 1.0 / 128.0;

struct Builder {
    base: u32,
    points: Vec<u8>,
    primitives: Vec<u8>,
    palette: Palette,
    losses: Losses,
}

/// What all the points and primitives of one node have in common.
#[derive(Clone, Copy)]
struct Owner {
    group: u16,
    is_hidden: bool,
}

#[derive(Default)]
struct Losses {
    copied_points: usize,
    creased_points: usize,
    clamped_uvs: usize,
    stretched_spheres: usize,
}

pub(super) fn write(
    scene: &Scene,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let (base, placed) = (options.base.unwrap_or(DEFAULT_BASE), scene.placed());
    let palette = Palette::of(scene, warnings);
    let points = vec![RESERVED_FILL; RESERVED_SIZE];
    let mut builder =
        Builder { base, points, primitives: Vec::new(), palette, losses: Losses::default() };
    let (mut groups, mut whole) = (Groups::default(), None);
    let has_geometry = |placed: &&Placed<'_>| {
        !matches!(placed.node.content, Content::Empty | Content::Light(_) | Content::Camera(_))
    };
    for placed in placed.iter().filter(has_geometry) {
        let owner = Owner { group: groups.join(scene, placed.node), is_hidden: placed.hidden };
        let bounds = builder.node(scene, placed, owner).map_err(|error| about(error, placed))?;
        groups.grow(owner.group, bounds);
        whole = bounds.into_iter().chain(whole).reduce(Bounds::union);
    }
    builder.lights(&placed, warnings)?;
    groups.write(&mut builder.points, warnings)?;
    builder.losses.report(whole, warnings);

    let Builder { mut points, mut primitives, palette, .. } = builder;
    PointsEnd::default().write(&mut points);
    write_terminator(&[], &mut primitives);
    let mut saved = Saved { colours: Some(palette.into_list()), ..Saved::new(base) };
    saved.move_to(base, points.len(), primitives.len())?;
    saved.write((points, primitives), output)
}

fn about(error: Error, placed: &Placed<'_>) -> Error {
    match &*placed.node.name {
        "" => error,
        name => error.field(format_args!("'{name}'")),
    }
}

#[inline]
fn position(place: Vec3) -> Result<Position> {
    Position::new(to_guest(place).as_dvec3().into()).ok_or_else(|| out_of_range(place))
}

#[cold]
fn out_of_range(place: Vec3) -> Error {
    Error::unsupported(format!(
        "a point is at {place}, but TopModel's coordinates end at 16384 either way"
    ))
    .hint("shrink the scene with --fit 1000, or with --scale")
}

impl Builder {
    /// Adds a node's geometry, and gives the box round its points.
    fn node(&mut self, scene: &Scene, placed: &Placed<'_>, owner: Owner) -> Result<Option<Bounds>> {
        match &placed.node.content {
            Content::Patch(patch) => return self.patch(patch, placed.world, owner),
            Content::Curve(curve) => return self.curve(curve, placed.world, owner),
            Content::Sphere(sphere) => match curved::uniform_scale(placed.world) {
                Some(scale) => return self.sphere(sphere, placed.world, scale, owner),
                None => self.losses.stretched_spheres += 1,
            },
            _ => {}
        }
        let Some(mesh) = scene.world_mesh(placed) else { return Ok(None) };
        self.mesh(&mesh.with_sides_at_most(4), owner)?;
        Ok(Bounds::of(mesh.positions.iter().copied()))
    }

    /// The address of the point that will be `index` after the next one written. An area that
    /// wraps round the end of memory is refused once its size is known.
    #[inline]
    fn pointer(&self, index: u32) -> Pointer {
        let offset = (self.points.len() as u32).wrapping_add(index.wrapping_mul(SLOT_SIZE as u32));
        self.base.wrapping_add(offset).into()
    }

    #[inline]
    fn header(
        &self,
        kind: PrimitiveKind,
        sides: u8,
        material: Option<usize>,
        owner: Owner,
    ) -> Header {
        let mut control = PrimitiveControl::new(kind, sides);
        control.set(PrimitiveControl::HIDDEN, owner.is_hidden);
        Header::new(control, Finish::new(self.palette.of_material(material), 0))
    }
}

impl Owner {
    /// A group's points are edited through the group.
    #[inline]
    fn control(self, kind: PointKind, uses: u32) -> PointControl {
        let mut control = PointControl::new(kind, self.group).with_uses(uses);
        control.set(PointControl::EDITABLE, self.group == 0);
        control
    }
}

impl Losses {
    fn report(&self, bounds: Option<Bounds>, warnings: &mut Warnings) {
        warnings.tally(
            self.copied_points,
            "point",
            "added as copies, since a use count stops at 1023",
        );
        warnings.tally(
            self.creased_points,
            "point",
            "smoothed over a crease, since a point has one normal",
        );
        warnings.tally(
            self.clamped_uvs,
            "face",
            "the texture repeats too often for TopModel, so UVs are cut short",
        );
        warnings.tally(self.stretched_spheres, "stretched sphere", "tessellated");
        let size = bounds.map_or(0.0, |bounds| bounds.size().max_element());
        if size > 0.0 && size < SMALLEST_FINE_MODEL {
            warnings.push(format!(
                "the model is only {size} long, and TopModel rounds to steps of 1/131072; try --fit 100"
            ));
        }
    }
}
