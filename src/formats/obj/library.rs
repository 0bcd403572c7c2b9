//! Reading MTL material libraries.

use std::path::PathBuf;

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Cursor;
use crate::files::Source;
use crate::formats::picture::Pictures;
use crate::scene::{Material, Scene};
use crate::text::{self, excerpt};
use crate::{Result, Warnings};

/// The materials of all libraries that a file names.
#[derive(Default)]
pub(super) struct Materials {
    by_name: FxHashMap<String, usize>,
    by_folded_name: FxHashMap<String, usize>,
    asked_for: FxHashSet<String>,
    read: FxHashSet<PathBuf>,
    pictures: Pictures,
    missing: Vec<String>,
}

/// One `newmtl` and the statements after it.
#[derive(Default)]
struct Definition<'a> {
    material: Material,
    colour: Option<Vec3>,
    dissolve: Option<f32>,
    transparency: Option<f32>,
    is_matt: bool,
    picture: Option<&'a str>,
    moves_picture: bool,
    other_maps: usize,
}

impl Materials {
    /// Adds to `scene` the materials of the libraries that one `mtllib` statement names.
    pub(super) fn load(
        &mut self,
        names: &str,
        source: &Source,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if names.is_empty() || !self.asked_for.insert(names.to_owned()) {
            return Ok(());
        }
        for library in find_libraries(names, source, warnings)? {
            if self.read.insert(library.path().to_owned()) {
                let read = self.read_library(&library, source, scene, warnings);
                read.map_err(|error| error.in_file(library.path()))?;
            }
        }
        Ok(())
    }

    fn read_library(
        &mut self,
        library: &Source,
        model: &Source,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (text, _) = text::decode(library.bytes())?;
        let definitions = parse(&text)?;
        let other_maps = definitions.iter().map(|definition| definition.other_maps).sum();
        warnings.tally(other_maps, "texture map", "left out, since only the diffuse one is read");
        let moved = definitions.iter().filter(|definition| definition.moves_picture).count();
        warnings.tally(moved, "texture map", "read without the scale and offset of -s and -o");
        for definition in definitions {
            let texture = definition.picture.and_then(|name| {
                // Most exporters count from the library's folder, and some from the model's.
                let is_by_library = matches!(library.referenced(name), Ok(Some(_)));
                let from = if is_by_library { library } else { model };
                self.pictures.load(from, name, scene, warnings)
            });
            self.add(definition.finish(texture), scene);
        }
        Ok(())
    }

    fn add(&mut self, material: Material, scene: &mut Scene) -> usize {
        self.by_name.entry(material.name.clone()).or_insert(scene.materials.len());
        self.by_folded_name.entry(material.name.to_lowercase()).or_insert(scene.materials.len());
        scene.add_material(material)
    }

    /// The material that `usemtl` means. One that no library defines keeps its name, in grey.
    pub(super) fn find(&mut self, name: &str, scene: &mut Scene) -> Option<usize> {
        if let Some(&index) = self.by_name.get(name) {
            return Some(index);
        }
        if ["", "(null)"].contains(&name) {
            return None;
        }
        self.by_folded_name.get(&name.to_lowercase()).copied().or_else(|| {
            self.missing.push(name.to_owned());
            Some(self.add(Material { name: name.to_owned(), ..Material::default() }, scene))
        })
    }

    pub(super) fn warn_of_missing(&self, warnings: &mut Warnings) {
        if let Some(first) = self.missing.first() {
            let why = format_args!("in no library and so grey, the first being {}", excerpt(first));
            warnings.tally(self.missing.len(), "material", why);
        }
    }
}

/// `names` is one name with spaces or several without. A renamed model's library has its new name.
fn find_libraries(names: &str, source: &Source, warnings: &mut Warnings) -> Result<Vec<Source>> {
    if let Some(library) = source.referenced(names.trim_matches('"'))? {
        return Ok(vec![library]);
    }
    let (mut found, mut lost) = (Vec::new(), Vec::new());
    for name in names.split_whitespace() {
        match source.referenced(name.trim_matches('"'))? {
            Some(library) => found.push(library),
            None => lost.push(name),
        }
    }
    let mut fate = "";
    if found.is_empty() {
        lost = vec![names];
        if let Some(namesake) = source.paired("mtl")? {
            found.push(namesake);
            fate = ", so the one with the model's name is used";
        }
    }
    for name in lost {
        warnings.push(format!("the material library '{name}' was not found{fate}"));
    }
    Ok(found)
}

