//! Materials and their maps.

use glam::{Affine2, Vec2, Vec3};

use super::assumptions::{AMBIENT_LIGHT, FULL_EXPONENT, UNSET_STRENGTH, picture_placement};
use super::chunk::Chunk;
use super::layout;
use crate::files::Source;
use crate::scene::picture_files::Pictures;
use crate::scene::{Alpha, Material, Scene, Wrap};
use crate::{Result, Warnings};

/// A material whose pictures have not been looked for yet.
#[derive(Default)]
pub(super) struct Surface {
    pub(super) material: Material,
    texture: Option<Map>,
    opacity: Option<Map>,
    bump: Option<Map>,
    glow: Option<Map>,
    has_other_maps: bool,
}

struct Map {
    file: String,
    /// From 0 to 1.
    strength: f32,
    wrap: Wrap,
    placement: Affine2,
}

impl Surface {
    pub(super) fn read(mut chunk: Chunk<'_>) -> Result<Self> {
        let mut surface = Self::default();
        let material = &mut surface.material;
        let (mut shine_strength, mut glow) = (1.0, 0.0);
        while let Some(mut child) = chunk.child()? {
            match child.id {
                layout::MATERIAL_NAME => material.name = child.name()?,
                layout::AMBIENT => material.ambient = child.colour()?.unwrap_or_default(),
                layout::DIFFUSE => material.colour = child.colour()?.unwrap_or(material.colour),
                layout::SPECULAR => material.specular = child.colour()?.unwrap_or_default(),
                layout::SHININESS => {
                    material.shininess = child.share()?.unwrap_or(0.0) * FULL_EXPONENT;
                }
                layout::SHINE_STRENGTH => shine_strength = child.share()?.unwrap_or(1.0),
                layout::TRANSPARENCY => material.opacity = 1.0 - child.share()?.unwrap_or(0.0),
                layout::TWO_SIDED => material.double_sided = true,
                layout::GLOW => glow = child.share()?.unwrap_or(0.0),
                layout::TEXTURE_MAP => surface.texture = Map::read(child)?,
                layout::OPACITY_MAP => surface.opacity = Map::read(child)?,
                layout::BUMP_MAP => surface.bump = Map::read(child)?,
                layout::GLOW_MAP => surface.glow = Map::read(child)?,
                layout::SPECULAR_MAP
                | layout::REFLECTION_MAP
                | layout::SECOND_TEXTURE_MAP
                | layout::SHININESS_MAP => surface.has_other_maps |= Map::read(child)?.is_some(),
                _ => {}
            }
        }
        material.specular *= shine_strength;
        material.emissive = material.colour * glow;
        material.ambient *= AMBIENT_LIGHT;
        Ok(surface)
    }

    /// What its picture's tiling, offset and angle do to texture coordinates.
    pub(super) fn placement(&self) -> Affine2 {
        self.texture.as_ref().map_or(Affine2::IDENTITY, |map| map.placement)
    }

    /// Whether it has a map that the scene has no place for.
    pub(super) fn loses_a_map(&self) -> bool {
        self.has_other_maps || (self.opacity.is_some() && !self.texture_gives_opacity())
    }

    fn texture_gives_opacity(&self) -> bool {
        match (&self.texture, &self.opacity) {
            (Some(texture), Some(opacity)) => texture.file.eq_ignore_ascii_case(&opacity.file),
            _ => false,
        }
    }

    /// The material, with those of its pictures that can be found added to `scene`.
    pub(super) fn with_pictures(
        &self,
        source: &Source,
        pictures: &mut Pictures,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Material {
        let mut load = |map: &Map| pictures.load(source, &map.file, scene, warnings);
        let mut material = self.material.clone();
        if let Some(map) = &self.texture
            && let Some(texture) = load(map)
        {
            material.texture = Some(texture);
            material.wrap = [map.wrap; 2];
            // A picture takes the place of the diffuse colour, where the scene multiplies them.
            material.colour = material.colour.lerp(Vec3::ONE, map.strength);
            if self.texture_gives_opacity() {
                material.alpha = Alpha::Blend;
            }
            if material.emissive != Vec3::ZERO {
                let glow = material.emissive.max_element() / self.material.colour.max_element();
                material.emissive = Vec3::splat(glow);
                material.emissive_texture = Some(texture);
            }
        }
        if let Some(map) = &self.bump {
            material.bump_texture = load(map);
            material.bump_strength = map.strength;
        }
        if let Some(map) = &self.glow
            && let Some(texture) = load(map)
        {
            material.emissive = Vec3::splat(map.strength);
            material.emissive_texture = Some(texture);
        }
        material
    }
}

impl Map {
    /// `None` for a map that names no picture.
    fn read(mut chunk: Chunk<'_>) -> Result<Option<Self>> {
        const MIRRORED: u16 = 0x02;
        const NOT_TILED: u16 = 0x10;
        let strength = chunk.share()?.filter(|&share| share > UNSET_STRENGTH).unwrap_or(1.0);
        let (mut file, mut tiling) = (String::new(), 0);
        let (mut tiles, mut offset, mut degrees) = (Vec2::ONE, Vec2::ZERO, 0.0);
        while let Some(mut child) = chunk.child()? {
            match child.id {
                layout::MAP_FILE => file = child.name()?,
                layout::MAP_TILING => tiling = child.word("tiling")?,
                layout::MAP_U_TILES => tiles.x = child.number("U scale")?,
                layout::MAP_V_TILES => tiles.y = child.number("V scale")?,
                layout::MAP_U_OFFSET => offset.x = child.number("U offset")?,
                layout::MAP_V_OFFSET => offset.y = child.number("V offset")?,
                layout::MAP_ANGLE => degrees = child.number("angle")?,
                _ => {}
            }
        }
        if file.is_empty() {
            return Ok(None);
        }
        let wrap = if tiling & MIRRORED != 0 {
            Wrap::Mirror
        } else if tiling & NOT_TILED != 0 {
            Wrap::Clamp
        } else {
            Wrap::Repeat
        };
        // Exporters that do not tile may write zeros.
        let tiles = Vec2::select(tiles.cmpeq(Vec2::ZERO), Vec2::ONE, tiles);
        let placement = picture_placement(tiles, offset, degrees);
        Ok(Some(Self { file, strength, wrap, placement }))
    }
}
