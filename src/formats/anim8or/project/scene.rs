//! Scenes, and the elements that stand in them.

use glam::{Quat, Vec3};

use super::component::{Frame, descendants};
use super::settings::Lighting;
use super::track::Track;
use crate::Result;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::syntax::{Chunk, FromChunk};
use crate::formats::anim8or::vocabulary::is_element;

/// `scene`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// May be empty.
    pub name: String,
    /// Its length.
    pub frames: Option<u32>,
    /// Whether the ground is drawn.
    pub ground_grid: Option<bool>,
    /// How far shadows are moved off their surfaces.
    pub shadow_bias: Option<f32>,
    /// The colour behind everything.
    pub background: Option<[u8; 3]>,
    /// The path of a picture behind everything.
    pub image: Option<String>,
    /// The picture's left, right, bottom and top angles, if it surrounds the scene.
    pub panorama: Option<[f32; 4]>,
    /// Distance fog.
    pub fog: Option<Fog>,
    /// The strength of the default lights.
    pub lighting: Option<Lighting>,
    /// The distance of the near clipping plane.
    pub z_near: Option<f32>,
    /// The distance of the far clipping plane.
    pub z_far: Option<f32>,
    /// The elements that have no parent.
    pub elements: Vec<Element>,
}

/// `fog`
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fog {
    /// Red, green and blue.
    pub colour: [u8; 3],
    /// The distance at which it begins.
    pub start: f32,
    /// The distance at which it is thickest.
    pub end: f32,
    /// How much it hides there.
    pub percent: f32,
    /// Whether distance is from the camera, not from its plane.
    pub radial: bool,
}

/// A camera, light, object, figure or target in a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Element {
    /// What other elements call it.
    pub name: String,
    /// What it is.
    pub role: Role,
    /// `loc` and `orientation`, in its parent's space.
    pub frame: Frame,
    /// Whether it may lean sideways.
    pub roll: Option<bool>,
    /// What its orientation is relative to.
    pub aim: Aim,
    /// The name of the element that it is aimed by.
    pub bound_target: Option<String>,
    /// Multiplies the size of what it shows.
    pub scale: f32,
    /// Whether what it shows is drawn.
    pub visible: bool,
    /// Whether it casts shadows.
    pub cast_shadow: bool,
    /// Whether shadows fall on it.
    pub receive_shadows: bool,
    /// Whether the editor protects it.
    pub locked: bool,
    /// For a figure, the names of sequences with the frames at which they start.
    #[doc(alias = "namedsequence")]
    pub sequences: Vec<(String, i32)>,
    /// What changes over time.
    pub controllers: Vec<Controller>,
    /// The elements that move with it.
    pub children: Vec<Element>,
}

/// The kinds of [`Element`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// `camera`, which looks along +Z.
    #[non_exhaustive]
    Camera {
        /// Degrees from the left of the picture to the right.
        field_of_view: f32,
        /// Its number among the cameras.
        number: Option<i32>,
    },
    /// `light`
    Light(Box<Light>),
    /// `objectelement`, with the object's name.
    Object(String),
    /// `figureelement`, with the figure's name.
    Figure(String),
    /// `null`
    Null,
}

/// What an element's orientation is relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// Its parent's orientation.
    Parent,
    /// The direction in which it moves.
    FacesPath,
    /// The direction to its target.
    FacesTarget,
    /// Its target's orientation.
    OrientTarget,
}

/// `controller`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Controller {
    /// What it drives, such as `position` or `joint.knee-X`.
    pub name: String,
    /// Its keys.
    pub track: Track,
}

/// What a `light` has beyond other elements.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Its shape.
    pub kind: LightKind,
    /// Red, green and blue, from 0 to 1.
    pub colour: Vec3,
    /// The distance within which it is full.
    pub in_radius: Option<f32>,
    /// The distance beyond which it is dark.
    pub out_radius: Option<f32>,
    /// The angle from its axis within which it is full.
    pub in_angle: Option<f32>,
    /// The angle from its axis beyond which it is dark.
    pub out_angle: Option<f32>,
    /// How dark its shadows are.
    pub percent_shadow: Option<f32>,
    /// Whether its shadows are ray traced.
    pub ray_trace_shadow: bool,
    /// Whether they have soft edges.
    pub soft: bool,
    /// The apparent size that softens them.
    pub soft_size: Option<f32>,
    /// The fewest samples of a soft shadow.
    pub min_samples: Option<u32>,
    /// The most samples of a soft shadow.
    pub max_samples: Option<u32>,
    /// Whether the samples are truly random.
    pub monte_carlo: bool,
}

/// The shape of a [`Light`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LightKind {
    /// Parallel rays.
    Infinite,
    /// From a point, every way.
    Local,
    /// From a point, in a cone.
    Spotlight,
}

impl Scene {
    /// All its elements, each before its children.
    pub fn all_elements(&self) -> Vec<&Element> {
        descendants(&self.elements, |element| &element.children)
    }
}

