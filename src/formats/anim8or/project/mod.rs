//! What the chunks of a file mean, as typed values.
//!
//! Numbers are as the file stores them: angles in degrees, faces clockwise. A chunk that is left
//! out gives its default, or `None`. Chunks that are not known stay in the [`Document`].

mod component;
mod figure;
mod material;
mod mesh;
mod names;
mod scene;
mod settings;
mod shapes;
mod track;

pub(super) use component::unit;
pub use component::{Component, Frame, Layers, NamedObject, Object, Shape, Weights};
pub use figure::{Axis, Bone, Capsule, CapsuleEnd, Figure, Freedom, JointAngle, Sequence};
pub use material::{Map, Material, Shade, Surface, Texture, TextureUse};
pub use mesh::{Corner, Edge, Face, FaceFlags, Mesh, Mirror, MorphOffsets, TexGen};
pub use scene::{Aim, Controller, Element, Fog, Light, LightKind, Role, Scene};
pub use settings::{Environment, Grid, Header, Lighting};
pub use shapes::{Bezier, Cube, Cylinder, Image, Knot, Modifier, Path, Sphere, Subdivision, Text};
pub use track::{Key, Track};

use rayon::prelude::*;

use super::Document;
use super::syntax::Chunk;
use crate::{Error, Result, Warnings};

/// What Anim8or calls the material that no file defines.
pub(super) const DEFAULT_MATERIAL: &str = " -- default --";

/// The chunks that a file is made of.
pub(super) const TOP_LEVEL: [&str; 9] = [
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

    /// Finds what [`Self::read`] would, keeping no object for longer than it takes to read it.
    pub(super) fn check(document: &Document<'_>, warnings: &mut Warnings) -> Result<()> {
        const LEAST_BYTES_FOR_THREADS: usize = 1 << 18;
        let names_only = |file: Chunk<'_>| {
            let objects: Vec<_> = file.children().filter(|one| one.name() == "object").collect();
            let fault = |object: &Chunk<'_>| object.read::<Object>().err();
            let first_fault = if file.node().body().len() > LEAST_BYTES_FOR_THREADS {
                objects.par_iter().find_map_first(fault)
            } else {
                objects.iter().find_map(fault)
            };
            let named = |&object| Object { name: name_of(object), ..Object::default() };
            first_fault.map_or_else(|| Ok(objects.iter().map(named).collect()), Err)
        };
        Self::read_with(document, names_only).map(|project| project.warn_of_missing_names(warnings))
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
    pub(super) fn check_top_level(document: &Document<'_>) -> Result<()> {
        let mut strays = document.root().reader();
        if !strays.is_empty() {
            return Err(strays.unexpected("a chunk, such as `object { ... }`"));
        }
        if !document.root().children().any(|chunk| TOP_LEVEL.contains(&chunk.name())) {
            return Err(Error::invalid("expected a header, an object or another Anim8or chunk")
                .hint("if this is another format, name it with --from"));
        }
        Ok(())
    }

    /// Every component of every object and bone, however deep.
    fn components(&self) -> Vec<&Component> {
        let bones = self.figures.iter().flat_map(Figure::bones);
        let of_objects = self.objects.iter().flat_map(|object| &object.components);
        descendants(of_objects.chain(bones.flat_map(|bone| &bone.components)), Component::parts)
    }

    /// What every `mesh` and `subdivision` chunk stores.
    pub fn meshes(&self) -> Vec<&Mesh> {
        self.components().into_iter().filter_map(Component::mesh).collect()
    }
}

/// `roots` and all that is under them, each before its children.
pub(super) fn descendants<'a, T>(
    roots: impl IntoIterator<Item = &'a T>,
    children: fn(&T) -> &[T],
) -> Vec<&'a T> {
    let mut waiting: Vec<&T> = roots.into_iter().collect();
    waiting.reverse();
    let mut all = Vec::new();
    while let Some(next) = waiting.pop() {
        all.push(next);
        waiting.extend(children(next).iter().rev());
    }
    all
}

/// Real files put a bare string where the specification often has a `name` chunk.
fn name_of(chunk: Chunk<'_>) -> String {
    chunk.title().unwrap_or_default()
}
