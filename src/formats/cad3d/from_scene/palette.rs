//! Fifteen of the ST's colours, shared out as a run of shades for each colour in use.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use glam::Vec3;
use zerocopy::FromZeros;

use crate::formats::cad3d::layout::{Colour, Palette, PaletteKind};
use crate::scene::colour::{from_st_levels, to_st_levels};
use crate::scene::{Face, Material, Scene};
use crate::{WarningKind, Warnings};

/// The entries after the background.
pub(crate) const ENTRIES: usize = 15;
/// A colour that moves less than this is not reported as changed.
const UNSEEN_MISS: f32 = 0.01;

type Levels = [u8; 3];

pub(super) struct Colours {
    pub(super) palette: Palette,
    /// For no material, then for each of the scene's, its entry in the palette.
    numbers: Vec<u8>,
}

impl Colours {
    pub(super) fn choose(scene: &Scene, warnings: &mut Warnings) -> Self {
        let mut wanted = vec![Material::default().colour];
        wanted.extend(scene.materials.iter().map(|material| material.colour));
        let uses = count_uses(scene);
        let chosen = most_used(&wanted, &uses);
        let shades = ENTRIES / chosen.len().max(1);

        let (mut numbers, mut changed) = (Vec::new(), 0);
        for (slot, &colour) in wanted.iter().enumerate() {
            let (mut nearest, mut least_miss) = (0, f32::INFINITY);
            for (run, &candidate) in chosen.iter().enumerate() {
                let miss = colour.distance(from_st_levels(candidate));
                if miss < least_miss {
                    (nearest, least_miss) = (run, miss);
                }
            }
            // The last shade of a run is its colour in full light.
            numbers.push(((nearest + 1) * shades) as u8);
            // Slot 0 is for faces that have no colour to lose.
            if slot > 0 && uses[slot] > 0 && least_miss > UNSEEN_MISS {
                changed += 1;
            }
        }
        let fate =
            "given the nearest of at most 15 colours, which have 8 levels of red, green and blue";
        warnings.warn_of(WarningKind::Colour, changed, "material", fate);
        Self { palette: palette(&chosen, shades, scene.background.unwrap_or_default()), numbers }
    }

    pub(super) fn number_of(&self, material: Option<usize>) -> u8 {
        self.numbers[slot(material)]
    }
}

fn slot(material: Option<usize>) -> usize {
    material.map_or(0, |index| index + 1)
}

/// How many visible polygons each slot has.
fn count_uses(scene: &Scene) -> Vec<usize> {
    let mut uses = vec![0; scene.materials.len() + 1];
    let visible = scene.placed().into_iter().filter(|placed| !placed.hidden);
    for mesh in visible.filter_map(|placed| scene.mesh_of(placed.node)) {
        for face in mesh.faces().filter(Face::is_polygon) {
            uses[slot(face.material)] += 1;
        }
    }
    uses
}

/// The ST's colours that most polygons round to. Both lists have an entry for each slot.
fn most_used(wanted: &[Vec3], uses: &[usize]) -> Vec<Levels> {
    let mut totals: BTreeMap<Levels, usize> = BTreeMap::new();
    for (&colour, &count) in wanted.iter().zip(uses) {
        if count > 0 {
            *totals.entry(to_st_levels(colour)).or_default() += count;
        }
    }
    let mut colours: Vec<_> = totals.keys().copied().collect();
    colours.sort_by_key(|levels| Reverse(totals[levels]));
    colours.truncate(ENTRIES);
    colours
}

/// Each run goes from dark to its colour. Entries left over are white, each a run of its own.
fn palette(colours: &[Levels], shades: usize, background: Vec3) -> Palette {
    let mut palette = Palette::new_zeroed();
    palette.colours[0].set(Colour::new(to_st_levels(background)));
    for entry in 1..=ENTRIES {
        let (run, shade) = ((entry - 1) / shades, (entry - 1) % shades);
        let (colour, start) = match colours.get(run) {
            Some(&full) => {
                (from_st_levels(full) * (shade + 1) as f32 / shades as f32, entry - shade)
            }
            None => (Vec3::ONE, entry),
        };
        palette.colours[entry].set(Colour::new(to_st_levels(colour)));
        palette.group_starts[entry].set(start as u16);
    }
    palette.kind = PaletteKind::CUSTOM;
    palette.wireframe_colour.set(ENTRIES as u16);
    palette.outline_colour.set(1);
    palette
}
