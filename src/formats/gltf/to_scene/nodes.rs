//! The node hierarchy.

use glam::{Mat4, Quat, Vec3, Vec4};
use gltf::json;

use super::optics;
use crate::formats::gltf::extras::{self, NodeExtras, VISIBILITY};
use crate::formats::gltf::file::{File, each, no_such};
use crate::scene::{Camera, Content, Light, Mesh, Node, Scene};
use crate::{Error, Result, Warnings, limits};

/// Adds the nodes, parents first, and returns each one's number in the scene.
pub(super) fn add_all(
    file: &File<'_>,
    scene: &mut Scene,
    warnings: &mut Warnings,
) -> Result<Vec<usize>> {
    let sources = &file.root.nodes;
    let lights = optics::lights(file, warnings)?;
    let cameras = each("cameras", &file.root.cameras, optics::camera)?;
    let mut contents = each("nodes", sources, |node| contents(file, node, &lights, &cameras))?;
    let parents = parents(sources)?;
    let is_shown = shown_roots(file, &parents)?;
    let mut numbers: Vec<Option<usize>> = vec![None; sources.len()];
    let mut extra_nodes = Vec::new();
    for start in 0..sources.len() {
        for old in unplaced_ancestry(start, &parents, &numbers)?.into_iter().rev() {
            let source = &sources[old];
            let mut contents = std::mem::take(&mut contents[old]).into_iter();
            let content = contents.next().unwrap_or_default();
            let name = name(source, &content, scene);
            let number = scene.nodes.len();
            extra_nodes.extend(contents.map(|content| Node::new(&name, content).under(number)));
            numbers[old] = Some(scene.add_node(Node {
                shadowless: extras::read::<NodeExtras>(&source.extras).shadowless,
                name,
                parent: parents[old].and_then(|parent| numbers[parent]),
                transform: transform(source),
                hidden: !is_visible(source) || parents[old].is_none() && !is_shown[old],
                content,
                skin: source.skin.map(|skin| skin.value()),
            }));
        }
    }
    scene.nodes.append(&mut extra_nodes);
    // A library of meshes has no nodes at all.
    if sources.is_empty() {
        let show = |(number, mesh): (usize, &Mesh)| Node::new(&mesh.name, Content::Mesh(number));
        scene.nodes.extend(scene.meshes.iter().enumerate().map(show));
    }
    Ok(numbers.into_iter().flatten().collect())
}

/// A glTF node may have a mesh, a camera and a light at once; the scene's has one of them.
fn contents(
    file: &File<'_>,
    node: &json::Node,
    lights: &[Light],
    cameras: &[Camera],
) -> Result<Vec<Content>> {
    let mut contents = Vec::new();
    if let Some(mesh) = node.mesh {
        contents.push(file.get(mesh, "mesh").map(|_| Content::Mesh(mesh.value()))?);
    }
    if let Some(camera) = node.camera.map(|index| index.value()) {
        contents
            .push(Content::Camera(*cameras.get(camera).ok_or_else(|| no_such("camera", camera))?));
    }
    let light =
        node.extensions.as_ref().and_then(|extensions| extensions.khr_lights_punctual.as_ref());
    if let Some(light) = light.map(|extension| extension.light.value()) {
        contents.push(Content::Light(*lights.get(light).ok_or_else(|| no_such("light", light))?));
    }
    node.skin.map(|skin| file.get(skin, "skin")).transpose()?;
    Ok(contents)
}

/// A node without a name goes by that of its mesh.
fn name(node: &json::Node, content: &Content, scene: &Scene) -> String {
    const MOST_BORROWED: usize = 256;
    match (&node.name, content) {
        (Some(name), _) => name.clone(),
        (None, Content::Mesh(mesh)) => {
            scene.meshes[*mesh].name.chars().take(MOST_BORROWED).collect()
        }
        (None, _) => String::new(),
    }
}

fn transform(node: &json::Node) -> Mat4 {
    if let Some(matrix) = &node.matrix {
        return Mat4::from_cols_array(matrix);
    }
    let rotation = node.rotation.and_then(|rotation| Vec4::from(rotation.0).try_normalize());
    Mat4::from_scale_rotation_translation(
        node.scale.map_or(Vec3::ONE, Vec3::from),
        rotation.map_or(Quat::IDENTITY, Quat::from_vec4),
        node.translation.map_or(Vec3::ZERO, Vec3::from),
    )
}

fn is_visible(node: &json::Node) -> bool {
    let extension =
        node.extensions.as_ref().and_then(|extensions| extensions.others.get(VISIBILITY));
    extension.is_none_or(|extension| extension["visible"] != false)
}

fn parents(nodes: &[json::Node]) -> Result<Vec<Option<usize>>> {
    let mut parents = vec![None; nodes.len()];
    for (number, node) in nodes.iter().enumerate() {
        for child in node.children.iter().flatten().map(|child| child.value()) {
            let fault = match parents.get_mut(child).map(|parent| parent.replace(number)) {
                None => no_such("node", child),
                Some(Some(other)) if other != number => {
                    Error::invalid(format!("node {child} is already a child of node {other}"))
                }
                Some(_) => continue,
            };
            return Err(fault.under(format_args!(".nodes[{number}].children")));
        }
    }
    Ok(parents)
}

/// `start` and its ancestors, up to the first that has a number.
fn unplaced_ancestry(
    start: usize,
    parents: &[Option<usize>],
    numbers: &[Option<usize>],
) -> Result<Vec<usize>> {
    let mut chain = Vec::new();
    let ancestry = std::iter::successors(Some(start), |&node| parents[node]);
    for node in ancestry.take_while(|&node| numbers[node].is_none()) {
        let placed = |error: Error| error.under(format_args!(".nodes[{node}]"));
        if chain.contains(&node) {
            return Err(placed(Error::invalid(
                "the nodes form a cycle: this one is its own ancestor",
            )));
        }
        limits::NESTING.check(chain.len()).map_err(placed)?;
        chain.push(node);
    }
    Ok(chain)
}

/// For each root, whether the default scene has it. With no scene, every root is shown.
fn shown_roots(file: &File<'_>, parents: &[Option<usize>]) -> Result<Vec<bool>> {
    let root = &file.root;
    if root.scenes.is_empty() {
        return Ok(vec![true; parents.len()]);
    }
    let number = root.scene.unwrap_or(json::Index::new(0));
    let scene = file.get(number, "scene").map_err(|error| error.under(".scene"))?;
    let mut is_shown = vec![false; parents.len()];
    for node in scene.nodes.iter().map(|node| node.value()) {
        let missing = || no_such("node", node).under(format_args!(".scenes[{number}].nodes"));
        *is_shown.get_mut(node).ok_or_else(missing)? = true;
    }
    Ok(is_shown)
}
