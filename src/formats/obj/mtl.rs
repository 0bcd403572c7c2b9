//! The statements of an MTL material library. One that cannot be read is passed over.

use glam::Vec3;

use super::cursor::Cursor;
use crate::scene::Material;
use crate::{Error, Result};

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
    /// Whether `-s` or `-o` scales or shifts it.
    pub(super) is_moved: bool,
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
    let mut statements = Statements::default();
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
        let mut map = Self { file: "", is_clamped: false, is_moved: false, bump_strength: 1.0 };
        loop {
            let mut after = *cursor;
            match after.word() {
                "-o" => map.is_moved |= numbers(&mut after, 3).iter().any(|&shift| shift != 0.0),
                "-s" => map.is_moved |= numbers(&mut after, 3).iter().any(|&scale| scale != 1.0),
                "-bm" => map.bump_strength = numbers(&mut after, 1).pop().unwrap_or(1.0),
                "-clamp" => map.is_clamped = after.word() == "on",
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
        map.file = cursor.name().trim_matches('"');
        map
    }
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
