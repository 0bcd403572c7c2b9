//! User colours, from the materials and lights in use.

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::topmodel::assumptions::FULL_CHANNEL;
use crate::formats::topmodel::colours::{
    Colour, ColourList, FIRST_USER_COLOUR, LONGEST_NAME, USER_COLOURS,
};
use crate::scene::{Content, Light, Material, Scene};
use crate::text::{UniqueNames, without_accents};
use crate::{WarningKind, Warnings};

const LIGHT_NAME: &str = "Light";

type Rgb = [u8; 3];

pub(super) struct Palette {
    colours: Vec<Colour>,
    /// For each material, then for faces with none.
    paints: Vec<Paint>,
    numbers: FxHashMap<Rgb, u16>,
}

/// What a primitive keeps of its material.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    pub(super) colour: u16,
    pub(super) is_luminous: bool,
}

/// A colour that the scene asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wanted<'a> {
    name: &'a str,
    rgb: Rgb,
}

impl<'a> Wanted<'a> {
    fn by(material: &'a Material) -> Self {
        Self { name: &material.name, rgb: rgb(material.colour) }
    }
}

fn rgb(colour: Vec3) -> Rgb {
    colour.to_array().map(|level| (level * FULL_CHANNEL).round() as u8)
}

impl Palette {
    /// Each material has a colour of its own name while there is room; then equal colours share
    /// one, and at last near ones do.
    pub(super) fn of(scene: &Scene, warnings: &mut Warnings) -> Self {
        let plain = Material { name: "Grey".into(), ..Material::default() };
        let materials: Vec<&Material> = scene.materials.iter().chain([&plain]).collect();
        let mut wanted = wanted_colours(scene, &materials);
        if wanted.len() > USER_COLOURS {
            let (before, mut seen) = (wanted.len(), FxHashSet::default());
            wanted.retain(|colour| seen.insert(colour.rgb));
            let merged = before - wanted.len();
            let fate = "merged with another of the same colour";
            warnings.warn_of(WarningKind::Finish, merged, "material", fate);
        }
        let Spread { kept, nearest } = Spread::of(&wanted);
        let fate = format!(
            "replaced by the nearest of the {USER_COLOURS} that Gemini's table has room for"
        );
        warnings.warn_of(WarningKind::Colour, wanted.len() - kept.len(), "colour", fate);

        let own_numbers: FxHashMap<_, _> = kept.iter().copied().zip(FIRST_USER_COLOUR..).collect();
        let mut numbers = FxHashMap::default();
        for (colour, place) in wanted.iter().zip(nearest) {
            numbers.insert(colour.rgb, FIRST_USER_COLOUR + place as u16);
        }
        let mut paints = Vec::with_capacity(materials.len());
        for material in materials {
            let wanted = Wanted::by(material);
            // A material that nothing uses may have no number at all.
            let number = own_numbers.get(&wanted).or(numbers.get(&wanted.rgb));
            paints
                .push(Paint { colour: number.copied().unwrap_or(0), is_luminous: material.unlit });
        }
        Self { colours: named(&kept, warnings), paints, numbers }
    }

    #[inline]
    pub(super) fn of_material(&self, material: Option<usize>) -> Paint {
        self.paints[material.unwrap_or(self.paints.len() - 1)]
    }

    pub(super) fn of_light(&self, light: &Light) -> u16 {
        self.numbers.get(&rgb(light.colour)).copied().unwrap_or(0)
    }

    pub(super) fn into_list(self) -> ColourList {
        ColourList::new(self.colours)
    }
}

/// The colours of the materials in use, then any others that lights need.
fn wanted_colours<'a>(scene: &Scene, materials: &[&'a Material]) -> Vec<Wanted<'a>> {
    let (mut wanted, mut seen) = (Vec::new(), FxHashSet::default());
    for (material, is_used) in materials.iter().zip(in_use(scene)) {
        if is_used && seen.insert(Wanted::by(material)) {
            wanted.push(Wanted::by(material));
        }
    }
    let mut seen: FxHashSet<Rgb> = wanted.iter().map(|colour| colour.rgb).collect();
    for node in &scene.nodes {
        if let Content::Light(light) = &node.content
            && seen.insert(rgb(light.colour))
        {
            wanted.push(Wanted { name: LIGHT_NAME, rgb: rgb(light.colour) });
        }
    }
    wanted
}

/// Whether each material is used, and then whether anything has none.
fn in_use(scene: &Scene) -> Vec<bool> {
    let none = scene.materials.len();
    let mut is_used = vec![false; none + 1];
    for mesh in &scene.meshes {
        for run in mesh.runs() {
            is_used[run.material.unwrap_or(none)] = true;
        }
    }
    for node in &scene.nodes {
        let material = match &node.content {
            Content::Patch(patch) => patch.material,
            Content::Sphere(sphere) => sphere.material,
            Content::Curve(curve) => curve.material,
            _ => continue,
        };
        is_used[material.unwrap_or(none)] = true;
    }
    is_used
}

/// As many colours as the table has room for.
struct Spread<'a> {
    kept: Vec<Wanted<'a>>,
    /// For every colour that was wanted, the index in `kept` of the nearest.
    nearest: Vec<usize>,
}

impl<'a> Spread<'a> {
    /// Each colour kept is the farthest from all before it, which keeps the worst error small.
    fn of(colours: &[Wanted<'a>]) -> Self {
        if colours.len() <= USER_COLOURS {
            return Self { kept: colours.to_vec(), nearest: (0..colours.len()).collect() };
        }
        let mut spread = Self { kept: Vec::new(), nearest: vec![0; colours.len()] };
        let mut distances = vec![u32::MAX; colours.len()];
        let mut next = colours[0];
        for place in 0..USER_COLOURS {
            let chosen = next;
            spread.kept.push(chosen);
            let mut farthest = 0;
            for (index, &colour) in colours.iter().enumerate() {
                let distance = squared_distance(colour.rgb, chosen.rgb);
                if distance < distances[index] {
                    distances[index] = distance;
                    spread.nearest[index] = place;
                }
                if distances[index] > farthest {
                    farthest = distances[index];
                    next = colour;
                }
            }
        }
        spread
    }
}

fn squared_distance(a: Rgb, b: Rgb) -> u32 {
    a.into_iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}

/// Names keep to letters, digits, `-` and `_`, since the list's rules for quoting are not known.
fn named(kept: &[Wanted<'_>], warnings: &mut Warnings) -> Vec<Colour> {
    let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    let mut names = UniqueNames::default();
    let (mut colours, mut renamed) = (Vec::new(), 0);
    for (number, wanted) in (FIRST_USER_COLOUR..).zip(kept) {
        let letters: String = without_accents(wanted.name).map(plain).collect();
        // A baked colour's name ends in its value. Nobody chose that name, so it is cut quietly.
        let [red, green, blue] = wanted.rgb;
        let value = format!("_{red:02X}{green:02X}{blue:02X}");
        let name = if let Some(stem) = letters.strip_suffix(&value) {
            let stem = &stem[..stem.len().min(LONGEST_NAME - value.len())];
            names.claim_within(&format!("{stem}{value}"), LONGEST_NAME)
        } else {
            let stem = if wanted.name.is_empty() { "Colour" } else { &letters };
            let name = names.claim_within(stem, LONGEST_NAME);
            renamed += usize::from(!["", LIGHT_NAME, &name].contains(&wanted.name));
            name
        };
        colours.push(Colour { number, name, rgb: wanted.rgb });
    }
    let fate = "renamed, since each colour has its own name of up to 11 plain characters";
    warnings.warn_of(WarningKind::Name, renamed, "material", fate);
    colours
}
