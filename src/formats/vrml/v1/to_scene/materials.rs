//! Materials and textures, each made once.

use glam::{Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::state::State;
use crate::files::Source;
use crate::formats::vrml::appearance::{self, Likeness, Picture};
use crate::formats::vrml::assumptions::FULL_EXPONENT;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::v1::tree::{Id, Node, Tree};
use crate::scene::picture_files::Pictures;
use crate::scene::{Material, Scene, Sides, Wrap};
use crate::{Warning, WarningKind, Warnings};

const COLOUR_FIELDS: [&str; 4] = ["ambientColor", "diffuseColor", "specularColor", "emissiveColor"];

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
    texture: Option<Id>,
    double_sided: bool,
}

pub(super) struct Materials<'a> {
    tree: &'a Tree<'a>,
    source: &'a Source,
    /// Holds only materials and textures.
    made: Scene,
    warnings: Warnings,
    pictures: Pictures,
    textures: FxHashMap<Id, Option<Picture>>,
    /// By the scene's number for the texture.
    picture_files: FxHashMap<usize, Picture>,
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
            picture_files: FxHashMap::default(),
            by_request: FxHashMap::default(),
            by_value: FxHashMap::default(),
        }
    }

    pub(super) fn finish(self, scene: &mut Scene, warnings: &mut Warnings) {
        scene.materials = self.made.materials;
        scene.textures = self.made.textures;
        warnings.append(self.warnings);
    }

    /// The scene's material for an entry of the current one.
    pub(super) fn get(&mut self, state: &State, entry: Entry, double_sided: bool) -> Option<usize> {
        let picture = self.picture(state);
        if state.material.is_none() && picture.is_none() {
            return None;
        }
        let node = state.material.map(|id| &self.tree.nodes[id]);
        let entry = match (entry, node) {
            (Entry::Number(number), Some(node)) => Entry::Number(number % entries(node)),
            _ => Entry::Untinted,
        };
        let wanted = Wanted { node: state.material, entry, texture: state.texture, double_sided };
        if let Some(&known) = self.by_request.get(&wanted) {
            return Some(known);
        }
        let mut made = match node {
            Some(node) => material(node, entry),
            None => Material::new("", Vec3::ONE),
        };
        made.double_sided = double_sided;
        made.sides = Sides::Obeyed;
        if let (Some(picture), Some(id)) = (picture, state.texture) {
            let texture = &self.tree.nodes[id];
            made.wrap = [wrap(texture, "wrapS"), wrap(texture, "wrapT")];
            made.texture = Some(picture.texture);
            made.alpha = picture.alpha;
        }
        let likeness = Likeness::of(&made);
        let number = *self.by_value.entry(likeness).or_insert_with(|| self.made.add_material(made));
        self.by_request.insert(wanted, number);
        Some(number)
    }

    /// The picture of the current texture, if it has one that can be had.
    pub(super) fn picture(&mut self, state: &State) -> Option<Picture> {
        let id = state.texture?;
        if let Some(&known) = self.textures.get(&id) {
            return known;
        }
        let picture = self.load(&self.tree.nodes[id]);
        self.textures.insert(id, picture);
        picture
    }

    fn load(&mut self, node: &Node<'_>) -> Option<Picture> {
        let name = node.text("filename");
        if name.is_empty() {
            return match appearance::add_inline(node.name, node.integers("image"), &mut self.made) {
                Ok(picture) => picture,
                Err(why) => {
                    self.warnings.add(Warning::because(
                        WarningKind::MissingPicture,
                        "an inline texture left out",
                        &why,
                    ));
                    None
                }
            };
        }
        let texture = self.pictures.load(self.source, name, &mut self.made, &mut self.warnings)?;
        let describe = || Picture::of_file(texture, &self.made);
        Some(*self.picture_files.entry(texture).or_insert_with(describe))
    }
}

fn wrap(texture: &Node<'_>, field: &str) -> Wrap {
    if texture.word(field) == "CLAMP" { Wrap::Clamp } else { Wrap::Repeat }
}

/// The length of a `Material` node's longest list.
pub(super) fn entries(node: &Node<'_>) -> usize {
    let colours = COLOUR_FIELDS.map(|field| node.list::<3>(field).len());
    let shares = ["shininess", "transparency"].map(|field| node.list::<1>(field).len());
    colours.into_iter().chain(shares).fold(1, usize::max)
}

/// Lists that run out start again.
fn pick<const N: usize>(node: &Node<'_>, field: &str, entry: usize) -> Option<[f32; N]> {
    let list = node.list(field);
    if list.is_empty() { None } else { Some(list[entry % list.len()]) }
}

/// The colour and opacity of an entry. An empty `diffuseColor` means that lighting is baked in.
pub(super) fn tint(node: &Node<'_>, entry: usize) -> Vec4 {
    let is_baked = node.has("diffuseColor") && node.list::<3>("diffuseColor").is_empty();
    let field = if is_baked { "emissiveColor" } else { "diffuseColor" };
    let colour = pick(node, field, entry).unwrap_or([0.8; 3]);
    let [transparency] = pick(node, "transparency", entry).unwrap_or_default();
    Vec3::from(colour).extend(1.0 - transparency)
}

fn material(node: &Node<'_>, entry: Entry) -> Material {
    let (number, tint) = match entry {
        Entry::Number(number) => (number, tint(node, number)),
        Entry::Untinted => (0, Vec4::ONE),
    };
    let mut name = node.name.to_owned();
    if number > 0 && !name.is_empty() {
        name = format!("{name}_{number}");
    }
    let colour = |field, default| Vec3::from(pick(node, field, number).unwrap_or([default; 3]));
    let mut material = Material::new(name, tint.truncate());
    material.opacity = tint.w;
    material.ambient = colour("ambientColor", 0.2);
    material.specular = colour("specularColor", 0.0);
    material.emissive = colour("emissiveColor", 0.0);
    let [shininess] = pick(node, "shininess", number).unwrap_or([0.2]);
    material.shininess = shininess * FULL_EXPONENT;
    material
}
