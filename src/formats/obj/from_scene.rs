//! Writing a scene as OBJ and MTL.

use std::borrow::Cow;

use glam::Vec4;
use rustc_hash::FxHashMap;

use crate::Warnings;
use crate::files::Output;
use crate::formats::picture;
use crate::formats::respelling::warn_of_respelling;
use crate::scene::{Attribute, Material, Mesh, Scene};
use crate::text::{UniqueNames, number};

const HEADING: &str = "# Written by sceneferry\n";

pub(super) fn write(scene: &Scene, output: &mut Output, warnings: &mut Warnings) {
    let mut names = UniqueNames::default();
    let mut claim = |wanted: &str| names.claim(&plain(wanted, "material"));
    let mut writer = Writer {
        text: HEADING.to_owned(),
        materials: scene.materials.iter().map(|material| claim(&material.name)).collect(),
        default_material: claim("default"),
        ..Writer::default()
    };
    warn_of_respelling(scene, |name| plain(name, ""), warnings);
    let mut object_names = UniqueNames::default();
    let mut see_through = 0;
    for (node, mesh) in scene.visible_meshes().filter(|(_, mesh)| !mesh.positions.is_empty()) {
        let name = if node.name.is_empty() { &mesh.name } else { &node.name };
        writer.object(&object_names.claim(&plain(name, "object")), &mesh);
        see_through += usize::from(mesh.colours.values().iter().any(|colour| colour.w < 1.0));
    }
    warnings.tally(see_through, "mesh", "written without the opacity of its vertex colours");
    if !scene.materials.is_empty() {
        let library = library(scene, &writer, output);
        let name = output.add_referenced(&output.stem(), "mtl", library);
        writer.text.insert_str(HEADING.len(), &format!("mtllib {name}\n"));
    }
    output.set_main(writer.text);
}

/// `name` without what would end its line, continue it or start a comment.
fn plain(name: &str, fallback: &str) -> String {
    let is_special =
        |c: char| c.is_control() || c.is_whitespace() && c != ' ' || ['#', '\\'].contains(&c);
    Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or(fallback).replace(is_special, "_")
}

fn push_statement(text: &mut String, keyword: &str, numbers: &[f32]) {
    text.push_str(keyword);
    text.push(' ');
    number::push_all(text, numbers, " ");
    text.push('\n');
}

#[derive(Default)]
struct Writer {
    text: String,
    materials: Vec<String>,
    /// OBJ cannot go back to no material, so faces without one then take this.
    default_material: String,
    uses_default: bool,
    material: Option<usize>,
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
            // A face's corners must all have the same form, and only polygons have normals.
            let has_uvs = face.points.len() > 1
                && face.corners().all(|(corner, point)| mesh.uvs.index(corner, point).is_some());
            let has_normals = face.is_polygon()
                && face
                    .corners()
                    .all(|(corner, point)| mesh.normals.index(corner, point).is_some());
            self.text.push(['p', 'l', 'f'][face.points.len().min(3) - 1]);
            for (corner, point) in face.corners() {
                self.index(' ', self.points, Some(corners[corner]));
                if has_uvs || has_normals {
                    self.index('/', self.uvs, mesh.uvs.index(corner, point).filter(|_| has_uvs));
                }
                if has_normals {
                    self.index('/', self.normals, mesh.normals.index(corner, point));
                }
            }
            self.text.push('\n');
        }
        self.points += points;
        self.uvs += mesh.uvs.values().len();
        self.normals += mesh.normals.values().len();
    }

    /// Writes the points, and returns how many there are and which one each corner uses.
    /// A colour belongs to a `v` line, so a point is repeated for each colour that it has.
    fn points<'m>(&mut self, mesh: &'m Mesh) -> (usize, Cow<'m, [u32]>) {
        let mut push = |point: usize, colour: Option<&Vec4>| {
            let [x, y, z] = mesh.positions[point].to_array();
            match colour {
                Some(c) => push_statement(&mut self.text, "v", &[x, y, z, c.x, c.y, c.z]),
                None => push_statement(&mut self.text, "v", &[x, y, z]),
            }
        };
        let Attribute::PerCorner { values, indexes } = &mesh.colours else {
            (0..mesh.positions.len()).for_each(|n| push(n, mesh.colours.values().get(n)));
            return (mesh.positions.len(), Cow::Borrowed(mesh.corners()));
        };
        let mut numbers = FxHashMap::default();
        let number = |(&point, &colour): (&u32, &u32)| {
            let next = numbers.len() as u32;
            *numbers.entry((point, colour)).or_insert_with(|| {
                push(point as usize, values.get(colour as usize).or(Some(&Vec4::ONE)));
                next
            })
        };
        let corners = mesh.corners().iter().zip(indexes).map(number).collect();
        (numbers.len(), Cow::Owned(corners))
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

fn library(scene: &Scene, writer: &Writer, output: &mut Output) -> String {
    let mut text = HEADING.to_owned();
    let mut files = vec![None; scene.textures.len()];
    for (material, name) in scene.materials.iter().zip(&writer.materials) {
        define(&mut text, name, material);
        if let Some(texture) = material.texture {
            let add = || picture::add_to(output, &scene.textures[texture]);
            let file: &String = files[texture].get_or_insert_with(add);
            text.extend(["map_Kd ", file, "\n"]);
        }
    }
    if writer.uses_default {
        define(&mut text, &writer.default_material, &Material::default());
    }
    text
}

fn define(text: &mut String, name: &str, material: &Material) {
    text.extend(["\nnewmtl ", name, "\n"]);
    push_statement(text, "Ka", &material.ambient.to_array());
    push_statement(text, "Kd", &material.colour.to_array());
    push_statement(text, "Ks", &material.specular.to_array());
    if material.emissive.max_element() > 0.0 {
        push_statement(text, "Ke", &material.emissive.to_array());
    }
    push_statement(text, "Ns", &[material.shininess]);
    push_statement(text, "d", &[material.opacity]);
    if let Some(index) = material.refraction {
        push_statement(text, "Ni", &[index]);
    }
    if material.reflection > 0.0 {
        push_statement(text, "Pm", &[material.reflection]);
    }
    text.push_str(if material.reflection > 0.0 { "illum 3\n" } else { "illum 2\n" });
}
