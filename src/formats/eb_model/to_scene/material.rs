//! POV-Ray textures as the scene's materials.

use rustc_hash::FxHashMap;
use zerocopy::IntoBytes;

use super::uvs::Projector;
use crate::formats::eb_model::assumptions::{UNKNOWN_COLOUR, USUAL_DIFFUSE, share};
use crate::formats::eb_model::csg::Slot;
use crate::formats::eb_model::layout::{
    BumpMapping, Colour, Finish, FinishEffects, FinishFlags, NormalPattern, Pigment,
    PigmentModifiers, PigmentSource, Texture,
};
use crate::formats::eb_model::picture_map::PictureMap;
use crate::formats::eb_model::pictures::Pictures;
use crate::formats::pov_text::AMBIENT_LIGHT;
use crate::scene::{Alpha, Material, Scene, Vec3, picture};
use crate::warning::Tally;
use crate::{WarningKind, Warnings};

/// What a texture gives an object.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    pub(super) material: Option<usize>,
    /// Where the material's pictures lie, if it has any.
    pub(super) projector: Option<Projector>,
}

/// Makes one material for each different texture.
pub(super) struct Materials<'a> {
    default: Option<&'a Texture>,
    known: FxHashMap<&'a [u8], Look>,
    /// The pictures that are in the scene, by their numbers among [`Pictures`].
    added: FxHashMap<usize, Added>,
    pub(super) losses: Tally,
}

#[derive(Clone, Copy)]
struct Added {
    /// An index into the scene's textures.
    index: usize,
    has_clear_pixels: bool,
}

impl<'a> Materials<'a> {
    pub(super) fn new(default: Option<&'a Texture>) -> Self {
        let (known, added) = (FxHashMap::default(), FxHashMap::default());
        Self { default, known, added, losses: Tally::default() }
    }

    /// The look of `texture`. A new material is named after the object in `slot`.
    pub(super) fn look(
        &mut self,
        texture: &'a Texture,
        slot: Slot<'_>,
        scene: &mut Scene,
        pictures: &mut Pictures<'_>,
        warnings: &mut Warnings,
    ) -> Look {
        if let Some(&look) = self.known.get(texture.as_bytes()) {
            return look;
        }
        let whole = self.with_defaults(texture);
        self.note_losses(&whole);
        let mut material = Material::new(slot.name(), UNKNOWN_COLOUR);
        let colours = colours_of(&whole.pigment);
        apply_colours(&colours, &mut material);
        let projector = self.apply_pictures(&whole, &mut material, scene, pictures, warnings);
        apply_finish(&whole.finish, &mut material);

        let mut look = Look { material: None, projector };
        if !colours.is_empty() || projector.is_some() || whole.finish.is_on() {
            look.material = Some(scene.add_material(material));
        }
        self.known.insert(texture.as_bytes(), look);
        look
    }

    /// `texture`, with each part that it leaves off taken from the default one.
    fn with_defaults(&self, texture: &Texture) -> Texture {
        let mut whole = *texture;
        let Some(default) = self.default else { return whole };
        if !whole.pigment.is_on() {
            whole.pigment = default.pigment;
        }
        if !whole.normal.is_on() {
            whole.normal = default.normal;
        }
        if !whole.finish.is_on() {
            whole.finish = default.finish;
        }
        whole
    }

    /// Gives the material its image map and its bump map, and returns where they lie.
    fn apply_pictures(
        &mut self,
        texture: &Texture,
        material: &mut Material,
        scene: &mut Scene,
        pictures: &mut Pictures<'_>,
        warnings: &mut Warnings,
    ) -> Option<Projector> {
        let mut found = |map: Option<PictureMap>| {
            let map = map?;
            let to_picture = (texture.steps().matrix() * map.matrix()).inverse();
            let projector = Projector { projection: map.projection, to_picture, once: map.once };
            Some((pictures.find(&map.file_name(), warnings)?, projector))
        };
        let image = found(PictureMap::of_pigment(&texture.pigment));
        let bumps = found(PictureMap::of_normal(&texture.normal));

        let mut projector = None;
        if let Some((number, own)) = image {
            let added = self.add_picture(number, scene, pictures);
            material.texture = Some(added.index);
            material.colour = Vec3::ONE;
            material.opacity = 1.0;
            if added.has_clear_pixels {
                material.alpha = Alpha::Blend;
            }
            projector = Some(own);
        }
        if let Some((number, own)) = bumps {
            // A mesh has one set of UVs for both, and the scene's bumps go by brightness.
            let by_index = texture.normal.mapping.get().contains(BumpMapping::USE_INDEX);
            if by_index || projector.is_some_and(|other| other != own) {
                self.lose_unless_pov(WarningKind::Finish, "read without the bump map");
            } else {
                material.bump_texture = Some(self.add_picture(number, scene, pictures).index);
                material.bump_strength = share(texture.normal.bump_size);
                projector = Some(own);
            }
        }
        if let Some(projector) = projector {
            material.wrap = projector.wrap();
        }
        projector
    }

