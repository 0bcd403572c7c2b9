//! The primitives of a glTF mesh, joined into one mesh with only the vertices that they use.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};
use gltf::json::{self, Index};
use rustc_hash::FxHashMap;

use super::primitive::{Faces, Vertices};
use crate::formats::gltf::accessor::Accessor;
use crate::formats::gltf::extras::{self, MeshExtras};
use crate::formats::gltf::file::{File, each};
use crate::scene::{Attribute, Influence, Mesh, Morph};
use crate::{Error, Result, Warnings};

/// What all the meshes of a file lose.
#[derive(Default)]
pub(super) struct Losses {
    spare_indexes: usize,
    crowded_points: usize,
    not_finite: usize,
    posed_meshes: usize,
}

impl Losses {
    pub(super) fn warn(&self, warnings: &mut Warnings) {
        warnings.tally(self.spare_indexes, "corner", "left out, being too few for a whole face");
        warnings.tally(self.crowded_points, "point", "left with only the four strongest joints");
        warnings.tally(
            self.not_finite,
            "value",
            "NaN or infinite in a normal or UV, and read as 0",
        );
        warnings.tally(self.posed_meshes, "mesh", "read with all morph weights at 0");
    }
}

pub(super) fn convert(file: &File<'_>, source: &json::Mesh, losses: &mut Losses) -> Result<Mesh> {
    let mut groups: Vec<(Vertices, Vec<Faces>)> = Vec::new();
    let mut places = FxHashMap::default();
    each("primitives", &source.primitives, |primitive| {
        let Some(vertices) = Vertices::of(file, primitive)? else { return Ok(()) };
        let mut faces = Faces::of(file, primitive, &vertices)?;
        losses.spare_indexes += faces.drop_remainder();
        let place = *places.entry(vertices.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((vertices, Vec::new()));
        }
        groups[place].1.push(faces);
        Ok(())
    })?;
    losses.posed_meshes +=
        usize::from(source.weights.iter().flatten().any(|&weight| weight != 0.0));

    let mut builder = Builder::default();
    builder.mesh.name = source.name.clone().unwrap_or_default();
    let targets = groups.iter().map(|(vertices, _)| vertices.targets.len()).max().unwrap_or(0);
    let mut names = extras::read::<MeshExtras>(&source.extras).target_names.into_iter();
    builder
        .mesh
        .morphs
        .resize_with(targets, || Morph::new(names.next().unwrap_or_default(), Vec::new()));
    for (vertices, mut lists) in groups {
        let used = renumber(&mut lists, builder.mesh.positions.len() as u32);
        builder.add_points(file, &vertices, &used, losses)?;
        lists.iter().for_each(|faces| faces.add_to(&mut builder.mesh));
    }
    Ok(builder.finish())
}

/// Numbers the vertices that `lists` use from `first`, in their order, and returns the old numbers.
fn renumber(lists: &mut [Faces], first: u32) -> Vec<u32> {
    let all = || lists.iter().flat_map(|faces| &faces.indexes).copied();
    let span = all().max().map_or(0, |last| last as usize + 1);
    let mut used: Vec<u32>;
    // A table is quickest, but a few vertices of a huge shared list must not cost all of it.
    if span / 4 <= lists.iter().map(|faces| faces.indexes.len()).sum() {
        let mut table = vec![0; span];
        all().for_each(|index| table[index as usize] = 1);
        used = (0..=u32::MAX).zip(&table).filter(|(_, mark)| **mark == 1).map(|(n, _)| n).collect();
        (first..).zip(&used).for_each(|(new, &old)| table[old as usize] = new);
        lists.iter_mut().flat_map(|faces| &mut faces.indexes).for_each(|n| *n = table[*n as usize]);
    } else {
        used = all().collect();
        used.sort_unstable();
        used.dedup();
        for index in lists.iter_mut().flat_map(|faces| &mut faces.indexes) {
            *index = first + used.partition_point(|old| old < index) as u32;
        }
    }
    used
}

#[derive(Default)]
struct Builder {
    mesh: Mesh,
    normals: Partial<Vec3>,
    uvs: Partial<Vec2>,
    colours: Partial<Vec4>,
}

