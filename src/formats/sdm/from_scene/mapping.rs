//! Texture coordinates as SDM has them: for each face, a matrix that takes a point to U and V.

use glam::{DVec2, DVec3, DVec4};

use crate::formats::sdm::assumptions;
use crate::scene::{Face, Mesh};

/// How far a matrix may miss: under a pixel of a picture 8,192 wide.
const TOLERANCE: f64 = 1e-4;

type Matrix = [DVec4; 2];

/// One corner of a face.
#[derive(Clone, Copy)]
struct Sample {
    point: DVec3,
    uv: DVec2,
}

#[derive(Debug, Default)]
pub(super) struct Mapping {
    /// Each with the number of faces that share it.
    pub(super) matrices: Vec<(usize, Matrix)>,
    /// Empty, or for each face the number of its matrix.
    pub(super) numbers: Vec<Option<usize>>,
    /// Whether a polygon's coordinates are warped, so that only its triangles have matrices.
    pub(super) needs_triangles: bool,
}

impl Mapping {
    pub(super) fn of(mesh: &Mesh) -> Self {
        let mut mapping = Self::default();
        if !mesh.uvs.is_absent() {
            let mut samples = Vec::new();
            for face in mesh.faces() {
                let is_mapped = sample(mesh, face, &mut samples);
                let number = if is_mapped { Some(mapping.add(&samples)) } else { None };
                mapping.numbers.push(number);
            }
        }
        mapping
    }

    /// Finds a matrix for a face, and returns its number from 1. Neighbours often share one.
    fn add(&mut self, samples: &[Sample]) -> usize {
        match self.matrices.last_mut() {
            Some((users, last)) if fits(last, samples) => *users += 1,
            _ => {
                let matrix = solve(samples);
                self.needs_triangles |= samples.len() > 3 && !fits(&matrix, samples);
                self.matrices.push((1, matrix));
            }
        }
        self.matrices.len()
    }
}

/// Fills `samples` with the corners of `face`, and tells whether all have coordinates.
fn sample(mesh: &Mesh, face: Face<'_>, samples: &mut Vec<Sample>) -> bool {
    samples.clear();
    for (corner, point) in face.corners() {
        let Some(uv) = mesh.uvs.at(corner, point) else { return false };
        let position = assumptions::to_file_axes(mesh.positions[point as usize]);
        samples.push(Sample { point: position.as_dvec3(), uv: uv.as_dvec2() });
    }
    true
}

fn fits(matrix: &Matrix, samples: &[Sample]) -> bool {
    let mapped = |point: DVec3| DVec2::from(matrix.map(|row| row.dot(point.extend(1.0))));
    samples.iter().all(|sample| mapped(sample.point).abs_diff_eq(sample.uv, TOLERANCE))
}

/// The matrix that is exact at the three corners that span the face best. Along a direction in
/// which the face has no extent, it is constant.
fn solve(samples: &[Sample]) -> Matrix {
    let Sample { point: origin, uv: start } = samples[0];
    let mut gradients = [DVec3::ZERO; 2];
    let mut taken = DVec3::ZERO;
    let mut least = 0.0;
    // The first round finds the longest direction in the face, and the second the one across it.
    for _ in 0..2 {
        let across = |sample: &Sample| {
            let spoke = sample.point - origin;
            spoke - taken * spoke.dot(taken)
        };
        let by_reach = |a: &&Sample, b: &&Sample| {
            across(a).length_squared().total_cmp(&across(b).length_squared())
        };
        let Some(farthest) = samples.iter().max_by(by_reach) else { break };
        let (axis, spoke) = (across(farthest), farthest.point - origin);
        if axis.length() <= least {
            break;
        }
        for (gradient, rise) in gradients.iter_mut().zip((farthest.uv - start).to_array()) {
            *gradient += axis * ((rise - gradient.dot(spoke)) / axis.length_squared());
        }
        taken = axis.normalize();
        // Anything thinner than this is a line with rounding errors.
        least = axis.length() * 1e-7;
    }
    let rows = [0, 1].map(|row| gradients[row].extend(start[row] - gradients[row].dot(origin)));
    let is_readable = rows.iter().all(|row| row.as_vec4().is_finite());
    if is_readable { rows } else { start.to_array().map(|value| DVec4::W * value) }
}
