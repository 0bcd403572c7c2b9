//! Objects, and the components that they are made of.

use glam::{Mat4, Quat, Vec3, Vec4};

use super::material::Material;
use super::mesh::Mesh;
use super::shapes::{Cube, Cylinder, Image, Path, Sphere, Subdivision, Text};
use crate::formats::anim8or::assumptions::SIZE;
use crate::formats::anim8or::syntax::{Chunk, FromChunk};
use crate::formats::anim8or::vocabulary::is_plug_in_shape;
use crate::{Error, Result};

/// `object`
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// What figures and scenes call it.
    pub name: String,
    /// The editor's layers.
    pub layers: Option<Layers>,
    /// Materials that only this object sees.
    pub materials: Vec<Material>,
    /// Its parts.
    pub components: Vec<Component>,
    /// The names of its other shapes.
    pub morph_targets: Vec<String>,
}

/// `layers`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layers {
    /// For each layer, whether the editor shows it.
    pub visible: Vec<bool>,
    /// For each layer, whether the editor protects it.
    pub locked: Vec<bool>,
    /// The layer that new components join.
    pub default: Option<i32>,
}

/// One part of an object or a bone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// May be empty.
    pub name: String,
    /// Its place in its group, object or bone.
    pub base: Frame,
    /// What the editor turns it about. It does not move the component.
    pub pivot: Frame,
    /// The name of its material; for a mesh, that of new faces.
    pub material: Option<String>,
    /// Its layer in the editor.
    pub layer: Option<i32>,
    /// What it is.
    pub shape: Shape,
}

/// `base` or `pivot`
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    /// Its position.
    pub origin: Vec3,
    /// Its turn, which is only nearly of unit length.
    pub orientation: Quat,
}

/// The kinds of [`Component`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// `mesh`
    Mesh(Box<Mesh>),
    /// `subdivision`
    Subdivision(Box<Subdivision>),
    /// `sphere`
    Sphere(Sphere),
    /// `cylinder`
    Cylinder(Cylinder),
    /// `cube`
    Cube(Cube),
    /// `path` or `pathcom`
    Path(Path),
    /// `textcom`
    Text(Text),
    /// `modifier`
    Modifier(Modifier),
    /// `image`
    Image(Image),
    /// `namedobject`
    NamedObject(NamedObject),
    /// `group`
    Group(Vec<Component>),
    /// Another chunk with a `name` or a `base`, such as a plug-in's shape. This is its own name.
    Unknown(String),
}

/// `modifier`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Modifier {
    /// Its height.
    pub length: f32,
    /// Its width.
    pub diameter: f32,
    /// How many slices the editor draws.
    pub segments: Option<u32>,
    /// What it does, such as `taper`.
    pub method: String,
    /// The method's numbers, by name.
    pub parameters: Vec<(String, f32)>,
    /// What it is bound to.
    pub components: Vec<Component>,
}

/// `namedobject`: an object attached to a bone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedObject {
    /// The name of an [`Object`].
    pub object: String,
    /// Multiplies its size.
    pub scale: f32,
    /// The bones that bend it. With none, it moves rigidly with its own.
    pub weighted_by: Vec<String>,
    /// Painted weights. A mesh without any takes them from the bones' capsules.
    pub weights: Vec<Weights>,
}

/// `weights`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weights {
    /// The name of the component that they are for.
    pub mesh: String,
    /// For each point, indexes into [`NamedObject::weighted_by`] with their weights.
    pub points: Vec<Vec<(u32, f32)>>,
}

impl FromChunk for Object {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let targets = chunk.children_called("morphtarget");
        Ok(Self {
            name: chunk.title_or_empty(),
            layers: chunk.get("layers")?,
            materials: chunk.all("material")?,
            components: Component::all_in(chunk)?,
            morph_targets: targets.map(Chunk::title_or_empty).collect(),
        })
    }
}

impl FromChunk for Layers {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            visible: chunk.get_or_default("visible")?,
            locked: chunk.get_or_default("locked")?,
            default: chunk.get("default")?,
        })
    }
}

impl Frame {
    /// From the space that it sets up to its parent's.
    pub fn matrix(self) -> Mat4 {
        Mat4::from_rotation_translation(unit(self.orientation), self.origin)
    }
}

/// A stored orientation as a rotation. All zeros is none.
pub(crate) fn unit(stored: Quat) -> Quat {
    Vec4::from(stored).try_normalize().map_or(Quat::IDENTITY, Quat::from_vec4)
}

impl FromChunk for Frame {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let orientation = chunk.get_or_default("orientation")?;
        Ok(Self { origin: chunk.get_or_default("origin")?, orientation })
    }
}

