//! The statements of an OBJ file, parsed in pieces that know nothing of each other.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::cursor::Cursor;
use super::mtl;
use super::piece::{Piece, Setting};
use crate::text::excerpt;
use crate::{Error, Result, text};

/// Pieces are cut by size alone, so no result depends on the number of threads.
const PIECE_BYTES: usize = 1 << 20;

const GEOMETRY: [&str; 7] = ["v", "vt", "vn", "f", "fo", "l", "p"];
const SETTINGS: [&str; 5] = ["o", "g", "s", "usemtl", "mtllib"];

/// An error that has no line and column yet. Finding those scans all the text before it, so it is
/// done only for the first fault in the file.
struct Fault {
    error: Error,
    offset: usize,
}

/// Whether the first statements are all OBJ's or MTL's, and one of them is a point.
pub(super) fn opens_like_obj(opening: &str) -> bool {
    for line in text::lines(opening) {
        let mut cursor = Cursor::new(line, 0);
        match cursor.word() {
            "v" => return (0..3).all(|_| cursor.word().contains(|c: char| c.is_ascii_digit())),
            "" => {}
            word if GEOMETRY.contains(&word) || SETTINGS.contains(&word) => {}
            word if mtl::is_keyword(word) => {}
            _ => return false,
        }
    }
    false
}

/// The pieces of `text` in order, or the first fault in it. With an `origin`, points count from it.
pub(super) fn parse(text: &str, origin: Option<Vec3>) -> Result<Vec<Piece<'_>>> {
    let ranges = cut(text.as_bytes());
    let results: Vec<_> = if ranges.len() <= 2 {
        ranges.into_iter().map(|range| Piece::parse(text, range, origin)).collect()
    } else {
        crate::parallel::start();
        ranges.into_par_iter().map(|range| Piece::parse(text, range, origin)).collect()
    };
    let pieces: Result<_, Fault> = results.into_iter().collect();
    pieces.map_err(|fault| fault.error.at(text::place(text, fault.offset)))
}

/// Ranges of about [`PIECE_BYTES`] that end where statements do.
fn cut(bytes: &[u8]) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut start = 0;
    while start < bytes.len() {
        let end = statement_end(bytes, bytes.len().min(start + PIECE_BYTES));
        ranges.push(start..end);
        start = end;
    }
    ranges
}

/// The end of the first line after `from` that is seen not to be continued.
fn statement_end(bytes: &[u8], from: usize) -> usize {
    let mut line_start = from;
    for distance in memchr::memchr2_iter(b'\n', b'\r', &bytes[from..]) {
        let line_end = from + distance;
        let line = bytes[line_start..line_end].trim_ascii_end();
        if !line.is_empty() && !line.ends_with(b"\\") {
            return line_end;
        }
        line_start = line_end;
    }
    bytes.len()
}

impl<'a> Piece<'a> {
    fn parse(text: &'a str, range: Range<usize>, origin: Option<Vec3>) -> Result<Self, Fault> {
        let mut piece = Self { origin, ..Self::default() };
        // Room that is never used costs nothing, while growing copies.
        piece.positions.reserve(range.len() / 24);
        piece.sides.reserve(range.len() / 16);
        piece.point_uses.indexes.reserve(range.len() / 6);
        let mut cursor = Cursor::new(&text[..range.end], range.start);
        while !cursor.is_at_end() {
            if let Err(error) = piece.statement(&mut cursor) {
                return Err(Fault { error, offset: cursor.offset() });
            }
            cursor.next_line();
        }
        piece.decimal_commas = cursor.decimal_commas();
        Ok(piece)
    }

    #[inline]
    fn statement(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        match cursor.keyword() {
            "v" => self.point(cursor).map_err(|error| error.field("point"))?,
            "f" | "fo" => {
                let sides = self.corners(cursor)?;
                if sides > 0 {
                    self.sides.push(sides);
                    self.face_statements += 1;
                }
            }
            "vt" => {
                let u = self.finite_or_zero(cursor)?;
                let v = if cursor.has_more() { self.finite_or_zero(cursor)? } else { 0.0 };
                self.uvs.push(Vec2::new(u, v));
            }
            "vn" => {
                let x = self.finite_or_zero(cursor)?;
                let y = self.finite_or_zero(cursor)?;
                let z = self.finite_or_zero(cursor)?;
                self.normals.push(Vec3::new(x, y, z));
            }
            "" => {}
            keyword => self.rare_statement(keyword, cursor)?,
        }
        Ok(())
    }

    fn rare_statement(&mut self, keyword: &'a str, cursor: &mut Cursor<'a>) -> Result<()> {
        let setting = match keyword {
            "l" => return self.line(cursor),
            "p" => {
                let dots = self.corners(cursor)?;
                self.sides.extend(std::iter::repeat_n(1, dots as usize));
                return Ok(());
            }
            "o" => Setting::Object(cursor.name()),
            "g" => Setting::Group(cursor.name()),
            "usemtl" => Setting::Material(cursor.name()),
            "mtllib" => Setting::Library(cursor.name()),
            "s" => Setting::Smoothing(match cursor.word() {
                "on" => 1,
                group => group.parse().unwrap_or(0),
            }),
            // These are read later, as a library is.
            _ if mtl::is_keyword(keyword) => {
                self.defines_materials |= keyword.eq_ignore_ascii_case("newmtl");
                return Ok(());
            }
            _ => {
                self.unknown_statements += 1;
                self.first_unknown.get_or_insert(keyword);
                while !cursor.word().is_empty() {}
                return Ok(());
            }
        };
        self.settings.push((self.sides.len(), setting));
        Ok(())
    }

