//! The surface of a blob: where the fields of its spheres add up to the threshold.
//!
//! Spheres that touch are sampled together on a grid, and the surface is found as a *surface
//! net*: a point in each cell that it crosses, and a quad round each edge that it crosses. Each
//! quad then goes to the sphere that is strongest there, so objects keep their names and colours.

use std::collections::BTreeMap;

use glam::{UVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::formats::eb_model::assumptions::{BLOB_RADIUS, blob_field, blob_reach, mirror_matrix};
use crate::formats::eb_model::csg::Slot;
use crate::formats::eb_model::layout::Object;
use crate::limits::{self, Limit};
use crate::scene::{Bounds, Mat4, Mesh, Vec3};

/// Times that a sphere's field is worked out, or that two spheres are compared, in one file.
const BLOB_SAMPLES: Limit = Limit::new(100_000_000, "samples of blobs");
/// Cells across the smallest sphere of a cluster.
const CELLS_PER_SPHERE: f32 = 24.0;
/// Cells along the longest side of a cluster. This wins where the two disagree.
const MOST_CELLS: f32 = 64.0;

/// What one sphere of a blob shows, in its object's own space.
pub(super) enum Piece {
    Nothing,
    /// It touches no other, and has this radius.
    Sphere(f32),
    Mesh(Box<Mesh>),
}

impl Piece {
    pub(super) fn alone(object: &Object) -> Self {
        match blob_reach(object.blob.threshold.get(), object.blob.strength.get()) {
            Some(radius) => Self::Sphere(radius),
            None => Self::Nothing,
        }
    }
}

/// The work that the blobs of one file have taken so far.
#[derive(Default)]
pub(super) struct Blobs {
    samples: usize,
    faces: usize,
}

/// A sphere of a blob, on the scene's axes.
#[derive(Clone, Copy)]
struct Component<'a> {
    slot: Slot<'a>,
    to_own_space: Mat4,
    /// The box outside which it has no field.
    bounds: Bounds,
}

impl<'a> Component<'a> {
    /// A flat one has no field anywhere.
    fn new(slot: Slot<'a>) -> Option<Self> {
        let placement = mirror_matrix(slot.object.placement().matrix());
        let to_own_space = placement.try_inverse().filter(Mat4::is_finite)?;
        let reach = [0, 1, 2].map(|axis| placement.row(axis).truncate().length() * BLOB_RADIUS);
        let (centre, reach) = (placement.w_axis.truncate(), Vec3::from(reach));
        let bounds = Bounds { min: centre - reach, max: centre + reach };
        if bounds.size().is_finite() { Some(Self { slot, to_own_space, bounds }) } else { None }
    }

    fn field(&self, point: Vec3) -> f32 {
        blob_field(self.slot.object.blob.strength.get(), self.to_own_space.transform_point3(point))
    }

    fn may_touch(&self, other: &Self) -> bool {
        self.bounds.min.cmplt(other.bounds.max).all()
            && other.bounds.min.cmplt(self.bounds.max).all()
    }
}

impl Blobs {
    /// What each of `spheres` shows, by slot. Those that share a threshold make one blob.
    /// One that touches no other is not listed: see [`Piece::alone`].
    pub(super) fn pieces(&mut self, spheres: &[Slot<'_>]) -> Result<FxHashMap<usize, Piece>> {
        let mut blobs: BTreeMap<u32, Vec<Component<'_>>> = BTreeMap::new();
        for component in spheres.iter().copied().filter_map(Component::new) {
            let threshold = component.slot.object.blob.threshold.get();
            blobs.entry(threshold.to_bits()).or_default().push(component);
        }
        let mut pieces = FxHashMap::default();
        for (threshold, mut components) in blobs {
            while let Some(first) = components.pop() {
                let cluster = self.take_cluster(first, &mut components)?;
                if cluster.len() > 1 {
                    let surface = self.surface(&cluster, f32::from_bits(threshold))?;
                    share_out(&surface, &cluster, &mut pieces);
                }
            }
        }
        Ok(pieces)
    }

    fn spend(&mut self, samples: usize) -> Result<()> {
        self.samples = self.samples.saturating_add(samples);
        BLOB_SAMPLES.check(self.samples)
    }

    /// `first`, with those of `others` that touch it, those that touch them, and so on.
    fn take_cluster<'a>(
        &mut self,
        first: Component<'a>,
        others: &mut Vec<Component<'a>>,
    ) -> Result<Vec<Component<'a>>> {
        let mut cluster = vec![first];
        let mut next = 0;
        while let Some(&member) = cluster.get(next) {
            self.spend(others.len())?;
            cluster.extend(others.extract_if(.., |other| member.may_touch(other)));
            next += 1;
        }
        Ok(cluster)
    }

    fn surface(&mut self, cluster: &[Component<'_>], threshold: f32) -> Result<Mesh> {
        let mut grid = Grid::around(cluster, -threshold);
        // Searching a cell for the surface takes about as long as four samples.
        self.spend(4 * grid.values.len())?;
        for component in cluster {
            let low = grid.corner_below(component.bounds.min);
            let high = grid.corner_below(component.bounds.max) + 1;
            self.spend((high - low).element_product() as usize)?;
            for corner in corners_between(low, high) {
                let index = grid.index(corner);
                grid.values[index] += component.field(grid.place(corner.as_vec3()));
            }
        }
        let mut surface = grid.surface_net();
        self.faces += surface.faces().len();
        limits::GENERATED_FACES.check(self.faces)?;
        // That is what `share_out` will take.
        self.spend(surface.faces().len() * cluster.len())?;
        surface.compute_normals(std::f32::consts::PI);
        Ok(surface)
    }
}

