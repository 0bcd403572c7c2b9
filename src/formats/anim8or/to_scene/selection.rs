//! Which objects, figures and scenes are converted, and what `--object` calls them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::id;
use crate::Result;
use crate::formats::anim8or::project::{
    Component, Figure, Object, Project, Role, Scene, Sequence, Shape, descendants,
};
use crate::scene::find_name;

#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Object(&'a Object),
    Figure(&'a Figure),
    Scene(&'a Scene),
}

impl<'a> Item<'a> {
    fn all(project: &'a Project) -> impl Iterator<Item = Self> {
        let objects = project.objects.iter().map(Self::Object);
        let figures = project.figures.iter().map(Self::Figure);
        objects.chain(figures).chain(project.scenes.iter().map(Self::Scene))
    }

    pub(super) fn kind(self) -> &'static str {
        match self {
            Self::Object(_) => "object",
            Self::Figure(_) => "figure",
            Self::Scene(_) => "scene",
        }
    }

    pub(super) fn name(self) -> &'a str {
        match self {
            Self::Object(Object { name, .. })
            | Self::Figure(Figure { name, .. })
            | Self::Scene(Scene { name, .. }) => name,
        }
    }
}

/// The name of each object, figure and scene. One that is taken has its kind in front: `scene:cat`.
pub(crate) fn names(project: &Project) -> Vec<String> {
    let mut uses = FxHashMap::<(&str, &str), usize>::default();
    let mut taken = FxHashSet::from_iter([""]);
    let name = |item: Item<'_>, count: usize, is_free: bool| match count {
        _ if is_free => item.name().to_owned(),
        1 => format!("{}:{}", item.kind(), item.name()),
        _ => format!("{}:{}:{count}", item.kind(), item.name()),
    };
    Item::all(project)
        .map(|item| {
            let count = uses.entry((item.kind(), item.name())).or_default();
            *count += 1;
            name(item, *count, taken.insert(item.name()))
        })
        .collect()
}

pub(super) fn find<'a>(project: &'a Project, wanted: &str) -> Result<Item<'a>> {
    let items: Vec<_> = Item::all(project).collect();
    find_name(&names(project), wanted).map(|index| items[index]).or_else(|unknown| {
        let is_meant = |item: &Item<'_>| wanted.split_once(':') == Some((item.kind(), item.name()));
        items.iter().copied().find(is_meant).ok_or(unknown)
    })
}

/// The objects that have a component called `wanted`, in any letter case.
pub(super) fn with_component<'a>(
    project: &'a Project,
    wanted: &str,
) -> impl Iterator<Item = Item<'a>> {
    let wanted = wanted.to_lowercase();
    let has_it = move |object: &&Object| {
        let components = descendants(&object.components, Component::parts);
        components.iter().any(|component| component.name.to_lowercase() == wanted)
    };
    project.objects.iter().filter(has_it).map(Item::Object)
}

/// The parts of a project by name. Of two with one name, the first is meant.
pub(super) struct Catalogue<'a> {
    pub(super) objects: FxHashMap<&'a str, &'a Object>,
    pub(super) figures: FxHashMap<&'a str, &'a Figure>,
    pub(super) sequences: FxHashMap<&'a str, &'a Sequence>,
}

impl<'a> Catalogue<'a> {
    pub(super) fn of(project: &'a Project) -> Self {
        Self {
            objects: project.objects.iter().rev().map(|one| (&*one.name, one)).collect(),
            figures: project.figures.iter().rev().map(|one| (&*one.name, one)).collect(),
            sequences: project.sequences.iter().rev().map(|one| (&*one.name, one)).collect(),
        }
    }

    /// What is shown and what is hidden. Shown are one scene, the figures that it lacks, and the
    /// objects that neither has, so that each model is seen but none twice. Other scenes are hidden.
    pub(super) fn everything(&self, project: &'a Project) -> (Vec<Item<'a>>, Vec<Item<'a>>) {
        let models = |scene: &Scene| -> Vec<usize> {
            let model = |role: &Role| match role {
                Role::Object(name) => self.objects.get(&**name).map(|&object| id(object)),
                Role::Figure(name) => self.figures.get(&**name).map(|&figure| id(figure)),
                _ => None,
            };
            scene.all_elements().into_iter().filter_map(|element| model(&element.role)).collect()
        };
        let scenes = &project.scenes;
        let main = scenes.iter().find(|scene| !models(scene).is_empty()).or(scenes.first());
        let mut used: FxHashSet<usize> = main.into_iter().flat_map(models).collect();
        let attached = project.figures.iter().flat_map(Figure::bones).flat_map(|b| &b.components);
        for component in descendants(attached, Component::parts) {
            if let Shape::NamedObject(named) = &component.shape {
                used.extend(self.objects.get(&*named.object).map(|&object| id(object)));
            }
        }
        let figures = project.figures.iter().filter(|&one| !used.contains(&id(one)));
        let objects = project.objects.iter().filter(|&one| !used.contains(&id(one)));
        let shown = main.map(Item::Scene).into_iter().chain(figures.map(Item::Figure));
        let others = scenes.iter().filter(|&scene| Some(id(scene)) != main.map(id));
        (shown.chain(objects.map(Item::Object)).collect(), others.map(Item::Scene).collect())
    }
}