impl Component {
    pub(super) fn all_in(parent: Chunk<'_>) -> Result<Vec<Self>> {
        let mut components = Vec::new();
        for chunk in parent.children() {
            let shape = match &*chunk.keyword() {
                "group" => Some(Shape::Group(chunk.within(Self::all_in)?)),
                "modifier" => Some(Shape::Modifier(chunk.read()?)),
                _ => Shape::without_parts(chunk)?,
            };
            if let Some(shape) = shape {
                components.push(chunk.within(|chunk| Self::new(chunk, shape))?);
            }
        }
        components.shrink_to_fit();
        Ok(components)
    }

    fn new(chunk: Chunk<'_>, shape: Shape) -> Result<Self> {
        Ok(Self {
            name: chunk.title_or_empty(),
            base: chunk.get_or_default("base")?,
            pivot: chunk.get_or_default("pivot")?,
            material: chunk.child("material").map(Chunk::title_or_empty),
            layer: chunk.get("layer")?,
            shape,
        })
    }

    /// The components of a group, or those bound to a modifier.
    pub fn parts(&self) -> &[Self] {
        match &self.shape {
            Shape::Group(parts) | Shape::Modifier(Modifier { components: parts, .. }) => parts,
            _ => &[],
        }
    }

    /// The points and faces that it stores, if it is a mesh or a subdivision surface.
    pub fn mesh(&self) -> Option<&Mesh> {
        match &self.shape {
            Shape::Mesh(mesh) => Some(mesh),
            Shape::Subdivision(surface) => Some(&surface.cage),
            _ => None,
        }
    }
}

impl Shape {
    /// Any shape that holds no other components. It is a function of its own so that the
    /// recursion through groups needs little stack.
    fn without_parts(chunk: Chunk<'_>) -> Result<Option<Self>> {
        Ok(Some(match &*chunk.keyword() {
            "mesh" => Self::Mesh(Box::new(chunk.read()?)),
            "subdivision" => Self::Subdivision(Box::new(chunk.read()?)),
            "sphere" => Self::Sphere(chunk.read()?),
            "cylinder" => Self::Cylinder(chunk.read()?),
            "cube" => Self::Cube(chunk.read()?),
            "path" | "pathcom" => Self::Path(chunk.read()?),
            "textcom" => Self::Text(chunk.read()?),
            "image" => Self::Image(chunk.read()?),
            "namedobject" => Self::NamedObject(chunk.read()?),
            _ if is_plug_in_shape(chunk) => Self::Unknown(chunk.name().to_owned()),
            _ => return Ok(None),
        }))
    }
}

impl FromChunk for Modifier {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let method = chunk.child("method");
        Ok(Self {
            length: chunk.get_or("length", SIZE)?,
            diameter: chunk.get_or("diameter", SIZE)?,
            segments: chunk.get("segments")?,
            method: method.and_then(method_name).unwrap_or_default(),
            parameters: method.map_or(Ok(Vec::new()), |method| method.all("parameter"))?,
            components: Component::all_in(chunk)?,
        })
    }
}

/// The name stands alone, after the word `modifier`, or in a chunk of that name.
fn method_name(method: Chunk<'_>) -> Option<String> {
    match method.values().last() {
        Some(name) => Some(name.text().into_owned()),
        None => method.child("modifier").map(Chunk::title_or_empty),
    }
}

impl FromChunk for NamedObject {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let named = Self {
            object: chunk.reader().read()?,
            scale: chunk.get_or("scale", 1.0)?,
            weighted_by: chunk.all("weightedby")?,
            weights: chunk.all("weights")?,
        };
        let bones = named.weighted_by.len();
        let used = named.weights.iter().flat_map(|weights| &weights.points).flatten();
        match used.map(|&(bone, _)| bone).max() {
            Some(bone) if bones > 0 && bone as usize >= bones => {
                let fault = format!("expected a bone number below {bones}, found {bone}");
                Err(Error::invalid(fault).field("weights"))
            }
            _ => Ok(named),
        }
    }
}

impl FromChunk for Weights {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let mut values = chunk.reader();
        let mut weights = Self { mesh: values.read()?, points: Vec::new() };
        while !values.is_empty() {
            values.expect(b'(')?;
            let count: u32 = values.read()?;
            weights.points.push((0..count).map(|_| values.enclosed()).collect::<Result<_>>()?);
            values.expect(b')')?;
        }
        Ok(weights)
    }
}

/// `roots` and all that is under them, each before its children, found without recursion.
pub(crate) fn descendants<'a, T>(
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
