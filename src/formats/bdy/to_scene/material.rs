//! NeoN's materials as the scene's, each made when a polygon first uses it.

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pixmap::Projection;
use crate::files::Source;
use crate::formats::bdy::assumptions;
use crate::formats::bdy::layout::{self, MaterialFlags, PixmapFlags, Polygon, Status};
use crate::scene::picture_files::Pictures;
use crate::scene::{Material, Scene, Wrap};
use crate::warning::Tally;
use crate::{WarningKind, Warnings};

pub(super) struct Materials<'a> {
    /// Those of the phase that is shown.
    stored: &'a [layout::Material],
    source: &'a Source,
    pictures: Pictures,
    /// By the stored material's number, and by whether both sides show.
    made: FxHashMap<(Option<i16>, bool), usize>,
    /// For each material of the scene, how its picture is laid on.
    pub(super) projections: Vec<Option<Projection>>,
}

impl<'a> Materials<'a> {
    pub(super) fn new(stored: &'a [layout::Material], source: &'a Source) -> Self {
        let (pictures, made) = (Pictures::default(), FxHashMap::default());
        Self { stored, source, pictures, made, projections: Vec::new() }
    }

    pub(super) fn stored_of(&self, polygon: &Polygon) -> Option<&'a layout::Material> {
        self.stored.get(usize::try_from(polygon.material.get()).ok()?)
    }

    /// A material that is used on both one- and two-sided polygons becomes two.
    pub(super) fn index_of(
        &mut self,
        polygon: &Polygon,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Option<usize> {
        let (stored, number) = (self.stored_of(polygon), polygon.material.get());
        let double_sided =
            polygon.status.get().contains(Status::FRONT_VISIBLE | Status::BACK_VISIBLE);
        let key = match stored {
            Some(_) => (Some(number), double_sided),
            None if double_sided => (None, true),
            None => return None,
        };
        if let Some(&index) = self.made.get(&key) {
            return Some(index);
        }

        let (mut material, mut projection) = (Material::default(), None);
        if let Some(stored) = stored {
            let mut texture = None;
            if has_projected_picture(stored) {
                let name = stored.pixmap.name.text();
                texture = self.pictures.load(self.source, &name, scene, warnings);
            }
            material = convert(stored, texture);
            if texture.is_some() {
                let flags = stored.pixmap.flags.get();
                projection = Some(Projection { stored_material: number, flags });
            }
        }
        material.double_sided = double_sided;
        let index = scene.add_material(material);
        self.projections.push(projection);
        self.made.insert(key, index);
        Some(index)
    }

    /// Warns of what the materials in use have and the scene does not get.
    pub(super) fn warn(&self, warnings: &mut Warnings) {
        let used: FxHashSet<i16> = self.made.keys().filter_map(|&(number, _)| number).collect();
        let mut losses = Tally::default();
        for number in used {
            let parts = unread_parts(&self.stored[number as usize]);
            if !parts.is_empty() {
                let parts = parts.join(", ");
                let fate =
                    format!("read without NeoN's {parts}, for which no formula is published");
                losses.add(WarningKind::Colour, 1, "material", fate);
            }
        }
        losses.report(warnings);
    }
}

/// A `Metal` picture is taken to be mirrored in the surface, and so to have no place on it.
fn has_projected_picture(stored: &layout::Material) -> bool {
    stored.flags.get().contains(MaterialFlags::PIXMAP)
        && !stored.pixmap.flags.get().contains(PixmapFlags::METAL)
}

fn convert(stored: &layout::Material, texture: Option<usize>) -> Material {
    let flags = stored.flags.get();
    let share =
        |flag, share: zerocopy::F32<_>| if flags.contains(flag) { share.get() } else { 0.0 };
    let layout::Colour { red, green, blue } = stored.foreground;
    // A picture takes the place of the foreground colour.
    let colour = match texture {
        Some(_) => Vec3::ONE,
        None => Vec3::new(red.get(), green.get(), blue.get()),
    };
    let mut material =
        Material::new(stored.name.text(), colour * assumptions::diffuse_share(stored));
    material.ambient = colour * share(MaterialFlags::AMBIENT, stored.ambient);
    material.specular = Vec3::splat(share(MaterialFlags::SPECULAR, stored.specular));
    material.shininess = share(MaterialFlags::SPECULAR, stored.specular_power);
    material.reflection = share(MaterialFlags::MIRROR, stored.mirror);
    material.opacity = 1.0 - share(MaterialFlags::TRANSPARENT, stored.transparency);
    let refraction = share(MaterialFlags::TRANSPARENT, stored.refraction);
    if refraction > 0.0 && refraction != 1.0 {
        material.refraction = Some(refraction);
    }

    material.texture = texture;
    let laying = stored.pixmap.flags.get();
    if texture.is_some() && !laying.contains(PixmapFlags::LOOP) {
        let across =
            if laying.contains(PixmapFlags::CYLINDER) { Wrap::Repeat } else { Wrap::Clamp };
        material.wrap = [across, Wrap::Clamp];
    }
    material
}

/// What the material uses of the fields that the specification names but does not explain.
fn unread_parts(stored: &layout::Material) -> Vec<&'static str> {
    let (flags, pixmap) = (stored.flags.get(), &stored.pixmap);
    let mut parts = Vec::new();
    let mut note = |name, is_used| {
        if is_used {
            parts.push(name);
        }
    };
    note("texture", flags.contains(MaterialFlags::TEXTURE));
    note("structure", flags.contains(MaterialFlags::STRUCTURE));
    if has_projected_picture(stored) {
        let laying = pixmap.flags.get();
        let is_shifted = stored.offset.iter().any(|part| part.get() != 0.0);
        note("pixmap zoom", ![0.0, 1.0].contains(&pixmap.zoom.get()));
        note("pixmap fade", pixmap.fade.get() != 0.0);
        note("pixmap offset", flags.contains(MaterialFlags::TEXTURE_OFFSET) && is_shifted);
        note("Swap", laying.contains(PixmapFlags::SWAP));
        note("Soft", laying.contains(PixmapFlags::SOFT));
        note("Rotate", laying.contains(PixmapFlags::ROTATE));
        note("BlackCut", flags.contains(MaterialFlags::BLACK_CUT));
        note("FCol", flags.contains(MaterialFlags::FOREGROUND_COLOUR));
    } else {
        note("metal pixmap", flags.contains(MaterialFlags::PIXMAP));
    }
    let mirrors = flags.intersects(MaterialFlags::SPECULAR | MaterialFlags::MIRROR);
    note("mirror filter", mirrors && stored.mirror_filter.get() > 0.0);
    let is_transparent = flags.contains(MaterialFlags::TRANSPARENT);
    note("transparency filter", is_transparent && stored.transparency_filter.get() > 0.0);
    parts
}
