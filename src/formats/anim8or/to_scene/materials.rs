//! Materials, and the pictures that they use.

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Losses, id};
use crate::files::Source;
use crate::formats::anim8or::project::{self, DEFAULT_MATERIAL, Project, Shade, Surface};
use crate::formats::picture::{self, Pictures};
use crate::scene::{Material, Scene, Texture};
use crate::{Result, Warnings};

/// The scope of the materials that every object sees.
const GLOBAL: usize = 0;

pub(super) fn colour(rgb: [u8; 3]) -> Vec3 {
    Vec3::from(rgb.map(f32::from)) / 255.0
}

/// Numbers the materials that faces use.
pub(super) struct Materials<'a> {
    project: &'a Project,
    defined: FxHashMap<usize, FxHashMap<&'a str, &'a project::Material>>,
    /// Each with whether faces show their backs, which in the scene is the material's say.
    used: Vec<(Option<&'a project::Material>, bool)>,
    numbers: FxHashMap<(Option<usize>, bool), usize>,
}

impl<'a> Materials<'a> {
    pub(super) fn new(project: &'a Project) -> Self {
        let objects = project.objects.iter().map(|object| (id(object), &object.materials));
        let figures = project.figures.iter().map(|figure| (id(figure), &figure.materials));
        let scopes = objects.chain(figures).chain([(GLOBAL, &project.materials)]);
        let by_name =
            |all: &'a [project::Material]| all.iter().rev().map(|m| (&*m.name, m)).collect();
        let defined = scopes.map(|(scope, all)| (scope, by_name(all))).collect();
        Self { project, defined, used: Vec::new(), numbers: FxHashMap::default() }
    }

    /// The scene's number for what the object or figure `scope` calls `name`.
    pub(super) fn number(
        &mut self,
        scope: usize,
        name: Option<&String>,
        two_sided: bool,
        losses: &mut Losses,
    ) -> Option<usize> {
        let name = name.map_or(DEFAULT_MATERIAL, String::as_str);
        let found = [scope, GLOBAL].iter().find_map(|at| self.defined.get(at)?.get(name)).copied();
        if found.is_none() && name != DEFAULT_MATERIAL {
            losses
                .note("mesh", format!("given the default material, since '{name}' is not defined"));
        }
        let two_sided = two_sided || found.is_some_and(|found| found.back_surface.is_some());
        (found.is_some() || two_sided).then(|| {
            *self.numbers.entry((found.map(id), two_sided)).or_insert_with(|| {
                self.used.push((found, two_sided));
                self.used.len() - 1
            })
        })
    }

    pub(super) fn unused(&self) -> usize {
        let used: FxHashSet<_> =
            self.numbers.keys().filter_map(|&(material, _)| material).collect();
        self.defined.values().map(FxHashMap::len).sum::<usize>() - used.len()
    }

    pub(super) fn add_to(
        self,
        scene: &mut Scene,
        source: &Source,
        losses: &mut Losses,
        warnings: &mut Warnings,
    ) {
        let defined = self.project.textures.iter().rev().map(|one| (&*one.name, one)).collect();
        let mut textures = Textures { source, defined, pictures: Default::default() };
        for (stored, double_sided) in self.used {
            let mut material = Material::new("default", Material::default().colour);
            if let Some(stored) = stored {
                let used = stored.surface.diffuse.texture.as_ref();
                let texture = used.and_then(|used| textures.load(&used.name, scene, warnings));
                material = convert(&stored.name, &stored.surface, texture);
                note_losses(stored, losses);
            }
            scene.add_material(Material { double_sided, ..material });
        }
    }
}

fn convert(name: &str, surface: &Surface, texture: Option<usize>) -> Material {
    let weighted = |rgb, shade: &Shade| (colour(rgb) * shade.factor).clamp(Vec3::ZERO, Vec3::ONE);
    let Surface { ambient, diffuse, specular, emissive, .. } = surface;
    let darkens = diffuse.texture.as_ref().is_some_and(|used| used.blend_mode == "darken");
    let base = if texture.is_none() || darkens { diffuse.rgb } else { [u8::MAX; 3] };
    Material {
        ambient: weighted(
            if surface.lock_ambient_diffuse { diffuse.rgb } else { ambient.rgb },
            ambient,
        ),
        specular: weighted(specular.rgb, specular),
        emissive: weighted(emissive.rgb, emissive),
        opacity: f32::from(surface.alpha) / 255.0,
        shininess: surface.phong_size.max(0.0),
        texture,
        ..Material::new(name, weighted(base, diffuse))
    }
}

fn note_losses(material: &project::Material, losses: &mut Losses) {
    let surface = &material.surface;
    if material.back_surface.as_ref().is_some_and(|back| back != surface) {
        losses.note("material", "given the front surface on both sides");
    }
    let name = |shade: &Shade| shade.texture.as_ref().map(|used| used.name.clone());
    let has_own_ambient = !surface.lock_ambient_diffuse
        && name(&surface.ambient).is_some_and(|ambient| Some(ambient) != name(&surface.diffuse));
    let maps = surface.maps.iter().map(|map| &map.texture);
    let others = maps.chain([&surface.specular.texture, &surface.emissive.texture]).flatten();
    let count = others.count() + usize::from(has_own_ambient);
    losses.count(count, "texture map", "left out, since only the diffuse one is carried");
    let used = surface.diffuse.texture.as_ref();
    if used.is_some_and(|used| used.blend_mode == "lighten" || used.percent != 100.0) {
        losses.note("texture", "applied at full strength in place of the colour");
    }
}

struct Textures<'a> {
    source: &'a Source,
    defined: FxHashMap<&'a str, &'a project::Texture>,
    /// Those that are used as they are, and those that are inverted.
    pictures: [Pictures; 2],
}

impl Textures<'_> {
    fn load(&mut self, name: &str, scene: &mut Scene, warnings: &mut Warnings) -> Option<usize> {
        let stored = self.defined.get(name);
        let Some((stored, file)) = stored.and_then(|one| Some((one, one.files.first()?))) else {
            warnings.push(format!("texture '{name}' left out: no file is given for it"));
            return None;
        };
        if stored.cube_map {
            warnings.push(format!("texture '{name}' is a cube map: only its first side is used"));
        }
        let known = scene.textures.len();
        let number =
            self.pictures[usize::from(stored.invert)].load(self.source, file, scene, warnings)?;
        if stored.invert && number == known {
            match inverted(&scene.textures[number]) {
                Ok(texture) => scene.textures[number] = texture,
                Err(why) => warnings.push(format!("texture '{name}' is not inverted: {why}")),
            }
        }
        Some(number)
    }
}

fn inverted(texture: &Texture) -> Result<Texture> {
    let mut pixels = picture::decode(texture, 0)?;
    image::imageops::flip_vertical_in_place(&mut pixels);
    Ok(Texture::new(picture::stem(texture) + ".png", picture::encode_png(&pixels)?))
}
