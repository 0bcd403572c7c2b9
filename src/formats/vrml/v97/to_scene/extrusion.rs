//! `Extrusion`: a cross-section swept along a spine.

use glam::{Mat3, Quat, Vec2, Vec3};

use super::face_set::FaceSet;
use crate::formats::vrml::fields::{Fields, rotation};
use crate::formats::vrml::v97::node::Node;

const SQUARE: [[f32; 2]; 5] = [[1., 1.], [1., -1.], [-1., -1.], [-1., 1.], [1., 1.]];
const UPRIGHT: [[f32; 3]; 2] = [[0., 0., 0.], [0., 1., 0.]];

fn cross_section(node: &Node) -> &[[f32; 2]] {
    if node.value("crossSection").is_some() { node.list("crossSection") } else { &SQUARE }
}

fn spine(node: &Node) -> &[[f32; 3]] {
    if node.value("spine").is_some() { node.list("spine") } else { &UPRIGHT }
}

/// The most points that it makes, counting each list as at least one long.
pub(super) fn points(node: &Node) -> usize {
    spine(node).len().max(1).saturating_mul(cross_section(node).len().max(1))
}

pub(super) fn face_set(node: &Node) -> FaceSet<'static> {
    let section: Vec<Vec2> = cross_section(node).iter().copied().map(Vec2::from).collect();
    let spine: Vec<Vec3> = spine(node).iter().copied().map(Vec3::from).collect();
    if section.len() < 2 || spine.len() < 2 {
        return FaceSet::default();
    }
    // Where the section or the tube closes, its ends share their points, so that no seam shows.
    let is_section_closed = section.len() > 2 && section.first() == section.last();
    let ring_size = if is_section_closed { section.len() - 1 } else { section.len() };
    let points = sweep(node, &section[..ring_size], &spine);
    let is_tube_closed =
        spine.len() > 2 && points[..ring_size] == points[points.len() - ring_size..];
    let rings = if is_tube_closed { spine.len() - 1 } else { spine.len() };
    let point_at = |joint: usize, corner: usize| (joint % rings) * ring_size + corner % ring_size;

    let across = shares_of_length(section.iter().map(|point| point.extend(0.0)));
    let along = shares_of_length(spine.iter().copied());
    let mut uvs: Vec<[f32; 2]> = Vec::new();
    for &v in &along {
        for &u in &across {
            uvs.push([u, v]);
        }
    }
    let mut runs = Runs::default();
    for joint in 0..spine.len() - 1 {
        for side in 0..section.len() - 1 {
            let quad = [(joint, side), (joint, side + 1), (joint + 1, side + 1), (joint + 1, side)];
            for (joint, corner) in quad {
                runs.add_corner(point_at(joint, corner), joint * section.len() + corner);
            }
            runs.end_face();
        }
    }

    let first_cap_uv = uvs.len();
    uvs.extend(cap_uvs(&section));
    if ring_size >= 3 && node.is_on("beginCap") {
        for corner in (0..ring_size).rev() {
            runs.add_corner(point_at(0, corner), first_cap_uv + corner);
        }
        runs.end_face();
    }
    if ring_size >= 3 && node.is_on("endCap") {
        for corner in 0..ring_size {
            runs.add_corner(point_at(spine.len() - 1, corner), first_cap_uv + corner);
        }
        runs.end_face();
    }
    FaceSet {
        points: points.into(),
        runs: runs.of_points.into(),
        uvs: uvs.into(),
        uv_runs: runs.of_uvs.into(),
    }
}

/// The two index lists of a face set, which are laid out alike.
#[derive(Default)]
struct Runs {
    of_points: Vec<i32>,
    of_uvs: Vec<i32>,
}

impl Runs {
    fn add_corner(&mut self, point: usize, uv: usize) {
        self.of_points.push(point as i32);
        self.of_uvs.push(uv as i32);
    }

    fn end_face(&mut self) {
        self.of_points.push(-1);
        self.of_uvs.push(-1);
    }
}