impl Builder {
    fn add_points(
        &mut self,
        file: &File<'_>,
        vertices: &Vertices,
        used: &[u32],
        losses: &mut Losses,
    ) -> Result<()> {
        let count = file.count(vertices.positions);
        let open = |list, name: &str, widths: &[usize]| {
            open_matching(file, list, widths, count).map_err(|error| error.field(name))
        };
        let used = || used.iter().map(|&vertex| vertex as usize);
        let first = self.mesh.positions.len();
        let positions = open(vertices.positions, "POSITION", &[3])?;
        self.mesh.positions.extend(used().map(|n| Vec3::from(positions.get(n))));
        if let Some(list) = vertices.normals {
            let normals = open(list, "NORMAL", &[3])?;
            self.normals.add(first, used().map(|n| finite(normals.get(n), losses).into()));
        }
        if let Some(list) = vertices.uvs {
            let uvs = open(list, "TEXCOORD", &[2])?;
            self.uvs.add(first, used().map(|n| vertices.uv(finite(uvs.get(n), losses))));
        }
        if let Some(list) = vertices.colours {
            let colours = open(list, "COLOR_0", &[4, 3])?;
            self.colours.add(first, used().map(|n| colours.get(n).into()));
        }
        if !vertices.influences.is_empty() {
            let pair = |&(joints, weights)| {
                Ok((open(joints, "JOINTS", &[4])?, open(weights, "WEIGHTS", &[4])?))
            };
            let sets = vertices.influences.iter().map(pair).collect::<Result<Vec<_>>>()?;
            self.mesh.influences.resize(first, Influence::default());
            self.mesh.influences.extend(used().map(|n| influence(&sets, n, losses)));
        }
        for (morph, &list) in self.mesh.morphs.iter_mut().zip(&vertices.targets) {
            let Some(list) = list else { continue };
            let offsets = open(list, "morph target", &[3])?;
            morph.offsets.resize(first, Vec3::ZERO);
            morph.offsets.extend(used().map(|n| Vec3::from(offsets.get(n))));
        }
        Ok(())
    }

    fn finish(self) -> Mesh {
        let mut mesh = self.mesh;
        let points = mesh.positions.len();
        mesh.normals = self.normals.finish(&mesh);
        mesh.uvs = self.uvs.finish(&mesh);
        mesh.colours = self.colours.finish(&mesh);
        if !mesh.influences.is_empty() {
            mesh.influences.resize(points, Influence::default());
        }
        mesh.morphs.iter_mut().for_each(|morph| morph.offsets.resize(points, Vec3::ZERO));
        mesh
    }
}

fn open_matching<'a>(
    file: &'a File<'_>,
    list: Index<json::Accessor>,
    widths: &[usize],
    count: usize,
) -> Result<Accessor<'a>> {
    let accessor = Accessor::open(file, list, widths)?;
    if accessor.count < count {
        let message =
            format!("expected {count} values, one for each position, found {}", accessor.count);
        return Err(Error::invalid(message));
    }
    Ok(accessor)
}

fn finite<const N: usize>(numbers: [f32; N], losses: &mut Losses) -> [f32; N] {
    if numbers.iter().all(|number| number.is_finite()) {
        return numbers;
    }
    losses.not_finite += 1;
    [0.0; N]
}

/// The four strongest joints of a vertex, from at most four sets of four.
fn influence(
    sets: &[(Accessor<'_>, Accessor<'_>)],
    vertex: usize,
    losses: &mut Losses,
) -> Influence {
    let mut shares = [(0, 0.0); 16];
    for (four, (joints, weights)) in shares.chunks_mut(4).zip(sets) {
        let (joints, weights) = (joints.get::<4>(vertex), weights.get::<4>(vertex));
        (0..4).for_each(|n| four[n] = (joints[n] as u16, weights[n].max(0.0)));
    }
    if sets.len() > 1 {
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        losses.crowded_points += usize::from(shares[4].1 > 0.0);
    }
    let [a, b, c, d, ..] = shares;
    let sum = (a.1 + b.1 + c.1 + d.1).max(f32::MIN_POSITIVE);
    Influence { joints: [a.0, b.0, c.0, d.0], weights: [a.1, b.1, c.1, d.1].map(|w| w / sum) }
}

/// An attribute that only some of a mesh's primitives may have.
#[derive(Default)]
struct Partial<T> {
    values: Vec<T>,
    /// The points that have a value.
    ranges: Vec<Range<usize>>,
}

impl<T> Partial<T> {
    fn add(&mut self, first: usize, values: impl ExactSizeIterator<Item = T>) {
        self.ranges.push(first..first + values.len());
        self.values.extend(values);
    }

    fn finish(self, mesh: &Mesh) -> Attribute<T> {
        match self.values.len() {
            0 => Attribute::Absent,
            count if count == mesh.positions.len() => Attribute::PerPoint(self.values),
            _ => {
                let mut of_points = vec![u32::MAX; mesh.positions.len()];
                self.ranges
                    .into_iter()
                    .flatten()
                    .zip(0..)
                    .for_each(|(point, n)| of_points[point] = n);
                let indexes =
                    mesh.corners().iter().map(|&point| of_points[point as usize]).collect();
                Attribute::PerCorner { values: self.values, indexes }
            }
        }
    }
}
