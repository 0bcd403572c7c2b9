//! User colours, from the materials and lights in use.

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Warnings;
use crate::formats::topmodel::assumptions::FULL_CHANNEL;
use crate::formats::topmodel::colours::{
    Colour, ColourList, FIRST_USER_COLOUR, LONGEST_NAME, TABLE_ENTRIES,
};
use crate::scene::{Content, Light, Material, Scene};
use crate::text::UniqueNames;
use crate::text::without_accents;

const ROOM: usize = (TABLE_ENTRIES - FIRST_USER_COLOUR) as usize;

type Rgb = [u8; 3];

pub(super) struct Palette {
    colours: Vec<Colour>,
    /// The number for each material, then for faces with none.
    of_materials: Vec<u16>,
    of_rgb: FxHashMap<Rgb, u16>,
}

fn rgb(colour: Vec3) -> Rgb {
    colour.to_array().map(|level| (level * FULL_CHANNEL).round() as u8)
}

impl Palette {
    /// Each material has a colour of its own name while there is room; then equal colours share
    /// one, and at last near ones do.
    pub(super) fn of(scene: &Scene, warnings: &mut Warnings) -> Self {
        let plain = Material { name: "Grey".into(), ..Material::default() };
        let materials =
            || scene.materials.iter().chain([&plain]).map(|m| (&*m.name, rgb(m.colour)));
        let mut wanted: Vec<_> =
            materials().zip(in_use(scene)).filter(|(_, used)| *used).map(|(m, _)| m).collect();
        let mut seen = FxHashSet::default();
        wanted.retain(|&colour| seen.insert(colour));
        let mut seen: FxHashSet<Rgb> = wanted.iter().map(|&(_, rgb)| rgb).collect();
        for node in &scene.nodes {
            if let Content::Light(light) = &node.content
                && seen.insert(rgb(light.colour))
            {
                wanted.push(("Light", rgb(light.colour)));
            }
        }
        if wanted.len() > ROOM {
            let (before, mut seen) = (wanted.len(), FxHashSet::default());
            wanted.retain(|&(_, rgb)| seen.insert(rgb));
            warnings.tally(
                before - wanted.len(),
                "material",
                "merged with another of the same colour",
            );
        }
        let (kept, nearest) = spread(&wanted.iter().map(|&(_, rgb)| rgb).collect::<Vec<_>>());
        let fate =
            format_args!("replaced by the nearest of the {ROOM} that Gemini's table has room for");
        warnings.tally(wanted.len() - kept.len(), "colour", fate);

        let number = |place: usize| FIRST_USER_COLOUR + place as u16;
        let by_name: FxHashMap<_, _> =
            kept.iter().enumerate().map(|(place, &at)| (wanted[at], number(place))).collect();
        let of_rgb: FxHashMap<_, _> =
            wanted.iter().zip(nearest).map(|(w, place)| (w.1, number(place))).collect();
        let of_material =
            |material: (&str, Rgb)| by_name.get(&material).or(of_rgb.get(&material.1)).copied();
        let of_materials = materials().map(|material| of_material(material).unwrap_or(0)).collect();
        Self { colours: named(kept.iter().map(|&at| wanted[at]), warnings), of_materials, of_rgb }
    }

    #[inline]
    pub(super) fn of_material(&self, material: Option<usize>) -> u16 {
        self.of_materials[material.unwrap_or(self.of_materials.len() - 1)]
    }

    pub(super) fn of_light(&self, light: &Light) -> u16 {
        self.of_rgb.get(&rgb(light.colour)).copied().unwrap_or(0)
    }

    pub(super) fn into_list(self) -> ColourList {
        ColourList::new(self.colours)
    }
}

/// Whether each material is used, and then whether anything has none.
fn in_use(scene: &Scene) -> Vec<bool> {
    let mut is_used = vec![false; scene.materials.len() + 1];
    let of_faces = scene.meshes.iter().flat_map(|mesh| mesh.faces()).map(|face| face.material);
    let of_curved = scene.nodes.iter().filter_map(|node| match &node.content {
        Content::Patch(patch) => Some(patch.material),
        Content::Sphere(sphere) => Some(sphere.material),
        Content::Curve(curve) => Some(curve.material),
        _ => None,
    });
    of_faces
        .chain(of_curved)
        .for_each(|material| is_used[material.unwrap_or(scene.materials.len())] = true);
    is_used
}

/// The indexes of the colours to keep, and for every colour the place among those of its nearest.
/// Each one kept is the farthest from all before it, which keeps the worst error small.
fn spread(colours: &[Rgb]) -> (Vec<usize>, Vec<usize>) {
    if colours.len() <= ROOM {
        return ((0..colours.len()).collect(), (0..colours.len()).collect());
    }
    let (mut kept, mut nearest) = (Vec::new(), vec![0; colours.len()]);
    let (mut distances, mut next) = (vec![u32::MAX; colours.len()], 0);
    for place in 0..ROOM {
        kept.push(next);
        let (chosen, mut farthest) = (colours[next], 0);
        for (at, colour) in colours.iter().enumerate() {
            let distance =
                colour.iter().zip(chosen).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum();
            if distance < distances[at] {
                (distances[at], nearest[at]) = (distance, place);
            }
            if distances[at] > farthest {
                (farthest, next) = (distances[at], at);
            }
        }
    }
    (kept, nearest)
}

/// Names keep to letters, digits, `-` and `_`, since the list's rules for quoting are not known.
fn named<'a>(
    colours: impl Iterator<Item = (&'a str, Rgb)>,
    warnings: &mut Warnings,
) -> Vec<Colour> {
    let (mut names, mut renamed) = (UniqueNames::default(), 0);
    let colour = |(number, (wanted, rgb)): (u16, (&str, Rgb))| {
        let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let letters: String = without_accents(wanted).map(plain).collect();
        let name =
            names.claim_within(if wanted.is_empty() { "Colour" } else { &letters }, LONGEST_NAME);
        renamed += usize::from(!["", "Light", &name].contains(&wanted));
        Colour { number, name, rgb }
    };
    let colours = (FIRST_USER_COLOUR..).zip(colours).map(colour).collect();
    warnings.tally(
        renamed,
        "material",
        "renamed, since each colour has its own name of up to 11 plain characters",
    );
    colours
}
