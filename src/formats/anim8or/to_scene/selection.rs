//! Which objects, figures and scenes are converted, and the names by which they are picked.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Result;
use crate::formats::anim8or::project::{
    Component, Figure, Object, Project, Role, Scene, Sequence, Shape, descendants,
};
use crate::scene::find_name;

/// The address of an object, a figure, a component or the like within its project. It tells
/// them apart, since their names may repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Id(usize);

pub(super) fn id<T>(part: &T) -> Id {
    Id(std::ptr::from_ref(part).addr())
}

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
    // An empty name could not be typed, so it counts as taken.
    let mut taken = FxHashSet::from_iter([""]);
    let mut names = Vec::new();
    for item in Item::all(project) {
        let (kind, name) = (item.kind(), item.name());
        let count = uses.entry((kind, name)).or_default();
        *count += 1;
        names.push(if taken.insert(name) {
            name.to_owned()
        } else if *count == 1 {
            format!("{kind}:{name}")
        } else {
            format!("{kind}:{name}:{count}")
        });
    }
    names
}

pub(super) fn find<'a>(project: &'a Project, wanted: &str) -> Result<Item<'a>> {
    let items: Vec<_> = Item::all(project).collect();
    let unknown = match find_name(&names(project), wanted) {
        Ok(index) => return Ok(items[index]),
        Err(unknown) => unknown,
    };
    // The kind may be put in front even of a name that is not taken.
    let is_meant = |item: &Item<'_>| wanted.split_once(':') == Some((item.kind(), item.name()));
    items.into_iter().find(is_meant).ok_or(unknown)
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

    /// The objects and figures that stand in `scene`.
    fn models_in(&self, scene: &Scene) -> Vec<Id> {
        let mut models = Vec::new();
        for element in scene.all_elements() {
            if let Role::Object(name) = &element.role
                && let Some(&object) = self.objects.get(&**name)
            {
                models.push(id(object));
            } else if let Role::Figure(name) = &element.role
                && let Some(&figure) = self.figures.get(&**name)
            {
                models.push(id(figure));
            }
        }
        models
    }

    pub(super) fn everything(&self, project: &'a Project) -> Everything<'a> {
        let scenes = &project.scenes;
        let main = scenes.iter().find(|scene| !self.models_in(scene).is_empty()).or(scenes.first());
        let mut everything = Everything { shown: Vec::new(), hidden: Vec::new() };
        let mut used = FxHashSet::default();
        for scene in scenes {
            if Some(id(scene)) == main.map(id) {
                used.extend(self.models_in(scene));
                everything.shown.push(Item::Scene(scene));
            } else {
                everything.hidden.push(Item::Scene(scene));
            }
        }
        let attached = project.figures.iter().flat_map(Figure::bones).flat_map(|b| &b.components);
        for component in descendants(attached, Component::parts) {
            if let Shape::NamedObject(named) = &component.shape
                && let Some(&object) = self.objects.get(&*named.object)
            {
                used.insert(id(object));
            }
        }
        let figures = project.figures.iter().filter(|&figure| !used.contains(&id(figure)));
        everything.shown.extend(figures.map(Item::Figure));
        let objects = project.objects.iter().filter(|&object| !used.contains(&id(object)));
        everything.shown.extend(objects.map(Item::Object));
        everything
    }
}

/// A whole project, arranged so that each model is seen but none twice.
pub(super) struct Everything<'a> {
    /// One scene, the figures that it lacks, and the objects that neither has.
    pub(super) shown: Vec<Item<'a>>,
    /// The other scenes.
    pub(super) hidden: Vec<Item<'a>>,
}

/// What has to be moved to move all that a project shows.
pub(crate) struct Movable {
    /// The number of the scene that is shown.
    pub(crate) scene: Option<usize>,
    /// For each object, whether it is shown on its own.
    pub(crate) objects: Vec<bool>,
}

/// `None` if a figure is shown on its own, since a root bone has no position, or if moving an
/// object would also move it within a hidden scene.
pub(crate) fn movable(project: &Project) -> Option<Movable> {
    let catalogue = Catalogue::of(project);
    let in_scenes: FxHashSet<Id> =
        project.scenes.iter().flat_map(|scene| catalogue.models_in(scene)).collect();
    let (mut scene, mut objects) = (None, FxHashSet::default());
    for item in catalogue.everything(project).shown {
        match item {
            Item::Scene(shown) => scene = project.scenes.iter().position(|s| id(s) == id(shown)),
            Item::Object(object) if !in_scenes.contains(&id(object)) => {
                objects.insert(id(object));
            }
            Item::Object(_) | Item::Figure(_) => return None,
        }
    }
    let objects = project.objects.iter().map(|object| objects.contains(&id(object))).collect();
    Some(Movable { scene, objects })
}
