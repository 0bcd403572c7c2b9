//! The primitives of a glTF mesh, joined into one mesh with only the vertices that they use.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};
use gltf::json::{self, Index};
use rustc_hash::FxHashMap;

use super::primitive::{Faces, MOST_JOINT_SETS, Vertices};
use crate::formats::gltf::accessor::Accessor;
use crate::formats::gltf::extras::{self, MeshExtras};
use crate::formats::gltf::file::File;
use crate::scene::{Attribute, Influence, Mesh, Morph, colour};
use crate::{Error, Result, WarningKind, Warnings};

/// What all the meshes of a file lose.
#[derive(Default)]
pub(super) struct Losses {
    spare_indexes: usize,
    crowded_points: usize,
    not_finite: usize,
    bad_colours: usize,
}

impl Losses {
    pub(super) fn warn(&self, warnings: &mut Warnings) {
        let fate = "left out, being too few for a whole face";
        warnings.warn_of(WarningKind::Blemish, self.spare_indexes, "corner", fate);
        let fate = "NaN or infinite, and left out";
        warnings.warn_of(WarningKind::Blemish, self.bad_colours, "vertex colour", fate);
        let fate = "left with only the four strongest joints";
        warnings.warn_of(WarningKind::Animation, self.crowded_points, "point", fate);
        let fate = "NaN or infinite in a normal or UV, and read as 0";
        warnings.warn_of(WarningKind::Blemish, self.not_finite, "value", fate);
    }
}

/// The primitives that have the same vertices.
struct Group {
    vertices: Vertices,
    lists: Vec<Faces>,
}

fn groups_of(file: &File<'_>, mesh: &json::Mesh) -> Result<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut places = FxHashMap::default();
    for (number, primitive) in mesh.primitives.iter().enumerate() {
        let placed = |error: Error| error.under(format_args!(".primitives[{number}]"));
        let Some(vertices) = Vertices::of(file, primitive).map_err(placed)? else { continue };
        let faces = Faces::of(file, primitive, &vertices).map_err(placed)?;
        let place = *places.entry(vertices.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Group { vertices, lists: Vec::new() });
        }
        groups[place].lists.push(faces);
    }
    Ok(groups)
}

pub(super) fn convert(file: &File<'_>, source: &json::Mesh, losses: &mut Losses) -> Result<Mesh> {
    let groups = groups_of(file, source)?;
    let mut builder = Builder::default();
    builder.mesh.name = source.name.clone().unwrap_or_default();
    let targets = groups.iter().map(|group| group.vertices.targets.len()).max().unwrap_or(0);
    builder.mesh.morphs = empty_morphs(source, targets);
    for Group { vertices, mut lists } in groups {
        for faces in &mut lists {
            losses.spare_indexes += faces.drop_remainder();
        }
        let used = renumber(&mut lists, builder.mesh.positions.len() as u32);
        builder.add_points(file, &vertices, &used, losses)?;
        for faces in &lists {
            faces.add_to(&mut builder.mesh);
        }
    }
    Ok(builder.finish())
}

/// The mesh's morph targets with their names and weights, and no offsets yet.
fn empty_morphs(source: &json::Mesh, count: usize) -> Vec<Morph> {
    let mut morphs = vec![Morph::default(); count];
    let names = extras::read::<MeshExtras>(&source.extras).target_names;
    for (morph, name) in morphs.iter_mut().zip(names) {
        morph.name = name;
    }
    for (morph, &weight) in morphs.iter_mut().zip(source.weights.iter().flatten()) {
        morph.weight = weight;
    }
    morphs
}

/// Numbers the vertices that `lists` use from `first`, in their order, and returns the old numbers.
fn renumber(lists: &mut [Faces], first: u32) -> Vec<u32> {
    let all = || lists.iter().flat_map(|faces| &faces.indexes).copied();
    let span = all().max().map_or(0, |last| last as usize + 1);
    let corners: usize = lists.iter().map(|faces| faces.indexes.len()).sum();

    // A few vertices of a huge shared list must not cost a table as long as that list.
    if span / 4 > corners {
        let mut used: Vec<u32> = all().collect();
        used.sort_unstable();
        used.dedup();
        for index in lists.iter_mut().flat_map(|faces| &mut faces.indexes) {
            *index = first + used.partition_point(|old| old < index) as u32;
        }
        return used;
    }

    let mut is_used = vec![false; span];
    for index in all() {
        is_used[index as usize] = true;
    }
    let mut used = Vec::new();
    let mut new_numbers = vec![0; span];
    for old in 0..span {
        if is_used[old] {
            new_numbers[old] = first + used.len() as u32;
            used.push(old as u32);
        }
    }
    for index in lists.iter_mut().flat_map(|faces| &mut faces.indexes) {
        *index = new_numbers[*index as usize];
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
            self.colours.add(first, used().map(|n| display_colour(colours.get(n), losses)));
        }
        if !vertices.influences.is_empty() {
            let mut sets = Vec::new();
            for set in &vertices.influences {
                sets.push((open(set.joints, "JOINTS", &[4])?, open(set.weights, "WEIGHTS", &[4])?));
            }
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
        for morph in &mut mesh.morphs {
            morph.offsets.resize(points, Vec3::ZERO);
        }
        mesh
    }
}

/// Opens an attribute that must have a value for each of `count` positions.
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

fn display_colour(stored: [f32; 4], losses: &mut Losses) -> Vec4 {
    let linear = Vec4::from(stored);
    if !linear.is_finite() {
        losses.bad_colours += 1;
        return Vec4::ONE;
    }
    colour::to_display(linear.truncate()).extend(linear.w)
}

#[derive(Clone, Copy, Default)]
struct Share {
    joint: u16,
    weight: f32,
}

/// The four strongest joints of a vertex. Each of `sets` is a list of joints and one of weights.
fn influence(
    sets: &[(Accessor<'_>, Accessor<'_>)],
    vertex: usize,
    losses: &mut Losses,
) -> Influence {
    let mut shares = [Share::default(); 4 * MOST_JOINT_SETS];
    for (four, (joints, weights)) in shares.chunks_mut(4).zip(sets) {
        let (joints, weights) = (joints.get::<4>(vertex), weights.get::<4>(vertex));
        for n in 0..4 {
            four[n] = Share { joint: joints[n] as u16, weight: weights[n].max(0.0) };
        }
    }
    if sets.len() > 1 {
        shares.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        if shares[4].weight > 0.0 {
            losses.crowded_points += 1;
        }
    }
    let strongest = [shares[0], shares[1], shares[2], shares[3]];
    let sum = strongest.iter().map(|share| share.weight).sum::<f32>().max(f32::MIN_POSITIVE);
    Influence {
        joints: strongest.map(|share| share.joint),
        weights: strongest.map(|share| share.weight / sum),
    }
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
                for (value, point) in self.ranges.into_iter().flatten().enumerate() {
                    of_points[point] = value as u32;
                }
                let indexes =
                    mesh.corners().iter().map(|&point| of_points[point as usize]).collect();
                Attribute::PerCorner { values: self.values, indexes }
            }
        }
    }
}
