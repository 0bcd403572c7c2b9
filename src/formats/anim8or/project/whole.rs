//! A whole project: the chunks at the top of a file.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::component::{Component, Object, Shape, descendants};
use super::figure::{Figure, Sequence};
use super::material::{Material, Texture};
use super::mesh::Mesh;
use super::scene::{Role, Scene};
use super::settings::{Environment, Header};
use crate::formats::anim8or::document::Document;
use crate::formats::anim8or::syntax::Chunk;
use crate::{Error, Remedy, Result, WarningKind, Warnings};

/// The chunks that a file is made of.
pub(crate) const TOP_LEVEL: [&str; 9] = [
    "header",
    "description",
    "environment",
    "texture",
    "material",
    "object",
    "figure",
    "sequence",
    "scene",
];

/// Everything in an Anim8or file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Project {
    /// The program that saved it.
    pub header: Header,
    /// The user's notes.
    pub description: String,
    /// Settings for the whole project.
    pub environment: Environment,
    /// Pictures, by the names that materials use.
    pub textures: Vec<Texture>,
    /// The materials that any object may use.
    pub materials: Vec<Material>,
    /// Models.
    pub objects: Vec<Object>,
    /// Skeletons, with objects attached.
    pub figures: Vec<Figure>,
    /// Movements of figures.
    pub sequences: Vec<Sequence>,
    /// Arrangements of objects, figures, cameras and lights.
    pub scenes: Vec<Scene>,
}

impl Project {
    /// Reads every known chunk, and checks every index within a mesh.
    pub fn read(document: &Document<'_>) -> Result<Self> {
        Self::read_with(document, |file| file.all("object"))
    }

    /// Finds every fault that [`Self::read`] would, but keeps only the names of the objects.
    pub(crate) fn read_without_shapes(document: &Document<'_>) -> Result<Self> {
        Self::read_with(document, check_objects)
    }

    fn read_with(
        document: &Document<'_>,
        objects: impl FnOnce(Chunk<'_>) -> Result<Vec<Object>>,
    ) -> Result<Self> {
        Self::check_top_level(document)?;
        let file = document.root();
        Ok(Self {
            header: file.get_or_default("header")?,
            description: file.get_or_default::<Vec<String>>("description")?.concat(),
            environment: file.get_or_default("environment")?,
            textures: file.all("texture")?,
            materials: file.all("material")?,
            objects: objects(file)?,
            figures: file.all("figure")?,
            sequences: file.all("sequence")?,
            scenes: file.all("scene")?,
        })
    }

    /// Any text without braces is a tree, but it is no project.
    pub(crate) fn check_top_level(document: &Document<'_>) -> Result<()> {
        let mut values = document.root().reader();
        if !values.is_empty() {
            return Err(values.unexpected("a chunk, such as `object { ... }`"));
        }
        if !document.root().children().any(|chunk| TOP_LEVEL.contains(&&*chunk.keyword())) {
            return Err(Error::invalid("expected a header, an object or another Anim8or chunk")
                .hint(Remedy::ReadAs(None)));
        }
        Ok(())
    }

    /// Every component of every object and bone, however deep.
    pub(crate) fn components(&self) -> Vec<&Component> {
        let bones = self.figures.iter().flat_map(Figure::bones);
        let of_objects = self.objects.iter().flat_map(|object| &object.components);
        descendants(of_objects.chain(bones.flat_map(|bone| &bone.components)), Component::parts)
    }

    /// What every `mesh` and `subdivision` chunk stores.
    pub fn meshes(&self) -> Vec<&Mesh> {
        self.components().into_iter().filter_map(Component::mesh).collect()
    }

    /// Warns of objects, figures and sequences that are used but never defined.
    pub(crate) fn warn_of_missing_names(&self, warnings: &mut Warnings) {
        let objects = self.objects.iter().map(|object| ("object", &object.name));
        let figures = self.figures.iter().map(|figure| ("figure", &figure.name));
        let sequences = self.sequences.iter().map(|sequence| ("sequence", &sequence.name));
        let defined: FxHashSet<_> = objects.chain(figures).chain(sequences).collect();
        let mut require = |kind, name| {
            if !defined.contains(&(kind, name)) {
                let problem = format!("{kind} '{name}' is used but not defined, so it is left out");
                warnings.warn(WarningKind::Blemish, problem);
            }
        };
        for component in self.components() {
            if let Shape::NamedObject(named) = &component.shape {
                require("object", &named.object);
            }
        }
        for sequence in &self.sequences {
            if let Some(figure) = &sequence.figure {
                require("figure", figure);
            }
        }
        for element in self.scenes.iter().flat_map(Scene::all_elements) {
            match &element.role {
                Role::Object(name) => require("object", name),
                Role::Figure(name) => require("figure", name),
                _ => {}
            }
            for (name, _) in &element.sequences {
                require("sequence", name);
            }
        }
    }
}

/// Reads each object and drops it at once. What is returned has only their names.
fn check_objects(file: Chunk<'_>) -> Result<Vec<Object>> {
    const LEAST_BYTES_FOR_THREADS: usize = 1 << 18;
    let objects: Vec<_> = file.children_called("object").collect();
    let fault = |object: &Chunk<'_>| object.read::<Object>().err();
    let first_fault = if file.node().body().len() > LEAST_BYTES_FOR_THREADS {
        crate::parallel::start();
        objects.par_iter().find_map_first(fault)
    } else {
        objects.iter().find_map(fault)
    };
    if let Some(error) = first_fault {
        return Err(error);
    }
    let named = |object: Chunk<'_>| Object { name: object.title_or_empty(), ..Object::default() };
    Ok(objects.into_iter().map(named).collect())
}
