//! From a project to the scene.
//!
//! Nodes are laid out first, and each mesh and animation channel that they need is only noted and
//! charged to a budget. So a file that asks for too much is refused before any of it is made.

mod animation;
mod budget;
mod components;
mod figures;
mod geodesic;
mod geometry;
mod materials;
mod normals;
mod placement;
mod primitives;
mod selection;
mod stage;
mod subdivide;
mod topology;
mod tracks;
mod weights;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

pub(super) use selection::names;

use self::animation::Clip;
use self::budget::Budget;
use self::components::Site;
use self::figures::Rig;
use self::geometry::Recipe;
use self::materials::Materials;
use self::selection::{Catalogue, Item};
use super::project::Project;
use crate::files::Source;
use crate::scene::{Content, Node, Scene};
use crate::{Result, Warnings, limits};

/// The object, figure, scene or component called `wanted`, or else the whole project.
pub(super) fn convert(
    project: &Project,
    source: &Source,
    wanted: Option<&str>,
    warnings: &mut Warnings,
) -> Result<Scene> {
    project.warn_of_missing_names(warnings);
    warnings.tally((!project.description.trim().is_empty()).into(), "description", "left out");
    let mut builder = Builder::new(project);
    let Some(wanted) = wanted else {
        builder.add_everything(warnings)?;
        return builder.finish(source, true, warnings);
    };
    match selection::find(project, wanted) {
        Ok(item) => builder.add(item, false).and_then(|()| builder.finish(source, false, warnings)),
        Err(unknown) => {
            selection::with_component(project, wanted)
                .try_for_each(|item| builder.add(item, false))?;
            let mut scene = builder.finish(source, false, warnings)?;
            scene.check()?;
            scene.select(wanted).map(|()| scene).map_err(|_| unknown)
        }
    }
}

/// Tells apart the parts of a project, whose names may repeat.
fn id<T>(part: &T) -> usize {
    std::ptr::from_ref(part).addr()
}

/// How often each kind of thing met each fate.
#[derive(Default)]
struct Losses(BTreeMap<(&'static str, String), usize>);

impl Losses {
    fn note(&mut self, noun: &'static str, fate: impl Into<String>) {
        self.count(1, noun, fate);
    }

    fn count(&mut self, count: usize, noun: &'static str, fate: impl Into<String>) {
        *self.0.entry((noun, fate.into())).or_default() += count;
    }
}

struct Builder<'a> {
    project: &'a Project,
    catalogue: Catalogue<'a>,
    scene: Scene,
    budget: Budget,
    losses: Losses,
    /// The meshes to make, and their numbers by component and by the binding that skins it.
    recipes: Vec<Recipe<'a>>,
    recipe_numbers: FxHashMap<[usize; 2], usize>,
    /// The first instance of each figure, which is the one that its sequences move.
    rigs: FxHashMap<&'a str, Rig<'a>>,
    clips: Vec<Clip<'a>>,
}

impl<'a> Builder<'a> {
    fn new(project: &'a Project) -> Self {
        Self {
            project,
            catalogue: Catalogue::of(project),
            scene: Scene::default(),
            budget: Budget::default(),
            losses: Losses::default(),
            recipes: Vec::new(),
            recipe_numbers: FxHashMap::default(),
            rigs: FxHashMap::default(),
            clips: Vec::new(),
        }
    }

    fn add_everything(&mut self, warnings: &mut Warnings) -> Result<()> {
        let (shown, hidden) = self.catalogue.everything(self.project);
        warnings.tally(hidden.len(), "further scene", "hidden; pick one with --object");
        shown.into_iter().try_for_each(|item| self.add(item, false))?;
        hidden.into_iter().try_for_each(|item| self.add(item, true))
    }

    fn add(&mut self, item: Item<'a>, hidden: bool) -> Result<()> {
        let added = self.add_node(Node::new(item.name(), Content::Empty)).and_then(|root| {
            self.scene.nodes[root].hidden = hidden;
            match item {
                Item::Object(object) => {
                    self.add_components(&object.components, &Site::new(root, id(object)))
                }
                Item::Figure(figure) => self.add_figure(figure, root).map(drop),
                Item::Scene(scene) => self.add_stage(scene, root),
            }
        });
        added.map_err(|error| error.field(format_args!("{} '{}'", item.kind(), item.name())))
    }

    fn add_node(&mut self, node: Node) -> Result<usize> {
        limits::NODES.check(self.scene.nodes.len() + 1)?;
        self.budget.spend_bytes(node.name.len(), 1)?;
        Ok(self.scene.add_node(node))
    }

    fn finish(mut self, source: &Source, is_whole: bool, warnings: &mut Warnings) -> Result<Scene> {
        let scene_clips = std::mem::take(&mut self.clips);
        self.add_sequences(is_whole)?;
        let Self { project, mut scene, mut losses, recipes, clips, .. } = self;
        let clips = clips.into_iter().chain(scene_clips);
        scene.animations = clips.map(|clip| clip.sample(&project.environment)).collect();

        let mut materials = Materials::new(project);
        scene.meshes = recipes.iter().map(|r| r.make(&mut materials, &mut losses)).collect();
        if is_whole {
            losses.count(materials.unused(), "material", "left out as unused");
        }
        materials.add_to(&mut scene, source, &mut losses, warnings);
        for ((noun, fate), count) in losses.0 {
            warnings.tally(count, noun, fate);
        }
        Ok(scene)
    }
}
