//! Cubes, cylinders and globes, with the points, texture coordinates and faces that Anim8or's
//! Convert to Mesh gives, in its order. The order matters, since skin weights go by point number.

use std::f32::consts::{PI, TAU};

use glam::{UVec3, Vec2, Vec3};

use crate::formats::anim8or::project::{
    Corner, Cube, Cylinder, Face, FaceFlags, Mesh, Shape, Sphere,
};

/// At least as many as a primitive has faces, or points.
pub(super) fn most_faces(shape: &Shape) -> usize {
    let grid = |[a, b]: [u32; 2]| {
        (a as usize).saturating_add(1).saturating_mul((b as usize).saturating_add(1))
    };
    match *shape {
        Shape::Cube(Cube { divisions: [x, y, z], .. }) => {
            let half = grid([x, y]).saturating_add(grid([y, z])).saturating_add(grid([z, x]));
            half.saturating_mul(2)
        }
        Shape::Sphere(Sphere { geodesic: Some(steps), .. }) => grid([steps; 2]).saturating_mul(8),
        Shape::Sphere(sphere) => grid(sphere.long_lat),
        Shape::Cylinder(cylinder) => grid(cylinder_steps(&cylinder)),
        _ => 0,
    }
}

/// Adds a face of points with their texture coordinates.
pub(super) fn push(mesh: &mut Mesh, corners: impl IntoIterator<Item = (u32, u32)>) {
    let start = mesh.corners.len() as u32;
    let corner = |(point, texcoord)| Corner { point, texcoord, normal: 0 };
    mesh.corners.extend(corners.into_iter().map(corner));
    let corners = start..mesh.corners.len() as u32;
    mesh.faces.push(Face { flags: FaceFlags::HAS_TEXTURE, material: 0, flat_normal: -1, corners });
}

/// Every pair below `[outer, inner]`, the second changing fastest.
fn pairs(outer: u32, inner: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..outer).flat_map(move |a| (0..inner).map(move |b| (a, b)))
}

fn share(step: u32, steps: u32) -> f32 {
    step as f32 / steps.max(1) as f32
}

/// The cosine and sine, exact on the axes.
fn direction(angle: f32) -> Vec2 {
    let direction = Vec2::from_angle(angle);
    Vec2::select(direction.abs().cmplt(Vec2::splat(5e-7)), Vec2::ZERO, direction)
}

/// Rings start at +X and turn towards -Z.
fn on_ring(step: u32, steps: u32, radius: f32, y: f32) -> Vec3 {
    let at = direction(TAU * share(step, steps)) * radius;
    Vec3::new(at.x, y, -at.y)
}

/// One meridian after another, and the first again at U = 1.
fn wrapped([round, along]: [u32; 2]) -> Mesh {
    let texcoord = |(m, t)| Vec2::new(share(m, round), share(t, along));
    Mesh { texcoords: pairs(round + 1, along + 1).map(texcoord).collect(), ..Mesh::default() }
}

pub(super) fn globe(sphere: &Sphere) -> Mesh {
    let ([round, along], radius) = (sphere.long_lat, sphere.diameter / 2.0);
    let mut mesh = wrapped(sphere.long_lat);
    if along == 0 {
        mesh.points.push(Vec3::ZERO);
        return mesh;
    }
    // Here and below, `m` counts meridians round Y, and `t` steps along one from the bottom.
    let is_pole = |t: u32| t == 0 || t == along;
    for (m, t) in pairs(round.max(1), along + 1) {
        let is_new = if is_pole(t) { m == 0 } else { round > 0 };
        if is_new {
            let polar = direction(PI * share(t, along)) * radius;
            mesh.points.push(on_ring(m, round, polar.y, -polar.x));
        }
    }
    let corner = |m: u32, t: u32| {
        let point = if is_pole(t) || m.is_multiple_of(round) { t } else { m * (along - 1) + t + 1 };
        (point, m * (along + 1) + t)
    };
    if along == 1 {
        // Two poles and no ring between them make no face.
        return mesh;
    }
    for (t, m) in pairs(along, round) {
        let [near, far] = [m, m + 1].map(|m| [corner(m, t), corner(m, t + 1)]);
        if t == 0 {
            push(&mut mesh, [near[0], near[1], far[1]]);
        } else if t + 1 == along {
            push(&mut mesh, [far[0], near[0], near[1]]);
        } else {
            push(&mut mesh, [far[0], near[0], near[1], far[1]]);
        }
    }
    mesh
}

