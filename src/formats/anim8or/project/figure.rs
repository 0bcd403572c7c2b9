//! Figures, their bones, and the sequences that move them.

use glam::Quat;

use super::component::{Component, Layers, descendants};
use super::material::Material;
use super::track::Key;
use crate::formats::anim8or::syntax::{Chunk, FromChunk, FromValues, Values};
use crate::{Error, Result};

/// `figure`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// What sequences and scenes call it.
    pub name: String,
    /// The editor's layers.
    pub layers: Option<Layers>,
    /// Materials that only this figure sees.
    pub materials: Vec<Material>,
    /// The bone that holds all others.
    pub root: Option<Bone>,
}

/// `bone`, which points along its own Y.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bone {
    /// What weights and sequences call it.
    pub name: String,
    /// Where its children start, unless it is the root.
    pub length: f32,
    /// How thick the editor draws it.
    pub diameter: Option<f32>,
    /// Its turn at rest.
    pub orientation: Quat,
    /// Whether the editor protects it.
    pub locked: bool,
    /// The axes that it may turn about.
    pub freedoms: Vec<Freedom>,
    /// The points that it moves.
    pub influence: Option<Capsule>,
    /// What is attached to it.
    pub components: Vec<Component>,
    /// The bones that start at its end.
    pub children: Vec<Bone>,
}

/// One of a bone's own axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// `"X"`
    X,
    /// `"Y"`
    Y,
    /// `"Z"`
    Z,
}

/// `dof`
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "dof")]
pub struct Freedom {
    /// What the bone turns about.
    pub axis: Axis,
    /// The least angle.
    pub min: f32,
    /// The angle that it has without a key.
    pub default: f32,
    /// The greatest angle.
    pub max: f32,
    /// Whether the editor protects it.
    pub locked: bool,
    /// Whether `min` and `max` are ignored.
    pub unlimited: bool,
}

/// `influence`
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capsule {
    /// The end nearer the joint.
    pub start: CapsuleEnd,
    /// The other end.
    pub end: CapsuleEnd,
}

/// One end of a [`Capsule`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CapsuleEnd {
    /// Where it is, as a fraction of the bone's length.
    pub centre: f32,
    /// Within this the weight is 1.
    pub inner_radius: f32,
    /// Beyond this the weight is 0.
    pub outer_radius: f32,
}

/// `sequence`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sequence {
    /// What scenes call it.
    pub name: String,
    /// The name of the figure that it moves.
    pub figure: Option<String>,
    /// Its length.
    pub frames: Option<u32>,
    /// Its tracks.
    pub joint_angles: Vec<JointAngle>,
}

/// `jointangle`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointAngle {
    /// The name of a bone.
    pub bone: String,
    /// What it turns about.
    pub axis: Axis,
    /// Angles, in the order of their frames.
    pub keys: Vec<Key<f32>>,
}

impl Figure {
    /// All its bones, each before its children.
    pub fn bones(&self) -> Vec<&Bone> {
        descendants(&self.root, |bone| &bone.children)
    }
}

impl FromChunk for Figure {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let mut roots: Vec<Bone> = chunk.all("bone")?;
        if roots.len() > 1 {
            return Err(Error::invalid(format!("expected one root bone, found {}", roots.len())));
        }
        let (layers, materials) = (chunk.get("layers")?, chunk.all("material")?);
        Ok(Self { name: chunk.title_or_empty(), layers, materials, root: roots.pop() })
    }
}

impl FromChunk for Bone {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        // The other fields are read apart, so that the recursion needs little stack.
        let children = chunk.all("bone")?;
        Self::new(chunk, children)
    }
}

impl Bone {
    fn new(chunk: Chunk<'_>, children: Vec<Self>) -> Result<Self> {
        Ok(Self {
            name: chunk.title_or_empty(),
            length: chunk.get_or_default("length")?,
            diameter: chunk.get("diameter")?,
            orientation: chunk.get_or_default("orientation")?,
            locked: chunk.has("locked"),
            freedoms: chunk.all("dof")?,
            influence: chunk.get("influence")?.map(|(start, end)| Capsule { start, end }),
            components: Component::all_in(chunk)?,
            children,
        })
    }
}

impl Axis {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "X" | "x" => Some(Self::X),
            "Y" | "y" => Some(Self::Y),
            "Z" | "z" => Some(Self::Z),
            _ => None,
        }
    }
}

impl FromValues for Axis {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        let name: String = values.read()?;
        let fault = || Error::invalid(format!("expected the axis X, Y or Z, found '{name}'"));
        Self::named(&name).ok_or_else(fault)
    }
}

impl FromValues for CapsuleEnd {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        let [centre, inner_radius, outer_radius] = values.read()?;
        Ok(Self { centre, inner_radius, outer_radius })
    }
}

impl FromChunk for Freedom {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let (axis, [min, default, max]) = chunk.reader().read()?;
        let (locked, unlimited) = (chunk.has("locked"), chunk.has("unlimited"));
        Ok(Self { axis, min, default, max, locked, unlimited })
    }
}

impl FromChunk for Sequence {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            name: chunk.title_or_empty(),
            figure: chunk.get("figure")?,
            frames: chunk.get("frames")?,
            joint_angles: chunk.all("jointangle")?,
        })
    }
}

impl FromChunk for JointAngle {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let (bone, axis) = chunk.reader().read()?;
        Ok(Self { bone, axis, keys: Key::all_in(chunk, "floatkey")? })
    }
}
