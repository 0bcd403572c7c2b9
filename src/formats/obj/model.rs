//! The pieces of a file joined into one mesh, with every index checked.

use glam::{Vec3, Vec4};

use super::cursor::Cursor;
use super::piece::{Demand, NONE, Piece, Setting, Uses};
use super::syntax;
use crate::scene::{Attribute, Mesh, distant_centre};
use crate::text::excerpt;
use crate::{Error, Remedy, Result, WarningKind, Warnings};

/// A whole file, before its materials are looked up and its objects are set apart.
pub(super) struct Model<'a> {
    pub(super) text: &'a str,
    /// Every point and face. No face has a material yet.
    pub(super) mesh: Mesh,
    /// What the points count from.
    pub(super) origin: Vec3,
    /// Each with the number of faces before it.
    pub(super) settings: Vec<(usize, Setting<'a>)>,
    pub(super) face_statements: usize,
    /// Whether materials are defined in the text itself.
    pub(super) defines_materials: bool,
}

impl<'a> Model<'a> {
    pub(super) fn parse(text: &'a str, warnings: &mut Warnings) -> Result<Self> {
        let mut pieces = syntax::parse(text, None)?;
        let origin = distant_centre(pieces.iter().flat_map(|piece| &piece.positions).copied());
        if origin.is_some() {
            pieces.clear();
            pieces = syntax::parse(text, origin)?;
        }
        let sum = |count: fn(&Piece<'_>) -> usize| pieces.iter().map(count).sum::<usize>();
        let corners = sum(|piece| piece.point_uses.indexes.len());
        let face_statements = sum(|piece| piece.face_statements);
        if corners.max(sum(|piece| piece.positions.len())) >= NONE as usize {
            return Err(Error::unsupported("it has more points or corners than 32 bits can count"));
        }
        warn_of_oddities(&pieces, warnings)?;
        let defines_materials = pieces.iter().any(|piece| piece.defines_materials);

        let colours = join_colours(&pieces);
        let mut mesh = Mesh::new("", join_positions(text, &mut pieces)?);
        mesh.colours = colours;
        let uvs = join(&mut pieces, "UV", |p| (&mut p.uvs, &mut p.uv_uses), warnings);
        mesh.uvs = attribute(uvs, &pieces, &mesh, |piece| &piece.uv_uses, warnings);
        let normals =
            join(&mut pieces, "normal", |p| (&mut p.normals, &mut p.normal_uses), warnings);
        mesh.normals = attribute(normals, &pieces, &mesh, |piece| &piece.normal_uses, warnings);

        let mut settings = Vec::new();
        let (mut sides, mut corners) = (Vec::new(), Vec::new());
        let mut faces_before = 0;
        for piece in pieces {
            for (face, setting) in piece.settings {
                settings.push((faces_before + face, setting));
            }
            faces_before += piece.sides.len();
            sides.push(piece.sides);
            corners.push(piece.point_uses.indexes);
        }
        mesh.set_faces(sides, corners);
        Ok(Self {
            text,
            mesh,
            origin: origin.unwrap_or_default(),
            settings,
            face_statements,
            defines_materials,
        })
    }
}

fn warn_of_oddities(pieces: &[Piece<'_>], warnings: &mut Warnings) -> Result<()> {
    let not_finite = pieces.iter().map(|piece| piece.not_finite).sum();
    let fate = "NaN or infinite in a normal or UV, and read as 0";
    warnings.warn_of(WarningKind::Blemish, not_finite, "number", fate);
    let bad_colours = pieces.iter().map(|piece| piece.bad_colours).sum();
    let fate = "NaN or infinite, and left out";
    warnings.warn_of(WarningKind::Blemish, bad_colours, "vertex colour", fate);
    let commas = pieces.iter().map(|piece| piece.decimal_commas).sum();
    warnings.warn_of(WarningKind::Blemish, commas, "number", "read with a decimal comma");

    let has_points = pieces.iter().any(|piece| !piece.positions.is_empty());
    if !has_points && pieces.iter().any(|piece| piece.defines_materials) {
        let error = Error::invalid("this is a material library, with no points");
        return Err(error.hint("name the OBJ file that uses it"));
    }
    let Some(first) = pieces.iter().find_map(|piece| piece.first_unknown) else { return Ok(()) };
    let first = excerpt(first);
    if !has_points {
        let message = format!("expected OBJ statements such as `v` and `f`, found {first}");
        return Err(Error::invalid(message).hint(Remedy::ReadAs(None)));
    }
    let count = pieces.iter().map(|piece| piece.unknown_statements).sum();
    let why = format_args!("left out as free-form or unknown, the first being {first}");
    warnings.warn_of(WarningKind::Geometry, count, "statement", why);
    Ok(())
}

/// Takes the points out of all pieces, and makes the corners count from the first of them.
fn join_positions(text: &str, pieces: &mut [Piece<'_>]) -> Result<Vec<Vec3>> {
    let total: usize = pieces.iter().map(|piece| piece.positions.len()).sum();
    let mut joined = Vec::with_capacity(total);
    for piece in pieces {
        let Uses { in_all, before, .. } = piece.point_uses;
        if in_all.length > total as i64 {
            let why = format!("uses point {}, but there are only {total}", in_all.length);
            return Err(bad_corner(text, in_all, &why));
        }
        if before.length > joined.len() as i64 {
            return Err(bad_corner(text, before, "counts back past the first point"));
        }
        piece.point_uses.resolve(joined.len());
        joined.extend(std::mem::take(&mut piece.positions));
    }
    Ok(joined)
}

fn bad_corner(text: &str, demand: Demand, why: &str) -> Error {
    let cursor = Cursor::new(text, demand.offset);
    cursor.place(Error::invalid(format!("the corner {} {why}", excerpt(cursor.peek_word()))))
}

/// The same for normals or UVs. The shape does not depend on those, so a corner whose index is
/// out of range just goes without.
fn join<'a, T>(
    pieces: &mut [Piece<'a>],
    noun: &str,
    list: impl for<'p> Fn(&'p mut Piece<'a>) -> (&'p mut Vec<T>, &'p mut Uses),
    warnings: &mut Warnings,
) -> Vec<T> {
    let total: usize = pieces.iter_mut().map(|piece| list(piece).0.len()).sum();
    let mut joined = Vec::with_capacity(total);
    // Exporters that leave the whole list out often still write indexes into it.
    if total == 0 {
        return joined;
    }
    let mut lost = 0;
    for piece in pieces {
        let (values, uses) = list(piece);
        lost += uses.resolve(joined.len());
        if uses.in_all.length > total as i64 || uses.before.length > joined.len() as i64 {
            lost += uses.forget_beyond(total);
        }
        joined.extend(std::mem::take(values));
    }
    let fate = format_args!("left without a {noun}, whose index is out of range");
    warnings.warn_of(WarningKind::Blemish, lost, "corner", fate);
    joined
}

/// One value for each point where the file's indexes allow that, since it takes less room.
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
            warnings
                .warn(WarningKind::Blemish, "faces refer to normals or UVs, but the file has none");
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
    let mut colours = Vec::new();
    for piece in pieces {
        let end = colours.len() + piece.positions.len();
        colours.extend(piece.colours.iter().map(|&c| if is_bytes { from_bytes(c) } else { c }));
        colours.resize(end, Vec4::ONE);
    }
    Attribute::PerPoint(colours)
}

/// A colour or an opacity that was not given is already 1, and stays so.
fn from_bytes(colour: Vec4) -> Vec4 {
    if colour == Vec4::ONE {
        colour
    } else if colour.w == 1.0 {
        (colour / 255.0).with_w(1.0)
    } else {
        colour / 255.0
    }
}
