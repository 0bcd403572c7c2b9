//! Puts the editor's objects where the keyframer has them at the first frame.
//!
//! A mesh's points are stored in the scene's space, with the matrix that took them there. To show
//! it under a node, that matrix is undone. An object that no node shows stays where it is stored.

use glam::{Mat4, Vec3};
use rustc_hash::FxHashMap;

use super::assumptions::field_of_view;
use super::editor::{Aim, Body, Editor, Object};
use super::keyframer::{KeyNode, Keyframer};
use super::layout;
use super::material::Surface;
use super::mesh::{Paint, StoredMesh};
use crate::files::Source;
use crate::scene::picture_files::Pictures;
use crate::scene::{Camera, Content, Node, Scene, look_at};
use crate::text::excerpt;
use crate::{Result, WarningKind, Warnings};

/// The object name of a node that only groups others.
const DUMMY: &str = "$$$DUMMY";

pub(super) fn build(
    editor: Editor<'_>,
    keyframer: &Keyframer,
    source: &Source,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let mut builder = Builder::new(&editor, source, warnings);
    builder.scene.background = editor.background;
    builder.scene.fog = editor.fog;

    let worlds = world_matrices(&keyframer.nodes);
    let mut places: Vec<Option<usize>> = Vec::new();
    let mut optics = FxHashMap::default();
    for (node, &world) in keyframer.nodes.iter().zip(&worlds) {
        let parent = node.parent.and_then(|parent| places[parent]);
        places.push(builder.add_key_node(node, parent, world));
        if node.kind != layout::MESH_NODE && node.position.is_some() {
            optics.entry((node.kind, node.object.as_str())).or_insert((node, world));
        }
    }
    for (number, object) in editor.objects.iter().enumerate() {
        builder.add_if_unplaced(number, object, &optics);
    }

    let Builder { scene, lost_maps, stray_uvs, non_finite_uvs, lost_faces, .. } = builder;
    let fate = "left out for a point that is NaN or infinite";
    warnings.warn_of(WarningKind::Geometry, lost_faces, "face", fate);
    let fate = "read without a map of shine, reflection, opacity or a second picture";
    warnings.warn_of(WarningKind::Colour, lost_maps, "material", fate);
    let fate = "read without UVs, since there are fewer than points";
    warnings.warn_of(WarningKind::Blemish, stray_uvs, "mesh", fate);
    let fate = "NaN or infinite, and read as 0";
    warnings.warn_of(WarningKind::Blemish, non_finite_uvs, "texture coordinate", fate);
    let animated = keyframer.nodes.iter().filter(|node| node.is_animated).count();
    let fate = "read as at the first frame";
    warnings.warn_of(WarningKind::Animation, animated, "animated object", fate);
    Ok(scene)
}

fn world_matrices(nodes: &[KeyNode]) -> Vec<Mat4> {
    let mut worlds: Vec<Mat4> = Vec::with_capacity(nodes.len());
    for node in nodes {
        let outer = node.parent.map_or(Mat4::IDENTITY, |parent| worlds[parent]);
        worlds.push(outer * node.transform());
    }
    worlds
}

/// The nodes of cameras, lights and targets with their world matrices, by kind and object name.
type Optics<'a> = FxHashMap<(u16, &'a str), (&'a KeyNode, Mat4)>;

/// A mesh that the keyframer has shown.
#[derive(Clone, Copy)]
struct Shown {
    mesh: usize,
    /// The pivot that its points are now measured from.
    pivot: Vec3,
}

struct Builder<'a> {
    editor: &'a Editor<'a>,
    source: &'a Source,
    warnings: &'a mut Warnings,
    scene: Scene,
    pictures: Pictures,
    surfaces: FxHashMap<&'a str, &'a Surface>,
    paints: FxHashMap<&'a str, Paint>,
    /// For each name, the meshes of that name that no node has shown yet, last first, and always
    /// at least one. Names are cut to ten letters, so different meshes may share one.
    meshes_by_name: FxHashMap<&'a str, Vec<usize>>,
    /// For each of the editor's objects.
    shown: Vec<Option<Shown>>,
    lost_maps: usize,
    stray_uvs: usize,
    non_finite_uvs: usize,
    lost_faces: usize,
}

impl<'a> Builder<'a> {
    fn new(editor: &'a Editor<'a>, source: &'a Source, warnings: &'a mut Warnings) -> Self {
        let mut meshes_by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (number, object) in editor.objects.iter().enumerate().rev() {
            if matches!(&object.body, Body::Mesh(mesh) if mesh.face_count() > 0) {
                meshes_by_name.entry(&object.name).or_default().push(number);
            }
        }
        Self {
            editor,
            source,
            warnings,
            scene: Scene::default(),
            pictures: Pictures::with_cut_names(),
            surfaces: editor.surfaces.iter().map(|s| (s.material.name.as_str(), s)).collect(),
            paints: FxHashMap::default(),
            meshes_by_name,
            shown: vec![None; editor.objects.len()],
            lost_maps: 0,
            stray_uvs: 0,
            non_finite_uvs: 0,
            lost_faces: 0,
        }
    }

