//! What a file holds, in brief.

use crate::scene::{Bounds, Content, Scene};

/// Counts, size and names.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Points as the file stores them.
    pub points: usize,
    /// Faces as the file stores them.
    pub faces: usize,
    /// The box round the geometry in the scene's axes, if there is any.
    pub bounds: Option<Bounds>,
    /// The names that [`Options::object`](super::Options::object) accepts.
    pub objects: Vec<String>,
    /// Whatever else is worth knowing, as labels and values for people to read.
    pub details: Vec<(String, String)>,
}

impl Summary {
    /// The summary of a checked scene. A mesh counts once, however many nodes show it.
    pub(crate) fn of(scene: &Scene) -> Self {
        let mut summary = Self {
            points: scene.meshes.iter().map(|mesh| mesh.positions.len()).sum(),
            faces: scene.meshes.iter().map(|mesh| mesh.faces().len()).sum(),
            bounds: scene.bounds(),
            objects: scene.object_names(),
            details: Vec::new(),
        };
        let nodes =
            |is: fn(&Content) -> bool| scene.nodes.iter().filter(|n| is(&n.content)).count();
        summary.count("patches", nodes(|content| matches!(content, Content::Patch(_))));
        summary.count("spheres", nodes(|content| matches!(content, Content::Sphere(_))));
        summary.count("curves", nodes(|content| matches!(content, Content::Curve(_))));
        summary.count("materials", scene.materials.len());
        summary.count("textures", scene.textures.len());
        summary.count("lights", nodes(|content| matches!(content, Content::Light(_))));
        summary.count("cameras", nodes(|content| matches!(content, Content::Camera(_))));
        summary.count("skins", scene.skins.len());
        summary.count("morph targets", scene.meshes.iter().map(|mesh| mesh.morphs.len()).sum());
        summary.count("animations", scene.animations.len());
        summary
    }

    pub(crate) fn detail(&mut self, label: &str, value: impl ToString) {
        self.details.push((label.to_owned(), value.to_string()));
    }

    /// Adds a count to the details, unless it is zero.
    pub(crate) fn count(&mut self, label: &str, count: usize) {
        if count > 0 {
            self.detail(label, count);
        }
    }
}
