//! Catmull-Clark subdivision with creases. Open edges count as creases.
//!
//! The old points keep their numbers; then come one for each face, and one for each edge.

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::weights::{add_weight, normalise};
use crate::formats::anim8or::topology::{Creases, Edge, edge, sides};
use crate::scene::{Attribute, Influence, Mesh, Morph};

/// What points carry that can be mixed.
trait Blend: Copy + Default {
    fn add(&mut self, other: Self, share: f32);
}

impl Blend for Vec3 {
    fn add(&mut self, other: Self, share: f32) {
        *self += other * share;
    }
}

impl Blend for Influence {
    fn add(&mut self, other: Self, share: f32) {
        for (joint, weight) in other.joints.into_iter().zip(other.weights) {
            add_weight(self, joint, weight * share);
        }
    }
}

/// How many edges, sharp edges and polygons meet at a point.
#[derive(Clone, Copy, Default)]
struct Valence {
    edges: u32,
    sharp: u32,
    faces: u32,
}

/// What the new position of an old point is made of.
#[derive(Default)]
struct Shares {
    own: f32,
    /// For each neighbour along a smooth edge.
    smooth: f32,
    /// For each neighbour along a sharp edge.
    sharp: f32,
    /// For the centre of each face.
    face: f32,
}

impl Valence {
    fn shares(self) -> Shares {
        let n = self.edges as f32;
        match self.sharp {
            0 | 1 if self.edges > 1 => {
                let neighbour = 1.0 / (n * n);
                let face = 1.0 / (n * self.faces as f32);
                Shares { own: (n - 2.0) / n, smooth: neighbour, sharp: neighbour, face }
            }
            // On a crease a point follows that alone, and at a corner it stays.
            2 => Shares { own: 0.75, sharp: 0.125, ..Shares::default() },
            _ => Shares { own: 1.0, ..Shares::default() },
        }
    }
}

struct Step<'a> {
    mesh: &'a Mesh,
    /// Each edge, with its two faces if it is smooth.
    edges: Vec<(Edge, Option<[u32; 2]>)>,
    /// For each corner, the new point on the side that starts there.
    middles: Vec<u32>,
    valences: Vec<Valence>,
}

/// Subdivides `mesh`, and replaces `creases` by those of the result.
pub(super) fn once(mesh: &Mesh, creases: &mut Creases) -> Mesh {
    let step = Step::new(mesh, creases);
    let mut finer = Mesh::new(&mesh.name, step.refine(&mesh.positions));
    let morph = |morph: &Morph| Morph::new(&morph.name, step.refine(&morph.offsets));
    finer.morphs = mesh.morphs.iter().map(morph).collect();
    if !mesh.influences.is_empty() {
        finer.influences = step.refine(&mesh.influences);
        for influence in &mut finer.influences {
            normalise(influence);
        }
    }
    step.add_faces(&mut finer);
    finer.uvs = refine_uvs(mesh);
    finer
}

impl<'a> Step<'a> {
    fn new(mesh: &'a Mesh, creases: &mut Creases) -> Self {
        let old_creases = std::mem::take(creases);
        let valences = vec![Valence::default(); mesh.positions.len()];
        let middles = vec![0; mesh.corners().len()];
        let mut step = Self { mesh, edges: Vec::new(), middles, valences };
        let first_middle = (mesh.positions.len() + mesh.faces().len()) as u32;
        for (middle, uses) in (first_middle..).zip(sides(mesh).chunk_by(|a, b| a.edge == b.edge)) {
            let ends = uses[0].edge;
            let sharpness = old_creases.get(&ends).copied().unwrap_or(0);
            let faces = match uses {
                [a, b] if sharpness == 0 => Some([a.face, b.face]),
                _ => None,
            };
            step.edges.push((ends, faces));
            for end in ends {
                step.valences[end as usize].edges += 1;
                step.valences[end as usize].sharp += u32::from(faces.is_none());
                // Each half is sharp for one step less. A crease of -1 stays one.
                if !(0..=1).contains(&sharpness) {
                    creases.insert(edge([end, middle]), sharpness.max(0) - 1);
                }
            }
            for corner in uses.iter().map(|side| side.corners[0] as usize) {
                step.middles[corner] = middle;
                step.valences[mesh.corners()[corner] as usize].faces += 1;
            }
        }
        step
    }

