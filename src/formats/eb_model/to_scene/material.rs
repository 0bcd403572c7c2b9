//! POV-Ray textures as the scene's plain materials.

use rustc_hash::FxHashMap;
use zerocopy::IntoBytes;

use crate::Warnings;
use crate::formats::eb_model::Stage;
use crate::formats::eb_model::assumptions::{UNKNOWN_COLOUR, predefined, share};
use crate::formats::eb_model::layout::{
    Colour, Finish, FinishEffects, FinishFlags, NormalFlags, Pigment, PigmentExtras,
    PigmentModifiers, PigmentSource, Texture, TextureRole,
};
use crate::formats::pov_text::AMBIENT_LIGHT;
use crate::scene::{Material, Scene, Vec3};

/// Makes one material for each different texture.
pub(super) struct Materials<'a> {
    default: Option<&'a Texture>,
    known: FxHashMap<&'a [u8], Option<usize>>,
    simplified: usize,
    unexplained: usize,
}

impl<'a> Materials<'a> {
    pub(super) fn new(stage: Option<&'a Stage>) -> Self {
        let default = stage.map(|stage| &stage.default_texture);
        let default = default.filter(|t| t.finish.role.get().contains(TextureRole::DEFAULT));
        Self { default, known: FxHashMap::default(), simplified: 0, unexplained: 0 }
    }

    /// The material for `texture`, called `name` if it is new. A blank texture has none.
    pub(super) fn index(
        &mut self,
        texture: &'a Texture,
        name: &str,
        scene: &mut Scene,
    ) -> Option<usize> {
        if let Some(&index) = self.known.get(texture.as_bytes()) {
            return index;
        }
        let index = self.material(texture, name).map(|material| scene.add_material(material));
        self.known.insert(texture.as_bytes(), index);
        index
    }

    fn material(&mut self, texture: &Texture, name: &str) -> Option<Material> {
        let layers = || std::iter::once(texture).chain(self.default);
        let colours = layers().map(|t| colours_of(&t.pigment)).find(|colours| !colours.is_empty());
        let has_finish = |f: &&Finish| !(f.flags.get().is_empty() && f.effects.get().is_empty());
        let finish = layers().map(|layer| &layer.finish).find(has_finish);
        let rgb = |colour: &Colour| colour.hls.rgb_beside(colour.predefined);
        let lacks_colour = colours.iter().flatten().any(|colour| rgb(colour).is_none());
        let is_unexplained = lacks_colour || layers().any(is_predefined);
        let is_simplified = layers().any(has_detail);
        self.unexplained += usize::from(is_unexplained);
        self.simplified += usize::from(is_simplified);

        if colours.is_none() && finish.is_none() {
            return None;
        }
        let mut material = Material::new(name, UNKNOWN_COLOUR);
        if let Some(colours) = colours {
            let count = colours.len() as f32;
            let sum: Vec3 = colours.iter().map(|c| rgb(c).unwrap_or(UNKNOWN_COLOUR)).sum();
            let clear: f32 = colours.iter().map(|colour| share(colour.transparency)).sum();
            (material.colour, material.opacity) = (sum / count, 1.0 - clear / count);
        }
        if let Some(finish) = finish {
            apply_finish(finish, &mut material);
        }
        Some(material)
    }

    pub(super) fn warn(&self, warnings: &mut Warnings) {
        let fate = "read as one colour, without pattern, picture or relief; conversion to POV-Ray \
                    keeps those";
        warnings.tally(self.simplified, "texture", fate);
        let fate = "read without the predefined parts, whose numbers have no published meaning";
        warnings.tally(self.unexplained, "texture", fate);
    }
}

/// The colours that a pigment shows, in the order in which POV-Ray output chooses among them.
fn colours_of(pigment: &Pigment) -> Vec<Colour> {
    let source = pigment.source.get();
    let has_map = pigment.modifiers.get().contains(PigmentModifiers::COLOUR_MAP);
    let stops =
        if has_map && has_pattern(pigment) { pigment.colour_map.stops() } else { Vec::new() };
    if source.contains(PigmentSource::CHECKER) {
        pigment.checker.into()
    } else if source.contains(PigmentSource::HEXAGON) {
        pigment.hexagon.into()
    } else if stops.is_empty() && source.contains(PigmentSource::COLOUR) {
        vec![pigment.colour]
    } else {
        stops.into_iter().map(|(_, colour)| colour).collect()
    }
}

fn has_pattern(pigment: &Pigment) -> bool {
    !pigment.pattern.get().is_empty()
        || pigment.modifiers.get().contains(PigmentModifiers::GRADIENT)
        || pigment.extras.get().intersects(PigmentExtras::MANDEL | PigmentExtras::RADIAL)
}

fn has_detail(Texture { pigment, normal, .. }: &Texture) -> bool {
    let varied = PigmentSource::IMAGE_MAP | PigmentSource::CHECKER | PigmentSource::HEXAGON;
    has_pattern(pigment)
        || pigment.source.get().intersects(varied)
        || !normal.pattern.get().is_empty()
        || normal.flags.get().contains(NormalFlags::BUMP_MAP)
}

fn is_predefined(t: &Texture) -> bool {
    let numbers = [t.predefined, t.pigment.predefined, t.normal.predefined, t.finish.predefined];
    numbers.into_iter().any(|number| predefined(number).is_some())
}

fn apply_finish(finish: &Finish, material: &mut Material) {
    let value = |flag, byte| if finish.flags.get().contains(flag) { share(byte) } else { 0.0 };
    let phong = value(FinishFlags::PHONG, finish.phong);
    let specular = value(FinishFlags::SPECULAR, finish.specular);
    let is_metal = finish.effects.get().contains(FinishEffects::METALLIC);
    // What a dim ambient light cannot account for is a glow.
    let ambient = value(FinishFlags::AMBIENT, finish.ambient);
    material.ambient = material.colour * (ambient / AMBIENT_LIGHT).min(1.0);
    material.emissive = material.colour * (ambient - AMBIENT_LIGHT).max(0.0);
    material.reflection = value(FinishFlags::REFLECTION, finish.reflection);
    material.refraction = finish.refraction();
    material.specular = phong.max(specular) * if is_metal { material.colour } else { Vec3::ONE };
    if specular > phong {
        material.shininess = 1.0 / share(finish.roughness.max(1));
    } else if phong > 0.0 {
        material.shininess = finish.phong_size.into();
    }
}
