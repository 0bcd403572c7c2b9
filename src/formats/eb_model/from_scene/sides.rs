//! Marks on the sides of triangles that cannot be seen from outside the model.
//!
//! They halve the work of the Atari's viewer, which is too slow to find them itself unless a
//! surface is closed. The model is drawn from all round with a depth buffer, and a side that never
//! comes out on top is hidden. The mark goes in the triangle's unused fourth slot. A comment holds a
//! checksum of the geometry, by which the viewer ignores the marks once the scene has been edited.

use std::f32::consts::PI;

use zerocopy::IntoBytes;

use crate::Result;
use crate::formats::eb_model::layout::{Object, ObjectFlags};
use crate::formats::eb_model::{Document, EboDocument, EboView};
use crate::scene::{Mat4, Vec2, Vec3};

/// The bits of a mark that hold for the usual views, which look down, but not steeply. Those for all
/// views are the next two. Many models are open underneath, and some on top.
const BACK_HIDDEN: i16 = 1;
const FRONT_HIDDEN: i16 = 2;
/// The sine of the steepest usual view, of 47 degrees.
const STEEPEST: f32 = 0.73;
const LAST_COMMENT: usize = 4;

/// The model is looked at from both ends of each axis. Neighbours are about 13 degrees apart.
const AXES: usize = 128;
/// Samples across the sphere round the model.
const GRID: usize = 128;
/// Depths closer than this, in samples, are alike.
const TOUCHING: f32 = 0.02;
/// A side that has covered fewer samples may have been missed by chance.
const FEWEST_TRIES: u32 = 64;
/// Fewer samples than this, from all directions together, come through cracks that no one would notice.
const MOST_GLIMPSES: u32 = 12;
/// Past these, marking would take long. The area is in samples.
const MOST_FACES: usize = 10_000;
const MOST_AREA: f32 = (50 * GRID * GRID) as f32;

/// A triangle where an object puts it.
struct Triangle {
    corners: [Vec3; 3],
    /// Its face's index among those of all records. Instances share it.
    face: usize,
}

/// How many samples a face has covered, and in how many each side was seen.
#[derive(Clone, Copy, Default)]
struct Tally {
    tried: u32,
    /// The back, then the front.
    usual: [u32; 2],
    unusual: [u32; 2],
}

impl Tally {
    fn seen_from(&mut self, direction: Vec3) -> &mut [u32; 2] {
        let is_usual = (0.0..=STEEPEST).contains(&direction.y);
        if is_usual { &mut self.usual } else { &mut self.unusual }
    }

    fn mark(self) -> i16 {
        let mut mark = 0;
        let glimpses = MOST_GLIMPSES.min(2 * self.tried / FEWEST_TRIES);
        for (side, bit) in [BACK_HIDDEN, FRONT_HIDDEN].into_iter().enumerate() {
            if self.tried >= FEWEST_TRIES && self.usual[side] < glimpses {
                mark |= if self.unusual[side] < glimpses { bit | bit << 2 } else { bit };
            }
        }
        mark
    }
}

/// Marks the triangles in `ebo`, and says so in the header of `ebs`.
pub(super) fn mark(ebs: &mut Document, ebo: &mut Vec<u8>) -> Result<()> {
    let view = EboView::parse(ebo)?;
    let face_count = view.records().map(|record| record.faces.len()).sum();
    if face_count > MOST_FACES {
        return Ok(());
    }
    let mut document = EboDocument::new(view, &ebs.objects);
    let Some(triangles) = triangles_on_grid(&ebs.objects, &document) else { return Ok(()) };
    let mut tallies = vec![Tally::default(); face_count];
    for axis in axes() {
        look_along(axis, &triangles, &mut tallies);
    }

    let mut tallies = tallies.into_iter();
    for record in &mut document.records {
        for (face, tally) in record.faces.iter_mut().zip(&mut tallies) {
            // Even an unused slot is kept a valid index, in case EB_MODEL looks at it.
            let is_index = |mark: &i16| (*mark as usize) < record.points.len();
            let marks = [0b1111, 0b0111, 0b0011, 0b0001].map(|bits| tally.mark() & bits);
            if face.last_corner == 2 {
                face.points[3] = marks.into_iter().find(is_index).unwrap_or(0).into();
            }
        }
    }
    *ebo = document.to_bytes()?;
    let comment = format!("Sides marked {:08X}", checksum(&ebs.objects, ebo));
    ebs.header.texts[LAST_COMMENT] = comment.into_bytes();
    Ok(())
}

/// The visible triangles about the origin, measured in samples, unless they are too much work.
fn triangles_on_grid(objects: &[Object], ebo: &EboDocument) -> Option<Vec<Triangle>> {
    let mut triangles = Vec::new();
    for object in objects.iter().filter(|object| object.is(ObjectFlags::VISIBLE)) {
        let (earlier, rest) = ebo.records.split_at_checked(object.record()?)?;
        let record = rest.first()?;
        let first_face = earlier.iter().map(|record| record.faces.len()).sum();
        let matrix = object.placement().matrix();
        for (face, stored) in (first_face..).zip(&record.faces) {
            let indexes = stored.corners()?;
            let corner =
                |n: usize| matrix.transform_point3(record.points[indexes[n].get() as usize].get());
            for last in 2..indexes.len() {
                triangles.push(Triangle { corners: [0, last - 1, last].map(corner), face });
            }
        }
        if triangles.len() > MOST_FACES {
            return None;
        }
    }

    let corners = || triangles.iter().flat_map(|triangle| triangle.corners);
    let centre = corners().reduce(Vec3::min)?.midpoint(corners().reduce(Vec3::max)?);
    let radius = corners().map(|corner| corner.distance(centre)).fold(0.0, f32::max);
    let scale = (GRID / 2 - 1) as f32 / radius;
    let mut area = 0.0;
    for triangle in &mut triangles {
        triangle.corners = triangle.corners.map(|corner| (corner - centre) * scale);
        let [a, b, c] = triangle.corners;
        area += (b - a).cross(c - a).length() / 2.0;
    }
    if scale.is_normal() && area <= MOST_AREA { Some(triangles) } else { None }
}

