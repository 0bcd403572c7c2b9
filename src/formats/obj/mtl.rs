//! The statements of an MTL material library. One that cannot be read is passed over.

use glam::{Affine2, Vec2, Vec3};

use super::cursor::Cursor;
use crate::scene::Material;
use crate::{Error, Result, text};

const VALUES: [&str; 20] = [
    "newmtl",
    "ka",
    "kd",
    "ks",
    "ke",
    "tf",
    "ns",
    "ni",
    "d",
    "tr",
    "illum",
    "sharpness",
    "pr",
    "pm",
    "ps",
    "pc",
    "pcr",
    "aniso",
    "anisor",
    "map_aat",
];
/// The maps whose keywords do not start with `map_`.
const MAPS: [&str; 5] = ["bump", "disp", "decal", "refl", "norm"];

/// What a library says.
#[derive(Default)]
pub(super) struct Statements<'a> {
    pub(super) definitions: Vec<Definition<'a>>,
    /// The file name of every map, whether or not it is read, as slices of the text.
    pub(super) pictures: Vec<&'a str>,
    /// Whether anything but comments comes before the first `newmtl`.
    pub(super) has_preamble: bool,
    /// Whether its first line is that of a Blender that counts colours in linear light. The
    /// versions that called themselves "Blender3D" did not.
    pub(super) is_from_blender: bool,
    pub(super) decimal_commas: usize,
    pub(super) faults: usize,
    pub(super) first_fault: Option<Error>,
}

/// One `newmtl` and the statements after it.
#[derive(Default)]
pub(super) struct Definition<'a> {
    /// The values that need no interpreting.
    pub(super) material: Material,
    pub(super) colour: Option<Vec3>,
    pub(super) dissolve: Option<f32>,
    pub(super) transparency: Option<f32>,
    pub(super) illumination: Option<f32>,
    pub(super) colour_map: Option<Map<'a>>,
    pub(super) glow_map: Option<Map<'a>>,
    pub(super) bump_map: Option<Map<'a>>,
    pub(super) opacity_map: Option<Map<'a>>,
    pub(super) other_maps: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Map<'a> {
    pub(super) file: &'a str,
    pub(super) is_clamped: bool,
    /// What `-s` and `-o` do to texture coordinates.
    pub(super) placement: Affine2,
    pub(super) bump_strength: f32,
}

/// Whether `word` starts a statement of a library.
pub(super) fn is_keyword(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    VALUES.contains(&&*word) || is_map(&word)
}

fn is_map(keyword: &str) -> bool {
    MAPS.contains(&keyword) || keyword.starts_with("map_") && keyword != "map_aat"
}

pub(super) fn parse(text: &str) -> Statements<'_> {
    let first_line = text::lines(text.trim_start()).next().unwrap_or_default();
    let is_from_blender = first_line.starts_with("# Blender ") && first_line.contains("MTL File");
    let mut statements = Statements { is_from_blender, ..Statements::default() };
    let mut cursor = Cursor::new(text, 0);
    while !cursor.is_at_end() {
        let keyword = cursor.word();
        if !keyword.is_empty()
            && let Err(error) = statements.add(&keyword.to_ascii_lowercase(), &mut cursor)
        {
            statements.faults += 1;
            // Finding a line's number scans the text, so it is done only once.
            statements.first_fault.get_or_insert_with(|| cursor.place(error.field(keyword)));
        }
        cursor.next_line();
    }
    statements.decimal_commas = cursor.decimal_commas();
    statements
}

impl<'a> Statements<'a> {
    fn add(&mut self, keyword: &str, cursor: &mut Cursor<'a>) -> Result<()> {
        if keyword == "newmtl" {
            let material = Material { name: cursor.name().to_owned(), ..Material::default() };
            self.definitions.push(Definition { material, ..Definition::default() });
            return Ok(());
        }
        let Some(definition) = self.definitions.last_mut() else {
            self.has_preamble = true;
            return Ok(());
        };
        if !cursor.has_more() {
            return Ok(());
        }
        if !is_map(keyword) {
            return definition.set_value(keyword, cursor);
        }
        let map = Map::parse(cursor);
        if !map.file.is_empty() {
            self.pictures.push(map.file);
            definition.set_map(keyword, map);
        }
        Ok(())
    }
}

