//! The pieces of a file joined into one mesh, with every index checked.

use glam::Vec4;

use super::corners::{NONE, Uses};
use super::cursor::Cursor;
use super::syntax::{self, Piece, Setting};
use crate::scene::{Attribute, Mesh};
use crate::text::excerpt;
use crate::{Error, Result, Warnings};

const POINT: &str = "point";

/// A whole file, before its materials are looked up and its objects are set apart.
pub(super) struct Model<'a> {
    /// Every point and face. No face has a material yet.
    pub(super) mesh: Mesh,
    /// Each with the number of faces before it.
    pub(super) settings: Vec<(usize, Setting<'a>)>,
    pub(super) face_statements: usize,
}

impl<'a> Model<'a> {
    pub(super) fn parse(text: &'a str, warnings: &mut Warnings) -> Result<Self> {
        let mut pieces = syntax::parse(text)?;
        let sum = |count: fn(&Piece<'_>) -> usize| pieces.iter().map(count).sum::<usize>();
        let (faces, corners) = (sum(|p| p.sides.len()), sum(|p| p.point_uses.indexes.len()));
        let face_statements = sum(|piece| piece.face_statements);
        if corners.max(sum(|piece| piece.positions.len())) >= NONE as usize {
            return Err(Error::unsupported("it has more points or corners than 32 bits can count"));
        }
        warn_of_oddities(&pieces, warnings)?;

        let colours = join_colours(&pieces);
        let positions = join(text, &mut pieces, POINT, |p| (&mut p.positions, &mut p.point_uses))?;
        let mut mesh = Mesh::new("", positions);
        mesh.colours = colours;
        let uvs = join(text, &mut pieces, "UV", |p| (&mut p.uvs, &mut p.uv_uses))?;
        mesh.uvs = attribute(uvs, &pieces, &mesh, |piece| &piece.uv_uses, warnings);
        let normals = join(text, &mut pieces, "normal", |p| (&mut p.normals, &mut p.normal_uses))?;
        mesh.normals = attribute(normals, &pieces, &mesh, |piece| &piece.normal_uses, warnings);

        mesh.reserve(faces, corners);
        let mut settings = Vec::new();
        for piece in pieces {
            let before = mesh.faces().len();
            settings.extend(piece.settings.iter().map(|&(face, setting)| (before + face, setting)));
            let mut rest = &piece.point_uses.indexes[..];
            for points in piece.sides.iter().map_while(|&n| rest.split_off(..n as usize)) {
                match *points {
                    // A known length spares a call to copy memory.
                    [a, b, c] => mesh.push_face([a, b, c], None),
                    _ => mesh.push_face(points.iter().copied(), None),
                }
            }
        }
        Ok(Self { mesh, settings, face_statements })
    }
}

fn warn_of_oddities(pieces: &[Piece<'_>], warnings: &mut Warnings) -> Result<()> {
    let not_finite = pieces.iter().map(|piece| piece.not_finite).sum();
    warnings.tally(not_finite, "number", "NaN or infinite in a normal or UV, and read as 0");
    let Some(first) = pieces.iter().find_map(|piece| piece.first_unknown) else { return Ok(()) };
    let first = excerpt(first);
    if pieces.iter().all(|piece| piece.positions.is_empty()) {
        let message = format!("expected OBJ statements such as `v` and `f`, found {first}");
        return Err(Error::invalid(message).hint("if it is another format, name it with --from"));
    }
    let count = pieces.iter().map(|piece| piece.unknown_statements).sum();
    let why = format_args!("left out as free-form or unknown, the first being {first}");
    warnings.tally(count, "statement", why);
    Ok(())
}

/// Takes one list out of all pieces, and makes the indexes into it count from its start.
fn join<'a, T>(
    text: &str,
    pieces: &mut [Piece<'a>],
    noun: &str,
    list: impl for<'p> Fn(&'p mut Piece<'a>) -> (&'p mut Vec<T>, &'p mut Uses),
) -> Result<Vec<T>> {
    let total: usize = pieces.iter_mut().map(|piece| list(piece).0.len()).sum();
    let mut joined = Vec::with_capacity(total);
    // Exporters that leave normals or UVs out often still write indexes into them.
    if total == 0 && noun != POINT {
        return Ok(joined);
    }
    for (values, uses) in pieces.iter_mut().map(list) {
        let refuse = |offset: usize, why: String| {
            let cursor = Cursor::new(text, offset);
            let corner = excerpt({ cursor }.word());
            Err(cursor.place(Error::invalid(format!("the corner {corner} {why}"))))
        };
        let (needed, offset) = uses.farthest_on;
        if needed > total as i64 {
            return refuse(offset, format!("uses {noun} {needed}, but there are only {total}"));
        }
        let (needed, offset) = uses.farthest_back;
        if needed > joined.len() as i64 {
            return refuse(offset, format!("counts back past the first {noun}"));
        }
        for &corner in &uses.relative {
            let index = &mut uses.indexes[corner as usize];
            *index = index.wrapping_add(joined.len() as u32);
        }
        joined.extend(std::mem::take(values));
    }
    Ok(joined)
}

fn attribute<T>(
    values: Vec<T>,
    pieces: &[Piece<'_>],
    mesh: &Mesh,
    uses: for<'p> fn(&'p Piece<'_>) -> &'p Uses,
    warnings: &mut Warnings,
) -> Attribute<T> {
    let is_used = pieces.iter().any(|piece| !uses(piece).indexes.is_empty());
    let follows_points = |piece: &Piece<'_>| uses(piece).indexes == piece.point_uses.indexes;
    if values.is_empty() {
        if is_used {
            warnings.push("faces refer to normals or UVs, but the file has none");
        }
        return Attribute::Absent;
    }
    if values.len() == mesh.positions.len() && pieces.iter().all(follows_points) {
        return Attribute::PerPoint(values);
    }
    if !is_used {
        return Attribute::Absent;
    }
    let corners = |piece: &Piece<'_>| piece.point_uses.indexes.len();
    let mut indexes = Vec::with_capacity(pieces.iter().map(corners).sum());
    for piece in pieces {
        let end = indexes.len() + corners(piece);
        indexes.extend_from_slice(&uses(piece).indexes);
        indexes.resize(end, NONE);
    }
    Attribute::PerCorner { values, indexes }
}

fn join_colours(pieces: &[Piece<'_>]) -> Attribute<Vec4> {
    let given = || pieces.iter().flat_map(|piece| &piece.colours);
    let Some(brightest) = given().map(|colour| colour.max_element()).reduce(f32::max) else {
        return Attribute::Absent;
    };
    // Some scanners count each channel to 255.
    let is_bytes = brightest > 2.0 && given().all(|colour| colour.fract() == Vec4::ZERO);
    let to_share = |&colour: &Vec4| match colour {
        _ if !is_bytes || colour == Vec4::ONE => colour,
        _ if colour.w == 1.0 => (colour / 255.0).with_w(1.0),
        _ => colour / 255.0,
    };
    let mut colours = Vec::new();
    for piece in pieces {
        let end = colours.len() + piece.positions.len();
        colours.extend(piece.colours.iter().map(to_share));
        colours.resize(end, Vec4::ONE);
    }
    Attribute::PerPoint(colours)
}
