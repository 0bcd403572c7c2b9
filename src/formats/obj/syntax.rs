//! The statements of an OBJ file, parsed in pieces that know nothing of each other.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::corners::Uses;
use super::cursor::Cursor;
use crate::Result;
use crate::text;

/// Pieces are cut by size alone, so no result depends on the number of threads.
const PIECE_BYTES: usize = 1 << 20;

const GEOMETRY: [&str; 7] = ["v", "vt", "vn", "f", "fo", "l", "p"];
const SETTINGS: [&str; 5] = ["o", "g", "s", "usemtl", "mtllib"];

/// A statement that applies to the faces after it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Setting<'a> {
    Object(&'a str),
    Group(&'a str),
    Material(&'a str),
    Library(&'a str),
    /// Zero turns smoothing off.
    Smoothing(u32),
}

/// What some whole lines of the file say.
#[derive(Default)]
pub(super) struct Piece<'a> {
    pub(super) positions: Vec<Vec3>,
    /// No longer than `positions`: points after the last coloured one have no entry.
    pub(super) colours: Vec<Vec4>,
    pub(super) uvs: Vec<Vec2>,
    pub(super) normals: Vec<Vec3>,
    pub(super) point_uses: Uses,
    pub(super) uv_uses: Uses,
    pub(super) normal_uses: Uses,
    /// The number of corners of each face, line and dot.
    pub(super) sides: Vec<u32>,
    /// Each with the number of faces before it.
    pub(super) settings: Vec<(usize, Setting<'a>)>,
    pub(super) face_statements: usize,
    pub(super) not_finite: usize,
    pub(super) unknown_statements: usize,
    pub(super) first_unknown: Option<&'a str>,
}

/// Whether the first statements are all OBJ's, and one of them is a point.
pub(super) fn opens_like_obj(opening: &str) -> bool {
    for line in text::lines(opening) {
        let mut cursor = Cursor::new(line, 0);
        match cursor.word() {
            "v" => return (0..3).all(|_| cursor.word().contains(|c: char| c.is_ascii_digit())),
            word if word.is_empty() || GEOMETRY.contains(&word) || SETTINGS.contains(&word) => {}
            _ => return false,
        }
    }
    false
}

/// The pieces of `text` in order, or the first fault in it.
pub(super) fn parse(text: &str) -> Result<Vec<Piece<'_>>> {
    let ranges = cut(text.as_bytes());
    if ranges.len() <= 2 {
        return ranges.into_iter().map(|range| Piece::parse(text, range)).collect();
    }
    // Placing an error scans the text before it, so only the first failed piece may do that.
    let attempt = |range: &Range<usize>| Piece::parse_alone(text, range.clone());
    let pieces: Vec<Option<Piece<'_>>> = ranges.par_iter().map(attempt).collect();
    let settle =
        |(piece, range): (Option<_>, _)| piece.map_or_else(|| Piece::parse(text, range), Ok);
    pieces.into_iter().zip(ranges).map(settle).collect()
}

/// Ranges of about [`PIECE_BYTES`] that end where statements do.
fn cut(bytes: &[u8]) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut start = 0;
    while start < bytes.len() {
        let least = bytes.len().min(start + PIECE_BYTES);
        let mut line_start = least;
        let mut line_ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[least..]).map(|n| least + n);
        let end = line_ends.find(|&end| {
            let line = &bytes[std::mem::replace(&mut line_start, end)..end];
            line.trim_ascii_end().last().is_some_and(|&last| last != b'\\')
        });
        let end = end.unwrap_or(bytes.len());
        ranges.push(start..end);
        start = end;
    }
    ranges
}

impl<'a> Piece<'a> {
    fn parse(text: &'a str, range: Range<usize>) -> Result<Self> {
        let mut piece = Self::default();
        // Room that is never used costs nothing, while growing copies.
        piece.positions.reserve(range.len() / 24);
        piece.sides.reserve(range.len() / 16);
        piece.point_uses.indexes.reserve(range.len() / 6);
        let mut cursor = Cursor::new(&text[..range.end], range.start);
        while !cursor.is_at_end() {
            piece.statement(&mut cursor)?;
            cursor.next_line();
        }
        Ok(piece)
    }

    /// Parses the range as if it were the whole text, and drops any error.
    fn parse_alone(text: &'a str, range: Range<usize>) -> Option<Self> {
        let mut piece = Self::parse(&text[range.clone()], 0..range.len()).ok()?;
        for uses in [&mut piece.point_uses, &mut piece.uv_uses, &mut piece.normal_uses] {
            uses.farthest_on.1 += range.start;
            uses.farthest_back.1 += range.start;
        }
        Some(piece)
    }

    #[inline]
    fn statement(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        match cursor.keyword() {
            "v" => self.point(cursor).map_err(|error| error.field("point"))?,
            "f" | "fo" => {
                let sides = self.corners(cursor)?;
                self.sides.extend((sides > 0).then_some(sides));
                self.face_statements += usize::from(sides > 0);
            }
            "vt" => {
                let u = self.finite_or_zero(cursor)?;
                let v = if cursor.has_more() { self.finite_or_zero(cursor)? } else { 0.0 };
                self.uvs.push(Vec2::new(u, v));
            }
            "vn" => {
                let mut part = || self.finite_or_zero(cursor);
                let normal = Vec3::new(part()?, part()?, part()?);
                self.normals.push(normal);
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
        self.positions.push(Vec3::new(cursor.number()?, cursor.number()?, cursor.number()?));
        let (mut extras, mut count) = ([1.0; 4], 0);
        while count < extras.len() && cursor.has_more() {
            extras[count] = cursor.number()?;
            count += 1;
        }
        // A single extra number is a weight, which only free-form surfaces use.
        if count >= 3 {
            self.colours.resize(self.positions.len() - 1, Vec4::ONE);
            self.colours.push(extras.into());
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
