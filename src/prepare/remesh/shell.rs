//! One closed skin round all that is seen, for a model of many parts.
//!
//! Merging edges never joins two parts, and pays for the faces that they hide in each other. So this
//! carves a block of cells as Kutulakos and Seitz do, taking away each cell that some photo looks
//! through. The faces of what is left are then smoothed, and laid onto the original.

use glam::{IVec3, Vec3, Vec4};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::nearest::Nearest;
use super::photos::Photo;
use super::surface::Surface;
use crate::scene::Bounds;

/// A point keeps this share of its distance from the original, so that a sheet's two sides stay apart.
const CLEARANCE: f32 = 0.1;

struct Block {
    /// The outer corner of the first cell.
    corner: Vec3,
    cell: f32,
    size: IVec3,
    is_solid: Vec<bool>,
}

/// The shell of `surface`, which `photos` show and which lies within `bounds`.
pub(super) fn shell(surface: &Surface, bounds: Bounds, photos: &[Photo]) -> Surface {
    let (mut points, triangles) = Block::carved(bounds, photos).faces();
    smooth(&mut points, &triangles);
    smooth(&mut points, &triangles);
    let mut seen = surface.clone();
    seen.retain(|number| surface.tags[number].seen > 0.0);
    let matches = Nearest::new(&seen).match_all(&points);
    if matches.is_empty() {
        return Surface::default();
    }
    for (point, found) in points.iter_mut().zip(&matches) {
        *point = found.position.lerp(*point, CLEARANCE);
    }
    let mut tags = Vec::with_capacity(triangles.len());
    for triangle in &triangles {
        let mut tag = seen.tags[matches[triangle[0] as usize].triangle as usize];
        // Each side of a sheet now has triangles of its own.
        tag.seen = tag.seen.min(1.0);
        tags.push(tag);
    }
    Surface { points, triangles, tags }
}

impl Block {
    fn carved(bounds: Bounds, photos: &[Photo]) -> Self {
        // Cells are so large that a box round the model has about the same number on it, whatever its shape.
        let Vec3 { x, y, z } = bounds.size();
        let cell = ((x * y + y * z + z * x).sqrt() / 90.0)
            .max(bounds.size().max_element() / 128.0)
            .max(1e-6);
        let size = (bounds.size() / cell).as_ivec3() + 5;
        let corner = bounds.centre() - size.as_vec3() * cell / 2.0;
        let nearest: Vec<Vec<f32>> = photos.par_iter().map(nearest_around_each_pixel).collect();
        let is_looked_through = |place: Vec3, number: usize| {
            let view = &photos[number].view;
            let Some(on_screen) = view.project(place) else { return false };
            let Some(pixel) = view.pixel_at(on_screen) else { return false };
            view.nearness(on_screen.z) > nearest[number][pixel] + cell / 2.0
        };
        let layer = |z: i32| {
            let mut is_solid = Vec::with_capacity((size.x * size.y) as usize);
            // The photo that saw through one cell is likely to see through the next.
            let mut last = 0;
            for at in (0..size.x * size.y).map(|n| IVec3::new(n % size.x, n / size.x, z)) {
                if at.min_element() == 0 || (size - at).min_element() == 1 {
                    is_solid.push(false);
                    continue;
                }
                let place = corner + (at.as_vec3() + 0.5) * cell;
                let found =
                    (last..photos.len()).chain(0..last).find(|&n| is_looked_through(place, n));
                last = found.unwrap_or(last);
                is_solid.push(found.is_none());
            }
            is_solid
        };
        let is_solid = (0..size.z).into_par_iter().flat_map_iter(layer).collect();
        Self { corner, cell, size, is_solid }
    }

    fn is_solid(&self, at: IVec3) -> bool {
        self.is_solid[((at.z * self.size.y + at.y) * self.size.x + at.x) as usize]
    }

    /// Two triangles for each side of a solid cell that lies open.
    fn faces(&self) -> (Vec<Vec3>, Vec<[u32; 3]>) {
        let (mut points, mut triangles) = (Vec::new(), Vec::new());
        let mut numbers = FxHashMap::default();
        let IVec3 { x: width, y: height, z: depth } = self.size - 1;
        for n in 0..width * height * depth {
            let at = IVec3::new(n % width, n / width % height, n / width / height);
            for axis in 0..3 {
                let [along, u, v] = [0, 1, 2].map(|step| IVec3::AXES[(axis + step) % 3]);
                let next = at + along;
                if self.is_solid(at) == self.is_solid(next) {
                    continue;
                }
                let (u, v) = if self.is_solid(at) { (u, v) } else { (v, u) };
                let [a, b, c, d] = [next, next + u, next + u + v, next + v].map(|corner| {
                    *numbers.entry(corner).or_insert_with(|| {
                        points.push(self.corner + corner.as_vec3() * self.cell);
                        points.len() as u32 - 1
                    })
                });
                triangles.extend([[a, b, c], [a, c, d]]);
            }
        }
        (points, triangles)
    }
}

/// For each pixel, the nearest that it or a neighbour shows. This closes gaps of a pixel or two.
fn nearest_around_each_pixel(Photo { view, hits, .. }: &Photo) -> Vec<f32> {
    let mut depths: Vec<f32> = hits.iter().map(|hit| hit.depth).collect();
    for step in [1, view.side] {
        let before = depths.clone();
        for pixel in step..before.len() - step {
            depths[pixel] = before[pixel - step].max(before[pixel]).max(before[pixel + step]);
        }
    }
    for depth in depths.iter_mut().filter(|depth| depth.is_finite()) {
        *depth = view.nearness(*depth);
    }
    depths
}

/// Moves each point to the middle of those round it, which takes the steps out.
fn smooth(points: &mut [Vec3], triangles: &[[u32; 3]]) {
    let mut sums = vec![Vec4::ZERO; points.len()];
    for triangle in triangles {
        let sum: Vec3 = triangle.iter().map(|&point| points[point as usize]).sum();
        for &point in triangle {
            sums[point as usize] += sum.extend(3.0);
        }
    }
    for (point, sum) in points.iter_mut().zip(sums) {
        *point = sum.truncate() / sum.w;
    }
}
