//! The node hierarchy.

use glam::Mat4;
use gltf::json;

use super::{instances, optics};
use crate::formats::gltf::extras::{self, NodeExtras, VISIBILITY};
use crate::formats::gltf::file::{File, each, no_such};
use crate::scene::{Camera, Content, Light, Node, Scene};
use crate::{Error, Result, WarningKind, Warnings, limits};

/// A name that is handed on to other nodes is cut to this many characters, since they may be many.
const LONGEST_COPIED_NAME: usize = 256;

/// Adds the nodes, parents first, and returns each one's number in the scene.
pub(super) fn add_all(
    file: &File<'_>,
    scene: &mut Scene,
    warnings: &mut Warnings,
) -> Result<Vec<usize>> {
    let sources = &file.root.nodes;
    let lights = optics::lights(file, warnings)?;
    let cameras = each("cameras", &file.root.cameras, optics::camera)?;
    let mut parents = parents(sources)?;
    let is_shown = shown_roots(file)?;
    detach_roots(sources, &is_shown, &mut parents, warnings)?;
    let mut numbers: Vec<Option<usize>> = vec![None; sources.len()];
    // These come last, so that the file's own nodes keep their numbers where they can.
    let mut added_nodes = Vec::new();
    for start in 0..sources.len() {
        for old in unplaced_ancestry(start, &parents, &numbers)?.into_iter().rev() {
            let source = &sources[old];
            let placed = |error: Error| error.under(format_args!(".nodes[{old}]"));
            let mut contents = contents(file, source, &lights, &cameras).map_err(placed)?;
            let mut node = Node {
                name: name(source, scene),
                parent: parents[old].and_then(|parent| numbers[parent]),
                transform: transform(source),
                hidden: !is_visible(source) || parents[old].is_none() && !is_shown[old],
                content: if contents.is_empty() { Content::Empty } else { contents.remove(0) },
                skin: source.skin.map(|skin| skin.value()),
                shadowless: extras::read::<NodeExtras>(&source.extras).shadowless,
            };
            let number = scene.nodes.len();
            // What the node cannot hold itself goes into children.
            let child = |content| Node::new(copied(&node.name), content).under(number);
            added_nodes.extend(contents.into_iter().map(child));

            let nodes_so_far = sources.len() + added_nodes.len();
            if let Content::Mesh(mesh) = node.content
                && let Some(transforms) =
                    instances::transforms(file, source, nodes_so_far).map_err(placed)?
            {
                for transform in transforms {
                    added_nodes.push(child(Content::Mesh(mesh)).at(transform));
                }
                node.content = Content::Empty;
            }
            numbers[old] = Some(scene.add_node(node));
        }
    }
    scene.nodes.append(&mut added_nodes);
    // A library of meshes has no nodes at all.
    if sources.is_empty() {
        for (number, mesh) in scene.meshes.iter().enumerate() {
            scene.nodes.push(Node::new(&mesh.name, Content::Mesh(number)));
        }
    }
    apply_morph_weights(sources, scene, warnings);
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
        file.get(mesh, "mesh")?;
        contents.push(Content::Mesh(mesh.value()));
    }
    if let Some(camera) = node.camera {
        let number = camera.value();
        let camera = cameras.get(number).ok_or_else(|| no_such("camera", number))?;
        contents.push(Content::Camera(*camera));
    }
    if let Some(extensions) = &node.extensions
        && let Some(punctual) = &extensions.khr_lights_punctual
    {
        let number = punctual.light.value();
        let light = lights.get(number).ok_or_else(|| no_such("light", number))?;
        contents.push(Content::Light(*light));
    }
    if let Some(skin) = node.skin {
        file.get(skin, "skin")?;
    }
    Ok(contents)
}