    fn refine<T: Blend>(&self, old: &[T]) -> Vec<T> {
        let mut new = vec![T::default(); old.len() + self.mesh.faces().len() + self.edges.len()];
        let (points, rest) = new.split_at_mut(old.len());
        let (centres, middles) = rest.split_at_mut(self.mesh.faces().len());
        for ((point, &value), valence) in points.iter_mut().zip(old).zip(&self.valences) {
            point.add(value, valence.shares().own);
        }
        for (centre, face) in centres.iter_mut().zip(self.mesh.faces()) {
            for &point in face.points {
                centre.add(old[point as usize], 1.0 / face.points.len() as f32);
            }
            if face.is_polygon() {
                for &point in face.points {
                    points[point as usize]
                        .add(*centre, self.valences[point as usize].shares().face);
                }
            }
        }
        for (middle, &(ends, faces)) in middles.iter_mut().zip(&self.edges) {
            let [a, b] = ends.map(|end| end as usize);
            for (end, other) in [(a, b), (b, a)] {
                middle.add(old[end], if faces.is_some() { 0.25 } else { 0.5 });
                let Shares { smooth, sharp, .. } = self.valences[end].shares();
                points[end].add(old[other], if faces.is_some() { smooth } else { sharp });
            }
            for face in faces.into_iter().flatten() {
                middle.add(centres[face as usize], 0.25);
            }
        }
        new
    }

    fn add_faces(&self, finer: &mut Mesh) {
        finer.reserve(self.middles.len(), self.middles.len() * 4);
        for (centre, face) in (self.valences.len() as u32..).zip(self.mesh.faces()) {
            if !face.is_polygon() {
                finer.push_face(face.points.iter().copied(), face.material);
                continue;
            }
            let middles = &self.middles[face.first_corner..][..face.points.len()];
            for quad in quads(face.points, middles, centre) {
                finer.push_face(quad, face.material);
            }
        }
    }
}

/// The quad at each corner of a polygon.
fn quads(corners: &[u32], middles: &[u32], centre: u32) -> impl Iterator<Item = [u32; 4]> {
    let before = move |at: usize| middles[at.checked_sub(1).unwrap_or(middles.len() - 1)];
    (0..corners.len()).map(move |at| [corners[at], middles[at], centre, before(at)])
}

/// Texture coordinates are divided evenly, so that seams stay where they are.
fn refine_uvs(mesh: &Mesh) -> Attribute<Vec2> {
    let Attribute::PerCorner { values: old, indexes: old_indexes } = &mesh.uvs else {
        return Attribute::Absent;
    };
    let (mut values, mut indexes) = (old.clone(), Vec::with_capacity(old_indexes.len() * 4));
    let mut add_mean = |of: &[u32]| {
        values.push(of.iter().map(|&uv| old[uv as usize] / of.len() as f32).sum());
        values.len() as u32 - 1
    };
    let (mut known, mut middles) = (FxHashMap::default(), Vec::new());
    for face in mesh.faces() {
        let corners = &old_indexes[face.first_corner..][..face.points.len()];
        if !face.is_polygon() {
            indexes.extend(corners);
        } else if corners.contains(&u32::MAX) {
            indexes.resize(indexes.len() + corners.len() * 4, u32::MAX);
        } else {
            middles.clear();
            for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                middles.push(*known.entry(edge([a, b])).or_insert_with(|| add_mean(&[a, b])));
            }
            indexes.extend(quads(corners, &middles, add_mean(corners)).flatten());
        }
    }
    Attribute::PerCorner { values, indexes }
}
