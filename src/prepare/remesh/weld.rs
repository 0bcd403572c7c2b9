//! Joining the points that seams, parts and formats such as STL keep apart.

use std::num::Wrapping;

use glam::{DMat4, IVec3, Vec3};
use rustc_hash::FxHashMap;

use crate::scene::{Face, Mesh};

/// In a larger mesh, only the points on its borders and seams look for a double, since looking is
/// slow and a point with faces all round it has no crack to close.
const MOST_POINTS_LOOKED_UP: usize = 20_000;

/// Gives one number to points that differ by no more than a hairline.
#[derive(Default)]
pub(super) struct Welder {
    pub(super) points: Vec<Vec3>,
    cells: FxHashMap<IVec3, u32>,
}

impl Welder {
    const CELLS_ACROSS: f32 = (1 << 15) as f32;
    /// How near to the next cell, in cells, a point may have its double there.
    const SLACK: f32 = 0.25;
    /// Beyond this, cells cannot be told apart. Only a stray lies so far out.
    const REACH: f32 = 256.0;

    /// The number of each of the mesh's points, once they are moved `to_surface`.
    pub(super) fn weld(&mut self, mesh: &Mesh, to_surface: DMat4) -> Vec<u32> {
        let mut is_surrounded = Vec::new();
        if mesh.positions.len() > MOST_POINTS_LOOKED_UP {
            is_surrounded = surrounded_points(mesh);
        }
        let mut numbers = Vec::with_capacity(mesh.positions.len());
        for (index, point) in mesh.positions.iter().enumerate() {
            let point = to_surface.transform_point3(point.as_dvec3()).as_vec3();
            if is_surrounded.get(index) == Some(&true) || point.abs().max_element() > Self::REACH {
                numbers.push(self.add(point));
            } else {
                numbers.push(self.find_or_add(point));
            }
        }
        numbers
    }

    fn add(&mut self, point: Vec3) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    fn find_or_add(&mut self, point: Vec3) -> u32 {
        let cell_at = |offset: f32| floor(point * Self::CELLS_ACROSS + (0.5 + offset));
        let (own, low, high) = (cell_at(0.0), cell_at(-Self::SLACK), cell_at(Self::SLACK));
        if let Some(&number) = self.cells.get(&own) {
            return number;
        }
        for x in low.x..=high.x {
            for y in low.y..=high.y {
                for z in low.z..=high.z {
                    let cell = IVec3::new(x, y, z);
                    if cell != own
                        && let Some(&number) = self.cells.get(&cell)
                    {
                        return number;
                    }
                }
            }
        }
        self.cells.insert(own, self.points.len() as u32);
        self.add(point)
    }
}

/// Much quicker than `Vec3::floor`, which is a call into the maths library for each axis.
#[inline]
fn floor(point: Vec3) -> IVec3 {
    let towards_zero = point.as_ivec3();
    IVec3::select(
        point.cmplt(towards_zero.as_vec3()),
        towards_zero.saturating_sub(IVec3::ONE),
        towards_zero,
    )
}

/// For each point, whether its faces close all round it.
///
/// They do if each neighbour that comes after it in one face comes before it in another, which
/// sums of the neighbours' scrambled numbers tell without listing them.
fn surrounded_points(mesh: &Mesh) -> Vec<bool> {
    let scrambled =
        |point: u32| Wrapping((point ^ (point >> 7)).wrapping_mul(0x9E37_79B1).rotate_left(15));
    let mut gaps = vec![Wrapping(0); mesh.positions.len()];
    // The front and back of a two-sided face close on each other too. Only then is this sum zero.
    let mut turns = gaps.clone();
    for Face { points, .. } in mesh.faces().filter(Face::is_polygon) {
        let (mut before, mut point) = (points[points.len() - 2], points[points.len() - 1]);
        for &after in points {
            let (from, to) = (scrambled(before), scrambled(after));
            gaps[point as usize] += to - from;
            turns[point as usize] += (to - from) * to * from;
            (before, point) = (point, after);
        }
    }
    gaps.into_iter().zip(turns).map(|(gap, turn)| gap.0 == 0 && turn.0 != 0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_point_with_faces_all_round_it_is_surrounded() {
        let mut mesh = Mesh::cuboid(Vec3::ONE, None);
        mesh.positions.extend([Vec3::ZERO; 6]);
        for face in [[8, 9, 10], [11, 12, 13], [13, 12, 11]] {
            mesh.push_face(face, None);
        }
        let is_surrounded = surrounded_points(&mesh);
        assert_eq!(is_surrounded[..8], [true; 8]);
        assert_eq!(is_surrounded[8..], [false; 6]);
    }
}