    fn add_picture(&mut self, number: usize, scene: &mut Scene, pictures: &Pictures<'_>) -> Added {
        *self.added.entry(number).or_insert_with(|| {
            let texture = pictures.get(number);
            scene.textures.push(texture.clone());
            let has_clear_pixels = picture::has_clear_pixels(texture);
            Added { index: scene.textures.len() - 1, has_clear_pixels }
        })
    }

    /// For what the direct way to POV-Ray does not lose.
    fn lose_unless_pov(&mut self, kind: WarningKind, fate: &str) {
        self.losses.add(kind, 1, "texture", format!("{fate}; conversion to POV-Ray keeps that"));
    }

    fn note_losses(&mut self, texture: &Texture) {
        let Texture { pigment, normal, finish, .. } = texture;
        let blocks = PigmentSource::CHECKER | PigmentSource::HEXAGON;
        if pigment.source.get().contains(PigmentSource::IMAGE_MAP) {
            if pigment.modifiers.get().contains(PigmentModifiers::TURBULENCE) {
                self.lose_unless_pov(WarningKind::Colour, "read without the picture's turbulence");
            }
        } else if pigment.has_pattern() || pigment.source.get().intersects(blocks) {
            self.lose_unless_pov(
                WarningKind::Colour,
                "read as its mean colour, without the pattern",
            );
        }
        if normal.pattern.get().intersects(NormalPattern::RELIEFS) {
            self.lose_unless_pov(WarningKind::Finish, "read without the relief");
        }
        if finish.flags.get().contains(FinishFlags::BRILLIANCE) && finish.brilliance != 1 {
            self.lose_unless_pov(WarningKind::Finish, "read without the brilliance");
        }
        if finish.flags.get().contains(FinishFlags::CRAND) && finish.crand != 0 {
            self.lose_unless_pov(WarningKind::Finish, "read without the grain");
        }

        let is_unknown = |colour: &Colour| colour.hls.rgb_beside(colour.predefined).is_none();
        if texture.predefined_parts().next().is_some() || colours_of(pigment).iter().any(is_unknown)
        {
            let fate = "read without the predefined parts, whose numbers have no published meaning";
            self.losses.add(WarningKind::Colour, 1, "texture", fate);
        }
        if texture.has_further_layers() {
            let fate =
                "read without further layers, tiles or filters, whose place is not published";
            self.losses.add(WarningKind::Colour, 1, "texture", fate);
        }
    }
}

/// The colours that a pigment shows, in the order in which POV-Ray output chooses among them.
fn colours_of(pigment: &Pigment) -> Vec<Colour> {
    let source = pigment.source.get();
    if source.contains(PigmentSource::CHECKER) {
        return pigment.checker.into();
    }
    if source.contains(PigmentSource::HEXAGON) {
        return pigment.hexagon.into();
    }
    if pigment.has_pattern() && pigment.modifiers.get().contains(PigmentModifiers::COLOUR_MAP) {
        let stops = pigment.colour_map.stops();
        if !stops.is_empty() {
            return stops.into_iter().map(|stop| stop.colour).collect();
        }
    }
    if source.contains(PigmentSource::COLOUR) { vec![pigment.colour] } else { Vec::new() }
}

/// Gives the material the mean of `colours`, if there are any.
fn apply_colours(colours: &[Colour], material: &mut Material) {
    if colours.is_empty() {
        return;
    }
    let (mut sum, mut clear) = (Vec3::ZERO, 0.0);
    for colour in colours {
        sum += colour.hls.rgb_beside(colour.predefined).unwrap_or(UNKNOWN_COLOUR);
        clear += share(colour.transparency);
    }
    material.colour = sum / colours.len() as f32;
    material.opacity = 1.0 - clear / colours.len() as f32;
}

fn apply_finish(finish: &Finish, material: &mut Material) {
    let flags = finish.flags.get();
    let value = |flag, byte| if flags.contains(flag) { share(byte) } else { 0.0 };
    let phong = value(FinishFlags::PHONG, finish.phong);
    let specular = value(FinishFlags::SPECULAR, finish.specular);
    let is_metal = finish.effects.get().contains(FinishEffects::METALLIC);
    material.reflection = value(FinishFlags::REFLECTION, finish.reflection);
    material.refraction = finish.refraction();
    material.specular = phong.max(specular) * if is_metal { material.colour } else { Vec3::ONE };
    if specular > phong {
        material.shininess = 1.0 / share(finish.roughness.max(1));
    } else if phong > 0.0 {
        material.shininess = finish.phong_size.into();
    }

    let ambient = value(FinishFlags::AMBIENT, finish.ambient);
    let has_diffuse = flags.contains(FinishFlags::DIFFUSE);
    let diffuse = if has_diffuse { share(finish.diffuse) } else { USUAL_DIFFUSE };
    if diffuse == 0.0 && ambient > 0.0 {
        material.unlit = true;
        material.colour *= ambient;
        return;
    }
    // What a dim ambient light cannot account for is a glow.
    material.ambient = material.colour * (ambient / AMBIENT_LIGHT).min(1.0);
    if ambient > AMBIENT_LIGHT {
        material.emissive = material.colour * (ambient - AMBIENT_LIGHT);
        material.emissive_texture = material.texture;
    }
    material.colour *= (diffuse / USUAL_DIFFUSE).min(1.0);
}
