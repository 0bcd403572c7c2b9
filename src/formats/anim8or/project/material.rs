//! Textures and materials.

use crate::Result;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::syntax::{Chunk, FilePath, FromChunk};

/// What Anim8or calls the material that no file defines.
pub(crate) const DEFAULT_MATERIAL: &str = " -- default --";

/// `texture`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Texture {
    /// What materials call it.
    pub name: String,
    /// Whether the picture is turned upside down before use.
    pub invert: bool,
    /// Whether it is the six sides of a cube.
    pub cube_map: bool,
    /// One path, or six for a cube map.
    pub files: Vec<String>,
}

/// `material`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// What components call it.
    pub name: String,
    /// The fronts of faces.
    pub surface: Surface,
    /// Their backs, if the material has two sides.
    pub back_surface: Option<Surface>,
}

/// `surface` or `backsurface`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Surface {
    /// An obsolete copy of the diffuse colour.
    pub rgb: Option<[u8; 3]>,
    /// Whether the ambient colour follows the diffuse one.
    #[doc(alias("lockambdiff", "lockambiantdiffuse"))]
    pub lock_ambient_diffuse: bool,
    /// Where no light falls.
    #[doc(alias = "ambiant")]
    pub ambient: Shade,
    /// Where light falls.
    pub diffuse: Shade,
    /// Highlights.
    pub specular: Shade,
    /// Its own light.
    pub emissive: Shade,
    /// 255 is solid and 0 invisible.
    pub alpha: u8,
    /// How fast diffuse light falls off with the angle.
    pub brilliance: Option<f32>,
    /// The Phong exponent.
    pub phong_size: f32,
    /// Textures for other things than the four colours.
    pub maps: Vec<Map>,
}

/// One of a surface's four colours.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shade {
    /// Red, green and blue.
    pub rgb: [u8; 3],
    /// Its weight.
    pub factor: f32,
    /// Its texture, whether its own chunk or a later `map` names it.
    pub texture: Option<TextureUse>,
}

/// `texturename` with its `textureparams`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextureUse {
    /// The name of a [`Texture`].
    pub name: String,
    /// `decal`, `darken` or `lighten`.
    pub blend_mode: String,
    /// `none`, `layer` or `final`.
    pub alpha_mode: String,
    /// Its strength, from -100 to 100.
    pub percent: f32,
}

/// `map`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// Such as `transparency`, `bumpmap` or `environment`.
    pub kind: String,
    /// The texture, if one is named.
    pub texture: Option<TextureUse>,
}

impl FromChunk for Texture {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            name: chunk.title_or_empty(),
            invert: chunk.has("invert"),
            cube_map: chunk.has("cubemap"),
            files: chunk.all("file")?.into_iter().map(|FilePath(path)| path).collect(),
        })
    }
}

impl FromChunk for Material {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let surface = chunk.get_or_default("surface")?;
        Ok(Self { name: chunk.title_or_empty(), surface, back_surface: chunk.get("backsurface")? })
    }
}

impl Default for Surface {
    fn default() -> Self {
        let shade = |(rgb, factor)| Shade { rgb, factor, texture: None };
        Self {
            rgb: None,
            lock_ambient_diffuse: false,
            ambient: shade(assumptions::AMBIENT),
            diffuse: shade(assumptions::DIFFUSE),
            specular: shade(assumptions::SPECULAR),
            emissive: shade(([0; 3], 1.0)),
            alpha: u8::MAX,
            brilliance: None,
            phong_size: assumptions::PHONG_SIZE,
            maps: Vec::new(),
        }
    }
}

impl FromChunk for Surface {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        const LOCKS: [&str; 3] = ["lockambientdiffuse", "lockambiantdiffuse", "lockambdiff"];
        let mut surface = Self {
            rgb: chunk.get("rgb")?,
            lock_ambient_diffuse: LOCKS.into_iter().any(|name| chunk.has(name)),
            alpha: chunk.get_or("alpha", u8::MAX)?,
            brilliance: chunk.get("brilliance")?,
            phong_size: chunk.get_or("phongsize", assumptions::PHONG_SIZE)?,
            ..Self::default()
        };
        if let Some(rgb) = surface.rgb {
            (surface.ambient.rgb, surface.diffuse.rgb) = (rgb, rgb);
        }
        for child in chunk.children() {
            if let Some(shade) = surface.shade(&child.keyword()) {
                child.within(|child| shade.update(child))?;
            } else if child.is("map") {
                let map: Map = child.read()?;
                match surface.shade(&map.kind) {
                    Some(shade) => shade.texture = map.texture,
                    None => surface.maps.push(map),
                }
            }
        }
        Ok(surface)
    }
}

impl Surface {
    fn shade(&mut self, name: &str) -> Option<&mut Shade> {
        match name {
            "ambient" | "ambiant" => Some(&mut self.ambient),
            "diffuse" => Some(&mut self.diffuse),
            "specular" => Some(&mut self.specular),
            "emissive" => Some(&mut self.emissive),
            _ => None,
        }
    }
}

impl Shade {
    fn update(&mut self, chunk: Chunk<'_>) -> Result<()> {
        self.rgb = chunk.get_or("rgb", self.rgb)?;
        self.factor = chunk.get_or("factor", self.factor)?;
        if let Some(texture) = TextureUse::inside(chunk)? {
            self.texture = Some(texture);
        }
        Ok(())
    }
}

impl TextureUse {
    fn inside(chunk: Chunk<'_>) -> Result<Option<Self>> {
        let Some(name) = chunk.get("texturename")? else { return Ok(None) };
        let blend_mode: Option<String> = chunk.get_in("textureparams", "blendmode")?;
        let alpha_mode: Option<String> = chunk.get_in("textureparams", "alphamode")?;
        Ok(Some(Self {
            name,
            blend_mode: blend_mode.as_deref().unwrap_or("decal").to_ascii_lowercase(),
            alpha_mode: alpha_mode.as_deref().unwrap_or("none").to_ascii_lowercase(),
            percent: chunk.get_in("textureparams", "percent")?.unwrap_or(100.0),
        }))
    }
}

impl FromChunk for Map {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let kind: String = chunk.get_or_default("kind")?;
        Ok(Self { kind: kind.to_ascii_lowercase(), texture: TextureUse::inside(chunk)? })
    }
}
