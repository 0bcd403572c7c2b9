//! From the files to a scene.

mod files;
mod materials;
mod mesh;
mod tree;

use rustc_hash::{FxHashMap, FxHashSet};

use self::files::{Files, Item};
use self::materials::Materials;
use self::mesh::OddFaces;
use self::tree::Tree;
use super::assumptions;
use super::keyword::Kind;
use super::model::{Strictness, Unused};
use crate::files::Source;
use crate::formats::Summary;
use crate::scene::{Content, Node, Scene};
use crate::{Remedy, Result, Warning, WarningKind, Warnings};

/// A scene, and what is known of its files besides.
pub(super) struct Reading {
    pub(super) scene: Scene,
    /// What the files hold and the scene does not. Only a conversion loses it.
    losses: Warnings,
    files: Files,
    most_levels: usize,
}

/// Reads any of the four files at a level of `detail`. A library gives each of its objects, a
/// material file only materials, and a pattern file only textures.
pub(super) fn read(
    source: &Source,
    detail: Option<usize>,
    strictness: Strictness,
    warnings: &mut Warnings,
) -> Result<Reading> {
    let detail = detail.unwrap_or(1).max(1);
    let files = Files::load(source, detail, strictness, warnings)?;
    let tree = Tree::grow(&files, detail, warnings)?;
    if detail > tree.most_levels && !files.has_simple_forms {
        let most = tree.most_levels;
        let problem =
            format!("there is no level of detail {detail}; the coarsest, {most}, was read");
        warnings.warn(WarningKind::Guess, problem);
    }

    let mut builder = Builder {
        files: &files,
        tree: &tree,
        materials: Materials::new(&files),
        meshes: FxHashMap::default(),
        shown: FxHashSet::default(),
        unused: files.unused.clone(),
        odd: OddFaces::default(),
        scene: Scene::default(),
    };
    builder.add_children(Item::whole(0), None);
    let Builder { mut materials, mut scene, mut unused, odd, .. } = builder;
    let main = &files.list[0];
    match main.kind {
        Kind::Materials => materials.use_all(0),
        Kind::Database if main.model.objects.is_empty() => {
            warnings.warn(WarningKind::Blemish, "the database has no objects")
        }
        _ => {}
    }
    materials.finish(&mut scene, &mut unused, warnings);
    warnings.warn_of(WarningKind::Blemish, odd.empty, "face", "left out, for having no vertices");

    let mut losses = Warnings::new();
    unused.report(&mut losses);
    let levels =
        Warning::of(WarningKind::Structure, tree.levels_left_out, "detail level", "left out");
    losses.add(levels.hint(Remedy::ChooseDetail));
    let fate = "textured along the nearest axes, since the projection is not defined";
    losses.warn_of(WarningKind::Guess, odd.approximated, "face", fate);
    let fate = "turned over to agree with the stored normal";
    losses.warn_of(WarningKind::Blemish, odd.turned, "face", fate);
    let most_levels = tree.most_levels;
    Ok(Reading { scene, losses, files, most_levels })
}

impl Reading {
    /// The scene for a conversion, with warnings of all that it lacks.
    pub(super) fn into_scene(self, warnings: &mut Warnings) -> Scene {
        warnings.append(self.losses);
        materials::warn_of_alpha(&self.scene, warnings);
        self.scene
    }

    /// Points and faces are those of the main file, at every level of detail.
    pub(super) fn summary(&self) -> Summary {
        let main = &self.files.list[0];
        let objects = &main.model.objects;
        let mut summary = Summary::of(&self.scene);
        summary.points = objects.iter().map(|object| object.geometry.vertices.len()).sum();
        summary.faces = objects.iter().map(|object| object.geometry.faces.len()).sum();
        summary.detail("kind", main.kind.noun());
        summary.count("stored objects", objects.len());
        summary.count("instances", objects.iter().filter(|o| o.instance.is_some()).count());
        summary.count("patterns", main.model.patterns.len());
        if self.most_levels > 1 {
            summary.detail("levels of detail", self.most_levels);
        }
        summary
    }
}

struct Builder<'a> {
    files: &'a Files,
    tree: &'a Tree,
    materials: Materials<'a>,
    /// Instances share their meshes.
    meshes: FxHashMap<Item, usize>,
    /// The objects whose losses have been counted.
    shown: FxHashSet<Item>,
    unused: Unused,
    odd: OddFaces,
    scene: Scene,
}

impl Builder<'_> {
    /// The tree has bounded how deep this goes and how many nodes it makes.
    fn add_children(&mut self, item: Item, parent: Option<usize>) {
        for &child in &self.tree.branch(item).shown {
            let Some(object) = self.files.object(child) else {
                self.add_children(child, parent);
                continue;
            };
            if self.shown.insert(child) {
                self.unused.add(&object.unused);
            }
            let mut content = Content::Empty;
            if self.tree.branch(child).shows_own_faces {
                let number = *self.meshes.entry(child).or_insert(self.scene.meshes.len());
                if number == self.scene.meshes.len() {
                    let mesh = mesh::build(child, object, &mut self.materials, &mut self.odd);
                    self.scene.meshes.push(mesh);
                }
                content = Content::Mesh(number);
            }
            let transform = assumptions::transform_in_scene_axes(object.placement);
            let node =
                self.scene.add_node(Node::new(&object.name, content).at(transform).under(parent));
            self.add_children(child, Some(node));
        }
    }
}