impl<'a> Definition<'a> {
    /// A material wraps and places all its pictures alike, so the one that shows most decides.
    pub(super) fn leading_map(&self) -> Option<Map<'a>> {
        self.colour_map.or(self.opacity_map).or(self.glow_map).or(self.bump_map)
    }

    fn set_value(&mut self, keyword: &str, cursor: &mut Cursor<'a>) -> Result<()> {
        // Exporters print NaN for a value that was never set.
        if cursor.eat_not_finite() {
            return Ok(());
        }
        let material = &mut self.material;
        match keyword {
            "kd" => self.colour = colour(cursor)?,
            "ka" => material.ambient = colour(cursor)?.unwrap_or_default(),
            "ks" => material.specular = colour(cursor)?.unwrap_or_default(),
            "ke" => material.emissive = colour(cursor)?.unwrap_or_default(),
            "ns" => material.shininess = cursor.number()?.max(0.0),
            "ni" => {
                let index = cursor.number()?;
                material.refraction = if index > 1.0 { Some(index) } else { None };
            }
            "pm" => material.reflection = share(cursor)?,
            "d" => self.dissolve = Some(share(cursor)?),
            "tr" => self.transparency = Some(share(cursor)?),
            "illum" => self.illumination = Some(cursor.number()?),
            _ => {}
        }
        Ok(())
    }

    fn set_map(&mut self, keyword: &str, map: Map<'a>) {
        match keyword {
            "map_kd" => self.colour_map = Some(map),
            "map_ke" => self.glow_map = Some(map),
            "map_d" => self.opacity_map = Some(map),
            "bump" | "map_bump" => self.bump_map = Some(map),
            _ => self.other_maps += 1,
        }
    }
}

impl<'a> Map<'a> {
    /// The options, then the file name, which is the rest of the line.
    fn parse(cursor: &mut Cursor<'a>) -> Self {
        let (mut offset, mut scale) = (Vec2::ZERO, Vec2::ONE);
        let (mut is_clamped, mut bump_strength) = (false, 1.0);
        loop {
            let mut after = *cursor;
            match after.word() {
                "-o" => offset = u_and_v(&mut after, 0.0),
                "-s" => scale = u_and_v(&mut after, 1.0),
                "-bm" => bump_strength = numbers(&mut after, 1).pop().unwrap_or(1.0),
                "-clamp" => is_clamped = after.word() == "on",
                "-t" | "-mm" | "-boost" | "-texres" => {
                    numbers(&mut after, 3);
                }
                "-blendu" | "-blendv" | "-cc" | "-imfchan" | "-type" | "-colorspace" => {
                    after.word();
                }
                _ => break,
            }
            *cursor = after;
        }
        let placement = Affine2::from_scale_angle_translation(scale, 0.0, offset);
        Self { file: cursor.name().trim_matches('"'), is_clamped, placement, bump_strength }
    }
}

/// The first two of up to three numbers, with `usual` for any that is missing.
fn u_and_v(cursor: &mut Cursor<'_>, usual: f32) -> Vec2 {
    let mut numbers = numbers(cursor, 3);
    numbers.resize(3, usual);
    Vec2::from_slice(&numbers)
}

/// Up to `most` numbers, for as long as numbers come next.
fn numbers(cursor: &mut Cursor<'_>, most: usize) -> Vec<f32> {
    let mut numbers = Vec::new();
    while numbers.len() < most
        && let Ok(number) = cursor.number()
    {
        numbers.push(number);
    }
    numbers
}

/// One number is a grey. A colour given as a spectrum or in CIE XYZ is not read.
fn colour(cursor: &mut Cursor<'_>) -> Result<Option<Vec3>> {
    if ["spectral", "xyz"].contains(&cursor.peek_word()) {
        return Ok(None);
    }
    let mut colour = Vec3::splat(cursor.number()?);
    for channel in 1..3 {
        if cursor.has_more() {
            colour[channel] = cursor.number()?;
        }
    }
    Ok(Some(colour.clamp(Vec3::ZERO, Vec3::ONE)))
}

fn share(cursor: &mut Cursor<'_>) -> Result<f32> {
    if cursor.peek_word() == "-halo" {
        cursor.word();
    }
    Ok(cursor.number()?.clamp(0.0, 1.0))
}
