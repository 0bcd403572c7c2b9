//! The header and the environment.

use crate::Result;
use crate::formats::anim8or::syntax::{Chunk, FromChunk};

/// `header`
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// Such as `1.00` or `0.97beta`.
    pub version: Option<String>,
    /// Such as `2017.5.29`.
    pub build: Option<String>,
}

/// `environment`
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Environment {
    /// The editors' grids.
    pub grid: Option<Grid>,
    /// The strength of the default lights.
    pub lighting: Option<Lighting>,
    /// Frames a second. It counts only with `limit_playback`.
    pub frame_rate: Option<u32>,
    /// Whether playback keeps to `frame_rate`.
    pub limit_playback: bool,
    /// The width and height of a rendered picture, in pixels.
    pub film_size: Option<[u32; 2]>,
    /// The picture's proportions, such as 4 to 3.
    pub film_ratio: Option<[f32; 2]>,
}

/// `grid`
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// Whether the spacing follows the view.
    pub automatic: bool,
    /// The spacing in the object editor.
    pub modelling: Option<f32>,
    /// The spacing in the scene editor.
    pub scene: Option<f32>,
    /// The spacing on the ground.
    pub ground: Option<f32>,
}

/// `lighting`
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lighting {
    /// Of direct light.
    pub intensity: Option<f32>,
    /// Of light from all round.
    pub ambient_intensity: Option<f32>,
}

impl FromChunk for Header {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let text = |name| Some(chunk.child(name)?.values().next()?.text().into_owned());
        Ok(Self { version: text("version"), build: text("build") })
    }
}

impl FromChunk for Environment {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        Ok(Self {
            grid: chunk.get("grid")?,
            lighting: chunk.get("lighting")?,
            frame_rate: chunk.get("framerate")?,
            limit_playback: chunk.has("limitplayback"),
            film_size: chunk.get_in("film", "size")?.or(chunk.get_in("image", "size")?),
            film_ratio: chunk.get_in("film", "ratio")?,
        })
    }
}

impl FromChunk for Grid {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let mut values = chunk.reader();
        Ok(Self {
            automatic: values.optional()?.unwrap_or(true),
            modelling: values.optional()?,
            scene: values.optional()?,
            ground: values.optional()?,
        })
    }
}

impl FromChunk for Lighting {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let ambient_intensity = chunk.get("ambientintensity")?;
        Ok(Self { intensity: chunk.get("intensity")?, ambient_intensity })
    }
}