/// A node without a name goes by that of its mesh.
fn name(node: &json::Node, scene: &Scene) -> String {
    match (&node.name, node.mesh) {
        (Some(name), _) => name.clone(),
        (None, Some(mesh)) => copied(&scene.meshes[mesh.value()].name),
        (None, None) => String::new(),
    }
}

fn copied(name: &str) -> String {
    name.chars().take(LONGEST_COPIED_NAME).collect()
}

fn transform(node: &json::Node) -> Mat4 {
    match &node.matrix {
        Some(matrix) => Mat4::from_cols_array(matrix),
        None => instances::compose(node.translation, node.rotation.map(|r| r.0), node.scale),
    }
}

/// A node's morph weights replace its mesh's. In the scene only meshes have them, so that works
/// only where the node has its mesh to itself.
fn apply_morph_weights(nodes: &[json::Node], scene: &mut Scene, warnings: &mut Warnings) {
    let mut users = vec![0_usize; scene.meshes.len()];
    for mesh in nodes.iter().filter_map(|node| node.mesh) {
        users[mesh.value()] += 1;
    }
    let mut overruled = 0;
    for node in nodes {
        let (Some(mesh), Some(weights)) = (node.mesh, &node.weights) else { continue };
        let morphs = &mut scene.meshes[mesh.value()].morphs;
        if users[mesh.value()] == 1 {
            for (morph, &weight) in morphs.iter_mut().zip(weights) {
                morph.weight = weight;
            }
        } else if morphs.iter().zip(weights).any(|(morph, &weight)| morph.weight != weight) {
            overruled += 1;
        }
    }
    let fate = "read with the morph weights of the mesh that it shares";
    warnings.warn_of(WarningKind::Animation, overruled, "node", fate);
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
            let placed = |error: Error| error.under(format_args!(".nodes[{number}].children"));
            let parent = parents.get_mut(child).ok_or_else(|| placed(no_such("node", child)))?;
            if let Some(other) = parent.replace(number)
                && other != number
            {
                let message = format!("node {child} is already a child of node {other}");
                return Err(placed(Error::invalid(message)));
            }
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

/// For each node, whether the default scene lists it. If no scene lists any, every root is shown.
fn shown_roots(file: &File<'_>) -> Result<Vec<bool>> {
    let root = &file.root;
    if root.scenes.iter().all(|scene| scene.nodes.is_empty()) {
        return Ok(vec![true; root.nodes.len()]);
    }
    let number = root.scene.unwrap_or(json::Index::new(0));
    let scene = file.get(number, "scene").map_err(|error| error.under(".scene"))?;
    let mut is_shown = vec![false; root.nodes.len()];
    for node in scene.nodes.iter().map(|node| node.value()) {
        let missing = || no_such("node", node).under(format_args!(".scenes[{number}].nodes"));
        *is_shown.get_mut(node).ok_or_else(missing)? = true;
    }
    Ok(is_shown)
}

/// UniGLTF lists as a scene's root a node that has a parent. The scene is taken at its word, unless
/// it has that node already through an ancestor.
fn detach_roots(
    nodes: &[json::Node],
    is_shown: &[bool],
    parents: &mut [Option<usize>],
    warnings: &mut Warnings,
) -> Result<()> {
    let none_placed = vec![None; nodes.len()];
    let mut moved = 0;
    for node in 0..nodes.len() {
        let Some(parent) = parents[node] else { continue };
        if !is_shown[node] || is_shown[parent] {
            continue;
        }
        let ancestors = unplaced_ancestry(parent, parents, &none_placed)?;
        if ancestors.iter().any(|&ancestor| is_shown[ancestor]) {
            continue;
        }
        parents[node] = None;
        if ancestors.iter().any(|&ancestor| transform(&nodes[ancestor]) != Mat4::IDENTITY) {
            moved += 1;
        }
    }
    let fate = "listed as a root of the scene, and so not moved by the parent that it has too";
    warnings.warn_of(WarningKind::Blemish, moved, "node", fate);
    Ok(())
}
