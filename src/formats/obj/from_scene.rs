//! Writing a scene as OBJ.

use std::borrow::Cow;

use glam::{Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::to_mtl::{HEADING, Library, push_statement};
use crate::files::Output;
use crate::prepare::warn_of_respelling;
use crate::scene::{Attribute, Bounds, Face, Material, Mesh, Scene};
use crate::text::{UniqueNames, number};
use crate::{WarningKind, Warnings};

/// Names are cut to this many characters. A material's is repeated wherever it is used, so a
/// longer one could make a huge file out of a small scene.
const LONGEST_NAME: usize = 255;

pub(super) fn write(scene: &Scene, output: &mut Output, warnings: &mut Warnings) {
    warn_of_names(scene, warnings);
    let mut scene = Cow::Borrowed(scene);
    let mut offset = None;
    if let Some(centre) = scene.distant_centre() {
        scene.to_mut().translate(-centre);
        let reach = scene.bounds().map_or(1.0, Bounds::reach).max(1e-9);
        offset =
            Some(Offset { centre, steps: libm::exp10(6.0 - libm::log10(reach.into()).floor()) });
    }
    let mut writer = Writer { text: HEADING.to_owned(), offset, ..Writer::default() };
    let mut material_names = UniqueNames::default();
    for material in &scene.materials {
        writer.materials.push(material_names.claim(&usable(&material.name, "material")));
    }
    writer.default_material = material_names.claim("default");

    let mut object_names = UniqueNames::default();
    let mut see_through = 0;
    for (node, mesh) in scene.visible_meshes().filter(|(_, mesh)| !mesh.positions.is_empty()) {
        let name = if node.name.is_empty() { &mesh.name } else { &node.name };
        writer.object(&object_names.claim(&usable(name, "object")), &mesh);
        see_through += usize::from(mesh.colours.values().iter().any(|colour| colour.w < 1.0));
    }
    let fate = "written without the opacity of its vertex colours";
    warnings.warn_of(WarningKind::Colour, see_through, "mesh", fate);

    if !scene.materials.is_empty() {
        let mut library = Library::new(&scene.textures, output);
        for (material, name) in scene.materials.iter().zip(&writer.materials) {
            library.define(name, material);
        }
        if writer.uses_default {
            library.define(&writer.default_material, &Material::default());
        }
        let name = library.finish(warnings);
        writer.text.insert_str(HEADING.len(), &format!("mtllib {name}\n"));
    }
    output.set_main(writer.text);
}

fn warn_of_names(scene: &Scene, warnings: &mut Warnings) {
    warn_of_respelling(scene, plain, warnings);
    let of_nodes = scene.nodes.iter().map(|node| &node.name);
    let names = of_nodes.chain(scene.materials.iter().map(|material| &material.name));
    let too_long = names.filter(|name| name.chars().nth(LONGEST_NAME).is_some()).count();
    let fate = format_args!("cut to {LONGEST_NAME} characters");
    warnings.warn_of(WarningKind::Name, too_long, "name", fate);
}

/// `name` as it can be written, or `fallback` if it is blank.
fn usable(name: &str, fallback: &str) -> String {
    let start: String = name.chars().take(LONGEST_NAME).collect();
    match start.trim() {
        "" => fallback.to_owned(),
        trimmed => plain(trimmed),
    }
}

/// `name` without what would end its line, continue it or start a comment.
fn plain(name: &str) -> String {
    let is_special =
        |c: char| c.is_control() || c.is_whitespace() && c != ' ' || ['#', '\\'].contains(&c);
    name.replace(is_special, "_")
}

/// What is added to every point, in 64 bits, for a model that stands far out.
#[derive(Clone, Copy)]
struct Offset {
    centre: Vec3,
    /// Sums are rounded to so many steps in a unit, since finer digits are only noise.
    steps: f64,
}

#[derive(Default)]
struct Writer {
    text: String,
    offset: Option<Offset>,
    materials: Vec<String>,
    /// OBJ cannot go back to no material, so faces without one then take this.
    default_material: String,
    uses_default: bool,
    material: Option<usize>,
    /// How many of each the objects before this one had. Indexes count through the whole file.
    points: usize,
    uvs: usize,
    normals: usize,
}

impl Writer {
    fn object(&mut self, name: &str, mesh: &Mesh) {
        self.text.extend(["o ", name, "\n"]);
        let (points, corners) = self.points(mesh);
        for uv in mesh.uvs.values() {
            push_statement(&mut self.text, "vt", &uv.to_array());
        }
        for normal in mesh.normals.values() {
            push_statement(&mut self.text, "vn", &normal.to_array());
        }
        if mesh.corners().is_empty() {
            for point in 0..points as u32 {
                self.text.push('p');
                self.index(' ', self.points, Some(point));
                self.text.push('\n');
            }
        }
        for (number, face) in mesh.faces().enumerate() {
            // Some readers forget the material at each object.
            if face.material != self.material || number == 0 && face.material.is_some() {
                self.use_material(face.material);
            }
            self.face(mesh, face, &corners);
        }
        self.points += points;
        self.uvs += mesh.uvs.values().len();
        self.normals += mesh.normals.values().len();
    }

    /// `corners` gives the number of each corner's `v` line within the object.
    fn face(&mut self, mesh: &Mesh, face: Face<'_>, corners: &[u32]) {
        // A face's corners must all have the same form, and only polygons have normals.
        let has_uvs = face.points.len() > 1
            && face.corners().all(|(corner, point)| mesh.uvs.index(corner, point).is_some());
        let has_normals = face.is_polygon()
            && face.corners().all(|(corner, point)| mesh.normals.index(corner, point).is_some());
        self.text.push(match face.points.len() {
            1 => 'p',
            2 => 'l',
            _ => 'f',
        });
        for (corner, point) in face.corners() {
            self.index(' ', self.points, Some(corners[corner]));
            if has_uvs {
                self.index('/', self.uvs, mesh.uvs.index(corner, point));
            } else if has_normals {
                self.text.push('/');
            }
            if has_normals {
                self.index('/', self.normals, mesh.normals.index(corner, point));
            }
        }
        self.text.push('\n');
    }

    /// Writes the points, and returns how many there are and which one each corner uses.
    /// A colour belongs to a `v` line, so a point is repeated for each colour that it has.
    fn points<'m>(&mut self, mesh: &'m Mesh) -> (usize, Cow<'m, [u32]>) {
        let Attribute::PerCorner { values, indexes } = &mesh.colours else {
            for (number, &position) in mesh.positions.iter().enumerate() {
                self.point(position, mesh.colours.values().get(number).copied());
            }
            return (mesh.positions.len(), Cow::Borrowed(mesh.corners()));
        };
        let mut numbers = FxHashMap::default();
        let mut corners = Vec::with_capacity(indexes.len());
        for (&point, &colour) in mesh.corners().iter().zip(indexes) {
            let next = numbers.len() as u32;
            let number = *numbers.entry((point, colour)).or_insert(next);
            if number == next {
                let colour = values.get(colour as usize).copied().unwrap_or(Vec4::ONE);
                self.point(mesh.positions[point as usize], Some(colour));
            }
            corners.push(number);
        }
        (numbers.len(), Cow::Owned(corners))
    }

    fn point(&mut self, position: Vec3, colour: Option<Vec4>) {
        self.text.push('v');
        for axis in 0..3 {
            self.text.push(' ');
            match self.offset {
                None => number::push(&mut self.text, position[axis]),
                Some(Offset { centre, steps }) => {
                    let sum = f64::from(centre[axis]) + f64::from(position[axis]);
                    number::push_double(&mut self.text, (sum * steps).round() / steps);
                }
            }
        }
        match colour {
            Some(colour) => push_statement(&mut self.text, "", &colour.truncate().to_array()),
            None => self.text.push('\n'),
        }
    }

    fn index(&mut self, separator: char, before: usize, index: Option<u32>) {
        self.text.push(separator);
        if let Some(index) = index {
            self.text.push_str(itoa::Buffer::new().format(before + index as usize + 1));
        }
    }

    fn use_material(&mut self, material: Option<usize>) {
        let name = material.map_or(&self.default_material, |index| &self.materials[index]);
        self.text.extend(["usemtl ", name, "\n"]);
        self.uses_default |= material.is_none();
        self.material = material;
    }
}
