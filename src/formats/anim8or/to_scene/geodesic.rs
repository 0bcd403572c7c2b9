//! The geodesic sphere: a divided octahedron, in Anim8or's order.

use std::f32::consts::{PI, TAU};

use glam::{IVec3, Vec2, Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::primitives::push;
use crate::formats::anim8or::project::Mesh;

const POLES: [IVec3; 2] = [IVec3::Y, IVec3::NEG_Y];
/// The corners on the equator, in the order of the quarters that they begin.
const EQUATOR: [IVec3; 4] = [IVec3::Z, IVec3::X, IVec3::NEG_Z, IVec3::NEG_X];
/// The U in the middle of each quarter; a pole has a texture coordinate for each, after one of 0.
const POLE_US: [f32; 5] = [0.0, 0.125, 0.375, 0.625, 0.875];

fn quarters() -> impl Iterator<Item = [IVec3; 2]> + Clone {
    (0..4).map(|quarter| [EQUATOR[quarter], EQUATOR[(quarter + 1) % 4]])
}

/// The points of the octahedron whose corners are `n` from its middle.
fn lattice(n: i32) -> Vec<IVec3> {
    let corners = [IVec3::Y, IVec3::NEG_Y, IVec3::Z, IVec3::NEG_Z, IVec3::X, IVec3::NEG_X];
    let mut points = corners.map(|corner| corner * n.max(1)).to_vec();
    let edges = POLES.into_iter().flat_map(|pole| EQUATOR.map(|to| [pole, to])).chain(quarters());
    for step in 1..n {
        points.extend(edges.clone().map(|[from, to]| from * (n - step) + to * step));
    }
    for pole in POLES {
        for [left, right] in quarters() {
            for row in 2..n {
                points.extend((1..row).map(|at| pole * (n - row) + left * (row - at) + right * at));
            }
        }
    }
    points
}

fn is_pole(at: IVec3) -> bool {
    at.x == 0 && at.z == 0
}

/// Whether U is both 0 and 1 there.
fn is_on_seam(at: IVec3) -> bool {
    at.z == 0 && at.x > 0
}

fn texcoords(at: IVec3) -> Vec<Vec2> {
    let point = at.as_vec3();
    let v = 0.5 + Vec2::new(point.xz().length(), point.y).to_angle() / PI;
    let u = (Vec2::new(point.x, -point.z).to_angle() / TAU).rem_euclid(1.0);
    let us: &[f32] = if is_pole(at) {
        &POLE_US
    } else if is_on_seam(at) {
        &[0.0, 1.0]
    } else {
        &[u]
    };
    us.iter().map(|&u| Vec2::new(u, v)).collect()
}

/// Which of the [`texcoords`] of a point the faces of `quarter` use. U starts at +X, so the first
/// quarter, from +Z to +X, has the last of them.
fn texcoord_choice(at: IVec3, quarter: u32) -> u32 {
    if is_pole(at) {
        if quarter == 0 { 4 } else { quarter }
    } else if is_on_seam(at) && quarter == 0 {
        1
    } else {
        0
    }
}

pub(super) fn sphere(diameter: f32, steps: u32) -> Mesh {
    let n = steps as i32;
    let mut mesh = Mesh::default();
    let mut numbers = FxHashMap::default();
    for at in lattice(n) {
        numbers.insert(at, (mesh.points.len() as u32, mesh.texcoords.len() as u32));
        mesh.points.push(Vec3::normalize(at.as_vec3()) * diameter / 2.0);
        mesh.texcoords.extend(texcoords(at));
    }
    for pole in POLES {
        for (quarter, [left, right]) in (0..).zip(quarters()) {
            let corner = |[row, column]: [i32; 2]| {
                let at = pole * (n - row) + left * (row - column) + right * column;
                let (point, first_texcoord) = numbers[&at];
                (point, first_texcoord + texcoord_choice(at, quarter))
            };
            // The lower half is the mirror image of the upper, so its faces run the other way.
            let mut triangle = |[a, b, c]: [[i32; 2]; 3]| {
                let places = if pole == IVec3::Y { [a, b, c] } else { [a, c, b] };
                push(&mut mesh, places.map(corner));
            };
            for row in 0..n {
                for column in 0..=row {
                    triangle([[row, column], [row + 1, column + 1], [row + 1, column]]);
                    if column < row {
                        triangle([[row, column], [row, column + 1], [row + 1, column + 1]]);
                    }
                }
            }
        }
    }
    mesh
}
