//! The scene in the making. `components`, `figures` and `scenes` each add their own kind of node.

use rustc_hash::FxHashMap;

use super::animation::Clip;
use super::budget::Budget;
use super::geometry::Recipe;
use super::losses::Losses;
use super::materials::Materials;
use super::selection::{Catalogue, Id};
use super::weights::Rig;
use crate::formats::anim8or::project::Project;
use crate::scene::{Node, Scene};
use crate::{Result, limits};

pub(super) struct Builder<'a> {
    pub(super) project: &'a Project,
    pub(super) catalogue: Catalogue<'a>,
    pub(super) scene: Scene,
    pub(super) budget: Budget,
    pub(super) losses: Losses,
    pub(super) materials: Materials<'a>,
    /// The meshes to make, in the order in which the scene numbers them.
    pub(super) recipes: Vec<Recipe<'a>>,
    pub(super) recipe_numbers: FxHashMap<RecipeKey, usize>,
    /// The element being added, if it shows morph targets at frame 0.
    pub(super) morphed_element: Option<Id>,
    /// The first instance of each figure, which is the one that its sequences move.
    pub(super) rigs: FxHashMap<&'a str, Rig<'a>>,
    pub(super) clips: Vec<Clip<'a>>,
}

/// Instances share a mesh if they agree in all of this.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RecipeKey {
    pub(super) component: Id,
    pub(super) binding: Option<Id>,
    pub(super) morphed_element: Option<Id>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(project: &'a Project) -> Self {
        Self {
            project,
            catalogue: Catalogue::of(project),
            scene: Scene::default(),
            budget: Budget::default(),
            losses: Losses::default(),
            materials: Materials::new(project),
            recipes: Vec::new(),
            recipe_numbers: FxHashMap::default(),
            morphed_element: None,
            rigs: FxHashMap::default(),
            clips: Vec::new(),
        }
    }

    pub(super) fn add_node(&mut self, node: Node) -> Result<usize> {
        limits::NODES.check(self.scene.nodes.len() + 1)?;
        self.budget.spend_names([&node.name])?;
        Ok(self.scene.add_node(node))
    }
}
