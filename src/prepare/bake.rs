//! Turning the faces' coats into a few materials.

use std::borrow::Cow;

use glam::{DMat3, Mat4, Vec3};
use rustc_hash::FxHashMap;

use super::paint::{Coat, Coats, Mean};
use super::palette::{self, Shade};
use super::target::{Budget, Target};
use crate::scene::{Content, Face, Material, Mesh, Scene};

/// A hidden surface counts as so many times smaller, so that the colours go to what is seen.
const HIDDEN_DIVISOR: f64 = 1000.0;
/// A line counts as a strip that is so many times longer than it is wide.
const LINE_SLIMNESS: f64 = 100.0;
/// Even a look without area has this share of the whole, so that every group has a mean.
const LEAST_SHARE: f64 = 1e-12;
/// A change of opacity up to this is only the rounding of a coat to bytes.
const OPACITY_ROUNDING: f32 = 0.003;
/// In characters. A long name is cut, since thousands of materials may repeat it.
const LONGEST_STEM: usize = 24;

/// A material, and the coat that some faces have over it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    material: Option<usize>,
    coat: Option<Coat>,
}

/// Every look in a scene, and where each is used.
#[derive(Default)]
struct Census {
    looks: Vec<Look>,
    /// Each look's share of the whole surface.
    areas: Vec<f64>,
    numbers: FxHashMap<Look, u32>,
    /// The number of each face's look, in the order of [`Scene::map_materials`].
    uses: Vec<u32>,
}

/// Gives every face that has a coat a material of that colour, making no more materials than the
/// user or else the target allows.
pub(super) fn bake(scene: &mut Cow<'_, Scene>, coats: &Coats, target: &Target, budget: Budget) {
    let most = budget.colours.or(target.baked_colours).unwrap_or(usize::MAX);
    // The user's number is for the whole scene, so the materials of faces without a coat are
    // merged and counted too.
    let counts_plain = budget.colours.is_some();
    if !counts_plain && coats.is_empty() {
        return;
    }
    let census = Census::of(scene, coats);
    let mut changing = Vec::new();
    for (number, look) in census.looks.iter().enumerate() {
        if counts_plain || look.coat.is_some() {
            changing.push(number);
        }
    }
    if changing.len() <= most && census.looks.iter().all(|look| look.coat.is_none()) {
        return;
    }

    let scene = scene.to_mut();
    let mut materials: Vec<Option<usize>> = census.looks.iter().map(|look| look.material).collect();
    for members in groups(scene, &census, &changing, most) {
        let is_unchanged = members.len() == 1 && census.looks[members[0]].coat.is_none();
        if is_unchanged {
            continue;
        }
        let merged = scene.add_material(merge(scene, &census, &members));
        for member in members {
            materials[member] = Some(merged);
        }
    }
    let mut uses = census.uses.iter();
    scene.map_materials(|old| match uses.next() {
        Some(&look) => materials[look as usize],
        None => old,
    });
    scene.drop_unused_materials();
}

impl Census {
    fn of(scene: &Scene, coats: &Coats) -> Self {
        // An area counts once for each time that it is shown, at the size that it is shown.
        let placed = scene.placed();
        let mut mesh_scales = vec![0.0; scene.meshes.len()];
        let mut scales = Vec::with_capacity(placed.len());
        for placed in &placed {
            let mut scale = area_scale(placed.world);
            if placed.hidden {
                scale /= HIDDEN_DIVISOR;
            }
            if let Content::Mesh(mesh) = placed.node.content {
                mesh_scales[mesh] += scale;
            }
            scales.push(scale);
        }

        let mut census = Self::default();
        for (index, mesh) in scene.meshes.iter().enumerate() {
            for (number, face) in mesh.faces().enumerate() {
                let coat = coats.of_face(&Content::Mesh(index), number, face.material);
                let look = Look { material: face.material, coat };
                census.count(look, area(mesh, &face) * mesh_scales[index]);
            }
        }
        for (node, scale) in scene.nodes.iter().zip(scales) {
            let material = match &node.content {
                Content::Patch(patch) => patch.material,
                Content::Sphere(sphere) => sphere.material,
                Content::Curve(curve) => curve.material,
                _ => continue,
            };
            let look = Look { material, coat: coats.of_face(&node.content, 0, material) };
            census.count(look, scene.mesh_of(node).map_or(0.0, |mesh| mesh.area()) * scale);
        }

        let total: f64 = census.areas.iter().sum();
        for area in &mut census.areas {
            *area = (*area / total).max(LEAST_SHARE);
        }
        census
    }