fn cylinder_steps(cylinder: &Cylinder) -> [u32; 2] {
    [cylinder.long_lat[0].max(3), cylinder.long_lat[1].max(1)]
}

pub(super) fn cylinder(cylinder: &Cylinder) -> Mesh {
    let Cylinder { length, diameter, top_diameter, cap_start, cap_end, .. } = *cylinder;
    let [round, along] = cylinder_steps(cylinder);
    let mut mesh = wrapped([round, along]);
    for (m, t) in pairs(round, along + 1) {
        let up = share(t, along);
        let radius = (diameter * (1.0 - up) + top_diameter * up) / 2.0;
        mesh.points.push(on_ring(m, round, radius, length * up));
    }
    let corner = |m: u32, t: u32| (m % round * (along + 1) + t, m * (along + 1) + t);
    for (m, t) in pairs(round, along) {
        let mut quad = [corner(m + 1, t), corner(m, t), corner(m, t + 1), corner(m + 1, t + 1)];
        if top_diameter > diameter {
            // Anim8or starts the faces of a widening cylinder at another corner.
            quad.rotate_left(1);
        }
        push(&mut mesh, quad);
    }
    if cap_end && top_diameter != 0.0 {
        push(&mut mesh, (0..round).rev().map(|m| corner(m, along)));
    }
    if cap_start && diameter != 0.0 {
        push(&mut mesh, (0..round).map(|m| corner(m, 0)));
    }
    if !(cap_start && cap_end) {
        for face in &mut mesh.faces {
            face.flags |= FaceFlags::SHOW_BACK;
        }
    }
    mesh
}

struct CubeSide {
    /// The two axes along which it lies.
    axes: [usize; 2],
    /// The step at which it crosses the third.
    level: u32,
    /// Whether its faces run the other way.
    is_flipped: bool,
}

pub(super) fn cube(cube: &Cube) -> Mesh {
    let steps = UVec3::from(cube.divisions).max(UVec3::ONE);
    let [nx, ny, nz] = steps.to_array();
    // Points come in opposite pairs: back and front, then left and right, then bottom and top.
    let ends = pairs(nx + 1, ny + 1).flat_map(|(x, y)| [[x, y, 0], [x, y, nz]]);
    let sides = pairs(ny + 1, nz - 1).flat_map(|(y, z)| [[0, y, z + 1], [nx, y, z + 1]]);
    let lids = pairs(nx - 1, nz - 1).flat_map(|(x, z)| [[x + 1, 0, z + 1], [x + 1, ny, z + 1]]);
    let mut mesh = Mesh::default();
    for at in ends.chain(sides).chain(lids) {
        let shares = UVec3::from(at).as_vec3() / steps.as_vec3();
        mesh.points.push((shares - 0.5) * cube.scale);
        mesh.texcoords.push(shares.truncate());
    }
    let (end_pairs, side_pairs) = ((nx + 1) * (ny + 1), (ny + 1) * (nz - 1));
    // The number that the order above gave to the point at these steps.
    let number = |at: [u32; 3]| match at {
        [x, y, z] if z % nz == 0 => 2 * (x * (ny + 1) + y) + z / nz,
        [x, y, z] if x % nx == 0 => 2 * (end_pairs + y * (nz - 1) + z - 1) + x / nx,
        [x, y, z] => 2 * (end_pairs + side_pairs + (x - 1) * (nz - 1) + z - 1) + y / ny,
    };
    for CubeSide { axes: [u, v], level, is_flipped } in [
        CubeSide { axes: [0, 1], level: 0, is_flipped: false },
        CubeSide { axes: [0, 1], level: nz, is_flipped: true },
        CubeSide { axes: [1, 2], level: 0, is_flipped: false },
        CubeSide { axes: [1, 2], level: nx, is_flipped: true },
        CubeSide { axes: [0, 2], level: ny, is_flipped: false },
        CubeSide { axes: [0, 2], level: 0, is_flipped: true },
    ] {
        for (a, b) in pairs(steps[u], steps[v]) {
            let mut quad = [[a, b], [a + 1, b], [a + 1, b + 1], [a, b + 1]].map(|[a, b]| {
                let mut at = [level; 3];
                (at[u], at[v]) = (a, b);
                (number(at), number(at))
            });
            if is_flipped {
                quad.swap(1, 3);
            }
            push(&mut mesh, quad);
        }
    }
    mesh
}
