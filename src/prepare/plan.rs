//! What must be done to a scene on its way to a target.

use super::paint::Layers;
use super::target::{Budget, Features, Target};
use crate::scene::{Alpha, Scene};

/// With this many, a triangle is a few pixels of a picture. It needs no cutting, and no photos to be
/// chosen by.
pub(super) const FINE: usize = 10_000;

#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub(super) target: &'a Target,
    /// The number to simplify to, if the scene has more.
    pub(super) most_triangles: Option<usize>,
    /// What becomes the colours of faces.
    pub(super) baked: Layers,
    /// The target's features, less those that baking or simplifying takes away.
    kept: Features,
}

impl<'a> Plan<'a> {
    pub(super) fn new(scene: &Scene, target: &'a Target, budget: Budget) -> Self {
        let most_triangles = budget.faces.filter(|&most| scene.triangles_with_hidden() > most);
        let mut kept = target.holds;
        // A picture has any number of colours, so a stated number can be kept only by baking.
        if budget.colours.is_some() {
            kept -= Features::TEXTURES | Features::VERTEX_COLOURS;
        }
        if !kept.contains(Features::TEXTURES) {
            kept -= Features::GLOW_PICTURES | Features::BUMP_PICTURES | Features::PICTURE_ALPHA;
        }
        if most_triangles.is_some() {
            kept -= Features::SKINS | Features::MORPHS | Features::HIDDEN | Features::LOOSE_POINTS;
        }
        let has_colours = kept.contains(Features::COLOURS);
        let baked = Layers {
            pictures: has_colours && !kept.contains(Features::TEXTURES),
            vertex_colours: has_colours && !kept.contains(Features::VERTEX_COLOURS),
        };
        Self { target, most_triangles, baked, kept }
    }

    /// Whether the target gets what the scene has of `feature`.
    pub(super) fn keeps(&self, feature: Features) -> bool {
        self.kept.contains(feature)
    }

    /// How many triangles the scene may have once its faces are cut along their pictures, unless
    /// they are not to be cut.
    pub(super) fn most_after_cutting(&self, scene: &Scene, budget: Budget) -> Option<usize> {
        /// A small model may grow to this.
        const SMALL: usize = 2000;
        /// With more, its faces are too small for cutting to show.
        const LARGE: usize = 20_000;
        let has_picture = scene.materials.iter().any(|material| material.texture.is_some());
        let is_deformed =
            self.keeps(Features::SKINS) && !scene.skins.is_empty() || scene.has_morphs();
        if !self.baked.pictures || !has_picture || is_deformed {
            return None;
        }
        let count = scene.triangles_with_hidden();
        let most = budget.faces.unwrap_or(if count <= SMALL { SMALL } else { count + count / 20 });
        if count <= LARGE { Some(most) } else { None }
    }

    /// The indexes of the pictures whose texels must be looked at.
    pub(super) fn pictures_to_decode(&self, scene: &Scene) -> Vec<usize> {
        let mut wanted = Vec::new();
        if !self.keeps(Features::COLOURS) {
            return wanted;
        }
        for material in &scene.materials {
            let may_lose_holes =
                material.alpha != Alpha::Ignored && !self.keeps(Features::PICTURE_ALPHA);
            // Simplifying keeps the borders between colours, wherever they come from.
            if self.baked.pictures || self.most_triangles.is_some() || may_lose_holes {
                wanted.extend(material.texture);
            }
            if !self.keeps(Features::GLOW_PICTURES) {
                wanted.extend(material.emissive_texture);
            }
        }
        wanted
    }
}
