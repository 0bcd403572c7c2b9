//! Points joined by runs of indexes: face sets, line sets and point sets as they are stored, and
//! grids and extrusions once they have been written out in that form.

use std::borrow::Cow;

use glam::{Vec2, Vec3};

use super::appearance::Look;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::shapes::{Projection, smooth};
use crate::formats::vrml::v97::node::{Node, Notes};
use crate::formats::vrml::v97::schema::Kind;
use crate::scene::{Attribute, Bounds, Mesh};
use crate::{Error, Result, WarningKind};

/// The index of a corner that has no value.
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct FaceSet<'a> {
    pub(super) points: Cow<'a, [[f32; 3]]>,
    /// Indexes into `points`, with -1 after each face or line.
    pub(super) runs: Cow<'a, [i32]>,
    pub(super) uvs: Cow<'a, [[f32; 2]]>,
    /// Laid out as `runs` is. If it is empty, `runs` serves.
    pub(super) uv_runs: Cow<'a, [i32]>,
}

/// One use of a point by a face.
#[derive(Clone, Copy)]
struct Corner {
    /// Its place in the runs.
    slot: u32,
    /// The number of its run.
    run: u32,
}

/// How a list of colours, normals or texture coordinates is shared out.
struct Binding<'a> {
    is_per_vertex: bool,
    indexes: &'a [i32],
}

impl<'a> FaceSet<'a> {
    /// That of an `IndexedFaceSet`, `IndexedLineSet` or `PointSet`.
    pub(super) fn stored(node: &'a Node) -> Self {
        let points = node.inner_list("coord", "point");
        let runs = if node.kind == Kind::PointSet {
            Cow::Owned((0..points.len() as i32).collect())
        } else {
            Cow::Borrowed(node.integers("coordIndex"))
        };
        Self {
            points: points.into(),
            runs,
            uvs: node.inner_list("texCoord", "point").into(),
            uv_runs: node.integers("texCoordIndex").into(),
        }
    }

    /// The mesh, with the colours, normals and flags of `node`.
    pub(super) fn mesh(&self, node: &Node, look: Look, notes: &mut Notes) -> Result<Mesh> {
        // Points that a script is to fill in are no fault.
        if self.points.is_empty() {
            return Ok(Mesh::default());
        }
        self.check_runs()?;
        let (corners, sides) = self.faces(node, notes);
        let mut points: Vec<u32> =
            corners.iter().map(|corner| self.runs[corner.slot as usize] as u32).collect();
        let mut mesh = Mesh::new("", take_used(&self.points, &mut points, Vec3::from));
        let mut rest = &points[..];
        for &count in &sides {
            let (face, after) = rest.split_at(count as usize);
            mesh.push_face(face.iter().copied(), look.material);
            rest = after;
        }

        let mut binder = Binder { corners: &corners, runs: &self.runs, unmatched: 0 };
        let binding = |flag, indexes| Binding {
            is_per_vertex: node.is_on(flag),
            indexes: node.integers(indexes),
        };
        if look.shows_colours {
            let opaque = |colour| Vec3::from(colour).clamp(Vec3::ZERO, Vec3::ONE).extend(1.0);
            let binding = binding("colorPerVertex", "colorIndex");
            mesh.colours = binder.bind(node.inner_list("color", "color"), &binding, opaque);
        }
        if !matches!(node.kind, Kind::IndexedLineSet | Kind::PointSet) {
            let unit = |normal| Vec3::from(normal).normalize_or_zero();
            let binding = binding("normalPerVertex", "normalIndex");
            mesh.normals = binder.bind(node.inner_list("normal", "vector"), &binding, unit);
            smooth(&mut mesh, node.number("creaseAngle").unwrap_or(0.0));
            // Coordinates that the file gives are kept even where it gives no picture.
            if look.has_picture || node.node("texCoord").is_some() {
                mesh.uvs = self.uvs(&mesh, look, &mut binder);
            }
        }
        let fate = "left out, since the index is missing or past the end of the list";
        notes.tally.add(
            WarningKind::Blemish,
            binder.unmatched,
            "colour, normal or texture coordinate",
            fate,
        );
        Ok(mesh)
    }

    fn check_runs(&self) -> Result<()> {
        let count = self.points.len();
        let highest = self.runs.iter().copied().max().unwrap_or(-1);
        if usize::try_from(highest).is_ok_and(|index| index >= count) {
            let message = format!("it uses point {highest}, but its Coordinate has {count} points");
            return Err(Error::invalid(message).field("coordIndex"));
        }
        Ok(())
    }

    /// The corners of all polygons, segments or dots, and how many each has. Polygons are turned
    /// counter-clockwise.
    fn faces(&self, node: &Node, notes: &mut Notes) -> (Vec<Corner>, Vec<u32>) {
        let (mut corners, mut sides) = (Vec::with_capacity(self.runs.len()), Vec::new());
        let is_clockwise = !node.is_on("ccw");
        let (mut slot, mut run, mut too_short) = (0, 0, 0);
        for points in self.runs.split(|&index| index < 0) {
            let mut add_face = |first: u32, count: u32| {
                let start = corners.len();
                corners.extend((first..first + count).map(|slot| Corner { slot, run }));
                if is_clockwise {
                    corners[start..].reverse();
                }
                sides.push(count);
            };
            let count = points.len() as u32;
            match node.kind {
                Kind::PointSet => {
                    for dot in 0..count {
                        add_face(slot + dot, 1);
                    }
                }
                Kind::IndexedLineSet => {
                    for segment in 0..count.saturating_sub(1) {
                        add_face(slot + segment, 2);
                    }
                }
                _ if count == 0 => {}
                _ if count < 3 => too_short += 1,
                // Some exporters close each polygon with its first point again.
                _ if count > 3 && points.first() == points.last() => add_face(slot, count - 1),
                _ => add_face(slot, count),
            }
            slot += count + 1;
            if count > 0 {
                run += 1;
            }
        }
        let fate = "left out, since it has fewer than 3 points";
        notes.tally.add(WarningKind::Blemish, too_short, "face", fate);
        (corners, sides)
    }