impl FromChunk for Scene {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            name: chunk.title_or_empty(),
            frames: chunk.get("frames")?,
            ground_grid: chunk.get("groundgrid")?,
            shadow_bias: chunk.get("shadowbias")?,
            background: chunk.get("background")?,
            image: chunk.child("image").map(Chunk::title_or_empty),
            panorama: chunk.get_in("image", "panorama")?,
            fog: chunk.get("fog")?,
            lighting: chunk.get("lighting")?,
            z_near: chunk.get("znear")?,
            z_far: chunk.get("zfar")?,
            elements: Element::all_in(chunk)?,
        })
    }
}

impl FromChunk for Fog {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            colour: colour(chunk)?.unwrap_or([255.0; 3]).map(|level| level as u8),
            start: chunk.get_or_default("fogstart")?,
            end: chunk.get_or_default("fogend")?,
            percent: chunk.get_or("fogpercent", 100.0)?,
            radial: chunk.has("radial"),
        })
    }
}

impl Element {
    fn all_in(parent: Chunk<'_>) -> Result<Vec<Self>> {
        let mut elements = Vec::new();
        for chunk in parent.children().filter(|&chunk| is_element(chunk)) {
            let children = chunk.within(Self::all_in)?;
            elements.push(chunk.within(|chunk| Self::new(chunk, children))?);
        }
        Ok(elements)
    }

    fn new(chunk: Chunk<'_>, children: Vec<Self>) -> Result<Self> {
        let role = match &*chunk.keyword() {
            "camera" => Role::Camera {
                field_of_view: chunk.get_or("fov", assumptions::FIELD_OF_VIEW)?,
                number: chunk.get("number")?,
            },
            "light" => Role::Light(Box::new(Light::from_chunk(chunk)?)),
            "objectelement" => Role::Object(shown_name(chunk)?),
            "figureelement" => Role::Figure(shown_name(chunk)?),
            _ => Role::Null,
        };
        let aim = if chunk.has("facespath") {
            Aim::FacesPath
        } else if chunk.has("facestarget") {
            Aim::FacesTarget
        } else if chunk.has("orienttarget") {
            Aim::OrientTarget
        } else {
            Aim::Parent
        };
        let orientation = chunk.get_or("orientation", Quat::IDENTITY)?;
        Ok(Self {
            name: chunk.title_or_empty(),
            role,
            frame: Frame { origin: chunk.get_or_default("loc")?, orientation },
            roll: switch(chunk, "roll")?,
            aim,
            bound_target: chunk.child("boundtarget").and_then(Chunk::title),
            scale: chunk.get_or("scale", 1.0)?,
            visible: chunk.get_or("visibility", true)?,
            cast_shadow: chunk.has("castshadow"),
            receive_shadows: chunk.has("receiveshadows") || chunk.has("receiveshadow"),
            locked: switch(chunk, "locked")?.unwrap_or(false),
            sequences: chunk.all("namedsequence")?,
            controllers: chunk.all("controller")?,
            children,
        })
    }
}

impl FromChunk for Controller {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self { name: chunk.title_or_empty(), track: Track::inside(chunk)? })
    }
}

impl FromChunk for Light {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let kind = if chunk.has("spotlight") {
            LightKind::Spotlight
        } else if chunk.has("local") {
            LightKind::Local
        } else {
            LightKind::Infinite
        };
        Ok(Self {
            kind,
            colour: colour(chunk)?.map_or(Vec3::ONE, Vec3::from_array),
            in_radius: chunk.get("inradius")?,
            out_radius: chunk.get("outradius")?,
            in_angle: chunk.get("inangle")?,
            out_angle: chunk.get("outangle")?,
            percent_shadow: chunk.get("percentshadow")?,
            ray_trace_shadow: chunk.has("raytraceshadow"),
            soft: chunk.has("soft"),
            soft_size: chunk.get("softsize")?,
            min_samples: chunk.get("minsamples")?,
            max_samples: chunk.get("maxsamples")?,
            monte_carlo: chunk.has("montecarlo"),
        })
    }
}

/// The object or figure that an element shows, whose name follows the element's own.
fn shown_name(element: Chunk<'_>) -> Result<String> {
    let (_own, shown): (String, String) = element.reader().read()?;
    Ok(shown)
}

/// A child that holds 0 or 1. An empty one means 1.
fn switch(owner: Chunk<'_>, name: &str) -> Result<Option<bool>> {
    let Some(chunk) = owner.child(name) else { return Ok(None) };
    let value = chunk.within(|chunk| chunk.reader().optional())?;
    Ok(Some(value.unwrap_or(true)))
}

/// The `color` of a light or of fog, with or without parentheses.
fn colour(owner: Chunk<'_>) -> Result<Option<[f32; 3]>> {
    let Some(chunk) = owner.child("color") else { return Ok(None) };
    let parts = chunk.within(|chunk| {
        let mut values = chunk.reader();
        if values.has_parenthesis() { values.enclosed() } else { values.read() }
    })?;
    Ok(Some(parts))
}