    #[inline]
    fn point(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        self.positions.push(match self.origin {
            None => Vec3::new(cursor.number()?, cursor.number()?, cursor.number()?),
            Some(Vec3 { x, y, z }) => {
                Vec3::new(cursor.number_from(x)?, cursor.number_from(y)?, cursor.number_from(z)?)
            }
        });
        if cursor.has_more() { self.colour(cursor) } else { Ok(()) }
    }

    /// The numbers after the position of the last point.
    fn colour(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        let (mut colour, mut count, mut is_sound) = (Vec4::ONE, 0, true);
        while count < 4 && cursor.has_more() {
            if let Some(value) = cursor.plain_number() {
                colour[count] = value;
            } else if cursor.eat_not_finite() {
                is_sound = false;
            } else {
                colour[count] = cursor.number()?;
            }
            count += 1;
        }
        // A single extra number is a weight, which only free-form surfaces use.
        if count < 3 {
            return Ok(());
        }
        if is_sound {
            self.colours.resize(self.positions.len() - 1, Vec4::ONE);
            self.colours.push(colour);
        } else {
            self.bad_colours += 1;
        }
        Ok(())
    }

    /// Exporters print NaN for the normal of a face with no area; the rest of the file is sound.
    #[inline]
    fn finite_or_zero(&mut self, cursor: &mut Cursor<'_>) -> Result<f32> {
        if let Some(value) = cursor.plain_number() {
            return Ok(value);
        }
        if cursor.eat_not_finite() {
            self.not_finite += 1;
            return Ok(0.0);
        }
        cursor.number()
    }
}

impl Piece<'_> {
    /// A run of segments, each of which becomes a face of two corners.
    fn line(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        if !cursor.has_more() {
            return Ok(());
        }
        self.corner(cursor)?;
        if !cursor.has_more() {
            self.sides.push(1);
        }
        while cursor.has_more() {
            // A corner between two segments is read twice, once for each.
            let mut shared = *cursor;
            self.corner(cursor)?;
            self.sides.push(2);
            if cursor.has_more() {
                self.corner(&mut shared)?;
            }
        }
        Ok(())
    }

    /// Takes all corners of the statement, and returns how many there were.
    #[inline]
    fn corners(&mut self, cursor: &mut Cursor<'_>) -> Result<u32> {
        let first = self.point_uses.indexes.len();
        self.plain_corners(cursor);
        while cursor.has_more() {
            self.corner(cursor)?;
            self.plain_corners(cursor);
        }
        Ok((self.point_uses.indexes.len() - first) as u32)
    }

    /// Takes corners for as long as they are spelled in the usual way.
    #[inline(always)]
    fn plain_corners(&mut self, cursor: &mut Cursor<'_>) {
        let mut local = *cursor;
        while let [b' ', rest @ ..] = local.rest()
            && let Some(([point, uv, normal], length)) = plain_corner(rest)
        {
            let (corner, offset) = (self.point_uses.indexes.len(), local.offset() + 1);
            self.point_uses.push(corner, point.into(), 0, offset);
            if uv > 0 {
                self.uv_uses.push(corner, uv.into(), 0, offset);
            }
            if normal > 0 {
                self.normal_uses.push(corner, normal.into(), 0, offset);
            }
            local.pass(1 + length);
        }
        *cursor = local;
    }

    /// `point`, `point/uv`, `point//normal` or `point/uv/normal`.
    #[inline]
    fn corner(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        let start = *cursor;
        let (corner, offset) = (self.point_uses.indexes.len(), cursor.offset());
        let Some(point) = cursor.index() else { return Err(not_a_corner(cursor, start)) };
        self.point_uses.push(corner, point, self.positions.len(), offset);
        if cursor.eat(b'/') {
            if let Some(uv) = optional_index(cursor) {
                self.uv_uses.push(corner, uv, self.uvs.len(), offset);
            }
            if cursor.eat(b'/')
                && let Some(normal) = optional_index(cursor)
            {
                self.normal_uses.push(corner, normal, self.normals.len(), offset);
            }
        }
        if cursor.is_at_word_end() { Ok(()) } else { Err(not_a_corner(cursor, start)) }
    }
}

/// The indexes, 0 for none, and the length of a corner whose indexes are all positive.
#[inline(always)]
fn plain_corner(bytes: &[u8]) -> Option<([u32; 3], usize)> {
    let whole = atoi_simd::parse_prefix_pos::<u32, false>;
    let (point, mut length) = whole(bytes).ok()?;
    let mut indexes = [point, 0, 0];
    for index in &mut indexes[1..] {
        if bytes.get(length) != Some(&b'/') {
            break;
        }
        let (value, digits) = whole(&bytes[length + 1..]).unwrap_or_default();
        *index = value;
        length += 1 + digits;
    }
    if point > 0 && *bytes.get(length)? <= b' ' { Some((indexes, length)) } else { None }
}

/// An index, where nothing or 0 means none. Anything else is left for the caller to refuse.
#[inline]
fn optional_index(cursor: &mut Cursor<'_>) -> Option<i64> {
    let start = *cursor;
    let index = cursor.index();
    if index.is_none() {
        *cursor = start;
        cursor.eat(b'0');
    }
    index
}

/// Puts the cursor back to the `start` of the corner, which is where the error will be placed.
#[cold]
fn not_a_corner<'a>(cursor: &mut Cursor<'a>, start: Cursor<'a>) -> Error {
    *cursor = start;
    let found = excerpt(start.peek_word());
    Error::invalid(format!("expected indexes from 1, such as 7, 7/2 or 7/2/5, found {found}"))
        .field("corner")
}