/// A ring of points at each joint of the spine.
fn sweep(node: &Node, section: &[Vec2], spine: &[Vec3]) -> Vec<[f32; 3]> {
    let mut points = Vec::with_capacity(section.len() * spine.len());
    for (joint, frame) in frames(spine).into_iter().enumerate() {
        let scale = value_at(node.list("scale"), joint).map_or(Vec2::ONE, Vec2::from);
        let turn = frame * Mat3::from_mat4(rotation(value_at(node.list("orientation"), joint)));
        for &point in section {
            let flat = point * scale;
            points.push((spine[joint] + turn * Vec3::new(flat.x, 0.0, flat.y)).into());
        }
    }
    points
}

/// The last value of a list serves for all later joints.
fn value_at<T: Copy>(list: &[T], joint: usize) -> Option<T> {
    list.get(joint).or(list.last()).copied()
}

/// The axes at each joint. Joints at one place have the same.
fn frames(spine: &[Vec3]) -> Vec<Mat3> {
    let mut distinct = spine.to_vec();
    distinct.dedup();
    let of_distinct = frames_of_distinct(&distinct);
    let mut frames = Vec::with_capacity(spine.len());
    for (same, &frame) in spine.chunk_by(|a, b| a == b).zip(&of_distinct) {
        frames.extend(std::iter::repeat_n(frame, same.len()));
    }
    frames
}

/// Y runs along the spine, and Z stands square to the plane in which it bends.
fn frames_of_distinct(spine: &[Vec3]) -> Vec<Mat3> {
    let last = spine.len() - 1;
    let is_closed = last > 1 && spine[0] == spine[last];
    let mut tangents = Vec::new();
    let mut bends = Vec::new();
    for (joint, &here) in spine.iter().enumerate() {
        let (before, after) = if is_closed && (joint == 0 || joint == last) {
            (spine[last - 1], spine[1])
        } else {
            (spine[joint.saturating_sub(1)], spine[last.min(joint + 1)])
        };
        let [forward, back] = [after - here, before - here].map(Vec3::normalize_or_zero);
        let bend = forward.cross(back);
        // Rounding in the file must not make a straight spine twist at random.
        bends.push(if bend.length() > 1e-4 { Some(bend.normalize()) } else { None });
        tangents.push((after - before).try_normalize().or((-back).try_normalize()));
    }

    let Some(mut z) = bends.iter().flatten().next().copied() else {
        let direction = tangents.iter().flatten().next().copied().unwrap_or(Vec3::Y);
        return vec![Mat3::from_quat(Quat::from_rotation_arc(Vec3::Y, direction)); spine.len()];
    };
    let mut frames = Vec::new();
    for (tangent, bend) in tangents.into_iter().zip(bends) {
        if let Some(bend) = bend {
            // A bend the other way must not turn the section over.
            z = if bend.dot(z) < 0.0 { -bend } else { bend };
        }
        let y = tangent.unwrap_or(Vec3::Y);
        frames.push(Mat3::from_cols(y.cross(z), y, z));
    }
    frames
}

/// How far along a line each of its points is, from 0 to 1.
fn shares_of_length(line: impl Iterator<Item = Vec3>) -> Vec<f32> {
    let mut lengths = Vec::new();
    let mut length = 0.0;
    let mut previous = None;
    for point in line {
        length += point.distance(previous.unwrap_or(point));
        lengths.push(length);
        previous = Some(point);
    }
    let whole = f32::max(length, f32::MIN_POSITIVE);
    lengths.into_iter().map(|length| length / whole).collect()
}

/// A picture spans the longer side of the box round the section.
fn cap_uvs(section: &[Vec2]) -> Vec<[f32; 2]> {
    let least = section.iter().copied().fold(Vec2::INFINITY, Vec2::min);
    let most = section.iter().copied().fold(Vec2::NEG_INFINITY, Vec2::max);
    let span = (most - least).max_element().max(f32::MIN_POSITIVE);
    section.iter().map(|&point| ((point - least) / span).into()).collect()
}