/// Gives each face of `surface` to the sphere whose field is strongest there.
fn share_out(surface: &Mesh, cluster: &[Component<'_>], pieces: &mut FxHashMap<usize, Piece>) {
    let mut shares = vec![Vec::new(); cluster.len()];
    for (number, face) in surface.faces().enumerate() {
        let corners = face.points.iter().map(|&point| surface.positions[point as usize]);
        let middle = corners.sum::<Vec3>() / 4.0;
        let (mut owner, mut strongest) = (0, f32::NEG_INFINITY);
        for (index, component) in cluster.iter().enumerate() {
            let field = component.field(middle);
            if field > strongest {
                (owner, strongest) = (index, field);
            }
        }
        shares[owner].push(number);
    }
    let mut splitter = surface.splitter();
    for (component, faces) in cluster.iter().zip(shares) {
        // A sphere that a CSG lists twice gets its share once.
        let piece = pieces.entry(component.slot.index).or_insert(Piece::Nothing);
        if let Some(mut mesh) = splitter.split(&faces, usize::MAX, usize::MAX).pop() {
            mesh.transform(component.to_own_space);
            *piece = Piece::Mesh(Box::new(mesh));
        }
    }
}

/// The field less the threshold, at the corners of cubic cells. Above zero is inside.
struct Grid {
    origin: Vec3,
    cell: f32,
    /// Corners along each axis.
    size: UVec3,
    values: Vec<f32>,
}

impl Grid {
    /// A grid with room to spare round `cluster`, so that its surface is closed.
    fn around(cluster: &[Component<'_>], value: f32) -> Self {
        let mut bounds = cluster[0].bounds;
        let mut smallest = f32::INFINITY;
        for component in cluster {
            bounds = bounds.union(component.bounds);
            smallest = smallest.min(component.bounds.size().min_element());
        }
        let cell = (smallest / CELLS_PER_SPHERE).max(bounds.size().max_element() / MOST_CELLS);
        // One more corner than cells, one for rounding down, and a rim on each side.
        let size = (bounds.size() / cell).min(Vec3::splat(MOST_CELLS)).as_uvec3() + 4;
        let values = vec![value; size.element_product() as usize];
        Self { origin: bounds.min - cell, cell, size, values }
    }

    fn index(&self, corner: UVec3) -> usize {
        (corner.x + self.size.x * (corner.y + self.size.y * corner.z)) as usize
    }

    fn place(&self, cells: Vec3) -> Vec3 {
        self.origin + cells * self.cell
    }

    /// It is never on the rim of the grid, which stays outside the surface.
    fn corner_below(&self, point: Vec3) -> UVec3 {
        ((point - self.origin) / self.cell).as_uvec3().clamp(UVec3::ONE, self.size - 2)
    }

    fn surface_net(&self) -> Mesh {
        let mut mesh = Mesh::default();
        // For each cell, by its lowest corner, the number of its point.
        let mut points = vec![0; self.values.len()];
        for corner in corners_between(UVec3::ZERO, self.size - 1) {
            if let Some(point) = self.point_in(corner) {
                points[self.index(corner)] = mesh.positions.len() as u32;
                mesh.positions.push(self.place(corner.as_vec3() + point));
            }
        }
        for corner in corners_between(UVec3::ZERO, self.size - 1) {
            for along in UVec3::AXES {
                let is_inside = self.values[self.index(corner)] > 0.0;
                if is_inside == (self.values[self.index(corner + along)] > 0.0) {
                    continue;
                }
                // The four cells round the edge, counter-clockwise as seen from its far end.
                let (u, v) = (along.zxy(), along.yzx());
                let cells = [corner - u - v, corner - v, corner, corner - u];
                let mut quad = cells.map(|cell| points[self.index(cell)]);
                if !is_inside {
                    quad.reverse();
                }
                mesh.push_face(quad, None);
            }
        }
        mesh
    }

    /// The mean of the places where the surface crosses the cell's edges, if it does.
    fn point_in(&self, cell: UVec3) -> Option<Vec3> {
        let (mut sum, mut crossings) = (Vec3::ZERO, 0.0);
        for along in UVec3::AXES {
            let (u, v) = (along.zxy(), along.yzx());
            for start in [UVec3::ZERO, u, v, u + v] {
                let from = self.values[self.index(cell + start)];
                let to = self.values[self.index(cell + start + along)];
                if (from > 0.0) != (to > 0.0) {
                    sum += start.as_vec3() + along.as_vec3() * (from / (from - to));
                    crossings += 1.0;
                }
            }
        }
        if crossings > 0.0 { Some(sum / crossings) } else { None }
    }
}

/// From `low` up to `high`, which is left out on each axis.
fn corners_between(low: UVec3, high: UVec3) -> impl Iterator<Item = UVec3> {
    let size = high - low;
    let corner = move |n| UVec3::new(n % size.x, n / size.x % size.y, n / (size.x * size.y));
    (0..size.element_product()).map(move |n| low + corner(n))
}
