//! Normals from smoothing groups: two faces blend where they meet if they share a group.

use glam::Vec3;

use crate::scene::{Attribute, Mesh};

/// At a place with more different sets of groups than this, only equal sets blend. That keeps the
/// work linear.
const MOST_SETS_COMPARED: usize = 64;

/// One face's use of a place.
struct Corner {
    /// Its position's bits. A point has one texture coordinate, so exporters split points along
    /// the seams of a picture, and the shading must not show those seams.
    place: [u32; 3],
    groups: u32,
    number: usize,
    /// The face's normal, weighted by its angle here.
    normal: Vec3,
}

/// The normals of a mesh of triangles, each of which is in the `groups` whose bits are set.
pub(super) fn normals(mesh: &Mesh, groups: &[u32]) -> Attribute<Vec3> {
    let mut corners = smooth_corners(mesh, groups);
    if corners.is_empty() {
        return Attribute::Absent;
    }
    corners.sort_unstable_by_key(|corner| (corner.place, corner.groups, corner.number));

    let mut values = Vec::new();
    let mut indexes = vec![u32::MAX; mesh.corners().len()];
    for at_place in corners.chunk_by(|a, b| a.place == b.place) {
        let sets: Vec<&[Corner]> = at_place.chunk_by(|a, b| a.groups == b.groups).collect();
        let sums: Vec<Vec3> = sets.iter().map(|set| set.iter().map(|c| c.normal).sum()).collect();
        for (set, &own_sum) in sets.iter().zip(&sums) {
            let mut sum = own_sum;
            if sets.len() <= MOST_SETS_COMPARED {
                for (other, &other_sum) in sets.iter().zip(&sums) {
                    let (own, theirs) = (set[0].groups, other[0].groups);
                    if own != theirs && own & theirs != 0 {
                        sum += other_sum;
                    }
                }
            }
            // Back-to-back faces cancel, and are better left flat.
            if sum.length() < 1e-3 {
                continue;
            }
            for corner in *set {
                indexes[corner.number] = values.len() as u32;
            }
            values.push(sum.normalize());
        }
    }
    Attribute::PerCorner { values, indexes }
}

fn smooth_corners(mesh: &Mesh, groups: &[u32]) -> Vec<Corner> {
    let mut corners = Vec::new();
    for (face, &groups) in mesh.faces().zip(groups) {
        let flat = mesh.face_normal(face.points);
        if groups == 0 || flat == Vec3::ZERO {
            continue;
        }
        let position = |n: usize| mesh.positions[face.points[n % 3] as usize];
        for n in 0..3 {
            let here = position(n);
            let [out, back] = [n + 1, n + 2].map(|to| (position(to) - here).normalize_or(Vec3::X));
            corners.push(Corner {
                // Adding zero makes a negative zero equal to a plain one.
                place: (here + 0.0).to_array().map(f32::to_bits),
                groups,
                number: face.first_corner + n,
                normal: flat * out.angle_between(back),
            });
        }
    }
    corners
}
