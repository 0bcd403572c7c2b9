//! Names that are used but never defined.

use rustc_hash::FxHashSet;

use super::{Project, Role, Scene, Shape};
use crate::Warnings;

impl Project {
    pub(crate) fn warn_of_missing_names(&self, warnings: &mut Warnings) {
        let objects = self.objects.iter().map(|object| ("object", &object.name));
        let figures = self.figures.iter().map(|figure| ("figure", &figure.name));
        let sequences = self.sequences.iter().map(|sequence| ("sequence", &sequence.name));
        let defined: FxHashSet<_> = objects.chain(figures).chain(sequences).collect();
        let mut require = |kind, name| {
            if !defined.contains(&(kind, name)) {
                warnings
                    .push(format!("{kind} '{name}' is used but not defined, so it is left out"));
            }
        };
        for component in self.components() {
            if let Shape::NamedObject(named) = &component.shape {
                require("object", &named.object);
            }
        }
        self.sequences.iter().flat_map(|s| &s.figure).for_each(|name| require("figure", name));
        for element in self.scenes.iter().flat_map(Scene::all_elements) {
            match &element.role {
                Role::Object(name) => require("object", name),
                Role::Figure(name) => require("figure", name),
                _ => {}
            }
            element.sequences.iter().for_each(|(name, _)| require("sequence", name));
        }
    }
}
