//! Reading a scene: walk the graph to place everything, check the size, then make the geometry.

mod basic;
mod hierarchy;
mod indexed;
mod materials;
mod state;
mod walk;

use rustc_hash::{FxHashMap, FxHashSet};

use self::indexed::Pool;
use self::materials::Materials;
use self::state::Shape;
use crate::files::Source;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::v1::schema::Kind;
use crate::formats::vrml::v1::tree::Tree;
use crate::limits::{GENERATED_FACES, INSTANCED_CORNERS};
use crate::scene::{Content, Mesh, Scene};
use crate::{Result, Warnings};

pub(super) fn read(tree: &Tree<'_>, source: &Source, warnings: &mut Warnings) -> Result<Scene> {
    let (mut scene, shapes) = walk::walk(tree, warnings)?;
    check_growth(tree, &shapes)?;

    let mut materials = Materials::new(tree, source);
    let mut pool = Pool::default();
    let mut contents: FxHashMap<&[Shape], Content> = FxHashMap::default();
    for (index, shapes) in shapes.iter().enumerate() {
        let Some(first) = shapes.first() else { continue };
        if !contents.contains_key(&shapes[..]) {
            let number = scene.meshes.len();
            let content = match basic::content(tree, first, &mut materials) {
                Some(basic::Made::Sphere(sphere)) => Content::Sphere(sphere),
                Some(basic::Made::Mesh(mesh)) => {
                    scene.meshes.push(*mesh);
                    Content::Mesh(number)
                }
                None => {
                    pool.add(tree, number, shapes, &mut materials)?;
                    scene.meshes.push(Mesh::default());
                    Content::Mesh(number)
                }
            };
            contents.insert(shapes, content);
        }
        scene.nodes[index].content = contents[&shapes[..]].clone();
    }
    pool.fill_meshes(&mut scene.meshes, warnings);
    materials.finish(&mut scene, warnings);
    // Backwards, so that a mesh ends with the name of the first node that shows it.
    for node in scene.nodes.iter().rev() {
        if let Content::Mesh(mesh) = node.content {
            scene.meshes[mesh].name.clone_from(&node.name);
        }
    }
    Ok(scene)
}

/// Instances share a mesh, but a shape that comes again with other properties is made again.
fn check_growth(tree: &Tree<'_>, shapes: &[Vec<Shape>]) -> Result<()> {
    let (mut meshes, mut stored) = (FxHashSet::default(), FxHashSet::default());
    let (mut instanced, mut generated) = (0_usize, 0_usize);
    for shapes in shapes {
        let is_new = meshes.insert(shapes);
        for shape in shapes {
            let node = &tree.nodes[shape.node];
            // The first mesh made of the node `stored_in` is no larger than its text, and so does
            // not count as generated.
            let (corners, stored_in) = match node.kind {
                Kind::PointSet => (indexed::dots(tree, shape).len(), shape.state.coordinates),
                Kind::IndexedFaceSet | Kind::IndexedLineSet => {
                    (node.integers("coordIndex").len(), Some(shape.node))
                }
                kind => (basic::corners(kind), None),
            };
            if !is_new {
                instanced = instanced.saturating_add(corners);
                continue;
            }
            if let Some(id) = stored_in
                && stored.insert(id)
            {
                continue;
            }
            // A dot costs as much as a face, and a quad's run is about four indexes long.
            let faces = if node.kind == Kind::PointSet { corners } else { corners / 4 };
            generated = generated.saturating_add(faces);
        }
    }
    INSTANCED_CORNERS.check(instanced)?;
    GENERATED_FACES.check(generated)
}
