//! Materials and textures, each made once.

use glam::{Vec3, Vec4};
use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::state::State;
use crate::files::Source;
use crate::formats::picture::{self, Pictures};
use crate::formats::vrml::assumptions::FULL_EXPONENT;
use crate::formats::vrml::syntax::{Id, Node, Tree};
use crate::scene::{Material, Scene, Texture};
use crate::{Error, Result, Warnings};

const FIELDS: [&str; 4] = ["ambientColor", "diffuseColor", "specularColor", "emissiveColor"];

/// Which entry of a `Material` node's lists is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Number(usize),
    /// The first, in white, for vertex colours to tint.
    Untinted,
}

/// A material as the file asks for it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wanted {
    node: Option<Id>,
    entry: Entry,
    texture: Option<usize>,
    double_sided: bool,
}

pub(super) struct Materials<'a> {
    tree: &'a Tree<'a>,
    source: &'a Source,
    /// Holds only materials and textures.
    made: Scene,
    warnings: Warnings,
    pictures: Pictures,
    textures: FxHashMap<Id, Option<usize>>,
    by_request: FxHashMap<Wanted, usize>,
    /// Exporters repeat a material for every shape.
    by_value: FxHashMap<Likeness, usize>,
}

impl<'a> Materials<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, source: &'a Source) -> Self {
        Self {
            tree,
            source,
            made: Scene::default(),
            warnings: Warnings::new(),
            pictures: Pictures::default(),
            textures: FxHashMap::default(),
            by_request: FxHashMap::default(),
            by_value: FxHashMap::default(),
        }
    }

    pub(super) fn finish(self, scene: &mut Scene, warnings: &mut Warnings) {
        (scene.materials, scene.textures) = (self.made.materials, self.made.textures);
        warnings.append(self.warnings);
    }

    /// The scene's material for an entry of the current one.
    pub(super) fn get(&mut self, state: &State, entry: Entry, double_sided: bool) -> Option<usize> {
        let (node, texture) = (state.material, self.texture(state));
        if node.is_none() && texture.is_none() {
            return None;
        }
        let entry = match (entry, node) {
            (Entry::Number(n), Some(id)) => Entry::Number(n % entries(&self.tree.nodes[id])),
            _ => Entry::Untinted,
        };
        let wanted = Wanted { node, entry, texture, double_sided };
        Some(*self.by_request.entry(wanted).or_insert_with(|| {
            let plain = || Material::new("", Vec3::ONE);
            let mut made = node.map_or_else(plain, |id| material(&self.tree.nodes[id], entry));
            (made.texture, made.double_sided) = (texture, double_sided);
            *self.by_value.entry(likeness(&made)).or_insert_with(|| self.made.add_material(made))
        }))
    }

    /// The scene's texture for the current one, if it has a picture that can be had.
    pub(super) fn texture(&mut self, state: &State) -> Option<usize> {
        let id = state.texture?;
        *self.textures.entry(id).or_insert_with(|| {
            let (node, warnings) = (&self.tree.nodes[id], &mut self.warnings);
            if [node.word("wrapS"), node.word("wrapT")].contains(&"CLAMP") {
                warnings.push("clamped textures are read as repeating ones");
            }
            if !node.text("filename").is_empty() {
                let name = node.text("filename");
                return self.pictures.load(self.source, name, &mut self.made, warnings);
            }
            let png = inline_picture(node.integers("image"))
                .map_err(|why| warnings.push(format!("an inline texture left out: {why}")));
            let name = if node.name.is_empty() { "texture" } else { node.name };
            self.made.textures.push(Texture::new(format!("{name}.png"), png.ok()??));
            Some(self.made.textures.len() - 1)
        })
    }
}

/// All that VRML can set in a material, in a form that can be hashed.
type Likeness = (String, [[u32; 3]; 5], Option<usize>, bool);

fn likeness(m: &Material) -> Likeness {
    let shares = Vec3::new(m.opacity, m.shininess, 0.0);
    let numbers = [m.colour, m.ambient, m.specular, m.emissive, shares];
    (m.name.clone(), numbers.map(|n| n.to_array().map(f32::to_bits)), m.texture, m.double_sided)
}

/// The length of a `Material` node's longest list.
pub(super) fn entries(node: &Node<'_>) -> usize {
    let colours = FIELDS.map(|field| node.list::<3>(field).len());
    let shares = ["shininess", "transparency"].map(|field| node.list::<1>(field).len());
    colours.into_iter().chain(shares).fold(1, usize::max)
}

/// Lists that run out start again.
fn pick<const N: usize>(node: &Node<'_>, field: &str, entry: usize) -> Option<[f32; N]> {
    let list = node.list(field);
    entry.checked_rem(list.len()).map(|at| list[at])
}

/// The colour and opacity of an entry. An empty `diffuseColor` means that lighting is baked in.
pub(super) fn tint(node: &Node<'_>, entry: usize) -> Vec4 {
    let baked = || pick(node, "emissiveColor", entry).filter(|_| node.has("diffuseColor"));
    let colour = pick(node, "diffuseColor", entry).or_else(baked).unwrap_or([0.8; 3]);
    let [transparency] = pick(node, "transparency", entry).unwrap_or_default();
    Vec3::from(colour).extend(1.0 - transparency)
}

fn material(node: &Node<'_>, entry: Entry) -> Material {
    let (number, tint) = match entry {
        Entry::Number(number) => (number, tint(node, number)),
        Entry::Untinted => (0, Vec4::ONE),
    };
    let name = match number {
        1.. if !node.name.is_empty() => format!("{}_{number}", node.name),
        _ => node.name.to_owned(),
    };
    let colour = |field, default| Vec3::from(pick(node, field, number).unwrap_or([default; 3]));
    let mut material = Material::new(name, tint.truncate());
    material.opacity = tint.w;
    material.ambient = colour("ambientColor", 0.2);
    material.specular = colour("specularColor", 0.0);
    material.emissive = colour("emissiveColor", 0.0);
    material.shininess =
        pick(node, "shininess", number).map_or(0.2, |[share]| share) * FULL_EXPONENT;
    material
}

/// An `image` field as a PNG file, unless it is empty. Its rows run from the bottom up.
fn inline_picture(image: &[i32]) -> Result<Option<Vec<u8>>> {
    let &[width @ 1..=i32::MAX, height @ 1..=i32::MAX, channels, ref pixels @ ..] = image else {
        return Ok(None);
    };
    let (width, height) = (width.unsigned_abs(), height.unsigned_abs());
    if u64::from(width) * u64::from(height) != pixels.len() as u64 || !(1..=4).contains(&channels) {
        return Err(Error::invalid(format!(
            "expected {width} x {height} pixels of 1 to 4 channels"
        )));
    }
    let picture = RgbaImage::from_fn(width, height, |x, y| {
        let at = (height - 1 - y) as usize * width as usize + x as usize;
        image::Rgba(match (channels, pixels[at].to_be_bytes()) {
            (1, [.., grey]) => [grey, grey, grey, 255],
            (2, [.., grey, alpha]) => [grey, grey, grey, alpha],
            (3, [_, red, green, blue]) => [red, green, blue, 255],
            (_, all) => all,
        })
    });
    picture::encode_png(&picture).map(Some)
}