    /// Adds the scene's node for one of the keyframer's, if it shows or groups anything.
    fn add_key_node(&mut self, key: &KeyNode, parent: Option<usize>, world: Mat4) -> Option<usize> {
        let name = if key.instance.is_empty() {
            key.object.clone()
        } else if key.object == DUMMY {
            key.instance.clone()
        } else {
            format!("{}.{}", key.object, key.instance)
        };
        let mut group = Node::new(&name, Content::Empty).at(key.transform()).under(parent);
        let Some((object, shown)) = self.show_mesh(key, world) else {
            if !key.has_children && key.object != DUMMY {
                return None;
            }
            if key.kind != layout::MESH_NODE {
                // The light or the camera itself has this name.
                group.name.clear();
            }
            return Some(self.scene.add_node(group));
        };
        let mut body = Node::new(name, Content::Mesh(shown.mesh));
        body.hidden = key.is_hidden || object.is_hidden;
        body.shadowless = object.is_shadowless;
        // Neither a pivot nor hiding reaches a node's children.
        if shown.pivot == key.pivot && !(body.hidden && key.has_children) {
            return Some(self.scene.add_node(body.at(group.transform).under(parent)));
        }
        let group = self.scene.add_node(group);
        self.scene.add_node(body.at(Mat4::from_translation(shown.pivot - key.pivot)).under(group));
        Some(group)
    }

    /// The mesh that a node shows, made in the object's own space when it is first asked for.
    fn show_mesh(&mut self, key: &KeyNode, world: Mat4) -> Option<(&'a Object<'a>, Shown)> {
        // A node with no keys says nothing of where its mesh is.
        if key.kind != layout::MESH_NODE || key.position.is_none() {
            return None;
        }
        let namesakes = self.meshes_by_name.get_mut(key.object.as_str())?;
        let number = if namesakes.len() > 1 { namesakes.pop()? } else { namesakes[0] };
        let object = &self.editor.objects[number];
        let Body::Mesh(stored) = &object.body else { return None };
        if let Some(shown) = self.shown[number] {
            return Some((object, shown));
        }
        let mut to_own_space = stored.matrix.as_dmat4().try_inverse()?.as_mat4();
        if !to_own_space.is_finite() {
            return None;
        }
        // 3D Studio records a mirrored object in its matrix alone, and mirrors its own space in X.
        if stored.matrix.determinant() < 0.0 && world.determinant() >= 0.0 {
            to_own_space = Mat4::from_scale(Vec3::new(-1.0, 1.0, 1.0)) * to_own_space;
        }
        let mesh = self.add_mesh(&object.name, stored);
        self.scene.meshes[mesh].transform(Mat4::from_translation(-key.pivot) * to_own_space);
        let shown = Shown { mesh, pivot: key.pivot };
        self.shown[number] = Some(shown);
        Some((object, shown))
    }

    fn add_mesh(&mut self, name: &str, stored: &StoredMesh<'_>) -> usize {
        if stored.has_stray_uvs() {
            self.stray_uvs += 1;
        }
        self.non_finite_uvs += stored.non_finite_uvs();
        let mesh = stored.to_mesh(name, |material| self.paint(material));
        self.lost_faces += stored.face_count() - mesh.faces().len();
        self.scene.meshes.push(mesh);
        self.scene.meshes.len() - 1
    }

    /// The material of this name. Only those in use are made, with their pictures.
    fn paint(&mut self, name: &str) -> Option<Paint> {
        if let Some(&paint) = self.paints.get(name) {
            return Some(paint);
        }
        let Some(&surface) = self.surfaces.get(name) else {
            let name = excerpt(name);
            let problem = format!("material {name} is not defined, so its faces are grey");
            self.warnings.warn(WarningKind::Blemish, problem);
            return None;
        };
        if surface.loses_a_map() {
            self.lost_maps += 1;
        }
        let material =
            surface.with_pictures(self.source, &mut self.pictures, &mut self.scene, self.warnings);
        let paint =
            Paint { material: self.scene.add_material(material), placement: surface.placement() };
        self.paints.insert(&surface.material.name, paint);
        Some(paint)
    }

    /// Adds a light, a camera or a mesh that no node has shown, outside the hierarchy.
    fn add_if_unplaced(&mut self, number: usize, object: &Object<'_>, optics: &Optics<'_>) {
        let key_node = |kind: u16| optics.get(&(kind, object.name.as_str())).copied();
        let mut node = Node::new(&object.name, Content::Empty);
        match object.body {
            Body::Mesh(ref stored) => {
                if stored.face_count() == 0 || self.shown[number].is_some() {
                    return;
                }
                node.content = Content::Mesh(self.add_mesh(&object.name, stored));
                node.hidden = object.is_hidden;
                node.shadowless = object.is_shadowless;
            }
            Body::Light { light, aim, is_off } => {
                let own = key_node(layout::LIGHT_NODE).or(key_node(layout::SPOT_NODE));
                let aim = at_first_frame(aim, own, key_node(layout::SPOT_TARGET_NODE));
                node.content = Content::Light(light);
                node.transform = look_at(aim.position, aim.target);
                node.hidden = is_off;
            }
            Body::Camera { degrees_across, aim } => {
                let own = key_node(layout::CAMERA_NODE);
                let aim = at_first_frame(aim, own, key_node(layout::CAMERA_TARGET_NODE));
                let keyed_degrees = own.and_then(|(key, _)| key.degrees_across);
                let mut camera =
                    Camera::new(field_of_view(keyed_degrees.unwrap_or(degrees_across)));
                let distance = aim.position.distance(aim.target);
                if distance > 0.0 {
                    camera.focus = Some(distance);
                }
                node.content = Content::Camera(camera);
                node.transform = look_at(aim.position, aim.target)
                    * Mat4::from_rotation_z(aim.roll.to_radians());
            }
        }
        self.scene.add_node(node);
    }
}

/// `aim`, with what the nodes of the thing itself and of its target say in its place.
fn at_first_frame(
    mut aim: Aim,
    own: Option<(&KeyNode, Mat4)>,
    target: Option<(&KeyNode, Mat4)>,
) -> Aim {
    if let Some((key, world)) = own {
        aim.position = world.w_axis.truncate();
        aim.roll = key.roll.unwrap_or(aim.roll);
    }
    if let Some((_, world)) = target {
        aim.target = world.w_axis.truncate();
    }
    aim
}