    fn uvs(&self, mesh: &Mesh, look: Look, binder: &mut Binder<'_>) -> Attribute<Vec2> {
        let placed = |uv: Vec2| look.uv_transform.transform_point2(uv);
        if !self.uvs.is_empty() {
            let binding = Binding { is_per_vertex: true, indexes: &self.uv_runs };
            return binder.bind(&self.uvs, &binding, |uv| placed(uv.into()));
        }
        match Bounds::of(mesh.positions.iter().copied()) {
            Some(bounds) if look.has_picture => {
                let projection = Projection::onto(bounds);
                let uvs = mesh.positions.iter().map(|&point| placed(projection.uv(point)));
                Attribute::PerPoint(uvs.collect())
            }
            _ => Attribute::Absent,
        }
    }
}

/// Gives the corners of one mesh their values.
struct Binder<'a> {
    corners: &'a [Corner],
    runs: &'a [i32],
    /// Corners that got none.
    unmatched: usize,
}

impl Binder<'_> {
    fn bind<S: Copy, T>(
        &mut self,
        stored: &[S],
        binding: &Binding<'_>,
        convert: impl Fn(S) -> T,
    ) -> Attribute<T> {
        if stored.is_empty() {
            return Attribute::Absent;
        }
        let mut indexes = Vec::with_capacity(self.corners.len());
        for &Corner { slot, run } in self.corners {
            let chosen = match binding.indexes {
                // Without indexes of its own, the list is in the order of the points or the faces.
                [] | [-1] if binding.is_per_vertex => Some(self.runs[slot as usize]),
                [] | [-1] => Some(run as i32),
                indexes if binding.is_per_vertex => indexes.get(slot as usize).copied(),
                indexes => indexes.get(run as usize).copied(),
            };
            match chosen {
                Some(index @ 0..) if (index as usize) < stored.len() => indexes.push(index as u32),
                _ => {
                    indexes.push(NONE);
                    self.unmatched += 1;
                }
            }
        }
        let values = take_used(stored, &mut indexes, convert);
        if values.is_empty() { Attribute::Absent } else { Attribute::PerCorner { values, indexes } }
    }
}

/// The values that `indexes` use, in their order, with `indexes` changed to match.
///
/// Thousands of shapes may draw on one long list, so the work must not grow with its length.
fn take_used<S: Copy, T>(stored: &[S], indexes: &mut [u32], convert: impl Fn(S) -> T) -> Vec<T> {
    if stored.len() <= indexes.len() {
        let mut is_used = vec![false; stored.len()];
        for &index in indexes.iter().filter(|&&index| index != NONE) {
            is_used[index as usize] = true;
        }
        if !is_used.contains(&false) {
            return stored.iter().map(|&value| convert(value)).collect();
        }
    }
    let mut used: Vec<u32> = indexes.iter().copied().filter(|&index| index != NONE).collect();
    used.sort_unstable();
    used.dedup();
    for index in indexes {
        if let Ok(place) = used.binary_search(index) {
            *index = place as u32;
        }
    }
    used.into_iter().map(|index| convert(stored[index as usize])).collect()
}

/// The quads of an `ElevationGrid`, which face up.
pub(super) fn elevation_grid(node: &Node) -> Result<FaceSet<'_>> {
    let dimension = |field| usize::try_from(node.integer(field).unwrap_or(0)).unwrap_or(0);
    let (columns, rows) = (dimension("xDimension"), dimension("zDimension"));
    let heights = node.numbers("height");
    if columns < 2 || rows < 2 || heights.is_empty() {
        return Ok(FaceSet::default());
    }
    if columns.saturating_mul(rows) > heights.len() {
        let message = format!("expected {columns} x {rows} numbers, found {}", heights.len());
        return Err(Error::invalid(message).field("height"));
    }
    let spacing = |field| node.number(field).unwrap_or(1.0);
    let (x_step, z_step) = (spacing("xSpacing"), spacing("zSpacing"));
    let (mut points, mut runs, mut uvs) = (Vec::new(), Vec::new(), Vec::new());
    for row in 0..rows {
        for column in 0..columns {
            let here = row * columns + column;
            let (x, z) = (column as f32, row as f32);
            points.push([x * x_step, heights[here], z * z_step]);
            uvs.push([x / (columns - 1) as f32, z / (rows - 1) as f32]);
            if row + 1 < rows && column + 1 < columns {
                let quad = [here, here + columns, here + columns + 1, here + 1];
                runs.extend(quad.map(|point| point as i32));
                runs.push(-1);
            }
        }
    }
    let given = node.inner_list("texCoord", "point");
    let uvs = if given.is_empty() { uvs.into() } else { given.into() };
    Ok(FaceSet { points: points.into(), runs: runs.into(), uvs, ..FaceSet::default() })
}