fn parse(text: &str) -> Result<Vec<Definition<'_>>> {
    let mut definitions: Vec<Definition<'_>> = Vec::new();
    let mut cursor = Cursor::new(text, 0);
    while !cursor.is_at_end() {
        let keyword = cursor.word();
        if keyword.eq_ignore_ascii_case("newmtl") {
            let material = Material { name: cursor.name().to_owned(), ..Material::default() };
            definitions.push(Definition { material, ..Definition::default() });
        } else if let Some(definition) = definitions.last_mut().filter(|_| cursor.has_more()) {
            definition.set(keyword, &mut cursor).map_err(|error| error.field(keyword))?;
        }
        cursor.next_line();
    }
    Ok(definitions)
}

impl<'a> Definition<'a> {
    fn set(&mut self, keyword: &str, cursor: &mut Cursor<'a>) -> Result<()> {
        if { *cursor }.eat_not_finite() && !keyword.contains('_') {
            return Ok(());
        }
        let material = &mut self.material;
        match &*keyword.to_ascii_lowercase() {
            "kd" => self.colour = colour(cursor)?,
            "ka" => material.ambient = colour(cursor)?.unwrap_or_default(),
            "ks" => material.specular = colour(cursor)?.unwrap_or_default(),
            "ke" => material.emissive = colour(cursor)?.unwrap_or_default(),
            "ns" => material.shininess = cursor.number()?.max(0.0),
            "ni" => material.refraction = Some(cursor.number()?).filter(|&index| index > 1.0),
            "pm" => material.reflection = share(cursor)?,
            "d" => self.dissolve = Some(share(cursor)?),
            "tr" => self.transparency = Some(share(cursor)?),
            "illum" => self.is_matt = cursor.number()? < 2.0,
            "map_kd" => {
                self.moves_picture = pass_map_options(cursor);
                self.picture = Some(cursor.name().trim_matches('"')).filter(|n| !n.is_empty());
            }
            "bump" | "disp" | "decal" | "refl" | "norm" => self.other_maps += 1,
            other => self.other_maps += usize::from(other.starts_with("map_")),
        }
        Ok(())
    }

    fn finish(self, texture: Option<usize>) -> Material {
        let unstated = if texture.is_some() { Vec3::ONE } else { self.material.colour };
        Material {
            colour: self.colour.unwrap_or(unstated),
            opacity: self.dissolve.or(self.transparency.map(|share| 1.0 - share)).unwrap_or(1.0),
            specular: if self.is_matt { Vec3::ZERO } else { self.material.specular },
            texture,
            ..self.material
        }
    }
}

/// One number is a grey. A colour given as a spectrum or in CIE XYZ is not read.
fn colour(cursor: &mut Cursor<'_>) -> Result<Option<Vec3>> {
    if ["spectral", "xyz"].contains(&{ *cursor }.word()) {
        return Ok(None);
    }
    let red = cursor.number()?;
    let mut next = || if cursor.has_more() { cursor.number() } else { Ok(red) };
    Ok(Some(Vec3::new(red, next()?, next()?).clamp(Vec3::ZERO, Vec3::ONE)))
}

fn share(cursor: &mut Cursor<'_>) -> Result<f32> {
    if { *cursor }.word() == "-halo" {
        cursor.word();
    }
    Ok(cursor.number()?.clamp(0.0, 1.0))
}

/// Passes the options before a map's file name, and says whether they scale or shift it.
fn pass_map_options(cursor: &mut Cursor<'_>) -> bool {
    let mut moves = false;
    loop {
        let mut after = *cursor;
        match after.word() {
            option @ ("-o" | "-s" | "-t" | "-mm" | "-bm" | "-boost" | "-texres") => {
                for value in std::iter::from_fn(|| after.plain_number()).take(3) {
                    moves |= option == "-o" && value != 0.0 || option == "-s" && value != 1.0;
                }
            }
            "-blendu" | "-blendv" | "-cc" | "-clamp" | "-imfchan" | "-type" | "-colorspace" => {
                after.word();
            }
            _ => return moves,
        }
        *cursor = after;
    }
}