    fn count(&mut self, look: Look, area: f64) {
        let number = match self.uses.last() {
            // Most faces look like the one before.
            Some(&last) if self.looks[last as usize] == look => last,
            _ => *self.numbers.entry(look).or_insert(self.looks.len() as u32),
        };
        if number as usize == self.looks.len() {
            self.looks.push(look);
            self.areas.push(0.0);
        }
        self.areas[number as usize] += area;
        self.uses.push(number);
    }
}

/// About how many times larger `transform` makes an area.
fn area_scale(transform: Mat4) -> f64 {
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(transform.as_dmat4());
    (x.cross(y).length() + y.cross(z).length() + z.cross(x).length()) / 3.0
}

fn area(mesh: &Mesh, face: &Face<'_>) -> f64 {
    if let [from, to] = *face.points {
        let [from, to] = [from, to].map(|point| mesh.positions[point as usize].as_dvec3());
        return from.distance_squared(to) / LINE_SLIMNESS;
    }
    mesh.area_vector(face.points).length()
}

fn material_of(scene: &Scene, look: Look) -> Cow<'_, Material> {
    match look.material {
        Some(index) => Cow::Borrowed(&scene.materials[index]),
        None => Cow::Owned(Material::default()),
    }
}

fn shade_of(scene: &Scene, census: &Census, number: usize) -> Shade {
    let look = census.looks[number];
    let material = material_of(scene, look);
    let coat = look.coat.unwrap_or_else(|| Coat::of(&material));
    Shade { colour: coat.value(), glow: material.emissive, area: census.areas[number] }
}

/// The `changing` looks, sorted into those that will share a material, in order of first use.
fn groups(scene: &Scene, census: &Census, changing: &[usize], most: usize) -> Vec<Vec<usize>> {
    if changing.len() <= most {
        return changing.iter().map(|&look| vec![look]).collect();
    }
    let shades: Vec<Shade> = changing.iter().map(|&look| shade_of(scene, census, look)).collect();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut places = FxHashMap::default();
    for (&look, colour) in changing.iter().zip(palette::group(&shades, most)) {
        // Faces that keep different pictures cannot share a material, whatever their colour.
        let pictures = material_of(scene, census.looks[look]).pictures();
        let place = *places.entry((colour, pictures)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(look);
    }
    groups
}

/// One material for several looks: their mean colour, with the finish of the largest.
fn merge(scene: &Scene, census: &Census, members: &[usize]) -> Material {
    let mut mean = Mean::default();
    let mut largest = members[0];
    let mut is_double_sided = false;
    for &member in members {
        let shade = shade_of(scene, census, member);
        mean.add(shade.colour, shade.area);
        is_double_sided |= material_of(scene, census.looks[member]).double_sided;
        if shade.area > census.areas[largest] {
            largest = member;
        }
    }
    let colour = Coat::new(mean.value().unwrap_or_default()).value();
    let mut material = material_of(scene, census.looks[largest]).into_owned();
    // The ambient colour is darkened by whatever darkens the diffuse one.
    let ambient = material.ambient * colour.truncate() / material.colour.max(Vec3::splat(0.01));
    material.ambient = ambient.min(Vec3::ONE);
    material.colour = colour.truncate();
    if (material.opacity - colour.w).abs() > OPACITY_ROUNDING {
        material.opacity = colour.w;
    }
    material.double_sided = is_double_sided;
    material.name = name(&material);
    material
}

/// Such as "Wood_C8281E".
fn name(material: &Material) -> String {
    let [red, green, blue] = (material.colour * 255.0 + 0.5).to_array().map(|part| part as u8);
    let mut stem: String = material.name.chars().take(LONGEST_STEM).collect();
    if stem.is_empty() {
        stem = "Colour".to_owned();
    }
    format!("{stem}_{red:02X}{green:02X}{blue:02X}")
}
