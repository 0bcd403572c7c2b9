//! Splitting a mesh by material and by size.

use rustc_hash::FxHashMap;

use super::{Attribute, Face, Mesh, Morph};

/// The index of a corner that has no value, and the new number of what is not used.
const NONE: u32 = u32::MAX;

impl Mesh {
    /// The numbers of the faces that `keep` accepts, by material, in order of first use.
    pub(crate) fn faces_by_material(
        &self,
        keep: impl Fn(&Face<'_>) -> bool,
    ) -> Vec<(Option<usize>, Vec<usize>)> {
        let mut groups: Vec<(Option<usize>, Vec<usize>)> = Vec::new();
        let (mut places, mut place) = (FxHashMap::default(), 0);
        for (number, face) in self.faces().enumerate().filter(|(_, face)| keep(face)) {
            // Most faces have the material of the one before.
            if groups.get(place).is_none_or(|(material, _)| *material != face.material) {
                place = *places.entry(face.material).or_insert(groups.len());
                if place == groups.len() {
                    groups.push((face.material, Vec::new()));
                }
            }
            groups[place].1.push(number);
        }
        groups
    }

    /// This mesh without the faces that have a point which is NaN or infinite. If there is such a
    /// point, it goes too, with every other that no remaining face uses.
    pub(crate) fn without_non_finite_points(self) -> Self {
        if self.positions.iter().all(|point| point.is_finite()) {
            return self;
        }
        let mut whole_faces = Vec::new();
        for (number, face) in self.faces().enumerate() {
            if face.points.iter().all(|&point| self.positions[point as usize].is_finite()) {
                whole_faces.push(number);
            }
        }
        self.splitter().split(&whole_faces, usize::MAX, usize::MAX).pop().unwrap_or_default()
    }

    /// A tool for copying faces of this mesh into smaller ones.
    pub(crate) fn splitter(&self) -> Splitter<'_> {
        Splitter {
            mesh: self,
            points: Renumbering::new(self.positions.len()),
            values: Renumbering::new(0),
        }
    }
}

/// Copies faces with what they use. Each call costs what it copies, not the whole mesh.
pub(crate) struct Splitter<'a> {
    mesh: &'a Mesh,
    points: Renumbering,
    values: Renumbering,
}

impl Splitter<'_> {
    /// The numbered faces, as few meshes as the bounds allow. Points keep their order.
    pub(crate) fn split(
        &mut self,
        faces: &[usize],
        most_points: usize,
        most_faces: usize,
    ) -> Vec<Mesh> {
        let mut parts = Vec::new();
        let mut start = 0;
        for (at, &number) in faces.iter().enumerate() {
            let points = self.mesh.face(number).points;
            let fresh = points.iter().filter(|&&point| !self.points.has(point)).count();
            let full = self.points.used.len() + fresh > most_points || at - start == most_faces;
            if full && at > start {
                parts.push(self.finish(&faces[start..at]));
                start = at;
            }
            for &point in points {
                self.points.add(point);
            }
        }
        if start < faces.len() {
            parts.push(self.finish(&faces[start..]));
        }
        parts
    }

    fn finish(&mut self, faces: &[usize]) -> Mesh {
        let mesh = self.mesh;
        self.points.assign_numbers();
        let mut part = Mesh::new(&mesh.name, self.points.pick(&mesh.positions));
        for face in faces.iter().map(|&number| mesh.face(number)) {
            part.push_face(face.points.iter().map(|&point| self.points.get(point)), face.material);
        }
        part.normals = self.attribute(&mesh.normals, faces);
        part.uvs = self.attribute(&mesh.uvs, faces);
        part.colours = self.attribute(&mesh.colours, faces);
        part.influences = self.points.pick(&mesh.influences);
        for Morph { name, offsets, weight } in &mesh.morphs {
            let offsets = self.points.pick(offsets);
            part.morphs.push(Morph { name: name.clone(), offsets, weight: *weight });
        }
        self.points.clear();
        part
    }

    fn attribute<T: Copy>(&mut self, attribute: &Attribute<T>, faces: &[usize]) -> Attribute<T> {
        let (values, indexes) = match attribute {
            Attribute::Absent => return Attribute::Absent,
            Attribute::PerPoint(values) => return Attribute::PerPoint(self.points.pick(values)),
            Attribute::PerCorner { values, indexes } => (values, indexes),
        };
        let mut old_indexes: Vec<u32> = Vec::new();
        for &number in faces {
            let face = self.mesh.face(number);
            old_indexes.extend(&indexes[face.first_corner..][..face.points.len()]);
        }
        let table = &mut self.values;
        table.make_room_for(values.len());
        for &index in &old_indexes {
            if index != NONE {
                table.add(index);
            }
        }
        if table.used.is_empty() {
            return Attribute::Absent;
        }
        table.assign_numbers();
        let indexes = old_indexes.into_iter().map(|index| table.get(index)).collect();
        let values = table.pick(values);
        table.clear();
        Attribute::PerCorner { values, indexes }
    }
}

/// Gives the used members of a list new numbers from 0.
struct Renumbering {
    new_numbers: Vec<u32>,
    used: Vec<u32>,
}

impl Renumbering {
    fn new(count: usize) -> Self {
        Self { new_numbers: vec![NONE; count], used: Vec::new() }
    }

    fn make_room_for(&mut self, count: usize) {
        if self.new_numbers.len() < count {
            self.new_numbers.resize(count, NONE);
        }
    }

    fn has(&self, old: u32) -> bool {
        self.get(old) != NONE
    }

    fn get(&self, old: u32) -> u32 {
        self.new_numbers.get(old as usize).copied().unwrap_or(NONE)
    }

    /// Marks it as used. Its new number comes with `assign_numbers`.
    fn add(&mut self, old: u32) {
        if !self.has(old) {
            self.new_numbers[old as usize] = 0;
            self.used.push(old);
        }
    }

    fn assign_numbers(&mut self) {
        self.used.sort_unstable();
        for (new, &old) in (0..).zip(&self.used) {
            self.new_numbers[old as usize] = new;
        }
    }

    fn pick<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.used.iter().filter_map(|&old| values.get(old as usize).copied()).collect()
    }

    fn clear(&mut self) {
        for old in self.used.drain(..) {
            self.new_numbers[old as usize] = NONE;
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn parts_keep_within_the_bounds_and_keep_their_normals() {
        let mut cuboid = Mesh::cuboid(Vec3::new(2.0, 4.0, 6.0), None);
        cuboid.compute_normals(0.1);
        let parts = cuboid.splitter().split(&[0, 2, 1, 3, 4, 5], 6, 9);
        assert_eq!(parts.iter().map(|part| part.positions.len()).collect::<Vec<_>>(), [6, 6, 4, 4]);
        assert_eq!(parts.iter().map(Mesh::area).sum::<f64>(), 88.0);
        for part in &parts {
            for face in part.faces() {
                let normal = part.normals.at(face.first_corner, face.points[0]);
                assert_eq!(normal, Some(part.face_normal(face.points)));
            }
        }
        assert_eq!(cuboid.splitter().split(&[0, 1, 2, 3, 4], 99, 2).len(), 3);
    }
}
