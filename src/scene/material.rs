//! Materials and their pictures.

use std::path::PathBuf;
use std::sync::Arc;

use glam::Vec3;

/// A Phong surface. Colours are display (sRGB) values; they and the shares run from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// May be empty, and need not be unique.
    pub name: String,
    /// The diffuse colour, which multiplies the texture.
    pub colour: Vec3,
    /// 1 is solid and 0 invisible.
    pub opacity: f32,
    /// The colour shown where no light falls.
    pub ambient: Vec3,
    /// The colour of highlights.
    pub specular: Vec3,
    /// The Phong exponent: higher makes highlights smaller.
    pub shininess: f32,
    /// The light that the surface gives off.
    pub emissive: Vec3,
    /// How much it mirrors.
    pub reflection: f32,
    /// The index of refraction, if it bends light.
    pub refraction: Option<f32>,
    /// Whether the backs of faces show too.
    pub double_sided: bool,
    pub(crate) sides: Sides,
    /// An index into [`Scene::textures`](super::Scene::textures).
    pub texture: Option<usize>,
    /// What the alpha channel of that picture does.
    pub alpha: Alpha,
    /// What its pictures show outside 0 to 1, along U and along V.
    pub wrap: [Wrap; 2],
    /// A picture that multiplies [`Material::emissive`].
    pub emissive_texture: Option<usize>,
    /// A picture whose brightness is the height of small bumps.
    pub bump_texture: Option<usize>,
    /// How strong those bumps are; 1 is usual, and below 0 they are dents.
    pub bump_strength: f32,
    /// Whether it shows its colour as it is, whatever the light.
    pub unlit: bool,
}

/// What the viewers of a material's format make of [`Material::double_sided`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sides {
    /// They draw every back.
    Ignored,
    Obeyed,
}

/// It tells only where a material was read from, and one that is saved and read again is the same.
impl PartialEq for Sides {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What the alpha channel of a material's picture does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Alpha {
    /// Nothing.
    #[default]
    Ignored,
    /// It multiplies the opacity.
    Blend,
    /// The surface has a hole where the alpha is below this, and is solid elsewhere.
    Cut(f32),
}

/// What a picture shows beyond its edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// Itself again.
    #[default]
    Repeat,
    /// Its edge, drawn out.
    Clamp,
    /// Its mirror image.
    Mirror,
}

/// Matt light grey, which is also how a face with no material looks.
impl Default for Material {
    fn default() -> Self {
        Self::new("", Vec3::splat(0.8))
    }
}

impl Material {
    /// Whether only the fronts of its faces are drawn.
    #[inline]
    pub(crate) fn is_one_sided(&self) -> bool {
        matches!(self.sides, Sides::Obeyed) && !self.double_sided
    }

    /// A solid, matt material.
    pub fn new(name: impl Into<String>, colour: Vec3) -> Self {
        Self {
            name: name.into(),
            colour,
            opacity: 1.0,
            ambient: Vec3::ZERO,
            specular: Vec3::ZERO,
            shininess: 0.0,
            emissive: Vec3::ZERO,
            reflection: 0.0,
            refraction: None,
            double_sided: false,
            sides: Sides::Ignored,
            texture: None,
            alpha: Alpha::Ignored,
            wrap: [Wrap::Repeat; 2],
            emissive_texture: None,
            bump_texture: None,
            bump_strength: 1.0,
            unlit: false,
        }
    }

    /// Its pictures for colour, glow and bumps.
    pub(crate) fn pictures(&self) -> [Option<usize>; 3] {
        [self.texture, self.emissive_texture, self.bump_texture]
    }
}

/// A picture file, undecoded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Texture {
    /// The file's name as the source gave it. It is never used as a path to write to.
    pub name: String,
    /// The whole file.
    pub bytes: Arc<[u8]>,
    /// For a picture that lies where its scene may not reach, the folder that holds it. It has no
    /// bytes, and is refused or dropped before the scene is written or handed out.
    pub(crate) outside: Option<PathBuf>,
}

impl Texture {
    /// The picture in `bytes`.
    pub fn new(name: impl Into<String>, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), outside: None }
    }
}
