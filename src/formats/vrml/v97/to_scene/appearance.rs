//! The scene's material for an `Appearance`, which also depends on the geometry that it is on.

use glam::{Affine2, Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::textures::Textures;
use crate::files::Source;
use crate::formats::vrml::appearance::Likeness;
use crate::formats::vrml::assumptions::FULL_EXPONENT;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::v97::node::{Node, Notes};
use crate::formats::vrml::v97::schema::Kind;
use crate::scene::{Alpha, Material, Scene, Sides, Wrap};

/// What a geometry node asks of its material.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    /// False for lines and dots, which are neither lit nor textured.
    pub(super) is_surface: bool,
    pub(super) has_colours: bool,
    pub(super) shows_backs: bool,
}

/// What a geometry node needs to know of its appearance.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub(super) material: Option<usize>,
    /// What is done to texture coordinates.
    pub(super) uv_transform: Affine2,
    pub(super) has_picture: bool,
    /// False where a picture in colour takes the place of the geometry's colours.
    pub(super) shows_colours: bool,
}

pub(super) struct Appearances<'a> {
    textures: Textures<'a>,
    /// Exporters repeat a material for every shape.
    made: FxHashMap<Likeness, usize>,
}

impl<'a> Appearances<'a> {
    pub(super) fn new(main_file: &'a Source) -> Self {
        Self { textures: Textures::new(main_file), made: FxHashMap::default() }
    }

    pub(super) fn look(
        &mut self,
        appearance: Option<&Node>,
        needs: Needs,
        scene: &mut Scene,
        notes: &mut Notes,
    ) -> Look {
        let part = |field: &str| appearance.and_then(|appearance| appearance.node(field));
        let lit = part("material").filter(|node| node.kind == Kind::Material);
        let mut material = lit.map_or_else(Material::default, lit_material);
        if material.name.is_empty() {
            material.name = appearance.map_or("", Node::name).to_owned();
        }
        material.double_sided = needs.shows_backs;
        material.sides = Sides::Obeyed;
        let mut shows_colours = needs.has_colours;
        let mut is_colour_replaced = needs.has_colours;

        if !needs.is_surface {
            // Lines are drawn in the emissive colour, but many files set only the diffuse one.
            if material.emissive != Vec3::ZERO {
                material.colour = std::mem::take(&mut material.emissive);
            }
            material.unlit = lit.is_some();
        } else if let Some(node) = part("texture")
            && let Some(picture) = self.textures.get(node, scene, notes)
        {
            let wrap = |field| if node.is_on(field) { Wrap::Repeat } else { Wrap::Clamp };
            material.texture = Some(picture.texture);
            material.alpha = picture.alpha;
            if picture.alpha != Alpha::Ignored {
                // The picture's alpha takes the place of the material's transparency.
                material.opacity = 1.0;
            }
            material.wrap = [wrap("repeatS"), wrap("repeatT")];
            shows_colours &= picture.is_grey;
            is_colour_replaced |= !picture.is_grey || lit.is_none();
        }
        if is_colour_replaced {
            // The scene multiplies the material's colour by the others, where VRML97 replaces it.
            material.colour = Vec3::ONE;
            material.unlit |= lit.is_none();
        }
        Look {
            uv_transform: part("textureTransform").map_or(Affine2::IDENTITY, uv_transform),
            has_picture: material.texture.is_some(),
            shows_colours,
            material: self.add(material, scene),
        }
    }

    fn add(&mut self, material: Material, scene: &mut Scene) -> Option<usize> {
        if material == Material::default() {
            return None;
        }
        let likeness = Likeness::of(&material);
        Some(*self.made.entry(likeness).or_insert_with(|| scene.add_material(material)))
    }
}

fn lit_material(node: &Node) -> Material {
    let colour =
        |field, default| node.vector(field).unwrap_or(default).clamp(Vec3::ZERO, Vec3::ONE);
    let share = |field, default| node.number(field).unwrap_or(default).clamp(0.0, 1.0);
    let mut material = Material::new(node.name(), colour("diffuseColor", Vec3::splat(0.8)));
    material.ambient = material.colour * share("ambientIntensity", 0.2);
    material.specular = colour("specularColor", Vec3::ZERO);
    material.emissive = colour("emissiveColor", Vec3::ZERO);
    material.shininess = share("shininess", 0.2) * FULL_EXPONENT;
    material.opacity = 1.0 - share("transparency", 0.0);
    material
}

/// The order is the reverse of a `Transform`'s, since it moves coordinates and not the picture.
fn uv_transform(node: &Node) -> Affine2 {
    let centre = node.pair("center").unwrap_or_default();
    Affine2::from_translation(-centre)
        * Affine2::from_scale(node.pair("scale").unwrap_or(Vec2::ONE))
        * Affine2::from_angle(node.number("rotation").unwrap_or(0.0))
        * Affine2::from_translation(centre + node.pair("translation").unwrap_or_default())
}