/// The model's own axes, along which its holes tend to run, then a spiral over the upper half of a sphere.
fn axes() -> impl Iterator<Item = Vec3> {
    let golden_angle = PI * (3.0 - 5_f32.sqrt());
    let spiral = (0..AXES).map(move |n| {
        let height = (n as f32 + 0.5) / AXES as f32;
        let round = Vec2::from_angle(n as f32 * golden_angle) * (1.0 - height * height).sqrt();
        Vec3::new(round.x, height, round.y)
    });
    Vec3::AXES.into_iter().chain(spiral)
}

/// Adds what is seen from both ends of `axis` to the `tallies`.
fn look_along(axis: Vec3, triangles: &[Triangle], tallies: &mut [Tally]) {
    let (across, _) = axis.any_orthonormal_pair();
    let to_grid = Mat4::from_cols(
        across.extend(0.0),
        axis.cross(across).extend(0.0),
        axis.extend(0.0),
        Mat4::IDENTITY.w_axis,
    )
    .transpose();
    let mut runs = Vec::new();
    for triangle in triangles {
        add_runs(
            triangle.corners.map(|corner| to_grid.transform_vector3(corner)),
            triangle.face,
            &mut runs,
        );
    }

    let mut highest = vec![f32::NEG_INFINITY; GRID * GRID];
    let mut lowest = vec![f32::INFINITY; GRID * GRID];
    for run in &runs {
        let mut height = run.height;
        for sample in run.start..run.end {
            highest[sample] = highest[sample].max(height);
            lowest[sample] = lowest[sample].min(height);
            height += run.slope;
        }
    }
    for run in &runs {
        let (mut on_top, mut underneath) = (0, 0);
        let mut height = run.height;
        for sample in run.start..run.end {
            on_top += u32::from(height >= highest[sample] - TOUCHING);
            underneath += u32::from(height <= lowest[sample] + TOUCHING);
            height += run.slope;
        }
        let tally = &mut tallies[run.face];
        tally.tried += (run.end - run.start) as u32;
        tally.seen_from(axis)[usize::from(run.faces_up)] += on_top;
        tally.seen_from(-axis)[usize::from(!run.faces_up)] += underneath;
    }
}

/// The samples of one row that a triangle covers.
struct Run {
    start: usize,
    end: usize,
    /// Along the axis, at the first sample.
    height: f32,
    slope: f32,
    faces_up: bool,
    face: usize,
}

fn add_runs(mut corners: [Vec3; 3], face: usize, runs: &mut Vec<Run>) {
    /// No sample is level with the model's middle, where edges often are.
    const ORIGIN: Vec3 = Vec3::new(GRID as f32 / 2.0 - 0.37, GRID as f32 / 2.0 - 0.41, 0.0);
    corners = corners.map(|corner| corner + ORIGIN);
    let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    if normal.z.abs() < 1e-6 {
        return;
    }
    let faces_up = normal.z > 0.0;
    // Each face is moved a little to its front. So at the outline of a solid, and where two lie
    // back to back, the front wins.
    let lift = if faces_up { TOUCHING } else { -TOUCHING };
    let (slope, rise) = (-normal.x / normal.z, -normal.y / normal.z);
    corners.sort_by(|a, b| a.y.total_cmp(&b.y));
    let [top, middle, bottom] = corners;
    for row in top.y.ceil() as usize..bottom.y.ceil() as usize {
        let y = row as f32;
        let crossing = |a: Vec3, b: Vec3| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
        let long = crossing(top, bottom);
        let short = if y < middle.y { crossing(top, middle) } else { crossing(middle, bottom) };
        let (first, end) = (long.min(short).ceil(), long.max(short).ceil());
        if first < end {
            let height = top.z + slope * (first - top.x) + rise * (y - top.y) + lift;
            let (start, end) = (row * GRID + first as usize, row * GRID + end as usize);
            runs.push(Run { start, end, height, slope, faces_up, face });
        }
    }
}

/// Fletcher's sums over all that says where faces are, which a 68000 adds up quickly.
fn checksum(objects: &[Object], ebo: &[u8]) -> u32 {
    let mut parts = Vec::new();
    for object in objects {
        parts.push(&object.as_bytes()[..std::mem::offset_of!(Object, colour)]);
        parts.push(object.flags.as_bytes());
    }
    parts.push(ebo);
    let (mut bytes, mut sums) = (0_u16, 0_u16);
    for &byte in parts.into_iter().flatten() {
        bytes = bytes.wrapping_add(byte.into());
        sums = sums.wrapping_add(bytes);
    }
    u32::from(sums) << 16 | u32::from(bytes)
}
