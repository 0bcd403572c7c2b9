//! A scene from a cut or simplified surface: each node keeps its place and gets a mesh of its own.

use glam::{DMat4, Mat4, Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::appearance::Appearance;
use super::source::{Part, Source};
use super::surface::{Surface, shares_in_plane};
use crate::prepare::paint::Coats;
use crate::prepare::scatter::between;
use crate::scene::{Attribute, Content, Face, Mesh, Node, Scene};
use crate::{WarningKind, Warnings};

/// A smooth part stays so across edges that bend by less than this, in radians.
const CREASE: f32 = 0.9;
/// In bytes. Each of thousands of instances would repeat a longer name.
const LONGEST_NAME: usize = 256;

/// The scene with the faces that were cut replaced by their pieces in `cut`. Pieces that are holes
/// are left out, and all else stays exactly as it was.
pub(super) fn with_cut_faces(source: &Source<'_>, cut: &Surface) -> Scene {
    let mut pieces: Vec<FxHashMap<u32, Vec<usize>>> =
        vec![FxHashMap::default(); source.parts.len()];
    for (number, tag) in cut.tags.iter().enumerate() {
        let original = source.originals[tag.original as usize];
        pieces[original.part as usize].entry(original.face).or_default().push(number);
    }
    let is_new = |point: &u32| *point as usize >= source.whole.points.len();
    let is_hole = |number: usize| source.is_hole(cut.tags[number].original, cut.corners(number));
    let mut scene = source.scene.clone();
    for (part, mut pieces) in source.parts.iter().zip(pieces) {
        pieces.retain(|_, pieces| {
            pieces.iter().any(|&number| cut.triangles[number].iter().any(is_new) || is_hole(number))
        });
        if pieces.is_empty() {
            continue;
        }
        let mut builder = Builder::new(&part.mesh.name, DMat4::IDENTITY);
        for (number, face) in (0..).zip(part.mesh.faces()) {
            let Some(pieces) = pieces.get(&number) else {
                builder.add_face(&part.mesh, face, Mat4::IDENTITY);
                continue;
            };
            for &piece in pieces.iter().filter(|&&piece| !is_hole(piece)) {
                builder.add_piece(source, part, cut, piece);
            }
        }
        scene.nodes[part.node].content = Content::Mesh(scene.meshes.len());
        scene.meshes.push(builder.finish());
    }
    scene.drop_unused_meshes();
    scene
}

/// The scene with `simple` in place of its surfaces, and the coats of its faces.
pub(super) fn with_surface(
    source: &Source<'_>,
    simple: &Surface,
    appearances: &[Appearance],
    warnings: &mut Warnings,
) -> (Scene, Coats) {
    let mut scene = without_meshes(source.scene);
    let mut new_coats = source.paint.coats(&scene, source.plan.baked);
    let mut triangles_of_parts = vec![Vec::new(); source.parts.len()];
    for (triangle, appearance) in appearances.iter().enumerate() {
        triangles_of_parts[appearance.part as usize].push(triangle);
    }

    let mut vanished = 0;
    for (part, triangles) in source.parts.iter().zip(triangles_of_parts) {
        // A transform that flattens has no inverse, so that node's mesh goes to a new root node.
        let is_flat = part.to_surface.determinant() == 0.0
            || !part.to_surface.inverse().as_mat4().is_finite();
        let to_node = if is_flat { source.to_scene } else { part.to_surface.inverse() };
        let mut builder = Builder::new(&part.mesh.name, to_node);
        let mut coats = Vec::new();
        for &triangle in &triangles {
            builder.add_triangle(simple, triangle, &appearances[triangle]);
            coats.push(appearances[triangle].coat);
        }
        let lines_to_node =
            if is_flat { (source.to_scene * part.to_surface).as_mat4() } else { Mat4::IDENTITY };
        // Lines and dots are no triangles, and stay as they are.
        for line in part.mesh.faces().filter(|face| !face.is_polygon()) {
            builder.add_face(&part.mesh, line, lines_to_node);
            coats.push(source.paint.coat_of_line(
                source.scene,
                &part.mesh,
                &line,
                source.plan.baked,
            ));
        }
        if builder.mesh.corners().is_empty() {
            if !part.mesh.corners().is_empty() {
                vanished += 1;
            }
            continue;
        }
        let mut mesh = builder.finish();
        let is_smooth: Vec<bool> =
            triangles.iter().map(|&triangle| appearances[triangle].is_smooth).collect();
        if is_smooth.contains(&true) {
            mesh.smooth_faces(CREASE, |face| is_smooth.get(face) == Some(&true));
        }
        let content = Content::Mesh(scene.meshes.len());
        if is_flat {
            scene.add_node(Node::new(&source.scene.nodes[part.node].name, content));
        } else {
            scene.nodes[part.node].content = content;
        }
        scene.meshes.push(mesh);
        new_coats.of_meshes.push(coats);
    }
    warnings.warn_of(
        WarningKind::Geometry,
        vanished,
        "object",
        "merged into others or left out, since so few faces are allowed",
    );
    (scene, new_coats)
}

/// The scene without its surfaces, or the skins that moved their points.
fn without_meshes(scene: &Scene) -> Scene {
    let mut bare = Scene {
        nodes: scene.nodes.clone(),
        meshes: Vec::new(),
        materials: scene.materials.clone(),
        textures: scene.textures.clone(),
        skins: Vec::new(),
        animations: scene.animations.clone(),
        background: scene.background,
        fog: scene.fog,
    };
    for node in &mut bare.nodes {
        node.skin = None;
        if node.content.is_surface() {
            node.content = Content::Empty;
        }
    }
    bare
}

struct Builder {
    mesh: Mesh,
    to_node: DMat4,
    /// The mesh's numbers for the points of the surface, and for those of the old mesh.
    of_surface: FxHashMap<u32, u32>,
    of_old_mesh: FxHashMap<u32, u32>,
    /// For each corner.
    uvs: Vec<Option<Vec2>>,
    colours: Vec<Option<Vec4>>,
    normals: Vec<Option<Vec3>>,
}

/// The number that `key` has in `numbers`. If it is new, its `position` is added to `positions`.
fn number_of(
    key: u32,
    position: Vec3,
    numbers: &mut FxHashMap<u32, u32>,
    positions: &mut Vec<Vec3>,
) -> u32 {
    *numbers.entry(key).or_insert_with(|| {
        positions.push(position);
        positions.len() as u32 - 1
    })
}

impl Builder {
    fn new(name: &str, to_node: DMat4) -> Self {
        Self {
            mesh: Mesh::new(&name[..name.floor_char_boundary(LONGEST_NAME)], Vec::new()),
            to_node,
            of_surface: FxHashMap::default(),
            of_old_mesh: FxHashMap::default(),
            uvs: Vec::new(),
            colours: Vec::new(),
            normals: Vec::new(),
        }
    }

    fn add_triangle(&mut self, simple: &Surface, triangle: usize, appearance: &Appearance) {
        let points = corner_order(self.to_node).map(|corner| {
            let point = simple.triangles[triangle][corner];
            let position = self.to_node.transform_point3(simple.points[point as usize].into());
            self.uvs.push(appearance.uvs.map(|uvs| uvs[corner]));
            self.colours.push(appearance.colours.map(|colours| colours[corner]));
            self.normals.push(None);
            number_of(point, position.as_vec3(), &mut self.of_surface, &mut self.mesh.positions)
        });
        self.mesh.push_face(points, appearance.material);
    }

    /// Adds a face of the `old` mesh as it is.
    fn add_face(&mut self, old: &Mesh, face: Face<'_>, to_node: Mat4) {
        let mut points = Vec::with_capacity(face.points.len());
        for (corner, point) in face.corners() {
            let position = to_node.transform_point3(old.positions[point as usize]);
            points.push(number_of(
                point,
                position,
                &mut self.of_old_mesh,
                &mut self.mesh.positions,
            ));
            self.uvs.push(old.uvs.at(corner, point));
            self.colours.push(old.colours.at(corner, point));
            self.normals.push(old.normals.at(corner, point));
        }
        self.mesh.push_face(points, face.material);
    }

    /// Adds a triangle of `cut`, which takes all that it has from the one that it was cut from.
    fn add_piece(&mut self, source: &Source<'_>, part: &Part<'_>, cut: &Surface, piece: usize) {
        let original = cut.tags[piece].original;
        let (old, face) = source.face(original);
        let old_points =
            source.originals[original as usize].corners().map(|corner| face.points[corner]);
        let old_positions = old_points.map(|point| old.positions[point as usize]);
        let points = corner_order(part.to_surface).map(|corner| {
            let point = cut.triangles[piece][corner];
            let same =
                source.whole.triangles[original as usize].iter().position(|&old| old == point);
            let shares = match same {
                Some(corner) => Vec3::AXES[corner],
                None => shares_in_plane(
                    source.whole.corners(original as usize),
                    cut.points[point as usize],
                )
                .unwrap_or(Vec3::X),
            };
            self.uvs.push(source.uvs(original).map(|uvs| between(uvs, shares)));
            self.colours
                .push(source.vertex_colours(original).map(|colours| between(colours, shares)));
            self.normals.push(
                source
                    .normals(original)
                    .map(|normals| between(normals, shares).normalize_or_zero()),
            );
            let positions = &mut self.mesh.positions;
            match same {
                Some(corner) => number_of(
                    old_points[corner],
                    old_positions[corner],
                    &mut self.of_old_mesh,
                    positions,
                ),
                None => number_of(
                    point,
                    between(old_positions, shares),
                    &mut self.of_surface,
                    positions,
                ),
            }
        });
        self.mesh.push_face(points, face.material);
    }

    fn finish(mut self) -> Mesh {
        self.mesh.uvs = attribute(&self.uvs, |uv| uv.extend(0.0).extend(0.0));
        self.mesh.colours = attribute(&self.colours, |colour| colour);
        self.mesh.normals = attribute(&self.normals, |normal| normal.extend(0.0));
        self.mesh
    }
}

/// A mirror turns a triangle over, which this order undoes.
fn corner_order(transform: DMat4) -> [usize; 3] {
    if transform.determinant() < 0.0 { [0, 2, 1] } else { [0, 1, 2] }
}

/// Corners with equal values share one.
fn attribute<T: Copy>(of_corners: &[Option<T>], widen: impl Fn(T) -> Vec4) -> Attribute<T> {
    let mut numbers = FxHashMap::default();
    let mut values = Vec::new();
    let mut indexes = Vec::with_capacity(of_corners.len());
    for &value in of_corners {
        let Some(value) = value else {
            indexes.push(u32::MAX);
            continue;
        };
        let bits = widen(value).to_array().map(f32::to_bits);
        let index = *numbers.entry(bits).or_insert(values.len() as u32);
        if index as usize == values.len() {
            values.push(value);
        }
        indexes.push(index);
    }
    if values.is_empty() { Attribute::Absent } else { Attribute::PerCorner { values, indexes } }
}
